"""The member of a family whose distribution comes nearest to some points.

A clipped family's misfit is smooth only while each of its corners stays between the same two
values, and may have a minimum in each such cell. So a grid finds the most promising cells, and
each of those is solved within its own bounds.
"""

import itertools
import math
from collections.abc import Callable, Iterator

import numpy as np
from scipy.optimize import least_squares

from uncres._arrays import Floats
from uncres.uncertain.distribution import logistic

_MOST_KNOTS = 14
_MOST_CELLS = 40
_MOST_GRID_POINTS = 200
_SPREAD = math.sqrt(3) / math.pi


def _polish(gaps: Callable[[Floats], Floats], start: Floats, low: Floats, high: Floats) -> Floats:
    found = least_squares(gaps, start, bounds=(low, high), xtol=1e-15, ftol=1e-15, gtol=1e-15)
    return np.asarray(found.x)


def _ramps(corners: Floats, x: Floats) -> Floats:
    """Belief that grows by equal parts between each two corners, for each row of corners."""
    corners = np.sort(corners)[..., None]
    widths = np.maximum(np.diff(corners, axis=-2), 1e-300)
    return np.asarray(np.clip((x - corners[..., :-1, :]) / widths, 0, 1).mean(axis=-2))


def fit_corners(values: Floats, beliefs: Floats, count: int, low: float, high: float) -> Floats:
    """The 2 corners of a linear distribution, or the 3 of a zigzag, between `low` and `high`."""
    origin, unit = values[0], values[-1] - values[0]
    x, low, high = (values - origin) / unit, (low - origin) / unit, (high - origin) / unit
    knots = x[np.unique(np.linspace(0, len(x) - 1, _MOST_KNOTS).round().astype(int))]
    edges = np.unique([low, *knots, high])
    outside = np.array([0.02, 0.1, 0.3, 1, 3, 10])
    inside = knots[:-1, None] + np.diff(knots)[:, None] * [0.02, 0.35, 0.65, 0.98]
    grid = np.unique(np.clip([*-outside, *inside.ravel(), *1 + outside], low, high))
    starts = np.array(list(itertools.combinations_with_replacement(grid, count)))
    few = slice(None, None, len(x) // _MOST_GRID_POINTS + 1)
    rough = [
        ((_ramps(part, x[few]) - beliefs[few]) ** 2).sum(axis=1)
        for part in np.array_split(starts, 20)
    ]
    starts = starts[np.argsort(np.concatenate(rough), kind="stable")]
    cells = np.clip(np.searchsorted(edges, starts), 1, len(edges) - 1)
    leaders = np.sort(np.unique(cells, axis=0, return_index=True)[1])[:_MOST_CELLS]

    def gaps(corners: Floats) -> Floats:
        return _ramps(corners, x) - beliefs

    def misfit(corners: Floats) -> float:
        return round(float((gaps(corners) ** 2).sum()), 24)

    found = [_polish(gaps, starts[at], edges[cells[at] - 1], edges[cells[at]]) for at in leaders]
    best = min(found, key=misfit)
    best = min(best, _polish(gaps, best, np.full(count, low), np.full(count, high)), key=misfit)
    # Beliefs of 0 and 1 fit any narrower ramp just as well. The widest claims least.
    rivals = [np.sort(best), *_at_the_ends(gaps, x, beliefs, np.sort(best), low, high)]
    best = max((each for each in rivals if misfit(each) <= misfit(best) + 1e-15), key=np.ptp)
    return np.asarray(origin + unit * np.sort(best))


def _at_the_ends(
    gaps: Callable[[Floats], Floats],
    x: Floats,
    beliefs: Floats,
    best: Floats,
    low: float,
    high: float,
) -> Iterator[Floats]:
    """Fits that start at the last value of belief 0, or end at the first of belief 1, or both."""
    for first, last in itertools.product(
        [None, *x[beliefs == 0][-1:]], [None, *x[beliefs == 1][:1]]
    ):
        held = np.array([first, *[None] * (len(best) - 2), last], np.float64)
        free = np.isnan(held)
        if free.all():
            continue

        def filled(guess: Floats, held: Floats = held) -> Floats:
            corners = held.copy()
            corners[np.isnan(held)] = guess
            return corners

        for start in (best, np.interp(np.linspace(0, 1, len(best)), beliefs, x)):
            guess = np.clip(start[free], low, high)
            bounds = np.full(len(guess), low), np.full(len(guess), high)
            yield filled(
                _polish(lambda each: gaps(filled(each)), guess, *bounds) if len(guess) else guess
            )


def fit_bell(values: Floats, beliefs: Floats) -> Floats:
    """The centre and sigma of a normal distribution."""
    origin, unit = values[0], values[-1] - values[0]
    x = (values - origin) / unit

    def gaps(guess: Floats) -> Floats:
        return logistic((x - guess[0]) / (np.exp(guess[1]) * _SPREAD)) - beliefs

    centres = np.interp(np.linspace(0, len(x) - 1, 2 * min(len(x), 12) - 1), range(len(x)), x)
    starts = np.array(list(itertools.product([-1, *centres, 2], np.arange(-14.0, 4))))
    starts = starts[np.argsort([(gaps(each) ** 2).sum() for each in starts], kind="stable")]
    leaders = np.sort(np.unique(starts[:, 0], return_index=True)[1])[:8]
    bounds = np.array([-1e6, -30.0]), np.array([1e6, 14.0])
    found = [_polish(gaps, start, *bounds) for start in starts[leaders]]
    centre, spread = min(found, key=lambda each: (gaps(each) ** 2).sum())
    return np.array([origin + unit * centre, unit * math.exp(spread)])
