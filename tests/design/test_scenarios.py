"""Designs that must cope with scenarios, against `evaluate` on every subset of the links."""

import random
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest

import uncres
from tests.design.problems import every_design, least_cost
from tests.oracles import network_of
from uncres import InputError, design_frontier, optimize_design
from uncres.design.cuts.rows import Alternatives
from uncres.design.cuts.separation import Separation
from uncres.design.feasibility import violation
from uncres.design.options import HitOptions
from uncres.design.problem import Problem
from uncres.resilience.disruption import Disruption

SEEDS = range(8)
LINK_COUNT = 5


class Case(NamedTuple):
    network: uncres.Network
    min_flow: float
    options: dict
    designs: list  # The cost, resilience and links of each design that carries the flow.


def random_network(chance):
    links = [("S", "T", chance.randint(2, 9), {"cost": chance.randint(1, 9)})]
    while len(links) < LINK_COUNT:
        tail, head = chance.choice(["ST", "ST", "Sa", "Sa", "aT", "aT", "aS", "TS"])
        columns = {"cost": chance.randint(0, 9), "directed": chance.random() < 0.8}
        if chance.random() < 0.3:
            columns["repair"] = chance.choice([3, "zigzag(1, 9, 40)"])
        if chance.random() < 0.3:
            *ends, _, other = chance.choice(links)
            tail, head = ends if chance.random() < 0.8 else (tail, head)
            columns["group"] = other.setdefault("group", f"g{len(links)}")
        else:
            columns["existing"] = chance.random() < 0.3
        links.append(
            (tail, head, chance.choice([chance.randint(2, 9), chance.uniform(1, 20)]), columns)
        )
    nodes = {"S": {"supply": chance.choice([np.inf, 25])}, "T": {"demand": np.inf}, "a": {}}
    if chance.random() < 0.3:
        nodes["a"] = {"supply": 2.5, "repair": 6, "closed_zone": chance.random() < 0.3}
    return network_of(*links, nodes=nodes)


def random_scenario(chance, network):
    terms = {"hit_links": chance.sample(network.links.id, chance.randint(1, 3))}
    if chance.random() < 0.3:
        terms["hit_nodes"] = [chance.choice("aaS")]
    if chance.random() < 0.6:
        terms["drop"] = chance.choice([1, "linear(0.5, 1)"])
    if chance.random() < 0.4:
        terms["repair"] = "linear(2, 25)"
    return terms


@cache
def random_case(seed):
    chance = random.Random(seed)
    network = random_network(chance)
    min_flow = uncres.evaluate(network).max_flow * chance.uniform(0.1, 0.5)
    options = {
        "threshold": chance.choice([0.6, 0.8, 0.9]),
        "target": min_flow * chance.choice([1, 1.3]) if seed % 2 else None,
        "floor": min_flow * chance.uniform(0.3, 0.9) if seed % 4 > 1 else 0,
        "both_ways": seed % 3 == 0,
        "scenarios": {
            f"s{n}": random_scenario(chance, network) for n in range(chance.randint(1, 2))
        },
    }
    costs = np.where(network.links.existing, 0, network.links.cost)
    designs = []
    for rows in every_design(network):
        resilience = evaluated(network, [network.links.id[row] for row in rows], min_flow, options)
        if resilience is not None:
            designs.append((costs[rows].sum(), resilience, rows))
    return Case(network, min_flow, options, designs)


def evaluated(network, ids, min_flow, options):
    """The least belief that `evaluate` gives these links, or None if they lack the flow."""
    if not ids:
        return None
    scenarios = {}
    for name, terms in options["scenarios"].items():
        hit = [link for link in terms["hit_links"] if link in ids]
        if hit or "hit_nodes" in terms:
            scenarios[name] = terms | {"hit_links": hit or None}
    try:
        result = uncres.evaluate(network.subnetwork(ids), **options | {"scenarios": scenarios})
    except InputError as error:
        if "no route" in str(error) or "floor" in str(error):
            return None
        raise
    if result.max_flow < min_flow:
        return None
    counted = [link for link in result.links if network.connectors.all() or not link.connector]
    return min((each.resilience for each in (*counted, *result.scenarios)), default=1)


def beliefs_of(case):
    """Beliefs that lie between those of the designs, so that each asks for something else."""
    levels = np.unique(np.round([0, 1, *(each[1] for each in case.designs)], 6))
    between = (levels[1:] + levels[:-1]) / 2
    return between[:: max(len(between) // 3, 1)].tolist()


def problem_of(case, belief):
    given = case.options
    laws = ("linear(0, 1)", "lognormal(2, 1)")
    disruption = Disruption.read(given["threshold"], 10, *laws, given["floor"], given["target"])
    hits = HitOptions.read(
        hit_links=None, hit_nodes=None, scenarios=given["scenarios"], both_ways=given["both_ways"]
    )
    return Problem(case.network, disruption, case.min_flow, belief, hits)


@pytest.mark.parametrize("seed", SEEDS)
def test_rows_cut_off_each_infeasible_design_and_no_other(seed):
    case = random_case(seed)
    designs = [np.isin(np.arange(LINK_COUNT), rows) for _, _, rows in case.designs]
    for belief in beliefs_of(case):
        problem = problem_of(case, belief)
        separation = Separation(problem)
        feasible = [resilience >= belief for _, resilience, _ in case.designs]
        flows = [problem.flow(built) for built in designs]
        share = np.random.default_rng(seed).random(LINK_COUNT) / 2
        rows = separation.violated_rows(share, case.min_flow)
        for built, flow, is_feasible in zip(designs, flows, feasible, strict=True):
            broken = separation.violated_rows(built, flow)
            assert problem.accepts(built) == is_feasible
            if violation(problem.graph, problem.data, built) == 0:
                assert bool(broken) != is_feasible
            rows += broken
        for built, flow, is_feasible in zip(designs, flows, feasible, strict=True):
            if is_feasible:
                assert all(row.deficit(built) <= 0 for row in rows if row.holds_from <= flow)


@pytest.fixture(params=["branch and cut", "row generation"])
def _either_solver(request, monkeypatch):
    by_rows = request.param == "row generation"
    monkeypatch.setattr("uncres.design.solvers.is_large_upgrade", lambda problem: by_rows)


@pytest.mark.usefixtures("_either_solver")
@pytest.mark.parametrize("seed", SEEDS)
def test_a_proof_equals_brute_force(seed):
    case = random_case(seed)
    for belief in beliefs_of(case):
        design = optimize_design(
            case.network, min_flow=case.min_flow, belief=belief, method="exact", **case.options
        )
        cost = least_cost(case.designs, belief)
        assert (design.status, design.cost) == ("infeasible" if cost is None else "optimal", cost)
        if cost is not None:
            ids = list(design.links.column("id"))
            resilience = evaluated(case.network, ids, case.min_flow, case.options)
            assert design.resilience == pytest.approx(resilience, abs=1e-9)
            assert resilience >= belief


@pytest.mark.usefixtures("_either_solver")
@pytest.mark.parametrize("seed", SEEDS)
def test_the_frontier_equals_brute_force(seed):
    case = random_case(seed)
    front = []
    for cost, resilience, _ in sorted(case.designs, key=lambda each: (each[0], -each[1])):
        if not front or resilience > front[-1][1] + 1e-8:
            front.append((cost, resilience))
    frontier = design_frontier(case.network, min_flow=case.min_flow, **case.options)
    assert frontier.status == ("optimal" if front else "infeasible")
    points = [(point.cost, point.resilience) for point in frontier.points]
    assert np.array(points) == pytest.approx(np.array(front), abs=1e-7)


BRIDGES = network_of(
    ("S", "T", 10, {"id": "north", "cost": 2}),
    ("S", "T", 10, {"id": "south", "cost": 3}),
    ("S", "T", 10, {"id": "tunnel", "cost": 7}),
)
FLOOD = {"min_flow": 10, "target": 10, "drop": 1, "repair": 10}


@pytest.mark.parametrize("method", ["auto", "ga", "exact", "classic"])
def test_a_flood_of_both_cheap_bridges_calls_for_the_tunnel(method):
    scenarios = {"flood": {"hit_links": "north,south"}, "slide": {"hit_links": "south"}}
    assert optimize_design(BRIDGES, method=method, **FLOOD).cost == 5
    design = optimize_design(BRIDGES, method=method, scenarios=scenarios, **FLOOD)
    assert [each.id for each in design.changes] == ["north", "tunnel"]
    assert [(each.name, each.hit_links) for each in design.scenarios] == [("flood", ("north",))]
    assert "Scenario slide names no link of the design, and so asks nothing there." in design.notes


def test_what_is_within_reach_names_the_scenario_that_limits_it():
    design = optimize_design(
        BRIDGES, min_flow=10, belief=0.6, scenarios={"quake": {"hit_links": "all"}}
    )
    assert (design.status, design.reach.limiting_scenario) == ("infeasible", "quake")
    alone = uncres.evaluate(BRIDGES.subnetwork(["north"])).resilience
    assert design.reach.resilience == pytest.approx(alone)


def test_a_replacement_that_escapes_the_hit_is_told():
    network = network_of(
        ("S", "T", 10, {"id": "old", "existing": True, "group": "bridge"}),
        ("S", "T", 10, {"id": "new", "cost": 1, "group": "bridge"}),
    )
    flood = uncres.Scenario("flood", hit_links="old", drop=1)
    design = optimize_design(network, min_flow=10, drop=0.01, scenarios=flood)
    assert (design.cost, design.before.resilience < 0.5) == (1, True)
    assert any("not their replacements: new for old" in note for note in design.notes)


def test_an_unknown_id_is_refused_under_the_scenario_s_name():
    with pytest.raises(InputError, match="scenario flood: hit_links: there is no link 'nroth'"):
        optimize_design(BRIDGES, scenarios={"flood": {"hit_links": "nroth"}}, **FLOOD)


def test_terms_that_cancel_do_not_break_a_row_by_rounding():
    network = network_of(
        ("S", "T", 1, {"existing": True, "group": "road"}),
        ("S", "T", 1, {"cost": 1, "group": "road"}),
        ("S", "T", 1, {"cost": 1}),
        ("S", "T", 1, {"cost": 1}),
    )
    disruption = Disruption.read(0.9, 10, 1, 1, 0, None)
    alternatives = Alternatives(Problem(network, disruption, 1, 0.5))
    for need, old in np.random.default_rng(0).random((100, 2)):
        row = alternatives.row(np.arange(4), np.array([old / 3, 0, need, -need]), 0.0, holds_from=0)
        assert row.deficit(np.array([False, True, True, True])) <= 0
