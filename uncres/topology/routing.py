"""Routes that share no track, from one station to each of many, by successive shortest paths.

The graph is undirected. Its nodes are called *stations* and its edges *tracks*, and each track is
two opposite *arcs*. A route's *reliability* is the product of its tracks' reliabilities. The answer
for a pair of stations is the sum of its routes' reliabilities. There are two methods:

- *disjoint* finds as many routes as exist, as a minimum-cost flow with capacity 1 on each track. A
  track costs -ln(reliability), so of all such sets of routes it has the greatest product of
  reliabilities. A later path may cancel flow of an earlier one, so the flow is split into routes
  only at the end.
- *greedy* takes the route with the fewest tracks, then the next without those, and cancels nothing.

Of equal paths, the one that Dijkstra's algorithm meets first is taken. Stations and tracks are
numbered by their ids, so that choice does not depend on the order of a file's rows.

One shortest-path tree from the source serves all targets. It holds each one's first path, and its
distances are the first *potentials*: numbers on the stations whose differences, added to the arcs'
costs, leave no cost negative. So Dijkstra's algorithm finds the later paths too (Suurballe, 1974).

Invariant: before and after a pair is routed, every `flow` and every `potential_shift` is 0.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import as_index, compiled, inner
from uncres.topology.heap import TOP, Heap, make_heap, remove_top, sift_up
from uncres.topology.tracks import Adjacency, Tracks

_UNREACHED = np.iinfo(np.int64).max  # as a distance
_NONE = as_index(-1)  # as a station or an arc

# The flow that `_trace_path` adds along a path.
_ADD_UNIT = as_index(1)
_LEAVE_FLOW = as_index(0)
_REMOVE_UNIT = as_index(-1)

# The arcs that a search may take. None of them is ever a closed one.
_ALL_ARCS = as_index(0)
_RESIDUAL_ARCS = as_index(1)  # those that can take another unit of flow
_LOADED_ARCS = as_index(2)  # those that carry a unit of flow

# All costs add up to about this, so that a sum of a few distances still fits into 64 bits.
_TOTAL_COST = 2.0**60
# This floor under the sum of -ln(reliability) prevents a division by 0 where no track can fail.
_LEAST_TOTAL_RISK = 1e-6
# In the estimate of work, clearing so many distances counts as much as looking at one arc.
_CLEARED_PER_STEP = 8


class ShortestPaths(NamedTuple):
    """What one run of Dijkstra's algorithm finds."""

    distance: Ints  # by station: from the source
    parent_arc: Ints  # by station: the last arc of its shortest path
    settled: Ints  # the stations whose distance is final, nearest first


class Router(NamedTuple):
    """The costs and the working arrays, which compiled code cannot allocate for itself."""

    may_cancel: bool  # True for the disjoint method, and False for the greedy one
    cost: Ints  # by arc
    reliability: Floats  # by arc
    closed: Flags  # by arc: its track has a reliability of 0, or `friability` has closed it
    flow: Ints  # by arc: 1 along a path, -1 against one, and otherwise 0
    tree: ShortestPaths  # from the source to all stations, with no flow
    latest: ShortestPaths  # of the latest search for one target
    potential_shift: Ints  # by station: its potential minus its distance in the tree
    two_connected: Flags  # by station: no loss of a single track cuts it off from the source
    heap: Heap
    steps: Ints  # one counter of the arcs looked at, from which the running time is estimated


def make_router(tracks: Tracks, track_reliability: Floats, may_cancel: bool) -> Router:
    arc_count = len(tracks.adjacency.head)
    reliability = track_reliability[tracks.adjacency.track]
    return Router(
        may_cancel=may_cancel,
        cost=_reliability_costs(reliability) if may_cancel else np.ones(arc_count, np.int64),
        reliability=reliability,
        closed=reliability == 0,
        flow=np.zeros(arc_count, np.int64),
        tree=_empty_paths(tracks.station_count),
        latest=_empty_paths(tracks.station_count),
        potential_shift=np.zeros(tracks.station_count, np.int64),
        two_connected=np.zeros(tracks.station_count, bool),
        heap=make_heap(arc_count + 1),
        steps=np.zeros(1, np.int64),
    )


def _reliability_costs(reliability: Floats) -> Ints:
    """Costs by which the cheapest path is the most reliable, and of those the one of fewest arcs.

    They are whole numbers, so that the order of summing cannot break a tie. An arc costs its
    *risk*, which is -ln(reliability), scaled and rounded to a multiple of `step`, plus 1. No path
    has `step` arcs, so the 1s decide only between paths of equal rounded risk.
    """
    risk = -np.log(np.where(reliability > 0, reliability, 1))
    step = len(reliability) + 1
    scale = _TOTAL_COST / step / max(risk.sum(), _LEAST_TOTAL_RISK)
    costs: Ints = np.rint(risk * scale).astype(np.int64) * step + 1
    return costs


def _empty_paths(station_count: int) -> ShortestPaths:
    return ShortestPaths(
        distance=np.zeros(station_count, np.int64),
        parent_arc=np.zeros(station_count, np.int64),
        settled=np.zeros(station_count, np.int64),
    )


@compiled
def route_targets(
    adjacency: Adjacency, router: Router, source: int, targets: Ints, sums: Floats, used: Flags
) -> None:
    """Put the answer of `route_pair` for `targets[i]` in `sums[i]`, and its marks in `used[i]`.

    `used` has no columns if no marks are wanted.
    """
    grow_tree(adjacency, router, source)
    for place in range(len(targets)):
        sums[place] = route_pair(adjacency, router, source, targets[place], used[place])


@inner
def grow_tree(adjacency: Adjacency, router: Router, source: int) -> None:
    """Fill in `router.tree` and `router.two_connected` for this source.

    A station is two-edge-connected to the source, *two-connected* for short, if every track of its
    path in the tree is on a cycle. Call this again whenever tracks are closed or opened.
    """
    tree = router.tree
    two_connected = router.two_connected
    reached = _dijkstra(adjacency, router, tree, source, _NONE, _ALL_ARCS)
    tree.parent_arc[source] = _NONE

    # First a station is flagged if the track to its parent is on a cycle.
    for station in range(len(two_connected)):
        two_connected[station] = False
    for station in tree.settled[:reached]:
        for arc in range(adjacency.first[station], adjacency.first[station + 1]):
            neighbour = adjacency.head[arc]
            # Each track is taken once, from its end with the lower number.
            if station > neighbour or router.closed[arc]:
                continue
            leads_down = tree.parent_arc[neighbour] == arc
            leads_up = tree.parent_arc[station] == adjacency.twin[arc]
            if not (leads_down or leads_up):
                _flag_cycle(adjacency, tree, station, neighbour, two_connected)

    # Then it keeps its flag only if its parent, which was settled before it, has kept its own.
    two_connected[source] = True
    for station in tree.settled[1:reached]:
        two_connected[station] &= two_connected[_tail(adjacency, tree.parent_arc[station])]


@inner
def _tail(adjacency: Adjacency, arc: int) -> int:
    """The station that an arc leaves."""
    return as_index(adjacency.head[adjacency.twin[arc]])


@inner
def _flag_cycle(
    adjacency: Adjacency, tree: ShortestPaths, one: int, other: int, on_cycle: Flags
) -> None:
    """Flag the stations on the cycle that a track outside the tree closes, except the topmost."""
    while one != other:
        # Costs are above 0, so the more distant station cannot be the other's ancestor.
        if tree.distance[one] < tree.distance[other]:
            one, other = other, one
        on_cycle[one] = True
        one = _tail(adjacency, tree.parent_arc[one])


@inner
def route_pair(
    adjacency: Adjacency, router: Router, source: int, target: int, used: Flags
) -> float:
    """The sum of the routes' reliabilities. `grow_tree` must have been called for this source.

    The target is another station than the source. `used` has a flag for each station and then one
    for each track. Those on the routes are set, except for the source, and none is cleared. Pass
    an empty array if they are not wanted.
    """
    if router.tree.distance[target] == _UNREACHED:
        return 0.0
    if not router.two_connected[target]:
        # There is only one route, and it is the path in the tree.
        return _trace_path(adjacency, router, router.tree, source, target, _LEAVE_FLOW, used)

    if router.may_cancel:
        no_marks = used[:0]
        route_count, _ = _send_flow(adjacency, router, source, target, no_marks)
        # The flow is split into routes, by taking the cheapest path out of it until none is left.
        # Costs are above 0, so the cheapest flow has no cycle, and this takes all of it out.
        total = 0.0
        for _ in range(route_count):
            _dijkstra(adjacency, router, router.latest, source, target, _LOADED_ARCS)
            total += _trace_path(
                adjacency, router, router.latest, source, target, _REMOVE_UNIT, used
            )
    else:
        _, total = _send_flow(adjacency, router, source, target, used)
        for arc in range(len(router.flow)):
            router.flow[arc] = 0
    for station in range(len(router.potential_shift)):
        router.potential_shift[station] = 0
    return total


@inner
def _send_flow(
    adjacency: Adjacency, router: Router, source: int, target: int, used: Flags
) -> tuple[int, float]:
    """Send a unit of flow along one shortest path after another, for as long as there is one.

    Return the number of paths and the sum of their reliabilities. That sum and the marks in `used`
    describe the routes only if no path cancels flow.
    """
    latest = router.latest
    most_paths = min(
        _usable_degree(adjacency, router, source), _usable_degree(adjacency, router, target)
    )
    total = _trace_path(adjacency, router, router.tree, source, target, _ADD_UNIT, used)
    path_count = 1
    while path_count < most_paths:
        settled_count = _dijkstra(adjacency, router, latest, source, target, _RESIDUAL_ARCS)
        if latest.distance[target] == _UNREACHED:
            break
        # Each potential should rise by min(its distance, the target's). Only differences matter, so
        # it rises by that minus the target's distance, which is 0 for every unsettled station.
        for station in latest.settled[:settled_count]:
            router.potential_shift[station] += latest.distance[station] - latest.distance[target]
        total += _trace_path(adjacency, router, latest, source, target, _ADD_UNIT, used)
        path_count += 1
    return path_count, total


@inner
def _usable_degree(adjacency: Adjacency, router: Router, station: int) -> int:
    """The open tracks from a station to two-connected ones, which bound its number of routes."""
    count = 0
    for arc in range(adjacency.first[station], adjacency.first[station + 1]):
        if not router.closed[arc] and router.two_connected[adjacency.head[arc]]:
            count += 1
    return count


@inner
def _trace_path(
    adjacency: Adjacency,
    router: Router,
    paths: ShortestPaths,
    source: int,
    target: int,
    added_flow: int,
    used: Flags,
) -> float:
    """Add flow along the path to the target, mark it in `used`, and return its reliability."""
    station_count = len(paths.distance)
    reliability = 1.0
    station = target
    while station != source:
        arc = paths.parent_arc[station]
        router.flow[arc] += added_flow
        router.flow[adjacency.twin[arc]] -= added_flow
        reliability *= router.reliability[arc]
        if len(used) > 0:
            used[station] = True
            used[station_count + adjacency.track[arc]] = True
        station = _tail(adjacency, arc)
    return reliability


@inner
def _dijkstra(
    adjacency: Adjacency, router: Router, paths: ShortestPaths, source: int, target: int, arcs: int
) -> int:
    """Fill in `paths` until the target is settled. Return how many stations were settled.

    `arcs` is _ALL_ARCS, _RESIDUAL_ARCS or _LOADED_ARCS. With the target _NONE, all are searched.
    """
    heap = router.heap
    for station in range(len(paths.distance)):
        paths.distance[station] = _UNREACHED
    router.steps[0] += len(paths.distance) // _CLEARED_PER_STEP
    paths.distance[source] = 0
    heap_size = as_index(1)
    sift_up(heap, heap_size, as_index(0), source)
    settled_count = 0
    while heap_size > 0:
        distance = heap.distance[TOP]
        station = heap.station[TOP]
        remove_top(heap, heap_size)
        heap_size -= 1
        if distance > paths.distance[station]:
            continue  # A shorter path has outdated this entry.
        paths.settled[settled_count] = station
        settled_count += 1
        if station == target:
            break
        router.steps[0] += adjacency.first[station + 1] - adjacency.first[station]
        for arc in range(adjacency.first[station], adjacency.first[station + 1]):
            neighbour = adjacency.head[arc]
            if not _may_take(router, arc, neighbour, arcs):
                continue
            cost = router.cost[arc]
            if arcs == _RESIDUAL_ARCS:
                cost = _reduced_cost(router, arc, station, neighbour)
            if distance + cost < paths.distance[neighbour]:
                paths.distance[neighbour] = distance + cost
                paths.parent_arc[neighbour] = arc
                heap_size += 1
                sift_up(heap, heap_size, distance + cost, neighbour)
    return settled_count


@inner
def _may_take(router: Router, arc: int, head: int, arcs: int) -> bool:
    """Whether an arc, which leads to the station `head`, is one of the kind that `arcs` names."""
    if router.closed[arc]:
        return False
    if arcs == _ALL_ARCS:
        return True
    flow = router.flow[arc]
    if arcs == _LOADED_ARCS:
        return bool(flow > 0)
    # A path that left the two-connected stations could return only by the track that it left on.
    if flow > 0 or not router.two_connected[head]:
        return False
    return bool(flow == 0 or router.may_cancel)


@inner
def _reduced_cost(router: Router, arc: int, tail: int, head: int) -> int:
    """A residual arc's cost, plus the potential of its tail, minus that of its head."""
    # To go against a unit of flow cancels it, which refunds its cost.
    cost = -router.cost[arc] if router.flow[arc] < 0 else router.cost[arc]
    tail_potential = router.tree.distance[tail] + router.potential_shift[tail]
    head_potential = router.tree.distance[head] + router.potential_shift[head]
    return as_index(cost + tail_potential - head_potential)
