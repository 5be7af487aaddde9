"""Links and nodes that are hit together, and the level of service while they recover."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np

from uncres._arrays import Floats, Ints
from uncres.network.model import Network
from uncres.performance.base import PerformanceBase
from uncres.performance.curves import Points, Polyline
from uncres.performance.tracing import Enough, trace

# A quicker repair would overflow the rate of recovery, and loses nothing measurable anyway.
_SHORTEST_REPAIR = 1e-200


class Hit:
    """Each hit *component*, a group of links or a node, has one share that recovers evenly.

    A part of the performance has the least share of the components that it belongs to. A link
    belongs to its own group and to the nodes at its ends.
    """

    def __init__(
        self, performance: PerformanceBase, groups: Sequence[Sequence[int]], nodes: Sequence[int]
    ) -> None:
        self.performance = performance
        self.component_count = len(groups) + len(nodes)
        ends, degradable = performance.parts
        at_nodes = [np.flatnonzero((ends == node).any(axis=1)).tolist() for node in nodes]
        components_of: defaultdict[int, list[int]] = defaultdict(list)
        for component, parts in enumerate([*groups, *at_nodes]):
            for part in parts:
                if degradable[part]:
                    components_of[part].append(component)
        self._parts = np.array(list(components_of), np.int64)
        self._components_of = _padded(list(components_of.values()))

    @property
    def size(self) -> int:
        """About how many numbers one probe handles."""
        return max(self._components_of.size, self.component_count)

    def curve(self) -> Polyline:
        """The level against one share that all components have."""
        # After a whole drop that takes one unit of time to repair, the share equals the time.
        ones = np.ones((1, self.component_count))
        points = self.trace(drop=ones, repair=ones, horizon=1.0)
        return Polyline(share=points.time, level=points.level)

    def trace(
        self, drop: Floats, repair: Floats, horizon: float, enough: Enough | None = None
    ) -> Points:
        """A curve over time for each row of drops and repair times. The columns are components."""
        takes_time = repair > 0
        drop = np.where(takes_time, np.clip(drop, 0, 1), 0)
        repair = np.where(takes_time, np.maximum(repair, _SHORTEST_REPAIR), 1)
        probe = partial(self._probe, drop, repair)
        return trace(self.performance, probe, len(drop), horizon, enough)

    def _probe(self, drop: Floats, repair: Floats, curve: Ints, time: Floats) -> Points:
        unrepaired = np.maximum(1 - time[:, None] / repair[curve], 0)
        shares = 1 - drop[curve] * unrepaired
        rates = np.where(unrepaired > 0, (drop / repair)[curve], 0)

        # For each probe and part, the component whose share is least.
        candidates = self._components_of
        limiting = candidates[np.arange(len(candidates)), shares[:, candidates].argmin(axis=2)]
        probes = self.performance.probe(self._parts, np.take_along_axis(shares, limiting, 1))
        slope = (probes.slopes * np.take_along_axis(rates, limiting, 1)).sum(axis=1)

        # Warm starts leave rounding error, so a level that is nearly the span counts as the span.
        span = self.performance.span
        is_whole = probes.levels >= span - self.performance.accuracy.level
        level = np.where(is_whole, span, probes.levels)
        return Points(curve, time, level, np.where(is_whole, 0, slope))


def _padded(lists: list[list[int]]) -> Ints:
    """The lists as the rows of one array. A short one repeats its first item."""
    width = max(map(len, lists), default=1)
    rows = [each + [each[0]] * (width - len(each)) for each in lists]
    return np.array(rows, np.intp).reshape(-1, width)


def opposites(network: Network) -> list[list[int]]:
    """For each one-way link, the one-way links that run the other way between its nodes."""
    links = network.links
    ends = list(zip(links.tail.tolist(), links.head.tolist(), strict=True))
    one_way = np.flatnonzero(links.directed & (links.tail != links.head)).tolist()
    between: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for link in one_way:
        between[ends[link]].append(link)
    found: list[list[int]] = [[] for _ in ends]
    for link in one_way:
        tail, head = ends[link]
        found[link] = between.get((head, tail), [])
    return found
