import itertools
import random

import networkx as nx
import pytest

import uncres
from tests.oracles import network_of
from tests.topology.graphs import random_graph, to_network


def metro(links, **columns):
    names = sorted(set(links) - {" "})
    nodes = {
        name: {key: cells[at] for key, cells in columns.items()} for at, name in enumerate(names)
    }
    return network_of(*((*pair, None) for pair in links.split()), nodes=nodes)


def efficiency(graph, closed):
    lengths = nx.all_pairs_shortest_path_length(nx.restricted_view(graph, closed, []))
    total = sum(1 / hops for _, row in lengths for hops in row.values() if hops)
    return total / (len(graph) * (len(graph) - 1))


def test_four_stations_of_metro9(run):
    found = run("cascade", "metro9", "--failed", "11,12,13,94", "--json").json
    assert found["order"] == found["greedy"]["order"] == ["11", "94", "13", "12"]
    assert found["value"] == pytest.approx(202527.89, abs=0.005)
    assert found["steps"][0]["worth"] == pytest.approx(99501.87, abs=0.005)


def test_all_of_metro9(run):
    found = run("cascade", "metro9", "--json").json
    for plan, order, value, lost in (
        (found["greedy"], "11-16-94-15-14-13-12-58-57", 374642.17, 60060000),
        (found, "11-94-15-14-13-16-12-58-57", 374816.67, 57948000),
    ):
        assert ("-".join(plan["order"]), plan["lost_revenue"]) == (order, lost)
        assert plan["value"] == pytest.approx(value, abs=0.005)
    for step in found["greedy"]["steps"]:
        assert step["worth"] == step["importance"][0] == max(step["importance"])


def test_the_small_cascade():
    network = metro("ab bc cd de cf", load=[100, 40, 100, 10, 200, 10])
    result = uncres.simulate_cascade(network, attack="a")
    assert result.rounds == (("a",), ("b",), ("c",), ("d", "f"))
    assert (result.nodes.by_id("e").final_load, result.shed) == pytest.approx((202, 2))
    assert uncres.simulate_cascade(network, failed="a").failed == ("a",)


def test_a_load_that_just_reaches_the_capacity_closes_nothing():
    network = metro("ab", load=[0.1 * 3, 3])
    assert uncres.simulate_cascade(network, attack="a", tolerance=0.1).failed == ("a",)


def test_london(data):
    network = uncres.read_network(data / "metro" / "london" / "london.connections.csv")
    result = uncres.simulate_cascade(network, sweep=True)
    assert result.efficiency_before == pytest.approx(0.102490, abs=5e-7)
    assert len({(point.attack, point.tolerance) for point in result.sweep}) == 9


@pytest.mark.parametrize("seed", range(60))
def test_random_cascades(seed):
    graph, draw = random_graph(seed, most=14, parallel=True), random.Random(seed)
    without = ["load"] * (seed % 2)
    options = {"attack": draw.sample(list(graph), 2), "tolerance": draw.choice([0, 0.2, 0.6, 2])}
    result = uncres.simulate_cascade(to_network(graph, without=without), **options, parallel=True)
    before, after = result.nodes.column("load"), result.nodes.column("final_load")
    assert after.sum() + result.shed == pytest.approx(before.sum())
    assert all(after <= (1 + options["tolerance"]) * before * (1 + 1e-9))
    assert result.efficiency_before == pytest.approx(nx.global_efficiency(graph))
    assert result.efficiency_after == pytest.approx(efficiency(graph, result.failed))
    assert all(step.end - step.start == graph.degree[step.id] / 2 for step in result.steps)
    if without:
        loads = nx.betweenness_centrality(nx.Graph(graph), normalized=False, endpoints=True)
        assert {node.id: node.load for node in result.nodes} == pytest.approx(loads)
    again = uncres.simulate_cascade(to_network(graph, seed, without), **options, parallel=True)
    assert (again.steps, set(again.nodes)) == (result.steps, set(result.nodes))


@pytest.mark.parametrize("seed", range(40))
def test_the_order_of_maintenance_equals_brute_force(seed):
    draw = random.Random(seed)
    names, interest = "abcdefg"[: draw.randint(2, 7)], draw.choice([0, 0.0025, 0.3])
    load = [draw.choice([0, 10, draw.uniform(0, 100)]) for _ in names]
    repair = [draw.choice([0, 1, draw.uniform(0, 9)]) for _ in names]
    network = metro(" ".join(map("".join, itertools.pairwise(names))), load=load, repair=repair)
    result = uncres.simulate_cascade(network, failed="all", interest=interest, fare=3)

    def score(order):
        ends = list(zip(order, itertools.accumulate(repair[each] for each in order), strict=True))
        value = sum(3 * load[each] / (1 + interest) ** end for each, end in ends)
        return value, sum(3 * load[each] * 30 * end for each, end in ends)

    scores = [score(order) for order in itertools.permutations(range(len(names)))]
    assert result.value == pytest.approx(max(value for value, _ in scores))
    assert interest or result.lost_revenue == pytest.approx(min(lost for _, lost in scores))
    for plan in (result, result.greedy):
        assert (plan.value, plan.lost_revenue) == pytest.approx(
            score([*map(names.index, plan.order)])
        )


def test_an_uncertain_repair_time_is_taken_at_the_belief():
    network = metro("ab", load=[10, 10], repair=["linear(0, 10)", 3])
    orders = [uncres.simulate_cascade(network, failed="all", belief=p).order for p in (0.2, 0.5)]
    assert orders == [("a", "b"), ("b", "a")]


def test_zero_loads_share_alike_and_an_isolated_station_sheds():
    network = network_of(
        ("a", "b", None),
        ("a", "c", None),
        nodes={name: {"load": load} for name, load in zip("abcz", (8, 0, 0, 5), strict=True)},
    )
    result = uncres.simulate_cascade(network, attack="a,z")
    assert (result.rounds, result.shed, result.order[0]) == ((("a", "z"), ("b", "c")), 13, "z")


def test_a_sweep_with_room_for_all_load_removes_stations_in_order():
    graph = nx.Graph(random_graph(3, most=14))
    result = uncres.simulate_cascade(to_network(graph), sweep=True, tolerance=1e9)
    measures = {
        "degree": dict(graph.degree),
        "betweenness": nx.betweenness_centrality(graph, endpoints=True),
    }
    for attack, measure in measures.items():
        order = sorted(graph, key=lambda node: (-round(measure[node], 9), int(node)))
        curve = [point for point in result.sweep if point.attack == attack]
        assert [point.share_failed for point in curve] == [
            n / len(graph) for n in range(len(graph) + 1)
        ]
        for point in curve:
            assert point.efficiency == pytest.approx(efficiency(graph, order[: point.attacked]))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "exactly one of"),
        ({"attack": "a", "sweep": True}, "exactly one of"),
        ({"attack": "q"}, "attack: there is no node 'q'"),
        ({"attack": "a", "tolerance": "0.1,0.2"}, "only a sweep"),
        ({"attack": "a", "interest": -1}, "interest: -1 is negative"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(uncres.InputError, match=message):
        uncres.simulate_cascade(metro("ab"), **options)


def test_some_loads_without_the_rest_are_refused():
    with pytest.raises(uncres.InputError, match="no load for 1 node, b"):
        uncres.simulate_cascade(metro("ab", load=[1, None]), attack="a")
