"""A table of links, in a text file or a workbook.

A header row names the columns, and each row under it is a link. `formats.tables` finds the header
and reads the cells. A table may be an adjacency matrix instead.
A workbook may also have a sheet of nodes, which is known by its name.
"""

from dataclasses import replace
from pathlib import Path

from uncres._errors import at
from uncres.formats.networks import directions
from uncres.formats.networks.contents import Contents
from uncres.formats.networks.node_ids import with_index_as_id
from uncres.formats.networks.readers.adjacency import (
    adjacency_layouts,
    choose_adjacency,
    read_adjacency,
)
from uncres.formats.networks.readers.format import Format
from uncres.formats.options import ReadingOptions
from uncres.formats.tables import workbook
from uncres.formats.tables.columns import NODES, Schema, fold
from uncres.formats.tables.finding import find_table, headers, read_table
from uncres.formats.tables.header import Header
from uncres.formats.tables.table import Table
from uncres.network.geometry import lines_of, to_geometry

# In PyPSA's tables `name` is a line's id. In most others it is a street's name, which repeats.
_PYPSA_HEADERS = frozenset({"name", "bus0", "bus1"})


def read_links(path: Path, reading: ReadingOptions) -> Contents:
    candidates = headers(path, reading)
    links, own_nodes = _links_and_their_nodes(path, candidates, reading)
    lines = None
    if "from" not in links.columns:
        lines = [lines_of(to_geometry(text)) for text in links.read("geometry", str, "")]
    if path.suffix.lower() not in workbook.SUFFIXES:
        return Contents("a text table", links, own_nodes, lines=lines)

    if reading.sheet is not None:
        # `--sheet` chose the sheet of the links, and the nodes may be on any other.
        candidates = headers(path, replace(reading, sheet=None))
    nodes = _sheet_of_nodes(path, candidates, links, reading)
    return Contents("a workbook", links, (*own_nodes, nodes) if nodes else own_nodes, lines=lines)


def _links_and_their_nodes(
    path: Path, candidates: list[Header], reading: ReadingOptions
) -> tuple[Table, tuple[Table, ...]]:
    """The links of a list or of a matrix. A matrix names its nodes too."""
    layouts = adjacency_layouts(candidates, reading)
    others = [row for row in candidates if row.sheet not in layouts]
    layout = choose_adjacency(layouts, others, reading)
    if layout is not None:
        links, nodes = read_adjacency(layout, reading)
        return links, (nodes,)

    schema = reading.link_schema
    if any(_PYPSA_HEADERS.issubset(row.cells) for row in others):
        schema = schema.extended(id=("name",))
    shapes = _table_of_shapes(path, others, schema, reading)
    if shapes is not None:
        return shapes, ()
    links = read_table(path, schema, reading, others)
    links = links.with_notes(*directions.power_line_notes(links, reading))
    if layouts:
        links = links.with_notes(f"The links are from {links.origin}.")
    return links, ()


def _table_of_shapes(
    path: Path, candidates: list[Header], schema: Schema, reading: ReadingOptions
) -> Table | None:
    """The links, if the table has a column of their lines and none of their nodes."""
    shape_headers = {*schema.spellings("geometry"), fold(reading.column.get("geometry", "wkt"))}
    with_shapes = [row for row in candidates if not shape_headers.isdisjoint(map(fold, row.cells))]
    if not with_shapes or "from" in reading.column or "to" in reading.column:
        return None
    for row in candidates:
        with at(row.place):
            if schema.match(row.cells, reading.column) is not None:
                return None
    return find_table(path, with_shapes, schema.without_required(), reading)


def _sheet_of_nodes(
    path: Path, candidates: list[Header], links: Table, reading: ReadingOptions
) -> Table | None:
    on_node_sheets = [
        row for row in candidates if fold(row.sheet) in NODES.sheets and row.origin != links.origin
    ]
    for_nodes = reading.for_nodes(links)
    nodes = find_table(path, with_index_as_id(on_node_sheets, for_nodes), NODES, for_nodes)
    if nodes is None:
        return None
    return nodes.with_notes(f"The nodes are from {nodes.origin}.")


FORMAT = Format(read_links=read_links, suffixes=(".csv", ".tsv", *workbook.SUFFIXES))
