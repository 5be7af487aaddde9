"""What is not in use is no part of the network, and what only looks so stays."""

import pytest

import uncres
from tests.formats.rows import chain
from uncres import InputError, read_network

GRID = "from,to,capacity\nS,A,5\nA,T,5\nS,T,2\n"


@pytest.mark.parametrize(
    ("header", "in_use", "not_in_use"),
    [
        ("in_service", True, False),
        ("In service?", "ja", "nein"),
        ("active", "", "N"),
        ("BR_STATUS", 1.0, 0.0),
        ("status", "Open", "CLOSED (flood)"),
        ("status", "in-service", "Out of Service"),
        ("Status", "existing", "planned"),
        ("road_status", "ok", "abandoned"),
        ("closed", "no", "yes"),
        ("outserv", 0, 1),
    ],
)
def test_a_link_that_is_not_in_use_is_left_out(read, header, in_use, not_in_use):
    network = read(chain(header, [in_use, not_in_use, in_use]))
    assert network.links.id == ("1", "3")
    assert [network.nodes.id[node] for node in network.links.tail] == ["0", "2"]
    assert "Left out 1 link" in " ".join(network.notes)
    assert "not used" not in " ".join(network.notes)


@pytest.mark.parametrize(
    ("cells", "told"),
    [
        (["open", "damaged"], "'damaged' was taken as in use"),
        ([0, 1, 2], "codes that are not known ('2')"),
        (["planned", "proposed"], "no link is in use, so that column was ignored"),
    ],
)
def test_a_doubtful_status_is_kept_and_told(write, cells, told):
    network = read_network(write("from,to,status\n" + "".join(f"a,b,{cell}\n" for cell in cells)))
    assert len(network.links) == len(cells)
    assert told in " ".join(network.notes)


def test_the_user_may_name_the_column(write):
    write("from,to,Betrieb,status\na,b,ja,closed\nb,c,nein,open\n")
    assert read_network("links.csv", column={"in_service": "Betrieb"}).links.id == ("1",)


def test_a_closed_power_line_conducts(write):
    assert read_network(write("bus0,bus1,status\na,b,Open\nb,c,Closed\n")).links.id == ("2",)


def test_a_place_behind_a_closed_road_stays_and_a_planned_one_does_not(write):
    write("from,to,status\nS,A,open\nA,B,closed\nA,C,planned\nA,T,planned\n")
    assert set(read_network("links.csv").nodes.id) == {"S", "A", "B", "T"}


def test_a_later_row_s_fault_still_names_its_own_line(write):
    with pytest.raises(InputError, match="line 3, capacity"):
        read_network(write("from,to,capacity,active\na,b,tbd,no\nb,c,x,yes\n"))


def test_the_candidates_of_a_design_stay(write):
    write("from,to,capacity,cost,status\nS,A,1,0,open\nA,T,1,4,proposed\nS,T,9,,proposed\n")
    network = read_network("links.csv", nodes=write("id,status\nA,planned\n", "nodes.csv"))
    assert network.links.id == ("1", "2")
    assert "takes such a link as built" in " ".join(network.notes)


@pytest.mark.parametrize(
    ("name", "nodes", "flow"),
    [
        ("nodes.csv", "id,in_service\nA,False", 2),
        ("nodes.csv", "id,supply,status\nS,9,open\nA,3,closed", 2),
        ("bus.csv", "id,BUS_TYPE\nS,3\nA,4", 2),
        ("nodes.csv", "id,status\nS,0\nA,0\nT,0", 7),
        ("generators.csv", "bus,supply,active\nS,4,True\nA,3,False", 4),
        ("nodes.csv", "bus,supply,gen_status\nS,4,1\nA,3,0", 4),
        ("nodes.csv", "bus,supply,in_service\nS,4,1\nS,3,0", 4),
        ("load.csv", "bus,demand,in_service\nT,3,True\nA,9,False", 3),
    ],
)
def test_a_node_goes_with_its_links_and_a_generator_or_a_load_alone(write, name, nodes, flow):
    network = read_network(write(GRID), nodes=write(nodes, name))
    assert uncres.evaluate(network).max_flow == flow
    assert ("A" in network.nodes.id) == (flow != 2)


def test_a_network_with_nothing_in_use_is_refused(write):
    with pytest.raises(InputError, match="no link is in use"):
        read_network(write("from,to,highway\na,b,proposed\n"))
