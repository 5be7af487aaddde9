"""Efficiency and betweenness: two measures of a graph's shortest paths.

The graph is undirected. Its nodes are called *stations* and its edges *tracks*. The *hops* between
two stations are the fewest tracks on any path between them. A *closed* station cannot be entered
or left. `adjacency` lists the far end of each track at a station, in ascending order, so a
neighbour that parallel tracks lead to comes several times running.

Both measures make one breadth-first search from each station. Efficiency is that of Latora and
Marchiori (2001), and betweenness is found by Brandes's algorithm (2001).

Invariant: between searches, every station's entry in the array `hops` is _UNREACHED.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import as_index, compiled, inner
from uncres.topology.tracks import Adjacency

_UNREACHED = -1
_NO_STATION = -1


def efficiency(adjacency: Adjacency, is_open: Flags) -> float:
    """The mean of 1/hops over all ordered pairs of different stations.

    A pair that no path joins counts as 0, and so does a pair with a closed station.
    """
    count = len(is_open)
    queue = np.zeros(count, np.int64)
    hops = np.full(count, _UNREACHED)
    return _sum_inverse_hops(adjacency, is_open, queue, hops) / (count * (count - 1))


@compiled
def _sum_inverse_hops(adjacency: Adjacency, is_open: Flags, queue: Ints, hops: Ints) -> float:
    """`queue` and `hops` are working arrays, since compiled code cannot allocate its own."""
    total = 0.0
    for source in range(len(is_open)):
        if is_open[source]:
            total = _add_inverse_hops(adjacency, is_open, queue, hops, source, total)
    return total


@inner
def _add_inverse_hops(
    adjacency: Adjacency, is_open: Flags, queue: Ints, hops: Ints, source: int, total: float
) -> float:
    """The total, with 1/hops added for each other station that the source reaches."""
    hops[source] = 0
    queue[0] = source
    reached = 1
    scanned = 0
    while scanned < reached:
        station = queue[scanned]
        scanned += 1
        neighbours = adjacency.head[adjacency.first[station] : adjacency.first[station + 1]]
        for neighbour in neighbours:
            if hops[neighbour] == _UNREACHED and is_open[neighbour]:
                hops[neighbour] = hops[station] + 1
                total += 1 / hops[neighbour]
                queue[reached] = neighbour
                reached += 1
    for station in queue[:reached]:
        hops[station] = _UNREACHED
    return total


class _BrandesBuffers(NamedTuple):
    """The working arrays of the search from one source. All but `queue` are by station."""

    queue: Ints  # the stations that were reached, nearest first
    hops: Ints  # from the source
    path_count: Floats  # the number of shortest paths from the source
    dependency: Floats  # the trips from the source that start, end or pass here


def betweenness(adjacency: Adjacency) -> Floats:
    """For each station, the trips that start, end or pass there, with all stations open.

    There is one trip between every two stations that a path joins. It is split equally over their
    shortest paths, and paths that differ only in which of two parallel tracks they take are one.
    """
    count = len(adjacency.first) - 1
    buffers = _BrandesBuffers(
        queue=np.zeros(count, np.int64),
        hops=np.full(count, _UNREACHED),
        path_count=np.zeros(count),
        dependency=np.zeros(count),
    )
    trips = np.zeros(count)
    _add_trips(adjacency, buffers, trips)
    # Each trip was counted once from either end.
    return trips / 2


@compiled
def _add_trips(adjacency: Adjacency, buffers: _BrandesBuffers, trips: Floats) -> None:
    """Add to `trips` every station's dependency, with each station in turn as the source."""
    for source in range(len(trips)):
        reached = _count_shortest_paths(adjacency, buffers, source)
        _find_dependencies(adjacency, buffers, source, reached)
        for station in buffers.queue[:reached]:
            trips[station] += buffers.dependency[station]
            buffers.hops[station] = _UNREACHED


@inner
def _count_shortest_paths(adjacency: Adjacency, buffers: _BrandesBuffers, source: int) -> int:
    """Fill in `queue`, `hops` and `path_count`. Return how many stations were reached."""
    queue = buffers.queue
    hops = buffers.hops
    path_count = buffers.path_count
    hops[source] = 0
    path_count[source] = 1.0
    queue[0] = source
    reached = as_index(1)
    scanned = 0
    while scanned < reached:
        station = queue[scanned]
        scanned += 1
        previous = _NO_STATION
        neighbours = adjacency.head[adjacency.first[station] : adjacency.first[station + 1]]
        for neighbour in neighbours:
            if hops[neighbour] == _UNREACHED:
                hops[neighbour] = hops[station] + 1
                path_count[neighbour] = 0.0
                queue[reached] = neighbour
                reached += 1
            # A neighbour that equals the previous one is met again by a parallel track.
            if hops[neighbour] == hops[station] + 1 and neighbour != previous:
                path_count[neighbour] += path_count[station]
            previous = neighbour
    return reached


@inner
def _find_dependencies(
    adjacency: Adjacency, buffers: _BrandesBuffers, source: int, reached: int
) -> None:
    """Fill in `dependency`, from the farthest station back to the source.

    A station has the one trip that ends there. Of the trips at each neighbour that is one hop
    farther out, it also has the share whose shortest paths come through it.
    """
    hops = buffers.hops
    path_count = buffers.path_count
    dependency = buffers.dependency
    for place in range(reached - 1, -1, -1):
        station = buffers.queue[place]
        trips = 0.0 if station == source else 1.0
        previous = _NO_STATION
        neighbours = adjacency.head[adjacency.first[station] : adjacency.first[station + 1]]
        for neighbour in neighbours:
            if hops[neighbour] == hops[station] + 1 and neighbour != previous:
                trips += dependency[neighbour] * path_count[station] / path_count[neighbour]
            previous = neighbour
        dependency[station] = trips
