"""The design problem as one mixed-integer program with every flow written out: the peer.

There is a flow of value F; a cut of capacity at most F, which makes F the maximum; and for each
link a flow, with that link degraded, of at least F less the gap that the threshold allows. That
gap is concave in F, so tangents bound it. It takes the default disruption, from S to T.
"""

import math
import time

import highspy
import numpy as np

import uncres

HORIZON, ALLOWED = 10, 0.1


def solve(network: uncres.Network, min_flow: float, belief: float, seconds: float):
    """The best cost found (or None) and the bound, which is infinite if nothing is feasible."""
    deadline = time.monotonic() + seconds
    links, nodes = network.links, network.nodes
    source, sink = np.argmax(nodes.supply), np.argmax(nodes.demand)
    arcs = [(link, links.tail[link], links.head[link]) for link in range(len(links))]
    arcs += [(link, head, tail) for link, tail, head in arcs if not links.directed[link]]
    most = uncres.evaluate(network).max_flow
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    built = [model.addBinary(obj=cost) for cost in np.where(links.existing, 0, links.cost)]
    groups = {}
    for link, group in enumerate(links.group):
        groups.setdefault(group or link, []).append(link)
    for members in groups.values():
        least = int(links.existing[members].any())
        model.addConstr(least <= model.qsum(built[link] for link in members) <= 1)

    def add_flow(hit: int = -1):
        value, balance = model.addVariable(0, most), [[] for _ in nodes.id]
        for link, tail, head in arcs:
            flow, size = model.addVariable(0), links.capacity[link]
            model.addConstr(flow <= size * (1 - belief if link == hit else 1) * built[link])
            balance[tail].append(-flow)
            balance[head].append(flow)
        balance[source].append(value)
        balance[sink].append(-value)
        for terms in balance:
            model.addConstr(model.qsum(terms) == 0)
        return value

    total, near = add_flow(), [model.addBinary() for _ in nodes.id]
    model.addConstr(total >= min_flow)
    model.addConstr(near[source] - near[sink] == 1)
    crossing = [model.addVariable(0, 1) for _ in arcs]
    for cut, (link, tail, head) in zip(crossing, arcs, strict=True):
        model.addConstr(cut >= built[link] + near[tail] - near[head] - 1)
    sizes = [links.capacity[link] for link, _, _ in arcs]
    model.addConstr(model.qsum(s * cut for s, cut in zip(sizes, crossing, strict=True)) <= total)
    surviving = [add_flow(link) for link in range(len(links))]
    regained = links.capacity * belief * HORIZON / uncres.Lognormal(2, 1).icdf(belief)

    def add_tangents(flow: float) -> None:
        for left, rate in zip(surviving, regained, strict=True):
            gap = math.sqrt(2 * rate * ALLOWED * flow)
            slope = gap / (2 * flow)
            if gap > rate:
                gap, slope = ALLOWED * flow + rate / 2, ALLOWED
            model.addConstr(total - left <= gap + slope * (total - flow))

    for flow in np.geomspace(min_flow, most, 12):
        add_tangents(flow)
    while True:
        model.setOptionValue("time_limit", max(deadline - time.monotonic(), 0.01))
        model.run()
        info, status = model.getInfo(), model.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None, math.inf
        if math.isfinite(info.objective_function_value):
            chosen = [links.id[link] for link in np.flatnonzero(model.vals(built) > 0.5)]
            result = uncres.evaluate(network.subnetwork(chosen))
            if result.resilience >= belief - 1e-7:
                return info.objective_function_value, info.mip_dual_bound
        if status != highspy.HighsModelStatus.kOptimal:
            return None, info.mip_dual_bound
        add_tangents(result.max_flow)
