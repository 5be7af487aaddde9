"""The loss over time: what a hit costs while links recover at an even rate.

The *response* is the mean level of service over the horizon, on a scale from 0 at the floor to 1 at
full service (Dong, Li and Kang, 2022). The functions here give the *shortfall* of the response,
which is 1 minus it, because that keeps its digits where the response is near 1.

A hit link loses the share `drop` of itself, and is whole again after the time `repair`. A link's
*curve* is the level against the share of it that is left; a *traced* curve is the level against
time. Between two corners of either, the level rises in a straight line. So every mean is the area
of a triangle or a trapezoid, and time is never sampled.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import compiled, inner
from uncres.performance.base import PerformanceBase
from uncres.performance.curves import Points, Polyline, Ramps
from uncres.performance.tracing import tangent_meetings

# An endless repair is cut to this, so that its rate of recovery is not exactly 0.
_LONGEST_REPAIR = 1e200
# A shortfall takes a few dozen operations, so its relative rounding error is well below this.
_ROUNDING = 1e-11
# At a threshold of 1 a shortfall that is only the square of a rounding error must pass too.
_SQUARED_ROUNDING = 1e-24


class Service(NamedTuple):
    """The scale that the level of service is judged on."""

    intact: float  # The level while nothing is hit.
    floor: float  # The level that counts as no service. It is below `full`.
    full: float  # The level that counts as full service: the user's target, or else `intact`.
    horizon: float  # It is above 0.


class Bounds(NamedTuple):
    """The shortfalls of curves that are known only at some points."""

    least: Floats
    estimate: Floats
    most: Floats


def allowed_shortfall(threshold: float) -> float:
    """1 - threshold, widened so that a response equal to the threshold passes despite rounding."""
    return (1 - threshold) * (1 + _ROUNDING) + _SQUARED_ROUNDING


def link_shortfalls(
    service: Service, shapes: Ramps | list[Polyline], curves: Ints, drop: Floats, repair: Floats
) -> Floats:
    """The shortfall of each hit, which has the shape number `curves[i]`, a drop and a repair."""
    shortfalls = np.empty(len(curves))
    if isinstance(shapes, Ramps):
        capacity, loss = shapes.capacity[curves], shapes.loss[curves]
        _fill_ramp_shortfalls(service, capacity, loss, drop, repair, shortfalls)
        return shortfalls
    order = np.argsort(curves, kind="stable")
    numbers, starts = np.unique(curves[order], return_index=True)
    for number, hits in zip(numbers, np.split(order, starts)[1:], strict=True):
        shortfalls[hits] = polyline_shortfalls(service, shapes[number], drop[hits], repair[hits])
    return shortfalls


def polyline_shortfalls(service: Service, curve: Polyline, drop: Floats, repair: Floats) -> Floats:
    """The shortfall for each drop and repair time, where the level follows this one curve."""
    shortfalls = np.empty(len(drop))
    drop = np.clip(drop, 0, 1)
    repair = np.clip(repair, 0, _LONGEST_REPAIR)
    _fill_polyline_shortfalls(service, curve.share, curve.level, drop, repair, shortfalls)
    return shortfalls


def traced_shortfalls(service: Service, performance: PerformanceBase, points: Points) -> Bounds:
    """The shortfall of each traced curve, from its points so far.

    The points stand curve after curve, and each curve has one at time 0 and one at the horizon.
    """
    # The step from the end of one curve to the start of the next goes back in time, and counts 0.
    weights = np.maximum(np.diff(points.time), 0) / service.horizon

    def mean_by_curve(by_interval: Floats) -> Floats:
        return np.bincount(points.curve[:-1], by_interval * weights).astype(np.float64)

    def mean_between(start: Floats, end: Floats) -> Floats:
        by_interval = np.empty(len(weights))
        _fill_stretch_shortfalls(service, start, end, by_interval)
        return mean_by_curve(by_interval)

    start, end = points.level[:-1], points.level[1:]
    along_chords = mean_between(start, end)
    if not performance.has_tangents:
        # A rising curve lies between the levels at the two ends of each interval.
        least, most = mean_between(end, end), mean_between(start, start)
        return Bounds(np.minimum(least, 1.0), np.minimum(along_chords, 1.0), np.minimum(most, 1.0))

    # Only a concave curve has tangents. It lies in the triangle between each chord and the tangents
    # at its ends, whose apex is `height` vertically above the chord.
    _, height = tangent_meetings(points)
    triangles = mean_by_curve(height / 2 / (service.full - service.floor))
    least = np.clip(along_chords - triangles, 0.0, 1.0)
    most = np.minimum(along_chords, 1.0)
    # A parabola fills two thirds of that triangle, which leaves one third above `least`.
    return Bounds(least, least + (most - least) / 3, most)


@inner
def _mean_gap(gap: float, regained: float) -> float:
    """The mean of a gap that would close evenly by `regained`, but stops at 0."""
    if gap <= 0:
        return 0.0
    if gap < regained:
        return gap * (gap / regained) / 2
    return gap - regained / 2


@inner
def ramp_shortfall(
    service: Service, capacity: float, loss: float, drop: float, repair: float
) -> float:
    """The shortfall for a link whose level at share s is intact - max(0, loss - s * capacity).

    That is the curve of a maximum flow. `loss` is the flow lost while the link is closed, which is
    at most its capacity. Any share of an unlimited capacity is unlimited, so a hit on such a link
    changes nothing.
    """
    best = min(service.intact, service.full)
    if best <= service.floor:
        return 1.0
    missing = service.full - best
    if capacity < np.inf and drop > 0 and repair > 0:
        share_lost = min(drop, 1.0)
        above_target = service.intact - best
        gap = loss - capacity * (1 - share_lost) - above_target
        regained = capacity * share_lost * (service.horizon / repair)
        # Below the floor nothing more is lost, so that part of the gap is taken off again.
        gap_below_floor = gap - (best - service.floor)
        missing += _mean_gap(gap, regained) - _mean_gap(gap_below_floor, regained)
    return min(missing / (service.full - service.floor), 1.0)


@inner
def _stretch_shortfall(service: Service, start: float, end: float) -> float:
    """The mean shortfall while the level goes from `start` to `end` in a straight line."""
    gap = service.full - min(start, end)
    rise = abs(end - start)
    scale = service.full - service.floor
    stays_below_floor = scale <= gap - rise
    if stays_below_floor:
        return 1.0
    return (_mean_gap(gap, rise) - _mean_gap(gap - scale, rise)) / scale


@inner
def _polyline_shortfall(
    service: Service, share: Floats, level: Floats, drop: float, repair: float
) -> float:
    """Follow the curve from the share that the drop leaves, corner by corner, to the horizon."""
    first_share = 1 - drop
    time = 0.0
    area = 0.0
    for left in range(len(share) - 1):
        right = left + 1
        if repair <= 0 or time >= service.horizon:
            break
        # With no drop, every corner is skipped here.
        if share[right] <= first_share:
            continue
        rate = drop / repair
        until = min((share[right] - first_share) / rate, service.horizon)
        slope = (level[right] - level[left]) / (share[right] - share[left])
        start = level[left] + slope * max(first_share - share[left], 0.0)
        end = min(start + slope * rate * (until - time), level[right])
        area += _stretch_shortfall(service, start, end) * (until - time)
        time = until
    area += _stretch_shortfall(service, level[-1], level[-1]) * (service.horizon - time)
    return min(area / service.horizon, 1.0)


@compiled
def _fill_ramp_shortfalls(
    service: Service, capacity: Floats, loss: Floats, drop: Floats, repair: Floats, out: Floats
) -> None:
    for row in range(len(out)):
        out[row] = ramp_shortfall(service, capacity[row], loss[row], drop[row], repair[row])


@compiled
def _fill_polyline_shortfalls(
    service: Service, share: Floats, level: Floats, drop: Floats, repair: Floats, out: Floats
) -> None:
    for row in range(len(out)):
        out[row] = _polyline_shortfall(service, share, level, drop[row], repair[row])


@compiled
def _fill_stretch_shortfalls(service: Service, start: Floats, end: Floats, out: Floats) -> None:
    for row in range(len(out)):
        out[row] = _stretch_shortfall(service, start[row], end[row])
