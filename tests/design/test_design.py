import random
import threading

import pytest

import uncres
from tests.design.problems import brute_force, least_cost, random_problem
from tests.oracles import network_of
from uncres import InputError, optimize_design

ROAD20 = uncres.read_network("road20")

# link: resilience in table 4 of Dong, Li and Kang (2022), and by exact root finding
OPTIMUM = {
    "1": (0.5184, 0.5191),
    "3": (0.5184, 0.5191),
    "6": (0.9281, 0.9282),
    "8": (0.9827, 0.9827),
    "13": (0.5741, 0.5748),
    "18": (0.9486, 0.9486),
    "20": (0.9744, 0.9744),
    "23": (0.6188, 0.6196),
    "28": (0.6864, 0.6871),
    "29": (0.5184, 0.5191),
}


def ids(design):
    return [link.id for link in design.links]


@pytest.mark.parametrize("seed", range(10))
def test_dong_table_4(seed):
    design = optimize_design(ROAD20, min_flow=20, seed=seed, method="ga")
    assert (design.cost, design.max_flow, ids(design)) == (50, 22, list(OPTIMUM))
    for link, (paper, exact) in zip(design.links, OPTIMUM.values(), strict=True):
        assert link.resilience == pytest.approx(exact, abs=5e-5)
        assert link.resilience == pytest.approx(paper, abs=1e-3)


def test_building_everything_is_not_the_most_resilient():
    assert uncres.evaluate(ROAD20).resilience == pytest.approx(0.590238, abs=1e-6)
    design = optimize_design(ROAD20, min_flow=20, belief=0.65, method="ga")
    assert design.cost == 86
    assert uncres.evaluate(ROAD20.subnetwork(ids(design))).resilience == design.resilience >= 0.65


@pytest.mark.parametrize("seed", range(60))
def test_the_genetic_algorithm_finds_the_optimum_of_small_problems(seed):
    network, options, belief = random_problem(seed)
    designs = brute_force(network, **options)
    design = optimize_design(network, belief=belief, method="ga", **options)
    assert design.cost == pytest.approx(least_cost(designs, belief))
    if design.cost is not None:
        rows = [int(link) - 1 for link in ids(design)]
        resilience = next(each[1] for each in designs if each[2] == rows)
        assert design.resilience == pytest.approx(resilience, abs=1e-7)


@pytest.mark.parametrize("method", ["auto", "ga", "exact", "classic"])
def test_a_wider_road_replaces_today_s(method):
    network = network_of(
        ("S", "a", 4, {"existing": True, "group": "west", "cost": 99}),
        ("S", "a", 6, {"group": "west", "cost": 1}),
        ("S", "a", 9, {"group": "west", "cost": 5}),
        ("a", "T", 9, {"existing": True}),
    )
    design = optimize_design(network, min_flow=8, belief=0.3, method=method)
    assert (design.cost, ids(design)) == (5, ["3", "4"])
    design = optimize_design(network, min_flow=4, belief=0.3, method=method)
    assert (design.status, design.cost, ids(design)) == ("optimal", 0, ["1", "4"])


def test_classic_has_the_paper_s_settings_and_a_history():
    design = optimize_design(ROAD20, min_flow=20, method="classic")
    names = ["population", "generations", "replacement", "crossover", "mutation"]
    assert [design.settings[name] for name in names] == [100, 100, 0.4, 1, 0.1]
    assert [each.generation for each in design.history] == list(range(101))
    best = [each.best_cost for each in design.history if each.best_cost]
    assert best == sorted(best, reverse=True)
    assert best[0] > best[-1] == design.cost >= 50
    assert (design.status, design.bound) == ("feasible", None)
    assert design.resilience >= 0.5


@pytest.mark.parametrize(
    "change",
    [
        {"population": 31},
        {"generations": 3},
        {"replacement": 1},
        {"crossover": 0},
        {"mutation": 0},
        {"seed": 1},
    ],
)
def test_each_classic_setting_changes_the_run(change):
    options = {"min_flow": 10, "method": "classic", "population": 30, "generations": 10}
    usual = optimize_design(ROAD20, **options)
    assert optimize_design(ROAD20, **options) == usual
    assert optimize_design(ROAD20, **options | change).history != usual.history


@pytest.mark.parametrize("method", ["ga", "classic"])
def test_the_caller_s_random_state_is_left_alone(method):
    state = random.getstate()
    first = optimize_design(ROAD20, min_flow=20, method=method, seed=5)
    assert random.getstate() == state
    random.random()
    assert optimize_design(ROAD20, min_flow=20, method=method, seed=5) == first


@pytest.mark.parametrize("method", ["ga", "classic"])
def test_another_thread_s_random_numbers_change_nothing(method):
    options = {"min_flow": 20, "belief": 0.55, "method": method, "seed": 5}
    alone = optimize_design(ROAD20, **options)
    finished = threading.Event()

    def draw():
        while not finished.wait(0.001):
            random.random()

    (other := threading.Thread(target=draw)).start()
    try:
        assert optimize_design(ROAD20, **options) == alone
    finally:
        finished.set()
        other.join()


def test_a_search_that_finds_nothing_does_not_claim_infeasibility():
    design = optimize_design(ROAD20, min_flow=20, belief=0.7, method="ga")
    assert (design.status, design.cost, len(design.links)) == ("unknown", None, 0)


def test_a_flow_that_is_just_reached_in_decimals_counts():
    network = network_of(("S", "T", 0.7, {"cost": 1}), ("S", "T", 0.1, {"cost": 1}))
    assert optimize_design(network, min_flow=0.8, belief=0).cost == 2


ENDLESS = {"min_flow": 10, "method": "classic", "generations": 10**6}


def test_the_time_limit_ends_a_search():
    design = optimize_design(ROAD20, time_limit=0.2, **ENDLESS)
    assert design.stopped == "time_limit"
    assert "time limit cut the search short" in design.notes[-1]


def test_an_interrupt_returns_the_best_so_far():
    def interrupt(progress):
        if "cost" in progress.stage:
            raise KeyboardInterrupt

    design = optimize_design(ROAD20, progress=interrupt, **ENDLESS)
    assert (design.stopped, design.status) == ("interrupted", "feasible")


def test_settings_that_a_method_does_not_use_are_told():
    assert "population" in optimize_design(ROAD20, min_flow=20, population=5).notes[-1]


@pytest.mark.parametrize(
    ("columns", "options", "cause"),
    [
        ([{"cost": 1}], {}, "pass --min-flow"),
        ([{}], {"min_flow": 1}, "no link has a cost"),
        ([{"cost": 1}, {}], {"min_flow": 1}, "link 2 has no cost"),
        ([{"existing": True, "group": "g"}] * 2, {"min_flow": 1}, "links 1 and 2 all exist"),
    ],
)
def test_bad_problems(columns, options, cause):
    with pytest.raises(InputError, match=cause):
        optimize_design(network_of(*(("S", "T", 1, each) for each in columns)), **options)
