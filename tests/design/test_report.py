"""What a design's report says: the changes, their cost, and the network before and after."""

import pytest
from matplotlib.collections import LineCollection

import uncres
from uncres._wording import rounded, rounded_down
from uncres.report.pages import parts_of
from uncres.report.parts import Table

UPGRADE = """id,Name,from,to,capacity,cost,existing,group
old,High Street,S,A,6,,yes,main
wide,,S,A,12.345678,20.123456,no,main
onward,Quay,A,T,30,,yes,
bypass,Ring Road,S,T,5,8,no,
tunnel,,S,T,6,99,no,
"""


@pytest.fixture
def upgrade(write):
    network = uncres.read_network(write(UPGRADE))
    return uncres.optimize_design(network, min_flow=17, belief=0.3)


def test_an_upgrade_says_what_replaces_what(upgrade):
    assert list(upgrade.changes) == [
        uncres.Change("wide", "High Street", "S", "A", 12.345678, 20.123456, "old", 6),
        uncres.Change("bypass", "Ring Road", "S", "T", 5, 8, None, None),
    ]
    (table,) = (part for part in parts_of(upgrade) if isinstance(part, Table))
    assert table.rows[0][:-1] == ("wide", "High Street", "S", "A", "old", "6", "12.35", "20.12")
    assert not any("Name" in note for note in upgrade.notes)


def test_today_s_figures_are_those_of_evaluate(upgrade):
    today = uncres.evaluate(upgrade.network.subnetwork(["old", "onward"]))
    assert upgrade.before == uncres.Baseline(today.max_flow, today.resilience)
    assert "cost of 28.12 (proved the cheapest)" in upgrade.summary()
    assert "carries 17.35 (today 6)" in upgrade.summary()


def test_existing_links_that_carry_nothing_have_no_resilience(write):
    network = uncres.read_network(write(UPGRADE.replace("30,,yes", "30,1,no")))
    design = uncres.optimize_design(network, min_flow=5, belief=0.3)
    assert design.before == uncres.Baseline(0, None)


def test_the_report_has_one_table_of_the_changes_alone(upgrade, tmp_path):
    uncres.save(upgrade, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert page.count("<table") == 1
    assert page.count("<tr><td") == 2
    assert ">12.35<" in page


def test_the_map_leaves_out_what_is_not_built(upgrade):
    drawn = [each for each in upgrade.plot().collections if isinstance(each, LineCollection)]
    assert [len(each.get_segments()) for each in drawn] == [3, 1, 1]


@pytest.mark.parametrize(
    ("number", "nearest", "down"),
    [
        (131.2, "131.2", "131.2"),
        (99.996, "100", "99.99"),
        (91750.6, "91,751", "91,750"),
        (0.00123456, "0.001235", "0.001234"),
    ],
)
def test_figures_are_rounded_and_a_bound_never_up(number, nearest, down):
    assert (rounded(number), rounded_down(number)) == (nearest, down)
