"""What stands in a table besides its data: headers, units, totals, and marks for no value."""

import io
import math
import zipfile

import networkx as nx
import pytest

import uncres
from tests.formats.writers import workbook
from uncres import read_network

BODY = "S,A,900\nA,T,700\nS,T,300\n"
LINKS = [("S", "A", 900), ("A", "T", 700), ("S", "T", 300)]


def links_of(network):
    ids, links = network.nodes.id, network.links
    columns = zip(links.tail, links.head, links.capacity.tolist(), strict=True)
    return [(ids[tail], ids[head], capacity) for tail, head, capacity in columns]


@pytest.mark.parametrize(
    "content",
    [
        'from,to,"Capacity\n(veh/h)"\n' + BODY,
        '"From\r\nnode","To\r\nnode","Capacity\r\nveh/h"\r\n' + BODY,
        '"In\nMay"\n"From\nnode";To node;"Capacity\n\n[1,000; t]"\n' + BODY.replace(",", ";"),
        'Pipes of 5"\nfrom,to,capacity\n' + BODY.replace("S,T", '"S",T'),
        'from,to,"capacity\n' + BODY.replace("A,T", '"A",T'),
        "Links from the survey\nfrom  to  capacity\n" + BODY.replace(",", "   "),
        "```csv\nfrom,to,capacity\n" + BODY + "```\n",
    ],
)
def test_a_header_on_several_lines_or_between_spaces(write, content):
    assert links_of(read_network(write(content))) == LINKS


def test_a_workbook_s_header_on_two_lines(write):
    content = workbook(roads=[("From\nnode", "To\nnode", "Capacity\nveh/h"), *LINKS, (" ",)])
    assert links_of(read_network(write(content, "a.xlsx"))) == LINKS


def test_lines_are_counted_through_a_header_on_two(write):
    with pytest.raises(uncres.InputError, match="line 4, capacity"):
        read_network(write('from,to,"capacity\n(t)"\nS,A,1\nA,T,x\n'))


def test_a_quoted_line_break_far_down_a_long_file(write):
    network = read_network(write("from,to,capacity,note\n" + 'S,T,1,"a\nb"\n' * 20_000))
    assert set(network.links.attributes["note"]) == {"a\nb"}
    assert len(network.links) == 20_000


def test_a_line_of_only_a_no_break_space_is_blank(write):
    assert uncres.fit(write("\u00a0\n4\n2\n9\n")).points.column("value").tolist() == [2, 4, 9]


def as_workbook(text):
    """The same table, with its numbers typed."""
    rows = [line.split(",") for line in text.splitlines()]
    return workbook(data=[[int(c) if c.isdecimal() else c or None for c in row] for row in rows])


@pytest.fixture(params=["text", "workbook"])
def table(request, write):
    """Write a table of each kind of file in turn."""
    if request.param == "text":
        return lambda text, name="links": write(text, name + ".csv")
    return lambda text, name="links": write(as_workbook(text), name + ".xlsx")


@pytest.mark.parametrize("units", [",,veh/h", "-,-,[t/d]", "Unit,,10 m3/s", "from,to,MW", "-,-,-"])
def test_a_row_of_units_is_no_link(table, units):
    network = read_network(table(f"from,to,capacity\n{units}\n{BODY}"))
    assert links_of(network) == LINKS
    assert "as units, not as data" in network.notes[0]


def test_a_row_of_units_goes_into_the_header(table):
    network = read_network(table("from,to,repair,length\n,,hours,(km)\nS,T,48,2\n"))
    assert network.provenance.columns["repair"] == "repair (hours)"
    assert network.links.attributes.numbers("length (km)").tolist() == [2]


@pytest.mark.parametrize(
    "total",
    ["Total,,1900", ",Sum:,1900", ",,1900", "Total,Total,1900", "Total flow,-,7\nMean,,633"],
)
def test_a_row_of_totals_is_no_link(table, total):
    network = read_network(table(f"from,to,capacity\n{BODY}{total}\n"))
    assert links_of(network) == LINKS
    assert "Skipped the totals" in network.notes[0]


@pytest.mark.parametrize("count", [255, 256, 511, 512, 900])
def test_subtotals_and_totals_of_a_long_table(write, count):
    rows = "S,T,1\n" * count
    network = read_network(write(f"from,to,capacity\n{rows}S Total,,{count}\n{rows}Total,,0\n"))
    assert network.links.capacity.tolist() == [1] * 2 * count


def test_a_last_link_may_run_from_0_to_total(write):
    assert len(read_network(write(f"from,to,capacity\n{BODY}0,Total,1\n")).links) == 4


def test_the_totals_that_pandas_adds(write):
    content = ",from,to,capacity\n0,1,2,5\n1,2,3,4\nTotal,3,5,9\n"
    assert links_of(read_network(write(content))) == [("1", "2", 5), ("2", "3", 4)]


def test_totals_that_were_never_computed_are_skipped_too(write):
    links = [("from", "to", "capacity"), *LINKS, (None, None, "=SUM(C2:C4)")]
    nodes = [("id", "supply"), ("S", 5), ("Total", "=SUM(B2:B2)")]
    network = read_network(write(workbook(links=links, nodes=nodes), "a.xlsx"))
    assert (links_of(network), network.nodes.id) == (LINKS, ("S", "A", "T"))


def test_nodes_may_be_called_as_totals_and_units_are(table):
    nodes = table("id,demand\nm,2\nh,3\nTotal,5\n", "nodes")
    network = read_network(table("from,to,capacity\nm,h,1\nh,Sum,1\nTotal,Sum,2\n"), nodes=nodes)
    assert links_of(network) == [("m", "h", 1), ("h", "Sum", 1), ("Total", "Sum", 2)]
    assert network.nodes.demand.tolist() == [2, 3, 5, 0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"from,to,capacity\n{BODY},,50\n", "5, from: the cell is empty"),
        (f"from,to,capacity\n,,50\n{BODY}", "2, from: the cell is empty"),
        (f"from,to,capacity\nS,A,MW\n{BODY}", "2, capacity: 'MW' is not a number"),
        ("from,to,repair,,\n,,min,median,max\nS,T,1,2,3\n", "2: the header runs on"),
        ("from,to\n1,2\n2,NaN\n", "3, to: 'NaN' means that the cell is empty"),
    ],
)
def test_a_bad_row_is_not_skipped(table, content, cause):
    with pytest.raises(uncres.InputError, match=cause):
        read_network(table(content))


def test_units_and_totals_in_every_other_kind_of_table(table):
    trips = uncres.read_trips(table("from,to,trips\n,,veh\na,b,4\nb,a,1\nTotal,,5\n"))
    assert trips.trips == (4, 1)
    observed = uncres.fit(table("flood,value\n,days\nMay,4\nJune,9\nTotal,13\nMean,6.5\n"))
    assert observed.points.column("value").tolist() == [4, 9]
    believed = uncres.fit(table("value,belief\ndays,%\n4,20\n9,80\n"))
    assert believed.points.column("belief").tolist() == [0.2, 0.8]
    labelled = uncres.fit(table("what,value,belief\nmin,2,0\nmax,9,1\nmedian,5,50%\n"))
    assert labelled.points.column("value").tolist() == [2, 5, 9]
    classes = table("highway,capacity,lanes\n,veh/h,-\nprimary,700,2\n", "classes")
    roads = table("from,to,highway,oneway\nS,T,primary,yes\n")
    assert read_network(roads, capacity_table=classes).links.capacity.tolist() == [1400]
    nodes = table("id,demand\n,MW\nA,2\nNorth total,2\nT,3\nAll,5\n", "nodes")
    network = read_network(table("from,to,capacity\n" + BODY), nodes=nodes)
    assert network.nodes.id == ("A", "T", "S")


@pytest.mark.parametrize("word", ["NaN", "nan", "<NA>", "NA"])
def test_a_word_for_no_value_is_an_empty_cell(table, word):
    row = ",".join([word] * 6)
    header = "from,to,capacity,repair,repair_min,directed,existing,group"
    network = read_network(table(f"{header}\nS,Nan,{row}\nNan,T,{row}\n"), capacity=3)
    assert links_of(network) == [("S", "Nan", 3), ("Nan", "T", 3)]
    assert (network.links.group, network.links.repair) == ((None, None), (None, None))
    assert (network.links.directed.all(), network.links.existing.any()) == (True, False)
    assert f"Under 'group', '{word}' counts as empty." in network.notes


def test_nan_in_a_graph_and_in_tntp(write):
    graph = nx.DiGraph()
    nx.add_path(graph, "SAT", capacity=1, group=math.nan, existing=math.nan, cost=math.nan)
    nx.write_graphml(graph, "a.graphml")
    for network in (uncres.from_networkx(graph), read_network("a.graphml")):
        assert network.links.group == (None, None)
    tntp = write("<NUMBER OF LINKS> 1\n1 2 NaN ;\n", "a.tntp")
    assert read_network(tntp, capacity=4).links.capacity.tolist() == [4]


@pytest.mark.parametrize(
    "content",
    [
        "A,B,5\nB,D,4\n",
        "B,A,5\nC,D,4\n",
        "S,A,5\nA,B,3\nC,T,4\n",
        "von,nach,Kapazität\nS,A,5\nA,B,2000\nC,T,4\n",
        "A,B\nB,C\n",
        "1,u,v,High St\n2,v,w,Low St\n",
        "source,target,5\nsource,a,2\na,target,2\n",
        "Node1,Node2,5\nNode2,Node3,2\n",
    ],
)
def test_a_link_is_no_header(table, content):
    with pytest.raises(uncres.InputError, match="no header row"):
        read_network(table(content))


@pytest.mark.parametrize(
    ("content", "count"),
    [
        ("A,B,capacity\nA,B,5\nB,C,4\n", 2),
        ("A,B\n1,2\n2,3\n", 2),
        ("A,B,7\n1,2,5\n", 1),
        ("O,D,2030\nS,T,5\n", 1),
        ("u,v,weight\nu,x,3\nx,v,3\n", 2),
        ("source,target\nsource,a\na,target\n", 2),
        ("a,b\na,b\nb,c\n", 2),
    ],
)
def test_a_short_header_is_still_one(table, content, count):
    assert len(read_network(table(content)).links) == count


def with_formulas(*cells, flagged=True):
    """A workbook of links from S to T, with this XML in the cells of their capacities."""
    rows = [("S", "T", 1000 + row) for row in range(len(cells))]
    original = io.BytesIO(workbook(links=[("from", "to", "capacity"), *rows]))
    with zipfile.ZipFile(original) as old, zipfile.ZipFile(copy := io.BytesIO(), "w") as new:
        for name in old.namelist():
            part = old.read(name).decode()
            for row, cell in enumerate(cells):
                part = part.replace(f' t="n"><v>{1000 + row}</v>', cell)
            new.writestr(name, part if flagged else part.replace(' fullCalcOnLoad="1"', ""))
    return copy.getvalue()


ZERO = "><f>2*3</f><v>0</v>"


@pytest.mark.parametrize(
    "cell", [ZERO, '><f t="shared" si="0"/><v>0</v>', ' t="str"><f>2*3</f>', "><f>2*3</f><v/>"]
)
def test_a_formula_that_was_never_computed_is_refused(write, cell):
    with pytest.raises(uncres.InputError, match=r"row 3, capacity: .* never computed"):
        read_network(write(with_formulas("><v>4</v>", cell), "a.xlsx"))


def test_a_formula_that_was_computed_may_give_0_or_nothing(write):
    empty = ' t="str"><f>""</f><v></v>'
    network = read_network(write(with_formulas(ZERO, empty, flagged=False), "a.xlsx"), capacity=7)
    assert network.links.capacity.tolist() == [0, 7]
    assert not any("recalculate" in note for note in network.notes)
    network = read_network(write(with_formulas(ZERO, "><f>2*3</f><v>6</v>"), "a.xlsx"))
    assert network.links.capacity.tolist() == [0, 6]
    assert "the 0 of 1 formula may never have been computed" in network.notes[0]


def test_a_formula_in_a_text_file_is_named_as_one(write):
    with pytest.raises(uncres.InputError, match="line 2, capacity: '=2\\*3' is a formula"):
        read_network(write("from,to,capacity\nS,T,=2*3\n"))


def test_a_unit_that_every_cell_has_is_left_out(write):
    content = 'from,to,capacity,cost\nS,T,900 veh/h,"$1,200.50"\nS,T,70 veh/h,\n'
    links = read_network(write(content)).links
    assert (links.capacity.tolist(), links.cost[0]) == ([900, 70], 1200.5)
    with pytest.raises(uncres.InputError, match="'9 MW' is not a number"):
        read_network(write("from,to,capacity\nS,T,9 MW\nS,T,70 kW\n"))


def test_shares_under_a_percent_sign(table):
    links = read_network(table("from,to,drop,reliability\n,,%,%\nS,T,40,99\nS,T,1,50%\n")).links
    assert links.drop == (uncres.Constant(0.4), uncres.Constant(0.01))
    assert links.reliability.tolist() == [0.99, 0.5]
    network = read_network(table("from,to,reliability (%)\nS,T,0.9\n"))
    assert (network.links.reliability[0], "a half" in network.notes[0]) == (0.9, True)


def test_gmns_is_known_in_any_spelling_of_its_headers(write):
    path = write("Link ID,From Node ID,To Node ID,Capacity,Lanes\n1,1,2,900,2\n", "link.csv")
    assert read_network(path).links.capacity.tolist() == [1800]


def test_a_study_may_have_no_break_spaces_around_its_keys(write):
    write("from,to,capacity\n" + BODY)
    study = write('\u00a0links\u00a0=\u00a0"links.csv"\ntitle = "a\u00a0b"\n', "study.toml")
    assert (links_of(read_network(study)), uncres.read_study(study).title) == (LINKS, "a\u00a0b")
