"""The exact search for a plan: depth first over the sets of started repairs, held as bit masks.

Each step gives one more component to the first free crew. Where repairs end in the order that
they start (one crew, or equal times) two more things hold. What remains to be lost depends only
on the set, so bounds on it are remembered. And the repairs up to the next rise in flow can be
made in any order, so the next one may as well be in the present minimum cut.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import as_index, compiled, inner
from uncres.performance.flow.kernel import SINK, SOURCE, Graph
from uncres.recovery.site import Site, deficit, gate_down, mark_cut, put

MOST_COMPONENTS = 62
_TABLE_BITS = 21


class Terms(NamedTuple):
    """What a plan must do with one special component (or -1), and what it must beat."""

    special: int
    release: float  # it may not start before
    deadline: float  # it must end before; then the first plan found will do
    ceiling: float
    tolerance: float
    stamp: int  # of the bounds in the table that hold under these terms


class Space(NamedTuple):
    in_order: bool
    # The table of flows, by slot. All searches of one damage share it.
    key: Ints
    missing: Floats
    remaining: Floats  # a bound on the loss from `moment` on
    moment: Floats
    stamp: Ints
    # The path, by depth.
    started: Ints
    untried: Ints
    chosen: Ints
    free: Floats  # and by crew
    known: Floats  # the time up to which later choices change nothing
    lost: Floats  # up to that time
    least: Floats  # a bound on the whole loss, over the choices that have been tried
    waited: Ints
    # By component.
    end: Floats
    gain: Floats
    times: Floats
    order: Ints  # the start of the plan that was found, then -1


def make_space(site: Site) -> Space:
    count, crews = len(site.duration), len(site.free)
    slots = 2 ** min(count, _TABLE_BITS)
    return Space(
        in_order=bool(crews == 1 or np.ptp(site.duration) == 0),
        key=np.zeros(slots, np.int64),
        missing=np.zeros(slots),
        remaining=np.zeros(slots),
        moment=np.zeros(slots),
        stamp=np.zeros(slots, np.int64),
        started=np.zeros(count + 1, np.int64),
        untried=np.zeros(count + 1, np.int64),
        chosen=np.zeros(count + 1, np.int64),
        free=np.zeros((count + 1, crews)),
        known=np.zeros(count + 1),
        lost=np.zeros(count + 1),
        least=np.zeros(count + 1),
        waited=np.zeros(count + 1, np.int64),
        end=np.zeros(count),
        gain=np.zeros(count),
        times=np.zeros(count),
        order=np.zeros(count, np.int64),
    )


@inner
def _load(graph: Graph, site: Site, repaired: int) -> float:
    for component in range(len(site.down)):
        if site.down[component] == (repaired >> component & 1):
            put(graph, site, component, not site.down[component])
    return deficit(graph, site)


@inner
def _slot(graph: Graph, site: Site, space: Space, repaired: int) -> int:
    """The set's place in the table, with its deficit filled in. It displaces any other set."""
    mixed = repaired ^ ((repaired >> _TABLE_BITS) * 0x2545F4914F6CDD1D >> 23)
    slot = mixed & (len(space.key) - 1)
    if space.key[slot] != repaired + 1:
        space.key[slot], space.stamp[slot] = repaired + 1, 0
        space.missing[slot] = _load(graph, site, repaired)
    return slot


@inner
def _loss(graph: Graph, site: Site, space: Space, depth: int, time: float, until: float) -> float:
    """The loss between two times, with only the repairs that the path has started."""
    loss = 0.0
    while time < until:
        repaired, change = as_index(0), until
        for component in space.chosen[:depth]:
            if space.end[component] <= time:
                repaired |= 1 << component
            else:
                change = min(change, space.end[component])
        loss += space.missing[_slot(graph, site, space, repaired)] * (change - time)
        time = change
    return loss


@inner
def _sort(values: Floats, count: int) -> None:
    for place in range(1, count):
        while place and values[place - 1] > values[place]:
            values[place - 1], values[place], place = values[place], values[place - 1], place - 1


@inner
def _cut(
    graph: Graph, site: Site, space: Space, terms: Terms, terminal: int, depth: int, missing: float
) -> tuple[int, int, float]:
    """The components in a minimum cut, their number, and a bound on the loss still to come.

    The bound lets the cut's largest gains come at the times of its shortest repairs.
    """
    mark_cut(graph, site, terminal)
    members, barred = 0, terms.special if terms.release >= site.horizon else -2
    for edge in range(len(site.edge)):
        gate = gate_down(site, edge) if site.crossing[edge] else -1
        gates = site.gates[edge]
        if gate >= 0 and barred != gates[0] and barred != gates[1] and barred != gates[2]:
            so_far = space.gain[gate] if members >> gate & 1 else 0.0
            space.gain[gate] = so_far + site.capacity[edge]
            members |= 1 << gate
    count = 0
    for component in range(len(site.down)):
        if members >> component & 1:
            space.gain[count], space.times[count] = space.gain[component], site.duration[component]
            count += 1
    _sort(space.gain, count)
    _sort(space.times, count)
    now, time, work, bound = _now(space, depth), space.known[depth], 0.0, 0.0
    for place in range(count):
        work += space.times[place]
        until = min(max(time, now + max(space.times[place], work / len(site.free))), site.horizon)
        bound, time = bound + missing * (until - time), until
        missing = max(missing - space.gain[count - 1 - place], 0.0)
    return members, count, bound + missing * (site.horizon - time)


@inner
def _now(space: Space, depth: int) -> float:
    return float(space.free[depth, 0])


@inner
def _start(site: Site, space: Space, terms: Terms, depth: int, component: int) -> None:
    """Make the next node of the path. Its crews stay sorted by the time that they are free."""
    start = max(_now(space, depth), terms.release if component == terms.special else 0.0)
    space.chosen[depth], space.end[component] = component, start + site.duration[component]
    space.started[depth + 1] = space.started[depth] | 1 << component
    space.waited[depth + 1] = space.waited[depth] | (start > _now(space, depth))
    for crew in range(len(site.free)):
        space.free[depth + 1, crew] = max(space.free[depth, crew], start)
    space.free[depth + 1, 0] = space.end[component]
    _sort(space.free[depth + 1], len(site.free))


@inner
def _remembers(site: Site, space: Space, depth: int) -> bool:
    return space.in_order and (len(site.free) == 1 or not space.waited[depth])


@inner
def _choices(site: Site, space: Space, terms: Terms, depth: int, members: int) -> int:
    special, now = 1 << terms.special if terms.special >= 0 else 0, _now(space, depth)
    choices = (1 << len(site.down)) - 1
    if space.in_order and not (members & special and now < terms.release):
        choices = members | (special if terms.deadline < np.inf else 0)
    elif not space.in_order and depth and not space.waited[depth]:
        last = space.chosen[depth - 1]
        if last != terms.special and site.duration[last] > 0 and now == _now(space, depth - 1):
            choices &= special | -1 << last  # crews that start together are interchangeable
    barred = special if terms.release >= site.horizon else 0
    return as_index(choices & ~space.started[depth] & ~barred)


@inner
def _open(
    graph: Graph, site: Site, space: Space, terms: Terms, depth: int, ceiling: float
) -> float:
    """Bound a new node and list its choices. Return the loss if nothing more were repaired."""
    started, now, shortest = space.started[depth], _now(space, depth), np.inf
    space.untried[depth], space.least[depth] = 0, np.inf
    for component in range(len(site.down)):
        if not started >> component & 1:
            shortest = min(shortest, site.duration[component])
            if component == terms.special and now + site.duration[component] >= terms.deadline:
                return np.inf
    before, known = space.known[depth - 1] if depth else 0.0, min(now + shortest, site.horizon)
    lost = space.lost[depth - 1] if depth else 0.0
    lost += _loss(graph, site, space, depth, before, known)
    space.known[depth], space.lost[depth] = known, lost
    idle = lost + _loss(graph, site, space, depth, known, site.horizon)
    slot = _slot(graph, site, space, started)
    missing, bound = space.missing[slot], lost
    # Out of order, a later start may still bring the flow back before a long repair does.
    if (missing == 0 and space.in_order) or known >= site.horizon:
        bound = idle
    elif (
        _remembers(site, space, depth)
        and space.stamp[slot] == terms.stamp
        and abs(space.moment[slot] - known) <= 1e-13 * known
    ):
        bound += space.remaining[slot]
    if bound < min(ceiling, idle):
        _load(graph, site, started)
        members, count, rest = _cut(graph, site, space, terms, SOURCE, depth, missing)
        others, fewer, other_rest = _cut(graph, site, space, terms, SINK, depth, missing)
        bound = max(bound, lost + rest, lost + other_rest)
        if bound < ceiling:
            space.untried[depth] = _choices(
                site, space, terms, depth, others if fewer < count else members
            )
    space.least[depth] = idle if space.untried[depth] else bound
    return idle


@compiled
def search(graph: Graph, site: Site, space: Space, terms: Terms) -> tuple[bool, bool]:
    """Return whether a plan below the ceiling is in `space.order`, and whether the search ended."""
    depth, ceiling, found, fresh = as_index(0), terms.ceiling, False, True
    while depth >= 0 and not site.stop[0]:
        if fresh:
            loss, fresh = _open(graph, site, space, terms, depth, ceiling), False
            if loss < ceiling:
                ceiling, found = loss - terms.tolerance, True
                for place in range(len(space.order)):
                    space.order[place] = space.chosen[place] if place < depth else -1
                if terms.deadline < np.inf:
                    return True, True
        elif space.untried[depth]:
            component = as_index(0)
            while not space.untried[depth] >> component & 1:
                component += 1
            space.untried[depth] ^= 1 << component
            _start(site, space, terms, depth, component)
            depth, fresh = depth + 1, True
        else:
            if space.least[depth] < np.inf and _remembers(site, space, depth):
                slot = _slot(graph, site, space, space.started[depth])
                space.remaining[slot] = space.least[depth] - space.lost[depth]
                space.moment[slot], space.stamp[slot] = space.known[depth], terms.stamp
            depth -= 1
            if depth >= 0:
                space.least[depth] = min(space.least[depth], space.least[depth + 1])
    return found, depth < 0
