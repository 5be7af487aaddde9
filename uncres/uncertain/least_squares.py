"""The member of a family whose distribution comes nearest to some points.

This is Liu's principle of least squares: the misfit is the sum of squared differences in belief.
It has local minima, so a grid finds promising starts, and scipy's trust-region method refines each.

A linear or zigzag distribution is given by its 2 or 3 corners. Its misfit is smooth only while each
corner stays between the same two values. Such a region is called a cell here. Each cell may have a
minimum of its own, so each promising cell is solved within its own bounds.

Values must be sorted. They are scaled to run from 0 to 1, so no constant depends on their unit.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from uncres._arrays import Floats, Ints
from uncres.uncertain.distribution import logistic
from uncres.uncertain.families import LOGISTIC_SCALE

# The solver runs to the precision of floats, so that exact points give back exact parameters.
_SOLVER_TOLERANCE = 1e-15
# Misfits are rounded to so many decimals, so that rounding error does not rank perfect fits.
_MISFIT_DECIMALS = 24
# Fits whose misfits differ by no more than this are equally good.
_EQUAL_MISFIT = 1e-15
# Two equal corners make a jump. It is given this width, to avoid a division by 0.
_NARROWEST_RAMP = 1e-300

# These limits trade time against the chance of missing the best minimum. They bound the values
# that divide cells, the cells that are solved, and the points that rank the starts.
_MOST_KNOTS = 14
_MOST_CELLS = 40
_MOST_RANKING_POINTS = 200
# A corner starts at these shares of the way between two knots, or so far beyond the outer ones.
_GRID_BETWEEN = np.array([0.02, 0.35, 0.65, 0.98])
_GRID_BEYOND = np.array([0.02, 0.1, 0.3, 1, 3, 10])
# The starts are ranked in so many parts, to bound the memory.
_RANKING_PARTS = 20

# A normal distribution's centre starts at up to so many values, and halfway between them. Only the
# most promising centres are refined. Both limits make the same trade as those above.
_MOST_CENTRE_KNOTS = 12
_MOST_CENTRES_REFINED = 8
# Its sigma starts anywhere from a near jump to a nearly flat curve.
_GRID_LOG_SIGMAS = np.arange(-14.0, 4)
# These bounds on the centre and on the logarithm of sigma only keep the arithmetic finite.
_NORMAL_LOWER_BOUNDS = np.array([-1e6, -30.0])
_NORMAL_UPPER_BOUNDS = np.array([1e6, 14.0])


def _refine(
    residuals: Callable[[Floats], Floats], start: Floats, lower: Floats, upper: Floats
) -> Floats:
    """The local minimum of the squared residuals that is reached from `start`, within bounds."""
    solution = least_squares(
        residuals,
        start,
        bounds=(lower, upper),
        xtol=_SOLVER_TOLERANCE,
        ftol=_SOLVER_TOLERANCE,
        gtol=_SOLVER_TOLERANCE,
    )
    return np.asarray(solution.x)


def _first_occurrences(items: Floats | Ints) -> Ints:
    """The positions at which a number, or a row of numbers, occurs for the first time."""
    _, positions = np.unique(items, axis=0, return_index=True)
    return np.sort(positions)


def _piecewise_linear_cdf(corners: Floats, x: Floats) -> Floats:
    """Belief that grows by equal parts between each two corners, for each row of corners."""
    corners = np.sort(corners)[..., None]
    widths = np.maximum(np.diff(corners, axis=-2), _NARROWEST_RAMP)
    ramps = np.clip((x - corners[..., :-1, :]) / widths, 0, 1)
    return np.asarray(ramps.mean(axis=-2))


@dataclass(frozen=True)
class _CornerProblem:
    """The points to fit, and the range that the corners must stay in, all on the unit scale."""

    x: Floats
    beliefs: Floats
    corner_count: int
    low: float
    high: float

    def residuals(self, corners: Floats) -> Floats:
        return _piecewise_linear_cdf(corners, self.x) - self.beliefs

    def misfit(self, corners: Floats) -> float:
        return round(float((self.residuals(corners) ** 2).sum()), _MISFIT_DECIMALS)

    def refine_in_range(self, residuals: Callable[[Floats], Floats], start: Floats) -> Floats:
        lower = np.full(len(start), self.low)
        upper = np.full(len(start), self.high)
        return _refine(residuals, start, lower, upper)


def fit_corners(values: Floats, beliefs: Floats, count: int, low: float, high: float) -> Floats:
    """The 2 corners of a linear distribution, or the 3 of a zigzag, between `low` and `high`."""
    origin = values[0]
    unit = values[-1] - values[0]
    problem = _CornerProblem(
        x=(values - origin) / unit,
        beliefs=beliefs,
        corner_count=count,
        low=(low - origin) / unit,
        high=(high - origin) / unit,
    )
    best_in_a_cell = min(_cell_minima(problem), key=problem.misfit)
    across_cells = problem.refine_in_range(problem.residuals, best_in_a_cell)
    best = min(best_in_a_cell, across_cells, key=problem.misfit)
    widest = _widest_equal_fit(problem, np.sort(best))
    return np.asarray(origin + unit * np.sort(widest))


def _cell_minima(problem: _CornerProblem) -> Iterator[Floats]:
    """The best corners within each of the most promising cells."""
    evenly_spread = np.linspace(0, len(problem.x) - 1, _MOST_KNOTS).round().astype(int)
    knots = problem.x[np.unique(evenly_spread)]
    edges = np.unique([problem.low, *knots, problem.high])
    starts = _best_first(problem, _grid_of_corners(problem, knots))
    # A cell is named by the edge above each of its corners.
    cells = np.clip(np.searchsorted(edges, starts), 1, len(edges) - 1)
    for row in _first_occurrences(cells)[:_MOST_CELLS]:
        upper_edges = cells[row]
        yield _refine(problem.residuals, starts[row], edges[upper_edges - 1], edges[upper_edges])


def _grid_of_corners(problem: _CornerProblem, knots: Floats) -> Floats:
    """A row for each way to place the corners, in order, between and beyond the knots."""
    between = knots[:-1, None] + np.diff(knots)[:, None] * _GRID_BETWEEN
    places = np.concatenate([-_GRID_BEYOND, between.ravel(), 1 + _GRID_BEYOND])
    places = np.unique(np.clip(places, problem.low, problem.high))
    return np.array(list(itertools.combinations_with_replacement(places, problem.corner_count)))


def _best_first(problem: _CornerProblem, starts: Floats) -> Floats:
    """The rows of corners, sorted by their misfit on a sample of the points."""
    stride = len(problem.x) // _MOST_RANKING_POINTS + 1
    x = problem.x[::stride]
    beliefs = problem.beliefs[::stride]
    misfits = [
        ((_piecewise_linear_cdf(part, x) - beliefs) ** 2).sum(axis=1)
        for part in np.array_split(starts, _RANKING_PARTS)
    ]
    return starts[np.argsort(np.concatenate(misfits), kind="stable")]


def _widest_equal_fit(problem: _CornerProblem, best: Floats) -> Floats:
    """Beliefs of 0 and 1 fit any narrower ramp just as well, and the widest claims least."""
    candidates = [best, *_fits_with_pinned_ends(problem, best)]
    limit = problem.misfit(best) + _EQUAL_MISFIT
    equally_good = [corners for corners in candidates if problem.misfit(corners) <= limit]
    return max(equally_good, key=np.ptp)


def _fits_with_pinned_ends(problem: _CornerProblem, best: Floats) -> Iterator[Floats]:
    """Fits that start at the last value of belief 0, or end at the first of belief 1, or both."""
    # NaN stands for a corner that is not pinned.
    first_corners = [math.nan, *problem.x[problem.beliefs == 0][-1:]]
    last_corners = [math.nan, *problem.x[problem.beliefs == 1][:1]]
    corner_beliefs = np.linspace(0, 1, problem.corner_count)
    interpolated = np.interp(corner_beliefs, problem.beliefs, problem.x)
    for first, last in itertools.product(first_corners, last_corners):
        pinned = np.full(problem.corner_count, math.nan)
        pinned[0] = first
        pinned[-1] = last
        if np.isnan(pinned).all():
            continue
        for start in (best, interpolated):
            yield _fit_free_corners(problem, pinned, start)


def _fit_free_corners(problem: _CornerProblem, pinned: Floats, start: Floats) -> Floats:
    """The corners `pinned`, with the best values in place of its NaNs."""
    is_free = np.isnan(pinned)
    if not is_free.any():
        return pinned

    def all_corners(free_corners: Floats) -> Floats:
        corners = pinned.copy()
        corners[is_free] = free_corners
        return corners

    def residuals(free_corners: Floats) -> Floats:
        return problem.residuals(all_corners(free_corners))

    free_start = np.clip(start[is_free], problem.low, problem.high)
    return all_corners(problem.refine_in_range(residuals, free_start))


def fit_normal(values: Floats, beliefs: Floats) -> Floats:
    """The expected value and sigma of a normal distribution."""
    origin = values[0]
    unit = values[-1] - values[0]
    x = (values - origin) / unit

    def residuals(parameters: Floats) -> Floats:
        centre, log_sigma = parameters
        return logistic((x - centre) / (np.exp(log_sigma) * LOGISTIC_SCALE)) - beliefs

    def misfit(parameters: Floats) -> float:
        return float((residuals(parameters) ** 2).sum())

    starts = np.array(list(itertools.product(_grid_of_centres(x), _GRID_LOG_SIGMAS)))
    starts = starts[np.argsort([misfit(start) for start in starts], kind="stable")]
    best_of_each_centre = starts[_first_occurrences(starts[:, 0])]
    minima = [
        _refine(residuals, start, _NORMAL_LOWER_BOUNDS, _NORMAL_UPPER_BOUNDS)
        for start in best_of_each_centre[:_MOST_CENTRES_REFINED]
    ]
    centre, log_sigma = min(minima, key=misfit)
    return np.array([origin + unit * centre, unit * math.exp(log_sigma)])


def _grid_of_centres(x: Floats) -> list[float]:
    """Places among the values, and one a whole span beyond each end."""
    knot_count = min(len(x), _MOST_CENTRE_KNOTS)
    ranks = np.linspace(0, len(x) - 1, 2 * knot_count - 1)
    return [-1, *np.interp(ranks, range(len(x)), x), 2]
