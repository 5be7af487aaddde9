from pathlib import Path

import pytest

import uncres

LINKS = "from,to,capacity,length\nS,a,5,1\na,T,3,1\n"
STUDY = """
links = 'tables\\links.csv'
threshold = 0.8
sink = ["a"]
min_flow = 2
undirected = true
column = { cost = "length" }

[compare]
threshold = "70%"
samples = 1e3
"""


@pytest.fixture
def study(write):
    Path("work").mkdir()
    write(LINKS, "work/tables/links.csv")
    return write(STUDY, "work/study.toml")


def test_the_command_line_wins_over_a_table_which_wins_over_the_top(study, run):
    assert run("evaluate", study, "--json").json["settings"]["threshold"] == 0.8
    assert run("compare", study, "--json").json["settings"]["threshold"] == 0.7
    options = ["--threshold", "0.6", "--sink", "T", "--no-undirected", "--column", "drop=length"]
    used = run("compare", study.parent, "--json", *options).json["settings"]
    assert (used["threshold"], used["samples"], used["sink"]) == (0.6, 1000, ["T"])
    assert (used["undirected"], used["column"]) == (False, {"cost": "length", "drop": "length"})


def test_python_gets_the_network_and_the_options_apart(study):
    network = uncres.read_network(study)
    assert uncres.evaluate(network).max_flow == 5
    assert "samples and threshold did not come with its network" in network.notes[-1]
    assert uncres.read_study(study).options("design") == {"min_flow": 2, "threshold": 0.8}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("treshold = 0.5", "'treshold' is not a key here; did you mean 'threshold'?"),
        ("[evaluat]", "did you mean 'evaluate'?"),
        ("[evaluate]\nsamples = 5", "[evaluate]: 'samples' is not a key here"),
        ("[evaluate]\nthreshold = 90", "s.toml, [evaluate] threshold: 90 is not between 0 and 1"),
        ("evaluate = 3", "must be a table"),
        ("repair = zigzag(1,2,3)", "not valid TOML"),
        ("min-flow = 1\nmin_flow = 2", "given twice"),
        ("nodes = 3", "not a file name"),
        ("out = 'links.csv'", "it is an input"),
    ],
)
def test_bad_studies(write, run, line, cause):
    write(LINKS)
    status, _, message = run("evaluate", write(f'links = "links.csv"\n{line}', "s.toml"))
    assert status == 2
    assert cause in message


def test_a_study_that_was_stored_by_release_0_1_still_opens(run):
    """Never edit these files: they stand for the ones on users' disks."""
    study = Path(__file__).parent.parent / "stored" / "0.1" / "study.toml"
    evaluation = run("evaluate", study, "--json").json
    assert evaluation["max_flow"] == 11.5
    assert [link["loss"] for link in evaluation["links"]] == [4, 0, 3, 6, 0]
    assert evaluation["links"][0]["repair"] == "zigzag(2, 5, 14)"
    assert evaluation["links"][2]["drop"] == "zigzag(0.1, 0.3, 0.9)"
    assert run("compare", study, "--json").json["settings"]["law"] == "gaussian"
    assert [link["id"] for link in run("design", study, "--json").json["links"]] == ["old", "007"]


def test_a_study_of_events_that_was_stored_by_release_0_1_still_opens(run):
    study = Path(__file__).parent.parent / "stored" / "0.1" / "events.toml"
    found = run("evaluate", study, "--json").json
    assert (found["trips"], found["scenarios"][0]["loss"]) == pytest.approx((12, 12))
    assert run("recover", study, "--json").json["loss"] == 10 + 4
    assert run("importance", study, "--json").json["links"][2]["failures"] == 30
    assert run("paths", study, "--json").json["links"][1]["reliability"] == 1
    assert run("cascade", study, "--json").json["rounds"] == [["plant"], ["hub", "town"]]
    assert run("fit", study.with_name("answers.csv"), "--json").json["parameters"] == [0.5, 5.5]
