"""What stands in a table besides its data: headers, units, totals, and marks for no value."""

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
        '"Survey\nof May"\n"From\nnode";To node;"Capacity\n\n[1,000; t]"\n'
        + BODY.replace(",", ";"),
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
