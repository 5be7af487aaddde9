"""A loss that no plan is below, for damage too large to search."""

import numpy as np

from uncres._arrays import Floats, Ints
from uncres.performance.flow.kernel import SINK, SOURCE
from uncres.recovery.damage import Damage
from uncres.recovery.site import deficit, mark_cut, put

_MOST_CUTS = 100


def lower_bound(damage: Damage, order: Ints) -> float:
    """Before the k-th repair ends, no cut is wider than at first plus what it can have gained.

    The cuts are the minimum ones on the way through `order`, and the k-th repair ends no sooner
    than if the shortest went first and crews could share them.
    """
    graph, site, count = damage.graph, damage.site, len(damage)
    shortest, crews = np.sort(site.duration), len(site.free)
    rounds = (np.arange(count) // crews + 1) * shortest[0]
    ends = np.max([shortest, shortest.cumsum() / crews, rounds], axis=0)
    capacity = np.minimum(site.capacity, site.intact)
    owner = site.gates.max(axis=1, initial=0)
    least_missing = np.zeros(count)
    damage.deficits(order[:0])
    for batch in np.array_split(order, min(count, _MOST_CUTS)):
        if not (missing := deficit(graph, site)):
            break
        closed = np.append(site.down, False)[site.gates].any(axis=1)
        for terminal in (SOURCE, SINK):
            mark_cut(graph, site, terminal)
            at_first = missing + capacity[site.crossing & ~closed].sum()
            gains = np.bincount(owner, capacity * site.crossing, count).astype(np.float64)
            gained = _most_gained(gains, site.duration, crews * ends)
            least_missing = np.maximum(least_missing, at_first - gained)
        for component in batch:
            put(graph, site, component, False)
    return float(np.diff(np.minimum(ends, site.horizon), prepend=0) @ least_missing)


def _most_gained(gains: Floats, durations: Floats, work: Floats) -> Floats:
    """For each k from 0, what k repairs can gain in so much `work`, if a part of one counted."""
    largest = np.sort(gains)[::-1]
    quickest = np.argsort(np.divide(durations, gains, np.full(len(gains), np.inf), where=gains > 0))
    spent, gained = (np.append(0, each[quickest].cumsum()) for each in (durations, gains))
    return np.asarray(np.minimum(largest.cumsum() - largest, np.interp(work, spent, gained)))
