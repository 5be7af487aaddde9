import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest
from scipy.stats import spearmanr

import uncres
from tests.oracles import network_of
from tests.recovery.brute import Brute, random_case
from uncres.recovery import planner

MEASURES = ("repair_time", "birnbaum", "achievement_worth", "reduction_worth", "delay_worth")
PORTS = {
    "13": (1, 0.684913, 0.345411, 0.216497, 0.284965, 21),
    "7": (2, 0.032087, 0.938626, 0.855035, 0.006042, 13),
    "6": (3, 0.036493, 0.945883, 0.838347, 0.011029, 11),
    "20": (4, 0.024804, 1, 0.884126, 0.014290, -1),
    "22": (5, 0.015473, 1, 0.924421, 0.013235, -5),
    "9": (6, 0.007905, 1, 0.959905, 0.009750, -9),
    "15": (7, 0.001296, 1, 0.993199, 0.001598, -13),
    "12": (8, 0, 1, 1, 0, -17),
}


def pairwise_copeland(urgency):
    gaps = urgency[:, None] - urgency[None]
    return ((gaps > 1e-9).astype(int) - (gaps < -1e-9)).sum(axis=(1, 2)).tolist()


def test_the_eight_ports(run):
    found = run("importance", "ports23", "--json").json
    assert len(found["components"]) == len(PORTS)
    for each in found["components"]:
        values = [each[name] for name in (*MEASURES, "copeland")]
        assert values == pytest.approx(PORTS[each["id"]], abs=5e-7)
        assert each["proved"]
    rankings = {each["measure"]: each for each in found["rankings"]}
    assert rankings["copeland"]["order"] == rankings["repair_time"]["order"] == list(PORTS)
    assert rankings["birnbaum"]["residual"] == pytest.approx((7302 + 296 - 261) / (9 * 4287))


@pytest.mark.parametrize("seed", [*range(2000, 2120), 5848])
def test_measures_equal_brute_force(seed):
    case = random_case(seed, most=7, crews=1) if seed % 2 else random_case(seed, most=5)
    delay = random.Random(seed).choice([3, 3, 0.4, 0])
    brute = Brute(case)
    for network in (case.network(), case.network(random.Random(seed).shuffle)):
        found = uncres.rank_components(network, **case.options(), delay=delay).components
        for each in found:
            wanted = brute.measures(case.failed.index((each.kind, each.id)), delay)
            assert {name: getattr(each, name) for name in wanted} == pytest.approx(wanted, abs=1e-9)
            assert each.proved
        assert found.column("birnbaum").dtype == float
        urgency = np.column_stack([found.column(name) for name in MEASURES[:3]]) * [-1, 1, -1]
        assert found.column("copeland").tolist() == pairwise_copeland(urgency)


def test_a_value_from_an_unproved_plan_is_marked(monkeypatch, run):
    monkeypatch.setattr(planner, "MOST_COMPONENTS", 0)
    done = run("importance", "ports23")
    assert "node 13 *" in done.out
    assert "not proved best" in done.out


@pytest.fixture(scope="module")
def sampled():
    return uncres.rank_components(uncres.read_network("grid30"), samples=150, failures=12)


def test_random_damage_ranks_by_percentiles(sampled):
    assert sampled.links.column("failures").sum() == 150 * 12
    for name, sign in (("repair_time", -1), ("delay_worth", 1)):
        table = sign * np.array(sampled.links.column(f"{name}_percentiles").tolist())
        assert table.shape == (41, 99)
        assert sampled.links.column(f"copeland_{name}").tolist() == pairwise_copeland(table)
    assert len(sampled.correlations) == 10
    for pair in sampled.correlations:
        columns = (sampled.links.column(name).astype(float).round(9) for name in (pair.a, pair.b))
        assert pair.spearman == pytest.approx(spearmanr(*columns).statistic)


def test_betweenness_equals_networkx(sampled):
    network = uncres.read_network("grid30")
    graph = nx.Graph(uncres.to_networkx(network))
    ends = [[n for n in graph if graph.nodes[n][limit]] for limit in ("supply", "demand")]
    pairs = list(itertools.product(*ends))
    currents = nx.edge_current_flow_betweenness_centrality_subset(graph, *ends)
    shortest = dict.fromkeys(map(frozenset, graph.edges), 0)
    for pair in pairs:
        paths = list(nx.all_shortest_paths(graph, *pair))
        for step in itertools.chain(*map(itertools.pairwise, paths)):
            shortest[frozenset(step)] += 1 / len(paths) / len(pairs)
    walk = {frozenset(edge): value for edge, value in currents.items()}
    scale = sampled.links.column("random_walk_betweenness").sum() / sum(walk.values())
    for link in sampled.links:
        edge = frozenset((link.from_node, link.to_node))
        assert link.shortest_path_betweenness == pytest.approx(shortest[edge])
        assert link.random_walk_betweenness == pytest.approx(walk[edge] * scale, abs=1e-12)
    link = sampled.links.by_id("12-13")
    without = nx.restricted_view(graph, [], [("12", "13")])
    whole, rest = (sum(nx.maximum_flow_value(g, *pair) for pair in pairs) for g in (graph, without))
    assert link.flow_betweenness == pytest.approx(1 - rest / whole)


def test_a_sample_is_the_importance_of_its_damage():
    links = [("S", "a", 5), ("a", "T", 5), ("S", "T", 1)]
    named = uncres.rank_components(network_of(*links), failed_links="all").components
    drawn = uncres.rank_components(network_of(*links), samples=20, failures=3).links
    for one, many in zip(named, drawn, strict=True):
        assert set(many.repair_time_percentiles) == {one.repair_time}
        assert set(many.delay_worth_percentiles) == {one.delay_worth}


def test_links_fail_by_their_chances_and_rare_ones_are_not_ranked():
    chances = [0.9, 0.3, 0.01, 0]
    links = [("S", "T", n, {"id": n, "failure_probability": p}) for n, p in enumerate(chances, 1)]
    result = uncres.rank_components(network_of(*links), samples=400)
    for link, chance in zip(result.links, chances, strict=True):
        assert abs(link.failures - 400 * chance) <= 4 * math.sqrt(400 * chance * (1 - chance))
    assert [link.too_few for link in result.links] == [False, False, True, True]
    assert result.links[2].copeland_repair_time is None
    assert list(uncres.rank_components(network_of(*links[::-1]), samples=400).links[::-1]) == list(
        result.links
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"samples": 5}, "no link has a failure_probability"),
        ({"failures": 3}, "only 2 links can fail"),
        ({"failures": 1, "failed_links": "1"}, "both named and random"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(uncres.InputError, match=message):
        uncres.rank_components(network_of(("S", "T", 1), ("S", "T", 2)), **options)
