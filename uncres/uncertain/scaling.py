"""A variable times a positive constant, as when a time is put into another unit."""

import math
from dataclasses import dataclass
from fractions import Fraction

from uncres._arrays import Floats
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.empirical import Empirical
from uncres.uncertain.families import Constant, Linear, Lognormal, Normal, Zigzag


def times(value: float, factor: Fraction) -> float:
    """Dividing last keeps 36 hours exactly 1.5 days, which a rounded 1/24 need not."""
    return value * factor.numerator / factor.denominator


def scaled(distribution: Distribution, factor: Fraction) -> Distribution:
    """The distribution of the variable times `factor`. Each family stays what it is."""
    if factor == 1:
        return distribution
    if isinstance(distribution, Lognormal):
        # Its parameters are those of the logarithm, which the factor shifts.
        return Lognormal(distribution.expected + math.log(factor), distribution.sigma)
    if isinstance(distribution, Constant | Linear | Zigzag | Normal):
        return type(distribution)(*(times(each, factor) for each in distribution.parameters))
    if isinstance(distribution, Empirical):
        return Empirical((times(value, factor), belief) for value, belief in distribution.points)
    return _Scaled(distribution, float(factor))


@dataclass(frozen=True)
class _Scaled(Distribution):
    """A multiple of a distribution that no file can hold, but a caller can put in a network."""

    original: Distribution
    factor: float

    def mean(self) -> float:
        return self.factor * self.original.mean()

    def variance(self) -> float:
        return self.factor**2 * self.original.variance()

    def _cdf(self, x: Floats) -> Floats:
        return self.original._cdf(x / self.factor)

    def _icdf(self, belief: Floats) -> Floats:
        return self.factor * self.original._icdf(belief)
