"""Repair plans beside the time-indexed MILP on HiGHS: python -m benchmarks.recovery"""

from functools import partial

import highspy
import numpy as np

import uncres
from benchmarks.timing import best_time, print_row, print_title, public_data
from uncres.performance.flow.solver import MaxFlow


def milp(network, links=(), nodes=(), held=None):
    """The least loss and the solver's time, for one crew and unit times.

    `held` is a component and the first period in which it may be back.
    """
    table, ids = network.links, network.nodes.id
    failed = [("link", name) for name in links] + [("node", name) for name in nodes]
    periods = len(failed) + 1
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    back = {each: [model.addBinary() for _ in range(periods)] for each in failed}
    for each, states in back.items():
        model.addConstr(states[0] == 0)
        for period in range(1, periods):
            model.addConstr(states[period - 1] <= states[period])
            if held and each == held[0] and period < held[1]:
                model.addConstr(states[period] == 0)

    def flow(limit, period, *gates, worth=0):
        variable = model.addVariable(0, limit, obj=-worth)
        for gate in filter(back.__contains__, gates):
            model.addConstr(variable <= limit * back[gate][period])
        return variable

    for period in range(periods):
        if period:
            model.addConstr(model.qsum(s[period] - s[period - 1] for s in back.values()) <= 1)
        balance = [[] for _ in ids]
        for link, pair in enumerate(zip(table.tail, table.head, strict=True)):
            gates = [("link", table.id[link]), *(("node", ids[end]) for end in pair)]
            for tail, head in [pair] if table.directed[link] else [pair, pair[::-1]]:
                carried = flow(table.capacity[link], period, *gates)
                balance[tail].append(-carried)
                balance[head].append(carried)
        for node, terms in enumerate(balance):
            if supply := network.nodes.supply[node]:
                terms.append(flow(supply, period, ("node", ids[node])))
            if demand := network.nodes.demand[node]:
                terms.append(-flow(demand, period, ("node", ids[node]), worth=1))
            model.addConstr(model.qsum(terms) == 0)
    model.run()
    seconds, loss = model.getRunTime(), uncres.evaluate(network).max_flow * periods
    return loss + model.getObjectiveValue(), seconds


def agree(ours, theirs):
    if abs(ours - theirs) > 1e-3:
        raise SystemExit(f"the MILP gives {theirs}, and uncres {ours}")


def exact():
    print_title("problem", "uncres", "MILP, solving only", "ratio")
    ports = uncres.read_network("ports23")
    for name, damage in (
        ("23 ports", {"nodes": ports.nodes.id}),
        ("30 routes", {"links": ports.links.id}),
    ):
        options = {f"failed_{kind}": ids for kind, ids in damage.items()}
        plan, ours = best_time(partial(uncres.plan_recovery, ports, **options))
        loss, peer = milp(ports, **damage)
        agree(plan.bound, loss)
        print_row(f"ports23, all {name}", f"{ours:.3f} s", f"{peer:.1f} s", f"{peer / ours:.0f}")

    grid, options = uncres.read_network("grid30"), uncres.read_study("grid30").options("importance")
    links = options["failed_links"].split(",")
    found, ours = best_time(partial(uncres.rank_components, grid, **options))
    plan = uncres.plan_recovery(grid, **options)
    least, peer = milp(grid, links)
    worst = plan.loss / plan.residual
    for each in found.components:
        loss, seconds = milp(grid, links, held=(("link", each.id), each.repair_time + 3))
        agree(each.delay_worth * (worst - least), loss - least)
        peer += seconds
    print_row("grid30, importance of 12", f"{ours:.4f} s", f"{peer:.1f} s", f"{peer / ours:.0f}")
    _, seconds = best_time(partial(uncres.rank_components, grid, samples=1000, failures=12), 1)
    print_row("grid30, 1,000 such samples", f"{seconds:.1f} s", "", "")


def large(folder):
    print_title("Anaheim, 100 links down", "time", "greedy", "loss", "bound")
    path = folder / "tntp" / "Anaheim" / "Anaheim_net.tntp"
    network = uncres.read_network(path, source="1..19", sink="20..38")
    graph = MaxFlow(network).graph
    loaded = np.flatnonzero(graph.flow[graph.forward[: len(network.links)]])
    generator = np.random.default_rng(0)
    failed = [network.links.id[link] for link in generator.choice(loaded, 100, replace=False)]
    uneven = uncres.to_networkx(network)
    for *_, columns in uneven.edges(data=True):
        columns["repair"] = generator.integers(1, 11)
    for name, each in (("unit times", network), ("times of 1 to 10", uncres.from_networkx(uneven))):
        call = partial(uncres.plan_recovery, each, failed_links=failed, crews=3, time_limit=30)
        plan, seconds = best_time(call, 1)
        losses = (f"{loss:,.0f}" for loss in (plan.greedy.loss, plan.loss, plan.bound))
        print_row(f"3 crews, {name}", f"{seconds:.1f} s", *losses)


if __name__ == "__main__":
    exact()
    if folder := public_data("Anaheim"):
        large(folder)
