"""`paths` beside a loop over networkx, and a sweep: python -m benchmarks.topology"""

import itertools
from functools import partial

import networkx as nx
from networkx.algorithms.connectivity import build_auxiliary_edge_connectivity
from networkx.algorithms.flow import build_residual_network

import uncres
from benchmarks.timing import best_time, print_row, print_title, public_data


def peer_resilience(graph):
    """The mean number of disjoint paths, with networkx's helper graphs built only once."""
    auxiliary = build_auxiliary_edge_connectivity(graph)
    helpers = {"auxiliary": auxiliary, "residual": build_residual_network(auxiliary, "capacity")}
    pairs = list(itertools.combinations(graph, 2))
    counts = (len(list(nx.edge_disjoint_paths(graph, *pair, **helpers))) for pair in pairs)
    return sum(counts) / len(pairs)


def london(folder):
    network = uncres.read_network(folder / "metro" / "london" / "london.connections.csv")
    expected, peer = best_time(partial(peer_resilience, nx.Graph(network.to_networkx())), 1)
    print_title("London Underground", "time", "networkx's resilience / this")
    print_row("networkx: resilience alone", f"{peer:.1f} s", "")
    for name, options in (
        ("resilience alone", {"friability": False}),
        ("all 651 friabilities", {}),
        ("the same by `greedy`", {"method": "greedy"}),
    ):
        _, ours = best_time(partial(uncres.path_resilience, network, **options), 2)
        print_row(name, f"{ours:.2f} s", f"{peer / ours:.0f}")
    found = uncres.path_resilience(network, reliability=1, friability=False).resilience
    if abs(found - expected) > 1e-9:
        raise SystemExit(f"networkx gives {expected}, and uncres {found}")
    _, ours = best_time(partial(uncres.simulate_cascade, network, sweep=True))
    print_row("a sweep of nine curves", f"{ours:.2f} s", "")


if __name__ == "__main__":
    if folder := public_data("London"):
        london(folder)
