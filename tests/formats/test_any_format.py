import contextlib
import json
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import uncres
from tests.formats.writers import WRITERS
from tests.oracles import cold_flow, network_of
from uncres import InputError, read_network
from uncres.formats import limits

LINKS = [(1, 2, 4.5), (2, 3, 3), (1, 3, 2)]
REUSED = [HealthCheck.function_scoped_fixture]
node = st.integers(1, 6)


@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=15, suppress_health_check=REUSED)
@given(links=st.lists(st.tuples(node, node, st.floats(0.01, 1e4)), max_size=14))
def test_writing_and_reading_keeps_the_answer(write, name, links):
    links = [(1, 6, 0.5), *links]
    original = network_of(*links, source=1, sink=6, undirected=name == "a.m")
    ends = {} if name == "a.m" else {"source": 1, "sink": 6}
    ours = uncres.evaluate(read_network(write(WRITERS[name](links, 6), name), **ends))
    assert ours.max_flow == pytest.approx(float(cold_flow(original)))
    theirs = uncres.evaluate(original)
    for column in ("loss", "resilience"):
        assert sorted(ours.links.column(column)) == pytest.approx(
            sorted(theirs.links.column(column))
        )


@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=150, suppress_health_check=REUSED)
@given(
    start=st.floats(0, 1),
    length=st.sampled_from([0, 1, 2, 9, 10**6]),
    insert=st.one_of(
        st.binary(max_size=3), st.text('",; \n(.-1e%=[]{}~<>&', max_size=3).map(str.encode)
    ),
)
def test_a_mangled_file_loads_or_is_an_input_error(write, name, start, length, insert):
    content = write(WRITERS[name](LINKS, 3), name).read_bytes()
    at = int(start * len(content))
    with contextlib.suppress(InputError):
        result = uncres.describe(
            read_network(write(content[:at] + insert + content[at + length :], name))
        )
        assert not (result.links.column("capacity") < 0).any()
        assert json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize("name", ["a.tntp", "a.max"])
def test_fewer_links_than_declared_are_refused(write, name):
    with pytest.raises(InputError, match="declares 3 links but has 2"):
        read_network(write(WRITERS[name](LINKS, 3).rsplit("\n", 2)[0], name))


@pytest.mark.parametrize("name", ["a.tntp", "a.max", "a.geojson", "a.graphml", "a.m", "a.csv"])
def test_a_file_is_known_by_its_content(write, name):
    assert len(read_network(write(WRITERS[name](LINKS, 3), "network.txt")).links) == 3


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize(("limit", "most"), [("FILE_BYTES", 20), ("ROWS", 2)])
def test_past_a_limit_the_refusal_is_clear(write, monkeypatch, name, limit, most):
    monkeypatch.setattr(limits, limit, most)
    with pytest.raises(InputError, match=f"more than {most} .* the limit"):
        read_network(write(WRITERS[name](LINKS, 3), name))


@pytest.mark.parametrize(
    ("name", "remedy"), [("a.shp", "GeoJSON"), ("a.xls", ".xlsx"), ("a.png", ".graphml")]
)
def test_another_kind_of_file_gets_a_remedy(write, name, remedy):
    with pytest.raises(InputError, match=remedy):
        read_network(write("x", name))


def test_a_table_that_we_wrote_reads_back_with_its_ids(write, run):
    write("id,from,to,capacity\n=1+1,S,郑州,1\n007,郑州,T,2\n")
    run("evaluate", "links.csv", "--out", "out.csv")
    assert "\n'=1+1," in Path("out.csv").read_text("utf-8-sig")
    assert read_network("out.csv").links.id == ("=1+1", "007")


def test_info_says_what_was_read_and_what_looks_wrong(write, run):
    write("Von;Nach;Capacity (t)\nS;T;99999\nS;T;5\nx;y;0\nx;x;\n".encode("utf-16"))
    found = run("info", "links.csv", "--column", "from=Von", "--column", "to=Nach", "--json").json
    assert (found["encoding"], found["columns"]["capacity"]) == ("utf-16", "Capacity (t)")
    assert (found["parallel_links"], found["self_loops"], found["parts"]) == (1, 1, [2, 2])
    for sign in ("no capacity for 1 link", "capacity 0", "99,999 of 1 link", "2 parts"):
        assert sign in " ".join(found["warnings"])
    assert "found no faults" in run("info", "road7", "--undirected").out
