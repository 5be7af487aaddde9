"""Known answers on public networks, computed independently with igraph."""

import pytest

import uncres


def evaluate(data, file, source, sink):
    network = uncres.read_network(data / "tntp" / f"{file}.tntp", source=source, sink=sink)
    return uncres.evaluate(network)


@pytest.mark.parametrize(
    ("source", "flow", "weakest", "resilience", "below_one"),
    [(1, 28361.6541, "2", 0.405263, 16), (10, 35171.8257, "56", 0.587446, 13)],
)
def test_sioux_falls(data, source, flow, weakest, resilience, below_one):
    result = evaluate(data, "SiouxFalls/SiouxFalls_net", source, 20)
    assert result.max_flow == pytest.approx(flow, abs=5e-5)
    assert result.weakest()[0].id == weakest
    assert result.resilience == pytest.approx(resilience, abs=1e-6)
    assert sum(link.resilience < 1 for link in result.links) == below_one


def test_anaheim(data):
    result = evaluate(data, "Anaheim/Anaheim_net", 24, 29)
    assert result.max_flow == 21600
    assert result.resilience == pytest.approx(0.697706, abs=1e-6)
    assert "links 78, 492, 495, 497, 543, 645 and 730" in result.summary()
    weak = [link.connector for link in result.links if link.resilience < 1]
    assert (len(weak), sum(weak)) == (16, 4)


@pytest.mark.parametrize(
    ("file", "sources", "sinks", "figures"),
    [
        ("Chicago-Sketch/ChicagoSketch_net", "1..193", "194..387", (180500, 87, 11000, 252000)),
        ("GoldCoast/Goldcoast_network_2016_01", "1..534", "535..1068", (194100, 891, 1800, 543700)),
        (
            "chicago-regional/ChicagoRegional_net",
            "1..895",
            "896..1790",
            (186605, 459, 6000, 597843),
        ),
        ("Sydney/Sydney_net", "1..1632", "1633..3264", (140532, 425, 7572, 584925)),
    ],
)
def test_cities(data, file, sources, sinks, figures):
    result = evaluate(data, file, sources, sinks)
    losses = result.links.column("loss")
    assert (result.max_flow, (losses > 0).sum(), losses.max(), losses.sum()) == pytest.approx(
        figures
    )


@pytest.mark.parametrize(
    ("file", "links"), [("Munich/munich_net", 1872), ("Braess-Example/Braess_net", 5)]
)
def test_odd_dialects_open(data, file, links):
    assert len(uncres.read_network(data / "tntp" / f"{file}.tntp").links) == links
