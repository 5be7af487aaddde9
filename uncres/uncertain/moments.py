"""The member of a family that has an empirical distribution's first moments."""

import math

import numpy as np
from scipy.optimize import brentq

from uncres._arrays import Floats
from uncres.uncertain.empirical import Empirical


def _skewness(distribution: Empirical) -> float:
    values, beliefs = distribution._corners
    scaled = (values - distribution.mean()) / math.sqrt(distribution.variance())
    start, end = scaled[:-1], scaled[1:]
    return float(np.diff(beliefs) @ ((start + end) * (start**2 + end**2)) / 4)


def match_corners(
    target: Empirical, count: int, low: float, high: float
) -> tuple[Floats, str | None]:
    """The corners of a linear distribution or a zigzag, and any moment that they miss."""

    def shape(median: float) -> Empirical:
        return Empirical([(0, 0), (median, 0.5), (1, 1)])

    median, missed, ends = 0.5, None, (1e-12, 1 - 1e-12)
    if count == 3:
        wanted, reach = _skewness(target), _skewness(shape(ends[0]))
        if abs(wanted) < reach:
            median = brentq(lambda each: _skewness(shape(each)) - wanted, *ends, xtol=1e-14)
        else:
            median, missed = ends[wanted < 0], "skewness"
    unit, mean = shape(median), target.mean()
    offsets = np.array([0, median, 1] if count == 3 else [0, 1]) - unit.mean()
    offsets *= math.sqrt(target.variance() / unit.variance())
    if (room := min((low - mean) / offsets[0], (high - mean) / offsets[-1])) < 1 - 1e-9:
        offsets, missed = offsets * room, "variance"
    return mean + offsets, missed


def match_lognormal(target: Empirical) -> Floats:
    spread = target.variance() / target.mean() ** 2
    angle = brentq(lambda each: math.tan(each) / each - 1 - spread, 1e-300, math.pi / 2, xtol=1e-15)
    angle = angle if spread > 1e-8 else math.sqrt(3 * spread)
    return np.array([math.log(target.mean() * math.sin(angle) / angle), angle / math.sqrt(3)])
