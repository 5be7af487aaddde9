"""Good orders without a proof: two greedy rules, and a local search."""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import FALSE, TRUE, compiled, inner
from uncres.performance.flow.kernel import SOURCE, Graph
from uncres.recovery.site import Site, deficit, gate_down, mark_cut, put, schedule


@inner
def _rate(change: float, site: Site, component: int) -> float:
    """Flow for each unit of time, coarsened so that rounding breaks no tie."""
    share = np.float32(change / site.intact) if change > 1e-11 * site.intact else 0.0
    return float(share / max(site.duration[component], 1e-300))


@compiled
def greedy(graph: Graph, site: Site, order: Ints, useful: Flags) -> bool:
    """Always the repair that brings back most flow for its time, or else the shortest.

    `order` comes in sorted by time. Return False if it was stopped before its end.
    """
    for component in order:
        put(graph, site, component, TRUE)
    for place in range(len(order)):
        missing, best, chosen = deficit(graph, site), 0.0, place
        if missing == 0 or site.stop[0]:
            return missing == 0
        mark_cut(graph, site, SOURCE)
        for edge in range(len(site.edge)):
            if site.crossing[edge] and gate_down(site, edge) >= 0:
                useful[gate_down(site, edge)] = True
        for later in range(place, len(order)):
            component = order[later]
            if useful[component]:
                useful[component] = False
                put(graph, site, component, FALSE)
                rate = _rate(missing - deficit(graph, site), site, component)
                put(graph, site, component, TRUE)
                if rate > best:
                    best, chosen = rate, later
        _move(order, chosen, place)
        put(graph, site, order[place], FALSE)
    return True


@compiled
def backwards(graph: Graph, site: Site, order: Ints) -> None:
    """From the whole network, always put last what is missed least. This sees parts in series."""
    for component in order:
        put(graph, site, component, FALSE)
    for place in range(len(order) - 1, 0, -1):
        missing, least, chosen = deficit(graph, site), np.inf, place
        for earlier in range(place, -1, -1):
            if least == 0 or site.stop[0]:
                break
            put(graph, site, order[earlier], TRUE)
            rate = _rate(deficit(graph, site) - missing, site, order[earlier])
            put(graph, site, order[earlier], FALSE)
            if rate < least:
                least, chosen = rate, earlier
        if site.stop[0]:
            return
        _move(order, chosen, place)
        put(graph, site, order[place], TRUE)


@inner
def _move(order: Ints, origin: int, goal: int) -> None:
    moved, step = order[origin], 1 if goal > origin else -1
    for place in range(origin, goal, step):
        order[place] = order[place + step]
    order[goal] = moved


class Bench(NamedTuple):
    """Two plans side by side: row 0 is the one that is kept, and row 1 the trial."""

    order: Ints
    sequence: Ints  # the components as they come back
    deficits: Floats  # before each of those
    place: Ints  # of each component in the kept sequence
    end: Floats
    crew: Ints


def make_bench(order: Ints) -> Bench:
    count = len(order)
    return Bench(
        order=np.tile(order, (2, 1)),
        sequence=np.tile(order, (2, 1)),
        deficits=np.zeros((2, count)),
        place=np.full(count, count),
        end=np.zeros(count),
        crew=np.zeros(count, np.int64),
    )


@inner
def _try(graph: Graph, site: Site, bench: Bench, release: Floats, fresh: bool) -> tuple[float, int]:
    """The trial's loss, and how many repairs count. Sets that the kept plan has need no flow."""
    sequence, count = bench.sequence[1], len(bench.end)
    schedule(site, bench.order[1], release, bench.end, bench.crew)
    for place in range(count):
        sequence[place], slot = bench.order[1, place], place
        while slot and bench.end[sequence[slot - 1]] > bench.end[sequence[slot]]:
            sequence[slot - 1], sequence[slot], slot = sequence[slot], sequence[slot - 1], slot - 1
    loss, time, reach, loaded, counting = 0.0, 0.0, -1, -1, 0
    for place in range(count):
        if reach < place and not fresh:
            bench.deficits[1, place] = bench.deficits[0, place]
        elif place and bench.deficits[1, place - 1] == 0:
            bench.deficits[1, place] = 0.0
        else:
            for other in range(max(loaded, 0), count if loaded < 0 else place):
                put(graph, site, sequence[other], other >= place)
            bench.deficits[1, place], loaded = deficit(graph, site), place
        counting += bench.deficits[1, place] > 0 and time < site.horizon
        until = min(bench.end[sequence[place]], site.horizon)
        loss, time = loss + bench.deficits[1, place] * (until - time), until
        reach = max(reach, bench.place[sequence[place]])
    return loss, counting


@compiled
def improve(
    graph: Graph,
    site: Site,
    bench: Bench,
    release: Floats,
    patience: int,
    generator: np.random.Generator,
) -> None:
    """Move runs of repairs about, until `patience` moves in a row save nothing."""
    count, least, counting, failures = len(bench.end), np.inf, 0, 0
    while failures < patience and not site.stop[0]:
        loss, trial_counting = _try(graph, site, bench, release, least == np.inf)
        failures = 0 if loss < least * (1 - 1e-9) else failures + 1
        keep = loss <= least * (1 + 1e-13)
        for place in range(count):
            bench.order[1 - keep, place] = bench.order[int(keep), place]
            if keep:
                bench.sequence[0, place] = bench.sequence[1, place]
                bench.deficits[0, place] = bench.deficits[1, place]
                bench.place[bench.sequence[1, place]] = place
        if keep:
            least, counting = min(least, loss), trial_counting
        near = int(min(counting + len(site.free), count) * generator.random())
        side = 1 if generator.random() < 0.5 else -1
        far = (near + side * int(count ** generator.random())) % count
        origin, goal = (near, far) if generator.random() < 0.5 else (far, near)
        if generator.random() < 0.3:
            bench.order[1, near], bench.order[1, far] = bench.order[1, far], bench.order[1, near]
        else:
            for _ in range(1 + int(4 * generator.random() ** 2)):
                _move(bench.order[1], origin, goal)
