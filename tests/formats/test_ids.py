"""Ids as other programs write them, and as people mistype them."""

import networkx as nx
import pytest

import uncres
from uncres import InputError, read_network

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


@pytest.mark.parametrize(
    "nodes",
    [
        ",supply,demand\n1,4,0\n3,0,9\n",
        '"","supply","demand"\n"1",4,0\n"3",0,9\n',
        "Unnamed: 0,supply,demand\n1.0,4,0\n3.0,0,9\n",
        ",Unnamed: 0,supply,demand\n0,1,4,0\n1,3,0,9\n",
        ",name,supply,demand\n1,Well,4,0\n3,Town,0,9\n",
        ",id,supply,demand\n0,1,4,0\n1,3,0,9\n",
        ",name,supply,demand\n0,1,4,0\n1,3,0,9\n",
    ],
)
def test_an_index_holds_the_ids_where_nothing_else_does(write, nodes):
    links = write(",from,to,capacity\n0,1,2,5\n1,2,3,4\n2,1,3,2\n")
    network = read_network(links, nodes=write(nodes, "nodes.csv"))
    assert (len(network.nodes), flow(network)) == (3, 4)


@pytest.mark.parametrize("nodes", [",supply\n0,4\n1,0\n", ",name,supply\n0,Well,4\n1,Town,0\n"])
def test_an_index_that_counts_the_rows_is_refused(write, nodes):
    with pytest.raises(InputError, match="only counts the rows, as no link has a node '0'"):
        read_network(write(TRIANGLE), nodes=write(nodes, "nodes.csv"))


LABELS = {
    "plain": "<y:ShapeNode><y:NodeLabel>{}</y:NodeLabel></y:ShapeNode>",
    "placed": """<y:GenericNode><y:NodeLabel hasText="false"/><y:NodeLabel>{}<y:LabelModel>
        <y:SmartNodeLabelModel/></y:LabelModel>
        </y:NodeLabel><y:NodeLabel>second</y:NodeLabel></y:GenericNode>""",
    "live": "<x:List><y:Label><y:Label.Text><![CDATA[{}]]></y:Label.Text></y:Label></x:List>",
    "attribute": '<x:List><y:Label Text="{}"/></x:List>',
    "gephi": "{}",
}


def drawing(kind, names=("Reservoir", "Pump\nhouse", "Village")):
    key = "label" if kind == "gephi" else "d0"
    nodes = "".join(
        f'<node id="n{number}"><data key="{key}">{LABELS[kind].format(name)}</data></node>'
        for number, name in enumerate(names)
    )
    edges = "".join(
        f'<edge source="n{tail}" target="n{tail + 1}"><data key="d1"><y:PolyLineEdge>'
        f"<y:EdgeLabel>{capacity}</y:EdgeLabel></y:PolyLineEdge></data></edge>"
        for tail, capacity in enumerate([9, 6])
    )
    return f'<graphml><graph edgedefault="directed">{nodes}{edges}</graph></graphml>'


@pytest.mark.parametrize("kind", LABELS)
def test_labels_are_names_that_stand_for_ids(write, kind):
    path = write(drawing(kind), "a.graphml")
    network = read_network(path, source="Reservoir", sink="n2", column={"capacity": "label"})
    assert network.nodes.id == ("n0", "n1", "n2")
    assert network.nodes.name[1].split() == ["Pump", "house"]
    assert flow(network) == 6
    assert "n0 is 'Reservoir'" in notes(network)


def test_names_serve_in_tables_trips_and_hits(write):
    write("id,supply,demand\nReservoir,5,0\nVillage,0,9\n", "nodes.csv")
    network = read_network(write(drawing("plain"), "a.graphml"), nodes="nodes.csv", capacity=7)
    assert (len(network.nodes), flow(network)) == (3, 5)
    assert uncres.evaluate(network, trips={("Reservoir", "Village"): 20}).max_flow == 7
    assert uncres.evaluate(network, hit_nodes="Pump house").scenario.hit_nodes == ("n1",)


def test_a_name_of_two_nodes_is_refused(write):
    path = write(drawing("plain", ["Tank", "Tank", "Village"]), "a.graphml")
    with pytest.raises(InputError, match="'Tank' is the name of nodes n0 and n1; give an id"):
        read_network(path, source="Tank")
