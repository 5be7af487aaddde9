"""Graphs are read as files are, and no way in or out loses the reference system."""

import json
from pathlib import Path

import networkx as nx
import pytest

import uncres
from uncres import InputError, from_networkx, read_network

DUTCH_GRID = "urn:ogc:def:crs:EPSG::28992"


def exported_system(network):
    uncres.save(uncres.describe(network), "out.geojson")
    return json.loads(Path("out.geojson").read_text())["crs"]["properties"]["name"]


def test_a_graph_takes_the_other_headers_of_a_file():
    graph = nx.DiGraph([("S", "T", {"Cap": 4, "repair_time": "linear(1, 2)", "link_id": "a"})])
    graph.add_node("S", lon=5.0, lat=52.0, repair_time=3)
    network = from_networkx(graph)
    assert (network.links.id, network.links.capacity[0]) == (("a",), 4)
    assert network.links.repair == (uncres.Linear(1, 2),)
    assert (network.nodes.x[0], network.nodes.y[0]) == (5, 52)
    assert network.nodes.repair[0] == uncres.Constant(3)


def test_a_column_s_exact_name_wins_and_a_shared_road_id_is_no_link_id():
    data = {"Capacity": 1, "capacity": 2, "cap": 3, "link_id": 7}
    network = from_networkx(nx.DiGraph([("S", "T", data), ("T", "S", data)]))
    assert (network.links.id, network.links.capacity.tolist()) == (("1", "2"), [2, 2])


@pytest.mark.parametrize("declared", [28992, "EPSG:28992", "+init=epsg:28992", DUTCH_GRID])
def test_a_graph_s_reference_system_is_kept(write, declared):
    network = from_networkx(nx.DiGraph([("S", "T")], crs=declared))
    assert network.crs == network.to_networkx().graph["crs"] == DUTCH_GRID
    assert exported_system(network) == DUTCH_GRID


def test_the_reference_system_may_come_with_the_nodes_or_the_shapes(write):
    point = {"properties": {"id": "S"}, "geometry": {"type": "Point", "coordinates": [1, 2]}}
    points = {"crs": {"type": "EPSG", "properties": {"code": 28992}}, "features": [point]}
    nodes = write(json.dumps(points), "nodes.geojson")
    assert exported_system(read_network(write("from,to\nS,T\n"), nodes=nodes)) == DUTCH_GRID
    shapes = write('from,to,wkt\nS,T,\nS,T,"SRID=28992;LINESTRING(0 0, 1 1)"\n')
    assert exported_system(read_network(shapes)) == DUTCH_GRID


def test_to_networkx_refuses_what_is_no_network():
    with pytest.raises(InputError, match="network: it is a str"):
        uncres.to_networkx("road7")


def test_a_loop_is_not_its_own_opposite():
    network = from_networkx(nx.DiGraph([("S", "T"), ("T", "T")]), capacity=1)
    assert "Every link is one-way" in " ".join(uncres.describe(network).warnings)


def test_graphml_without_a_graph_has_no_nested_one(write):
    network = read_network(write('<graphml><edge source="a" target="b"/></graphml>', "a.graphml"))
    assert network.notes == ()
