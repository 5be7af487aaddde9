"""Lines that name no nodes: where they meet or do not, and what becomes of their pieces."""

import json
import math
from itertools import permutations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import uncres
from uncres import InputError, read_network
from uncres.formats.networks.lines.drawing import draw
from uncres.formats.networks.lines.nearby import segments_near
from uncres.network.crs import declared_system

UTM = "EPSG:32633"


def feature(kind, coordinates, properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def line(name, *points, **properties):
    return feature("LineString", points, {"id": name, "capacity": 9, **properties})


def point(name, *position):
    return feature("Point", position, {"id": name})


@pytest.fixture
def read(write):
    def read(*features, crs=UTM, **options):
        document = {"type": "FeatureCollection", "features": features}
        if crs:
            document["crs"] = {"type": "name", "properties": {"name": crs}}
        return read_network(write(json.dumps(document), "map.geojson"), **options)

    return read


def notes(network):
    return " ".join(network.notes)


def warnings(network):
    return " ".join(each for each in uncres.describe(network).warnings if "--snap" in each)


def parts(network):
    return len(uncres.describe(network).parts)


def flow(network):
    return uncres.describe(network).max_flow


MAIN = line("main", [0, 0], [100, 0], [400, 0])
TERMINALS = (point("S", 0, 0), point("T", 100, 200))


@pytest.mark.parametrize(
    ("start", "told"),
    [
        ([100, 0], "'spur' ends on the middle of 'main' at (100, 0)"),
        ([150, 0], "'spur' ends on the middle of 'main' at (150, 0)"),
        ([150, 0.04], "'spur' ends 4 cm from the middle of 'main'"),
        ([150, -0.3], "'spur' ends 30 cm from the middle of 'main'"),
        ([400, 0.04], "ends 4 cm from '"),
    ],
)
def test_a_missed_junction_is_named_and_the_advice_closes_it(read, start, told):
    features = (MAIN, line("spur", start, [100, 200], capacity=6), *TERMINALS)
    network = read(*features)
    assert (network.links.id, parts(network)) == (("main", "spur"), 2)
    assert told in warnings(network)
    assert "at 1 place" in notes(network)

    snapped = read(*features, snap=warnings(network).split("--snap ")[1].rstrip("."))
    assert (flow(snapped), warnings(snapped)) == (6, "")


def test_a_gap_beyond_the_tolerance_stays_and_is_still_named(read):
    network = read(MAIN, line("spur", [150, 0.6], [100, 200]), snap=0.5)
    assert parts(network) == 2
    assert "60 cm" in warnings(network)


# At 60 degrees north a degree is 55,800 m of longitude and 111,412 m of latitude.
@pytest.mark.parametrize(
    ("crs", "start", "step", "metres"),
    [
        (None, (10, 60), (1e-5, 0), 0.558),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", (10, 60), (0, 1e-5), 1.114),
        ("EPSG:4258", (10, -60), (1e-5, 0), 0.558),
        (UTM, (10, 60), (1, 0), 1),
        (None, (500_000, 6_000_000), (0, 1), 1),
        ("urn:ogc:def:crs:EPSG::2263", (1e6, 2e5), (1, 0), 0.3048),
        ("+proj=tmerc +units=us-ft", (10, 60), (1, 0), 0.3048),
        ("EPSG:3857", (1e6, 8_399_738), (1, 0), 0.5013),
    ],
)
def test_the_tolerance_is_in_metres_on_the_ground(read, crs, start, step, metres):
    first, second, third, fourth = (
        np.add(start, np.multiply(step, k)) for k in (-50.0, 0.0, 1.0, 50.0)
    )
    features = (line("a", [*first], [*second]), line("b", [*third], [*fourth]))
    assert parts(read(*features, crs=crs, snap=metres * 1.01)) == 1
    apart = read(*features, crs=crs, snap=metres * 0.99)
    assert parts(apart) == 2
    assert "the coordinates were taken as" in notes(apart)


def crossing(main=None, **other):
    return (
        line("main", [0, 0], [100, 0], [400, 0], **(main or {})),
        line("other", [100, -100], [100, 0], [100, 200], **other),
    )


def test_a_shared_inner_point_joins_ways_and_other_lines_only_on_request(read):
    assert parts(read(*crossing({"highway": "primary"}, highway="service"))) == 1
    assert "'other' shares a point with 'main' at (100, 0)" in warnings(read(*crossing()))
    assert parts(read(*crossing({"highway": "A7"}, highway="B2"))) == 2
    assert read(*crossing(), snap=0).links.id == ("main#1", "main#2", "other#1", "other#2")


def test_a_mere_crossing_is_no_junction(read):
    network = read(MAIN, line("over", [200, -100], [200, 100]), snap=5)
    assert (parts(network), warnings(network)) == (2, "")


@pytest.mark.parametrize(
    "tags",
    [
        {"bridge": "yes"},
        {"BRIDGE": "T"},
        {"tunnel": True},
        {"layer": "-1"},
        {"level": 1},
        {"z": 14.5},
        {"F_ZLEV": 1, "T_ZLEV": 1},
        {"highway": "primary", "other_tags": '"bridge"=>"viaduct","layer"=>"1"'},
    ],
)
def test_a_bridge_or_a_tunnel_is_no_junction(read, tags):
    network = read(*crossing({"z": 0}, **tags), snap=0.5)
    assert (len(network.links), parts(network), warnings(network)) == (2, 2, "")
    assert "different levels" in notes(network)


@pytest.mark.parametrize(
    "tags", [{"bridge": "no"}, {"bridge": "F"}, {"layer": "roads"}, {"level": 110}]
)
def test_other_values_leave_a_line_on_the_ground(read, tags):
    assert parts(read(*crossing(**tags), snap=0.5)) == 1


@pytest.mark.parametrize(("height", "count"), [(10.3, 1), (16, 2)])
@pytest.mark.parametrize("x", [100, 150])
def test_heights_keep_lines_apart(read, x, height, count):
    main = line("main", [0, 0, 10], [100, 0, 10], [400, 0, 10])
    assert parts(read(main, line("spur", [x, 0, height], [x, 90, height]), snap=0.5)) == count


@pytest.mark.parametrize("y", [0, 0.2])
@pytest.mark.parametrize("x", [100, 150])
def test_a_bridge_lands_on_a_road_but_no_road_climbs_onto_a_bridge(read, x, y):
    ends = ([x, y], [x, 90])
    assert parts(read(MAIN, line("span", *ends, bridge="yes"), snap=0.5)) == 1
    viaduct = line("main", [0, 0], [100, 0], [400, 0], bridge="yes")
    assert parts(read(viaduct, line("lane", *ends), snap=0.5)) == 2
    assert ("different levels" in notes(read(viaduct, line("lane", *ends)))) == (y == 0)
    spans = (line("a", [x, -90], [x, y], layer=1), line("b", *ends, layer=1))
    assert parts(read(MAIN, *spans, snap=0.5)) == 2


def test_an_overpass_that_was_split_at_the_crossing_is_no_junction(read):
    road = (line("w", [-90, 0], [0, 0]), line("e", [0, 0], [90, 0]))
    over = (line("s", [0, -90], [0, 0], T_ZLEV=1), line("n", [0, 0], [0, 90], F_ZLEV=1))
    assert parts(read(*road, *over)) == 2
    twin_spans = [line(name, [0, 0], [x, 90], bridge="yes") for name, x in (("a", -5), ("b", 5))]
    assert parts(read(*road, *twin_spans)) == 1


def test_the_two_directions_of_a_road_are_not_split_along_each_other(read):
    bend = ([0, 0], [50, 10], [100, 0])
    both = (line("a", *bend, highway="primary"), line("b", *bend[::-1], highway="primary"))
    assert read(*both, snap=0.5).links.id == ("a", "b")
    network = read(*both, line("spur", [25, 5.1], [25, 90], highway="service"), snap=0.5)
    assert (len(network.links), len(network.nodes)) == (5, 4)


def test_a_line_that_is_not_in_use_splits_no_other_and_gives_no_warning(read):
    unbuilt = line("new", [200, 0.1], [200, 90], highway="proposed")
    network = read(*crossing({"highway": "primary"}, highway="construction"), unbuilt)
    assert (network.links.id, warnings(network)) == (("main",), "")


def test_a_short_link_is_not_bypassed(read):
    valve = line("valve", [100, 0], [100.2, 0], capacity=1)
    pipes = (line("in", [0, 0], [100, 0]), valve, line("out", [100.2, 0], [100, 200]))
    network = read(*pipes, *TERMINALS, snap=0.5)
    assert (flow(network), len(network.nodes), warnings(network)) == (1, 4, "")


def test_known_nodes_are_snapped_too_but_never_to_each_other(read):
    features = (MAIN, point("S", 0, 0.1), point("T", 250, 0.1), point("U", 0.1, 0.2))
    assert "node 'T' lies 10 cm from the middle of 'main'" in warnings(read(*features))
    network = read(*features, snap=0.5)
    assert (flow(network), network.links.id) == (9, ("main#1", "main#2"))
    assert "No link touches 1 node: U" in notes(network)


def test_a_table_of_nodes_names_junctions_by_position_or_else_by_number(read, write):
    by_position = write("id,x,y,supply,demand\n2,0,0,5,0\n1,400,0,0,7\n", "nodes.csv")
    assert flow(read(MAIN, nodes=by_position)) == 5
    assert flow(read(MAIN, nodes=write("id,supply,demand\n1,5,0\n2,0,7\n", "nodes.csv"))) == 5


def test_a_line_meets_itself(read):
    ring = line("ring", [0, 0], [90, 0], [90, 90], [0, 0.1])
    assert len(read(ring, snap=0.5).nodes) == 1
    noose = line("noose", [0, 0], [90, 0], [90, 90], [40, 0.1])
    assert read(noose, snap=0.5).links.head.tolist() == [1, 1]


def test_pieces_share_what_adds_up_and_keep_the_rest(read):
    cells = {"cost": 80, "Length (m)": 400, "time": "8", "speed": 50, "reliability": 0.0625}
    main = line("main", [0, 0], [50, 0], [400, 0], group="g", repair="linear(1,3)", **cells)
    links = (network := read(main, line("spur", [100, 0], [100, 200], cost=7), snap=0.5)).links
    assert links.id == ("main#1", "main#2", "spur")
    assert links.cost == pytest.approx([20, 60, 7])
    assert links.capacity.tolist() == [9, 9, 9]
    assert links.reliability[:2] == pytest.approx([0.5, 0.125])
    assert links.attributes["Length (m)"] == pytest.approx((100, 300, None))
    assert links.attributes.numbers("time")[:2] == pytest.approx([2, 6])
    assert links.attributes["speed"] == (50, 50, None)
    assert links.repair[0] == links.repair[1] != links.repair[2]
    assert links.group == ("g", "g#2", None)
    assert network.lines()[0].round(9).tolist() == [[0, 0], [50, 0], [100, 0]]
    assert network.lines()[1].round(9).tolist() == [[100, 0], [400, 0]]


def test_the_id_of_a_line_stands_for_its_pieces(read, run):
    lines = [line(None, [0, 0], [400, 0]), line(None, [100, 0], [100, 200])]
    network = read(*lines, *TERMINALS, snap=0.5)
    assert network.subnetwork("1..2").links.id == ("1#1", "1#2", "2")
    assert network.subnetwork("1#2").links.id == ("1#2",)
    Path("study.toml").write_text('links = "map.geojson"\nsnap = 0.5\n')
    result = run("evaluate", "study.toml", "--hit-links", "1", "--json").json
    assert (result["scenario"]["hit_links"], result["settings"]["snap"]) == (["1#1", "1#2"], 0.5)
    run("info", "map.geojson", "--snap", "0.5", "--out", "out.geojson")
    assert read_network("out.geojson").subnetwork(1).links.id == ("1#1", "1#2")


PARTS = ([[0, 0], [50, 0]], [[50, 0], [70, 5], [100, 0]], [[100, 0], [100, 200]])


@pytest.mark.parametrize("order", list(permutations(PARTS)))
@pytest.mark.parametrize("is_turned", [False, True])
def test_parts_in_any_order_are_one_link(read, order, is_turned):
    drawn = [part[::-1] if is_turned and part is PARTS[0] else part for part in order]
    network = read(feature("MultiLineString", drawn, {"capacity": 9}), *TERMINALS)
    assert flow(network) == 9
    assert network.lines()[0].tolist() == [[0, 0], [50, 0], [70, 5], [100, 0], [100, 200]]
    assert ("drawn against each other" in notes(network)) == is_turned


def test_parts_with_a_gap_need_snapping(read):
    broken = feature("MultiLineString", [[[100, 0.1], [100, 200]], [[0, 0], [100, 0]]], {"cap": 9})
    with pytest.raises(InputError, match=r"feature 1: it is not one unbroken line.*--snap"):
        read(broken)
    assert flow(read(broken, *TERMINALS, snap=0.5)) == 9


def test_a_table_with_only_shapes_is_joined_too(write):
    write('WKT,capacity\n"LINESTRING (5 3,5.004 3)",9\n"LINESTRING (5.002 3,5.002 3.002)",6\n')
    assert "line 3 ends on the middle of line 2 at (5.002, 3)" in notes(read_network("links.csv"))
    assert flow(read_network("links.csv", snap=0.5, source=1, sink=4)) == 6


def test_snapping_is_told_to_be_unused_where_links_name_their_nodes():
    assert "'snap' was not used" in notes(read_network("road7", snap=1))


def test_a_tolerance_that_takes_in_everything_is_refused(read):
    lines = [line(str(x), [x, 0], [x, 5]) for x in range(1100)]
    with pytest.raises(InputError, match="snap: too many lines lie within 5000 m"):
        read(*lines, snap=5000)


POSITIONS = st.lists(st.tuples(st.integers(0, 60), st.integers(0, 60)), min_size=2, max_size=4)


@given(st.lists(POSITIONS, min_size=1, max_size=5), POSITIONS)
def test_the_search_finds_what_trying_every_segment_finds(lines, positions):
    drawing = draw(lines, np.empty((0, 2)), declared_system(UTM), np.ones(len(lines), bool))
    near = segments_near(np.array(positions, float), drawing, 7.001)
    found = set(zip(near.position.tolist(), drawing.line_at(near.place).tolist(), strict=True))

    def distance(position, start, end):
        spot, start, end = (complex(*each) for each in (position, start, end))
        if start != end and 0 <= (turned := (spot - start) / (end - start)).real <= 1:
            return abs(turned.imag * (end - start))
        return min(abs(spot - start), abs(spot - end))

    assert found == {
        (row, number)
        for row, position in enumerate(positions)
        for number, points in enumerate(lines)
        if min(distance(position, *points[k : k + 2]) for k in range(len(points) - 1)) <= 7.001
    }


@pytest.mark.parametrize("seed", range(5))
def test_a_grid_that_is_drawn_carelessly_snaps_back_to_the_grid(read, seed):
    """Its rows are whole lines, and its columns are drawn block by block with stray ends."""
    random = np.random.default_rng(seed)
    size = 5

    def near(x, y):
        return (np.array([x, y]) * 100 + random.uniform(-0.15, 0.15, 2)).tolist()

    rows = [line(f"r{y}", near(0, y), near(size - 1, y), length=400) for y in range(size)]
    blocks = [
        line(f"c{x}-{y}", near(x, y), near(x, y + 1), length=100)
        for x in range(size)
        for y in range(size - 1)
    ]
    links = read(*random.permutation(rows + blocks), snap=0.5).links
    graph = nx.MultiGraph(zip(links.tail.tolist(), links.head.tolist(), strict=True))
    assert nx.is_isomorphic(graph, nx.MultiGraph(nx.grid_2d_graph(size, size)))
    assert all(math.isclose(each, 100, abs_tol=1) for each in links.attributes.numbers("length"))
