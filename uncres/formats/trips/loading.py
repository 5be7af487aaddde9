"""Trips from a file of any kind, or from a mapping.

Each kind of file is first turned into one table with the columns `from`, `to` and `trips`, whose
cells are then parsed and checked here. The ids are matched to a network's nodes only later.
"""

import os
from collections.abc import Mapping
from pathlib import Path

from uncres import _parsers as parsers
from uncres._errors import InputError, at
from uncres._values import to_limit
from uncres.formats.networks.readers.tntp import is_tntp
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.cells import as_text
from uncres.formats.tables.finding import headers
from uncres.formats.tables.table import Table
from uncres.formats.trips.matrix import find_matrix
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
        return read_trips_file(parsers.path(value), _options_for_trips(network))
    with at("trips"):
        return _from_mapping(value)


def _options_for_trips(network: Network) -> ReadingOptions:
    """The network's sheet, and its other renamed columns, do not apply to another file."""
    reading = ReadingOptions.from_settings(network.settings)
    column = {name: header for name, header in reading.column.items() if name == "trips"}
    return ReadingOptions(column=column, encoding=reading.encoding, decimal=reading.decimal)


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
    if is_tntp(path):
        return read_tntp_trips(path, reading)
    candidates = headers(path, reading)
    # A matrix is tried first, because its ids could be headers too, as A and B are.
    table = find_matrix(candidates, reading) or find_pairs(path, candidates, reading)
    if table is None:
        raise InputError(
            f"{path}: it has neither the columns 'from', 'to' and 'trips', nor the same node ids "
            "along its top and down its side; make it one or the other"
        )
    return table
