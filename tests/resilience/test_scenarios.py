import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

import uncres
from tests.oracles import cold_flow, network_of, networks
from tests.recovery.brute import random_case
from uncres import InputError, Linear, evaluate
from uncres.resilience.scenario_exposure import ScenarioExposure

MEASURES = ("resilience", "expected_response", "assured_response")


@pytest.fixture(scope="module")
def road7():
    return uncres.read_network("road7")


@pytest.mark.parametrize(
    ("option", "ids", "resilience"),
    [
        ("links", "2,5", 0.5287),
        ("links", "1,3,8", 0.6611),
        ("nodes", "A", 0.7456),
        ("nodes", "B,D", 0.4792),
    ],
)
def test_road7(run, option, ids, resilience):
    found = run("evaluate", "road7", f"--hit-{option}", ids, "--json").json
    assert found["resilience"] == pytest.approx(resilience, abs=5e-5)


@settings(max_examples=25)
@given(networks(most_nodes=6, most_links=9))
def test_a_scenario_of_one_link_is_that_link(network):
    flow = evaluate(network).max_flow
    for options in ({}, {"floor": flow * 0.6, "target": flow * 0.9, "both_ways": True}):
        scenarios = {name: {"hit_links": [name]} for name in network.links.id}
        result = evaluate(network, scenarios=scenarios, **options)
        for each in result.scenarios:
            link = result.links.by_id(each.name)
            for name in MEASURES:
                assert getattr(each, name) == pytest.approx(getattr(link, name), abs=1e-9)


def on_a_grid(network, hit, belief, floor, full, instants=150):
    """The mean service at the middles of many instants, each by a cold solve."""
    tables, total = {"link": network.links, "node": network.nodes}, 0
    for time in (np.arange(instants) + 0.5) * 10 / instants:
        shares = {kind: np.ones(len(table)) for kind, table in tables.items()}
        for kind, name in hit:
            table = tables[kind]
            row = table.id.index(name)
            drop, repair = table.drop[row].icdf(belief), table.repair[row].icdf(belief)
            shares[kind][row] = 1 - drop * max(1 - time / repair, 0)
        links, nodes = tables.values()
        least = np.min([shares["link"], shares["node"][links.tail], shares["node"][links.head]], 0)
        nodes = replace(
            nodes, supply=nodes.supply * shares["node"], demand=nodes.demand * shares["node"]
        )
        flow = cold_flow(replace(network, nodes=nodes), dict(enumerate(links.capacity * least)))
        total += np.clip((float(flow) - floor) / (full - floor), 0, 1)
    return total / instants


@pytest.mark.parametrize("seed", range(15))
def test_random_scenarios_agree_with_a_fine_grid(seed):
    case, draw = random_case(seed), random.Random(seed)
    for columns in (*case.nodes.values(), *(link[3] for link in case.links)):
        columns["drop"] = Linear(draw.uniform(0, 0.5), draw.uniform(0.6, 1))
        columns["repair"] = Linear(draw.uniform(1, 4), draw.uniform(5, 25))
    network = case.network()
    flow = float(cold_flow(network))
    floor, full = draw.choice([(0, flow), (0.5 * flow, 0.95 * flow)])
    hit = {
        key.replace("failed", "hit"): ids for key, ids in case.options().items() if "failed" in key
    }
    options = {"floor": floor, "target": full, "threshold": 0.8, **hit}
    found = evaluate(network, belief=0.7, **options).scenario
    assert found.assured_response == pytest.approx(
        on_a_grid(network, case.failed, 0.7, floor, full), abs=1e-4
    )
    response = on_a_grid(network, case.failed, found.resilience, floor, full)
    assert response >= 0.8 - 1e-4 or found.resilience == 0
    assert response <= 0.8 + 1e-4 or found.resilience == 1
    table = evaluate(network, method="99", points=1999, **options).scenario
    assert found.expected_response == pytest.approx(table.expected_response, abs=3e-4)


def test_both_ways_closes_the_opposite_link():
    network = network_of(("S", "T", 5), ("T", "S", 9), ("S", "a", 2), ("a", "T", 2), ("T", "S", 1))
    assert evaluate(network).links.column("loss").tolist() == [5, 0, 2, 2, 0]
    links = evaluate(network, both_ways=True).links
    assert links.column("loss").tolist() == [5, 5, 2, 2, 5]
    assert links[1].resilience == links[0].resilience < 1


def test_a_study_s_scenarios_are_ranked_and_the_command_line_replaces_them(write, run):
    run("cases", "copy", "road7", ".")
    write(
        'links = "links.csv"\n[scenarios.storm]\nhit-nodes = "A"\n[scenarios.flood]\n'
        'hit-links = [2, 5]\n[scenarios.drizzle]\nhit-links = "2,5"\ndrop = 0.1\n',
        "study.toml",
    )
    found = run("evaluate", "study.toml", "--json").json
    ranking = [(each["name"], round(each["resilience"], 4)) for each in found["scenarios"]]
    assert ranking == [("flood", 0.5287), ("storm", 0.7456), ("drizzle", 1)]
    assert "worst scenario, flood" in run("compare", "study.toml", "--samples", 100).words
    assert run("evaluate", "study.toml", "--hit-links", "1", "--json").json["scenarios"] == []


def test_compare_draws_for_each_link_of_a_scenario(road7):
    alone = uncres.compare(road7, hit_links="10", samples=5000)
    assert alone.probability == alone.links.by_id(10).probability
    # Parallel links lose what they drop, and with a repair of 10 half of that on average.
    network = network_of(("S", "T", 1), ("S", "T", 1))
    both = uncres.compare(network, hit_links="all", repair=10, threshold=0.875)
    assert both.resilience == pytest.approx(0.25)
    assert both.probability == pytest.approx(0.5**2 / 2, abs=0.004)


def test_stopping_early_decides_each_draw_as_the_whole_curve_does(road7, monkeypatch):
    options = {"hit_nodes": "B,D", "hit_links": "1", "samples": 3000, "floor": 3}
    quick, whole = uncres.compare(road7, **options), ScenarioExposure.shortfalls
    monkeypatch.setattr(ScenarioExposure, "shortfalls", lambda *given: whole(*given[:3]))
    assert 0 < uncres.compare(road7, **options).probability == quick.probability < 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"hit_links": "99"}, "hit_links: there is no link '99'"),
        ({"scenarios": {"flood": {"hit_nodes": "Q"}}}, "scenario flood: hit_nodes: there is no"),
        ({"scenarios": {"flood": {}}}, "scenario flood: it hits nothing"),
        ({"scenarios": {"flood": {"hit_link": 1}}}, "did you mean 'hit-links'"),
        ({"scenarios": [{"hit_links": 1}]}, "needs a name"),
    ],
)
def test_bad_scenarios(road7, options, message):
    with pytest.raises(InputError, match=message):
        evaluate(road7, **options)


def test_scenario_objects_and_mappings_mean_the_same():
    network = uncres.read_network("road7")
    terms = {"flood": {"hit_links": [2, 5], "drop": 1}, "fire": {"hit_nodes": "A", "repair": "3"}}
    expected = uncres.evaluate(network, scenarios=terms).to_dict()
    flood, fire = (uncres.Scenario(name, **each) for name, each in terms.items())
    for scenarios in (
        [flood, fire],
        (flood, {"name": "fire", **terms["fire"]}),
        {"flood": uncres.Scenario(**terms["flood"]), "fire": fire},
    ):
        assert uncres.evaluate(network, scenarios=scenarios).to_dict() == expected
    assert uncres.evaluate(network, scenarios=flood).scenarios[0].hit_links == ("2", "5")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: [uncres.Scenario(hit_links=1)], "has no name"),
        (lambda: [uncres.Scenario("a", hit_links=1)] * 2, "a name of its own"),
        (lambda: {"b": uncres.Scenario("a", hit_links=1)}, "keep one of the two names"),
        (lambda: [uncres.Scenario("a", hit_links=1, drop=2)], "drop: 2 goes above 1"),
        (lambda: [uncres.Scenario("a")], "scenario a: it hits nothing"),
    ],
)
def test_bad_scenario_objects(make, cause):
    with pytest.raises(uncres.InputError, match=cause):
        uncres.evaluate(uncres.read_network("road7"), scenarios=make())
