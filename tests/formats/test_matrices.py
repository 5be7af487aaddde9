"""Matrices of links and of trips, and the headers of a list of trips."""

import networkx as nx
import pandas as pd
import pytest

from tests.formats.test_table_layouts import as_workbook, links_of
from tests.formats.writers import collection, line, workbook
from uncres import InputError, evaluate, read_network, read_trips


@pytest.fixture(params=[",", ";", "workbook"])
def table(request, write):
    if request.param == "workbook":
        return lambda text: write(as_workbook(text), "a.xlsx")
    return lambda text: write(text.replace(",", request.param), "a.csv")


def trips_of(path, **options):
    table = read_trips(path, **options)
    rows = zip(table.origins, table.destinations, table.trips, strict=True)
    return {(origin, destination): trips for origin, destination, trips in rows if trips}


@pytest.mark.parametrize(
    "content",
    [
        ",A,B,C\nA,0,5,3\nB,0,0,1\nC,0,0,0\n",
        "Capacities\nfrom/to,C,B,A\nA,3,5,-\nB,1,,\nC,,,\n",
        "node,A,B,C,Total\nA,0,5,3,8\nB,0,0,1,1\nC,0,0,0,0\nTotal,0,5,4,9\n",
        ",B,C\nA,5,3\nB,NaN,1\n",
        ",A,B,C\nA,9,5,3\nB,0,9,1\n",
        ",node,A,B,C\n0,A,0,5,3\n1,B,0,0,1\n2,C,0,0,0\n",
    ],
)
def test_an_adjacency_matrix(table, content):
    network = read_network(table(content))
    assert sorted(links_of(network)) == [("A", "B", 5), ("A", "C", 3), ("B", "C", 1)]
    assert network.nodes.id == ("A", "B", "C")
    assert any("read as a matrix" in note for note in network.notes)


@pytest.mark.parametrize("names", [range(5), ["Node1", "Node2", "Node3", "source", "target"]])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_a_matrix_from_networkx_has_its_flow(write, names, kind):
    a, b, c, d, e = names
    graph = kind()
    graph.add_weighted_edges_from(
        [(a, b, 4), (a, c, 3), (c, b, 2), (b, d, 5), (d, e, 9), (c, e, 1)]
    )
    path = write(nx.to_pandas_adjacency(graph).to_csv())
    network = read_network(path, source=a, sink=e, undirected=not graph.is_directed())
    assert len(network.links) == 6
    assert evaluate(network).max_flow == nx.maximum_flow_value(graph, a, e, capacity="weight")


def test_a_matrix_of_ones_takes_the_capacity_that_is_given(table):
    path = table(",S,T\nS,0,1\nT,1,0\n")
    assert links_of(read_network(path, capacity=7)) == [("S", "T", 7), ("T", "S", 7)]
    assert "pass --undirected" in " ".join(read_network(path).notes)


def test_a_node_of_a_matrix_may_be_called_total(table):
    network = read_network(table(",S,T,Total\nS,0,2,7\nT,0,0,0\nTotal,0,4,0\n"))
    assert links_of(network) == [("S", "T", 2), ("S", "Total", 7), ("Total", "T", 4)]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (",A,B\nA,0,2\nB,3,0\n", {"undirected": True}, "3 from 'B' to 'A', but 2 back"),
        (",A,B\nA,0,inf\nB,3,0\n", {}, "'inf' could be no link"),
        (",A,B,Sum\nA,0,2,70\nB,3,0,80\n", {}, "'Sum' are not the sums"),
        (",A,B\nA,0,wide\nB,3,0\n", {}, "2, to B: 'wide' is not a number"),
        (",von,nach,Kapazität\n0,1,2,5\n1,2,3,4\n", {}, "no header row"),
        ("source,1,5\n1,2,4\n2,3,1\n", {}, "no header row"),
        ("1,2,5,3\n2,3,4,1\n3,4,2,2\n", {}, "no header row"),
        ("1,2,3\n2,3,5\n3,1,4\n", {}, "no header row"),
    ],
)
def test_a_doubtful_matrix_is_refused(table, content, options, cause):
    with pytest.raises(InputError, match=cause):
        read_network(table(content), **options)


@pytest.mark.parametrize("header", [",A,B,capacity", "id,u,v,cap", ",A,B,length"])
def test_a_list_with_an_index_is_no_matrix(table, header):
    network = read_network(table(f"{header}\n0,1,2,5\n1,2,3,5\n"), capacity=5)
    assert links_of(network) == [("1", "2", 5), ("2", "3", 5)]


def test_a_workbook_with_links_and_matrices_of_trips(write):
    am, pm = ([(None, "A", "B"), ("A", 0, size), ("B", 0, 0)] for size in (3, 4))
    path = write(workbook(am=am, pm=pm, roads=[("from", "to", "cap"), ("A", "B", 9)]), "a.xlsx")
    assert links_of(read_network(path)) == [("A", "B", 9)]
    assert (trips_of(path), trips_of(path, sheet="PM")) == ({("A", "B"): 3}, {("A", "B"): 4})
    assert "that on 'am' was read" in read_trips(path).notes[-1]
    with pytest.raises(InputError, match="not a workbook"):
        read_trips(write("from,to,trips\na,b,1\n"), sheet="pm")


TRIPS = {("1", "2"): 1, ("1", "3"): 7, ("2", "3"): 4}


@pytest.mark.parametrize(
    "content",
    [
        ",2,3\n1,1,7\n2,0,4\n",
        "O/D,2,3,4\n1,1,7,\n2,,4,\n",
        "zone,2,3\n1,1,7\n2,0,4\n3,0,0\n",
        ",1,2,3,Total\n1,0,1,7,8\n2,0,0,4,4\n3,0,0,0,0\nTotal,0,1,11,12\n",
        ",Sum,2,3\nSum,12,1,11\n1,8,1,7\n2,4,0,4\n",
        ",2,3,Productions\n1,1,7,8\n2,0,4,4\nAttractions,1,11,12\n",
        ",2,3,\n1,1,7,8\n2,0,4,4\n,1,11,12\n",
        "Sum,Column Labels\nRow Labels,2,3,Grand Total\n1,1,7,8\n2,,4,4\n",
        ",Destination,\nOrigin,2,3\n,veh,veh\n1,1,7\n2,0,4\n",
        "destination,2,3\norigin,,\n1,1,7\n2,NaN,4\n",
        ",origin,1,2,3\n0,1,0,1,7\n1,2,0,0,4\n2,3,0,0,0\n",
        ",Quelle,1,2,3\n1,2,0,0,4\n2,3,0,0,0\n3,1,0,1,7\n",
        "zone,name,1,2,3\n1,Hill,0,1,7\n2,Port,0,0,4\n",
        "origin_id,destination_id,demand\n1,2,1\n1,3,7\n2,3,4\n",
        "ORIG,DEST,km,Count\n1,2,9,1\n1,3,9,7\n2,3,9,4\n",
        "Unnamed: 0,o_taz,d_taz,am\n0,1,2,1\n1,1,3,7\n2,2,3,4\n",
    ],
)
def test_the_same_trips_in_every_layout(table, content):
    assert trips_of(table(content)) == TRIPS


@pytest.mark.parametrize("margins", [False, True])
@pytest.mark.parametrize("index", [False, True])
def test_trips_as_pandas_pivots_them(write, margins, index):
    frame = pd.DataFrame([(*pair, size) for pair, size in TRIPS.items()], columns=[*"odn"])
    pivot = frame.pivot_table("n", "o", "d", aggfunc="sum", margins=margins)
    pivot = pivot.reset_index() if index else pivot
    pivot.to_excel("a.xlsx")
    assert trips_of(write(pivot.to_csv())) == trips_of("a.xlsx") == TRIPS


def test_the_first_column_of_a_matrix_may_be_a_node_called_source(table):
    assert trips_of(table(",source,1\n1,4,0\nsource,0,1\n")) == {
        ("1", "source"): 4,
        ("source", "1"): 1,
    }


def test_a_matrix_with_no_id_on_both_sides(table):
    assert trips_of(table(",A,B,C\nS,5,3,1\nR,1,2,0\n"))["R", "B"] == 2
    assert trips_of(table("from,Shop,Port\nHill,5,\n")) == {("Hill", "Shop"): 5}


@pytest.mark.parametrize(
    "content", ["1,2,3\n2,3,1\n3,1,2\n", "A,B,5\nB,C,4\n", "id,ziel,n\n1,a,2\n"]
)
def test_a_list_of_trips_without_its_header_is_no_matrix(table, content):
    with pytest.raises(InputError, match="neither the columns"):
        read_trips(table(content))


@pytest.mark.parametrize(
    ("name", "links"),
    [
        ("a.csv", "from,to,capacity\nS,T,5\n"),
        ("a.csv", "home,work,capacity\nS,T,5\n"),
        ("a.geojson", collection(({"u": "S", "v": "T", "capacity": 5}, line((0, 0), (1, 1))))),
        ("a.geojson", collection(({"home": "S", "work": "T", "cap": 5}, line((0, 0), (1, 1))))),
    ],
)
def test_column_names_the_ends_of_trips(write, run, name, links):
    trips = write("work,home,people\nT,S,8\n", "trips.csv")
    columns = ["--column=from=home", "--column=to=work"]
    result = run("evaluate", write(links, name), "--trips", trips, *columns, "--json").json
    assert (result["trips"], result["max_flow"]) == (8, 5)


def test_the_ends_of_links_do_not_turn_the_trips_round(write):
    network = read_network(write("from,to,capacity\nT,S,5\n"), column={"from": "to", "to": "from"})
    assert evaluate(network, trips=write("from,to,trips\nS,T,3\n", "trips.csv")).max_flow == 3


@pytest.mark.parametrize("name", ["from", "trips"])
def test_a_header_that_the_trips_lack_is_refused(write, name):
    with pytest.raises(InputError, match=f"no header 'pm' to take '{name}' from"):
        read_trips(write("from,to,trips,am\na,b,1,2\n"), column={name: "pm"})
