import contextlib
import math

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import uncres
from uncres import InputError, Zigzag, read_network

PLAIN = "id,from,to,capacity\n007,S,Zürich,1200.5\nNA,Zürich,T,3\n"


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        "\ufeff" + PLAIN,
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-16-be"),
        PLAIN.encode("cp1252"),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", " , "),
        PLAIN.replace("\n", ",,\n,,,,\n"),
        "sep=;\n" + PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", ";").replace("1200.5", "1.200,5"),
        PLAIN.replace("1200.5", '"1,200.5"'),
        PLAIN.replace("1200.5", "1 200.5"),
        'Roads from the survey, "May\n\n' + PLAIN,
        PLAIN.replace("id,from,to,capacity", "Link ID,Source,TARGET,Capacity (veh/h)"),
    ],
)
def test_one_table_as_people_and_spreadsheets_save_it(write, content):
    network = read_network(write(content))
    assert network.links.id == ("007", "NA")
    assert network.nodes.id == ("S", "Zürich", "T")
    assert network.links.capacity.tolist() == [1200.5, 3]


def test_whatever_is_assumed_or_skipped_is_told(write):
    content = "Survey\nfrom,to,capacity,repiar\nS,é,,3\né,T,inf,3\n".encode("cp1252")
    network = read_network(write(content), capacity=5, nodes=write("id\nx\n", "nodes.csv"))
    assert network.links.capacity.tolist() == [5, 5]
    notes = " ".join(network.notes)
    for told in ("cp1252", "Skipped 1 line", "'repiar'", "given to 2 links", "Node S", "1 node: x"):
        assert told in notes


def test_names_that_look_alike(write):
    network = read_network(write("from,to\nS,Zu\u0308rich\nZ\u00fcrich,s\n"))
    assert network.nodes.id == ("S", "Zu\u0308rich", "s")
    assert "differ only in case are different nodes: S/s" in network.notes[0]


def test_a_code_page_can_be_named(write):
    path = write("from,to\n郑州,北京\n".encode("gbk"))
    assert read_network(path, encoding="gbk").nodes.id == ("郑州", "北京")


@pytest.mark.parametrize(("cell", "point", "comma"), [("1,200", 1200, 1.2), ("1.200", 1.2, 1200)])
def test_an_ambiguous_number_needs_an_option(write, cell, point, comma):
    path = write(f"from;to;capacity\nS;T;{cell}\n")
    with pytest.raises(InputError, match=r"line 2, capacity: .* could be .*--decimal"):
        read_network(path)
    assert read_network(path, decimal="point").links.capacity[0] == point
    assert read_network(path, decimal="comma").links.capacity[0] == comma


def test_a_link_without_an_id_gets_its_row_s_number(write):
    assert read_network(write("id,from,to\na,S,T\n\n,S,T\n")).links.id == ("a", "2")


def test_a_row_wins_over_undirected(write):
    path = write("from,to,directed\nS,T,\nS,T,YES\nS,T,0\n")
    assert read_network(path).links.directed.tolist() == [True, True, False]
    assert read_network(path, undirected=True).links.directed.tolist() == [False, True, False]


@pytest.mark.parametrize(
    "content",
    [
        'from,to,repair,capacity\nS,T,"zigzag(2.5, 5, 14)",1\nS,T,,1\nS,T,4,1\n',
        "from,to,repair,capacity\nS,T,zigzag(2.5,5,14),1\nS,T,,1\nS,T,4,1\n",
        "from;to;repair;capacity\nS;T;zigzag(2,5; 5; 14);1\nS;T;;1\nS;T;4,0;1\n",
        "from,to,repair_min,repair_median,repair_max\nS,T,2.5,5,14\nS,T,,,\nS,T,4,4,4\n",
    ],
)
def test_distributions_by_link(write, content):
    repairs = read_network(write(content)).links.repair
    assert repairs == (Zigzag(2.5, 5, 14), None, uncres.Constant(4))


def test_nodes_give_supplies_and_demands_unless_the_options_do(write):
    links = write("from,to,capacity\nS,b,9\nb,T,9\n")
    nodes = write("node,Load,demand\nT,,4\nb,unlimited,\n", "nodes.csv")
    network = read_network(links, nodes=nodes, column={"supply": "load"})
    assert network.nodes.id == ("T", "b", "S")
    assert network.nodes.supply.tolist() == [0, math.inf, 0]
    assert uncres.evaluate(network).max_flow == 4
    replaced = read_network(links, nodes=nodes, sink="b")
    assert replaced.nodes.demand.tolist() == [0, math.inf, 0]
    assert any("replace" in note for note in replaced.notes)


def test_columns_can_be_taken_from_other_headers(write):
    path = write("von,nach,capacity,peak\nS,T,1,2\n")
    links = read_network(path, column={"from": "von", "to": "nach", "cost": "capacity"}).links
    assert (links.capacity[0], links.cost[0]) == (1, 1)
    links = read_network(path, column={"from": "von", "to": "nach", "capacity": "Peak"}).links
    assert links.capacity[0] == 2


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("from,to,capacity\nS,T,1\n\nS,T,-3\n", {}, "line 4, capacity: -3 is negative"),
        ("from,to,capacity\nS,T,wide\n", {}, "line 2, capacity: 'wide' is not a number"),
        ("from,to,capacity\nS,T,1,200\n", {}, "line 2: it has more cells than the header"),
        ("from;to;capacity\nS;T;1,5\nS;T;2,5\nS;T;1.5\n", {}, "line 4.*decimal comma"),
        ('from,to\nS,"T\nS,T\n', {}, "line 2: a quote is never closed"),
        ('from,to\nS,"a\nb"\nS,\n', {}, "line 4, to: the cell is empty"),
        ("id,from,to\n1,S,T\n1,S,T\n", {}, "line 3, id: '1' is also the id of line 2"),
        ("from,to,directed\nS,T,maybe\n", {}, "neither yes nor no"),
        ("from,to,drop\nS,T,40\n", {}, "line 2, drop: 40 goes above 1"),
        ("from,to,repair\nS,T,linear(5,1)\n", {}, r"line 2, repair: linear\(5, 1\)"),
        ("from,to,repair_min,repair_max\nS,T,1,2\n", {}, "a zigzag needs all of"),
        ("from,to,capacity (am),capacity (pm)\nS,T,1,2\n", {}, "could each be 'capacity'"),
        ("S,T,1\n", {}, "no header row names 'from' and 'to'"),
        ("from,to\n", {}, "nothing under the header"),
        ("\n", {}, "the file is empty"),
        (b"PK\x03\x04\x00\x00", {}, "not plain text"),
        ("from,to\nS,T\n", {"source": "s"}, "source: there is no node 's'; did you mean 'S'"),
        ("from,to,length\nS,T,1\n", {"column": {"cost": "lenght"}}, "did you mean 'length'"),
        ("from,to\nS,T\n", {"column": {"kost": "to"}}, "did you mean 'cost'"),
        ("from,to\nS,T\n", {"nodes": "gone.csv"}, "gone.csv: there is no such file"),
        ("from,to\nS,T\n", {"encoding": "rot13"}, "not an encoding"),
    ],
)
def test_an_error_names_the_place_and_the_cause(write, content, options, cause):
    with pytest.raises(InputError, match=cause):
        read_network(write(content), **options)


TNTP = """<NUMBER OF ZONES> 3
<FIRST THRU NODE> 4\t\t
<NUMBER OF LINKS> 5
<END OF METADATA>

~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\tlanes\t;
\t1\t4\t10\t1\t1\t7\t;
\t4\t3\t10\t2\t\t7\t;
~ a comment
\t3\t2\t10\t3\tinf\t7;
4 5 2.5 4 1 7
\t5\t2\t10\t5\t1\t8\t;
"""


def test_tntp_zones_are_closed_and_their_links_are_connectors(write):
    nodes = write("Node\tX\tY\t;\n1\t-96.7\t43.6\t;\n", "x_node.tntp")
    path = write(TNTP, "x_net.tntp")
    network = read_network(path, source=1, sink=2, nodes=nodes, column={"cost": "lanes"})
    assert network.links.id == ("1", "2", "3", "4", "5")
    assert network.links.cost.tolist() == [7, 7, 7, 7, 8]
    assert network.connectors.tolist() == [True, True, True, False, True]
    assert (network.nodes.x[0], network.nodes.y[0]) == (-96.7, 43.6)
    assert uncres.evaluate(network).max_flow == 2.5


def test_tntp_without_the_zone_rule_says_so(write):
    path = write(TNTP.replace("<FIRST THRU NODE> 4", ""), "x.tntp")
    result = uncres.evaluate(read_network(path, source=1, sink=2))
    assert result.max_flow == 10
    assert "no <FIRST THRU NODE>" in result.notes[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (TNTP.replace("LINKS> 5", "LINKS> 6"), "declares 6 links but has 5"),
        (TNTP[:-12], "line 12: .* does not have the 6 fields"),
        (TNTP.replace("2.5", "-2.5"), "line 11, capacity: -2.5 is negative"),
        ("Node X Y ;\n1 2 3 ;\n", "'Node' is not a node's number"),
        ("<NUMBER OF LINKS> 0\n", "there are no links"),
    ],
)
def test_bad_tntp(write, content, cause):
    with pytest.raises(InputError, match=cause):
        read_network(write(content, "x.tntp"))


@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(
        [("a.csv", PLAIN), ("a.tntp", TNTP), ("a.toml", 'links = "b.csv"\nsink = "T"\n')]
    ),
    st.integers(0, 300),
    st.integers(0, 40),
    st.one_of(st.binary(max_size=4), st.text('",;\n(.-1e%=[]~<\\', max_size=4).map(str.encode)),
)
def test_a_mangled_file_loads_or_is_an_input_error(write, sample, start, length, insert):
    write(PLAIN, "b.csv")
    content = sample[1].encode()
    start %= len(content)
    with contextlib.suppress(InputError):
        network = read_network(
            write(content[:start] + insert + content[start + length :], sample[0])
        )
        assert len(network.links) > 0
        assert not (network.links.capacity < 0).any()


def test_a_stray_byte_does_not_garble_the_other_names(write):
    with pytest.raises(InputError, match="line 4: a byte is not UTF-8"):
        read_network(write(PLAIN.encode() + b"x,S,\xff,1\n"))


@pytest.mark.parametrize(
    ("name", "encoding"), [("Новосибирск Главный", "cp1251"), ("郑州东站", "gbk")]
)
def test_a_code_page_is_guessed_and_told(write, name, encoding):
    network = read_network(write(f"from,to\nS,{name}\n".encode(encoding)))
    assert (network.nodes.id[1], "was guessed" in network.notes[0]) == (name, True)


def test_a_name_matches_in_any_unicode_form_and_with_any_space(write):
    nodes = write("id,supply\nSão\u00a0Paulo,\uff11\uff0e\uff15\n", "nodes.csv")
    network = read_network(write("from,to\nSão Paulo,Zürich\n"), nodes=nodes, sink="Zu\u0308rich")
    assert (network.nodes.supply.tolist(), network.nodes.demand[1]) == ([1.5, 0], math.inf)


def test_a_row_of_totals_is_not_a_node(write):
    nodes = write("id,supply,demand\nS,5,\nT,,4\nTotal,5,4\n", "nodes.csv")
    network = read_network(write("from,to\nS,T\n"), nodes=nodes)
    assert (network.nodes.id, network.nodes.attributes["supply"]) == (("S", "T"), ("5", None))
    assert "Skipped 'Total' in nodes.csv as totals" in network.notes[0]


@pytest.mark.parametrize(
    "ends",
    ["from_node_id,to_node_id", "From Bus,To Bus", "bus0,bus1", "station1,station2", "O,D", "u,v"],
)
def test_other_headers_for_the_ends(write, ends):
    network = read_network(write(f"{ends},cost\na,b,NULL\n{ends},cost\nb,c,2\n"))
    assert (network.nodes.id, network.links.cost[1]) == (("a", "b", "c"), 2)


def test_a_column_that_may_hold_the_ids_is_pointed_out(write):
    notes = read_network(write("Road ID,from,to\nA12,a,b\n")).notes
    assert 'Links are numbered by row; for your own ids, pass --column "id=Road ID".' in notes
