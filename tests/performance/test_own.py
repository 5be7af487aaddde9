"""A user's own performance in `evaluate` and `compare`."""

import math
import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from scipy.integrate import quad

import uncres
from tests.oracles import cold_flow, networks
from tests.performance.own import JoinedPairs, exact_response, figures, measures_of, random_network

ROAD7 = uncres.read_network("road7")
DROP, REPAIR = uncres.Linear(0.1, 1), uncres.Zigzag(2, 6, 30)
LAWS = {"drop": DROP, "repair": REPAIR}


def links_at(network, node):
    row = network.nodes.id.index(node)
    return np.flatnonzero((network.links.tail == row) | (network.links.head == row)).tolist()


@pytest.mark.parametrize("seed", range(3))
def test_each_link_agrees_with_brute_force(seed):
    network = random_network(seed)
    joined = JoinedPairs(network)
    result = uncres.evaluate(network, performance=joined, threshold=0.93, **LAWS)
    for row, link in enumerate(result.links):

        def response_at(at, row=row):
            return exact_response(joined, [[row]], [DROP.icdf(at)], [REPAIR.icdf(at)])

        assert link.loss == pytest.approx(joined.shortfall({row: 0}))
        assert figures(link) == pytest.approx(measures_of(response_at, 0.93), abs=1e-5)
    assert 0 < result.resilience == min(link.resilience for link in result.links) < 1
    assert (result.max_flow, result.cut) == (None, ())


@pytest.mark.parametrize("own_laws", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_scenario_agrees_with_brute_force(seed, own_laws):
    choices = {"drop": ["linear(0.3, 1)", 1], "repair": ["linear(1, 9)", "zigzag(1, 3, 15)"]}
    network = random_network(seed, **(choices if own_laws else {}))
    joined = JoinedPairs(network)
    flood = uncres.Scenario("flood", hit_links=[1, 3, 5], hit_nodes=[4])
    result = uncres.evaluate(network, performance=joined, scenarios=[flood], threshold=0.8, **LAWS)

    components = [[0], [2], [4], links_at(network, "4")]
    drops = [network.links.drop[row] or DROP for row in (0, 2, 4)] + [DROP]
    repairs = [network.links.repair[row] or REPAIR for row in (0, 2, 4)] + [REPAIR]

    def response_at(at):
        values = ([law.icdf(at) for law in laws] for laws in (drops, repairs))
        return exact_response(joined, components, *values)

    (found,) = result.scenarios
    assert figures(found) == pytest.approx(measures_of(response_at, 0.8), abs=2e-5)
    assert found.loss == pytest.approx(
        joined.shortfall({k: 0 for each in components for k in each})
    )
    assert 0 < result.resilience == found.resilience < 1


def test_probabilities_agree_with_brute_force():
    network = random_network(1)
    joined = JoinedPairs(network)
    options = {"performance": joined, "threshold": 0.9, "samples": 3000, **LAWS}
    result = uncres.compare(network, hit_links=[1, 2, 4], **options)
    generator = np.random.default_rng(7)

    def probability(components):
        draws = generator.random((3000, 2, len(components)))
        responses = [
            exact_response(joined, components, DROP.icdf(a), REPAIR.icdf(b)) for a, b in draws
        ]
        return np.mean(np.array(responses) >= 0.9)

    weakest = result.weakest(1)[0]
    for found, components in (
        (result.scenario, [[0], [1], [3]]),
        (weakest, [[network.links.id.index(weakest.id)]]),
    ):
        assert 0.1 < found.probability < 0.95
        assert found.probability == pytest.approx(probability(components), abs=0.04)
    assert result.probability == result.scenario.probability


class Delay:
    """The delay from S to T, where a link at share s takes its time over s. It bends both ways."""

    span = 5.0

    def __init__(self, network):
        self.links = network.links
        self.source, self.sink = (network.nodes.id.index(name) for name in "ST")
        self.normal = self.time({})

    def time(self, shares):
        graph = nx.DiGraph()
        for link, ends in enumerate(zip(self.links.tail, self.links.head, strict=True)):
            graph.add_edge(*ends, weight=(1 + link % 3) / max(shares.get(link, 1), 1e-9))
        return nx.dijkstra_path_length(graph, self.source, self.sink)

    def shortfall(self, shares):
        return min(self.time(shares) - self.normal, self.span)


@pytest.mark.parametrize(("drop", "repair"), [(1, 4), (0.6, 25), (0.3, 1e6)])
def test_a_smooth_curve_agrees_with_quadrature(drop, repair):
    delay = Delay(ROAD7)
    result = uncres.evaluate(ROAD7, performance=delay, drop=drop, repair=repair)
    assert result.links.column("loss").any()
    for row, link in enumerate(result.links):

        def lost(time, row=row):
            return delay.shortfall({row: 1 - drop * (1 - time / repair)})

        area, _ = quad(lost, 0, min(repair, 10), limit=200, epsabs=1e-8)
        assert link.assured_response == pytest.approx(1 - area / 10 / delay.span, abs=1e-5)


class Staircase:
    span = 1

    def __init__(self, steps):
        self.steps = steps

    def shortfall(self, shares):
        return 1 - math.floor(shares.get(0, 1) * self.steps) / self.steps


@pytest.mark.parametrize("steps", [1, 2, 8, 20, 100])
def test_equal_steps_are_not_taken_for_a_straight_line(steps):
    result = uncres.evaluate(ROAD7, performance=Staircase(steps), drop=1, repair=10)
    assert result.links[0].assured_response == pytest.approx((steps - 1) / (2 * steps), abs=1e-5)


class ColdFlow:
    def __init__(self, network, concave):
        self.network, self.concave = network, concave
        self.span = float(cold_flow(network))

    def shortfall(self, shares):
        capacities = {link: self.network.links.capacity[link] * s for link, s in shares.items()}
        return self.span - float(cold_flow(self.network, capacities))


@pytest.mark.parametrize("concave", [False, True])
@settings(max_examples=8)
@given(network=networks(most_nodes=4, most_links=5, awkward=False))
def test_the_general_way_gives_what_the_flow_s_quick_ways_give(network, concave):
    quick = uncres.evaluate(network, both_ways=True, **LAWS)
    general = uncres.evaluate(
        network, performance=ColdFlow(network, concave), both_ways=True, **LAWS
    )
    for name in ("loss", "expected_response", "assured_response"):
        assert general.links.column(name) == pytest.approx(quick.links.column(name), abs=2e-5)


class Roots:
    """Each link serves the square root of its share."""

    span = 12

    def __init__(self):
        self.calls = 0

    def shortfall(self, shares):
        self.calls += 1
        return sum(1 - share**0.5 for share in shares.values())


class RootsWithTangents(Roots):
    concave = True

    def tangents(self, links, shares):
        with np.errstate(divide="ignore"):
            return (1 - shares**0.5).sum(axis=1), -0.5 / shares**0.5


def test_tangents_take_the_place_of_probes_and_give_the_same():
    graph = ROAD7.to_networkx()
    graph.edges["E", "T", "12"]["repair"] = "linear(1, 4)"
    options = {"hit_links": "1,2,12", "threshold": 0.97, **LAWS}
    quick, general = RootsWithTangents(), Roots()
    results = [
        uncres.evaluate(uncres.from_networkx(graph), performance=each, **options)
        for each in (quick, general)
    ]
    assert figures(results[0].scenario) == pytest.approx(figures(results[1].scenario), abs=2e-5)
    assert figures(results[0].links[0]) == pytest.approx(figures(results[1].links[0]), abs=2e-5)
    assert (quick.calls, 0 < results[0].resilience < 1) == (1, True)


def test_tangents_are_not_used_unless_concavity_is_declared():
    unsaid = RootsWithTangents()
    unsaid.concave = False
    result = uncres.evaluate(ROAD7, performance=unsaid)
    assert unsaid.calls > 1
    assert any("tangents were not used" in note for note in result.notes)


def test_links_that_are_said_to_lose_nothing_are_not_probed():
    class FirstOnly:
        span = 1

        def shortfall(self, shares):
            assert set(shares) <= {0}
            return 1 - shares.get(0, 1)

        def link_losses(self):
            return np.eye(12)[0]

    result = uncres.evaluate(ROAD7, performance=FirstOnly(), drop=1, repair=4)
    assert result.links.column("assured_response") == pytest.approx([0.8] + [1] * 11)


def made(shortfall=lambda shares: len(shares), **more):
    methods = {"shortfall": shortfall, "span": 12, **more}
    return type(
        "Made", (), {k: staticmethod(v) if callable(v) else v for k, v in methods.items()}
    )()


def convex(shares):
    return sum(1 - share**2 for share in shares.values())


def convex_tangents(links, shares):
    return (1 - shares**2).sum(axis=1), -2 * shares


@pytest.mark.parametrize(
    ("performance", "options", "cause"),
    [
        (len, {}, "pass an object with a number 'span'"),
        (Roots, {}, "pass an instance"),
        (made(span=0), {}, "span: 0 is not positive"),
        (made(span=math.inf), {}, "not finite"),
        (made(lambda shares: 3), {}, "3 with no link hit"),
        (made(lambda shares: None), {}, "'None' with no link hit"),
        (made(lambda shares: math.nan if shares else 0), {}, "'nan' with link 1 at 0"),
        (made(lambda shares: -len(shares)), {}, "0 or more"),
        (made(lambda shares: sum(1 + s for s in shares.values())), {}, "as links recovered"),
        (made(convex, concave=True), {}, "says that it is concave"),
        (made(convex, concave=True, tangents=convex_tangents), {}, "says that it is concave"),
        (made(concave="yes"), {}, "True or False"),
        (made(concave=True, tangents=lambda links, shares: ([0], [0])), {}, "of shape"),
        (made(concave=True, tangents=lambda links, s: (s[:, 0], 1 + s)), {}, "slope above 0"),
        (made(link_losses=lambda: [1, 2]), {}, r"link_losses must be numbers.*\(12,\)"),
        (made(), {"target": 3}, "target: it is a flow"),
        (made(), {"floor": 3}, "floor: it is a flow"),
        (made(), {"explain": 1}, "only the maximum flow"),
        (made(), {"trips": {("S", "T"): 1}}, "either trips or performance"),
    ],
)
def test_what_would_give_a_wrong_number_is_refused(performance, options, cause):
    with pytest.raises(uncres.InputError, match=cause):
        uncres.evaluate(ROAD7, performance=performance, **options)


@pytest.mark.parametrize("function", [uncres.evaluate, uncres.compare])
@pytest.mark.parametrize("hit", [None, "1,2"])
def test_the_result_is_shown_and_saved_without_a_word_of_flow(function, hit, write):
    network = random_network(1)
    more = {"samples": 50} if function is uncres.compare else {}
    result = function(network, performance=JoinedPairs(network), hit_links=hit, **more)
    uncres.save(result, "out.html", "out.csv", "out.json", "out.geojson")
    titles = [result.plot(picture=name).get_title("left") for name in result.pictures()]
    assert "flow" not in " ".join([result._repr_html_().replace("overflow", ""), *titles]).lower()
    assert "performance=JoinedPairs" in Path("out.html").read_text("utf-8")
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_an_option_by_position_is_refused_in_the_function_s_own_name():
    with pytest.raises(TypeError, match=r"^evaluate\(\) takes 1 positional"):
        uncres.evaluate(ROAD7, 0.9)
