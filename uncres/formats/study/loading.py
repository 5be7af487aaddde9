"""Opening a network by the name of a file, a folder, a study or a bundled case.

Every name first becomes a `Study`, which for a bare network file has no options. Loading then reads
the study's links and nodes as tables, and hands them to `build_network`.
"""

import os
from dataclasses import replace
from pathlib import Path

from uncres import _parsers as parsers
from uncres._errors import InputError, listing
from uncres._frozen import FrozenMap
from uncres.formats.networks.build import build_network
from uncres.formats.networks.contents import Contents
from uncres.formats.networks.detection import read_contents, read_nodes
from uncres.formats.networks.readers import gmns
from uncres.formats.options import ReadingOptions
from uncres.formats.study.cases import STUDY_FILE, cases
from uncres.formats.study.file import Study, notes_of, read_study_file
from uncres.formats.tables.table import Table
from uncres.formats.trips.chosen_columns import without_columns_of_trips
from uncres.network.model import Network

# Unlike Path's, the tests of os.path do not raise on a name that is too long or forbidden.
_exists = os.path.exists
_is_file = os.path.isfile
_is_folder = os.path.isdir


def open_study(name: str | os.PathLike[str]) -> Study:
    """The study that a name stands for."""
    path = _find_file(name)
    if path.suffix.lower() == ".toml":
        return read_study_file(path)
    return Study(links=path)


def _find_file(name: str | os.PathLike[str]) -> Path:
    """The study file or network file that is meant. The user's own file wins over a case."""
    path = parsers.path(name)
    for main_file in (path / STUDY_FILE, path / gmns.LINK_FILE):
        if _is_file(main_file):
            return main_file
    if not _is_file(path) and str(name) in cases():
        return cases()[str(name)]
    if _is_folder(path):
        raise InputError(
            f"{path}: the folder has no {STUDY_FILE}, nor a GMNS link.csv; name a file"
        )
    if not _exists(path):
        hint = "" if path.suffix else f", or take a bundled case: {listing(list(cases()))}"
        raise InputError(f"{path}: there is no such file; check the name and the folder{hint}")
    return path


def load_network(study: Study, reading: ReadingOptions, trips: Path | None = None) -> Network:
    """Read a study's network. `reading` already holds the study's own options.

    Some of its renamed columns may be those of a file of `trips`, which is read later.
    """
    link_file = study.links / gmns.LINK_FILE if _is_folder(study.links) else study.links
    if trips is None:
        return _read_network(study, link_file, reading)
    network = _read_network(study, link_file, without_columns_of_trips(reading, link_file, trips))
    return replace(
        network, settings=FrozenMap({**network.settings, "column": dict(reading.column)})
    )


def _read_network(study: Study, link_file: Path, reading: ReadingOptions) -> Network:
    contents = read_contents(link_file, reading)
    if reading.nodes is not None:
        contents = _with_node_file(contents, reading.nodes, reading)

    named = (study.path, link_file, reading.nodes, reading.capacity_table, *contents.files)
    files = tuple(path.absolute() for path in named if path is not None)
    network = build_network(replace(contents, files=files), reading)
    return replace(network, notes=(*notes_of(study), *network.notes))


def _with_node_file(contents: Contents, path: Path, reading: ReadingOptions) -> Contents:
    """Add the table of nodes that the user named, last, so that its cells win."""
    named = read_nodes(path, reading.for_nodes(contents.links))
    # The reader of the links may have found the same file by itself.
    others = [table for table in contents.nodes if not _is_from(table, path)]
    return replace(contents, nodes=(*others, named))


def _is_from(table: Table, path: Path) -> bool:
    file_name, _, _ = table.origin.partition(", sheet ")
    return file_name == str(path)
