"""Each pair of a command and a setting is used, refused or told, however the setting is given."""

import io
import json
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pytest
import typer

import uncres
from tests.settings.files import FILES
from tests.settings.table import REFUSED_AT_THE_TOP, TABLE, USUAL
from uncres import InputError, _clock, _settings, _workers
from uncres._commands import ANALYSES, COMMANDS
from uncres.cli import app

SETTINGS = {each.name: each for command in COMMANDS.values() for each in command.settings}
OUTPUT = {each.name for each in _settings.OUTPUT}
DAMAGE = {each.name for each in _settings.DAMAGE if each.on_command_line}


class Outcome(NamedTuple):
    answer: dict[str, Any] | None
    said: str  # The notes, or the error.


def key_of(name):
    return name.replace("_", "-")


def toml(settings):
    return "".join(f"{key_of(name)} = {toml_value(value)}\n" for name, value in settings.items())


def toml_value(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml_value(each)}" for key, each in value.items()) + "}"
    return json.dumps(value)


def flags(settings):
    for name, value in settings.items():
        if isinstance(value, bool):
            yield f"--{key_of(name)}" if value else f"--no-{key_of(name)}"
        elif name == "column":
            yield from (f"--column={column}={header}" for column, header in value.items())
        else:
            yield f"--{key_of(name)}={value}"


def outcome_of(document):
    said = "\n".join(document.pop("notes"))
    del document["settings"], document["summary"]
    return Outcome(document, said)


@cache
def command_line():
    """Building this takes longer than most of the runs."""
    return typer.main.get_command(app)


class Runner:
    """It gives one setting in each of the four ways, and all others in one way."""

    def __init__(self, capsys, outcomes):
        self.capsys = capsys
        self.outcomes = outcomes

    def run(self, *arguments):
        try:
            command_line().main([*arguments, "--json"], standalone_mode=False)
        except InputError as error:
            return Outcome(None, str(error))
        return outcome_of(json.loads(self.capsys.readouterr().out))

    def study(self, command, top, table, typed):
        top = dict(top)
        if "cluster" in top:
            typed = {"cluster": top.pop("cluster"), **typed}
        Path("study.toml").write_text(f"{toml(top)}[{command}]\n{toml(table)}", "utf-8")
        return self.run(command, "study.toml", *flags(typed))

    def flag(self, command, others, setting):
        if command in ANALYSES:
            # Any damage on the command line would replace all of the study's.
            damage = {name: value for name, value in others.items() if name in DAMAGE}
            return self.study(command, others, {}, damage | setting)
        options = {name: value for name, value in others.items() if name != "links"}
        return self.run(command, others["links"], *flags(options | setting))

    def unchanged(self, command, others):
        key = repr((command, others))
        if key not in self.outcomes:
            self.outcomes[key] = self.flag(command, others, {})
        return self.outcomes[key]

    def top(self, command, others, setting):
        return self.study(command, others | setting, {}, {})

    def table(self, command, others, setting):
        return self.study(command, others, setting, {})

    def python(self, command, others, setting):
        options = others | setting
        subject = options.pop("links")
        reading = {
            each.name: options.pop(each.name) for each in _settings.READING if each.name in options
        }
        try:
            if command in ANALYSES:
                subject = uncres.read_network(subject, **reading)
            result = getattr(uncres, COMMANDS[command].function)(subject, **options)
        except InputError as error:
            return Outcome(None, str(error))
        return outcome_of(result.to_dict())


def ways_to_give(command, name):
    ways = ["flag"] if SETTINGS[name].on_command_line else []
    if command in ANALYSES and name != "cluster":
        ways += ["top", "table"]
    if command in ANALYSES or SETTINGS[name] not in COMMANDS[command].reading:
        ways.append("python")
    return ways


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("settings")
    for name, content in FILES.items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


@pytest.fixture(scope="module")
def outcomes():
    """Many examples start from the same run."""
    return {}


@pytest.fixture
def runner(folder, outcomes, monkeypatch, capsys):
    monkeypatch.chdir(folder)
    return Runner(capsys, outcomes)


@pytest.fixture
def arrived(monkeypatch):
    """The values that reach the workers, the clock and the random generator. No worker starts."""
    values = []

    def watch(owner, name, setting, value_of):
        original = getattr(owner, name)

        def watched(*arguments, **keywords):
            values.append((setting, value_of(*arguments)))
            return original(*arguments, **keywords)

        monkeypatch.setattr(owner, name, watched)

    def dispatch(workers, *_):
        """This is called only where there are workers, and several tasks to share with them."""
        values.append(("cluster", workers.cluster) if workers.cluster else ("jobs", workers.jobs))

    monkeypatch.setattr(_workers.Workers, "_dispatch", dispatch)
    monkeypatch.setattr(_workers, "connect", lambda _: io.StringIO())
    watch(_clock.Clock, "run", "time_limit", lambda clock, work, seconds, *_: seconds)
    watch(np.random, "default_rng", "seed", lambda seed: seed)
    return values


@pytest.mark.parametrize("command", COMMANDS)
def test_every_pair(command):
    classified = {name for name, examples in TABLE[command].items() if examples}
    assert classified == {each.name for each in COMMANDS[command].settings} - OUTPUT


@pytest.mark.parametrize(
    ("command", "name", "example"),
    [
        pytest.param(command, name, example, id=f"{command} {name} {example.effect}")
        for command, examples_of in TABLE.items()
        for name, examples in examples_of.items()
        for example in examples
    ],
)
def test_a_setting_does_what_the_table_says(command, name, example, runner, arrived):
    others = USUAL[command] | example.beside
    others = {key: value for key, value in others.items() if value is not None}
    without = runner.unchanged(command, others)
    assert without.answer is not None or name == "sweep", without.said
    ways = ways_to_give(command, name)
    if example is not TABLE[command][name][0]:
        ways = ways[:1]  # The first example has shown that every way brings the value.
    for way in ways:
        arrived.clear()
        outcome = getattr(runner, way)(command, others, {name: example.value})
        check(example, name, without, outcome, arrived)


def check(example, name, without, outcome, arrived):
    if example.effect == "refused":
        assert outcome.answer is None
        assert key_of(name) in outcome.said
        return
    assert outcome.answer is not None, outcome.said
    notes = [note for note in outcome.said.splitlines() if note.startswith("The setting")]
    is_told = any(f"'{key_of(name)}'" in note.partition(" not used")[0] for note in notes)
    assert is_told == (example.effect == "told"), notes
    assert (outcome.answer != without.answer) == (example.effect == "used")
    if example.effect == "steers":
        assert (name, example.value) in arrived
    elif name in ("jobs", "cluster"):
        assert (name, example.value) not in arrived


def foreign_to(command):
    own = {each.name for each in COMMANDS[command].settings}
    return [name for name in SETTINGS if name not in own]


@pytest.mark.parametrize("command", COMMANDS)
def test_another_command_s_setting_is_refused_where_it_is_aimed_at_this_one(command, runner):
    usual = USUAL[command]
    for name in foreign_to(command):
        with pytest.raises(Exception, match="No such option"):
            runner.flag(command, usual, {name: 1})
        with pytest.raises(TypeError, match=name):
            getattr(uncres, COMMANDS[command].function)(None, **{name: 1})
        if command in ANALYSES:
            assert f"'{key_of(name)}' is not a key" in runner.table(command, usual, {name: 1}).said


@pytest.mark.parametrize("command", ANALYSES)
def test_another_command_s_setting_at_the_top_of_a_study_is_told_or_refused(command, runner):
    usual = USUAL[command]
    in_studies = {each.name for other in ANALYSES.values() for each in other.settings} - {"cluster"}
    refused = REFUSED_AT_THE_TOP.get(command, set())
    for name in foreign_to(command):
        if name == "cluster":
            continue
        if name in refused or name not in in_studies:
            outcome = runner.top(command, usual, {name: 1})
            assert outcome.answer is None
            assert f"'{key_of(name)}'" in outcome.said
            with pytest.raises(InputError, match=key_of(name)):
                uncres.read_study("study.toml").options(command)

    told = [name for name in foreign_to(command) if name in in_studies - refused]
    outcome = runner.top(command, usual, dict.fromkeys(told, 1))
    assert outcome.answer == runner.top(command, usual, {}).answer
    (note,) = [each for each in outcome.said.splitlines() if each.startswith("The study's")]
    assert [name for name in told if f"'{key_of(name)}'" not in note] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_uses_the_settings_of_its_output(command, runner):
    """Every run here uses `json`, and tests/report shows that each picture is another."""
    assert {"json", "out", "picture"} == OUTPUT
    usual = USUAL[command]
    for way in set(ways_to_give(command, "out")) - {"python"}:
        give = getattr(runner, way)
        path = Path(f"{command}-{way}.json")
        assert give(command, usual, {"out": path.name}) == outcome_of(json.loads(path.read_bytes()))
        assert "has no 'x'" in give(command, usual, {"out": "plot.png", "picture": "x"}).said
        assert "no file to draw it in" in give(command, usual, {"picture": "x"}).said
