import itertools
import pickle
import sys
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import uncres
from tests.oracles import network_of
from tests.report.results import COMMANDS, IDS, result_of
from uncres.report.picture_names import possible_pictures
from uncres.report.plots import render
from uncres.report.plots.labels import Labels
from uncres.report.sketch import sketch


def svg_texts(content):
    return [each.text for each in ElementTree.fromstring(content).iterfind(".//{*}text")]


@pytest.mark.filterwarnings("ignore:Glyph")
@pytest.mark.parametrize("kind", COMMANDS)
def test_every_picture_has_a_title_and_labelled_axes_and_fits_its_page(kind):
    result = pickle.loads(pickle.dumps(result_of(kind))) if kind != "model" else result_of(kind)
    for name in result.pictures():
        ax = result.plot(picture=name)
        assert ax.get_title("left") in svg_texts(render(ax, "svg").content)
        assert not ax.axison or (ax.get_xlabel() and ax.get_ylabel())
        for part in filter(None, (ax._left_title, ax.get_legend())):
            assert all(
                ax.figure.bbox.padded(1).contains(*c) for c in part.get_window_extent().corners()
            )


@pytest.mark.parametrize("kind", ["evaluate", "compare", "recover", "random", "fit"])
def test_ids_are_drawn_as_they_were_typed(kind):
    texts = svg_texts(render(result_of(kind).plot(), "svg").content)
    assert set(IDS) <= {text.strip() for text in texts}


def test_ids_are_printed_as_they_were_typed(write, run):
    write("id,from,to,capacity\n" + "".join(f"{name},S,T,1\n" for name in [*IDS, "[red]x"]))
    done = run("evaluate", "links.csv", *(f"--out=a.{end}" for end in ("png", "svg", "pdf")))
    assert all(name in done.out for name in [*IDS, "[red]x"])
    starts = [Path(f"a.{end}").read_bytes()[:4] for end in ("png", "svg", "pdf")]
    assert starts == [b"\x89PNG", b"<?xm", b"%PDF"]


def test_it_draws_on_the_axes_that_it_is_given_and_without_pyplot():
    ax = Figure().subplots(1, 2)[1]
    assert result_of("recover").plot(ax) is ax
    assert ax.lines
    assert "matplotlib.pyplot" not in sys.modules


def test_the_curves_are_the_result_s():
    result = uncres.evaluate(uncres.read_network("road7"))
    assert result.plot(picture="flow", link=1).lines[0].get_xydata().tolist() == [
        [0, 11],
        [3, 14],
        [5, 14],
    ]
    response, belief = result.plot(picture="response", link=1).lines[0].get_data()
    assert np.interp(0.9, response[::-1], belief[::-1]) == pytest.approx(1 - 0.879180, abs=1e-6)
    time, flow = result.plot(picture="performance", link=10).lines[1].get_data()
    assert np.interp([0.01, 10], time, flow) == pytest.approx([10.5, 14], abs=0.01)


def test_labels_do_not_overlap():
    network = uncres.from_networkx(nx.complete_graph([f"town {n}" for n in range(9)]), capacity=1)
    render(ax := uncres.describe(network).plot(), "png")
    (labels,) = (each for each in ax.artists if isinstance(each, Labels))
    assert len(labels.placed) > 30
    assert not any(one.overlaps(other) for one, other in itertools.combinations(labels.placed, 2))


def test_nodes_are_at_their_coordinates_or_in_layers():
    placed = network_of(("a", "b", 1), nodes={"a": {"x": 0, "y": 5}, "b": {"x": 700, "y": 9}})
    assert sketch(placed).xy.tolist() == [[0, 5], [700, 9]]
    road7 = uncres.read_network("road7")
    x = dict(zip(road7.nodes.id, sketch(road7).xy[:, 0], strict=True))
    assert x["S"] < x["A"] == x["B"] == x["C"] < x["D"] == x["E"] < x["T"]


def test_opposite_and_parallel_links_lie_apart():
    lines = sketch(network_of(("S", "T", 1), ("T", "S", 1), ("S", "T", 1))).lines
    assert np.diff(sorted(line[len(line) // 2][1] for line in lines)).min() > 0.01


def test_save_writes_every_file_or_none_and_never_over_an_input(write):
    result = uncres.evaluate(uncres.read_network(write("from,to,capacity\nS,T,1\n")))
    for paths, options, message in (
        (["a.json", "links.csv"], {}, "an input"),
        (["a.json", "a.png"], {"picture": "flwo"}, "did you mean 'flow'"),
    ):
        with pytest.raises(uncres.InputError, match=message):
            uncres.save(result, *paths, **options)
    assert [each.name for each in Path().iterdir()] == ["links.csv"]


@pytest.mark.parametrize("kind", COMMANDS)
def test_a_notebook_shows_a_result_with_its_text_escaped(kind):
    html = result_of(kind)._repr_html_() + result_of(kind)._rows()._repr_html_()
    assert "<table>" in html
    assert "<b>" not in html


@pytest.mark.parametrize("kind", [kind for kind in COMMANDS if kind != "model"])
def test_every_picture_is_known_before_the_analysis(kind):
    result = result_of(kind)
    assert set(result.pictures()) <= set(possible_pictures(result.command, COMMANDS[kind][1]))


@pytest.mark.parametrize(("command", "picture"), [("design", "netwrok"), ("evaluate", "scenarios")])
def test_a_wrong_picture_is_found_before_the_file_is_read(run, write, command, picture):
    unreadable = write("not a network", "links.csv")
    done = run(command, unreadable, "--picture", picture, "--out", "a.png")
    assert f"--picture: this result has no '{picture}'" in done.err


def test_a_picture_needs_a_file(run):
    assert "add --out" in run("evaluate", "road7", "--picture", "flow").err
