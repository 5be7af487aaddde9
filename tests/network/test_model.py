import dataclasses
import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import uncres
from tests.oracles import network_of, networks
from uncres.network.ids import select


def assert_same(first, second):
    for table in ("nodes", "links"):
        np.testing.assert_equal(
            vars(getattr(first, table)) | {"line": 0}, vars(getattr(second, table)) | {"line": 0}
        )


@given(networks())
def test_networkx_round_trip(network):
    assert_same(uncres.from_networkx(uncres.to_networkx(network)), network)


def test_round_trip_keeps_every_column():
    columns = {"cost": 3, "existing": True, "group": "g", "drop": 0.5, "repair": "linear(1, 2)"}
    network = network_of(("S", "T", 4, columns), nodes={"S": {"name": "Start", "x": 1, "y": 2}})
    assert_same(uncres.from_networkx(network.to_networkx()), network)
    assert network.links.repair == (uncres.Linear(1, 2),)


def test_a_two_way_link_can_be_walked_both_ways_in_networkx():
    graph = network_of(("S", "T", 4), undirected=True).to_networkx()
    assert nx.has_path(graph, "T", "S")


def test_an_undirected_graph_has_two_way_links_and_attributes_can_be_renamed():
    graph = nx.Graph([(2, 1, {"weight": np.float32(3)}), (2, 3, {"weight": 2})])
    network = uncres.from_networkx(graph, source=1, sink=[3], column={"capacity": "weight"})
    assert uncres.evaluate(network).max_flow == 2


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (nx.DiGraph([("S", "T", {"capacity": -1})]), "edge S to T, capacity: -1 is negative"),
        (nx.DiGraph([(1, "1")]), "'1' is also the id of node 1"),
        (nx.DiGraph(), "no edges"),
        ([("S", "T")], "pass a networkx graph"),
    ],
)
def test_bad_graphs(graph, cause):
    with pytest.raises(uncres.InputError, match=cause):
        uncres.from_networkx(graph)


def test_a_network_and_its_copies_cannot_change():
    original = uncres.read_network("road7")
    for network in (original, pickle.loads(pickle.dumps(original, protocol=4))):
        assert_same(network, original)
        with pytest.raises(ValueError, match="read-only"):
            network.links.capacity[0] = 1
        with pytest.raises(dataclasses.FrozenInstanceError):
            network.links.id = ()


def test_a_subnetwork_keeps_the_order_of_the_file():
    network = uncres.read_network("road7").subnetwork("10,5,1")
    assert network.links.id == ("1", "5", "10")
    assert uncres.evaluate(network).max_flow == 3


KNOWN = ["1", "2", "3", "5", "007", "008", "a,b", "1..2x"]


@pytest.mark.parametrize(
    ("wanted", "found", "gaps"),
    [
        ("3, 1..2,1", ["3", "1", "2"], False),
        ("2..999999999999", ["2", "3", "5"], True),
        ("007..008", ["007", "008"], False),
        ("a,b", ["a,b"], False),
        ([5, "1..2x"], ["5", "1..2x"], False),
        (range(1, 3), ["1", "2"], False),
    ],
)
def test_lists_of_ids(wanted, found, gaps):
    rows, notes = select(wanted, KNOWN, "node")
    assert ([KNOWN[row] for row in rows], bool(notes)) == (found, gaps)


@pytest.mark.parametrize("wanted", ["7", "3..1", "10..20", " , ", []])
def test_lists_that_name_nothing(wanted):
    with pytest.raises(uncres.InputError):
        select(wanted, KNOWN, "node")
