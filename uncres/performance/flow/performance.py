"""The maximum flow as a performance.

With a link at capacity c the network carries min(F, F - L + c), where F is the intact flow and L
the flow lost without that link. So one number for each link gives its whole curve, and `losses.py`
finds all of those from one maximum flow.
"""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from functools import cached_property

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import compiled
from uncres._progress import OnProgress
from uncres.network.model import Network
from uncres.performance.base import Accuracy, Throughput
from uncres.performance.capacity import CapacityPerformance
from uncres.performance.curves import LinkCurves, Ramps
from uncres.performance.flow.betweenness import flow_betweenness
from uncres.performance.flow.kernel import SOURCE, Graph, mark_side, maximize, resize
from uncres.performance.flow.outage import FlowOutage, make_outage
from uncres.performance.flow.solver import MaxFlow
from uncres.performance.hit import opposites
from uncres.performance.outage import closures_of

# Warm starts leave rounding error, so flows within this share of the intact flow are equal.
ROUNDING = 1e-12


class FlowProgram:
    """A maximum flow as a `WarmProgram`. Its limits are the kernel's edges."""

    def __init__(self, network: Network) -> None:
        self.flow = MaxFlow(network)
        self.limits = self.flow.capacity

    def ends(self) -> Ints:
        return self.flow.edge_ends()

    def solve_each(self, changed: Ints, limits: Floats) -> tuple[Floats, Floats]:
        flows = np.empty(len(limits))
        prices = np.empty(limits.shape)
        _solve_each(self.flow.graph, changed, self.flow.directed, limits, flows, prices)
        return flows, prices

    def trial(self) -> AbstractContextManager[None]:
        return self.flow.trial()


class MaxFlowPerformance(CapacityPerformance[FlowProgram]):
    def __init__(self, network: Network) -> None:
        self.network = network
        cut = self.program.flow.cut()
        self.span = cut.capacity
        self._part_count = len(self.program.limits)
        self.throughput = Throughput(
            max_flow=cut.capacity,
            cut_links=tuple(network.links.id[link] for link in cut.links),
            cut_supplies=tuple(network.nodes.id[node] for node in cut.supplies),
            cut_demands=tuple(network.nodes.id[node] for node in cut.demands),
        )

    def _solve_intact(self) -> FlowProgram:
        return FlowProgram(self.network)

    @cached_property
    def accuracy(self) -> Accuracy:
        return Accuracy(
            level=ROUNDING * self.span,
            of_depth=0.0,
            expected_response=_affordable_error(self._part_count),
        )

    def outage(self, links: Ints, nodes: Ints) -> FlowOutage:
        flow = self.program.flow
        closures = closures_of(self.parts.ends, links, nodes, matters=flow.capacity > 0)
        return make_outage(flow, closures, self.span, rounding=self.accuracy.level)

    def flow_betweenness(self, pairs: Sequence[tuple[int, int]]) -> Floats:
        return flow_betweenness(self.network, pairs)

    def link_losses(self, progress: OnProgress) -> Floats:
        losses = self.program.flow.losses(progress)
        # The detours leave another maximum flow. Later probes start from the first one again, so
        # that they round alike here and in a worker.
        del self.program
        return losses

    def quick_link_curves(self, both_ways: bool, progress: OnProgress) -> LinkCurves:
        capacity = self.network.links.capacity
        loss = self.link_losses(progress)
        if both_ways:
            capacity, loss = self._with_opposites(loss)
        exposed = np.flatnonzero((loss > 0) & np.isfinite(capacity))
        # As complex numbers the pairs sort far quicker than as the rows of an array.
        pairs, pair_of = np.unique(capacity[exposed] + 1j * loss[exposed], return_inverse=True)
        curve_of = np.zeros(len(loss), np.intp)
        curve_of[exposed] = pair_of + 1
        ramps = Ramps(capacity=np.append(0.0, pairs.real), loss=np.append(0.0, pairs.imag))
        return LinkCurves(loss, curve_of, ramps)

    def _with_opposites(self, own_loss: Floats) -> tuple[Floats, Floats]:
        """Each link's capacity and loss when the opposite links are hit with it.

        A flow needs at most one direction of a road, so a hit on both is a hit on that one.
        """
        own_capacity = self.network.links.capacity
        capacity = own_capacity.copy()
        loss = own_loss.copy()
        for link, against in enumerate(opposites(self.network)):
            degradable = [each for each in against if own_capacity[each] < np.inf]
            is_the_needed_way = own_loss[link] > 0 and own_capacity[link] < np.inf
            if is_the_needed_way or not degradable:
                continue
            if len(degradable) == 1:
                opposite_loss = own_loss[degradable[0]]
            else:
                opposite_loss = self.shortfall(dict.fromkeys(degradable, 0.0))
            if opposite_loss > self.accuracy.level:
                capacity[link] = own_capacity[degradable].sum()
                loss[link] = opposite_loss
        return capacity, loss


def _affordable_error(edges: int) -> float:
    """A larger network has dearer probes, and curves with more corners."""
    if edges < 300:
        return 0.0
    return 1e-6 if edges < 3000 else 1e-4


@compiled
def _solve_each(
    graph: Graph, edges: Ints, directed: Flags, limits: Floats, flows: Floats, prices: Floats
) -> None:
    """An edge's price is 1 if it crosses the minimum cut, and 0 if it does not."""
    for row in range(len(limits)):
        for column, edge in enumerate(edges):
            if graph.capacity[graph.forward[edge]] != limits[row, column]:
                resize(graph, edge, limits[row, column], directed[edge])
        flows[row] = maximize(graph)
        source_side = mark_side(graph, SOURCE)
        for column, edge in enumerate(edges):
            arc = graph.forward[edge]
            head_is_inside = graph.label[graph.head[arc]] == source_side
            tail_is_inside = graph.label[graph.head[graph.twin[arc]]] == source_side
            leaves = tail_is_inside and not head_is_inside
            enters = head_is_inside and not tail_is_inside
            crosses_cut = leaves or (enters and not directed[edge])
            prices[row, column] = 1.0 if crosses_cut else 0.0
