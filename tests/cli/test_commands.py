import csv
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import uncres


@pytest.mark.parametrize(
    ("command", "case", "function", "options"),
    [
        ("evaluate", "road7", uncres.evaluate, {}),
        ("compare", "road7", uncres.compare, {}),
        ("design", "road20", uncres.optimize_design, {"min_flow": 20}),
    ],
)
def test_json_is_the_python_result(run, command, case, function, options):
    done = run(command, case, "--json")
    assert done.status == 0
    assert done.json == function(uncres.read_network(case), **options).to_dict()
    assert (done.json["command"], done.json["version"]) == (command, uncres.__version__)


def test_the_page_has_the_answer_the_cut_and_the_settings(run):
    page = run("evaluate", "road7", "--horizon", "10").words
    assert page.startswith("You can be 55.7% sure")
    assert "12 E T 6 6 0.557 0.879 0.692 10 D T" in page
    assert "held to 14 by links 5, 7, 11 and 12" in page
    assert "Given: horizon 10" in page
    assert "Assumed: threshold 0.9; drop linear(0, 1); repair lognormal(2, 1)" in page


def test_the_page_names_a_threshold_where_all_links_cope(run, write):
    page = run("evaluate", write("from,to,capacity\n" + "S,T,1\n" * 50)).words
    assert "ranked by expected response. --threshold 0.99 would tell them apart" in page


def test_compare_says_where_belief_is_above_probability(run):
    assert "above the probability for links" in run("compare", "road7", "--threshold", "99%").words


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["negative.csv"], "negative.csv, line 2, capacity: -5 is negative"),
        (["road7", "--source", "Z"], "there is no node 'Z'"),
        (["road7", "--threshold", "90"], "--threshold: 90 is not between 0 and 1"),
        (["road7", "--repair", "linear(5,1)"], "--repair: linear(5, 1): the first number"),
        (["missing.csv"], "missing.csv: there is no such file"),
        (["apart.csv"], "apart.csv: there is no route from S to T"),
        (["road8"], "take a bundled case: experts, "),
        (["."], "the folder has no study.toml"),
        (["x" * 5000], "there is no such file"),
        (["road7", "--out", "result.xyz"], "this kind of file is not written"),
        (["road7", "--out", "nowhere/result.csv"], "there is no folder nowhere"),
    ],
)
@pytest.mark.parametrize("form", [[], ["--json"]])
def test_bad_input_gives_status_2_and_one_line(run, write, arguments, cause, form):
    write("from,to,capacity\nS,T,-5\n", "negative.csv")
    write("from,to,capacity\nS,a,5\nb,T,5\n", "apart.csv")
    status, out, message = run("evaluate", *arguments, *form)
    assert (status, out, message.count("\n")) == (2, "", 1)
    assert cause in message


def test_bad_usage_gives_status_2(run):
    status, _, message = run("evaluate", "road7", "--treshold", "1")
    assert status == 2
    assert "--threshold" in message


def test_no_design_gives_status_3_and_still_a_document(run):
    done = run("design", "road20", "--min-flow", "99", "--json")
    assert (done.status, done.json["status"], done.json["cost"]) == (3, "infeasible", None)
    assert run("design", "road20", "--min-flow", "99").words.startswith(
        "It is proved that no design carries 99: the widest design carries only 40."
    )


def test_out_writes_json_and_csv(run, write):
    done = run("compare", "road7", "--json", "--out", "a.json", "--out", "a.CSV")
    assert json.loads(Path("a.json").read_text()) == done.json
    rows = list(csv.DictReader(io.StringIO(Path("a.CSV").read_text())))
    assert [float(row["interval_low"]) for row in rows] == [
        x["interval"][0] for x in done.json["links"]
    ]
    assert sorted(path.name for path in Path().iterdir()) == ["a.CSV", "a.json"]


def test_an_exported_table_reads_back_as_the_same_network(run, write):
    write("from,to,capacity,directed,repair\na,S,inf,no,\na,T,3,,zigzag(1,2,9)\n")
    first = run("evaluate", "links.csv", "--json", "--out", "again.csv").json
    assert run("evaluate", "again.csv", "--json").json["links"] == first["links"]


@pytest.mark.parametrize(
    "name", ["links.csv", "nodes.csv", "sub/../links.csv", "soft.csv", "hard.csv"]
)
def test_an_input_is_never_overwritten(run, write, name):
    links, nodes = write("from,to,capacity\nS,T,1\n"), write("id\nS\n", "nodes.csv")
    Path("sub").mkdir()
    Path("soft.csv").symlink_to(links)
    Path("hard.csv").hardlink_to(links)
    before = Path(name).read_text()
    status, _, message = run("evaluate", links, "--nodes", nodes, "--out", "a.json", "--out", name)
    assert (status, Path(name).read_text(), Path("a.json").exists()) == (2, before, False)
    assert "it is an input" in message


def test_a_failed_write_leaves_every_file_as_it_was(run, write):
    old = write("old", "a.json")
    Path("b.csv").symlink_to("nowhere/b.csv")
    status, _, message = run("evaluate", "road7", "--out", old, "--out", "b.csv")
    assert (status, old.read_text(), len(list(Path().iterdir()))) == (2, "old", 2)
    assert "b.csv: it cannot be written" in message


def test_users_text_stays_text(run, write):
    ids = ["[bold]x[/b]", ":smile:", "=1+1", "郑州", "-5", "\x1b[2J"]
    write("id,from,to,capacity\n" + "".join(f"{name},S,T,1\n" for name in ids))
    page = run("evaluate", "links.csv", "--out", "out.csv").out
    assert all(name in page for name in [*ids[:-1], "\\x1b[2J"])
    assert "\x1b" not in page
    text = Path("out.csv").read_text("utf-8")
    assert text.startswith("\ufeff")
    assert [row[0] for row in csv.reader(io.StringIO(text))][3:6] == ["'=1+1", "郑州", "-5"]


def test_notes_go_to_standard_error_beside_json(run, write):
    done = run("evaluate", write("from,to,capacity\nS,T,1\n"), "--json")
    assert done.err.splitlines() == [f"Note: {note}" for note in done.json["notes"]] != []


def test_cases_are_listed_and_copied_but_never_over_a_file(run, write):
    assert "reconstructed" in run("cases").out
    assert {"road7", "road20"} <= {case["name"] for case in run("cases", "--json").json["cases"]}
    assert run("cases", "copy", "road7", "my/study").status == 0
    assert run("evaluate", "my/study/study.toml", "--json").json["max_flow"] == 14
    edited = write("mine", "my/study/links.csv")
    assert run("cases", "copy", "road7", "my/study").status == 2
    assert edited.read_text() == "mine"
    assert "did you mean 'road7'" in run("cases", "copy", "raod7", "x").err


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], check=True, text=True, **options)


def test_help_imports_nothing_heavy():
    done = python("-X", "importtime", "-m", "uncres", "design", "--help", capture_output=True)
    assert "--min-flow" in done.stdout
    assert "numpy" not in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_the_progress_bar_is_for_terminals_only():
    program = (
        "import time, uncres\nfrom uncres.report.progress import progress_bar\n"
        "with progress_bar() as report:\n report(uncres.Progress('Working', 1, 2)); time.sleep(1)"
    )
    assert python("-c", program, capture_output=True).stderr == ""
    screen, terminal = os.openpty()
    python("-c", program, stderr=terminal, env={**os.environ, "TERM": "xterm"})
    os.close(terminal)
    assert b"Working" in os.read(screen, 4096)
    os.close(screen)
