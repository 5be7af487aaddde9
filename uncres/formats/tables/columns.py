"""The columns that tables may have, and the headers that stand for them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from uncres._errors import InputError, listing, quote

_UNIT = re.compile(r"\([^()]*\)\s*$|\[[^\[\]]*\]\s*$")

CORNERS = ("min", "median", "max")


@lru_cache(4096)
def fold(header: str) -> str:
    """'Capacity (veh/h)', 'capacity' and 'CAPACITY' are one header."""
    return re.sub(r"[\W_]+", "", _UNIT.sub("", header).casefold())


@dataclass(frozen=True)
class Schema:
    noun: str
    # Columns that must be there, under the first of these sets of headers that is complete.
    required: Sequence[tuple[str, ...]]
    # Every other column, with its other usual headers.
    optional: Mapping[str, tuple[str, ...]]
    numeric: frozenset[str]
    sheets: tuple[str, ...] = ("data",)  # the usual names of its worksheet

    def extended(self, *numeric: str, **optional: tuple[str, ...]) -> "Schema":
        more = {name: (*self.optional.get(name, ()), *others) for name, others in optional.items()}
        return replace(self, optional={**self.optional, **more}, numeric=self.numeric | {*numeric})

    def spellings(self, name: str) -> set[str]:
        required = (
            each[at]
            for at, key in enumerate(self.required[0])
            if key == name
            for each in self.required
        )
        return set(map(fold, (name, *required, *self.optional.get(name, ()))))

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.required[0], *self.optional)

    def match(self, headers: Sequence[str], renamed: Mapping[str, str]) -> dict[str, int] | None:
        """The position of each column among the headers, or None if this is not a header row."""
        folded = [fold(header) for header in headers]
        chosen = {}
        for name, header in renamed.items():
            places = [place for place, each in enumerate(headers) if each.strip() == header]
            places = places or [place for place, each in enumerate(folded) if each == fold(header)]
            if places and name in self.names:
                chosen[name] = places

        def find(*spellings: str) -> list[int]:
            wanted = next((each for each in map(fold, spellings) if each in folded), None)
            return [place for place, each in enumerate(folded) if each == wanted]

        for spellings in self.required:
            pairs = zip(self.required[0], spellings, strict=True)
            found = {name: chosen.get(name) or find(spelling) for name, spelling in pairs}
            if all(found.values()):
                break
        else:
            return None
        for name, others in self.optional.items():
            found[name] = chosen.get(name) or find(name, *others)
        for name, places in found.items():
            if len(places) > 1:
                raise InputError(
                    f"the headers {listing([quote(headers[place]) for place in places])} could "
                    f"each be '{name}'; rename all but one, or choose with --column {name}=HEADER"
                )
        return {name: places[0] for name, places in found.items() if places}


_DROP, _REPAIR = ([f"{name}_{corner}" for corner in CORNERS] for name in ("drop", "repair"))

_ENDS = [
    tuple(pair.split("/"))
    for pair in """
        from/to from_node/to_node from_node_id/to_node_id from_id/to_id init_node/term_node
        source/target origin/destination start_node/end_node node1/node2 a_node/b_node tail/head
        from_bus/to_bus bus0/bus1 fbus/tbus station1/station2 from_station/to_station
        from_zone/to_zone o_zone_id/d_zone_id src/dst start/end u/v o/d a/b
    """.split()  # noqa: SIM905
]
_BY_LINK = ("capacity", "cost", "drop", "repair", "reliability", "failure_probability")
_BY_NODE = ("supply", "demand", "load", "weight", "x", "y", "drop", "repair")

LINKS = Schema(
    noun="link",
    required=_ENDS,
    optional={
        **dict.fromkeys(["id", *_BY_LINK, "existing", "group", *_DROP, *_REPAIR], ()),
        "id": ("link_id", "edge_id", "link", "fid"),
        "capacity": ("cap", "s_nom", "rate_a"),
        "directed": ("one_way",),
        "repair": ("repair_time",),
        "geometry": ("wkt", "wkt_srid_4326"),
    },
    numeric=frozenset({*_BY_LINK, *_DROP, *_REPAIR}),
    sheets=("links", "link", "edges", "lines"),
)

# Estimating capacities needs these columns of OpenStreetMap too.
ROAD_LINKS = LINKS.extended(highway=("fclass", "road_class"), lanes=(), oneway=())

NODES = Schema(
    noun="node",
    required=[
        (name,)
        for name in ("id", "node_id", "node", "station_id", "station", "bus", "osmid", "name")
    ],
    optional={
        **dict.fromkeys(["name", *_BY_NODE, "closed_zone", *_DROP, *_REPAIR], ()),
        "x": ("x_coord", "longitude", "lon", "lng", "easting"),
        "y": ("y_coord", "latitude", "lat", "northing"),
        "repair": ("repair_time",),
    },
    numeric=frozenset({*_BY_NODE, *_DROP, *_REPAIR}),
    sheets=("nodes", "node", "stations", "buses"),
)

TRIPS = Schema(
    noun="trip",
    required=_ENDS,
    optional={"trips": ("demand", "volume", "flow")},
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
