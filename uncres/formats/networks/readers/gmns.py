"""The General Modeling Network Specification (GMNS).

A network is a folder of CSV files. The links come from link.csv, where a capacity is that of one
lane. Three more files are read if they are there: node.csv for the nodes, geometry.csv for shapes
that links refer to by id, and config.csv for the reference system. Turns and allowed uses are not
read.
"""

import math
import re
from pathlib import Path

from uncres._errors import counted
from uncres._values import to_amount, to_limit
from uncres.formats.networks import directions
from uncres.formats.networks.contents import Contents
from uncres.formats.networks.readers.format import Format
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import NODES, Schema
from uncres.formats.tables.finding import find_table, headers, read_table
from uncres.formats.tables.table import Table
from uncres.formats.text import read_start
from uncres.network.crs import ReferenceSystem, declared_system

LINK_FILE = "link.csv"

# The header of a link.csv is looked for in so many of its first characters.
_HEADER_CHARACTERS = 10_000
_GMNS_HEADER = re.compile(r"from[\s_.-]*node[\s_.-]*id", re.IGNORECASE)

_CONFIG = Schema(noun="setting", required=[("crs",)], optional={}, numeric=frozenset())
_SHAPES = Schema(
    noun="geometry", required=[("geometry_id", "geometry")], optional={}, numeric=frozenset()
)


def read_links(path: Path, reading: ReadingOptions) -> Contents:
    node_file = path.with_name("node.csv")
    config_file = path.with_name("config.csv")
    geometry_file = path.with_name("geometry.csv")

    schema = reading.link_schema.extended("lanes", lanes=(), geometry_id=())
    links = read_table(path, schema, reading)
    links = directions.with_dir_flags(links)
    links = links.with_notes(*directions.blank_cell_notes(links, reading))
    # A capacity from a column that the user names is that of the whole link.
    if "capacity" in links.columns and "capacity" not in reading.column:
        links = _with_capacity_of_all_lanes(links)
    links = _with_shared_shapes(links, geometry_file, reading)
    crs = _reference_system(config_file, reading)

    nodes: tuple[Table, ...] = ()
    if node_file.is_file():
        nodes = (read_table(node_file, NODES, reading.for_nodes(links)),)
    files = tuple(file for file in (node_file, config_file, geometry_file) if file.is_file())
    return Contents("GMNS", links, nodes, crs=crs, files=files)


def _is_link_file(path: Path) -> bool:
    """Any table could be called link.csv, so it must also have a header of GMNS."""
    if path.name.lower() != LINK_FILE:
        return False
    return _GMNS_HEADER.search(read_start(path)[:_HEADER_CHARACTERS]) is not None


def _with_capacity_of_all_lanes(links: Table) -> Table:
    lane_capacities = links.read("capacity", to_limit, math.nan)
    lane_counts = links.read("lanes", to_amount, None)
    capacities = []
    one_lane_assumed = 0
    for lane_capacity, lanes in zip(lane_capacities, lane_counts, strict=True):
        if lanes is None:
            capacities.append(lane_capacity)
            if lane_capacity > 0:
                one_lane_assumed += 1
        elif lanes == 0:
            # The product would be NaN if the lane's capacity is unlimited or not given.
            capacities.append(0.0)
        else:
            capacities.append(lane_capacity * lanes)

    notes = ["Capacities in GMNS are for one lane, and were multiplied by the lanes."]
    if one_lane_assumed:
        notes.append(
            f"One lane was assumed for {counted(one_lane_assumed, 'link')} with no number of lanes."
        )
    return links.with_columns(capacity=capacities).with_notes(*notes)


def _with_shared_shapes(links: Table, geometry_file: Path, reading: ReadingOptions) -> Table:
    """A link with no shape of its own takes the one that its `geometry_id` names."""
    shapes = _optional_table(geometry_file, _SHAPES, reading)
    if shapes is None:
        return links
    shape_by_id = dict(zip(shapes.columns["geometry_id"], shapes.columns["geometry"], strict=True))
    own_shapes = links.read("geometry", str, "")
    shape_ids = links.read("geometry_id", str, "")
    geometry = [
        own or shape_by_id.get(shape_id)
        for own, shape_id in zip(own_shapes, shape_ids, strict=True)
    ]
    return links.with_columns(geometry=geometry)


def _reference_system(config_file: Path, reading: ReadingOptions) -> ReferenceSystem | None:
    config = _optional_table(config_file, _CONFIG, reading)
    if config is None:
        return None
    return declared_system(config.columns["crs"][0])


def _optional_table(path: Path, schema: Schema, reading: ReadingOptions) -> Table | None:
    """The file's table, or None if there is no such file or it lacks the schema's columns."""
    if not path.is_file():
        return None
    return find_table(path, headers(path, reading), schema, reading)


FORMAT = Format(read_links=read_links, claims=_is_link_file)
