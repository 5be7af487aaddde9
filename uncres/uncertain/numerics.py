"""Roots and integrals of many functions at once.

scipy's `quad_vec` splits every integrand at the kinks of all the others, and a network has
thousands of links with kinks of their own.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from uncres._arrays import Flags, Floats, Ints

_HALVINGS = 60
_DEEPEST = 45
_TOLERANCE = 1e-11

# The seven-point Gauss-Lobatto rule on [0, 1]. It samples both ends, so that a monotone
# function cannot hide a step between the last point and the end.
_LEGENDRE = np.polynomial.Legendre.basis(6)
_POINTS = np.concatenate([[-1.0], _LEGENDRE.deriv().roots().real, [1.0]])
_WEIGHTS = 1 / (42 * _LEGENDRE(_POINTS) ** 2)
_STEPS = (_POINTS + 1) / 2


def largest_belief(holds: Callable[[Ints, Floats], Flags], count: int) -> Floats:
    """For each of `count` claims, the largest belief at which it holds, or 0 if at none.

    `holds(rows, beliefs)` tests claim `rows[i]` at `beliefs[i]`. A claim that holds at one
    belief must hold at every lower one.
    """
    largest = np.ones(count)
    rows = np.flatnonzero(~holds(np.arange(count), largest))
    low, high = np.zeros(len(rows)), np.ones(len(rows))
    for _ in range(_HALVINGS if len(rows) else 0):
        middle = (low + high) / 2
        held = holds(rows, middle)
        low, high = np.where(held, middle, low), np.where(held, high, middle)
    largest[rows] = low
    return largest


def last_root(excess: Callable[[float], float]) -> float:
    """As `largest_belief` for one claim, that `excess` is at most 0, with far fewer tests."""
    from scipy.optimize import brentq  # takes longer to import than most commands run

    known = cache(excess)
    if known(1.0) <= 0 or known(0.0) > 0:
        return float(known(1.0) <= 0)
    return float(brentq(lambda belief: known(belief) or -1e-300, 0, 1, xtol=1e-13, maxiter=500))


def integrate(
    function: Callable[[Ints, Floats], Floats], edges: Floats, count: int, absolute: float = 0.0
) -> Floats:
    """The integrals of `count` functions from the first of `edges` to the last.

    `function(rows, x)` gives function `rows[i]` at `x[i]`. The panels between the edges are
    halved until that changes nothing, to about 1e-10 of the integral of the absolute value,
    or else to an `absolute` tolerance for each panel.
    """

    def estimate(rows: Ints, start: Floats, end: Floats) -> Floats:
        x = np.minimum(start[:, None] + (end - start)[:, None] * _STEPS, end[:, None])
        values = function(np.repeat(rows, len(_STEPS)), x.ravel()).reshape(x.shape)
        return np.asarray(np.einsum("ij,j->i", values, _WEIGHTS) * (end - start))

    rows = np.repeat(np.arange(count), len(edges) - 1)
    start, end = np.tile(edges[:-1], count), np.tile(edges[1:], count)
    whole = estimate(rows, start, end)
    tolerance = np.maximum(_TOLERANCE * np.bincount(rows, np.abs(whole), count), absolute)
    total = np.zeros(count)
    for _ in range(_DEEPEST):
        if not len(rows):
            break
        middle = (start + end) / 2
        halves = np.concatenate([start, middle]), np.concatenate([middle, end])
        parts = estimate(np.concatenate([rows, rows]), *halves)
        both = parts[: len(rows)] + parts[len(rows) :]
        rough = np.abs(both - whole) > tolerance[rows]
        total += np.bincount(rows[~rough], both[~rough], count)
        kept = np.concatenate([rough, rough])
        rows, start, end = np.concatenate([rows, rows])[kept], halves[0][kept], halves[1][kept]
        whole = parts[kept]
    return total + np.bincount(rows, whole, count)
