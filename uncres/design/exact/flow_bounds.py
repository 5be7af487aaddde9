"""A lower bound on the maximum flow of every feasible design that has some given links.

The exact search needs such a *flow bound*, because more flow asks more of every cut. The flow of
the given links alone is one, and the following argument raises it.

A link in a minimum cut is saturated, and without it the design loses the link's whole capacity.
A design copes with so large a loss only if its own flow is large enough: at least the link's
*saturation flow*. So in a feasible design with less flow than that, the link is in no minimum
cut, and the flow is the same as if the link had no limit. The design therefore reaches either the
saturation flow, or the flow that the given links carry with this link unlimited.
"""

import numpy as np

from uncres._arrays import Flags, Floats
from uncres._jit import compiled, inner
from uncres.design.feasibility import ProblemData, link_shortfall, load_design
from uncres.performance.flow.kernel import Graph, maximize, resize

# These halvings narrow an interval to about the precision of a float.
_BISECTION_STEPS = 50
# Both kinds of flow are lowered by a small share, so that rounding cannot make a bound too high.
_SATURATION_MARGIN = 1e-10
_FLOW_MARGIN = 1e-12


@compiled
def fill_saturation_flows(data: ProblemData, saturation_flow: Floats, highest: float) -> None:
    """Find each link's saturation flow, from below, by bisection between 0 and `highest`."""
    for link in range(len(saturation_flow)):
        low, high = 0.0, highest
        if data.must_cope[link]:
            for _ in range(_BISECTION_STEPS):
                flow = (low + high) / 2
                if link_shortfall(data, link, flow, data.capacity[link]) <= data.allowed_shortfall:
                    high = flow
                else:
                    low = flow
        saturation_flow[link] = low * (1 - _SATURATION_MARGIN)


@inner
def raise_flow_bound(
    graph: Graph, data: ProblemData, built: Flags, saturation_flow: Floats, flow_bound: float
) -> float:
    """A flow that every feasible design reaches, if it has these links and reaches `flow_bound`.

    The graph is left with the flow that gives the bound.
    """
    while not data.stop[0]:
        load_design(graph, data, built)
        next_saturation = np.inf
        for link in range(len(built)):
            if built[link] and flow_bound < saturation_flow[link]:
                next_saturation = min(next_saturation, saturation_flow[link])
                # This capacity is as good as unlimited for the flows that are compared below.
                widened = max(2 * saturation_flow[link], data.capacity[link])
                resize(graph, link, widened, data.directed[link])
        flow = maximize(graph) * (1 - _FLOW_MARGIN)
        if flow < next_saturation:
            return max(flow_bound, flow)
        # No feasible design stays below this flow, and from here on one more link may saturate.
        flow_bound = next_saturation
    return flow_bound
