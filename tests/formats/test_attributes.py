"""A network keeps the columns that it was read with, its lines and its reference system."""

import datetime
import json
import math
import pickle
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_equal

import uncres
from tests.formats.writers import WRITERS, collection, line, workbook
from tests.network.test_model import assert_same
from uncres import InputError, read_network

LINKS = [(1, 2, 4.5), (1, 3, 2), (2, 3, 3)]
CAPACITY_HEADERS = {"a.tsv": "cap", "a.xlsx": "Capacity", "a.m": "RATE_A"}
TYPED = ("a.xlsx", "a.geojson")


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_keeps_its_cells_through_every_copy(write, name):
    network = read_network(write(WRITERS[name](LINKS, 3), name))
    header, attributes = CAPACITY_HEADERS.get(name, "capacity"), network.links.attributes
    sizes = [size / 2 if name == "link.csv" else size for _, _, size in LINKS]
    assert attributes.numbers(header).tolist() == sizes
    assert attributes[header][0] == (sizes[0] if name in TYPED else str(sizes[0]))
    assert {len(cells) for cells in attributes.values()} == {3}
    assert {len(cells) for cells in network.nodes.attributes.values()} <= {3}

    assert pickle.loads(pickle.dumps(network)).links.attributes == attributes
    assert replace(network.links, capacity=np.ones(3)).attributes == attributes
    part = network.subnetwork("3,1").links.attributes
    assert part == {key: cells[::2] for key, cells in attributes.items()}
    assert part.numbers(header).tolist() == sizes[::2]
    assert_same(uncres.from_networkx(network.to_networkx()), network)


def test_attributes_are_a_read_only_mapping_beside_the_columns(write):
    network = read_network(write("From,To,Top layer\nS,T,High\nS,T,\n"))
    attributes = network.links.attributes
    assert attributes == {"From": ("S", "S"), "To": ("T", "T"), "Top layer": ("High", None)}
    assert "were not used: 'Top layer'" in network.notes[0]
    assert "attributes" not in vars(network.links) | vars(network.nodes)
    assert (network.nodes.attributes, attributes.get("from")) == ({}, None)
    with pytest.raises(KeyError):
        attributes["street name"]
    with pytest.raises(KeyError):
        attributes.numbers("length")
    with pytest.raises(TypeError):
        attributes["From"] = ()
    with pytest.raises(AttributeError):
        network.links.attributes = {}
    first = {name: cells[:1] for name, cells in vars(network.links).items()}
    assert replace(network.links, **first).attributes == {}


def test_repeated_and_empty_headers_lose_no_column(write):
    network = read_network(write("from,to,n,n,,n (2),,blank\nS,T,1,2,3,4,,\n"))
    kept = {header: cells[0] for header, cells in network.links.attributes.items()}
    expected = {"n": "1", "n (3)": "2", "column 5": "3", "n (2)": "4", "blank": None}
    assert kept == {"from": "S", "to": "T", **expected}


def test_long_tables_and_sparse_records_keep_their_rows_in_step(write):
    rows = range(700)
    network = read_network(write("from,to,n\n" + "".join(f"S,T,{row}\n" for row in rows)))
    assert network.links.attributes.numbers("n").tolist() == list(rows)
    graph = nx.MultiDiGraph([("S", "T", {"n": "a\0b"} if row == 300 else {}) for row in rows])
    cells = uncres.from_networkx(graph).links.attributes["n"]
    assert cells == tuple("a\0b" if row == 300 else None for row in rows)


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        ("S;T;2,5;1.200\nS;T;1;NA", {}, [1200, math.nan]),
        ("S;T;2.5;1.200\nS;T;1;", {}, [1.2, math.nan]),
        ("S;T;2;1.200\nS;T;1;0,5", {}, [1200, 0.5]),
        ("S;T;2;1,200\nS;T;1;inf", {"decimal": "comma"}, [1.2, math.inf]),
    ],
)
def test_numbers_follow_the_table_s_decimal_style(write, rows, options, expected):
    network = read_network(write(f"from;to;capacity;km\n{rows}\n"), **options)
    assert_equal(network.links.attributes.numbers("km"), expected)
    assert network.subnetwork(1).links.attributes.numbers("km").tolist() == expected[:1]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("S|T|1|2\nS|T|1|far", "links.csv, line 3, km: 'far' is not a number"),
        ("S|T|1.5|2\nS|T|1|2,5", "line 3, km: '2,5' does not fit the table's decimal point"),
        ("S|T|1|2\nS|T|1|1,200", "line 3, km: '1,200' could be 1200 or 1.200"),
    ],
)
def test_a_cell_that_is_no_number_is_refused_with_its_place(write, rows, cause):
    network = read_network(write(f"from|to|capacity|km\n{rows}\n"))
    with pytest.raises(InputError, match=cause):
        network.subnetwork(2).links.attributes.numbers("km")


@pytest.mark.parametrize(
    ("cell", "kept", "cause"),
    [
        ("#DIV/0!", "#DIV/0!", "gives #DIV/0!"),
        ("=1+1", None, "has no value"),
        (datetime.date(2020, 3, 1), datetime.date(2020, 3, 1), "date"),
        (True, True, "'True' is not a number"),
    ],
)
def test_an_unusable_cell_spoils_only_its_own_number(write, cell, kept, cause):
    rows = [("from", "to", "built", "km"), ("S", "T", cell, 1.5), ("S", "T", 1990, None)]
    network = read_network(write(workbook(a=rows), "a.xlsx"))
    attributes = network.links.attributes
    assert (attributes["built"], attributes["km"]) == ((kept, 1990), (1.5, None))
    with pytest.raises(InputError, match=f"sheet a, row 2, built: .*{cause}"):
        attributes.numbers("built")
    assert network.subnetwork(2).links.attributes.numbers("built").tolist() == [1990]


def test_tables_of_nodes_merge_and_the_later_wins(write):
    nodes = [("id", "people", "kind"), ("S", "many", "port"), ("A", 2.5, None)]
    write(workbook(links=[("from", "to"), ("S", "A"), ("A", "T")], nodes=nodes), "a.xlsx")
    write("node;people\nA;\nS;7,5\n", "nodes.csv")
    attributes = read_network("a.xlsx", nodes="nodes.csv").nodes.attributes
    assert (attributes["people"], attributes["kind"]) == (("7,5", 2.5, None), ("port", None, None))
    assert_equal(attributes.numbers("people"), [7.5, 2.5, math.nan])


def test_cells_are_those_from_before_estimates_and_turns(write):
    write("from,to,highway,oneway,capacity\na,b,trunk,-1,\n")
    network = read_network("links.csv", estimate_capacity=True)
    assert (network.nodes.id, network.links.capacity[0]) == (("b", "a"), 3600)
    assert [cells[0] for cells in network.links.attributes.values()] == [
        "a",
        "b",
        "trunk",
        "-1",
        None,
    ]


def test_tntp_has_its_standard_headers_or_its_own(write):
    write("node X Y height\n2 5 6 70\n", "a_node.tntp")
    network = read_network(write("1 2 9 3.5 4 0.15 4 50 0 1 extra ;\n", "a_net.tntp"))
    attributes = network.links.attributes
    assert list(attributes)[3:7] == ["length", "free_flow_time", "b", "power"]
    assert (attributes["b"], attributes["column 11"]) == (("0.15",), ("extra",))
    assert network.nodes.attributes["height"] == ("70", None)
    own = read_network(write("~ Tail\tHead\tCap\tFree time\n1 2 9 4 ;\n", "b.tntp"))
    assert list(own.links.attributes) == ["Tail", "Head", "Cap", "Free time"]


def test_matpower_keeps_the_rows_that_are_in_service(write):
    case = """mpc.bus = [3 4 0 7; 1 3 0 8; 2 1 5 9];
    mpc.gen = [1 0 0 0 0 0 0 1 9 0];
    mpc.branch = [1 2 0 0.1 0 5 0 0 0 0 0; 1 2 0 x 0 0 0 0 0 0 1];
    mpc.dcline = [1 2 1 0 0 0 0 0 0 -4 6];"""
    network = read_network(write(case, "a.m"))
    attributes = network.links.attributes
    assert (attributes["BR_X"], attributes["PMAX"]) == (("x", None, None), (None, "6", "6"))
    assert (attributes["F_BUS"], network.nodes.attributes["QD"]) == (("1", "1", "1"), ("8", "9"))
    with pytest.raises(InputError, match="line 3, BR_X: 'x' is not a number"):
        attributes.numbers("BR_X")


def test_geojson_keeps_its_properties_with_their_types(write):
    content = collection(
        ({"lanes": [2, 3], "lit": True}, line([0, 0], [1, 0])),
        ({"lanes": 2, "lit": None}, line([1, 0], [2, 0])),
        ({"id": "S", "x": "left"}, {"type": "Point", "coordinates": [0, 0]}),
    )
    network = read_network(write(content, "a.geojson"))
    assert network.links.attributes == {"lanes": ([2, 3], 2), "lit": (True, None)}
    assert network.nodes.attributes["x"] == ("left", None, None)
    with pytest.raises(InputError, match="feature 1, lanes"):
        network.links.attributes.numbers("lanes")
    nx.write_graphml(network.to_networkx(), "a.graphml")
    again = read_network("a.graphml")
    assert again.links.attributes["lanes"] == ("[2, 3]", "2")


def test_a_graph_s_data_is_copied_and_never_stops_pickling():
    graph = nx.DiGraph([("S", "T", {"km": np.float32(2), 7: math.nan, "rule": lambda: 1})])
    graph.add_node("T", people=3)
    network = uncres.from_networkx(graph)
    graph["S"]["T"]["km"] = 9
    copy = pickle.loads(pickle.dumps(network))
    assert (copy.links.attributes["km"], copy.links.attributes["7"]) == ((2,), (None,))
    assert copy.nodes.attributes == {"people": (None, 3)}


def test_extra_columns_go_through_networkx_and_change_nothing_else(write):
    write(
        "source,target,capacity,cost,price,Repair time,mirror,position,key,b,line,name\n"
        "S,T,4,1,,2,yes,9,k,0.15,red,High\nT,S,4,1,,,no,0,k,0.15,,Low\n"
    )
    write("station,lon,lat,people\nS,1,2,30\n", "nodes.csv")
    network = read_network(
        "links.csv", nodes="nodes.csv", column={"cost": "price"}, undirected=True
    )
    graph = network.to_networkx()
    own = {"id", "position", "capacity", "directed", "existing", "repair"}
    assert set(graph["S"]["T"]["1"]) == own | {"key", "b", "line", "name"}
    nx.write_graphml(graph, "a.graphml")
    for again in (uncres.from_networkx(graph), read_network("a.graphml")):
        assert_same(again, network)
        assert again.links.attributes["line"] == ("red", None)
        assert again.nodes.attributes["people"] == ("30", None)


def test_a_line_is_the_link_s_shape_or_else_its_ends(write):
    write(
        "from;to;geometry\na;b;LINESTRING Z (0 0 9, 1 1 9, 2 0 9)\nb;c;\nc;d;\n"
        "a;c;MULTILINESTRING ((0 0, 1 0), (1 0, 2 2), (3 3, 5 5))\n"
    )
    lines = read_network("links.csv", nodes=write("id,x,y\nc,5,6\n", "nodes.csv")).lines()
    assert_equal(lines[:3], ([[0, 0], [1, 1], [2, 0]], [[2, 0], [5, 6]], None))
    assert_equal(lines[3], [[0, 0], [1, 0], [2, 2], [math.nan, math.nan], [3, 3], [5, 5]])


URN = "urn:ogc:def:crs:EPSG::"
CRS84 = "urn:ogc:def:crs:OGC:1.3:CRS84"


@pytest.mark.parametrize(
    ("name", "declared", "crs", "exported"),
    [
        ("link.csv", "4326", f"{URN}4326", False),
        ("link.csv", "EPSG:32619", f"{URN}32619", True),
        ("link.csv", "", None, False),
        ("a.graphml", "epsg:4326", f"{URN}4326", False),
        ("a.graphml", "+init=EPSG:27700", f"{URN}27700", True),
        ("a.graphml", "+proj=utm +zone=10", "+proj=utm +zone=10", True),
        ("a.geojson", CRS84, CRS84, True),
        ("a.geojson", f"{URN}4326", f"{URN}4326", True),
        ("a.geojson", None, None, False),
    ],
)
def test_the_declared_reference_system_is_kept(write, name, declared, crs, exported):
    write(f"name,crs\nx,{declared}\n", "config.csv")
    contents = {
        "link.csv": "from_node_id,to_node_id\n1,2\n",
        "a.graphml": "\n".join(nx.generate_graphml(nx.DiGraph([(1, 2)], crs=str(declared)))),
        "a.geojson": collection(({}, line([0, 0], [1, 1])), crs={"properties": {"name": declared}}),
    }
    network = read_network(write(contents[name], name))
    assert network.crs == network.subnetwork(1).crs == crs
    assert uncres.from_networkx(network.to_networkx()).crs == crs
    uncres.save(uncres.describe(network), "out.geojson")
    named = json.loads(Path("out.geojson").read_text()).get("crs")
    assert named == ({"type": "name", "properties": {"name": crs}} if exported else None)
