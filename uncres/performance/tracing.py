"""Tracing curves of the level of service over time, from as few probes as will do.

The *level* is the span, which is full service, minus the shortfall. A curve's *depth* is the
shortfall at which it starts. Every curve rises, since links only recover, so between two of its
points it stays in the *box* that has them as corners.

A curve starts as its two ends, and each round adds a probe to every interval whose chord may still
be too far from the curve. There are two rules for that:

- A concave curve with tangents lies between its chords and its tangents. The next probe goes where
  two neighbouring tangents meet: that is either a corner or the source of a new tangent. This is
  the sandwich method, and it finds the corners of a piecewise linear curve exactly.
- Any other curve is refined by adaptive subdivision. An interval is split while its slope differs
  from a neighbour's, which closes in on bends and on jumps. That estimates the error, and does not
  bound it: only the boxes do.

Invariant: every point lies on its curve, and the points stay sorted by curve and then by time. All
curves share one array, so the step from the last point of one to the first of the next looks like
an interval too. It goes back in time, and so never gets a probe.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres.performance.base import PerformanceBase
from uncres.performance.curves import Points

Probe: TypeAlias = Callable[[Ints, Floats], Points]  # The points of these curves at these times.
Enough: TypeAlias = Callable[[Points], Flags]  # For each curve, whether it needs no more points.

# Each round finds a corner or about halves what is in doubt, so this is never reached.
_MOST_ROUNDS = 200
# Off the middle, so that a staircase of equal steps cannot pass for a straight line.
_SPLIT = 0.45
# A rising interval that is wider than this share of the axis is split whatever its slope.
_WIDEST = 1 / 8
# A probe stays this share of its interval away from the ends, unless corners must be exact.
_MARGIN = 0.05
# A jump is located once its height times the interval's width is this share of the curve's box.
_JUMP_AREA = 1e-9


def trace(
    performance: PerformanceBase, probe: Probe, count: int, end: float, enough: Enough | None
) -> Points:
    """Trace `count` curves from time 0 to `end`, which is above 0.

    Each is traced to the performance's accuracy, or until `enough` says that it will do. Points
    that contradict what the performance has declared, such as a fall, raise an InputError.
    """
    # Within a trial, each probe may start from the solution of the one before.
    with performance.trial():
        points = probe(np.arange(count).repeat(2), np.tile([0, end], count))
        for _ in range(_MOST_ROUNDS):
            performance.check(points)
            if performance.has_tangents:
                times, unsure = _where_tangents_meet(performance, points, end)
            else:
                times, unsure = _where_slopes_differ(performance, points, end)
            if enough:
                unsure &= ~enough(points)[points.curve[:-1]]
            intervals = np.flatnonzero(unsure)
            if not len(intervals):
                return points
            new = probe(points.curve[intervals], times[intervals])
            points = _inserted(points, intervals + 1, new)
    raise RuntimeError(f"a curve did not settle in {_MOST_ROUNDS} rounds")


def tangent_meetings(points: Points) -> tuple[Floats, Floats]:
    """For each interval, when the tangents at its ends meet, and how far above its chord.

    The slopes must be finite: a performance gives a very steep one in place of a vertical one.
    """
    width = np.diff(points.time)
    rise = np.diff(points.level)
    # Each tangent passes above the curve at the other end of the interval.
    left_overshoot = np.maximum(points.slope[:-1] * width - rise, 0)
    right_overshoot = np.maximum(rise - points.slope[1:] * width, 0)
    # At the fraction f of the interval, the left tangent is f * left_overshoot above the chord and
    # the right one (1 - f) * right_overshoot. They meet where those are equal.
    both = left_overshoot + right_overshoot
    fraction = np.divide(right_overshoot, both, out=np.zeros(len(width)), where=both > 0)
    times = points.time[:-1] + fraction * width
    return times, np.where(_is_inside(points, times), left_overshoot * fraction, 0)


def _where_tangents_meet(
    performance: PerformanceBase, points: Points, end: float
) -> tuple[Floats, Flags]:
    times, height = tangent_meetings(points)
    unsure = height > _tolerance(performance, points)
    if performance.accuracy.finds_every_corner:
        return times, unsure
    # A smooth curve may start very steeply. Its tangents then meet too near that end to learn from.
    margin = _MARGIN * np.diff(points.time)
    times = np.clip(times, points.time[:-1] + margin, points.time[1:] - margin)
    return times, unsure & _has_large_box(performance, points, end)


def _where_slopes_differ(
    performance: PerformanceBase, points: Points, end: float
) -> tuple[Floats, Flags]:
    width = np.diff(points.time)
    tolerance = _tolerance(performance, points)
    times = points.time[:-1] + _SPLIT * width

    # A corner in the middle of an interval is a quarter of its width, times its change of slope,
    # from the chord.
    may_bend = _change_of_slope(points) * width / 4 > tolerance
    if not performance.concave:
        may_bend |= width > _WIDEST * end
    return times, _is_inside(points, times) & _has_large_box(performance, points, end) & may_bend


def _has_large_box(performance: PerformanceBase, points: Points, end: float) -> Flags:
    """A rising curve stays within the box that each interval spans, so a small box is settled."""
    rise = np.diff(points.level)
    is_tall = rise > _tolerance(performance, points)
    whole_box = _depth(performance, points) * end
    return is_tall & (rise * np.diff(points.time) > _JUMP_AREA * whole_box)


def _change_of_slope(points: Points) -> Floats:
    """The most that each chord's slope differs from a neighbour's, or infinity if it has none."""
    within_curve = np.diff(points.curve) == 0
    unknown = np.full(len(within_curve), np.nan)
    slopes = np.divide(np.diff(points.level), np.diff(points.time), out=unknown, where=within_curve)
    changes = np.abs(np.diff(slopes, prepend=np.nan, append=np.nan))
    larger = np.fmax(changes[:-1], changes[1:])
    return np.where(np.isnan(larger), np.inf, larger)


def _is_inside(points: Points, times: Floats) -> Flags:
    """Whether each time is strictly inside its interval. Between two curves it never is."""
    return (points.time[:-1] < times) & (times < points.time[1:])


def _depth(performance: PerformanceBase, points: Points) -> Floats:
    """For each interval, the shortfall at which its curve starts."""
    first_point = np.searchsorted(points.curve, points.curve[:-1])
    return performance.span - points.level[first_point]


def _tolerance(performance: PerformanceBase, points: Points) -> Floats | float:
    accuracy = performance.accuracy
    if accuracy.finds_every_corner:
        return accuracy.level
    return np.maximum(accuracy.of_depth * _depth(performance, points), accuracy.level)


def _inserted(points: Points, places: Ints, new: Points) -> Points:
    return Points(*(np.insert(old, places, added) for old, added in zip(points, new, strict=True)))
