"""The General Modeling Network Specification: link.csv, with node.csv and others beside it."""

import math
from dataclasses import replace
from pathlib import Path

from uncres._errors import counted
from uncres._values import to_amount, to_limit
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import NODES, Schema
from uncres.formats.tables.finding import find_table, headers, read_table
from uncres.formats.tables.table import Contents, Table
from uncres.network.crs import declared_system

LINK_FILE = "link.csv"

_CONFIG = Schema("setting", [("crs",)], {}, frozenset())
_SHAPES = Schema("geometry", [("geometry_id", "geometry")], {}, frozenset())


def read_links(path: Path, reading: ReadingOptions) -> Contents:
    schema = reading.link_schema.extended("lanes", lanes=(), geometry_id=())
    links = _by_lanes(read_table(path, schema, reading), reading)
    beside = {name: path.with_name(f"{name}.csv") for name in ("node", "config", "geometry")}
    beside = {name: file for name, file in beside.items() if file.is_file()}

    def optional(name: str, schema: Schema) -> Table | None:
        if name not in beside:
            return None
        return find_table(beside[name], headers(beside[name], reading), schema, reading)

    if shapes := optional("geometry", _SHAPES):
        known = dict(zip(*shapes.columns.values(), strict=True))
        own, shared = (links.read(name, str, "") for name in ("geometry", "geometry_id"))
        links = links.with_columns(
            geometry=[a or known.get(b) for a, b in zip(own, shared, strict=True)]
        )
    config = optional("config", _CONFIG)
    declared = config.columns["crs"][0] if config else ""
    nodes = (
        [read_table(beside["node"], NODES, reading.for_nodes(links))] if "node" in beside else []
    )
    crs = declared_system(declared, declared.upper().removeprefix("EPSG:"))
    return Contents("GMNS", links, tuple(nodes), crs=crs, files=tuple(beside.values()))


def _by_lanes(links: Table, reading: ReadingOptions) -> Table:
    """A capacity in GMNS is for one lane. One from a column that the user names is taken whole."""
    notes = list(links.notes)
    if blank := links.read("directed", str, "").count(""):
        ways = "two-way" if reading.undirected else "one-way"
        notes.append(f"Took {counted(blank, 'link')} with no 'directed' as {ways}.")
    if "capacity" in reading.column or "capacity" not in links.columns:
        return replace(links, notes=notes)
    pairs = list(
        zip(
            links.read("capacity", to_limit, math.nan),
            links.read("lanes", to_amount, None),
            strict=True,
        )
    )
    notes.append("Capacities in GMNS are for one lane, and were multiplied by the lanes.")
    if single := sum(lanes is None and each > 0 for each, lanes in pairs):
        notes.append(f"One lane was assumed for {counted(single, 'link')} with no number of lanes.")
    capacity = [each if lanes is None else each * lanes if lanes else 0.0 for each, lanes in pairs]
    return replace(links.with_columns(capacity=capacity), notes=notes)
