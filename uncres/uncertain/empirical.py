"""The distribution that joins an expert's answers by straight lines."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from uncres._arrays import Floats
from uncres._errors import InputError, at, quote
from uncres._values import show, to_fraction, to_share
from uncres.uncertain.distribution import Distribution


def _to_point(point: object) -> tuple[float, float]:
    if isinstance(point, Iterable) and not isinstance(point, str):
        pair = list(point)
        if len(pair) == 2:
            value, belief = pair
            return to_fraction(value), to_share(belief)
    raise InputError(f"{quote(point)} is not a point; give a value and a belief")


def _require_distribution(sorted_points: Sequence[tuple[float, float]]) -> None:
    if len(sorted_points) < 2:
        raise InputError("there are fewer than two points; give more, or a plain number")
    for (value, belief), (next_value, next_belief) in pairwise(sorted_points):
        if value == next_value:
            raise InputError(f"the value {show(value)} is given twice; keep one belief")
        if belief > next_belief:
            raise InputError(
                f"belief falls from {show(belief)} at {show(value)} to {show(next_belief)} "
                f"at {show(next_value)}; the belief in 'at most' must grow with the value"
            )


@dataclass(frozen=True, init=False)
class Empirical(Distribution):
    """Straight lines through points of a value and a belief.

    The belief is 0 below the first point and 1 above the last, so it may jump at either.

    Parameters
    ----------
    points : iterable of pairs, or mapping
        At least two values, in any order, each with the belief in at most that value.

    Attributes
    ----------
    points : tuple of (float, float)
        The points, sorted by value.

    Raises
    ------
    InputError
        If a value is given twice, or the belief falls as the value grows.

    Examples
    --------
    >>> days = uncres.Empirical({2: 0.25, 4: 0.5, 10: "90%"})
    >>> print(days)
    empirical(2:0.25, 4:0.5, 10:0.9)
    >>> days.cdf([1, 3, 11])
    array([0.   , 0.375, 1.   ])
    """

    points: tuple[tuple[float, float], ...]

    def __init__(self, points: Iterable[Iterable[float | str]] | Mapping[float, float]) -> None:
        with at("empirical"):
            pairs = points.items() if isinstance(points, Mapping) else points
            sorted_points = tuple(sorted(map(_to_point, pairs)))
            _require_distribution(sorted_points)
        # A frozen dataclass refuses a plain assignment.
        object.__setattr__(self, "points", sorted_points)

    def __str__(self) -> str:
        points = ", ".join(f"{show(value)}:{show(belief)}" for value, belief in self.points)
        return f"empirical({points})"

    def mean(self) -> float:
        values, beliefs = self._corners
        return float(np.diff(beliefs) @ (values[:-1] + values[1:]) / 2)

    def variance(self) -> float:
        values, beliefs = self._corners
        deviations = values - self.mean()
        start = deviations[:-1]
        end = deviations[1:]
        # The mean square along a straight line from a to b is (a**2 + a * b + b**2) / 3.
        return float(np.diff(beliefs) @ (start**2 + start * end + end**2) / 3)

    @cached_property
    def _corners(self) -> tuple[Floats, Floats]:
        """The values and beliefs, with the first value again at 0 and the last again at 1."""
        values, beliefs = np.array(self.points).T
        return np.pad(values, 1, "edge"), np.concatenate([[0.0], beliefs, [1.0]])

    def _cdf(self, x: Floats) -> Floats:
        values, beliefs = self._corners
        return np.interp(x, values[1:-1], beliefs[1:-1], left=0, right=1)

    def _icdf(self, belief: Floats) -> Floats:
        values, beliefs = self._corners
        # Where several values have one belief, np.interp takes the last. The least is wanted, so
        # the curve is mirrored.
        return np.interp(-belief, -beliefs[::-1], values[::-1])

    @classmethod
    def _from_text(cls, arguments: Sequence[str]) -> Self:
        if not all(argument.count(":") == 1 for argument in arguments):
            raise InputError("write each point as value:belief, as in empirical(2:0.1, 5:0.9)")
        return cls(argument.split(":") for argument in arguments)
