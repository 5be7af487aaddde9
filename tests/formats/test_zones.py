"""Centroids, and trips between zones that are numbered apart from the nodes."""

import pytest

import uncres
from uncres import InputError, read_network

DETOUR = "link_id,from_node_id,to_node_id,capacity\n1,1,2,600\n2,1,9,5000\n3,9,2,5000\n"
CHAIN = "link_id,from_node_id,to_node_id,capacity\n1,3,1,900\n2,1,2,1800\n3,2,4,500\n"
BY_ZONE = "o_zone_id,d_zone_id,volume\n1,2,800\n7,1,0\n"


@pytest.mark.parametrize(
    ("nodes", "flow"),
    [
        ("node_id,node_type\n1,intersection\n9,centroid\n", 600),
        ("node_id,Node Type\n9,Zone Centroid\n", 600),
        ("node_id,is_centroid\n1,1\n2,0\n9,1\n", 600),
        ("node_id,node_type,closed_zone\n9,centroid,no\n", 5600),
        ("node_id,node_type\n1,centroid\n2,centroid\n9,centroid\n", 5600),
        ("node_id,node_type,zone_id\n9,external,9\n", 5600),
    ],
)
def test_no_traffic_passes_through_a_centroid(write, nodes, flow):
    write(nodes, "node.csv")
    network = read_network(write(DETOUR, "link.csv"), source=1, sink=2)
    assert uncres.describe(network).max_flow == pytest.approx(flow)
    assert uncres.describe(uncres.from_networkx(network.to_networkx())).max_flow == pytest.approx(
        flow
    )


def evaluate(write, nodes, trips):
    write(nodes, "node.csv")
    return uncres.evaluate(read_network(write(CHAIN, "link.csv")), trips=write(trips, "od.csv"))


@pytest.mark.parametrize(
    ("nodes", "trips", "flow", "note"),
    [
        ("node_id,zone_id\n1,\n3,1\n4,2\n", BY_ZONE, 500, "zone 1 is node 3"),
        ("node_id,zone_id\n1,\n3,1.0\n4,2.0\n", BY_ZONE, 500, "zone 2 is node 4"),
        (
            "node_id,zone_id,node_type\n1,1,\n2,2,\n3,1,centroid\n4,2,centroid\n",
            BY_ZONE,
            500,
            "zone 1 is node 3",
        ),
        ("node_id,zone_id\n1,1\n2,2\n3,1\n4,2\n", BY_ZONE, 800, "matched to nodes"),
        ("node_id,zone_id\n1,\n", BY_ZONE, 800, "No node has a 'zone_id'"),
        ("node_id,zone_id\n3,1\n4,2\n", "from,to,trips\n1,2,800\n", 800, "zones have them too"),
        ("node_id,zone_id\n3,1\n4,2\n", "zone,1,2\n1,0,800\n2,0,0\n", 500, "zone 1 is node 3"),
        ("node_id,zone_id\n3,11\n4,12\n", ",11,12\n11,0,800\n12,0,0\n", 500, "zone 11 is node 3"),
    ],
)
def test_trips_between_zones_find_their_nodes(write, nodes, trips, flow, note):
    result = evaluate(write, nodes, trips)
    assert result.max_flow == pytest.approx(flow)
    assert note in " ".join(result.notes)


def test_zones_are_matched_for_trips_that_were_read_apart_and_for_a_graph(write):
    write("node_id,zone_id\n3,1\n4,2\n", "node.csv")
    network = uncres.from_networkx(read_network(write(CHAIN, "link.csv")).to_networkx())
    trips = uncres.read_trips(write(BY_ZONE, "od.csv"))
    assert uncres.evaluate(network, trips=trips).max_flow == pytest.approx(500)


@pytest.mark.parametrize(
    ("nodes", "cause"),
    [
        ("node_id,zone_id\n3,1\n", "line 2: no node has the zone_id '2'"),
        ("node_id,zone_id\n2,1\n3,1\n4,2\n", "nodes 2 and 3 could each stand for zone '1'"),
    ],
)
def test_a_zone_without_one_node_is_refused(write, nodes, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(write, nodes, BY_ZONE)
