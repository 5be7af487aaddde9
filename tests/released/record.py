"""What a release offers, as data. `python -m tests.released.record FOLDER` writes it down.

Record a release once, from its own commit, and never edit the files afterwards.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import sys
from pathlib import Path
from unittest.mock import patch

import typer

import uncres
from uncres.cli import app, main

CASES = ["experts", "grid30", "metro14", "metro9", "ports23", "rail10", "road20", "road7"]
COMMANDS = [
    "evaluate",
    "compare",
    "design",
    "frontier",
    "recover",
    "importance",
    "paths",
    "cascade",
    "fit",
    "info",
]
WITH_OPTIONS = [
    "cases",
    "evaluate road7 --explain 12",
    "evaluate road7 --method 99 --floor 3 --target 13",
    "evaluate road7 --hit-links 2,5 --hit-nodes D",
    "evaluate ports23 --both-ways --threshold 0.99",
    "evaluate experts --hit-links all",
    "compare road7 --hit-links 2,10 --samples 2000 --law gaussian --seed 3",
    "design road20 --belief 0.6 --method exact",
    "design road20 --target 20 --belief 0.7",
    "design road20 --min-flow 500",
    "recover road7 --failed-links all --crews 2 --repair zigzag(1,2,5)",
    "recover road7 --failed-links 1,2 --failed-nodes D --order D,1,2",
    "importance road7 --failed-links 2,3,10,12",
    "importance road7 --samples 60 --failures 5",
    "paths rail10 --method greedy",
    "cascade metro14 --sweep",
    "fit experts --method moments",
]


def signature_of(function):
    return [
        {"name": each.name, "kind": each.kind.name, "default": _default_of(each)}
        for each in inspect.signature(function).parameters.values()
        if not each.name.startswith("_")
    ]


def _default_of(parameter):
    return None if parameter.default is parameter.empty else repr(parameter.default)


def members_of(kind):
    """Each public field and property as None, and each public method as its signature."""
    members = {}
    if dataclasses.is_dataclass(kind):
        members = {each.name: None for each in dataclasses.fields(kind)}
    for name, member in inspect.getmembers(kind):
        members[name] = signature_of(member) if inspect.isfunction(member) else None
    return {name: found for name, found in members.items() if not name.startswith("_")}


def names():
    network = uncres.read_network("road7")
    public = {name: getattr(uncres, name) for name in uncres.__all__}
    public |= {"Network.links": type(network.links), "Network.nodes": type(network.nodes)}
    found = {}
    for name, value in public.items():
        found[name] = {}
        if inspect.isclass(value):
            found[name]["members"] = members_of(value)
        if inspect.isfunction(value) or _is_made_by_users(name, value):
            found[name]["signature"] = signature_of(value)
    return found


def _is_made_by_users(name, value):
    is_distribution = inspect.isclass(value) and issubclass(value, uncres.Distribution)
    return is_distribution or name in ("Progress", "Trips", "Formula", "Rows", "Study")


def options():
    commands = typer.main.get_command(app).commands
    return {
        name: sorted(flag for each in command.params for flag in each.opts + each.secondary_opts)
        for name, command in commands.items()
    }


def document(line):
    """The command's exit status, and its JSON document if it prints one."""
    printed = io.StringIO()
    with (
        patch.object(sys, "argv", ["uncres", *line.split(), "--json"]),
        contextlib.redirect_stdout(printed),
        contextlib.redirect_stderr(io.StringIO()),
    ):
        try:
            main()
        except SystemExit as leaving:
            status = leaving.code
    return {"status": status, "document": json.loads(printed.getvalue() or "null")}


def documents():
    lines = [f"{command} {case}" for command in COMMANDS for case in CASES] + WITH_OPTIONS
    found = {line: document(line) for line in lines}
    return {line: each for line, each in found.items() if each["document"]}


def write(path, items):
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in items.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


if __name__ == "__main__":
    for part in (names, options, documents):
        write(Path(sys.argv[1], f"{part.__name__}.json"), part())
