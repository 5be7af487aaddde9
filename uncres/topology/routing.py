"""Link-disjoint paths from one station to many, by successive shortest paths.

One tree of shortest paths gives every target's first path, and the potentials for its later ones.
Only a target that no single track cuts off can have a later one, and that path stays among such
stations. Between calls every flow and every shift of potential is 0.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import as_index, compiled, inner
from uncres.topology.tracks import Adjacency, Tracks

_FAR = np.iinfo(np.int64).max
_ANY, _RESIDUAL, _LOADED = as_index(0), as_index(1), as_index(2)  # the arcs that a search may take


class Router(NamedTuple):
    undo: bool  # whether a later path may cancel a part of an earlier one
    # By arc.
    cost: Ints
    reliability: Floats
    closed: Flags
    flow: Ints
    # By station. Row 0 is the tree, and row 1 the latest search.
    distance: Ints
    via: Ints
    settled: Ints  # the stations in the order that they were reached
    shift: Ints
    twice: Flags  # whether two disjoint paths lead here
    heap: Ints  # rows of distance and station
    steps: Ints  # taken so far, as a measure of work


def make_router(tracks: Tracks, reliability: Floats, undo: bool) -> Router:
    """Costs are whole numbers, so that ties are exact: -ln q in the high digits, then the hops."""
    arcs, stations = len(tracks.adjacency.head), tracks.station_count
    reliability = reliability[tracks.adjacency.track]
    doubt = -np.log(np.where(reliability > 0, reliability, 1)) * undo
    scale = 2.0**60 / (arcs + 1) / max(doubt.sum(), 1e-6)
    return Router(
        undo=undo,
        cost=np.rint(doubt * scale).astype(np.int64) * (arcs + 1) + 1,
        reliability=reliability,
        closed=reliability == 0,
        flow=np.zeros(arcs, np.int64),
        distance=np.zeros((2, stations), np.int64),
        via=np.zeros((2, stations), np.int64),
        settled=np.zeros((2, stations), np.int64),
        shift=np.zeros(stations, np.int64),
        twice=np.zeros(stations, bool),
        heap=np.zeros((2, arcs + 2), np.int64),
        steps=np.zeros(1, np.int64),
    )


@inner
def _before(heap: Ints, place: int, distance: int, station: int) -> bool:
    return bool(
        heap[0, place] < distance or (heap[0, place] == distance and heap[1, place] < station)
    )


@inner
def _insert(heap: Ints, place: int, distance: int, station: int) -> None:
    while place > 1 and not _before(heap, place >> 1, distance, station):
        heap[0, place], heap[1, place] = heap[0, place >> 1], heap[1, place >> 1]
        place >>= 1
    heap[0, place], heap[1, place] = distance, station


@inner
def _drop_first(heap: Ints, size: int) -> None:
    place = as_index(1)
    while 2 * place < size:
        child = 2 * place
        if child + 1 < size and _before(heap, child + 1, heap[0, child], heap[1, child]):
            child += 1
        heap[0, place], heap[1, place] = heap[0, child], heap[1, child]
        place = child
    _insert(heap, place, heap[0, size], heap[1, size])


@inner
def _search(net: Adjacency, router: Router, source: int, target: int, arcs: int) -> int:
    """Dijkstra's search, as far as the target. Return how many stations it settled."""
    row = int(arcs != _ANY)
    distance, tree, heap = router.distance[row], router.distance[0], router.heap
    for station in range(len(distance)):
        distance[station] = _FAR
    distance[source], heap[0, 1], heap[1, 1], size, count = 0, 0, source, as_index(1), 0
    while size:
        far, station = heap[0, 1], heap[1, 1]
        _drop_first(heap, size)
        size -= 1
        if far > distance[station]:
            continue
        router.settled[row, count] = station
        count += 1
        if station == target:
            break
        router.steps[0] += net.first[station + 1] - net.first[station]
        for arc in range(net.first[station], net.first[station + 1]):
            other, flow, step = net.head[arc], router.flow[arc], router.cost[arc]
            if router.closed[arc] or (flow > 0) != (arcs == _LOADED):
                continue
            if arcs == _RESIDUAL:
                if not router.twice[other] or (flow < 0 and not router.undo):
                    continue
                step = (-step if flow < 0 else step) + tree[station] - tree[other]
                step += router.shift[station] - router.shift[other]
            if far + step < distance[other]:
                distance[other], router.via[row, other] = far + step, arc
                size += 1
                _insert(heap, size, far + step, other)
    router.steps[0] += len(distance) >> 3
    return count


@inner
def _grow_tree(net: Adjacency, router: Router, source: int) -> None:
    """A tree's track lies on a cycle if a track outside the tree spans it."""
    count, via, twice = (
        _search(net, router, source, as_index(-1), _ANY),
        router.via[0],
        router.twice,
    )
    distance, via[source] = router.distance[0], -1
    for station in range(len(twice)):
        twice[station] = False
    for station in router.settled[0, :count]:
        for arc in range(net.first[station], net.first[station + 1]):
            one, other = station, net.head[arc]
            if one > other or router.closed[arc] or via[other] == arc or via[one] == net.twin[arc]:
                continue
            while one != other:
                if distance[one] < distance[other]:
                    one, other = other, one
                twice[one] = True
                one = net.head[net.twin[via[one]]]
    twice[source] = True
    for station in router.settled[0, 1:count]:
        twice[station] &= twice[net.head[net.twin[via[station]]]]


@inner
def _follow(
    net: Adjacency, router: Router, row: int, ends: tuple[int, int], change: int, used: Flags
) -> float:
    """Change the flow on a path that was found, and mark it. Return its reliability."""
    (source, station), reliability = ends, 1.0
    while station != source:
        arc = router.via[row, station]
        router.flow[arc] += change
        router.flow[net.twin[arc]] -= change
        reliability *= router.reliability[arc]
        if len(used):
            used[station] = used[len(router.twice) + net.track[arc]] = True
        station = net.head[net.twin[arc]]
    return reliability


@inner
def _open_tracks(net: Adjacency, router: Router, station: int) -> int:
    count = 0
    for arc in range(net.first[station], net.first[station + 1]):
        count += not router.closed[arc] and router.twice[net.head[arc]]
    return count


@inner
def _pair(net: Adjacency, router: Router, source: int, target: int, used: Flags) -> float:
    """The sum of the paths' reliabilities. `used` gets their stations, and then their tracks."""
    ends, nothing, tree, latest = (source, target), used[:0], as_index(0), as_index(1)
    if router.distance[0, target] == _FAR:
        return 0.0
    if not router.twice[target]:
        return _follow(net, router, tree, ends, as_index(0), used)
    marks = nothing if router.undo else used
    total, paths = _follow(net, router, tree, ends, as_index(1), marks), 1
    while paths < min(_open_tracks(net, router, source), _open_tracks(net, router, target)):
        count = _search(net, router, source, target, _RESIDUAL)
        far = router.distance[1, target]
        if far == _FAR:
            break
        for station in router.settled[1, :count]:
            router.shift[station] += router.distance[1, station] - far
        total, paths = total + _follow(net, router, latest, ends, as_index(1), marks), paths + 1
    if router.undo:
        total = 0.0
        for _ in range(paths):
            _search(net, router, source, target, _LOADED)
            total += _follow(net, router, latest, ends, as_index(-1), used)
    else:
        for arc in range(len(router.flow)):
            router.flow[arc] = 0
    for station in range(len(router.shift)):
        router.shift[station] = 0
    return total


@compiled
def route(
    net: Adjacency, router: Router, source: int, targets: Ints, sums: Floats, used: Flags
) -> None:
    """Fill in each target's sum of reliabilities, and its row of `used`, which may be empty."""
    _grow_tree(net, router, source)
    for place in range(len(targets)):
        sums[place] = _pair(net, router, source, targets[place], used[place])


@inner
def _close(net: Adjacency, router: Router, part: int, closed: bool) -> None:
    for arc in range(len(net.head)):
        if net.head[arc] == part or len(router.twice) + net.track[arc] == part:
            shut = closed or router.reliability[arc] == 0
            router.closed[arc] = router.closed[net.twin[arc]] = shut


@compiled
def reroute(
    net: Adjacency,
    router: Router,
    source: int,
    targets: Ints,
    sums: Floats,
    used: Flags,
    weights: Floats,
    fall: Floats,
) -> None:
    """Add to each part's `fall` what the targets that use it lose without it."""
    for part in range(used.shape[1]):
        closed = False
        for place in range(len(targets)):
            if part == source or part == targets[place]:
                fall[part] += weights[place] * sums[place]
            elif used[place, part]:
                if not closed:
                    closed = True
                    _close(net, router, part, closed)
                    _grow_tree(net, router, source)
                left = _pair(net, router, source, targets[place], used[place, :0])
                fall[part] += weights[place] * (sums[place] - left)
        if closed:
            _close(net, router, part, not closed)
