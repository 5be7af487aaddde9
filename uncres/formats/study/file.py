"""Study files: a network's tables and the options to analyse it with, in TOML.

A setting's value comes from the first of these that has one: the caller, the study's table for the
command, the top of the study, and the setting's default. Every key is checked when the file is
read. A value is parsed only when a command needs it, because a key such as `method` means
something else to each command.
"""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any

from uncres import _parsers as parsers
from uncres import _settings as settings
from uncres._commands import ANALYSES
from uncres._errors import InputError, at, listing, nearest, quote
from uncres._frozen import FrozenMap
from uncres._settings import Setting, Settings
from uncres.formats.study import unused
from uncres.formats.text import read_text

_KEY_AND_EQUALS = re.compile(r"^[^\S\n]*+[\w-]++[^\S\n]*+=[^\S\n]*+", re.MULTILINE)

# These keys at the top of a study are not settings.
_OWN_KEYS = ("links", "title", "description")

# An analysis asks for these if it needs them, so they cannot be left behind unnoticed.
_WITHOUT_DEFAULT = (
    settings.MIN_FLOW,
    settings.FAILED_LINKS,
    settings.FAILED_NODES,
    settings.ATTACK,
    settings.FAILED,
)


@dataclass(frozen=True)
class Study:
    """A file of links and the options that go with it. Open one with `read_study`.

    A bare network file is a study with no options.

    Attributes
    ----------
    links : pathlib.Path
        The network's file, or its GMNS folder.
    path : pathlib.Path or None
        The study file, or None for a bare network file.
    title, description : str
        What the study says of itself. Either may be empty.

    Examples
    --------
    >>> study = uncres.read_study("road20")
    >>> study.path.name, study.links.name
    ('study.toml', 'links.csv')
    """

    links: Path
    path: Path | None = None
    title: str = ""
    description: str = ""
    # The values are as the file has them, under the settings' names in Python.
    _general: Mapping[str, Any] = field(default_factory=dict, repr=False)
    _by_command: Mapping[str, Mapping[str, Any]] = field(default_factory=dict, repr=False)
    _notes: tuple[str, ...] = field(default=(), repr=False)

    def options(self, command: str) -> dict[str, Any]:
        """Give the study's keyword arguments for the function behind a command.

        Parameters
        ----------
        command : str
            One of "evaluate", "compare", "design", "frontier", "recover", "importance", "paths",
            "cascade" and "info".

        Returns
        -------
        dict
            The parsed value of each option that the study sets and the function takes. One in the
            command's own table wins over one at the top. The options for reading the network are
            left out, since `read_network` applies them.

        Raises
        ------
        InputError
            If there is no such command, or if one of its values in the study is bad. For "design"
            and "frontier", also if the top of the study has scenarios, hits or trips.

        Examples
        --------
        >>> uncres.read_study("road20").options("design")["min_flow"]
        20.0
        """
        if command not in ANALYSES:
            raise InputError(f"{quote(command)} is no command; {nearest(command, ANALYSES)}")
        unused.require_honoured(self.path, self._general, command)
        return _parse_values(self, command, ANALYSES[command].arguments)


def read_study_file(path: Path) -> Study:
    """Read a study, and check its keys."""
    text, _, notes = read_text(path)
    document = _parse_toml(path, text)

    by_command = {}
    for command in ANALYSES:
        if command in document:
            with at(f"{path}, [{command}]"):
                by_command[command] = _command_table(document.pop(command), command)
    with at(str(path)):
        general = _top_table(document)
    with at(f"{path}, links"):
        links = _relative_to(path, parsers.path(general["links"]))

    return Study(
        links=links,
        path=path,
        title=str(general.get("title", "")).strip(),
        description=str(general.get("description", "")).strip(),
        _general=FrozenMap(general),
        _by_command=FrozenMap(by_command),
        _notes=tuple(notes),
    )


def _parse_toml(path: Path, text: str) -> dict[str, Any]:
    # A line that was copied from a web page may have no-break spaces, which TOML does not allow.
    text = _KEY_AND_EQUALS.sub(lambda key: key[0].replace("\N{NO-BREAK SPACE}", " "), text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path}: it is not valid TOML ({error}); write lines such as threshold = 0.9 "
            'and repair = "zigzag(2, 5, 14)", and / in paths'
        ) from None


def _command_table(table: object, command: str) -> dict[str, Any]:
    """The values under a line such as [design]."""
    if not isinstance(table, dict):
        raise InputError(f"it must be a table; put its options under a line [{command}]")
    return _by_python_name(table, [_key_of(each) for each in ANALYSES[command].settings])


def _top_table(table: Mapping[str, Any]) -> dict[str, Any]:
    """The values at the top of the file, which may be settings of any command."""
    every_setting = chain.from_iterable(each.settings for each in ANALYSES.values())
    values = _by_python_name(table, [*_OWN_KEYS, *ANALYSES, *map(_key_of, every_setting)])
    if "links" not in values:
        raise InputError('it names no links; add a line such as links = "links.csv" at the top')
    return values


def _by_python_name(table: Mapping[str, Any], known_keys: Sequence[str]) -> dict[str, Any]:
    """Check a table's keys. One may be written with hyphens or with underscores."""
    values = {}
    for key, value in table.items():
        if key.replace("_", "-") not in known_keys:
            raise InputError(f"{quote(key)} is not a key here; {nearest(key, known_keys)}")
        if key == settings.CLUSTER.name:
            raise InputError(
                "a study may come from anyone, and a scheduler can run code here; "
                "give 'cluster' on the command line"
            )
        name = key.replace("-", "_")
        if name in values:
            raise InputError(f"{quote(key)} is given twice, with - and with _; keep one")
        values[name] = value
    return values


def _key_of(setting: Setting[Any]) -> str:
    return setting.flag.removeprefix("--")


def merge_settings(
    study: Study, command: str | None, wanted: Settings, given: Mapping[str, Any]
) -> dict[str, Any]:
    """The parsed values that the caller gave, over the study's, for the `wanted` settings.

    A setting that neither gives is left out. With no `command`, only the top of the study counts.
    """
    if command is not None:
        unused.require_honoured(study.path, study._general, command)
    given_settings = [each for each in wanted if each.name in given]
    overridden = _overridden(given_settings, given)
    values = _parse_values(study, command, [each for each in wanted if each not in overridden])
    for setting in given_settings:
        if setting is settings.COLUMN:
            values[setting.name] = values.get(setting.name, {}) | given[setting.name]
        else:
            values[setting.name] = given[setting.name]
    return values


def _overridden(
    given_settings: Sequence[Setting[Any]], given: Mapping[str, Any]
) -> set[Setting[Any]]:
    """The settings whose values in the study no longer count."""
    # The caller's renamed columns add to the study's.
    overridden = set(given_settings) - {settings.COLUMN}
    # Any damage replaces all of the study's, and its order. A switch that is off names no damage.
    damage = [given[each.name] for each in given_settings if each in settings.DAMAGE]
    if any(value is not False for value in damage):
        overridden |= {*settings.DAMAGE, settings.ORDER}
    return overridden


def _parse_values(
    study: Study, command: str | None, wanted: Sequence[Setting[Any]]
) -> dict[str, Any]:
    """The study's values for those of the `wanted` settings that it has."""
    command_table = study._by_command.get(command, {}) if command else {}
    values = {}
    for setting in wanted:
        if setting.name in command_table:
            written = command_table[setting.name]
            place = f"{study.path}, [{command}] {_key_of(setting)}"
        elif setting.name in study._general:
            written = study._general[setting.name]
            place = f"{study.path}, {_key_of(setting)}"
        else:
            continue
        values[setting.name] = _with_full_paths(study, setting.read(written, place))
    return values


def _with_full_paths(study: Study, value: Any) -> Any:
    """A path in a study starts from the study's folder. Any other value stays as it is."""
    if isinstance(value, tuple):
        return tuple(_with_full_paths(study, item) for item in value)
    if isinstance(value, Path) and study.path is not None:
        return _relative_to(study.path, value)
    return value


def _relative_to(study_file: Path, path: Path) -> Path:
    # Backslashes become slashes, so that a study that was written on Windows opens everywhere.
    return study_file.parent / str(path).replace("\\", "/")


def notes_of(study: Study) -> tuple[str, ...]:
    """Whatever was assumed in reading the study file itself."""
    return study._notes


def notes_on_unused_keys(study: Study, command: str, values: Mapping[str, Any]) -> list[str]:
    """Tell what the study has that is not among the `values` that were merged for a command."""
    taken = {each.name for each in ANALYSES[command].settings}
    in_study = chain(study._general, study._by_command.get(command, ()))
    return [
        *unused.notes_on_other_commands_keys(study._general, study._by_command, command, values),
        *unused.notes_on_replaced_damage([name for name in in_study if name in taken], values),
    ]


def notes_on_options_left_behind(study: Study) -> list[str]:
    """Tell a caller who took only the network that analyses will not use the study's options."""
    analysis_settings = chain.from_iterable(each.arguments for each in ANALYSES.values())
    with_default = {each.name for each in analysis_settings if each not in _WITHOUT_DEFAULT}
    in_study = set(chain(study._general, *study._by_command.values()))
    left_behind = sorted(with_default & in_study)
    notes = unused.notes_on_keys_of_the_command_line(study._general, study._by_command)
    if left_behind:
        notes.append(
            f"The study's {listing(left_behind, most=len(left_behind))} did not come with its "
            "network; read_study(...).options(command) gives those that the command has."
        )
    return notes
