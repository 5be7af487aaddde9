"""OpenStreetMap's tags, as the usual tools export them."""

import json

import networkx as nx
import pytest

from tests.formats.rows import arcs, as_csv
from tests.network.test_model import assert_same
from uncres import from_networkx, read_network

PACKINGS = {
    "columns": lambda tags: tags,
    "hstore": lambda tags: {"other_tags": ",".join(f'"{k}"=>"{v}"' for k, v in tags.items())},
    "json": lambda tags: {"tags": json.dumps(tags)},
}


@pytest.mark.parametrize("packing", PACKINGS)
@pytest.mark.parametrize(
    ("tags", "along", "against"),
    [
        ("highway=primary", 1200, 1200),
        ("highway=primary oneway=-1 lanes=2", None, 2400),
        ("highway=motorway", 4000, None),
        ("highway=motorway oneway=no lanes=2", 2000, 2000),
        ("highway=primary junction=roundabout lanes=2", 2400, None),
        ("highway=primary lanes=3 lanes:forward=2 lanes:backward=1", 2400, 1200),
        ("highway=primary lanes=3 lanes:backward=2", 1200, 2400),
        ("highway=primary lanes:forward=2", 2400, 1200),
        ("highway=primary lanes=3 lanes:both_ways=1", 1200, 1200),
        ("highway=primary oneway:bicycle=yes", 1200, 1200),
        ("highway=construction construction=primary", None, None),
        ("highway=primary disused=yes", None, None),
        ("highway=primary railway=abandoned", 1200, 1200),
        ("highway=primary access=no", None, None),
        ("highway=primary access=yes motor_vehicle=no", None, None),
        ("highway=primary access=no motorcar=yes", 1200, 1200),
        ("highway=primary access=private", 1200, 1200),
        ("highway=footway motor_vehicle=no", 0, 0),
        ("waterway=river", None, None),
    ],
)
def test_tags(write, packing, tags, along, against):
    tags = dict(tag.split("=") for tag in tags.split())
    rows = [
        {"from": "a", "to": "b", "osm_id": 1, **PACKINGS[packing](tags)},
        {"from": "y", "to": "z", "osm_id": 2, **PACKINGS[packing]({"highway": "service"})},
    ]
    network = read_network(write(as_csv(rows)), estimate_capacity=True)
    found = {(tail, head): size for tail, head, size in arcs(network)}
    assert (found.get(("a", "b")), found.get(("b", "a"))) == (along, against)
    assert_same(from_networkx(network.to_networkx()), network)


def test_a_tag_s_text_is_not_taken_for_another_tag(write):
    packed = r'"note"=>"was \"oneway\"=>\"yes\", once","name"=>"The \"Strip\""'
    rows = [{"from": "a", "to": "b", "highway": "primary", "other_tags": packed}]
    links = read_network(write(as_csv(rows))).links
    assert (links.directed[0], links.attributes["name"]) == (False, ('The "Strip"',))


@pytest.mark.parametrize(
    ("table", "one_way"),
    [
        ("from,to,highway\na,b,primary", False),
        ("from,to,highway\na,b,A4", True),
        ("from,to,highway\na,b,primary\nb,a,primary\nb,c,primary", True),
        ("from,to,highway,osm_id,oneway\na,b,primary,1,no\nb,a,primary,2,no", False),
        (
            "from;to;highway;wkt\n"
            "a;b;primary;LINESTRING (0 0, 1 1)\nb;a;primary;LINESTRING (1 1, 0 1, 0 0)",
            False,
        ),
    ],
)
def test_a_row_is_a_whole_road_unless_its_opposite_is_listed(write, table, one_way):
    assert set(read_network(write(table)).links.directed) == {one_way}


def test_osmnx_s_reversed_chooses_the_lanes():
    tags = {"highway": "primary", "oneway": False, "lanes": "3", "lanes:forward": "2"}
    graph = nx.MultiDiGraph([(1, 2, tags | {"reversed": True}), (2, 1, tags | {"reversed": False})])
    assert arcs(from_networkx(graph, estimate_capacity=True)) == [
        ("1", "2", 1200),
        ("2", "1", 2400),
    ]


def test_an_osmnx_graph_keeps_a_road_of_no_access_unless_capacities_are_estimated():
    tags = {"highway": "primary", "oneway": True, "reversed": False}
    graph = nx.MultiDiGraph([(1, 2, tags), (2, 3, tags | {"access": "no"})])
    assert "Kept 1 link tagged access=no" in " ".join(from_networkx(graph).notes)
    assert from_networkx(graph, estimate_capacity=True).links.id == ("1",)


@pytest.mark.parametrize("has_ends", [True, False])
def test_an_undirected_graph_needs_from_and_to_for_its_one_way_roads(write, has_ends):
    graph = nx.MultiGraph()
    graph.add_nodes_from([1, 2, 3])
    for tail, head, one_way in [(2, 1, True), (2, 3, False), (3, 2, False)]:
        ends = {"from": tail, "to": head} if has_ends else {}
        graph.add_edge(tail, head, highway="primary", oneway=one_way, capacity=1, **ends)
    nx.write_graphml(graph, "a.graphml")
    for network in (from_networkx(graph), read_network("a.graphml")):
        assert (("1", "2", 1) in arcs(network)) != has_ends
        assert arcs(network).count(("2", "3", 1)) == 2
        assert ("1 one-way road became two-way" in " ".join(network.notes)) != has_ends


def test_a_real_town_is_the_same_as_a_graph_and_made_undirected(data):
    path = data / "graphml" / "piedmont.graphml"
    expected = arcs(read_network(path, estimate_capacity=True))
    graph = nx.read_graphml(path, force_multigraph=True)
    assert arcs(from_networkx(graph, estimate_capacity=True)) == expected
    undirected = nx.MultiGraph()
    for tail, head, tags in graph.edges(data=True):
        is_first_of_two = tail < head if tail != head else tags["reversed"] == "False"
        if tags["oneway"] == "True" or is_first_of_two:
            undirected.add_edge(tail, head, **tags, **{"from": tail, "to": head})
    assert arcs(from_networkx(undirected, estimate_capacity=True)) == expected
