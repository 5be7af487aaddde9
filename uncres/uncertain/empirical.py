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
    pair = list(point) if isinstance(point, Iterable) and not isinstance(point, str) else []
    if len(pair) != 2:
        raise InputError(f"{quote(point)} is not a point; give a value and a belief")
    return to_fraction(pair[0]), to_share(pair[1])


@dataclass(frozen=True, init=False)
class Empirical(Distribution):
    """Straight lines through (value, belief) points; 0 below the first and 1 above the last."""

    points: tuple[tuple[float, float], ...]

    def __init__(self, points: Iterable[Iterable[float | str]] | Mapping[float, float]) -> None:
        with at("empirical"):
            pairs = points.items() if isinstance(points, Mapping) else points
            ordered = tuple(sorted(map(_to_point, pairs)))
            if len(ordered) < 2:
                raise InputError("there are fewer than two points; give more, or a plain number")
            for (value, belief), (next_value, next_belief) in pairwise(ordered):
                if value == next_value:
                    raise InputError(f"the value {show(value)} is given twice; keep one belief")
                if belief > next_belief:
                    raise InputError(
                        f"belief falls from {show(belief)} at {show(value)} to {show(next_belief)} "
                        f"at {show(next_value)}; the belief in 'at most' must grow with the value"
                    )
        object.__setattr__(self, "points", ordered)

    def __str__(self) -> str:
        return f"empirical({', '.join(f'{show(x)}:{show(p)}' for x, p in self.points)})"

    def mean(self) -> float:
        values, beliefs = self._corners
        return float(np.diff(beliefs) @ (values[:-1] + values[1:]) / 2)

    def variance(self) -> float:
        values, beliefs = self._corners
        start, end = values[:-1] - self.mean(), values[1:] - self.mean()
        return float(np.diff(beliefs) @ (start**2 + start * end + end**2) / 3)

    @cached_property
    def _corners(self) -> tuple[Floats, Floats]:
        """The points, with the jumps from 0 at the first and to 1 at the last."""
        values, beliefs = np.array(self.points).T
        return np.pad(values, 1, "edge"), np.concatenate([[0.0], beliefs, [1.0]])

    def _cdf(self, x: Floats) -> Floats:
        values, beliefs = self._corners
        return np.interp(x, values[1:-1], beliefs[1:-1], left=0, right=1)

    def _icdf(self, belief: Floats) -> Floats:
        values, beliefs = self._corners
        # np.interp takes the last of several points with one belief; mirrored, it takes the least.
        return np.interp(-belief, -beliefs[::-1], values[::-1])

    @classmethod
    def _from_text(cls, arguments: Sequence[str]) -> Self:
        if not all(argument.count(":") == 1 for argument in arguments):
            raise InputError("write each point as value:belief, as in empirical(2:0.1, 5:0.9)")
        return cls(argument.split(":") for argument in arguments)
