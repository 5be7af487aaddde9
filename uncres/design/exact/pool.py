"""The pool of cutting planes: rows found so far, most of which are needed again at other nodes.

A *row* is an inequality `coefficients . x >= rhs`, where x has a column for each optional link.
Every feasible design whose maximum flow is at least the row's `valid_from` obeys it. A row's
*efficacy* is the distance by which a solution of the linear program lies on its wrong side.

The pool has a fixed number of slots, which are reused by the clock algorithm of page replacement.
A hand goes round the slots and takes the first whose row has not been used lately.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import inner
from uncres.design.exact.simplex import LinearProgram, add_row

# A row of less efficacy costs more pivots than its gain in the bound is worth.
MIN_EFFICACY = 2e-3
# A row that was used survives this many passes of the hand.
_CHANCES = 3
# Each right-hand side is lowered by this much, so that rounding cannot exclude a feasible design.
_RHS_SLACK = 1e-10
# A value, a squared norm or a difference of efficacies below this counts as 0.
_NEGLIGIBLE = 1e-9


class RowPool(NamedTuple):
    """Stored rows. Arrays are by slot unless they say otherwise."""

    coefficients: Floats  # By column, then slot, so that a sparse solution reads little of it.
    rhs: Floats
    valid_from: Floats
    norm: Floats
    chances: Ints  # How many more passes of the hand the row survives unused.
    efficacy: Floats  # This is working space.
    filled: Ints  # Its one entry is the number of slots that hold a row.
    hand: Ints  # Its one entry is the next slot to consider for reuse.
    new_row: Floats  # By column: the coefficients of a row on its way into or out of the pool.


def make_pool(columns: int, slots: int) -> RowPool:
    return RowPool(
        coefficients=np.zeros((columns, slots)),
        rhs=np.zeros(slots),
        valid_from=np.zeros(slots),
        norm=np.ones(slots),
        chances=np.zeros(slots, np.int64),
        efficacy=np.zeros(slots),
        filled=np.zeros(1, np.int64),
        hand=np.zeros(1, np.int64),
        new_row=np.zeros(columns),
    )


@inner
def store_new_row(pool: RowPool, rhs: float, valid_from: float) -> None:
    """Store the row `pool.new_row . x >= rhs`, scaled so that its largest coefficient is 1."""
    scale = 0.0
    for coefficient in pool.new_row:
        scale = max(scale, abs(coefficient))
    if scale == 0:
        scale = abs(rhs)
    slot = _take_slot(pool)
    squared_norm = _NEGLIGIBLE
    for column in range(len(pool.new_row)):
        pool.coefficients[column, slot] = pool.new_row[column] / scale
        squared_norm += pool.coefficients[column, slot] ** 2
    pool.rhs[slot] = rhs / scale - _RHS_SLACK
    pool.valid_from[slot] = valid_from
    pool.norm[slot] = np.sqrt(squared_norm)


@inner
def _take_slot(pool: RowPool) -> int:
    """Move the hand past the next slot that has no chances left, and return that slot."""
    slot = int(pool.hand[0])
    while pool.chances[slot] > 0:
        pool.chances[slot] -= 1
        slot = (slot + 1) % len(pool.rhs)
    pool.hand[0] = (slot + 1) % len(pool.rhs)
    pool.filled[0] = max(pool.filled[0], slot + 1)
    return slot


@inner
def add_violated_rows(pool: RowPool, lp: LinearProgram, flow_bound: float, most: int) -> int:
    """Add to the program the `most` rows of greatest efficacy that hold at this flow bound.

    Return how many were added.
    """
    _measure_efficacy(pool, lp.value, flow_bound)
    ceiling = np.inf
    for added in range(most):
        best_slot = -1
        best_efficacy = MIN_EFFICACY
        for slot in range(pool.filled[0]):
            if best_efficacy < pool.efficacy[slot] < ceiling:
                best_slot = slot
                best_efficacy = pool.efficacy[slot]
        if best_slot < 0:
            return added
        for column in range(len(pool.new_row)):
            pool.new_row[column] = pool.coefficients[column, best_slot]
        if not add_row(lp, pool.new_row, pool.rhs[best_slot], pool.valid_from[best_slot]):
            return added
        pool.chances[best_slot] = _CHANCES
        # Rows of the very same efficacy are nearly always copies, so they are skipped.
        ceiling = best_efficacy - _NEGLIGIBLE
    return most


@inner
def _measure_efficacy(pool: RowPool, solution: Floats, flow_bound: float) -> None:
    """Fill `pool.efficacy`, with minus infinity for the rows that need a higher flow bound."""
    filled = pool.filled[0]
    efficacy = pool.efficacy
    for slot in range(filled):
        efficacy[slot] = pool.rhs[slot] if pool.valid_from[slot] <= flow_bound else -np.inf
    for column in range(len(pool.new_row)):
        value = solution[column]
        if value > _NEGLIGIBLE:
            coefficients = pool.coefficients[column]
            for slot in range(filled):
                efficacy[slot] -= value * coefficients[slot]
    for slot in range(filled):
        efficacy[slot] /= pool.norm[slot]
