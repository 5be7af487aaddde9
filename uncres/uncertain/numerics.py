"""Roots and integrals of many functions at once.

A network has thousands of links, each with a function of its own, so every step here is one array
operation over all of them. Roots are found by bisection, or by Brent's method (1973) where there
is one function. Integrals are found by adaptive Gauss-Lobatto quadrature, in which each function
has its own panels: scipy's `quad_vec` would split every integrand at the kinks of all the others.
Either way, one function's answer does not depend on the other functions.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints

# Bisection ends within 2**-60, which is finer than the spacing of floats near 1.
_BISECTIONS = 60

# Brent's method ends within this of the root. A smaller error would cost more calls.
_ROOT_TOLERANCE = 1e-13
# Brent's method is slow at a jump or a plateau, so it gets five times scipy's usual limit.
_MOST_ROOT_STEPS = 500
# This stands in for a value of exactly 0, and is too small to move a root.
_JUST_BELOW_ZERO = -1e-300

# A panel is accepted when halving it changes less than this share of the whole integral.
_PANEL_TOLERANCE = 1e-11
# A panel that has been halved so often is too narrow to matter, even if it holds a jump.
_MOST_HALVINGS = 45


def _gauss_lobatto_rule(size: int) -> tuple[Floats, Floats]:
    """The nodes and weights of the rule with so many points, on the interval from 0 to 1."""
    legendre = np.polynomial.Legendre.basis(size - 1)
    nodes = np.concatenate([[-1.0], legendre.deriv().roots().real, [1.0]])
    weights = 1 / (size * (size - 1) * legendre(nodes) ** 2)
    return (nodes + 1) / 2, weights


# This rule samples both ends, so a monotone function cannot hide a step beyond the last node.
_NODES, _WEIGHTS = _gauss_lobatto_rule(7)


def largest_belief(holds: Callable[[Ints, Floats], Flags], count: int) -> Floats:
    """For each of `count` claims, the largest belief at which it holds, or 0 if at none.

    `holds(rows, beliefs)` tests claim `rows[i]` at `beliefs[i]`. A claim that holds at one
    belief must hold at every lower one.
    """
    largest = np.ones(count)
    uncertain = np.flatnonzero(~holds(np.arange(count), largest))
    if len(uncertain) == 0:
        return largest
    low = np.zeros(len(uncertain))
    high = np.ones(len(uncertain))
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        holds_at_middle = holds(uncertain, middle)
        low = np.where(holds_at_middle, middle, low)
        high = np.where(holds_at_middle, high, middle)
    largest[uncertain] = low
    return largest


def last_root(excess: Callable[[float], float]) -> float:
    """The largest belief at which a rising function is at most 0, or 0 if there is none.

    This is `largest_belief` for one claim, with far fewer calls of the function.
    """
    # scipy takes longer to import than most commands run.
    from scipy.optimize import brentq

    cached_excess = cache(excess)
    if cached_excess(1.0) <= 0:
        return 1.0
    if cached_excess(0.0) > 0:
        return 0.0

    def never_zero(belief: float) -> float:
        """Brent's method would stop at any zero, but the end of a stretch of zeros is wanted."""
        value = cached_excess(belief)
        return _JUST_BELOW_ZERO if value == 0 else value

    return float(brentq(never_zero, 0, 1, xtol=_ROOT_TOLERANCE, maxiter=_MOST_ROOT_STEPS))


class _Panels(NamedTuple):
    """Intervals to integrate over. Panel i belongs to the function `row[i]`."""

    row: Ints
    start: Floats
    end: Floats

    def halves(self) -> "_Panels":
        """Every left half, and then every right half."""
        middle = (self.start + self.end) / 2
        return _Panels(
            row=np.concatenate([self.row, self.row]),
            start=np.concatenate([self.start, middle]),
            end=np.concatenate([middle, self.end]),
        )

    def take(self, kept: Flags) -> "_Panels":
        return _Panels(self.row[kept], self.start[kept], self.end[kept])

    def areas(self, function: Callable[[Ints, Floats], Floats]) -> Floats:
        """Each panel's integral, as the Gauss-Lobatto rule estimates it."""
        width = self.end - self.start
        # Rounding could put the last node beyond the end, where the function may have no value.
        x = np.minimum(self.start[:, None] + width[:, None] * _NODES, self.end[:, None])
        values = function(np.repeat(self.row, len(_NODES)), x.ravel()).reshape(x.shape)
        return np.asarray(np.einsum("ij,j->i", values, _WEIGHTS) * width)


def integrate(
    function: Callable[[Ints, Floats], Floats], edges: Floats, count: int, absolute: float = 0.0
) -> Floats:
    """The integrals of `count` functions from the first of `edges` to the last.

    `function(rows, x)` gives function `rows[i]` at `x[i]`. The panels between the edges are
    halved until that changes nothing, to about 1e-10 of the integral of the absolute value,
    or else to an `absolute` tolerance for each panel.
    """

    def sum_by_function(rows: Ints, values: Floats) -> Floats:
        return np.asarray(np.bincount(rows, weights=values, minlength=count), np.float64)

    panels = _Panels(
        row=np.repeat(np.arange(count), len(edges) - 1),
        start=np.tile(edges[:-1], count),
        end=np.tile(edges[1:], count),
    )
    areas = panels.areas(function)
    magnitude = sum_by_function(panels.row, np.abs(areas))
    tolerance = np.maximum(_PANEL_TOLERANCE * magnitude, absolute)

    accepted = np.zeros(count)
    for _ in range(_MOST_HALVINGS):
        if len(areas) == 0:
            break
        halves = panels.halves()
        half_areas = halves.areas(function)
        refined = half_areas[: len(areas)] + half_areas[len(areas) :]
        is_rough = np.abs(refined - areas) > tolerance[panels.row]
        accepted += sum_by_function(panels.row[~is_rough], refined[~is_rough])

        is_half_of_rough = np.concatenate([is_rough, is_rough])
        panels = halves.take(is_half_of_rough)
        areas = half_areas[is_half_of_rough]
    return accepted + sum_by_function(panels.row, areas)
