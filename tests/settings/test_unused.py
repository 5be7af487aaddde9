"""The notes on columns, on parts of a study and on reading options that go unused."""

import networkx as nx
import pytest

import uncres
from tests.formats.writers import WRITERS

ROADS = [("a", "S", "M"), ("b", "M", "T"), ("c", "S", "T")]


def write_links(write, **columns):
    rows = [("id", "from", "to", "capacity", "cost", *columns)]
    rows += [(*road, 4, 1, *columns.values()) for road in ROADS]
    return write("".join(",".join(map(str, row)) + "\n" for row in rows))


def unused(notes):
    return [note for note in notes if "not used" in note]


LINES = {
    "evaluate": "evaluate",
    "hit node": "evaluate --hit-nodes M",
    "compare": "compare --samples 10",
    "design": "design --min-flow 4 --method exact",
    "frontier": "frontier --min-flow 4 --method exact",
    "recover link": "recover --failed-links a",
    "recover node": "recover --failed-nodes M",
    "named": "importance --failed-links a",
    "random": "importance --samples 2 --failures 1",
    "paths": "paths",
    "cascade": "cascade --attack M",
    "info": "info",
}
HITS = ["evaluate", "hit node", "compare", "design", "frontier"]
LINK_HITS = ["evaluate", "compare", "design", "frontier"]


@pytest.mark.parametrize(
    ("table", "column", "told_by"),
    [
        ("links", "drop", ["recover link", "named", "random", "cascade"]),
        ("links", "repair", ["cascade"]),
        ("links", "reliability", [*HITS, "named", "random"]),
        ("links", "failure_probability", [*HITS, "named", "paths"]),
        ("links", "group", [key for key in LINES if key not in ("design", "frontier", "info")]),
        ("nodes", "drop", [*LINK_HITS, "recover node", "random", "cascade"]),
        ("nodes", "repair", [*LINK_HITS, "random"]),
        ("nodes", "load", ["paths"]),
        ("nodes", "weight", ["cascade"]),
    ],
)
def test_a_column_that_looks_meant_for_a_command_is_told(table, column, told_by, write, run):
    write_links(write, **({column: 0.5} if table == "links" else {}))
    write(f"id,{column if table == 'nodes' else 'name'}\nS,0.5\nM,0.5\nT,0.5\n", "nodes.csv")
    telling = []
    for key, line in LINES.items():
        notes = run(*line.split(), "links.csv", "--nodes", "nodes.csv", "--json").json["notes"]
        about_columns = [note for note in notes if "not used" in note or "as built" in note]
        if any(f"'{column}'" in note.partition("not used")[0] for note in about_columns):
            telling.append(key)
    assert telling == told_by


def test_a_setting_names_those_that_keep_their_own_value(write):
    links = write("id,from,to,capacity,repair\na,S,M,4,2\nb,M,T,4,\nc,S,T,4,3\n")
    network = uncres.read_network(links)
    assert unused(uncres.evaluate(network).notes) == []
    assert unused(uncres.evaluate(network, repair=5).notes) == [
        "The setting 'repair' was not used for links a and c: a link's own wins."
    ]
    assert unused(uncres.plan_recovery(network, failed_links="b", repair=5).notes) == []


def test_a_setting_that_asks_for_nothing_gets_no_note(write):
    network = uncres.read_network(write_links(write))
    assert unused(uncres.evaluate(network, jobs=1, cluster=None, both_ways=False).notes) == []


def test_sources_give_way_to_trips(write):
    network = uncres.read_network(write_links(write), source="M")
    result = uncres.evaluate(network, trips={("S", "T"): 100})
    assert result.max_flow == pytest.approx(8)
    assert "The trips take the place of the sources and sinks." in result.notes


def test_a_design_runs_once_the_trips_stand_where_the_error_says(write, run):
    write_links(write)
    write("from,to,trips\nS,T,3\n", "trips.csv")
    study = 'links = "links.csv"\nmin-flow = 4\ndrop = 0.1\n{}\ntrips = "trips.csv"\n'
    refusal = run("design", write(study.format(""), "study.toml"))
    assert refusal.status == 2
    assert "cannot honour 'trips'" in refusal.err
    assert "[evaluate]" in refusal.err
    write(study.format("[evaluate]"), "study.toml")
    assert run("design", "study.toml", "--json").json["cost"] == 1
    assert run("evaluate", "study.toml", "--json").json["trips"] == 3


def test_damage_on_the_command_line_tells_what_it_replaces(write, run):
    write_links(write)
    write('links = "links.csv"\n[recover]\nfailed-links = "a,b"\norder = "b,a"\n', "study.toml")
    assert unused(run("recover", "study.toml", "--json").json["notes"]) == []
    (note,) = unused(run("recover", "study.toml", "--failed-nodes", "M", "--json").json["notes"])
    assert note.startswith("The study's 'failed-links' and 'order' were not used")


def test_a_command_tells_of_the_table_of_the_one_that_it_builds_on(write, run):
    write_links(write)
    write('links = "links.csv"\n[evaluate]\nthreshold = 0.5\nhorizon = 3\n', "study.toml")
    assert unused(run("compare", "study.toml", "--horizon", 3, "--json").json["notes"]) == [
        "The study's 'threshold' was not used: compare does not read the table [evaluate]."
    ]
    assert unused(run("paths", "study.toml", "--json").json["notes"]) == []


def test_python_tells_of_keys_that_only_the_command_line_applies(write):
    write_links(write)
    study = write('links = "links.csv"\nout = "a.csv"\n[design]\nundirected = true\n', "study.toml")
    network = uncres.read_network(study)
    assert network.links.directed.all()
    assert [note.split()[2] for note in unused(network.notes)] == ["'undirected'", "'out'"]


@pytest.mark.parametrize("name", WRITERS)
def test_a_format_with_a_fixed_decimal_mark_tells_of_another(name, write):
    path = write(WRITERS[name]([(1, 2, 5), (2, 3, 4)], 3), name)
    if name in ("link.csv", "a.graphml"):
        # These are written with points, and so show that the setting is used.
        with pytest.raises(uncres.InputError, match="decimal comma"):
            uncres.read_network(path, decimal="comma")
        return
    notes = unused(uncres.read_network(path, decimal="comma").notes)
    is_told = any("'decimal'" in note for note in notes)
    assert is_told == (path.suffix in (".tntp", ".max", ".m"))


def test_a_format_with_fixed_columns_tells_of_a_chosen_one(write):
    path = write("p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n", "flow.max")
    (note,) = unused(uncres.read_network(path, column={"cost": "capacity"}).notes)
    assert "'column' was not used for 'cost'" in note
    graph = nx.DiGraph([("S", "T", {"start": "X", "weight": 3})])
    network = uncres.from_networkx(graph, column={"from": "start", "capacity": "weight"})
    (note,) = unused(network.notes)
    assert "'column' was not used for 'from'" in note
