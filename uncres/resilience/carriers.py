"""What a network carries as some of its limits change: concave, so a probe gives a tangent."""

from contextlib import AbstractContextManager
from typing import Protocol

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import compiled
from uncres.performance.flow.kernel import SOURCE, Graph, mark_side, maximize, resize
from uncres.performance.flow.solver import MaxFlow


class Carrier(Protocol):
    """Its *limits* are the links' capacities, and then any that belong to nodes."""

    intact: float
    limits: Floats
    ends: Ints  # by limit: the two nodes that it needs, or -1
    precision: float  # flows this close are equal
    leeway: float  # the error allowed in an expected response that needs probes at each belief

    def probe(self, changed: Ints, limits: Floats) -> tuple[Floats, Floats]:
        """For each row of new limits: what is carried, and what a unit more of each would add."""

    def trial(self) -> AbstractContextManager[None]:
        """Probes go inside a trial, which ends with the network intact again."""


class FlowCarrier:
    def __init__(self, flow: MaxFlow) -> None:
        self._flow = flow
        self.intact, self.limits, self.ends = flow.cut().capacity, flow.capacity, flow.edge_ends()
        self.precision, size = 1e-12 * self.intact, len(self.limits)
        self.leeway = 0.0 if size < 300 else 1e-6 if size < 3000 else 1e-4

    def probe(self, changed: Ints, limits: Floats) -> tuple[Floats, Floats]:
        carried, prices = np.empty(len(limits)), np.empty(limits.shape)
        _probe(self._flow.graph, changed, self._flow.directed, limits, carried, prices)
        return carried, prices

    def trial(self) -> AbstractContextManager[None]:
        return self._flow.trial()


@compiled
def _probe(
    graph: Graph, edges: Ints, directed: Flags, limits: Floats, carried: Floats, prices: Floats
) -> None:
    for row in range(len(limits)):
        for place, edge in enumerate(edges):
            if graph.capacity[graph.forward[edge]] != limits[row, place]:
                resize(graph, edge, limits[row, place], directed[edge])
        carried[row] = maximize(graph)
        mark = mark_side(graph, SOURCE)
        for place, edge in enumerate(edges):
            arc = graph.forward[edge]
            head = graph.label[graph.head[arc]] == mark
            tail = graph.label[graph.head[graph.twin[arc]]] == mark
            prices[row, place] = head != tail and (tail or not directed[edge])
