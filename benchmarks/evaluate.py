"""`evaluate` beside loops over OR-Tools, igraph and networkx: python -m benchmarks.evaluate"""

import random
from functools import partial

import numpy as np

import uncres
from benchmarks.peers import Igraph, Networkx, OrTools, merged
from benchmarks.timing import best_time, print_row, print_title, public_data

SAMPLES = {OrTools: 100, Igraph: 30, Networkx: 3}
CITIES = [
    ("Gold Coast", "GoldCoast/Goldcoast_network_2016_01.tntp", 1068),
    ("Chicago Regional", "chicago-regional/ChicagoRegional_net.tntp", 1790),
    ("Sydney", "Sydney/Sydney_net.tntp", 3264),
]


def peer_seconds(kind, network, result, sample):
    """A peer's time for the links that carry its flow, from a sample on which it must agree."""
    peer = kind(*merged(network))
    loaded, total = np.flatnonzero(peer.flows()).tolist(), 0.0
    for link in random.Random(0).sample(loaded, sample):
        flow, seconds = best_time(partial(peer.without, link), 1)
        total += seconds
        if abs(result.max_flow - flow - result.links[link].loss) > 0.01:
            raise SystemExit(f"{kind.name} disagrees on link {network.links.id[link]}")
    return total * len(loaded) / sample


def main():
    if not (folder := public_data("the cities")):
        return
    print_title(
        "network", "links", "reading", "evaluate", *(k.name for k in SAMPLES), "fastest / ours"
    )
    for name, file, zones in CITIES:
        ends = {"source": f"1..{zones // 2}", "sink": f"{zones // 2 + 1}..{zones}"}
        network, reading = best_time(partial(uncres.read_network, folder / "tntp" / file, **ends))
        result, ours = best_time(partial(uncres.evaluate, network), 10)
        peers = [peer_seconds(kind, network, result, sample) for kind, sample in SAMPLES.items()]
        times = f"{reading:.2f} s", f"{ours:.3f} s", *(f"{each:,.1f} s" for each in peers)
        print_row(name, f"{len(network.links):,}", *times, f"{min(peers) / ours:,.0f}")


if __name__ == "__main__":
    main()
