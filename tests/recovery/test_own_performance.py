"""A user's own performance in `plan_recovery` and `rank_components`."""

import itertools
import math
import pickle
import random
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import uncres
from tests.performance.own import JoinedPairs, random_network
from tests.recovery.brute import Brute, Case, random_case
from tests.recovery.test_importance import MEASURES, pairwise_copeland
from uncres.recovery import planner

ROAD7 = uncres.read_network("road7")


class Customers:
    """Each customer is served while one of two routes is open. The span may be exceeded."""

    def __init__(self, network):
        draw = random.Random(len(network.links))
        links = range(len(network.links))
        self.customers = [
            (draw.uniform(1, 9), [set(draw.sample(links, draw.randint(1, 3))) for _ in range(2)])
            for _ in range(8)
        ]
        self.span = 0.7 * sum(weight for weight, _ in self.customers)

    def unserved(self, closed):
        return [each for each in self.customers if all(route & set(closed) for route in each[1])]

    def shortfall(self, shares):
        return sum(weight for weight, _ in self.unserved(shares))


class CustomersWithBound(Customers):
    def most_gained(self, closed):
        unserved = self.unserved(closed)
        return [sum(weight for weight, (a, b) in unserved if link in a | b) for link in closed]


class WeakestLinks(Customers):
    """Each customer gets the least share on the first route, which is concave."""

    concave = True

    def __init__(self, network):
        super().__init__(network)
        self.span = sum(weight for weight, _ in self.customers)

    def shortfall(self, shares):
        return sum(weight for weight, (route, _) in self.customers if route & set(shares))

    def tangents(self, links, shares):
        shortfalls, slopes = np.zeros(len(shares)), np.zeros(shares.shape)
        for row, (weight, (route, _)) in itertools.product(range(len(shares)), self.customers):
            columns = [column for column, link in enumerate(links) if link in route]
            if columns:
                weakest = min(columns, key=shares[row].__getitem__)
                shortfalls[row] += weight * (1 - shares[row, weakest])
                slopes[row, weakest] -= weight
        return shortfalls, slopes


KINDS = [JoinedPairs, Customers, CustomersWithBound, WeakestLinks]


class BareCase(Case):
    """A case whose network has no capacities, sources or sinks."""

    def network(self):
        graph = nx.MultiGraph()
        graph.add_nodes_from((name, {"repair": own["repair"]}) for name, own in self.nodes.items())
        for tail, head, _, own in self.links:
            graph.add_edge(tail, head, id=own["id"], repair=own["repair"])
        return uncres.from_networkx(graph)


class OwnBrute(Brute):
    def __init__(self, case, kind):
        self.performance = kind(case.network())
        super().__init__(case)

    def _flow(self, repaired):
        """The service with this set repaired, in the place of the flow."""
        down = {each for bit, each in enumerate(self.case.failed) if not repaired >> bit & 1}
        links, names = self.network.links, self.network.nodes.id
        closed = {
            row: 0.0
            for row, (name, tail, head) in enumerate(
                zip(links.id, links.tail, links.head, strict=True)
            )
            if down & {("link", name), ("node", names[tail]), ("node", names[head])}
        }
        return max(self.performance.span - self.performance.shortfall(closed), 0)

    def solve(self, function, **more):
        return function(self.network, performance=self.performance, **self.case.options(), **more)


def brute_force(seed, kind, **shape):
    return OwnBrute(BareCase(**vars(random_case(seed, **shape))), kind)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("heuristics_first", [False, True])
def test_plans_equal_brute_force(kind, heuristics_first, monkeypatch):
    if heuristics_first:
        monkeypatch.setattr(planner, "_MOST_WITHOUT_HEURISTICS", 0)
    beats_greedy = 0
    for seed in range(12 if heuristics_first else 40):
        brute = brute_force(seed, kind, most=6)
        result = brute.solve(uncres.plan_recovery)
        assert result.status == "optimal"
        assert result.loss == result.bound == pytest.approx(brute.least, abs=1e-9)
        assert result.residual == pytest.approx(brute.residual(brute.least), abs=1e-9)
        assert result.shortfall == pytest.approx(brute.missing[0])
        ends = brute.ends_of(result)
        assert brute.loss(ends)[0] == pytest.approx(result.loss, abs=1e-9)
        for repair in result.order:
            back = sum(1 << bit for bit in np.flatnonzero(ends[0] <= repair.end))
            assert repair.shortfall == pytest.approx(brute.missing[back], abs=1e-9)
        beats_greedy += result.greedy.excess > 0
    assert beats_greedy or heuristics_first


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=25)
@given(seed=st.integers(0, 10**6))
def test_without_the_exact_search_the_bound_is_below_the_optimum(kind, seed):
    brute = brute_force(seed, kind, most=6)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(planner, "MOST_COMPONENTS", 0)
        patch.setattr(planner, "_MOST_WITHOUT_HEURISTICS", 0)
        patch.setattr(planner, "_PATIENCE", 10)
        result = brute.solve(uncres.plan_recovery)
    assert result.bound - 1e-9 <= brute.least <= result.loss + 1e-9 <= result.greedy.loss + 2e-9
    assert brute.loss(brute.ends_of(result))[0] == pytest.approx(result.loss, abs=1e-9)
    assert (result.status == "optimal") == (result.bound == pytest.approx(result.loss))


@pytest.mark.parametrize("kind", KINDS)
def test_greedy_takes_the_quickest_gain_and_its_order_can_be_scored(kind):
    for seed in range(10):
        brute = brute_force(seed, kind, most=6, crews=1)
        greedy = brute.solve(uncres.plan_recovery).greedy
        scored = brute.solve(uncres.plan_recovery, order=greedy.order)
        assert scored.loss == greedy.loss == pytest.approx(brute.loss(brute.ends_of(scored))[0])
        assert scored.excess == pytest.approx(scored.loss - brute.least, abs=1e-9)
        back = 0
        for repair in scored.order:
            ratios = [
                (brute.missing[back] - brute.missing[back | 1 << bit]) / max(time, 1e-100)
                for bit, time in enumerate(brute.times)
            ]
            chosen = brute.case.failed.index((repair.kind, repair.id))
            assert ratios[chosen] == pytest.approx(max(ratios))
            back |= 1 << chosen


@pytest.mark.parametrize("kind", KINDS)
def test_measures_equal_brute_force(kind):
    for seed in range(2000, 2020):
        brute = brute_force(seed, kind, most=5)
        delay = [3, 0.4, 0][seed % 3]
        found = brute.solve(uncres.rank_components, delay=delay).components
        for each in found:
            wanted = brute.measures(brute.case.failed.index((each.kind, each.id)), delay)
            assert {name: getattr(each, name) for name in wanted} == pytest.approx(wanted, abs=1e-9)
            assert each.proved
        urgency = np.column_stack([found.column(name) for name in MEASURES[:3]]) * [-1, 1, -1]
        assert found.column("copeland").tolist() == pairwise_copeland(urgency)


def test_random_damage_equals_brute_force_on_each_possible_sample():
    # Four links always fail and one never does, so link 4 decides between two samples.
    pairs = ["ab", "bc", "cd", "ce", "ef", "ac"]
    times, chances = [2, 1, 3, 0.5, 1, 4], [1, 1, 1, 0.5, 0, 1]
    links = [
        (*pair, None, {"id": str(number), "repair": time})
        for number, (pair, time) in enumerate(zip(pairs, times, strict=True), 1)
    ]
    nodes = {name: {"repair": 1} for name in "abcdef"}
    values = {name: [] for name in "12346"}
    for failed in ("1236", "12346"):
        case = BareCase(links, nodes, [("link", name) for name in failed], crews=2, horizon=None)
        brute = OwnBrute(case, JoinedPairs)
        for component, name in enumerate(failed):
            values[name].append(brute.measures(component, delay=3))

    graph = case.network().to_networkx()
    for *_, name, columns in graph.edges(keys=True, data=True):
        columns["failure_probability"] = chances[int(name) - 1]
    network = uncres.from_networkx(graph)
    result = uncres.rank_components(network, performance=JoinedPairs(network), samples=50, crews=2)
    for name, measure in itertools.product(values, ("repair_time", "delay_worth")):
        percentiles = getattr(result.links.by_id(name), f"{measure}_percentiles")
        possible = [each[measure] for each in values[name]]
        assert (percentiles[0], percentiles[-1]) == pytest.approx((min(possible), max(possible)))
    assert [link.id for link in result.links if link.too_few] == ["5"]


def test_without_sources_betweenness_is_over_all_pairs_and_has_no_flow():
    network = uncres.from_networkx(nx.lollipop_graph(4, 3))
    result = uncres.rank_components(
        network, performance=JoinedPairs(network), samples=100, failures=3
    )
    graph = nx.Graph(network.to_networkx())
    shortest = nx.edge_betweenness_centrality(graph)
    currents = nx.edge_current_flow_betweenness_centrality(graph, normalized=False)
    scale = result.links.column("random_walk_betweenness").sum() / sum(currents.values())
    for link in result.links:
        ends = (link.from_node, link.to_node)
        assert link.shortest_path_betweenness == pytest.approx(shortest[ends])
        current = currents.get(ends) or currents[ends[::-1]]
        assert link.random_walk_betweenness == pytest.approx(current * scale)
        assert link.flow_betweenness is None
    assert len(result.correlations) == 6
    assert "every node" in result.notes[-2]
    assert "Flow betweenness was skipped" in result.notes[-1]


class Weights:
    """Each closed link loses its own weight, so Smith's rule gives the best order for one crew."""

    def __init__(self, count):
        self.weights = np.random.default_rng(count).permutation(count) + 1.0
        self.span = self.weights.sum()
        self.asked = []

    def shortfall(self, shares):
        self.asked.append(frozenset(shares))
        return self.weights[list(shares)].sum()

    def least_loss(self):
        return np.sort(self.weights)[::-1] @ np.arange(1, len(self.weights) + 1)


class WeightsWithBound(Weights):
    def most_gained(self, closed):
        return self.weights[closed]


def plan_for(performance, **options):
    network = uncres.from_networkx(nx.path_graph(len(performance.weights) + 1))
    return uncres.plan_recovery(network, performance=performance, failed_links="all", **options)


def test_no_state_is_probed_twice_and_a_bound_saves_probes():
    plain, bounded = Weights(9), WeightsWithBound(9)
    for performance in (plain, bounded):
        result = plan_for(performance)
        assert (result.status, result.loss) == ("optimal", performance.least_loss())
        assert len(set(performance.asked)) == len(performance.asked)
    assert len(bounded.asked) < len(plain.asked) / 4


@pytest.mark.parametrize("count", [40, 70])
def test_a_true_bound_proves_a_plan_for_many_failures(count, monkeypatch):
    monkeypatch.setattr(planner, "_PATIENCE", 1)
    performance = WeightsWithBound(count)
    result = plan_for(performance)
    assert (result.status, result.loss) == ("optimal", performance.least_loss())


def test_a_search_that_is_cut_short_claims_no_proof():
    performance = Weights(40)
    result = plan_for(performance, time_limit=0.2)
    assert (result.status, result.stopped) == ("feasible", "time_limit")
    # Even the first repair's time alone loses the whole span.
    assert performance.span < result.bound < performance.least_loss() <= result.loss


class Made:
    span = 12

    def __init__(self, shortfall, **more):
        vars(self).update(shortfall=shortfall, **more)


@pytest.mark.parametrize("function", [uncres.plan_recovery, uncres.rank_components])
@pytest.mark.parametrize(
    ("performance", "cause"),
    [
        (Made(lambda shares: [0, 3, 5, 4][len(shares)]), r"from 4 to 5 as link \d was repaired"),
        (Made(lambda shares: math.nan if len(shares) == 2 else len(shares)), "'nan' with link"),
        (Made(len, most_gained=lambda closed: [0.5] * len(closed)), "allow only 1.5"),
        (Made(len, most_gained=lambda closed: [1]), "most_gained must be numbers"),
        (len, "pass an object with a number 'span'"),
    ],
)
def test_what_would_give_a_wrong_plan_is_refused(function, performance, cause):
    with pytest.raises(uncres.InputError, match=cause):
        function(ROAD7, performance=performance, failed_links="1,2,3")


@pytest.mark.parametrize(
    ("function", "damage"),
    [
        (uncres.plan_recovery, {"failed_links": "all", "crews": 2, "repair": "linear(1, 3)"}),
        (uncres.plan_recovery, {"failed_links": "all", "repair": 0}),
        (uncres.rank_components, {"failed_links": "1,2", "failed_nodes": "0"}),
        (uncres.rank_components, {"samples": 60, "failures": 3}),
    ],
)
def test_the_result_is_shown_and_saved_without_a_word_of_flow(function, damage, write):
    network = random_network(1)
    result = function(network, performance=JoinedPairs(network), **damage)
    uncres.save(result, "out.html", "out.csv", "out.json", "out.geojson", "out.svg")
    shown = Path("out.html").read_text("utf-8") + Path("out.svg").read_text("utf-8")
    assert "performance JoinedPairs" in shown
    shown = re.sub(r"base64,[^\"]*|Flow betweenness was skipped[^.]*", "", shown)
    assert re.findall(r"(?i)\bflow\b", shown) == []
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_a_shortfall_stands_in_the_place_of_each_flow():
    own = uncres.plan_recovery(ROAD7, performance=Made(len), failed_links="1,2").to_dict()
    assert (own["intact_flow"], own["damaged_flow"], own["shortfall"]) == (None, None, 2)
    assert [(each["flow"], each["shortfall"]) for each in own["order"]] == [(None, 1), (None, 0)]
    harmless = uncres.plan_recovery(ROAD7, performance=Made(lambda shares: 0), failed_links="1")
    assert harmless.summary().startswith("The damage causes no shortfall")
    assert "shortfall" not in str(uncres.plan_recovery(ROAD7, failed_links="1,2").to_dict())
