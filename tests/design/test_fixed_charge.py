"""The bound and the designs of a large network that is built from next to nothing."""

import math

import numpy as np
import pytest

import uncres
from tests.design.problems import least_cost, problem_of
from tests.design.test_exact import INSTANCES, solved
from tests.oracles import network_of
from uncres.design.exact import relaxation
from uncres.design.fixed_charge import annealing, solver
from uncres.design.search import SearchState


class BoundsOnly(SearchState):
    """It keeps no design, since a bound is cut off at the cost of the best one."""

    def offer(self, built):
        pass


def bound_by(method, problem):
    search = BoundsOnly(problem)
    method(search)
    return search.bound


def test_the_narrow_cut_bound_is_true_and_often_better(monkeypatch):
    better = 0
    for seed in range(100):
        monkeypatch.setattr(relaxation, "_DIVIDING_FLOW", 1.055 if seed % 4 == 0 else 2)
        network, options, belief, designs = solved(seed)
        problem = problem_of(network, belief, **options)
        if relaxation.has_narrow_cut(problem):
            bound = bound_by(relaxation.bound_by_narrow_cut, problem)
            cost = least_cost(designs, belief)
            assert cost is None or bound <= cost + 1e-9, seed
            better += bound > bound_by(relaxation.solve_flow_relaxation, problem)
    assert better >= 3


def test_a_narrow_cut_is_found_where_it_is_cheapest():
    """The wide links may not be lost whole, so the flow must pass the narrow ones at some stage."""
    stages = [("S", "a", 5), ("a", "T", 2)]
    wide = [(tail, head, 12, {"cost": 1}) for tail, head, _ in stages]
    narrow = [(tail, head, 2, {"cost": cost}) for tail, head, cost in stages for _ in range(5)]
    problem = problem_of(network_of(*wide, *narrow), 0.6, min_flow=10, threshold=0.94)
    assert bound_by(relaxation.solve_flow_relaxation, problem) == 2
    # Designs that carry 10.55 need a wide link in each stage and no more, so they set the bound.
    assert bound_by(relaxation.bound_by_narrow_cut, problem) == 2

    wide = [(tail, head, 10, {"cost": 4}) for tail, head, _ in stages]
    problem = problem_of(network_of(*wide, *narrow), 0.6, min_flow=10, threshold=0.94)
    assert bound_by(relaxation.solve_flow_relaxation, problem) == 4 + 4
    assert bound_by(relaxation.bound_by_narrow_cut, problem) == 4 + 5 * 2


def test_annealing_mostly_finds_the_optimum_of_small_problems():
    found = optimal = feasible = 0
    for seed in range(40):
        network, options, belief, designs = solved(seed)
        search = SearchState(problem_of(network, belief, **options))
        annealing.anneal(search, seed)
        cost = least_cost(designs, belief)
        feasible += cost is not None
        found += search.cost < math.inf
        optimal += search.cost == pytest.approx(cost)
    assert feasible >= found >= optimal > feasible / 2


def test_annealing_comes_near_a_proved_optimum_and_repeats_itself():
    problem = problem_of(uncres.read_network(INSTANCES / "layers110.csv"), 0.5, min_flow=35)
    first, second = SearchState(problem), SearchState(problem)
    for search in (first, second):
        annealing.anneal(search, seed=3)
    assert 87 <= first.cost <= 90
    assert np.array_equal(first.best, second.best)


def test_exact_still_equals_brute_force_after_annealing_and_bounding(monkeypatch):
    monkeypatch.setattr(solver, "_MIN_OPTIONAL_LINKS", 0)
    for seed in range(15):
        network, options, belief, designs = solved(seed)
        design = uncres.optimize_design(network, belief=belief, method="exact", **options)
        cost = least_cost(designs, belief)
        assert design.status == ("infeasible" if cost is None else "optimal"), seed
        assert design.cost == pytest.approx(cost), seed
