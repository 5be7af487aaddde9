"""The member of a family that has an empirical distribution's first moments.

This is the method of moments. A family of two parameters matches the mean and the variance, and a
zigzag matches the skewness too. Where no member in the allowed range matches them all, the mean is
always kept.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from uncres._arrays import Floats
from uncres.uncertain.empirical import Empirical

# A zigzag from 0 to 1 is most skewed with its median at an end. These medians stay just inside,
# because an empirical distribution cannot have one value twice.
_LOWEST_MEDIAN = 1e-12
_HIGHEST_MEDIAN = 1 - 1e-12
# Corners that leave the range by less than this share of their distance from the mean are in it.
_RANGE_TOLERANCE = 1e-9
# Below this ratio of variance to squared mean, tan(x)/x - 1 loses its digits to cancellation.
_SMALL_RELATIVE_VARIANCE = 1e-8
# The search for a lognormal's angle starts just above 0, where tan(x)/x has no value.
_SMALLEST_ANGLE = 1e-300
# Both roots are of order 1, so these tolerances are close to the precision of floats.
_MEDIAN_TOLERANCE = 1e-14
_ANGLE_TOLERANCE = 1e-15


class Match(NamedTuple):
    """A member's parameters, and the name of a moment that it does not match, if any."""

    parameters: Floats
    missed_moment: str | None = None


def match_linear(target: Empirical, low: float, high: float) -> Match:
    """The corners of a linear distribution between `low` and `high`."""
    return _stretch(np.array([0, 1]), _unit_zigzag(0.5), target, low, high)


def match_zigzag(target: Empirical, low: float, high: float) -> Match:
    """The corners of a zigzag between `low` and `high`. Its shape alone sets its skewness."""
    skewness = _skewness(target)
    is_reachable = abs(skewness) < _skewness(_unit_zigzag(_LOWEST_MEDIAN))
    if is_reachable:
        median = _median_with_skewness(skewness)
    elif skewness < 0:
        median = _HIGHEST_MEDIAN
    else:
        median = _LOWEST_MEDIAN
    match = _stretch(np.array([0, median, 1]), _unit_zigzag(median), target, low, high)
    if match.missed_moment is None and not is_reachable:
        return Match(match.parameters, missed_moment="skewness")
    return match


def match_normal(target: Empirical) -> Match:
    return Match(np.array([target.mean(), math.sqrt(target.variance())]))


def match_lognormal(target: Empirical) -> Match:
    """With the angle x = sigma * sqrt(3), the variance over the squared mean is tan(x)/x - 1."""
    relative_variance = target.variance() / target.mean() ** 2
    if relative_variance <= _SMALL_RELATIVE_VARIANCE:
        # Near 0, tan(x)/x - 1 is x**2 / 3.
        angle = math.sqrt(3 * relative_variance)
    else:
        angle = brentq(
            lambda x: math.tan(x) / x - 1 - relative_variance,
            _SMALLEST_ANGLE,
            math.pi / 2,
            xtol=_ANGLE_TOLERANCE,
        )
    expected = math.log(target.mean() * math.sin(angle) / angle)
    sigma = angle / math.sqrt(3)
    return Match(np.array([expected, sigma]))


def _unit_zigzag(median: float) -> Empirical:
    return Empirical([(0, 0), (median, 0.5), (1, 1)])


def _skewness(distribution: Empirical) -> float:
    values, beliefs = distribution._corners
    standardized = (values - distribution.mean()) / math.sqrt(distribution.variance())
    start = standardized[:-1]
    end = standardized[1:]
    # The mean cube along a straight line from a to b is (a + b) * (a**2 + b**2) / 4.
    return float(np.diff(beliefs) @ ((start + end) * (start**2 + end**2)) / 4)


def _median_with_skewness(skewness: float) -> float:
    def excess(median: float) -> float:
        return _skewness(_unit_zigzag(median)) - skewness

    return brentq(excess, _LOWEST_MEDIAN, _HIGHEST_MEDIAN, xtol=_MEDIAN_TOLERANCE)


def _stretch(
    corners: Floats, shape: Empirical, target: Empirical, low: float, high: float
) -> Match:
    """Shift the corners of `shape` to the target's mean, and stretch them to its variance.

    They are stretched less if they would otherwise leave the range.
    """
    mean = target.mean()
    offsets = (corners - shape.mean()) * math.sqrt(target.variance() / shape.variance())
    share_that_fits = min((low - mean) / offsets[0], (high - mean) / offsets[-1])
    if share_that_fits < 1 - _RANGE_TOLERANCE:
        return Match(mean + offsets * share_that_fits, missed_moment="variance")
    return Match(mean + offsets)
