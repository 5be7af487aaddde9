"""A summary claims no more than was shown, and the notes tell what gave way to what."""

import sys

import numpy as np
import pytest

import uncres

ONE_LINK = "from,to,capacity\nS,T,10\n"
TWO_ROUTES = "id,from,to,capacity\n1,S,A,6\n2,S,B,5\n3,A,T,6\n4,B,T,5\n"
FLOOD = {"flood": {"hit_links": "3,4", "drop": 1}}


def notes_with(word, result):
    return [note for note in result.notes if word in note]


@pytest.mark.parametrize("analysis", [uncres.evaluate, uncres.compare])
@pytest.mark.parametrize("hit_links", [None, "1"])
@pytest.mark.parametrize(
    ("repair", "points", "exact", "words"),
    [
        ("linear(0.01, 2.01)", 99, 0.995, "at least 99%"),
        ("linear(0.1, 2.1)", 9, 0.95, "at least 90%"),
        ("linear(0.1, 2.1)", 2, 0.95, "at least 66.6666%"),
        ("linear(1.99, 3.99)", 99, 0.005, "under 1%"),
    ],
)
def test_a_table_gives_only_a_bound_beyond_its_ends(
    analysis, hit_links, repair, points, exact, words, write
):
    network = uncres.read_network(write(ONE_LINK))
    options = {"drop": 1, "repair": repair, "hit_links": hit_links, "belief": 0.5}
    assert analysis(network, **options).resilience == pytest.approx(exact)
    result = analysis(network, **options, method=99, points=points)
    assert result.summary().startswith(f"You can be {words} sure")
    (note,) = notes_with("table", result)
    assert note.endswith(f"means {words}.")


def test_an_assured_response_beyond_the_table_is_told(write):
    network = uncres.read_network(write(ONE_LINK))
    at_the_end = uncres.evaluate(network, method=99, belief=0.99)
    beyond = uncres.evaluate(network, method=99, belief=0.999)
    assert beyond.links[0].assured_response == at_the_end.links[0].assured_response
    assert notes_with("table", at_the_end) == []
    assert "not at a belief of 0.999" in notes_with("table", beyond)[0]


def test_the_summary_gives_the_worst_scenario_and_the_weakest_link(write):
    network = uncres.read_network(write(TWO_ROUTES))
    alone = uncres.compare(network)
    result = uncres.compare(network, scenarios=FLOOD)
    claim = (
        "You can be 8.5% sure that the network copes in the worst scenario, flood, "
        f"and {alone.resilience:.1%} sure when any one link is hit"
    )
    assert uncres.evaluate(network, scenarios=FLOOD).summary() == f"{claim}."
    assert result.summary() == (
        f"{claim}; probability theory would have said {result.scenarios[0].probability:.1%} "
        f"and {alone.probability:.1%}."
    )


def test_the_summary_gives_a_named_scenario_beside_the_unnamed_one(write):
    network = uncres.read_network(write(TWO_ROUTES))
    assert uncres.evaluate(network, scenarios=FLOOD, hit_links=1, drop=0.1).summary() == (
        "You can be 100% sure that the network copes when link 1 is hit, "
        "and 8.5% sure in the worst scenario, flood."
    )


def test_the_summary_claims_nothing_of_links_that_were_not_evaluated(write):
    network = uncres.read_network(write(TWO_ROUTES))
    result = uncres.evaluate(network, scenarios=FLOOD, trips={("S", "T"): 11})
    assert result.summary().endswith("copes in the worst scenario, flood.")


def test_a_scenario_names_those_that_keep_their_own_laws(write):
    links = "id,from,to,capacity,drop,repair\na,S,M,9,0.2,\nb,M,T,9,1,3\nc,S,T,9,0.5,4\n"
    nodes = write("id,repair\nM,2\n", "nodes.csv")
    network = uncres.read_network(write(links), nodes=nodes)
    quake = uncres.Scenario("quake", hit_links="a,b", hit_nodes="M", drop=1, repair=5)
    mild = uncres.Scenario("mild", hit_links="all")
    assert notes_with("Scenario", uncres.evaluate(network, scenarios=[quake, mild])) == [
        "Scenario quake's 'drop' was not used for link a: a link's own wins.",
        "Scenario quake's 'repair' was not used for link b: a link's own wins.",
        "Scenario quake's 'repair' was not used for node M: a node's own wins.",
    ]


def test_trips_share_a_two_way_link_and_the_remedy_in_the_note_works(write):
    trips = {("A", "B"): 800, ("B", "A"): 800}
    road = uncres.read_network(write("from,to,capacity\nA,B,1000\n"), undirected=True)
    shared = uncres.evaluate(road, trips=trips)
    assert shared.max_flow == pytest.approx(1000)
    assert notes_with("both directions share", shared)
    pair = uncres.read_network(write("from,to,capacity\nA,B,1000\nB,A,1000\n"))
    apart = uncres.evaluate(pair, trips=trips, both_ways=True)
    assert [link.loss for link in apart.links] == pytest.approx([1600, 1600])
    assert notes_with("directions", apart) == []


def test_no_loss_is_a_negative_zero():
    losses = uncres.evaluate(uncres.read_network("road20")).links.column("loss")
    assert not np.signbit(losses).any()


@pytest.mark.skipif(sys.platform == "win32", reason="a file's name cannot hold a colon there")
def test_a_colon_in_a_file_s_name_does_not_cut_a_warning(write):
    network = uncres.read_network(write("from,to,capacity\nT,S,1\n", "plan: north.csv"))
    warning = uncres.describe(network).warnings[-1]
    assert warning.startswith("There is no flow to judge: there is no route from")
