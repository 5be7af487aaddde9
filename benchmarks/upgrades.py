"""Which roads to widen, beside plain row generation: python -m benchmarks.upgrades [NAME...]"""

import csv
import math
import os
import sys
import tempfile
import time
from pathlib import Path

import uncres
from benchmarks import plain_cuts
from benchmarks.design import cell
from benchmarks.timing import print_row, print_title

THRESHOLD, BELIEF, LIMIT = 0.985, 0.7, 240
# The TNTP network, the sources, the sinks, and the flow that is both the minimum and the target.
PROBLEMS = {
    "sioux": ("SiouxFalls/SiouxFalls_net.tntp", "1..6", "19..24", 34000),
    "anaheim": ("Anaheim/Anaheim_net.tntp", "1..10", "25..38", 93000),
    "chicago": ("Chicago-Sketch/ChicagoSketch_net.tntp", "1..20", "300..340", 90000),
}


def widened(path: Path, source: str, sink: str) -> uncres.Network:
    """Each road as it exists, and half as wide again for its length times its capacity / 1000."""
    roads = uncres.read_network(path, column={"cost": "length"})
    links, nodes = roads.links, roads.nodes
    rows = [["id", "from", "to", "capacity", "cost", "existing", "group"]]
    for link, name in enumerate(links.id):
        ends, capacity = (
            (nodes.id[links.tail[link]], nodes.id[links.head[link]]),
            links.capacity[link],
        )
        cost = round(float(links.cost[link] * capacity) / 1000, 1)
        rows.append([name, *ends, capacity, "", "yes", name])
        rows.append([f"{name}w", *ends, 1.5 * capacity, cost, "no", name])
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "widening.csv")
        with table.open("w", newline="") as file:
            csv.writer(file).writerows(rows)
        return uncres.read_network(table, source=source, sink=sink)


def timed(network, **options):
    """The cost, the bound and the processor time, which counts all of HiGHS's threads."""
    start = time.process_time()
    design = uncres.optimize_design(network, time_limit=LIMIT, **options)
    bound = math.inf if design.status == "infeasible" else design.bound
    return design.cost, bound, time.process_time() - start


def main(names=tuple(PROBLEMS)):
    folder = os.environ.get("UNCRES_DATA")
    if not folder:
        print("Set UNCRES_DATA to a folder with the TNTP networks, to time upgrades.")
        return
    print_title("network", "links", "target", "flow alone", "auto", "plain rows", "plain / auto")
    for name in names:
        path, source, sink, flow = PROBLEMS[name]
        network = widened(Path(folder, "tntp", path), source, sink)
        options = {"min_flow": flow, "target": flow, "threshold": THRESHOLD}
        flow_alone = timed(network, belief=0.01, **options)  # This loads the machine code too.
        ours = timed(network, belief=BELIEF, **options)
        start = time.process_time()
        peer = plain_cuts.solve(network, flow, THRESHOLD, BELIEF, LIMIT)
        peer = (*peer, time.process_time() - start)
        if any(a[0] is not None and b[1] > a[0] + 1e-5 for a, b in [(ours, peer), (peer, ours)]):
            raise SystemExit(f"{name}: a bound is above a design's cost: {ours}, {peer}")
        ratio = f"{'> ' if peer[0] is None else ''}{peer[2] / ours[2]:.1f}"
        cells = (cell(*run) for run in (flow_alone, ours, peer))
        print_row(name, len(network.links), flow, *cells, ratio if ours[0] == ours[1] else "")


if __name__ == "__main__":
    main(sys.argv[1:] or tuple(PROBLEMS))
