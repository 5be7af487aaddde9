"""Designs of large new networks, beside plain HiGHS: python -m benchmarks.large_design

The peer is the textbook fixed-charge model. It asks only for the flow, so its bound holds for the
resilient designs too, while its design may not be one of them.
"""

import functools
from pathlib import Path

import highspy
import numpy as np

import uncres
from benchmarks.timing import print_row, print_title

LIMIT, BELIEF = 60, 0.6
PROBLEMS = [("layers680", 140, 0.985), ("layers3770", 455, 0.985), ("layers3770", 455, 0.9954)]


def instance(name):
    return uncres.read_network(Path(__file__).parent / "instances" / f"{name}.csv")


@functools.cache
def plain_highs(name, min_flow):
    """The cost and the bound of the cheapest design that carries the flow."""
    network = instance(name)
    links, nodes = network.links, network.nodes
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("time_limit", float(LIMIT))
    inflows = [[] for _ in nodes.id]
    for link in range(len(links)):
        built, flow = model.addBinary(obj=links.cost[link]), model.addVariable(0)
        model.addConstr(flow <= links.capacity[link] * built)
        inflows[links.tail[link]].append(-flow)
        inflows[links.head[link]].append(flow)
    net_inflow = {np.argmax(nodes.supply): -min_flow, np.argmax(nodes.demand): min_flow}
    for node, terms in enumerate(inflows):
        model.addConstr(model.qsum(terms) == net_inflow.get(node, 0))
    model.run()
    info = model.getInfo()
    return info.objective_function_value, info.mip_dual_bound


if __name__ == "__main__":
    print_title("problem", "flow", "threshold", "cost", "bound", "gap", "plain cost", "plain bound")
    for name, flow, threshold in PROBLEMS:
        design = uncres.optimize_design(
            instance(name), min_flow=flow, threshold=threshold, belief=BELIEF, time_limit=LIMIT
        )
        plain_cost, plain_bound = plain_highs(name, flow)
        if design.cost is None or design.cost < plain_bound - 1e-6:
            raise SystemExit(f"{name}: a cost of {design.cost} with a plain bound of {plain_bound}")
        ours = (f"{design.cost:g}", f"{design.bound:g}", f"{design.gap:.1%}")
        print_row(name, flow, threshold, *ours, f"{plain_cost:.0f}", f"{plain_bound:.0f}")
