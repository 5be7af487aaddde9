"""The flow that a feasible design must have, given some of its links.

A link in the minimum cut loses all of its capacity when it is removed. Below some flow, its fill
level, that is more than it may lose. So below that flow it is not in the minimum cut, and the
design's flow is the same as if the link had no limit.
"""

import numpy as np

from uncres._arrays import Flags, Floats
from uncres._jit import compiled, inner
from uncres.design.feasibility import ProblemData, link_shortfall, load_design
from uncres.performance.flow.kernel import Graph, maximize, resize


@compiled
def set_fill_levels(data: ProblemData, fill_level: Floats, most: float) -> None:
    for link in range(len(fill_level)):
        low, high = 0.0, most
        for _ in range(50 if data.must_cope[link] else 0):
            flow = (low + high) / 2
            if link_shortfall(data, link, flow, data.capacity[link]) <= data.allowed_shortfall:
                high = flow
            else:
                low = flow
        fill_level[link] = low * (1 - 1e-10)


@inner
def least_flow(
    graph: Graph, data: ProblemData, built: Flags, fill_level: Floats, level: float
) -> float:
    """A flow that every feasible design reaches, if it has these links and reaches `level`."""
    while not data.stop[0]:
        load_design(graph, data, built)
        turning = np.inf
        for link in range(len(built)):
            if built[link] and level < fill_level[link]:
                turning = min(turning, fill_level[link])
                widened = max(2 * fill_level[link], data.capacity[link])
                resize(graph, link, widened, data.directed[link])
        flow = maximize(graph) * (1 - 1e-12)
        if flow < turning:
            return max(level, flow)
        level = turning
    return level
