"""Opening a network by the name of a file, a study or a bundled case."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any, Literal

from uncres import _settings as settings
from uncres._errors import InputError, listing
from uncres.formats import delimited, tntp
from uncres.formats.build import build_network
from uncres.formats.cases import STUDY, cases
from uncres.formats.columns import LINKS, NODES, fold
from uncres.formats.study import Study, read_study_file
from uncres.formats.table import Contents, Reading, Table
from uncres.network.ids import Ids
from uncres.network.model import Network

_READERS: dict[str, Callable[[Path, Reading], Contents]] = {
    ".csv": delimited.read_links,
    ".tsv": delimited.read_links,
    ".txt": delimited.read_links,
    ".tntp": tntp.read_links,
}


def read_study(name: str | os.PathLike[str]) -> Study:
    """Open a study file, a folder that holds a study.toml, or a bundled case."""
    path = settings.to_path(name)
    # Unlike Path's, the tests of os.path do not raise on a name that is too long or forbidden.
    is_file, exists = os.path.isfile, os.path.exists
    if is_file(path / STUDY):
        path /= STUDY
    elif not is_file(path) and str(name) in cases():
        path = cases()[str(name)]
    elif not exists(path):
        hint = "" if path.suffix else f", or take a bundled case: {listing(list(cases()))}"
        raise InputError(f"{path}: there is no such file; check the name and the folder{hint}")
    return read_study_file(path) if path.suffix.lower() == ".toml" else Study(path)


def read_network(
    path: str | os.PathLike[str],
    *,
    source: Ids | None = None,
    sink: Ids | None = None,
    nodes: str | os.PathLike[str] | None = None,
    undirected: bool | None = None,
    capacity: float | None = None,
    column: Mapping[str, str] | None = None,
    encoding: str | None = None,
    decimal: Literal["auto", "point", "comma"] | None = None,
) -> Network:
    """Read a CSV or TNTP file, a study's network or a bundled case's.

    `source` and `sink` name nodes of unlimited supply and demand, as a list or as text such as
    "1..20". An argument that is left out takes the study's value, or else its default.
    """
    given = {
        "source": source,
        "sink": sink,
        "nodes": nodes,
        "undirected": undirected,
        "capacity": capacity,
        "column": column,
        "encoding": encoding,
        "decimal": decimal,
    }
    study = read_study(path)
    values = {s.name: s.read(given[s.name]) for s in settings.READING if given[s.name] is not None}
    network = load_network(study, resolve(study, None, settings.READING, values))
    # Only a setting with a default can be left behind unnoticed.
    analytic = {s.name for each in settings.ANALYSES.values() for s in each}
    analytic -= {each.name for each in (settings.MIN_FLOW, *settings.DAMAGE)}
    if skipped := analytic & set(chain(study._general, *study._by_command.values())):
        note = (
            f"The study's {listing(sorted(skipped))} did not come with its network; "
            "read_study(...).options(command) gives them."
        )
        return replace(network, notes=(*network.notes, note))
    return network


def resolve(
    study: Study, command: str | None, wanted: settings.Settings, given: Mapping[str, Any]
) -> dict[str, Any]:
    """The values that the caller gave, over the study's. Renamed columns add up."""
    replaced = {s for s in wanted if s.name in given} - {settings.COLUMN}
    if any(given[s.name] is not False for s in replaced & set(settings.DAMAGE)):
        replaced |= {*settings.DAMAGE, settings.ORDER}
    open_to_study = tuple(s for s in wanted if s not in replaced)
    values = study._read(open_to_study, command)
    for setting in wanted:
        if (name := setting.name) in given:
            values[name] = (
                values.get(name, {}) | given[name] if setting is settings.COLUMN else given[name]
            )
    return values


def load_network(study: Study, values: Mapping[str, Any]) -> Network:
    options = {each.name: each.read(values.get(each.name)) for each in settings.READING}
    if (reader := _READERS.get(study.links.suffix.lower())) is None:
        raise InputError(
            f"{study.links}: this kind of file is not read; the choice is "
            f"{listing([*_READERS, '.toml'])}, so save a spreadsheet as CSV"
        )
    reading = Reading(options["column"], options["encoding"], options["decimal"])
    contents = reader(study.links, reading)
    if options["nodes"] is not None:
        headers = set(map(fold, contents.links.headers))
        # A name that both tables have, such as `id`, goes to the links if they have that header.
        left = {
            name: header
            for name, header in reading.column.items()
            if name not in LINKS.names or fold(header) not in headers
        }
        contents = replace(
            contents, nodes=_read_nodes(options["nodes"], replace(reading, column=left))
        )
    network = build_network(contents, options)
    return replace(network, notes=(*study._notes, *network.notes))


def _read_nodes(path: Path, reading: Reading) -> Table:
    if path.suffix.lower() == ".tntp":
        return tntp.read_nodes(path, reading)
    return delimited.read_table(path, NODES, reading)
