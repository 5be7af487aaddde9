"""Each way of writing a direction gives the arcs that its tool means."""

import pickle

import networkx as nx
import pytest

from tests.formats.rows import arcs, chain
from tests.network.test_model import assert_same
from uncres import InputError, from_networkx, read_network

ALONG, AGAINST, BOTH, CLOSED = "along", "against", "both", "closed"


def travel(network, count):
    found = {(tail, head) for tail, head, _ in arcs(network)}
    names = {(1, 1): BOTH, (1, 0): ALONG, (0, 1): AGAINST, (0, 0): CLOSED}
    ends = [(str(row), str(row + 1)) for row in range(count)]
    return [names[pair in found, pair[::-1] in found] for pair in ends]


@pytest.mark.parametrize("others", [{}, {"highway": "residential"}])
@pytest.mark.parametrize(
    ("header", "meanings"),
    [
        ("oneway", {"Y": ALONG, "N": BOTH}),
        ("oneway", {"t": ALONG, "f": BOTH}),
        ("oneway", {"T": ALONG, "F": BOTH}),
        ("oneway", {True: ALONG, False: BOTH}),
        ("One way", {1.0: ALONG, 0.0: BOTH, -1.0: AGAINST}),
        ("oneway", {"WAHR": ALONG, "nein": BOTH}),
        ("oneway", {"yes": ALONG, "": BOTH, "nan": BOTH}),
        ("oneway", {"[False, True]": ALONG, "reversible": BOTH, "reverse": AGAINST}),
        ("ONEWAY", {"F": ALONG, "T": AGAINST, "B": BOTH}),
        ("ONEWAY", {"FT": ALONG, "TF": AGAINST, "": BOTH, "N": CLOSED}),
        ("ONEWAY", {"Y": ALONG, "TF": AGAINST, "N": BOTH}),
        ("directed", {"yes": ALONG, "no": BOTH, "-1": AGAINST}),
        ("Dir", {0: BOTH, 1: ALONG, -1: AGAINST}),
        ("direction", {"Two-way": BOTH, "forward": ALONG, "backward": AGAINST}),
        ("direction", {"Both": BOTH, "NB": ALONG}),
        ("DIR_TRAVEL", {"F": ALONG, "T": AGAINST}),
        ("two_way", {"yes": BOTH, "no": ALONG}),
    ],
)
def test_codes(read, header, meanings, others):
    network = read(chain(header, meanings, **others))
    assert travel(network, len(meanings)) == list(meanings.values())
    assert_same(from_networkx(network.to_networkx()), network)


def test_geofabrik_s_letters_need_no_two_way_road(read):
    assert travel(read(chain("oneway", "FT", fclass="primary")), 2) == [ALONG, AGAINST]


@pytest.mark.parametrize(
    ("header", "cells", "cause"),
    [
        ("oneway", ["FT", "N"], "'N' could mean two-way or closed"),
        ("oneway", ["yes", "maybe"], "oneway: 'maybe' is neither yes nor no"),
        ("dir", [0, -1, 2], "dir: '2' is not a direction"),
    ],
)
def test_doubtful_codes_are_refused(read, header, cells, cause):
    with pytest.raises(InputError, match=cause):
        read(chain(header, cells))


@pytest.mark.parametrize(
    ("rows", "told"),
    [
        ("a,b,N\nb,c,SW", "not used: 'direction'"),
        ("a,b,1\nb,c,2", "'2' is not a known direction"),
        ("a,b,0\nb,a,1", "taken as a label"),
        ("a,b,forward\nb,a,backward", "taken as a label"),
    ],
)
def test_a_direction_that_means_something_else_changes_nothing(write, rows, told):
    network = read_network(write(f"from,to,direction\n{rows}\n"), capacity=1)
    assert arcs(network) == [(*row.split(",")[:2], 1) for row in rows.split("\n")]
    assert told in " ".join(network.notes)


def test_another_column_may_say_which_way_a_one_way_street_runs(write):
    network = read_network(write("from,to,oneway,dir\n0,1,yes,TF\n1,2,yes,FT\n2,3,no,\n"))
    assert travel(network, 3) == [AGAINST, ALONG, BOTH]


def test_the_notes_do_not_contradict_the_directions(write):
    notes = " ".join(read_network(write("bus0,bus1,dir,colour\na,b,0,red\n")).notes)
    assert "not used: 'colour'." in notes
    assert "--undirected" not in notes


def test_a_gap_among_the_directions_is_told(write):
    network = read_network(write("from,to,dir\n0,1,0\n1,2,\n"))
    assert travel(network, 2) == [BOTH, ALONG]
    assert "Took 1 link with no direction as one-way." in network.notes


def test_a_turned_link_s_shape_still_places_its_nodes(write):
    network = read_network(write("from;to;dir;wkt\na;b;-1;LINESTRING (0 0, 1 2, 5 5)\nb;a;-1;\n"))
    assert [line.tolist() for line in network.lines()] == [
        [[5, 5], [1, 2], [0, 0]],
        [[0, 0], [5, 5]],
    ]


def paired(along, against, with_dir):
    cells = [(0, 9, 7), (1, 8, ""), (-1, 0, 5), (0, 4, 4)]
    return [
        {"from": str(row), "to": str(row + 1), along: ab, against: ba}
        | ({"dir": code} if with_dir else {})
        for row, (code, ab, ba) in enumerate(cells)
    ]


PAIRED_ARCS = [
    *[("0", "1", 9), ("1", "0", 7), ("1", "2", 8)],
    *[("3", "2", 5), ("3", "4", 4), ("4", "3", 4)],
]


@pytest.mark.parametrize("with_dir", [True, False])
@pytest.mark.parametrize(
    "headers",
    [
        ("AB_Capacity", "BA_Capacity"),
        ("capacity_ab", "capacity_ba"),
        ("ABCAP", "BACAP"),
        ("Capacity AB (veh/h)", "Capacity BA (veh/h)"),
        ("FT_cap", "TF_cap"),
        ("capacity_forward", "capacity_backward"),
        ("capacity", "reverse_capacity"),
    ],
)
def test_each_direction_has_its_own_capacity(read, headers, with_dir):
    network = read(paired(*headers, with_dir))
    assert arcs(network) == PAIRED_ARCS
    assert network.links.id == ("1", "1-back", "2", "3", "4", "4-back")
    assert_same(from_networkx(network.to_networkx()), network)


def test_naming_one_column_of_a_pair_takes_both(read):
    network = read(paired("AB_AMCAP", "BA_AMCAP", True), column={"capacity": "AB_AMCAP"})
    assert arcs(network) == PAIRED_ARCS


def test_times_split_only_the_roads_where_they_differ(write):
    write(
        "from;to;dir;capacity;AB_time;BA_time;AB_flow;BA_flow\n"
        "a;b;0;5;1,5;2,5;1;2\nb;c;0;5;3;3;1;2\nc;d;-1;5;;4;0;2\n"
    )
    links = pickle.loads(pickle.dumps(read_network("links.csv"))).links
    assert links.id == ("1", "1-back", "2", "3")
    assert links.directed.tolist() == [True, True, False, True]
    assert links.attributes.numbers("time").tolist() == [1.5, 2.5, 3, 4]
    assert links.line.tolist() == [2, 2, 3, 4]


def test_a_bad_cell_of_a_pair_is_found(write):
    with pytest.raises(InputError, match="line 3, BA_cap: 'x' is not a number"):
        read_network(write("from,to,AB_cap,BA_cap\na,b,1,1\nb,c,1,x\n"))


@pytest.mark.parametrize("name", ["link.csv", "roads.csv"])
def test_gmns_s_flag_counts_only_with_a_shape_and_no_directed(write, name):
    rows = "0,1,,0,7\n1,2,,0,\n2,3,1,0,7\n3,4,,-1,7\n"
    network = read_network(
        write(f"from_node_id,to_node_id,directed,dir_flag,geometry_id\n{rows}", name)
    )
    assert travel(network, 4) == [BOTH, ALONG, ALONG, ALONG]
    assert "'dir_flag' of 0 was ignored on 1 link" in " ".join(network.notes)


def test_a_directed_graph_with_both_edges_of_a_road_is_not_doubled():
    data = {"oneway": False, "capacity": 3}
    network = from_networkx(nx.DiGraph([("S", "T", data), ("T", "S", data)]))
    assert arcs(network) == [("S", "T", 3), ("T", "S", 3)]
