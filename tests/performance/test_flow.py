import math
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

import uncres
from tests.oracles import capacities, cold_flow, network_of, networks
from uncres.performance.flow.solver import MaxFlow
from uncres.performance.flow.trees import head_start


def assert_is_a_maximum_flow(flow):
    graph = flow.graph
    assert (graph.flow <= graph.capacity).all()
    assert (graph.flow == -graph.flow[graph.twin]).all()
    inflow = np.bincount(graph.head, graph.flow)
    assert inflow[2:] == pytest.approx(0, abs=1e-9)
    assert flow.cut().capacity == pytest.approx(flow.value, abs=1e-9)


def cold_losses(network):
    intact = cold_flow(network)
    return [float(intact - cold_flow(network, {link: 0})) for link in range(len(network.links))]


@settings(max_examples=300)
@given(networks())
def test_every_loss_equals_a_cold_solve(network):
    flow = MaxFlow(network)
    assert flow.value == pytest.approx(float(cold_flow(network)), rel=1e-12)
    losses, expected = flow.losses(), cold_losses(network)
    assert losses == pytest.approx(expected, abs=1e-11 * flow.value)
    assert not losses[np.array(expected) == 0].any()
    assert_is_a_maximum_flow(flow)


@pytest.mark.parametrize("seed", range(25))
def test_losses_on_sparse_roads_with_chains_and_bridges(seed):
    chance = random.Random(seed)
    roads = [(node, chance.randrange(max(0, node - 3), node)) for node in range(1, 30)]
    roads += [tuple(chance.sample(range(30), 2)) for _ in range(6)]
    links = []
    for ends in roads:
        two_rows = chance.random() < 0.6
        for tail, head in [ends, ends[::-1]][: 1 + two_rows]:
            links.append((tail, head, chance.randint(1, 9) / 10, {"directed": two_rows}))
    chance.shuffle(links)
    network = network_of(*links, source=[0, 3], sink=[17, 29])
    assert MaxFlow(network).losses() == pytest.approx(cold_losses(network), abs=1e-12)


@given(networks(), st.data())
def test_warm_starts_equal_cold_solves_and_are_undone_exactly(network, data):
    flow, changed = MaxFlow(network), {}
    before = flow.value, flow.graph.flow.tolist(), flow.graph.capacity.tolist()
    change = st.tuples(st.integers(0, len(network.links) - 1), capacities)
    with flow.trial():
        for link, capacity in data.draw(st.lists(change, min_size=1, max_size=8)):
            with flow.trial():
                flow.resize(link, 0)
            flow.resize(link, capacity)
            changed[link] = capacity
            assert flow.value == pytest.approx(float(cold_flow(network, changed)), abs=1e-9)
            assert_is_a_maximum_flow(flow)
    assert (flow.value, flow.graph.flow.tolist(), flow.graph.capacity.tolist()) == before


def losses_of(*links, **options):
    result = uncres.evaluate(network_of(*links, **options))
    return result, result.links.column("loss").tolist()


def test_capacities_beyond_32_bits():
    assert losses_of(("S", "a", 3e9), ("a", "T", 4294967301))[0].max_flow == 3e9


@pytest.mark.parametrize("undirected", [False, True])
def test_a_tiny_flow_beside_a_huge_capacity(undirected):
    links = ("S", "a", 1e15), ("a", "T", 0.003), ("S", "T", 0.001)
    result, losses = losses_of(*links, undirected=undirected)
    assert (result.max_flow, losses) == (0.004, [0.003, 0.003, 0.001])


def test_a_tiny_loss_beside_a_huge_flow():
    assert losses_of(("S", "T", 1e15), ("S", "a", 1e15), ("a", "T", 0.001))[1][1:] == [0.001] * 2


def test_parallel_links_are_separate():
    result, losses = losses_of(("S", "T", 2), ("S", "T", 3), ("S", "T", 5))
    assert (result.max_flow, losses) == (10, [2, 3, 5])


def test_tenths_that_do_not_add_up_in_binary():
    links = ("S", "a", 0.1), ("S", "a", 0.2), ("a", "T", 0.3), ("S", "b", 0.7), ("b", "T", 0.7)
    result, losses = losses_of(*links)
    assert losses == pytest.approx([0.1, 0.2, 0.3, 0.7, 0.7], abs=1e-15)
    assert sum(result.links.by_id(link).capacity for link in result.cut) == pytest.approx(1)


@pytest.mark.parametrize(
    ("others", "bypass"), [(1, []), (2, []), (2, [(0, 100_000, 5)])], ids=["full", "slack", "ring"]
)
def test_a_chain_of_100000_links(others, bypass):
    links = [(node, node + 1, 1 if node == 60_000 else others) for node in range(100_000)]
    assert set(losses_of(*links, *bypass, source=0, sink=100_000)[1][:100_000]) == {1}


@pytest.mark.parametrize("width", [1, 2])
def test_searches_along_a_chain_do_not_grow_with_its_length(width):
    length = 2000
    links = [(n, n + 1, 1 if n == 900 else 1.5) for n in range(length) for _ in range(width)]
    flow = MaxFlow(network_of(*links, source=0, sink=length))
    assert flow.losses().min() > 0
    assert np.bincount(flow.graph.region[flow.graph.region >= 0]).max() == 2 * width


def test_links_that_cannot_matter_are_accepted():
    result, losses = losses_of(("S", "T", 4), ("T", "S", 9), ("S", "S", 9), ("S", "T", 0))
    assert losses == [4, 0, 0, 0]
    assert result.links.column("resilience")[1:].tolist() == [1, 1, 1]
    assert result.cut == ("1",)


@pytest.mark.parametrize(
    ("links", "cause"),
    [
        ([("S", "a", 1), ("T", "a", 1)], "no route from S to T"),
        ([("S", "T", 0)], "no route from S to T"),
        ([("S", "a", math.inf), ("a", "T", "unlimited")], "route of unlimited capacity"),
        ([("S", "a", 1), ("a", "T", None)], "link 2 has no capacity"),
        ([("S", "T", None)], "no link has a capacity"),
        ([("a", "T", 1)], "has no source"),
    ],
)
def test_a_network_without_a_finite_flow_says_why(links, cause):
    with pytest.raises(uncres.InputError, match=cause):
        uncres.evaluate(network_of(*links))


def test_a_node_cannot_be_an_unlimited_source_and_sink():
    with pytest.raises(uncres.InputError, match="node S is both"):
        uncres.evaluate(network_of(("S", "T", 1), sink="S,T"))


def test_own_supply_counts_as_delivered_and_limits_show_in_the_cut():
    nodes = {"a": {"supply": 10, "demand": 3}, "b": {"demand": 5}, "c": {"demand": 9}}
    result, losses = losses_of(("a", "b", 6), ("a", "c", 1), nodes=nodes)
    assert (result.max_flow, losses) == (9, [5, 1])
    assert (result.cut, result.cut_supplies, result.cut_demands) == (("2",), (), ("a", "b"))


@pytest.mark.parametrize("undirected", [False, True])
def test_no_traffic_passes_through_a_closed_zone(undirected):
    links = ("S", "z", 5), ("z", "T", 5), ("S", "T", 1)
    result, _ = losses_of(*links, nodes={"z": {"closed_zone": True}}, undirected=undirected)
    assert result.max_flow == 1
    assert result.links.column("connector").tolist() == [True, True, False]


def test_a_grid_agrees_with_networkx():
    chance, graph = random.Random(1), nx.grid_2d_graph(25, 25)
    nx.set_edge_attributes(graph, {edge: chance.randint(1, 99) for edge in graph.edges}, "capacity")
    network = uncres.from_networkx(graph, source=(2, 2), sink=(22, 20))
    assert MaxFlow(network).value == nx.maximum_flow_value(graph, (2, 2), (22, 20))


@given(networks(most_nodes=12, most_links=40))
def test_the_head_start_alone_reaches_a_maximum_flow(network):
    flow = MaxFlow(network)
    flow.graph.flow[:] = 0
    head_start(flow.graph)
    assert_is_a_maximum_flow(flow)
    leaving = flow.graph.flow[: flow.graph.first[1]].sum()
    assert leaving == pytest.approx(float(cold_flow(network)), rel=1e-12)


@pytest.mark.parametrize("seed", range(8))
def test_losses_on_a_grid_equal_scipy_s(seed, monkeypatch):
    monkeypatch.setattr("uncres.performance.flow.regions._LOADED_SHARE_FOR_BLOCKS", seed % 2)
    draw, side = random.Random(seed), 22
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).to_directed()
    links = [(*pair, draw.randint(1, 999)) for pair in grid.edges if draw.random() < 0.9]
    links += [(500, node, 10**5) for node in range(side)]
    links += [(side * side - 1 - node, 501, 10**5) for node in range(side)]
    network = network_of(*links, source=500, sink=501)
    tail, head, capacity = np.array(links, np.int32).T

    def solve(without=-1):
        kept = capacity * (np.arange(len(links)) != without)
        return maximum_flow(csr_array((kept, (tail, head)), (502, 502)), 500, 501).flow_value

    flow, intact = MaxFlow(network), solve()
    losses = flow.losses()
    for link in [*np.flatnonzero(losses), *draw.sample(range(len(links)), 100)]:
        assert losses[link] == intact - solve(link)
    assert flow.value == intact
