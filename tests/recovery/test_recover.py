import itertools
import random

import numpy as np
import pytest

import uncres
from tests.oracles import network_of
from tests.recovery.brute import Brute, random_case
from uncres.recovery import planner

ROUTES = "3-5,5-9,6-10,9-10,9-12,11-13,12-18,13-16,19-20,23-17"
SERIES = network_of(("S", "a", 5), ("a", "T", 5), ("S", "T", 1))


@pytest.mark.parametrize(
    ("damage", "flow", "loss", "residual"),
    [
        (["--failed-nodes", "all"], 0, 50790, 0.2634),
        (["--failed-links", "all"], 0, 29778, 0.1196),
        ([], 3747, 7302, 0.1893),
        (["--failed-links", ROUTES], 5543, 2746, 0.1002),
    ],
)
def test_ports23(run, damage, flow, loss, residual):
    found = run("recover", "ports23", *damage, "--json").json
    assert (found["status"], found["intact_flow"], found["damaged_flow"]) == ("optimal", 8034, flow)
    assert (found["loss"], found["bound"], round(found["residual"], 4)) == (loss, loss, residual)
    assert found["horizon"] == len(found["order"]) + 1


def test_grid30(run):
    found = run("recover", "grid30", "--json").json
    assert (found["status"], found["intact_flow"], found["loss"]) == ("optimal", 160, 180)


def test_parts_in_series_come_before_the_quick_gain():
    result = uncres.plan_recovery(SERIES, failed_links="all")
    assert (result.loss, result.order[-1].id) == (13, "3")
    assert (result.greedy.order[0], result.greedy.loss, result.greedy.excess) == ("3", 16, 3)


@pytest.mark.parametrize("seed", range(150))
def test_plans_equal_brute_force(seed):
    case = random_case(seed)
    brute, result = Brute(case), uncres.plan_recovery(case.network(), **case.options())
    assert result.status == "optimal"
    assert result.loss == pytest.approx(brute.least, abs=1e-9)
    assert result.residual == pytest.approx(brute.residual(brute.least), abs=1e-9)
    ends = brute.ends_of(result)
    assert brute.loss(ends)[0] == pytest.approx(result.loss, abs=1e-9)
    for repair in result.order:
        component = case.failed.index((repair.kind, repair.id))
        back = sum(1 << bit for bit in np.flatnonzero(ends[0] <= repair.end))
        assert repair.end - repair.start == pytest.approx(brute.times[component])
        assert repair.flow == pytest.approx(brute.intact - brute.missing[back], abs=1e-9)
    for crew in range(1, case.crews + 1):
        own = [repair for repair in result.order if repair.crew == crew]
        assert all(first.end <= second.start for first, second in itertools.pairwise(own))
    shuffled = case.network(random.Random(seed).shuffle)
    assert uncres.plan_recovery(shuffled, **case.options()).loss == pytest.approx(result.loss)


@pytest.mark.parametrize("seed", range(1000, 1060))
def test_without_the_search_the_bound_is_true_and_optimal_is_proved(seed, monkeypatch):
    monkeypatch.setattr(planner, "MOST_COMPONENTS", 0)
    monkeypatch.setattr(planner, "_MOST_WITHOUT_HEURISTICS", 0)
    case = random_case(seed, most=6)
    brute, result = Brute(case), uncres.plan_recovery(case.network(), **case.options())
    assert result.bound - 1e-9 <= brute.least <= result.loss + 1e-9 <= result.greedy.loss + 2e-9
    assert brute.loss(brute.ends_of(result))[0] == pytest.approx(result.loss, abs=1e-9)
    assert (result.status == "optimal") == (result.bound == pytest.approx(result.loss))


def test_an_own_order_is_scored_beside_the_best():
    result = uncres.plan_recovery(SERIES, failed_links="all", order="3,2,1")
    assert [each.id for each in result.order] == ["3", "2", "1"]
    assert (result.status, result.loss, result.best.loss, result.excess) == ("feasible", 16, 13, 3)
    assert "saves 3" in result.summary()
    assert uncres.plan_recovery(SERIES, failed_links="all", order=[2, 1, 3]).status == "optimal"


def test_each_repair_of_an_order_goes_to_the_first_free_crew():
    network = network_of(*(("S", "T", 1, {"repair": time}) for time in (4, 1, 2, 2)))
    result = uncres.plan_recovery(network, failed_links="all", crews=2, order="1..4")
    assert [(each.crew, each.start, each.end) for each in result.order] == [
        (1, 0, 4),
        (2, 0, 1),
        (2, 1, 3),
        (2, 3, 5),
    ]


def test_an_id_of_both_kinds_needs_its_kind():
    network = network_of((1, 2, 5), (2, 3, 5), source=1, sink=3)
    damage = {"failed_links": "1,2", "failed_nodes": "2"}
    with pytest.raises(uncres.InputError, match="write link:2 or node:2"):
        uncres.plan_recovery(network, **damage, order="1,2")
    result = uncres.plan_recovery(network, **damage, order="node:2,1,link:2")
    assert [each.kind for each in result.order] == ["node", "link", "link"]


def test_uncertain_times_are_taken_at_the_belief():
    network = network_of(("S", "T", 4, {"repair": "linear(0, 10)"}), ("S", "T", 3, {"repair": 3}))
    hopeful, wary = (
        uncres.plan_recovery(network, failed_links="all", belief=p) for p in (0.2, 0.9)
    )
    assert (hopeful.best.order, hopeful.loss) == (("1", "2"), 4 * 2 + 3 * 5)
    assert (wary.best.order, wary.loss) == (("2", "1"), 3 * 3 + 4 * 12)
    for outlook in hopeful.beliefs:
        time = 10 * outlook.belief
        assert (outlook.loss, outlook.finish) == pytest.approx(
            (4 * time + 3 * (time + 3), time + 3)
        )
    assert [each.belief for each in hopeful.beliefs][:3] == [0.1, 0.2, 0.25]


@pytest.mark.parametrize(
    ("options", "loss", "residual"),
    [
        ({"failed_links": "4"}, 0, 0),
        ({"failed_links": "3"}, 1, 0.5),
        ({"failed_links": "all", "failed_nodes": "all"}, 6 * 5 + 1, 31 / 48),
        ({"failed_links": "1..3", "horizon": 0.5}, 3, 1),
        ({"failed_links": "1..3", "repair": 0}, 0, 0),
        ({"failed_links": "1..3", "crews": 50}, 6, 0.25),
    ],
)
def test_corner_cases(options, loss, residual):
    network = network_of(("S", "a", 5), ("a", "T", 5), ("S", "T", 1), ("T", "S", 1))
    result = uncres.plan_recovery(network, **options)
    assert (result.status, result.loss, result.residual) == ("optimal", loss, residual)
    measures = uncres.rank_components(network, **options).to_dict()["components"]
    assert all(value is not None for each in measures for value in each.values())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "nothing is down"),
        ({"failed_links": "9"}, "failed_links: there is no link '9'"),
        ({"failed_links": "all", "order": "1,2"}, "order: it leaves out 3"),
        ({"failed_links": "1,2", "order": "1,2,3"}, "no failed component '3'"),
        ({"failed_links": "1", "crews": 0}, "crews"),
        ({"failed_links": "1", "repair": "lognormal(1,1)", "belief": 1}, "never end"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(uncres.InputError, match=message):
        uncres.plan_recovery(SERIES, **options)


def test_a_large_damage_gets_a_plan_and_a_bound(data):
    path = data / "tntp" / "Anaheim" / "Anaheim_net.tntp"
    network = uncres.read_network(path, source="1..19", sink="20..38")
    lost = [link.id for link in uncres.evaluate(network).links if link.loss][:100]
    result = uncres.plan_recovery(network, failed_links=lost, crews=3, time_limit=2)
    assert 0 < result.bound <= result.loss <= result.greedy.loss
    assert sorted(each.id for each in result.order) == sorted(lost)
