"""What a study holds that a command, or a caller in Python, does not get.

A key at the top of a study is for every command that has it. Any other command tells of it, or
refuses it where its answer would pass for one that honours the key.
"""

from collections.abc import Collection, Iterable, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

from uncres import _settings as settings
from uncres._commands import ANALYSES
from uncres._errors import InputError, listing, quote

# A design is called optimal and feasible, and would be neither for what these ask of it.
_REFUSED = dict.fromkeys(("design", "frontier"), (settings.TRIPS,))
# Each of these commands takes the options of another, but not that one's table.
_BUILDS_ON = {"compare": "evaluate", "frontier": "design", "importance": "recover"}

_EVERY_NAME = {each.name for command in ANALYSES.values() for each in command.settings}

Tables = Mapping[str, Mapping[str, Any]]


def require_honoured(path: Path | None, top: Mapping[str, Any], command: str) -> None:
    refused = [each.name for each in _REFUSED.get(command, ()) if _is_set(top.get(each.name))]
    if refused:
        raise InputError(
            f"{path}: {command} cannot honour {_keys(refused)}, since it judges the maximum flow; "
            "to go on without, move that under [evaluate]"
        )


def notes_on_other_commands_keys(
    top: Mapping[str, Any], tables: Tables, command: str, in_use: Collection[str]
) -> list[str]:
    """`in_use` names the settings that have a value, from the caller or from the study."""
    taken = {each.name for each in ANALYSES[command].settings}
    notes = []
    foreign = [name for name in top if name in _EVERY_NAME - taken and _is_set(top[name])]
    if foreign:
        notes.append(_note(foreign, f"{command} has no such option"))
    other = _BUILDS_ON.get(command, "")
    missed = [name for name in tables.get(other, ()) if name in taken and name not in in_use]
    if missed:
        notes.append(_note(missed, f"{command} does not read the table [{other}]"))
    return notes


def notes_on_replaced_damage(written: Iterable[str], in_use: Collection[str]) -> list[str]:
    """`written` names the settings that the study has for the command."""
    replaced = [name for name in dict.fromkeys(written) if name not in in_use]
    if not replaced:
        return []
    return [_note(replaced, "the damage on the command line replaces all of the study's")]


def notes_on_keys_of_the_command_line(top: Mapping[str, Any], tables: Tables) -> list[str]:
    """Python reads a network for no command in particular, and writes no file unless asked."""
    notes = []
    for command, table in tables.items():
        reading = [each.name for each in settings.READING if each.name in table]
        if reading:
            notes.append(_note(reading, f"read_network does not read the table [{command}]"))
    in_study = set(chain(top, *tables.values()))
    output = [each.name for each in settings.OUTPUT if each.name in in_study]
    if output:
        notes.append(_note(output, "in Python, uncres.save writes the output"))
    return notes


def _is_set(value: object) -> bool:
    """A switch that is off, or an empty list or table, asks for nothing."""
    return value is not None and value is not False and value not in ("", [], {})


def _keys(names: Iterable[str]) -> str:
    keys = [quote(name.replace("_", "-")) for name in names]
    return listing(keys, most=len(keys))


def _note(names: list[str], reason: str) -> str:
    verb = "was" if len(names) == 1 else "were"
    return f"The study's {_keys(names)} {verb} not used: {reason}."
