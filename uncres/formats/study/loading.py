"""Opening a network by the name of a file, a study or a bundled case."""

import os
from collections.abc import Mapping
from dataclasses import replace
from itertools import chain
from typing import Any, Literal

from uncres import _parsers as parsers
from uncres import _settings as settings
from uncres._errors import InputError, listing
from uncres.formats.networks import osm
from uncres.formats.networks.build import build_network, reading_of
from uncres.formats.networks.detection import read_contents, read_nodes
from uncres.formats.networks.readers import gmns
from uncres.formats.study.cases import STUDY, cases
from uncres.formats.study.file import Study, read_study_file
from uncres.network.ids import Ids
from uncres.network.model import Network


def read_study(name: str | os.PathLike[str]) -> Study:
    """Open a study file, a folder that holds a study.toml, or a bundled case."""
    path = parsers.path(name)
    # Unlike Path's, the tests of os.path do not raise on a name that is too long or forbidden.
    is_file, is_folder, exists = os.path.isfile, os.path.isdir, os.path.exists
    if is_file(path / STUDY):
        path /= STUDY
    elif is_file(path / gmns.LINK_FILE):
        path /= gmns.LINK_FILE
    elif not is_file(path) and str(name) in cases():
        path = cases()[str(name)]
    elif is_folder(path):
        raise InputError(f"{path}: the folder has no {STUDY}, nor a GMNS link.csv; name a file")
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
    sheet: str | None = None,
    estimate_capacity: bool | None = None,
    capacity_table: str | os.PathLike[str] | None = None,
) -> Network:
    """Read a network file, a GMNS folder, a study's network or a bundled case's.

    `source` and `sink` name nodes of unlimited supply and demand, as a list or as text such as
    "1..20". An argument that is left out takes the study's value, or else its default.
    """
    given = locals()
    study = read_study(path)
    values = {s.name: s.read(given[s.name]) for s in settings.READING if given[s.name] is not None}
    network = load_network(study, resolve(study, None, settings.READING, values))
    # Only a setting with a default can be left behind unnoticed.
    bare = {settings.MIN_FLOW, settings.FAILED_LINKS, settings.FAILED_NODES}
    bare |= {settings.ATTACK, settings.FAILED}
    analytic = {s.name for each in settings.ANALYSES.values() for s in each if s not in bare}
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
    options = settings.read_all(settings.READING, values)
    reading = reading_of(options)
    path = study.links / gmns.LINK_FILE if os.path.isdir(study.links) else study.links  # noqa: PTH112
    contents = read_contents(path, reading)
    if options["nodes"] is not None:
        own = tuple(
            t for t in contents.nodes if t.origin.split(", sheet ")[0] != str(options["nodes"])
        )
        nodes = read_nodes(options["nodes"], reading.for_nodes(contents.links))
        contents = replace(contents, nodes=(*own, nodes))
    if osm.is_osm(contents.links) or "highway" in reading.column:
        contents = replace(contents, links=osm.with_directions(contents.links, reading))
    named = (study.path, path, options["nodes"], options["capacity_table"], *contents.files)
    contents = replace(contents, files=tuple(each.absolute() for each in named if each))
    network = build_network(contents, reading, options)
    return replace(network, notes=(*study._notes, *network.notes))
