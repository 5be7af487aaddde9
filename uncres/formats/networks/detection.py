"""Which reader a file needs: by its ending, or by its first lines where that says too little."""

import re
from dataclasses import replace
from pathlib import Path

from uncres._errors import InputError, listing
from uncres.formats.networks.contents import Contents
from uncres.formats.networks.node_ids import with_index_as_id
from uncres.formats.networks.readers import (
    dimacs,
    geojson,
    gmns,
    graphml,
    matpower,
    spreadsheet,
    tntp,
)
from uncres.formats.networks.readers.format import Format
from uncres.formats.options import ReadingOptions
from uncres.formats.tables import workbook
from uncres.formats.tables.columns import NODES
from uncres.formats.tables.finding import headers, read_table
from uncres.formats.tables.table import Table
from uncres.formats.text import read_start
from uncres.formats.unused_options import notes_on_fixed_decimal_mark, notes_on_workbook_encoding

# To add a format, write its reader and list it here. Of two that fit a file, the first is taken.
_FORMATS = (
    spreadsheet.FORMAT,
    gmns.FORMAT,
    tntp.FORMAT,
    geojson.FORMAT,
    graphml.FORMAT,
    dimacs.FORMAT,
    matpower.FORMAT,
)
_FORMAT_BY_SUFFIX = {suffix: each for each in _FORMATS for suffix in each.suffixes}

# A file with one of these endings is a table, unless its first lines show another format.
_PLAIN_TEXT_SUFFIXES = ("", ".txt", ".dat", ".tab")

# These kinds of file are not read, and each has its way into a kind that is.
_CONVERSIONS = {
    (".xls", ".xlsb", ".ods", ".numbers"): "save it as .xlsx or CSV",
    (".shp", ".dbf", ".gpkg", ".kml", ".kmz", ".gdb"): "export its lines from your GIS as GeoJSON",
    (".osm", ".pbf"): "make a graph of it with OSMnx, and save that as GraphML",
    (".zip", ".gz", ".bz2", ".xz", ".7z"): "unpack it first",
    (".mat",): "write it from MATPOWER as a .m file, with savecase",
}


def read_contents(path: Path, reading: ReadingOptions) -> Contents:
    """Read a file of any format as a network's links, with the nodes that come with them."""
    if reading.sheet and path.suffix.lower() not in workbook.SUFFIXES:
        raise InputError(f"sheet: {path} is not a workbook; leave --sheet out")
    file_format = _format_of(path)
    contents = file_format.read_links(path, reading)
    notes = notes_on_workbook_encoding(path, reading)
    if file_format.has_fixed_decimal_mark:
        notes += notes_on_fixed_decimal_mark(path, reading)
    return replace(contents, links=contents.links.with_notes(*notes))


def read_nodes(path: Path, reading: ReadingOptions) -> Table:
    """Read a file of any format as a table of nodes."""
    read_own_nodes = _format_of(path).read_nodes
    if read_own_nodes is None:
        return read_table(path, NODES, reading, with_index_as_id(headers(path, reading), reading))
    return read_own_nodes(path, reading)


def _format_of(path: Path) -> Format:
    for candidate in _FORMATS:
        if candidate.claims and candidate.claims(path):
            return candidate

    suffix = path.suffix.lower()
    if suffix in _FORMAT_BY_SUFFIX:
        return _FORMAT_BY_SUFFIX[suffix]
    for suffixes, conversion in _CONVERSIONS.items():
        if suffix in suffixes:
            raise _not_read(path, conversion)

    by_content = _format_by_content(path)
    if by_content is not None:
        return by_content
    if suffix in _PLAIN_TEXT_SUFFIXES:
        return spreadsheet.FORMAT
    choices = [*_FORMAT_BY_SUFFIX, ".toml", "a GMNS folder"]
    raise _not_read(path, f"the choice is {listing(choices, most=len(choices))}")


def _format_by_content(path: Path) -> Format | None:
    """How a file begins says more than a line further down, so all openings are tried first."""
    start = read_start(path).replace("\r", "\n")
    flags = re.MULTILINE | re.IGNORECASE
    for candidate in _FORMATS:
        if candidate.opening and re.match(candidate.opening, start, flags):
            return candidate
    for candidate in _FORMATS:
        if candidate.typical_line and re.search(candidate.typical_line, start, flags):
            return candidate
    return None


def _not_read(path: Path, remedy: str) -> InputError:
    return InputError(f"{path}: this kind of file is not read; {remedy}")
