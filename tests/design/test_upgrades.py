"""The genetic algorithm's operators for a network that mostly exists."""

import numpy as np
import pytest

import uncres
from tests.design.problems import least_cost, problem_of
from tests.design.test_exact import solved
from tests.oracles import network_of
from uncres.design.genetic.covering import CutRepair
from uncres.design.genetic.recombination import cheapest_child
from uncres.design.genetic.upgrades import is_large_upgrade


def feasible_problems(seeds):
    for seed in seeds:
        network, options, belief, designs = solved(seed)
        feasible = [rows for _, resilience, rows in designs if resilience >= belief - 1e-8]
        if feasible:
            problem = problem_of(network, belief=belief, **options)
            yield problem, feasible, least_cost(designs, belief)


def test_a_repair_gives_feasible_designs_and_keeps_only_true_rows():
    repaired = count = 0
    for problem, feasible, _ in feasible_problems(range(60)):
        repair = CutRepair(problem)
        built = repair.complete(problem.data.existing, problem.data.cost)
        count += 1
        if built is not None:
            repaired += 1
            assert np.flatnonzero(built).tolist() in feasible
        for rows in feasible[:50]:
            design = np.isin(np.arange(len(problem.data.cost)), rows)
            assert (repair.rows.deficits(design) <= 0).all()
    assert repaired > 0.8 * count > 15


def test_with_a_target_the_child_of_all_links_is_the_optimum():
    count = 0
    for problem, feasible, cost in feasible_problems(range(150)):
        if problem.data.target:
            count += 1
            links = np.arange(len(problem.data.cost))
            repair, parent = CutRepair(problem), np.isin(links, feasible[-1])
            for _ in range(3):
                child = cheapest_child(problem, repair, links >= 0, parent)
            assert problem.cost(child) == pytest.approx(cost)
    assert count >= 10


def corridor(stages=13, roads=4):
    """Stages in series, each of parallel roads that may be widened; and the cheapest upgrade."""
    chance = np.random.default_rng(5)
    nodes = ["S", *(f"n{stage}" for stage in range(1, stages)), "T"]
    subsets = np.array(list(np.ndindex(*[2] * roads)))
    links, optimum = [], 0
    for stage in range(stages):
        gain, cost = chance.integers(2, 8, roads), chance.integers(1, 20, roads)
        optimum += (subsets @ cost)[subsets @ gain >= 8].min()
        for road in range(roads):
            ends, group = nodes[stage : stage + 2], {"group": f"{stage}-{road}"}
            links.append((*ends, 5, group | {"existing": True}))
            links.append((*ends, 5 + int(gain[road]), group | {"cost": int(cost[road])}))
    return network_of(*links), optimum


def test_ga_finds_the_cheapest_upgrade_and_the_same_one_again():
    network, optimum = corridor()
    options = {"min_flow": 28, "threshold": 0.5, "belief": 0.5}
    assert is_large_upgrade(problem_of(network, **options))
    first, second = (uncres.optimize_design(network, method="ga", **options) for _ in range(2))
    assert first.cost == optimum
    assert first.history == second.history
