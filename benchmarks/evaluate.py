"""`evaluate` beside a loop over igraph: python -m benchmarks.evaluate"""

import os
import random
from functools import partial
from pathlib import Path

import igraph
import networkx as nx
import numpy as np

import uncres
from benchmarks.timing import best_time, print_row, print_title

SAMPLE = 20
CITIES = [
    ("Chicago Sketch", "Chicago-Sketch/ChicagoSketch_net.tntp", 387),
    ("Gold Coast", "GoldCoast/Goldcoast_network_2016_01.tntp", 1068),
    ("Chicago Regional", "chicago-regional/ChicagoRegional_net.tntp", 1790),
    ("Sydney", "Sydney/Sydney_net.tntp", 3264),
]


def peer_seconds(network, result):
    """igraph's time for the links that carry flow, from a sample on which it must agree."""
    nodes, links = network.nodes, network.links
    source, sink = len(nodes), len(nodes) + 1
    # All sources become one node and all sinks another, so no route passes through either.
    merged = np.where(nodes.supply > 0, source, np.where(nodes.demand > 0, sink, range(source)))
    graph = igraph.Graph(
        sink + 1, list(zip(merged[links.tail], merged[links.head], strict=True)), directed=True
    )
    capacity = links.capacity.tolist()
    loaded = np.flatnonzero(graph.maxflow(source, sink, capacity).flow).tolist()
    total = 0.0
    for link in random.Random(0).sample(loaded, SAMPLE):
        without = [*capacity[:link], 0, *capacity[link + 1 :]]
        flow, seconds = best_time(partial(graph.maxflow_value, source, sink, without), 1)
        total += seconds
        if abs(result.max_flow - flow - result.links[link].loss) > 1e-6:
            raise SystemExit(f"igraph disagrees on link {links.id[link]}")
    return total * len(loaded) / SAMPLE


def cities(folder):
    print_title("network", "links", "reading", "evaluate", "igraph's losses", "ratio")
    for name, file, zones in CITIES:
        ends = {"source": f"1..{zones // 2}", "sink": f"{zones // 2 + 1}..{zones}"}
        network, reading = best_time(partial(uncres.read_network, folder / "tntp" / file, **ends))
        result, ours = best_time(partial(uncres.evaluate, network))
        peer = peer_seconds(network, result)
        times = f"{reading:.2f} s", f"{ours:.3f} s", f"{peer:.1f} s"
        print_row(name, f"{len(network.links):,}", *times, f"{peer / ours:.0f}")


def chains():
    print_title("links in a chain", "evaluate")
    for length in (10_000, 100_000, 1_000_000):
        network = uncres.from_networkx(nx.path_graph(length + 1), source=0, sink=length, capacity=1)
        print_row(f"{length:,}", f"{best_time(partial(uncres.evaluate, network))[1]:.3f} s")


if __name__ == "__main__":
    if folder := os.environ.get("UNCRES_DATA"):
        cities(Path(folder))
    else:
        print("Cities skipped: set UNCRES_DATA to a folder of the public networks.")
    chains()
