"""A design with a fixed target, by plain row generation into HiGHS: the peer for upgrades.

The model has one binary for each candidate and starts with no rows. Each round takes its design,
finds the minimum cut with each weak link removed, and adds the rows that those cuts give. It takes
the default disruption, and roads that each have one wider alternative. It is lent the product's
maximum flow, so that the two differ in their method alone.
"""

import math
import time

import highspy
import numpy as np

import uncres
from uncres.performance.flow.solver import MaxFlow

HORIZON = 10
TOLERANCE = 1e-9


def must_remain(capacity, target: float, threshold: float, belief: float):
    """The flow that must remain without a link of this capacity."""
    regained = capacity * belief * HORIZON / uncres.Lognormal(2, 1).icdf(belief)
    allowed = (1 - threshold) * target
    gap = np.where(2 * allowed < regained, np.sqrt(2 * regained * allowed), allowed + regained / 2)
    return target - gap - capacity * (1 - belief)


def solve(network: uncres.Network, target: float, threshold: float, belief: float, seconds: float):
    """The optimum (or None) and the bound, which is infinite if nothing is feasible."""
    deadline = time.monotonic() + seconds
    links = network.links
    wider_of_group = {links.group[link]: link for link in np.flatnonzero(~links.existing)}
    roads = np.flatnonzero(links.existing)
    wider = np.array([wider_of_group[links.group[road]] for road in roads])
    narrow, wide = links.capacity[roads], links.capacity[wider]
    need_narrow, need_wide = (must_remain(c, target, threshold, belief) for c in (narrow, wide))
    flow = MaxFlow(network.subnetwork([links.id[road] for road in roads]))

    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    widened = [model.addBinary(obj=cost) for cost in links.cost[wider]]

    def add_row(without: int | None) -> None:
        cut = [road for road in flow.cut().links if road != without]
        capacity = model.qsum((wide[road] - narrow[road]) * widened[road] for road in cut)
        need = target
        if without is not None:
            change = need_wide[without] - need_narrow[without]
            need, capacity = need_narrow[without], capacity - change * widened[without]
        model.addConstr(capacity >= need - narrow[cut].sum())

    chosen, bound = np.zeros(len(roads), bool), 0.0
    while True:
        rows_before = model.getNumRow()
        with flow.trial():
            for road in np.flatnonzero(chosen):
                flow.resize(road, wide[road])
            if flow.value < target * (1 - TOLERANCE):
                add_row(None)
            need = np.where(chosen, need_wide, need_narrow) * (1 - TOLERANCE)
            for road in np.flatnonzero(flow.value - flow.losses() < need):
                with flow.trial():
                    flow.resize(road, 0)
                    add_row(road)
        if model.getNumRow() == rows_before:
            return bound, bound
        model.setOptionValue("time_limit", max(deadline - time.monotonic(), 0.01))
        model.run()
        status = model.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None, math.inf
        if status != highspy.HighsModelStatus.kOptimal:
            return None, max(bound, model.getInfo().mip_dual_bound)
        chosen = model.vals(widened) > 0.5
        bound = math.fsum(links.cost[wider[chosen]])
