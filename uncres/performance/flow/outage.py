"""The maximum flow as an `Outage`, in compiled code.

A closed edge has a capacity of 0, and each shortfall is a warm start from the flow before it. The
bounds come from minimum cuts: no flow exceeds the capacity of a cut, and a repair widens a cut by
at most the capacity of its edges across it.

Invariant: an edge has its full capacity in the graph unless a component that it needs is down.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import inner
from uncres.performance.flow.kernel import SINK, SOURCE, Graph, mark_side, maximize, resize
from uncres.performance.flow.solver import MaxFlow
from uncres.performance.outage import (
    NO_COMPONENT,
    Closures,
    LinearBound,
    needs_down,
    walk_along,
)

# The bottlenecks are two minimum cuts: the nearest to the source, and the nearest to the sink.
_CUT_NEAREST_TO = (SOURCE, SINK)


class FlowOutage(NamedTuple):
    """`Outage` says what the methods do. The parts in `closures` are the graph's edges."""

    graph: Graph
    closures: Closures
    capacity: Floats  # by row of the closures: the edge's capacity while it is open
    directed: Flags  # by row
    down: Flags
    span: float
    rounding: float  # Warm starts leave rounding error, so a shortfall up to this counts as 0.
    bottleneck_count: int = len(_CUT_NEAREST_TO)

    def set_down(self, component: int, down: bool) -> None:
        if self.down[component] == down:
            return
        self.down[component] = down
        closures = self.closures
        for place in range(closures.first[component], closures.first[component + 1]):
            row = closures.closed_rows[place]
            edge = closures.part[row]
            is_open = _closed_by(closures.needs, self.down, row) == NO_COMPONENT
            capacity = self.capacity[row] if is_open else 0.0
            if capacity != self.graph.capacity[self.graph.forward[edge]]:
                resize(self.graph, edge, capacity, self.directed[row])

    def shortfall(self) -> float:
        missing = self.span - maximize(self.graph)
        return missing if missing > self.rounding else 0.0

    def find_gains(self, bottleneck: int, barred: int, gains: Floats) -> float:
        terminal = _CUT_NEAREST_TO[bottleneck]
        mark = mark_side(self.graph, terminal)
        for component in range(len(gains)):
            gains[component] = 0.0
        needs = self.closures.needs
        for row in range(len(needs)):
            edge = self.closures.part[row]
            if not _crosses_cut(self.graph, edge, self.directed[row], terminal, mark):
                continue
            if barred != NO_COMPONENT and barred in (needs[row, 0], needs[row, 1], needs[row, 2]):
                continue
            # The edge opens only when all that it needs is up, so any one of those may count it.
            component = _closed_by(needs, self.down, row)
            if component != NO_COMPONENT:
                gains[component] += self.capacity[row]
        # The gains leave out the barred component's edges, and so show what remains already.
        return 0.0

    def linear_bounds(self, order: Ints) -> Iterator[LinearBound]:
        """One bound for each minimum cut on the way through the order."""
        # No edge carries more than the intact flow, and that keeps unlimited ones finite.
        capacity = np.minimum(self.capacity, self.span)
        counted_by = self.closures.needs.max(axis=1, initial=0)
        for shortfall in walk_along(self, order):
            is_open = ~needs_down(self.closures, self.down).any(axis=1)
            for terminal in _CUT_NEAREST_TO:
                mark = mark_side(self.graph, terminal)
                crosses = _crosses_cut(
                    self.graph, self.closures.part, self.directed, terminal, mark
                )
                # With all components down, the cut would lose its reopened edges too.
                start = shortfall + capacity[crosses & is_open].sum()
                widths = np.where(crosses, capacity, 0.0)
                gains = np.bincount(counted_by, widths, minlength=len(self.down))
                yield LinearBound(start, gains.astype(np.float64))


def make_outage(flow: MaxFlow, closures: Closures, span: float, rounding: float) -> FlowOutage:
    """An outage that works in this flow's graph, and leaves it changed."""
    return FlowOutage(
        graph=flow.graph,
        closures=closures,
        capacity=flow.capacity[closures.part],
        directed=flow.directed[closures.part],
        down=np.zeros(len(closures.first) - 1, bool),
        span=span,
        rounding=rounding,
    )


@inner
def _closed_by(needs: Ints, down: Flags, row: int) -> int:
    """A component that is down and keeps this row's edge closed, or else NO_COMPONENT."""
    for column in range(3):
        component = needs[row, column]
        if component != NO_COMPONENT and down[component]:
            return int(component)
    return NO_COMPONENT


@inner
def _crosses_cut(graph: Graph, edge: Any, directed: Any, terminal: int, mark: int) -> Any:
    """Whether an edge leads from the source's side of a cut to the sink's, or is two-way across it.

    The nodes on the terminal's side have the `mark`. From Python, this also takes arrays of edges.
    """
    arc = graph.forward[edge]
    head_is_marked = graph.label[graph.head[arc]] == mark
    tail_is_marked = graph.label[graph.head[graph.twin[arc]]] == mark
    joins_the_sides = head_is_marked != tail_is_marked
    tail_is_on_source_side = tail_is_marked == (terminal == SOURCE)
    return joins_the_sides & (tail_is_on_source_side | ~directed)
