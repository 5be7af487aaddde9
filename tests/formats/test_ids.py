"""Ids as other programs write them, and as people mistype them."""

import networkx as nx
import pytest

import uncres
from uncres import read_network

TRIANGLE = "from,to,capacity\n1,2,5\n2,3,4\n1,3,2\n"


def notes(thing):
    return " ".join(thing.notes)


def flow(network):
    return uncres.describe(network).max_flow


@pytest.mark.parametrize(
    "links",
    [
        "from,to,capacity\n1,2.0,5\n2,3.0,4\n1,3.0,2\n3,4.0,9\n",
        "from,to,capacity\n1.00,2.00,5\n2,3,4\n1,3.0,2\n3,4,9\n",
        "from;to;capacity\n1;2,0;5\n2;3,0;4\n1;3,0;2\n3;4,0;9\n",
    ],
)
def test_a_whole_number_is_one_node_however_it_is_written(write, links):
    network = read_network(write(links), source=1, sink=4)
    assert (network.nodes.id, flow(network)) == (("1", "2", "3", "4"), 6)
    assert "taken as one node" in notes(network)


def test_the_exponents_of_r(write):
    network = read_network(write("from,to\n1,1e+05\n100000,1e5\n"))
    assert network.nodes.id == ("1", "100000", "1e5")


def test_floats_find_their_nodes_from_other_files_and_options(write):
    write("id,supply,demand\n1.0,10,0\n3.0,0,8\n", "nodes.csv")
    network = read_network(write(TRIANGLE), nodes="nodes.csv")
    assert flow(network) == 6
    write("from,to,trips\n1.0,3.0,7\n1.0,2.0,1\n", "trips.csv")
    assert uncres.evaluate(read_network("links.csv"), trips="trips.csv").max_flow == 7

    floats = read_network(write("id,from,to,capacity\n7.0,1.0,2.0,5\n"), source="1..1", sink=2)
    assert floats.nodes.id == ("1.0", "2.0")
    assert floats.subnetwork(7).links.id == ("7.0",)


def test_floats_as_text_in_a_graph():
    graph = nx.DiGraph([("1", "2.0"), ("2", "3.0")])
    assert flow(uncres.from_networkx(graph, source="1", sink="3", capacity=4)) == 4


def test_sections_and_padded_numbers_stay_apart(write):
    network = read_network(write("from,to\n2,2.0\n2.0,2.1\n2.1,2.10\n007,7\n007.0,7.0\n"))
    assert network.nodes.id == ("2", "2.0", "2.1", "2.10", "007", "7", "007.0")
    assert "different nodes: 2/2.0" in notes(network)


def test_a_table_of_nodes_can_set_two_spellings_apart(write):
    write("id,supply,demand\n2,5,0\n2.0,0,5\n", "nodes.csv")
    assert flow(read_network(write("from,to,capacity\n2,2.0,3\n"), nodes="nodes.csv")) == 3


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Port", "Port."),
        ("St Pancras", "st. pancras"),
        ("King's Cross", "King\N{RIGHT SINGLE QUOTATION MARK}s Cross"),
        ("New  Town", "New Town"),
        ("Mill-End", "Mill_End"),
        ("N 1", "N1"),
        ("12", "12."),
        ("12", "\N{FULLWIDTH DIGIT ONE}\N{FULLWIDTH DIGIT TWO}"),
        ("Zürich", "Zurich"),
        ("Hill", "Hi\N{ZERO WIDTH SPACE}ll"),
        ("北京", "北京。"),
    ],
)
def test_a_slip_is_named(one, other):
    network = uncres.from_networkx(nx.DiGraph([(one, "5"), ("5", other)]))
    assert len(network.nodes) == 3
    assert f"{one!r}/{other!r}" in notes(network)


def test_marks_that_tell_ids_apart_are_no_slips():
    names = ["1-12", "11-2", "112", "1.1", "11", "-11", "A+", "A-", "A", (2, 12), (21, 2), "*", "#"]
    assert uncres.from_networkx(nx.path_graph(names)).notes == ()
