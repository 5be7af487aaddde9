import datetime
import io
import json
import math
import zipfile
from pathlib import Path

import networkx as nx
import openpyxl
import pytest

import uncres
from tests.formats.writers import collection, line, saved, workbook
from uncres import InputError, read_network
from uncres.formats import limits
from uncres.formats.networks import road_capacities

HEADER = ("id", "from", "to", "capacity")


def ends(network):
    ids, links = network.nodes.id, network.links
    return [(ids[tail], ids[head]) for tail, head in zip(links.tail, links.head, strict=True)]


def test_a_workbook_with_a_title_and_sheets_of_nodes_and_notes(write):
    roads = [
        ["Survey"],
        [],
        [None, *HEADER, "directed"],
        [None, 7.0, "007", "NA", 1.234, True],
        [],
        [None, "x", "NA", 8, "2,5", 0],
    ]
    content = workbook(Notes=[["by the county"]], Roads=roads, Nodes=[["id", "supply"], ["007", 3]])
    network = read_network(write(content, "a.xlsx"))
    assert (network.links.id, ends(network)) == (("7", "x"), [("007", "NA"), ("NA", "8")])
    assert network.links.capacity.tolist() == [1.234, 2.5]
    assert (network.links.directed.tolist(), network.nodes.supply[0]) == ([True, False], 3)


def test_two_sheets_of_links_need_a_choice(write):
    path = write(
        workbook(now=[HEADER, (1, "S", "T", 1)], plan=[HEADER, (1, "S", "T", 2)]), "a.xlsx"
    )
    with pytest.raises(InputError, match=r"'now' and 'plan' .*--sheet"):
        read_network(path)
    assert read_network(path, sheet="Plan").links.capacity[0] == 2


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("#DIV/0!", "gives #DIV/0!"), ("=1+1", "has no value"), (datetime.date(2020, 3, 1), "date")],
)
def test_a_cell_that_went_wrong_is_an_error_only_where_it_is_needed(write, cell, cause):
    with pytest.raises(InputError, match=f"sheet a, row 2, repair: .*{cause}"):
        read_network(write(workbook(a=[("from", "to", "repair"), ("S", "T", cell)]), "a.xlsx"))
    assert read_network(write(workbook(a=[("from", "to", "x"), ("S", "T", cell)]), "a.xlsx"))


def test_a_merged_cell_holds_for_all_its_rows(write):
    book = openpyxl.load_workbook(io.BytesIO(workbook(a=[HEADER, (1, "S", "T", 5), (2, "S", "T")])))
    book.active.merge_cells("D2:D3")
    assert read_network(write(saved(book), "a.xlsx")).links.capacity.tolist() == [5, 5]
    book.active["XFD1000000"] = "stray"
    with pytest.raises(InputError, match="cells in a sheet"):
        read_network(write(saved(book), "a.xlsx"))


def test_a_workbook_s_unzipped_size_is_limited(write, monkeypatch):
    with zipfile.ZipFile(path := write(b"", "a.xlsx"), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * 10**6)
    monkeypatch.setattr(limits, "UNZIPPED_BYTES", 10**5)
    with pytest.raises(InputError, match="when unzipped"):
        read_network(path)


def test_gmns_capacity_is_for_one_lane(write, run):
    write(
        "link_id,from_node_id,to_node_id,directed,capacity,lanes\na,1,2,true,500,2\nb,2,3,false,700,\n",
        "g/link.csv",
    )
    write("node_id,x_coord,y_coord\n1,5,6\n2,7,8\n3,9,9\n", "g/node.csv")
    write("dataset_name,crs\nx,32619\n", "g/config.csv")
    network = read_network("g")
    assert (network.links.capacity.tolist(), network.links.directed.tolist()) == (
        [1000, 700],
        [True, False],
    )
    assert "One lane was assumed for 1 link" in " ".join(network.notes)
    assert "an input" in run("info", "g", "--out", "g/node.csv").err
    run("info", "g", "--out", "map.geojson")
    exported = json.loads(Path("map.geojson").read_text())
    assert exported["crs"]["properties"]["name"].endswith("EPSG::32619")
    assert exported["features"][0]["geometry"]["coordinates"] == [[5, 6], [7, 8]]


MATPOWER = """function mpc = made_up
mpc.bus = [ % bus_i type Pd
 1 3 0; 2 1 50
 7 1 -5 ; 9, 4, 99
];
%{
mpc.bus = [];
%}
mpc.gen = [
 1 0 0 0 0 1 100 1 ...
   30 0;
 1 0 0 0 0 1 100 0 999 0;
];
mpc.branch = [
 2 1 0 0 0 0  0 0 0 0 1;
 1 2 0 0 0 10 0 0 0 0 0;
 7 2 0 0 0 4  8 0 0 0 1;
 2 9 0 0 0 4  0 0 0 0 1;
];
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / 2;
"""


def test_matpower_is_read_as_data(write):
    network = read_network(write(MATPOWER, "a.m"))
    assert (network.links.id, network.links.capacity.tolist()) == (("1", "3"), [math.inf, 4])
    assert (network.nodes.id, network.nodes.supply.tolist()) == (("1", "2", "7"), [30, 0, 5])
    assert uncres.evaluate(network).max_flow == 34
    assert uncres.evaluate(read_network("a.m", column={"capacity": "rateB"})).max_flow == 35


@pytest.mark.parametrize(
    "code",
    [
        "mpc.bus(:, PD) = mpc.bus(:, PD) / kilo;",
        "mpc.gen = [mpc.gen; 1];",
        "mpc.branch(k, 6) = 9;",
        "mpc = scale_load(2, mpc);",
    ],
)
def test_matpower_code_that_changes_the_data_is_refused(write, code):
    with pytest.raises(InputError, match=r"line 21: .* would have to be run"):
        read_network(write(MATPOWER + code, "a.m"))


GRAPHML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="c" for="edge" attr.name="capacity"><default>7</default></key>
<graph edgedefault="undirected" parse.edges="2">
<node id="é"><data key="art"><shape><edge/></shape></data></node>
<edge id="a" source="é" target="007"/>
<edge id="b" source="007" target="7" directed="true"><data key="c">1.5</data></edge>
</graph></graphml>"""


def test_graphml_defaults_and_directions(write):
    network = read_network(write(GRAPHML.encode("latin-1"), "a.graphml"))
    assert (network.links.id, ends(network)) == (("a", "b"), [("é", "007"), ("007", "7")])
    assert (network.links.capacity.tolist(), network.links.directed.tolist()) == (
        [7, 1.5],
        [False, True],
    )


def test_our_own_graph_comes_back_through_graphml(write):
    network = read_network("grid30")
    nx.write_graphml(network.to_networkx(), path := write("", "a.graphml"))
    again = uncres.evaluate(read_network(path))
    assert {*again.links} == {*uncres.evaluate(network).links}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('<!DOCTYPE g [<!ENTITY a "aaa">]><graphml>&a;</graphml>', "entities are not expanded"),
        ("<graphml>" + "<graph>" * 200, "levels of nesting"),
        ("<graphml><graph/><graph/></graphml>", "a second graph"),
        ("<osm/>", "not GraphML"),
        (GRAPHML.replace('edges="2"', 'edges="3"'), "declares 3 links but has 2"),
    ],
)
def test_bad_graphml(write, content, cause):
    with pytest.raises(InputError, match=cause):
        read_network(write(content, "a.graphml"))


def test_lines_are_joined_at_their_ends_and_keep_their_shape(write, run):
    bend = line([0, 0], [1, 1], [2, 0])
    content = collection(
        ({"capacity": 5}, bend),
        ({"capacity": 3}, {"type": "MultiLineString", "coordinates": [[[2.00000001, 0], [3, 0]]]}),
        ({"capacity": 1}, line([1, 1], [3, 0])),
        ({"id": "S"}, {"type": "Point", "coordinates": [0, 0]}),
        ({"id": "T"}, {"type": "Point", "coordinates": [3, 0]}),
    )
    network = read_network(write(content, "a.geojson"))
    assert ends(network) == [("S", "1"), ("1", "T"), ("2", "T")]
    assert "feature 3 ends on the middle of feature 1" in " ".join(network.notes)
    run("evaluate", "a.geojson", "--out", "b.geojson")
    first = json.loads(Path("b.geojson").read_text())["features"][0]
    assert (first["geometry"]["coordinates"], first["properties"]["loss"]) == (
        list(bend["coordinates"]),
        3,
    )
    assert ends(read_network("b.geojson")) == ends(network)


def test_deep_json_is_refused(write):
    with pytest.raises(InputError, match="levels of nesting"):
        read_network(write("[" * 200_000, "a.geojson"))


ROADS = """u,v,highway,lanes,oneway,capacity
1,2,primary,"['3', '2']",True,
2,3,"['residential', 'tertiary']",4,False,
3,2,residential,,False,
3,4,busway,nan,True,
4,5,primary,2,True,77
"""


def test_capacities_are_estimated_only_on_request(write, run):
    write(ROADS)
    assert math.isnan(read_network("links.csv").links.capacity[0])
    network = read_network("links.csv", estimate_capacity=True)
    assert network.links.capacity.tolist() == [2400, 1200, 600, 200, 77]
    assert network.links.directed.all()
    assert "capacity of 4 links" in " ".join(network.notes)
    write("highway,capacity,lanes\nprimary,10,1\nother,1,3\n", "mine.csv")
    assert read_network("links.csv", capacity_table="mine.csv").links.capacity.tolist() == [
        20,
        2,
        3,
        3,
        77,
    ]


def test_a_raw_export_has_one_row_for_both_directions(write):
    network = read_network(
        write("from,to,highway,oneway\na,b,trunk,\nb,c,trunk,-1\nc,d,trunk,yes\n")
    )
    assert ends(network) == [("a", "b"), ("c", "b"), ("c", "d")]
    assert network.links.directed.tolist() == [False, True, True]


def test_the_documented_classes_are_those_in_use():
    page = (Path(__file__).parents[2] / "docs" / "formats.md").read_text("utf-8")
    rows = [
        row.split("|")[1:4]
        for row in page.split("| road class")[1].split("\n\n")[0].split("\n")[2:]
    ]
    listed = {
        name.strip(" `"): (float(a), float(b)) for names, a, b in rows for name in names.split(",")
    }
    assert listed == road_capacities._CLASSES
