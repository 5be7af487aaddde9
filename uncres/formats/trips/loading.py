"""Trips from a file of any kind, or from a mapping.

Each kind of file is first turned into one table with the columns `from`, `to` and `trips`, whose
cells are then parsed and checked here. The ids are matched to a network's nodes only later.
"""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from uncres import _parsers as parsers
from uncres._errors import InputError, at, listing, nearest, quote
from uncres._values import to_limit
from uncres.formats.networks.readers.tntp import is_tntp
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.cells import as_text
from uncres.formats.tables.columns import TRIPS, fold
from uncres.formats.tables.finding import headers
from uncres.formats.tables.header import Header
from uncres.formats.tables.matrix import choose_layout
from uncres.formats.tables.matrix_finding import Layout, find_layouts
from uncres.formats.tables.table import Table
from uncres.formats.trips.chosen_columns import columns_for_trips
from uncres.formats.trips.matrix import read_trips_matrix
from uncres.formats.trips.pairs import find_pairs
from uncres.formats.trips.tntp import read_tntp_trips
from uncres.formats.trips.zones import between_nodes, is_zone_header
from uncres.network.model import Network
from uncres.network.trips import Trips, TripsLike


def to_trips(value: TripsLike, network: Network) -> Trips:
    """Trips from whatever a caller may pass. A file is read with the network's options."""
    return between_nodes(_as_given(value, network), network)


def _as_given(value: TripsLike, network: Network) -> Trips:
    if isinstance(value, Trips):
        return value
    if isinstance(value, str | os.PathLike):
        path = parsers.path(value)
        return read_trips_file(path, _options_for_trips(path, network))
    with at("trips"):
        return _from_mapping(value)


def _options_for_trips(path: Path, network: Network) -> ReadingOptions:
    """The network's sheet, and its other renamed columns, do not apply to another file."""
    reading = ReadingOptions.from_settings(network.settings)
    options = ReadingOptions(encoding=reading.encoding, decimal=reading.decimal)
    column = columns_for_trips(reading.column, network.provenance.columns, path, options)
    return replace(options, column=column)


def _from_mapping(value: object) -> Trips:
    if not isinstance(value, Mapping) or not all(map(_is_pair, value)):
        raise InputError("give a file, or a mapping such as {('S', 'T'): 100}")
    return Trips(
        origins=tuple(str(origin) for origin, _ in value),
        destinations=tuple(str(destination) for _, destination in value),
        trips=tuple(map(to_limit, value.values())),
        name="trips",
    )


def _is_pair(key: object) -> bool:
    return isinstance(key, tuple) and len(key) == 2


def read_trips_file(path: Path, reading: ReadingOptions) -> Trips:
    table = _read_table(path, reading)
    origins = table.read("from", as_text, None)
    destinations = table.read("to", as_text, None)
    trips = table.read("trips", to_limit, None)
    return Trips(
        origins=tuple(table.require_filled("from", origins)),
        destinations=tuple(table.require_filled("to", destinations)),
        trips=tuple(table.require_filled("trips", trips)),
        name=path.name,
        lines=tuple(table.lines),
        notes=tuple(table.notes),
        files=(path.absolute(),),
        between_zones=is_zone_header(table.taken.get("from", "")),
    )


def _read_table(path: Path, reading: ReadingOptions) -> Table:
    """The file as a row for each pair, whichever kind it is."""
    chosen = {name: header for name, header in reading.column.items() if name in TRIPS.names}
    if is_tntp(path):
        if reading.sheet:
            raise InputError(f"sheet: {path} is not a workbook; leave --sheet out")
        table = read_tntp_trips(path, reading)
    else:
        table = _read_list_or_matrix(path, replace(reading, column=chosen))
    unused = [name for name in reading.column if name not in chosen or name not in table.taken]
    if not unused:
        return table
    return table.with_notes(f"--column does not apply to {listing(unused)} in {path.name}.")


def _read_list_or_matrix(path: Path, reading: ReadingOptions) -> Table:
    candidates = headers(path, reading)
    layouts = find_layouts(candidates, TRIPS, reading.column)
    others = [row for row in candidates if row.sheet not in layouts]
    layout = choose_layout(layouts, TRIPS) if layouts else None
    if layout is None or _list_comes_first(layout, others):
        table = find_pairs(path, others, reading)
        if table is not None:
            return table
    if layout is None:
        raise _neither_list_nor_matrix(path, candidates, reading)
    table = read_trips_matrix(layout, reading)
    if len(layouts) == 1:
        return table
    sheets = listing([quote(sheet) for sheet in layouts])
    return table.with_notes(
        f"Of the matrices on the sheets {sheets}, that on {quote(layout.header.sheet)} was read; "
        "for another, rename its sheet 'trips'."
    )


def _list_comes_first(layout: Layout, others: Sequence[Header]) -> bool:
    """Whether to look for a list on the other sheets. One with a usual name wins over any other."""
    if fold(layout.header.sheet) in TRIPS.sheets:
        return False
    if any(fold(row.sheet) in TRIPS.sheets for row in others):
        return True
    return not layout.is_sure and any(_names_trips(row) for row in others)


def _names_trips(row: Header) -> bool:
    return not TRIPS.spellings("trips").isdisjoint(map(fold, row.cells))


def _neither_list_nor_matrix(
    path: Path, candidates: Sequence[Header], reading: ReadingOptions
) -> InputError:
    written = [cell for row in candidates for cell in row.cells if cell]
    for name, header in reading.column.items():
        if fold(header) not in map(fold, written):
            remedy = nearest(header, written)
            return InputError(
                f"{path}: there is no header {quote(header)} to take '{name}' from; {remedy}"
            )
    return InputError(
        f"{path}: it has neither the columns 'from', 'to' and 'trips' in a header row, nor the "
        "node ids of a matrix along its top and down its side; add them, or name your headers "
        "with --column from=HEADER --column to=HEADER"
    )
