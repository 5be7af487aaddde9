"""Study files: a network's tables and the options to analyse it with, in TOML."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from uncres import _parsers as parsers
from uncres import _settings as settings
from uncres._errors import InputError, at, nearest, quote
from uncres._frozen import FrozenMap
from uncres.formats.text import read_text

_OWN_KEYS = ("links", "title", "description")


@dataclass(frozen=True)
class Study:
    """A file of links and the options that go with it. A bare network file is a study with none."""

    links: Path
    path: Path | None = None
    title: str = ""
    description: str = ""
    _general: Mapping[str, Any] = field(default_factory=dict, repr=False)
    _by_command: Mapping[str, Mapping[str, Any]] = field(default_factory=dict, repr=False)
    _notes: tuple[str, ...] = field(default=(), repr=False)

    def options(self, command: str) -> dict[str, Any]:
        """The study's keyword arguments for the function behind a command."""
        if command not in settings.ANALYSES:
            raise InputError(
                f"{quote(command)} is no command; {nearest(command, settings.ANALYSES)}"
            )
        return self._read(settings.ANALYSES[command], command)

    def _read(self, wanted: settings.Settings, command: str | None) -> dict[str, Any]:
        """The study's values for these settings; a command's own table wins over the top."""
        own = self._by_command.get(command or "", {})
        values = {}
        for setting in wanted:
            table, label = (own, f"[{command}] ") if setting.name in own else (self._general, "")
            if setting.name in table:
                value = setting.read(table[setting.name], f"{self.path}, {label}{setting.flag[2:]}")
                values[setting.name] = self._beside(value)
        return values

    def _beside(self, value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(self._beside, value))
        return _relative_to(self.path, value) if self.path and isinstance(value, Path) else value


def read_study_file(path: Path) -> Study:
    text, _, notes = read_text(path)
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path}: it is not valid TOML ({error}); write lines such as threshold = 0.9 "
            'and repair = "zigzag(2, 5, 14)", and / in paths'
        ) from None
    by_command = {}
    for command in settings.ANALYSES.keys() & document.keys():
        with at(f"{path}, [{command}]"):
            if not isinstance(table := document.pop(command), dict):
                raise InputError(f"it must be a table; put its options under a line [{command}]")
            by_command[command] = _options(table, settings.settings_of(command), ())
    everywhere = tuple(each for name in settings.ANALYSES for each in settings.settings_of(name))
    with at(str(path)):
        general = _options(document, everywhere, (*_OWN_KEYS, *settings.ANALYSES))
        if "links" not in general:
            raise InputError('it names no links; add a line such as links = "links.csv" at the top')
    with at(f"{path}, links"):
        links = _relative_to(path, parsers.path(general["links"]))
    title, description = (str(general.get(key, "")).strip() for key in _OWN_KEYS[1:])
    return Study(
        links, path, title, description, FrozenMap(general), FrozenMap(by_command), tuple(notes)
    )


def _options(
    table: dict[str, Any], allowed: settings.Settings, others: tuple[str, ...]
) -> dict[str, Any]:
    known = [*others, *(setting.flag[2:] for setting in allowed)]
    options = {}
    for key, value in table.items():
        if key.replace("_", "-") not in known:
            raise InputError(f"{quote(key)} is not a key here; {nearest(key, known)}")
        if key == settings.CLUSTER.name:
            raise InputError(
                "a study may come from anyone, and a scheduler can run code here; "
                "give 'cluster' on the command line"
            )
        if (name := key.replace("-", "_")) in options:
            raise InputError(f"{quote(key)} is given twice, with - and with _; keep one")
        options[name] = value
    return options


def _relative_to(study: Path, path: Path) -> Path:
    # A study that was written on Windows opens everywhere.
    return study.parent / str(path).replace("\\", "/")
