"""Small problems that between them call every kernel.

`python -m tests.jit.problems` solves them with every kernel as Python, however long that takes.
"""

import gc
import json
import math
import pkgutil
import sys
from importlib import import_module
from unittest.mock import Mock

import networkx as nx
import numpy as np

import uncres
from tests.design.problems import problem_of
from uncres._jit import kernel
from uncres.design.cuts.separation import Separation
from uncres.design.fixed_charge.moves import Weights, make_annealing, make_moves
from uncres.design.fixed_charge.network import flow_network
from uncres.design.master.exclusion import exclude


def streets(side, seed):
    """A grid of two-way streets with capacities that are not round, from corner to corner."""
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    generator = np.random.default_rng(seed)
    for _, _, link in graph.edges(data=True):
        link["capacity"] = generator.uniform(1, 9)
        link["cost"] = generator.uniform(1, 9)
        link["reliability"] = generator.uniform(0.8, 1)
    return uncres.from_networkx(graph, source=0, sink=side * side - 1)


class SquaredLoss:
    span = 3.0

    def shortfall(self, shares):
        return min(sum((1 - share) ** 2 for share in shares.values()), self.span)


def results():
    case = uncres.read_network
    small = streets(3, seed=1)
    yield uncres.evaluate(case("road7"))
    yield uncres.evaluate(streets(24, seed=2))
    yield uncres.evaluate(small, hit_links="1,2,5")
    yield uncres.evaluate(small, performance=SquaredLoss(), hit_links="3")
    yield uncres.evaluate(case("experts"), hit_links="bridge,valley")
    yield uncres.compare(case("road7"), samples=200)
    yield uncres.plan_recovery(case("ports23"), failed_nodes="6,7,9,12,13,15,20,22", crews=2)
    yield uncres.plan_recovery(streets(4, seed=3), failed_links="1,2,3,5,8,9,11,14,17,19,21,23,24")
    yield uncres.rank_components(small, failed_links="1,2,5,8,12")
    yield uncres.rank_components(small, failures=3, samples=10)
    yield uncres.path_resilience(small)
    yield uncres.path_resilience(case("rail10"), method="greedy")
    yield uncres.simulate_cascade(case("metro14"), attack="Central")
    yield uncres.simulate_cascade(small, attack="4")
    yield uncres.optimize_design(small, min_flow=2, belief=0.3, method="exact")
    yield uncres.optimize_design(
        small, min_flow=2, belief=0.3, method="ga", population=4, generations=2
    )


def documents():
    """The results as JSON, which has every digit, less what depends on the time."""
    found = [json.loads(json.dumps(result.to_dict())) for result in results()]
    for document in found:
        document.pop("seconds", None)
        document.pop("history", None)
    problem = problem_of(streets(3, seed=1), 0.6, min_flow=2, target=3)
    separation = Separation(problem)
    rows = separation.violated_rows(problem.widest / 3, 2.0)
    rows.append(exclude(separation.flow, problem.widest))
    network = flow_network(problem, 2.0)
    annealing = make_annealing(network)
    make_moves(network, annealing, Weights(1.0, 9.0, 2.0, 1.0, 0.5), 30, np.random.default_rng(0))
    return [*found, annealing.flow.tolist(), [row.coefficients.tolist() for row in rows]]


def all_kernels():
    for module in pkgutil.walk_packages(uncres.__path__, "uncres."):
        if not module.name.startswith(("uncres._jit", "uncres.__main__")):
            import_module(module.name)
    return {each for each in gc.get_objects() if type(each) is kernel.Kernel}


def main():
    kernel.Kernel._break_even_seconds = math.inf
    kernel._at_once = Mock(get=lambda: False)
    called = set()
    call = kernel.Kernel.__call__

    def record_and_call(self, *arguments):
        called.add(self)
        return call(self, *arguments)

    kernel.Kernel.__call__ = record_and_call
    report = {
        "documents": documents(),
        "used numba": "numba" in sys.modules,
        "never run": [each.__name__ for each in all_kernels() - called],
    }
    json.dump(report, sys.stdout)


if __name__ == "__main__":
    main()
