import itertools
import math
import random

import numpy as np
import pytest
from hypothesis import assume, given, settings

import uncres
from benchmarks.plain_lp import trips_that_fit
from tests.oracles import network_of, networks
from uncres import InputError, evaluate
from uncres.performance.trips import program


@pytest.fixture(scope="module")
def sioux_falls(data):
    folder = data / "tntp" / "SiouxFalls"
    return uncres.read_network(folder / "SiouxFalls_net.tntp"), folder


def test_sioux_falls(sioux_falls):
    network, folder = sioux_falls
    result = evaluate(network, trips=folder / "SiouxFalls_trips.tntp", threshold=0.98)
    assert (result.max_flow, result.trips) == pytest.approx((261548.05, 360600), abs=0.005)
    assert result.unserved_trips == pytest.approx(360600 - 261548.05, abs=0.005)
    links = [result.links.by_id(name) for name in (28, 26, 56)]
    assert [link.loss for link in links[:2]] == pytest.approx([13200.27, 13042.65], abs=0.005)
    assert [link.resilience for link in links] == pytest.approx([0.705, 0.726, 0.913], abs=5e-4)


def test_sioux_falls_from_its_table(sioux_falls):
    network, folder = sioux_falls
    result = evaluate(network, trips=folder / "CSV-data" / "SiouxFalls_od.csv", hit_links=28)
    assert (result.max_flow, result.scenario.loss) == pytest.approx(
        (261548.05, 13200.27), abs=0.005
    )


def test_anaheim(data, run):
    net, trips = (data / "tntp" / "Anaheim" / f"Anaheim_{part}.tntp" for part in ("net", "trips"))
    found = run("evaluate", net, "--trips", trips, "--hit-links", 1, "--json").json
    assert (found["max_flow"], found["trips"]) == pytest.approx((94762.6, 104694.4), abs=0.005)


@settings(max_examples=25)
@given(networks(most_nodes=6, most_links=10))
def test_one_unlimited_pair_is_a_maximum_flow(network):
    ends = network.nodes.id[0], network.nodes.id[-1]
    plain = uncres.from_networkx(network.to_networkx(), source=ends[0], sink=ends[1])
    assume(uncres.describe(plain).max_flow)
    ours, theirs = evaluate(network, trips={ends: math.inf}).links, evaluate(plain).links
    for name in ("loss", "resilience", "expected_response"):
        assert ours.column(name) == pytest.approx(theirs.column(name), abs=1e-6)


@pytest.mark.parametrize("seed", range(10))
def test_random_trips_agree_with_a_plain_program_on_a_grid(seed):
    draw, names = random.Random(seed), "abcdef"
    pairs = [*itertools.pairwise(names), *(draw.sample(names, 2) for _ in range(9))]
    links = [(*pair, draw.uniform(1, 9), {"directed": draw.random() < 0.7}) for pair in pairs]
    network = network_of(*links, nodes={"c": {"closed_zone": True}})
    trips = {pair: draw.uniform(0, 4) for pair in itertools.permutations(names, 2)}
    options = {"trips": trips, "drop": 1, "repair": 10}
    result, capacity = evaluate(network, **options), network.links.capacity
    assert result.max_flow == pytest.approx(trips_that_fit(network, trips, capacity))
    for row, link in enumerate(result.links):
        left = trips_that_fit(network, trips, capacity * (np.arange(len(capacity)) != row))
        assert link.loss == pytest.approx(result.max_flow - left, abs=1e-7)

    worst, times = int(result.links.column("loss").argmax()), (np.arange(40) + 0.5) / 40
    node = network.nodes.id.index("b")
    for hit, changed, scaled in (
        ({"hit_links": [network.links.id[worst]]}, np.arange(len(capacity)) == worst, ""),
        ({"hit_nodes": "b"}, (network.links.tail == node) | (network.links.head == node), "b"),
    ):
        carried = [
            trips_that_fit(
                network,
                {pair: count * (share if scaled in pair else 1) for pair, count in trips.items()},
                capacity * np.where(changed, share, 1),
            )
            for share in times
        ]
        response = evaluate(network, **options, **hit).scenario.assured_response
        assert response == pytest.approx(np.mean(carried) / result.max_flow, abs=1e-4)


def test_both_ways_closes_a_road_for_both_directions_of_trips():
    network, trips = network_of(("a", "b", 5), ("b", "a", 5)), {("a", "b"): 4, ("b", "a"): 3}
    assert evaluate(network, trips=trips).links.column("loss") == pytest.approx([4, 3])
    assert evaluate(network, trips=trips, both_ways=True).links.column("loss") == pytest.approx(
        [7, 7]
    )


def test_compare_takes_trips():
    network, options = network_of(("S", "T", 5), ("S", "T", 3)), {"samples": 2000}
    ours = uncres.compare(network, trips={("S", "T"): 99}, **options)
    assert ours.probability == uncres.compare(network, **options).probability


@pytest.mark.parametrize(
    "content",
    [
        "from,to,trips\na,b,4\nb,a,1\nb,a,2\na,a,9\n",
        "O;D;Ton\na;b;4,0\nb;a;3\na;a;9\n",
        ",a,b\na,9,4\nb,3,\n",
        "Survey of May\n\n,from/to,b,a\n,a,4,9\n,b,-,3\n",
    ],
)
def test_tables_of_trips(write, content):
    result = evaluate(network_of(("a", "b", 5), ("b", "a", 5)), trips=write(content))
    assert result.links.column("loss") == pytest.approx([4, 3])
    assert "Left out 9 trips that start and end at one node." in result.notes


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        ("from,to,trips\na,q,1\n", "t.csv", "line 2: the network has no node 'q'"),
        ("from,to,trips\na,b,-1\n", "t.csv", "line 2, trips: -1 is negative"),
        ("from,to,trips\na,b,\n", "t.csv", "line 2, trips: the cell is empty"),
        ("from,to,am,pm\na,b,1,2\n", "t.csv", "--column trips=HEADER"),
        ("from,to,trips\nb,a,1\n", "t.csv", "no trips fit"),
        ("0,1\n1,0\n2,2\n", "t.csv", "neither the columns"),
        ("<TOTAL OD FLOW> 9\nOrigin 1\n2 : 4;\n", "t.tntp", "declares 9 trips but has 4"),
        ("Origin 1\n2 : 4; 3 :\n", "t.tntp", "line 2"),
    ],
)
def test_bad_trips(write, content, name, message):
    with pytest.raises(InputError, match=message):
        evaluate(network_of(("a", "b", 5)), trips=write(content, name))


def test_a_problem_too_large_is_refused_with_its_size(monkeypatch):
    monkeypatch.setattr(program, "MOST_ORIGIN_LINKS", 3)
    with pytest.raises(InputError, match="2 pairs from 2 origins over 2 links is too large"):
        evaluate(network_of(("a", "b", 5), ("b", "a", 5)), trips={("a", "b"): 4, ("b", "a"): 3})


def test_the_trips_are_never_written_over(write, run):
    write("from,to,trips\nS,T,1\n", "trips.csv")
    done = run("evaluate", "road7", "--trips", "trips.csv", "--out", "trips.csv")
    assert (done.status, "an input of this run" in done.err) == (2, True)
