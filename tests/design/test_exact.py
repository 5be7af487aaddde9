import functools
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linprog

import uncres
from tests.design.problems import brute_force, least_cost, random_problem
from tests.oracles import network_of
from uncres import design_frontier, optimize_design
from uncres.design import solvers
from uncres.design.exact import simplex, solver
from uncres.design.genetic.covering import CutRepair
from uncres.design.genetic.generator import DesignGenerator

ROAD20 = uncres.read_network("road20")
INSTANCES = Path(__file__).parents[2] / "benchmarks" / "instances"
SEEDS = range(300)


@functools.cache
def solved(seed):
    network, options, belief = random_problem(seed)
    designs = brute_force(network, **options)
    highest = max((resilience for _, resilience, _ in designs), default=0)
    for _, resilience, rows in designs:
        if len(rows) == len(network.links) and resilience < highest - 1e-4:
            belief = (resilience + highest) / 2  # which building everything misses
    return network, options, belief, designs


@pytest.fixture(params=["search", "relaxation", "master"])
def unaided(request, monkeypatch):
    """Without the heuristic, which would find the optimum and so hide a wrong bound."""
    monkeypatch.setattr(DesignGenerator, "_complete", lambda self, propose: None)
    if request.param == "relaxation":
        monkeypatch.setattr(solver, "_WORK_BEFORE_RELAXATION", 0)
    if request.param == "master":
        use_row_generation_unaided(monkeypatch)
    return request.param


def use_row_generation_unaided(monkeypatch):
    monkeypatch.setattr(solvers, "is_large_upgrade", lambda problem: True)
    monkeypatch.setattr(CutRepair, "complete", lambda self, wanted, price: None)


def test_exact_equals_brute_force(unaided):
    for seed in SEEDS[:80] if unaided == "master" else SEEDS:
        network, options, belief, designs = solved(seed)
        design = optimize_design(network, belief=belief, method="exact", **options)
        cost = least_cost(designs, belief)
        assert design.status == ("infeasible" if cost is None else "optimal"), seed
        assert design.bound == design.cost == pytest.approx(cost), seed


def test_the_random_problems_include_the_hard_kinds():
    smaller_only = infeasible = 0
    for seed in SEEDS:
        _, _, belief, designs = solved(seed)
        cost = least_cost(designs, belief)
        infeasible += cost is None
        everything = [each for each in designs if len(each[2]) == len(solved(seed)[0].links)]
        smaller_only += cost is not None and any(each[1] < belief for each in everything)
    assert min(smaller_only, infeasible) >= 10


def staircase(designs):
    points = []
    for cost, resilience in sorted((round(cost, 9), -belief) for cost, belief, _ in designs):
        if not points or -resilience > points[-1][1] + 1e-7:
            points.append((cost, -resilience))
    return np.array(points).reshape(-1, 2)


def assert_frontier(seed, method):
    network, options, _, designs = solved(seed)
    frontier = design_frontier(network, method=method, **options)
    found = np.array([(point.cost, point.resilience) for point in frontier.points]).reshape(-1, 2)
    assert found == pytest.approx(staircase(designs), abs=1e-7), seed
    assert frontier.status == ("optimal" if designs else "infeasible"), seed
    assert all(point.status == "optimal" for point in frontier.points), seed


def test_the_unaided_frontier_equals_brute_force(monkeypatch):
    monkeypatch.setattr(DesignGenerator, "_complete", lambda self, propose: None)
    for seed in SEEDS:
        assert_frontier(seed, "exact")


def test_the_frontier_by_row_generation_equals_brute_force(monkeypatch):
    use_row_generation_unaided(monkeypatch)
    # With seed 29, a design misses a row by about the tolerance of HiGHS.
    for seed in range(25, 33):
        assert_frontier(seed, "exact")


@pytest.mark.parametrize("seed", range(20))
def test_the_default_frontier_equals_brute_force(seed):
    assert_frontier(seed, "auto")


@pytest.mark.parametrize(
    ("belief", "cost"), [(0.5, 50), (0.52, 56), (0.55, 65), (0.6, 71), (0.65, 86)]
)
def test_road20_is_proved(belief, cost):
    design = optimize_design(ROAD20, min_flow=20, belief=belief)
    assert (design.status, design.cost, design.bound, design.gap) == ("optimal", cost, cost, 0)
    assert design.resilience >= belief


def test_road20_is_infeasible_at_belief_0_7_and_says_what_is_within_reach(run):
    design = optimize_design(ROAD20, min_flow=20, belief=0.7)
    assert (design.status, design.bound, design.most_flow) == ("infeasible", None, 40)
    reach, nearest = design.reach, uncres.evaluate(ROAD20.subnetwork(design.reach.links))
    assert 0.65 < reach.resilience == nearest.resilience < 0.7
    assert nearest.links.by_id(reach.limiting_link).resilience == reach.resilience
    assert reach.resilience_with_target == uncres.evaluate(ROAD20, target=20).resilience >= 0.7
    done = run("design", "road20", "--belief", "0.7", "--method", "ga")
    assert done.status == 3
    assert "none is ruled out" in done.words
    assert "--target 20 would change the answer" in done.words


def test_a_target_that_would_not_help_is_said_not_to(run, write):
    links = write("from,to,capacity,cost\nS,T,5,1\n")
    page = run("design", links, "--min-flow", "4", "--belief", "0.9").words
    assert page.startswith("It is proved that no design carries 4 and copes")
    assert "Even with --target 4" in page


def test_the_road20_frontier_has_each_known_cost(run, write):
    frontier = run("frontier", "road20", "--json", "--out", "points.csv").json
    assert frontier["status"] == "optimal"
    for belief, cost in [(0.5, 50), (0.52, 56), (0.55, 65), (0.6, 71), (0.65, 86), (0.7, None)]:
        enough = (point["cost"] for point in frontier["points"] if point["resilience"] >= belief)
        assert next(enough, None) == cost
    assert '"1,3,6,8,13,18,20,23,28,29"' in Path("points.csv").read_text()


def test_a_frontier_that_is_only_bred_claims_no_proof(run, write):
    links = write("from,to,capacity,cost\n" + "S,T,4,1\n" * 3 + "S,T,40,1\n")
    frontier = run("frontier", links, "--min-flow", "4", "--method", "ga", "--json").json
    assert frontier["points"][2]["resilience"] == pytest.approx(0.619973, abs=1e-6)
    assert {frontier["status"], *(point["status"] for point in frontier["points"])} == {"feasible"}
    assert "3 0.6200 12 3 1 yes" in run("frontier", links, "--min-flow", "4").words


def test_sioux_falls(data):
    path = data / "tntp" / "SiouxFalls" / "SiouxFalls_net.tntp"
    network = uncres.read_network(path, source=10, sink=20, column={"cost": "length"})
    design = optimize_design(network, min_flow=20000)
    assert (design.status, design.cost) == ("optimal", 44)


@pytest.mark.parametrize(
    ("name", "flow", "belief", "cost"), [("layers48", 21, 0.6, 64), ("layers110", 35, 0.5, 87)]
)
def test_larger_problems_are_proved(name, flow, belief, cost):
    network = uncres.read_network(INSTANCES / f"{name}.csv")
    design = optimize_design(network, min_flow=flow, belief=belief)
    assert (design.status, design.cost) == ("optimal", cost)


def test_a_proof_that_is_cut_short_leaves_a_design_and_a_true_bound():
    def interrupt(progress):
        if "gap" in progress.stage:
            raise KeyboardInterrupt

    network = uncres.read_network(INSTANCES / "layers280.csv")
    design = optimize_design(network, min_flow=70, method="exact", progress=interrupt)
    assert (design.status, design.stopped) == ("feasible", "interrupted")
    assert 0 < design.bound <= 226 <= design.cost
    assert design.gap == 1 - design.bound / design.cost


@pytest.mark.usefixtures("unaided")
@pytest.mark.parametrize("unit", [1e-7, 1, 1e12])
def test_no_tolerance_leaks_into_a_design(unit):
    sizes = [(5 - 1e-8, 1), (5, 1.0000001), (5, 1.0000002), (1e9, 7)]
    network = network_of(*(("S", "T", size * unit, {"cost": cost * unit}) for size, cost in sizes))
    design = optimize_design(network, min_flow=10 * unit, belief=0.1, method="exact")
    assert (design.status, [link.id for link in design.links]) == ("optimal", ["2", "3"])


@pytest.mark.parametrize("seed", range(40))
def test_the_simplex_bound_is_the_optimum_of_an_independent_solver(seed):
    generator = np.random.default_rng(seed)
    cost, rows = generator.random(8), generator.uniform(-0.4, 1, (10, 8)).round(1)
    rhs = generator.uniform(0, 1.2, 10)
    lp = simplex.make_program(cost, 10)
    simplex.clear(lp)
    lp.upper[:8] = 1
    for count in range(1, 11):
        simplex.add_row(lp, rows[count - 1], rhs[count - 1], 0.0)
        lp.upper[:8] = generator.random(8) < 0.8
        peer = linprog(cost, -rows[:count], -rhs[:count], bounds=[(0, top) for top in lp.upper[:8]])
        assert simplex.solve(lp, 0.0) == pytest.approx(
            peer.fun if peer.success else np.inf, abs=1e-7
        )
