"""The columns that tables may have, and the headers that stand for them.

Headers are compared after folding, which drops case, punctuation and a unit in brackets. A column
is taken from the header that the user named with --column, or else from the first of its usual
spellings that the row has. A row that lacks a required column is not a header row.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from uncres._errors import InputError, listing, quote
from uncres.formats.tables.time_headers import with_time_units
from uncres.formats.tables.units import is_unit

_UNIT_IN_BRACKETS = re.compile(r"\([^()]*\)\s*$|\[[^\[\]]*\]\s*$")
_PUNCTUATION = re.compile(r"[\W_]+")


@lru_cache(maxsize=4096)
def fold(header: str) -> str:
    """The form in which 'Capacity (veh/h)', 'capacity' and 'CAPACITY' are one header."""
    without_unit = _UNIT_IN_BRACKETS.sub("", _without_line_of_unit(header))
    return _PUNCTUATION.sub("", without_unit.casefold())


def _without_line_of_unit(header: str) -> str:
    """A header that is typed on two lines often has its unit on the second, with no brackets."""
    name, _, last_line = header.strip().rpartition("\n")
    # Under 'Repair', 'min' is the minimum.
    if name and is_unit(last_line) and last_line.strip().casefold() != "min":
        return name
    return header


@dataclass(frozen=True)
class Schema:
    """The columns of one kind of table.

    Attributes
    ----------
    noun : str
        What one row is, as messages call it.
    required : sequence of tuple of str
        The columns that must be there. The first tuple has our names for them, and each other is
        another way to spell them all. The first tuple that a row has in full counts.
    optional : mapping
        Every other column, with its other usual headers.
    numeric : frozenset of str
        The columns that hold numbers, and so follow the table's decimal mark.
    sheets : tuple of str
        The usual names of the table's worksheet, folded. Messages advise the first.
    """

    noun: str
    required: Sequence[tuple[str, ...]]
    optional: Mapping[str, tuple[str, ...]]
    numeric: frozenset[str]
    sheets: tuple[str, ...] = ("data",)

    @property
    def required_names(self) -> tuple[str, ...]:
        return self.required[0] if self.required else ()

    @property
    def id_names(self) -> tuple[str, ...]:
        """The columns that say what a row is about, such as the two ends of a link."""
        return tuple(name for name in self.required_names if name not in self.numeric)

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.required_names, *self.optional)

    def extended(self, *numeric: str, **optional: tuple[str, ...]) -> "Schema":
        """The schema with more numeric columns, and with more optional columns or spellings."""
        merged = dict(self.optional)
        for name, spellings in optional.items():
            merged[name] = (*merged.get(name, ()), *spellings)
        return replace(self, optional=merged, numeric=self.numeric | set(numeric))

    def without_required(self) -> "Schema":
        """The schema with only its optional columns, which any row of headers matches."""
        return replace(self, required=[()])

    def spellings(self, name: str) -> set[str]:
        """Every usual header of a column, folded."""
        headers = [name, *self.optional.get(name, ())]
        if name in self.required_names:
            position = self.required_names.index(name)
            headers += [spellings[position] for spellings in self.required]
        return {fold(header) for header in headers}

    def match(self, headers: Sequence[str], renamed: Mapping[str, str]) -> dict[str, int] | None:
        """The position of each column among the headers, or None if this is not a header row."""
        row = _HeaderRow(headers, renamed)
        candidates = self._find_required(row)
        if candidates is None:
            return None
        for name, spellings in self.optional.items():
            candidates[name] = row.find(name, (name, *spellings))
        for name, positions in candidates.items():
            _refuse_rivals(name, [headers[position] for position in positions])
        return {name: positions[0] for name, positions in candidates.items() if positions}

    def _find_required(self, row: "_HeaderRow") -> dict[str, list[int]] | None:
        for spellings in self.required:
            candidates = {
                name: row.find(name, [spelling])
                for name, spelling in zip(self.required_names, spellings, strict=True)
            }
            if all(candidates.values()):
                return candidates
        return None


class _HeaderRow:
    """A row of headers, in which columns are looked up."""

    def __init__(self, headers: Sequence[str], renamed: Mapping[str, str]) -> None:
        self._renamed = renamed
        self._as_written = _positions_of(header.strip() for header in headers)
        self._folded = _positions_of(fold(header) for header in headers)

    def find(self, name: str, spellings: Iterable[str]) -> list[int]:
        """The positions of the headers that could be this column."""
        if name in self._renamed:
            # The exact header comes first, since it can tell 'Cost (EUR)' from 'Cost (USD)'.
            header = self._renamed[name]
            if header in self._as_written:
                return self._as_written[header]
            spellings = (header, *spellings)
        for spelling in map(fold, spellings):
            if spelling in self._folded:
                return self._folded[spelling]
        return []


def _positions_of(headers: Iterable[str]) -> dict[str, list[int]]:
    positions: dict[str, list[int]] = {}
    for position, header in enumerate(headers):
        positions.setdefault(header, []).append(position)
    return positions


def _refuse_rivals(name: str, headers: Sequence[str]) -> None:
    if len(headers) > 1:
        raise InputError(
            f"the headers {listing([quote(header) for header in headers])} could "
            f"each be '{name}'; rename all but one, or choose with --column {name}=HEADER"
        )


# A zigzag distribution can be given in three columns, such as drop_min, drop_median and drop_max.
CORNERS = ("min", "median", "max")
_CORNER_COLUMNS = [f"{name}_{corner}" for name in ("drop", "repair") for corner in CORNERS]

# These are the usual headers of each column of times. A unit may follow any of them.
TIME_NAMES = {
    "repair": ("repair", "repair_time"),
    **{f"repair_{each}": (f"repair_{each}", f"repair_time_{each}") for each in CORNERS},
}
_TIME_HEADERS = {column: with_time_units(*names) for column, names in TIME_NAMES.items()}

# These are the headers of the two ends of a link or a trip.
_ENDS = [
    ("from", "to"),
    ("from_node", "to_node"),
    ("from_node_id", "to_node_id"),
    ("from_id", "to_id"),
    ("init_node", "term_node"),
    ("source", "target"),
    ("origin", "destination"),
    ("start_node", "end_node"),
    ("node1", "node2"),
    ("a_node", "b_node"),
    ("tail", "head"),
    ("from_bus", "to_bus"),
    ("bus0", "bus1"),
    ("fbus", "tbus"),
    ("station1", "station2"),
    ("from_station", "to_station"),
    ("from_zone", "to_zone"),
    ("o_zone_id", "d_zone_id"),
    ("src", "dst"),
    ("start", "end"),
    ("u", "v"),
    ("o", "d"),
    ("a", "b"),
]
_NODE_IDS = ("id", "node_id", "node", "station_id", "station", "bus", "osmid", "name")

_LINK_NUMBERS = ("capacity", "cost", "drop", "repair", "reliability", "failure_probability")
_NODE_NUMBERS = ("supply", "demand", "load", "weight", "x", "y", "drop", "repair")

LINKS = Schema(
    noun="link",
    required=_ENDS,
    optional={
        "id": ("link_id", "edge_id", "link", "fid"),
        "capacity": ("cap", "s_nom", "rate_a"),
        "cost": (),
        "drop": (),
        "repair": (),
        "reliability": (),
        "failure_probability": (),
        "existing": (),
        "group": (),
        **dict.fromkeys(_CORNER_COLUMNS, ()),
        **_TIME_HEADERS,
        "directed": ("one_way",),
        "in_service": (),
        "geometry": ("wkt", "wkt_srid_4326"),
    },
    numeric=frozenset({*_LINK_NUMBERS, *_CORNER_COLUMNS}),
    sheets=("links", "link", "edges", "lines"),
)

# Estimating capacities needs these columns of OpenStreetMap too.
ROAD_LINKS = LINKS.extended(highway=("fclass", "road_class"), lanes=(), oneway=())

NODES = Schema(
    noun="node",
    required=[(header,) for header in _NODE_IDS],
    optional={
        "name": (),
        "supply": (),
        "demand": (),
        "load": (),
        "weight": (),
        "x": ("x_coord", "longitude", "lon", "lng", "easting"),
        "y": ("y_coord", "latitude", "lat", "northing"),
        "drop": (),
        "repair": (),
        "in_service": (),
        "closed_zone": (),
        "node_type": (),
        "is_centroid": (),
        "zone_id": ("taz", "taz_id"),
        **dict.fromkeys(_CORNER_COLUMNS, ()),
        **_TIME_HEADERS,
    },
    numeric=frozenset({*_NODE_NUMBERS, *_CORNER_COLUMNS}),
    sheets=("nodes", "node", "stations", "buses"),
)

# The ends of a trip are often headed by one of these pairs, with a word for a place after it.
_TRIP_STEMS = [
    ("origin", "destination"),
    ("origin", "dest"),
    ("orig", "dest"),
    ("orig", "destination"),
    ("org", "dst"),
    ("o", "d"),
    ("from", "to"),
    ("source", "target"),
    ("source", "destination"),
    ("source", "sink"),
    ("src", "dest"),
    ("src", "dst"),
    ("start", "end"),
    ("production", "attraction"),
]
_PLACES = ("", "id", "node", "node_id", "zone", "zone_id", "taz", "taz_id", "station", "station_id")
_PLACES_BY_NAME = ("stop", "stop_id", "code", "no", "name", "station_name")
_TRIP_ENDS = [
    *(
        (f"{origin}_{place}", f"{destination}_{place}")
        for place in (*_PLACES, *_PLACES_BY_NAME)
        for origin, destination in _TRIP_STEMS
    ),
    ("zone_o", "zone_d"),
    ("zone_from", "zone_to"),
    ("origins", "destinations"),
    ("h_geocode", "w_geocode"),
    ("geo_code1", "geo_code2"),
    ("i", "j"),
]
_TRIP_COUNTS = (
    *("demand", "volume", "flow", "flows", "od_flow", "od_demand", "trip"),
    *("n_trips", "num_trips", "number_of_trips", "trip_count", "total_trips"),
    *("count", "passengers", "vehicles", "journeys"),
)

TRIPS = Schema(
    noun="trip",
    required=[*_ENDS, *_TRIP_ENDS],
    optional={"trips": _TRIP_COUNTS},
    numeric=frozenset({"trips"}),
    sheets=("trips", "od", "demand"),
)

ANSWERS = Schema(
    noun="answer",
    required=[("value",), ("at_most",), ("observation",), ("x",)],
    optional={"belief": ("belief_degree", "alpha"), "expert": (), "weight": ()},
    numeric=frozenset({"value", "belief", "weight"}),
    sheets=("answers", "experts"),
)
