"""Efficiency and betweenness, from one breadth-first search at each open station."""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import compiled
from uncres.topology.tracks import Adjacency


class _Space(NamedTuple):
    queue: Ints
    hops: Ints
    paths: Floats
    beyond: Floats


def efficiency(net: Adjacency, is_open: Flags) -> float:
    """The mean of 1/hops over all ordered pairs, the closed stations' too."""
    count = len(is_open)
    return _survey(net, is_open, _space(count), np.zeros(0)) / (count * (count - 1))


def betweenness(net: Adjacency) -> Floats:
    """The trips that start, end or pass at each station, with one trip between every pair."""
    trips = np.zeros(len(net.first) - 1)
    _survey(net, np.ones(len(trips), bool), _space(len(trips)), trips)
    return trips / 2


def _space(count: int) -> _Space:
    return _Space(np.zeros(count, int), np.full(count, -1), np.zeros(count), np.zeros(count))


@compiled
def _survey(net: Adjacency, is_open: Flags, space: _Space, trips: Floats) -> float:
    """Sum 1/hops, and unless `trips` is empty add to it by Brandes's method."""
    queue, hops, paths, beyond = space
    total = 0.0
    for source in range(len(is_open)):
        queue[0], hops[source], paths[source], begin, end = source, 0, 1.0, 0, 1
        while begin < end and is_open[source]:
            station, begin, previous = queue[begin], begin + 1, -1
            for other in net.head[net.first[station] : net.first[station + 1]]:
                if hops[other] < 0 and is_open[other]:
                    queue[end], hops[other], paths[other] = other, hops[station] + 1, 0.0
                    total, end = total + 1 / hops[other], end + 1
                if len(trips) and hops[other] == hops[station] + 1 and other != previous:
                    paths[other] += paths[station]
                previous = other  # parallel tracks are one way to go
        for place in range(end - 1 if len(trips) else -1, -1, -1):
            station, through, previous = queue[place], 1.0 if place else 0.0, -1
            for other in net.head[net.first[station] : net.first[station + 1]]:
                if hops[other] == hops[station] + 1 and other != previous:
                    through += beyond[other] * paths[station] / paths[other]
                previous = other
            beyond[station] = through
            trips[station] += through
        for station in queue[:end]:
            hops[station] = -1
    return total
