"""Liu's 99-method: an inverse distribution, tabulated at evenly spaced beliefs.

The table stands in for the distribution, so its mean is the mean of the table's values. The tails
beyond the first and the last belief are lost.
"""

from dataclasses import dataclass

import numpy as np

from uncres._arrays import Floats
from uncres._values import to_whole
from uncres.uncertain.distribution import Distribution

# One value makes no line, and a table of more than a million would only fill the memory.
_FEWEST_POINTS = 2
_MOST_POINTS = 1_000_000


def table_beliefs(points: int) -> Floats:
    """The beliefs of a table of this size: 0.01, 0.02, ... 0.99 for 99 points."""
    return np.arange(1.0, points + 1) / (points + 1)


@dataclass(frozen=True)
class Tabulated(Distribution):
    """Straight lines between the table's values, and nothing beyond the first and the last."""

    values: tuple[float, ...]

    def mean(self) -> float:
        return float(np.mean(self.values))

    def variance(self) -> float:
        return float(np.var(self.values))

    def _cdf(self, x: Floats) -> Floats:
        inside = np.interp(x, self.values, table_beliefs(len(self.values)), left=0)
        return np.where(x >= self.values[-1], 1.0, inside)

    def _icdf(self, belief: Floats) -> Floats:
        return np.interp(belief, table_beliefs(len(self.values)), self.values)


def to_points(value: object) -> int:
    """The size of a table, as a caller gave it."""
    return to_whole(value, _FEWEST_POINTS, _MOST_POINTS)


def table_of(distribution: Distribution, points: int) -> Tabulated:
    values = distribution.icdf(table_beliefs(points))
    return Tabulated(tuple(values.tolist()))
