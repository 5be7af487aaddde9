import numpy as np
import pytest

import uncres
from uncres import evaluate, read_network


@pytest.mark.parametrize(
    ("file", "options", "flow"),
    [
        ("gmns/Lima", {"source": "1..100", "sink": "101..200"}, 96030),
        ("dimacs/ak-4102.max", {}, 8207),
        ("dimacs/sample.max", {}, 29),
        ("dimacs/max_flow.dat", {}, 13),
        ("matpower/case14.m", {}, 259),
        ("tntp/Anaheim/anaheim.geojson", {"source": 24, "sink": 29}, 25200),
    ],
)
def test_maximum_flows(data, file, options, flow):
    assert uncres.describe(read_network(data / file, **options)).max_flow == pytest.approx(flow)


def test_ieee_30(data):
    result = evaluate(read_network(data / "matpower" / "pglib_opf_case30_ieee.m"))
    assert (result.max_flow, result.weakest(1)[0].id) == (pytest.approx(283.4), "1")
    assert result.resilience == pytest.approx(0.946042, abs=5e-7)
    assert (result.links.column("resilience") < 1).sum() == 3


def test_ieee_118(data):
    result = evaluate(read_network(data / "matpower" / "pglib_opf_case118_ieee.m"))
    assert (result.max_flow, result.resilience) == (4242, 1)
    assert np.count_nonzero(result.links.column("loss")) == 5


def test_anaheim_from_geojson_is_its_tntp_without_the_zone_rule(data, write):
    folder, ends = data / "tntp" / "Anaheim", {"source": "1..19", "sink": "20..38"}
    text = (folder / "Anaheim_net.tntp").read_text().replace("<FIRST THRU NODE> 39", "")
    mapped = read_network(
        folder / "anaheim.geojson", nodes=folder / "anaheim_nodes.geojson", **ends
    )
    assert evaluate(mapped).links == evaluate(read_network(write(text, "a.tntp"), **ends)).links
    assert not np.isnan(mapped.nodes.x).any()


@pytest.mark.parametrize(
    ("file", "nodes", "sizes", "sign"),
    [
        ("tntp/SiouxFalls/CSV-data/SiouxFalls_net.csv", None, (24, 76), "no capacity for 76"),
        ("tntp/Chicago-Sketch/ChicagoSketch_net.tntp", None, (933, 2950), "49,500 of 774 links"),
        ("matpower/case300.m", None, (300, 411), "No link has a limit"),
        ("gmns/Arlington_Signals", None, (20, 27), "no capacity for 13"),
        ("graphml/piedmont.graphml", None, (351, 945), "--estimate-capacity"),
        ("metro/london/london.connections.csv", "london.stations.csv", (302, 406), "no capacity"),
        ("csv/scigrid-de/lines.csv", "buses.csv", (585, 852), "parts"),
    ],
)
def test_files_open_and_their_faults_are_named(data, file, nodes, sizes, sign):
    found = uncres.describe(
        read_network(data / file, nodes=nodes and (data / file).with_name(nodes))
    )
    assert (found.node_count, found.link_count) == sizes
    assert sign in " ".join(found.warnings)


def test_openstreetmap_with_estimated_capacities(data):
    network = read_network(data / "graphml" / "piedmont.graphml", estimate_capacity=True)
    assert network.links.directed.all()
    assert (network.links.capacity > 0).all()
