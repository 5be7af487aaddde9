"""The 99-method: an inverse distribution, tabulated at evenly spaced beliefs."""

from dataclasses import dataclass

import numpy as np

from uncres._arrays import Floats
from uncres._errors import at
from uncres._values import to_whole
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.text import DistributionLike, parse_distribution


def table_beliefs(points: int) -> Floats:
    """0.01, 0.02, ... 0.99 for 99 points."""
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
    return to_whole(value, 2, 1_000_000)


def tabulate(distribution: DistributionLike, *, points: int = 99) -> Distribution:
    """The 99-method's version of a distribution. It cuts off the tails, and so shifts the mean."""
    with at("points"):
        beliefs = table_beliefs(to_points(points))
    return Tabulated(tuple(parse_distribution(distribution).icdf(beliefs).tolist()))
