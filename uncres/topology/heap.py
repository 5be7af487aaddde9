"""A binary min-heap of stations by distance, for Dijkstra's algorithm in compiled code.

The entries are at the places 1 to `size`, and the caller keeps the size. Equal distances go by the
stations' numbers, so the order in which entries leave does not depend on the order of their coming.

Invariant: no entry comes before its parent, which is at half of its place.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Ints
from uncres._jit import as_index, inner

TOP = as_index(1)  # the place of the least entry


class Heap(NamedTuple):
    distance: Ints
    station: Ints


def make_heap(most_entries: int) -> Heap:
    return Heap(
        distance=np.zeros(most_entries + 1, np.int64),
        station=np.zeros(most_entries + 1, np.int64),
    )


@inner
def _comes_before(heap: Heap, place: int, distance: int, station: int) -> bool:
    """Whether the entry at this place comes before one with this distance and station."""
    if heap.distance[place] == distance:
        return bool(heap.station[place] < station)
    return bool(heap.distance[place] < distance)


@inner
def sift_up(heap: Heap, place: int, distance: int, station: int) -> None:
    """Put an entry into a vacant leaf, and let it rise. To add one, pass the heap's new size."""
    while place > TOP:
        parent = place >> 1
        if _comes_before(heap, parent, distance, station):
            break
        heap.distance[place] = heap.distance[parent]
        heap.station[place] = heap.station[parent]
        place = parent
    heap.distance[place] = distance
    heap.station[place] = station


@inner
def remove_top(heap: Heap, size: int) -> None:
    """Remove the least of `size` entries. Its vacancy sinks to a leaf, for the last to fill."""
    vacant = TOP
    while 2 * vacant < size:
        child = 2 * vacant
        sibling = child + 1
        if sibling < size and _comes_before(
            heap, sibling, heap.distance[child], heap.station[child]
        ):
            child = sibling
        heap.distance[vacant] = heap.distance[child]
        heap.station[vacant] = heap.station[child]
        vacant = child
    sift_up(heap, vacant, heap.distance[size], heap.station[size])
