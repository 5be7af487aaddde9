import itertools
import math
from pathlib import Path

import networkx as nx
import pytest

import uncres
from tests.oracles import network_of
from tests.topology.graphs import random_graph, to_network

PAPER = [0.9725, 2.2761, 2.4983, 2.4950, 2.2750, 2.4960, 2.0583, 2.0648, 2.0561, 1.8329]


def resilience(graph, count):
    weight = nx.get_node_attributes(graph, "weight")
    total, by_node = sum(weight.values()), dict.fromkeys(graph, 0)
    for pair in itertools.combinations(graph, 2):
        paths = count(graph, *pair)
        for one, other in (pair, pair[::-1]):
            by_node[one] += paths * weight[other] / (total - weight[other])
    return sum(weight[node] / total * value for node, value in by_node.items()), by_node


def most_reliable_paths(graph, source, target):
    arcs = nx.DiGraph()
    arcs.add_nodes_from(graph)
    for one, other, q in graph.edges(data="reliability"):
        for pair in ((one, other), (other, one)):
            arcs.add_edge(*pair, capacity=1, weight=round(-math.log(q) * 1e12), q=q)
    flow, total = nx.max_flow_min_cost(arcs, source, target), 0
    arcs.remove_edges_from([pair for pair in arcs.edges if not flow[pair[0]][pair[1]]])
    while nx.has_path(arcs, source, target):
        steps = list(itertools.pairwise(nx.shortest_path(arcs, source, target, "weight")))
        total += math.prod(arcs.edges[step]["q"] for step in steps)
        arcs.remove_edges_from(steps)
    return total


def test_rail10_by_the_paper_s_method(run):
    found = run("paths", "rail10", "--method", "greedy", "--json").json
    assert found["resilience"] == pytest.approx(2.1025, abs=0.001)
    by_id = sorted(found["nodes"], key=lambda node: int(node["id"]))
    assert [node["resilience"] for node in by_id] == pytest.approx(PAPER, abs=0.0025)


def test_rail10_with_sure_links():
    result = uncres.path_resilience(uncres.read_network("rail10"), reliability=1)
    found = result.resilience, result.links.by_id(1).friability, result.nodes.by_id(2).friability
    assert found == pytest.approx((2.155556, 0.2, 0.777778), abs=5e-7)


def test_a_reliability_that_no_link_takes_is_told():
    network = network_of(("a", "b", None, {"reliability": 0.5}))
    assert "every link has its own" in " ".join(
        uncres.path_resilience(network, reliability=1).notes
    )


def test_london(data):
    network = uncres.read_network(data / "metro" / "london" / "london.connections.csv")
    result = uncres.path_resilience(network, reliability=1, friability=False)
    assert (len(result.links), result.resilience) == (349, pytest.approx(1.248685, abs=5e-7))
    assert any("Merged 57 rows" in note for note in result.notes)


@pytest.mark.parametrize("seed", range(40))
def test_disjoint_paths_are_as_many_as_networkx_finds(seed):
    graph = random_graph(seed, most=14)
    network = to_network(graph, without=["reliability"])
    result = uncres.path_resilience(network, reliability=1, friability=False)
    whole, by_node = resilience(nx.Graph(graph), nx.edge_connectivity)
    assert result.resilience == pytest.approx(whole)
    assert {node.id: node.resilience for node in result.nodes} == pytest.approx(by_node)


@pytest.mark.parametrize("seed", range(30))
def test_reliable_paths_equal_networkx_s_cheapest_flow(seed):
    graph = random_graph(seed)
    result = uncres.path_resilience(to_network(graph), friability=False)
    assert result.resilience == pytest.approx(resilience(graph, most_reliable_paths)[0])


@pytest.mark.parametrize("seed", range(40))
def test_friability_equals_starting_again(seed):
    graph = random_graph(seed, parallel=seed % 2)
    graph.add_edge("0", "0", "loop", id="loop", reliability=1)
    result = uncres.path_resilience(to_network(graph), parallel=True)

    def fall(edges):
        rest = graph.copy()
        rest.remove_edges_from(edge for edge in edges if edge[2] != "loop")
        again = uncres.path_resilience(to_network(rest), parallel=True, friability=False)
        return pytest.approx(result.resilience - again.resilience, abs=1e-12)

    for edge in graph.edges(keys=True):
        assert result.links.by_id(edge[2]).friability == fall([edge])
    for node in result.nodes:
        assert node.friability == fall(graph.edges(node.id, keys=True))
    weights = result.nodes.column("weight")
    assert result.friability == pytest.approx(
        weights @ result.nodes.column("friability") / sum(weights)
    )


@pytest.mark.parametrize("method", ["disjoint", "greedy"])
@pytest.mark.parametrize("seed", range(20))
def test_the_order_of_rows_changes_nothing(seed, method):
    graph, answers = random_graph(seed, most=12, parallel=True), []
    for shuffle in (None, seed):
        network = to_network(graph, shuffle, without=["reliability"] * (seed % 3))
        result = uncres.path_resilience(network, method=method, parallel=seed % 2 == 0)
        links = {link.id: link.friability for link in result.links}
        answers.append((result.resilience, set(result.nodes), links))
    assert answers[0] == answers[1]


def test_greedy_can_find_too_few():
    routes = ["sabt", "sxyb", "auvt"]
    links = [(*step, None) for route in routes for step in itertools.pairwise(route)]
    network = network_of(*links, nodes={n: {"weight": int(n in "st")} for n in "stabxyuv"})
    for method, paths in (("disjoint", 2), ("greedy", 1)):
        assert uncres.path_resilience(network, reliability=1, method=method).resilience == paths


def test_repeated_rows_are_merged_or_kept(write, run):
    write("from,to,reliability\na,b,0.5\nb,a,0.8\n")
    merged, kept = (
        run("paths", "links.csv", flag, "--json").json for flag in ("--no-parallel", "--parallel")
    )
    assert (merged["resilience"], kept["resilience"]) == pytest.approx((0.8, 1.3))
    assert [(link["id"], link["merged"]) for link in merged["links"]] == [("1", ["2"])]
    assert run("paths", "links.csv", "--out", "out.csv").status == 0
    rows = Path("out.csv").read_text().splitlines()
    assert [row.split(",")[:2] for row in rows[1:]] == [["node", "a"], ["node", "b"], ["link", "1"]]


def test_an_isolated_station_and_a_dead_link_give_no_routes():
    network = network_of(("a", "b", None), ("b", "c", None, {"reliability": 0}), nodes={"d": {}})
    result = uncres.path_resilience(network, reliability=1)
    assert {node.id: node.resilience for node in result.nodes} == pytest.approx(
        {"a": 1 / 3, "b": 1 / 3, "c": 0, "d": 0}
    )


def test_all_weight_on_one_node_is_refused():
    network = network_of(("a", "b", None), nodes={"a": {"weight": 0}})
    with pytest.raises(uncres.InputError, match="at least two nodes a weight"):
        uncres.path_resilience(network)


def test_too_much_work_is_refused_with_the_way_out():
    with pytest.raises(uncres.InputError, match="--no-friability"):
        uncres.path_resilience(uncres.from_networkx(nx.grid_2d_graph(35, 35)))
