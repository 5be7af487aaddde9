"""Every design method beside a plain MILP: python -m benchmarks.design [listed|generated|seeds]"""

import math
import os
import sys
import time
from pathlib import Path

import uncres
from benchmarks import plain_milp
from benchmarks.problems import layers, town
from benchmarks.timing import print_row, print_title

LIMIT, PEER_LIMIT = 60, 120


def instance(name):
    path = Path(__file__).parent / "instances" / f"{name}.csv"
    return uncres.read_network(path if path.exists() else name)


def listed():
    for name, flow, belief in [
        ("road20", 20, 0.5),
        ("road20", 20, 0.55),
        ("road20", 20, 0.65),
        ("road20", 20, 0.7),
        ("layers48", 21, 0.6),
        ("layers110", 35, 0.5),
        ("layers110", 35, 0.7),
        ("layers280", 70, 0.5),
    ]:
        yield name, instance(name), flow, belief
    if folder := os.environ.get("UNCRES_DATA"):
        path = Path(folder, "tntp", "SiouxFalls", "SiouxFalls_net.tntp")
        network = uncres.read_network(path, source=10, sink=20, column={"cost": "length"})
        yield "Sioux Falls", network, 20000, 0.5


def generated():
    for name, network, share, belief in [
        ("layers(5, 3)", layers(5, 3, seed=101), 0.45, 0.65),
        ("layers(5, 3)", layers(5, 3, seed=102), 0.45, 0.7),
        ("layers(8, 3)", layers(8, 3, seed=103), 0.4, 0.6),
        ("town(4, 3)", town(4, 3, seed=104), 0.35, 0.65),
        ("town(6, 5)", town(6, 5, seed=105), 0.5, 0.6),
    ]:
        yield name, network, round(share * uncres.evaluate(network).max_flow), belief


def cell(cost, bound, seconds):
    if cost is None:
        answer = "**infeasible**" if bound == math.inf else "none"
    else:
        answer = f"**{cost:g}**" if bound >= cost - 1e-6 else f"{cost:g}"
    if 0 < bound < (cost or math.inf) - 1e-6:
        answer += f" (≥ {bound:.4g})"
    return f"{answer}, {seconds:.1f} s"


def timed(network, **options):
    start = time.perf_counter()
    design = uncres.optimize_design(network, time_limit=LIMIT, **options)
    bound = math.inf if design.status == "infeasible" else design.bound or 0
    return design.cost, bound, time.perf_counter() - start


def compare_methods(problems):
    methods = ["classic", "ga", "exact", "auto"]
    print_title("problem", "links", "flow", "belief", *methods, "plain MILP", "MILP / auto")
    for name, network, flow, belief in problems:
        runs = [timed(network, min_flow=flow, belief=belief, method=each) for each in methods]
        start = time.perf_counter()
        runs.append(
            (*plain_milp.solve(network, flow, belief, PEER_LIMIT), time.perf_counter() - start)
        )
        cheapest = min((cost for cost, _, _ in runs if cost is not None), default=math.inf)
        if max(bound for _, bound, _ in runs) > cheapest + 1e-5:
            raise SystemExit(f"{name}: a bound is above a design's cost: {runs}")
        ours, peer = (run[1] >= cheapest - 1e-6 for run in runs[-2:])
        ratio = f"{'' if peer else '> '}{runs[-1][2] / runs[-2][2]:.1f}" if ours else ""
        print_row(name, len(network.links), flow, belief, *(cell(*run) for run in runs), ratio)


def count_seeds():
    print_title(
        "problem",
        "belief",
        "optimum",
        "classic finds it",
        "ga finds it",
        "ga's worst",
        "ga's longest",
    )
    for name, flow, belief, optimum, seeds in [
        ("road20", 20, 0.5, 50, 20),
        ("road20", 20, 0.55, 65, 20),
        ("road20", 20, 0.6, 71, 20),
        ("road20", 20, 0.65, 86, 20),
        ("layers48", 21, 0.6, 64, 10),
        ("layers110", 35, 0.5, 87, 10),
        ("layers110", 35, 0.7, 104, 10),
        ("layers280", 70, 0.5, 226, 5),
    ]:
        options = {"min_flow": flow, "belief": belief}
        classic, ours = (
            [timed(instance(name), method=method, seed=seed, **options) for seed in range(seeds)]
            for method in ("classic", "ga")
        )
        hits = [f"{sum(run[0] == optimum for run in runs)} of {seeds}" for runs in (classic, ours)]
        worst, longest = max(run[0] or math.inf for run in ours), max(run[2] for run in ours)
        print_row(name, belief, optimum, *hits, f"{worst:g}", f"{longest:.1f} s")


if __name__ == "__main__":
    timed(instance("road20"), min_flow=20)  # compiles
    parts = {
        "listed": lambda: compare_methods(listed()),
        "generated": lambda: compare_methods(generated()),
        "seeds": count_seeds,
    }
    for part in sys.argv[1:] or parts:
        parts[part]()
