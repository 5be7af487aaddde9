"""The families that a few parameters describe."""

import math
from dataclasses import dataclass

import numpy as np

from uncres._arrays import Floats
from uncres._values import show
from uncres.uncertain.distribution import Parametric, logistic, logit

_SPREAD = math.sqrt(3) / math.pi


def _between(low: Floats, high: Floats, share: Floats) -> Floats:
    return np.where(share < 1, low + share * (high - low), high)


def _ramp(x: Floats, low: float, high: float) -> Floats:
    if low == high:
        return (x >= low).astype(np.float64)
    return np.clip((x - low) / (high - low), 0, 1)


def _exp(power: float) -> float:
    return math.exp(power) if power < 709 else math.inf


@dataclass(frozen=True)
class Constant(Parametric):
    """A value that is known for sure."""

    value: float

    def __str__(self) -> str:
        return show(self.value)

    def mean(self) -> float:
        return self.value

    def variance(self) -> float:
        return 0.0

    def _cdf(self, x: Floats) -> Floats:
        return _ramp(x, self.value, self.value)

    @staticmethod
    def _inverse(belief: Floats, value: Floats) -> Floats:
        return value + np.zeros_like(belief)


@dataclass(frozen=True)
class Linear(Parametric):
    """Belief grows evenly from 0 at `low` to 1 at `high`."""

    low: float
    high: float

    def _fault(self) -> str | None:
        if self.low < self.high:
            return None
        return "the first number must be less than the second; write linear(low, high)"

    def mean(self) -> float:
        return (self.low + self.high) / 2

    def variance(self) -> float:
        return (self.high - self.low) ** 2 / 12

    def _cdf(self, x: Floats) -> Floats:
        return _ramp(x, self.low, self.high)

    @staticmethod
    def _inverse(belief: Floats, low: Floats, high: Floats) -> Floats:
        return _between(low, high, belief)


@dataclass(frozen=True)
class Zigzag(Parametric):
    """Belief grows evenly from 0 at `low` to a half at `median`, and on to 1 at `high`."""

    low: float
    median: float
    high: float

    def _fault(self) -> str | None:
        if self.low <= self.median <= self.high and self.low < self.high:
            return None
        return "the numbers must rise; write zigzag(low, median, high)"

    def mean(self) -> float:
        return (self.low + 2 * self.median + self.high) / 4

    def variance(self) -> float:
        below, above = self.median - self.low, self.high - self.median
        return (5 * below**2 + 5 * above**2 + 6 * below * above) / 48

    def _cdf(self, x: Floats) -> Floats:
        return (_ramp(x, self.low, self.median) + _ramp(x, self.median, self.high)) / 2

    @staticmethod
    def _inverse(belief: Floats, low: Floats, median: Floats, high: Floats) -> Floats:
        lower, upper = _between(low, median, 2 * belief), _between(median, high, 2 * belief - 1)
        return np.where(belief < 0.5, lower, upper)


@dataclass(frozen=True)
class _Bell(Parametric):
    expected: float
    sigma: float

    def _fault(self) -> str | None:
        if self.sigma > 0:
            return None
        return "the second number, sigma, must be positive; for a sure value write a plain number"

    def _cdf(self, x: Floats) -> Floats:
        return logistic((x - self.expected) / (self.sigma * _SPREAD))

    def _at_log_odds(self, log_odds: Floats) -> Floats:
        return self.expected + self.sigma * _SPREAD * log_odds

    def _gaussian_icdf(self, probability: Floats) -> Floats:
        from scipy.special import ndtri  # takes longer to import than most commands run

        return self._at_log_odds(ndtri(probability) / _SPREAD)


@dataclass(frozen=True)
class Normal(_Bell):
    """Liu's normal distribution. Its curve is logistic, not Gaussian."""

    def mean(self) -> float:
        return self.expected

    def variance(self) -> float:
        return self.sigma**2

    @staticmethod
    def _inverse(belief: Floats, expected: Floats, sigma: Floats) -> Floats:
        return expected + sigma * _SPREAD * logit(belief)


@dataclass(frozen=True)
class Lognormal(_Bell):
    """A variable whose logarithm is Normal(expected, sigma). Its median is exp(expected)."""

    def mean(self) -> float:
        angle = self.sigma * math.sqrt(3)
        return _exp(self.expected) * angle / math.sin(angle) if angle < math.pi else math.inf

    def variance(self) -> float:
        angle = self.sigma * math.sqrt(3)
        if angle >= math.pi / 2:
            return math.inf
        # The series avoids the cancellation in tan(x)/x - 1 near 0.
        excess = math.tan(angle) / angle - 1 if angle > 1e-3 else angle**2 / 3 + angle**4 / 7.5
        return self.mean() * self.mean() * excess

    def _cdf(self, x: Floats) -> Floats:
        return super()._cdf(np.log(np.maximum(x, 0)))

    def _at_log_odds(self, log_odds: Floats) -> Floats:
        return np.exp(super()._at_log_odds(log_odds))

    @staticmethod
    def _inverse(belief: Floats, expected: Floats, sigma: Floats) -> Floats:
        return np.exp(Normal._inverse(belief, expected, sigma))
