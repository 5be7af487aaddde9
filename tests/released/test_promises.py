"""A program that was written against an earlier release keeps working."""

import json
from pathlib import Path

import pytest

from tests.released import record

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/names.json"))
# Sentences are for people, and a search may take another way to the same answer.
FREE_TO_CHANGE = {"version", "summary", "notes", "warnings", "description", "history"}


def recorded(part):
    return [
        pytest.param(key, value, id=f"{release.name} {key}")
        for release in RELEASES
        for key, value in json.loads((release / f"{part}.json").read_text("utf-8")).items()
    ]


@pytest.fixture(scope="module")
def names():
    return record.names()


def assert_takes_the_same_calls(old, new):
    by_name = {each["name"]: each for each in new}
    for place, parameter in enumerate(old):
        assert by_name.pop(parameter["name"], None) == parameter
        if parameter["kind"] != "KEYWORD_ONLY":
            assert new[place] == parameter
    assert [name for name, added in by_name.items() if added["default"] is None] == []


def assert_holds(old, new, place):
    """Every key is still there, with its value. There may be more keys."""
    if isinstance(old, dict):
        assert set(old) <= set(new), place
        for key in old:
            check = assert_same_shape if key in FREE_TO_CHANGE else assert_holds
            check(old[key], new[key], f"{place}.{key}")
    elif isinstance(old, list):
        assert len(new) == len(old), place
        for row, pair in enumerate(zip(old, new, strict=True)):
            assert_holds(*pair, f"{place}.{row}")
    elif isinstance(old, float):
        assert new == pytest.approx(old, rel=1e-8, abs=1e-10), place
    else:
        assert (new, type(new)) == (old, type(old)), place


def assert_same_shape(old, new, place):
    assert type(new) is type(old), place
    if old and new and isinstance(old[0], dict):
        assert set(old[0]) <= set(new[0]), place


@pytest.mark.parametrize(("name", "old"), recorded("names"))
def test_a_name_keeps_its_signature_and_members(name, old, names):
    new = names[name]
    assert set(old) <= set(new)
    if "signature" in old:
        assert_takes_the_same_calls(old["signature"], new["signature"])
    for member, signature in old.get("members", {}).items():
        assert member in new["members"]
        if signature:
            assert_takes_the_same_calls(signature, new["members"][member])


@pytest.mark.parametrize(("command", "flags"), recorded("options"))
def test_a_command_keeps_its_options(command, flags):
    assert set(flags) <= set(record.options()[command])


@pytest.mark.parametrize(("line", "old"), recorded("documents"))
def test_a_command_keeps_its_document(line, old, write):
    assert_holds(old, record.document(line), line)
