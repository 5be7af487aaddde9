"""Trips beside cold linear programs, and a large scenario: python -m benchmarks.hazards"""

import random
from functools import partial
from unittest.mock import patch

import numpy as np

import uncres
from benchmarks.plain_lp import trips_that_fit
from benchmarks.timing import best_time, print_row, print_title, public_data
from uncres.performance.trips.program import TripsProgram

SAMPLE = 10


def trips(folder):
    print_title("network", "links", "points", "evaluate", "one cold LP", "a cold LP a point / this")
    for name in ("SiouxFalls", "Anaheim"):
        network = uncres.read_network(folder / name / f"{name}_net.tntp")
        table = uncres.read_trips(folder / name / f"{name}_trips.tntp")
        with patch.object(
            TripsProgram, "_solve", autospec=True, side_effect=TripsProgram._solve
        ) as solve:
            result, ours = best_time(partial(uncres.evaluate, network, trips=table), 1)
        rows = zip(table.origins, table.destinations, table.trips, strict=True)
        pairs, cold = {(start, end): count for start, end, count in rows if count}, 0.0
        for link in random.Random(0).sample(range(len(network.links)), SAMPLE):
            capacity = network.links.capacity * (np.arange(len(network.links)) != link)
            left, seconds = best_time(partial(trips_that_fit, network, pairs, capacity), 1)
            cold += seconds / SAMPLE
            if abs(result.max_flow - left - result.links[link].loss) > 1e-3:
                raise SystemExit(f"the cold program disagrees on link {link + 1} of {name}")
        times = f"{ours:.1f} s", f"{cold:.2f} s", f"{cold * solve.call_count / ours:.0f}"
        print_row(name, len(network.links), f"{solve.call_count:,}", *times)


def scenario(folder):
    print_title("50 links of Chicago Regional at once", "resilience at 0.97", "evaluate")
    path = folder / "chicago-regional" / "ChicagoRegional_net.tntp"
    network = uncres.read_network(path, source="1..895", sink="896..1790")
    hit = [link.id for link in uncres.evaluate(network).weakest(50)]
    graph, draw = network.to_networkx(), random.Random(0)
    for *_, columns in graph.edges(data=True):
        if columns["id"] in hit:
            columns["drop"] = f"linear({draw.uniform(0, 0.4)}, 1)"
            columns["repair"] = f"lognormal({draw.uniform(1, 3)}, {draw.uniform(0.5, 1)})"
    for name, each in (
        ("the same laws", network),
        ("laws of their own", uncres.from_networkx(graph)),
    ):
        result, seconds = best_time(
            partial(uncres.evaluate, each, hit_links=hit, threshold=0.97), 1
        )
        print_row(name, f"{result.resilience:.4f}", f"{seconds:.1f} s")


if __name__ == "__main__":
    if folder := public_data("scenarios and trips"):
        uncres.evaluate(uncres.read_network("road7"), trips={("S", "T"): 9}, hit_links="1,2")
        uncres.evaluate(uncres.read_network("road7"), hit_links="1,2")  # to compile
        scenario(folder / "tntp")
        trips(folder / "tntp")
