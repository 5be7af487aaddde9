"""The rows found so far, kept because most are needed again elsewhere in the search."""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import inner
from uncres.design.exact.simplex import Program, add_row

LEAST_DEPTH = 2e-3  # a row must cut this far into the solution to be worth adding


class Pool(NamedTuple):
    rows: Floats  # by column, then by slot, so that a sparse solution reads little of it
    rhs: Floats
    level: Floats
    norm: Floats
    life: Ints  # turns of the clock that a slot survives unused
    depth: Floats
    size: Ints  # the slots filled, and the clock's hand
    draft: Floats  # by column: the row being made


def make_pool(columns: int, slots: int) -> Pool:
    return Pool(
        rows=np.zeros((columns, slots)),
        rhs=np.zeros(slots),
        level=np.zeros(slots),
        norm=np.ones(slots),
        life=np.zeros(slots, np.int64),
        depth=np.zeros(slots),
        size=np.zeros(2, np.int64),
        draft=np.zeros(columns),
    )


@inner
def keep_draft(pool: Pool, rhs: float, level: float) -> None:
    """Keep the row `draft . x >= rhs`, scaled so that its largest coefficient is 1."""
    scale = 0.0
    for entry in pool.draft:
        scale = max(scale, abs(entry))
    scale = scale if scale else abs(rhs)
    slot = pool.size[1]
    while pool.life[slot]:
        pool.life[slot] -= 1
        slot = (slot + 1) % len(pool.rhs)
    pool.size[0], pool.size[1] = max(pool.size[0], slot + 1), (slot + 1) % len(pool.rhs)
    norm = 1e-9
    for column in range(len(pool.draft)):
        pool.rows[column, slot] = pool.draft[column] / scale
        norm += pool.rows[column, slot] ** 2
    pool.rhs[slot], pool.level[slot] = rhs / scale - 1e-10, level
    pool.norm[slot], pool.life[slot] = np.sqrt(norm), 0


@inner
def add_deepest(pool: Pool, lp: Program, level: float, most: int) -> int:
    """Add the rows that the solution breaks most. Return how many."""
    slots, depth = pool.size[0], pool.depth
    for slot in range(slots):
        depth[slot] = pool.rhs[slot] if pool.level[slot] <= level else -np.inf
    for column in range(len(pool.draft)):
        value, entries = lp.value[column], pool.rows[column]
        for slot in range(slots if value > 1e-9 else 0):
            depth[slot] -= value * entries[slot]
    for slot in range(slots):
        depth[slot] /= pool.norm[slot]
    added, last = 0, np.inf
    while added < most:
        best, chosen = LEAST_DEPTH, -1
        for slot in range(slots):
            # Rows of the very same depth are nearly always copies.
            if best < depth[slot] < last:
                best, chosen = depth[slot], slot
        if chosen < 0:
            break
        for column in range(len(pool.draft)):
            pool.draft[column] = pool.rows[column, chosen]
        if not add_row(lp, pool.draft, pool.rhs[chosen], pool.level[chosen]):
            break
        added, last, pool.life[chosen] = added + 1, best - 1e-9, 3
    return added
