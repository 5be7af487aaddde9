"""The families that a few parameters describe, with the formulas of Liu's uncertainty theory."""

import math
from dataclasses import dataclass

import numpy as np

from uncres._arrays import Floats
from uncres._values import show
from uncres.uncertain.distribution import Parametric, logistic, logit

# The logistic curve with this scale has a standard deviation of 1.
LOGISTIC_SCALE = math.sqrt(3) / math.pi

# A little above this power, `math.exp` raises an OverflowError.
_LARGEST_EXPONENT = 709
# Up to this angle, tan(x)/x - 1 loses more digits to cancellation than its series does.
_SMALL_ANGLE = 1e-3


def _interpolate(low: Floats, high: Floats, share: Floats) -> Floats:
    """The value at this share of the way from `low` to `high`, and exactly `high` at the end."""
    return np.where(share < 1, low + share * (high - low), high)


def _ramp(x: Floats, low: float, high: float) -> Floats:
    """0 up to `low`, 1 from `high` on, and a straight line between."""
    if low == high:
        return np.where(x >= low, 1.0, 0.0)
    return np.clip((x - low) / (high - low), 0, 1)


def _exp_or_infinity(power: float) -> float:
    return math.exp(power) if power < _LARGEST_EXPONENT else math.inf


@dataclass(frozen=True)
class Constant(Parametric):
    """A value that is known for sure.

    Wherever a distribution is asked for, a plain number stands for this one.

    Parameters
    ----------
    value : float
        The value, which must be finite.

    Examples
    --------
    >>> uncres.Constant(3).cdf([2.9, 3])
    array([0., 1.])
    """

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
    """Belief grows evenly from 0 at `low` to 1 at `high`.

    Parameters
    ----------
    low : float
        The least value that is believed possible.
    high : float
        The greatest, which must be above `low`.

    Examples
    --------
    >>> uncres.Linear(2, 6).cdf(5)
    0.75
    """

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
        return _interpolate(low, high, belief)


@dataclass(frozen=True)
class Zigzag(Parametric):
    """Belief grows evenly from 0 at `low` to a half at `median`, and on to 1 at `high`.

    Parameters
    ----------
    low : float
        The least value that is believed possible.
    median : float
        The value at which the belief reaches a half. It may equal `low` or `high`.
    high : float
        The greatest value that is believed possible, which must be above `low`.

    Examples
    --------
    >>> uncres.Zigzag(2, 5, 14).icdf([0, 0.5, 0.75, 1])
    array([ 2. ,  5. ,  9.5, 14. ])
    """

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
        below = self.median - self.low
        above = self.high - self.median
        return (5 * below**2 + 5 * above**2 + 6 * below * above) / 48

    def _cdf(self, x: Floats) -> Floats:
        return (_ramp(x, self.low, self.median) + _ramp(x, self.median, self.high)) / 2

    @staticmethod
    def _inverse(belief: Floats, low: Floats, median: Floats, high: Floats) -> Floats:
        lower_half = _interpolate(low, median, 2 * belief)
        upper_half = _interpolate(median, high, 2 * belief - 1)
        return np.where(belief < 0.5, lower_half, upper_half)


@dataclass(frozen=True)
class _Logistic(Parametric):
    """The logistic curve that `Normal` has in the value, and `Lognormal` in its logarithm."""

    expected: float
    sigma: float

    def _fault(self) -> str | None:
        if self.sigma > 0:
            return None
        return "the second number, sigma, must be positive; for a sure value write a plain number"

    def _cdf(self, x: Floats) -> Floats:
        return logistic((x - self.expected) / (self.sigma * LOGISTIC_SCALE))

    def _at_log_odds(self, log_odds: Floats) -> Floats:
        return self.expected + self.sigma * LOGISTIC_SCALE * log_odds

    def _gaussian_icdf(self, probability: Floats) -> Floats:
        # scipy takes longer to import than most commands run.
        from scipy.special import ndtri

        standard_deviations = ndtri(probability)
        return self._at_log_odds(standard_deviations / LOGISTIC_SCALE)


@dataclass(frozen=True)
class Normal(_Logistic):
    """Liu's normal distribution. Its curve is logistic, not Gaussian.

    The belief in at most x is ``1 / (1 + exp(pi * (expected - x) / (sqrt(3) * sigma)))``.

    Parameters
    ----------
    expected : float
        The expected value, which is also the median.
    sigma : float
        The standard deviation, which must be above 0.

    Examples
    --------
    >>> round(uncres.Normal(10, 2).cdf(12), 4)
    0.8598
    """

    def mean(self) -> float:
        return self.expected

    def variance(self) -> float:
        return self.sigma**2

    @staticmethod
    def _inverse(belief: Floats, expected: Floats, sigma: Floats) -> Floats:
        return expected + sigma * LOGISTIC_SCALE * logit(belief)


@dataclass(frozen=True)
class Lognormal(_Logistic):
    """A variable whose logarithm is ``Normal(expected, sigma)``.

    Parameters
    ----------
    expected : float
        The expected value of the logarithm. The variable's median is ``exp(expected)``.
    sigma : float
        The standard deviation of the logarithm, which must be above 0.

    Notes
    -----
    The tail is heavier than that of probability's lognormal law. The mean is infinite from a sigma
    of ``pi / sqrt(3)``, about 1.81, and the variance from half of that.

    Examples
    --------
    >>> days = uncres.Lognormal(2, 1)
    >>> round(days.icdf(0.5), 2), round(days.mean(), 2), days.variance()
    (7.39, 12.97, inf)
    """

    def mean(self) -> float:
        angle = self.sigma * math.sqrt(3)
        if angle >= math.pi:
            return math.inf
        return _exp_or_infinity(self.expected) * angle / math.sin(angle)

    def variance(self) -> float:
        angle = self.sigma * math.sqrt(3)
        if angle >= math.pi / 2:
            return math.inf
        if angle > _SMALL_ANGLE:
            relative_variance = math.tan(angle) / angle - 1
        else:
            # These are the first two terms of the Taylor series of the line above.
            relative_variance = angle**2 / 3 + angle**4 / 7.5
        return self.mean() * self.mean() * relative_variance

    def _cdf(self, x: Floats) -> Floats:
        return super()._cdf(np.log(np.maximum(x, 0)))

    def _at_log_odds(self, log_odds: Floats) -> Floats:
        return np.exp(super()._at_log_odds(log_odds))

    @staticmethod
    def _inverse(belief: Floats, expected: Floats, sigma: Floats) -> Floats:
        return np.exp(Normal._inverse(belief, expected, sigma))
