"""An adjacency matrix: each cell is the capacity from its row's node to its column's.

A cell that is 0 or empty is no link, and the diagonal is left out. The nodes stand in the order of
the rows, and the links in the order in which their cells are read, row by row.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from uncres._errors import InputError, counted, quote
from uncres._values import show
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import fold
from uncres.formats.tables.decimals import is_number
from uncres.formats.tables.finding import columns_named_by
from uncres.formats.tables.header import Header
from uncres.formats.tables.matrix import Matrix, choose_layout, read_matrix
from uncres.formats.tables.matrix_finding import (
    Layout,
    could_be_list,
    find_layouts,
    has_equal_sides,
    has_letters,
    has_plain_corner,
    has_shared_ids,
)
from uncres.formats.tables.stored import attributes_of, store_rows
from uncres.formats.tables.table import Table
from uncres.network.ids import canonical

_HEADERS = ("from", "to", "capacity")


class _Link(NamedTuple):
    line: int
    tail: str
    head: str
    capacity: float


def adjacency_layouts(candidates: Sequence[Header], reading: ReadingOptions) -> dict[str, Layout]:
    """The sheets that hold a matrix between nodes, and so no list of links."""
    layouts = find_layouts(candidates, reading.link_schema, reading.column)
    return {sheet: layout for sheet, layout in layouts.items() if _joins_nodes(layout)}


def _joins_nodes(layout: Layout) -> bool:
    """A table of numbers under unknown headers, or under none, must not pass for a network."""
    if not has_plain_corner(layout):
        return has_equal_sides(layout) and not could_be_list(layout)
    return has_shared_ids(layout) or has_letters(layout) or all(map(is_number, layout.top.values()))


def choose_adjacency(
    layouts: Mapping[str, Layout], others: Sequence[Header], reading: ReadingOptions
) -> Layout | None:
    """The matrix to read. A list of links on another sheet comes first, unless by their names."""
    if not layouts:
        return None
    schema = reading.link_schema
    layout = choose_layout(layouts, schema)
    if fold(layout.header.sheet) in schema.sheets:
        return layout
    if any(columns_named_by(header, others, schema, reading.column) for header in others):
        return None
    if len(layouts) > 1:
        raise InputError(
            f"{layout.header.origin}: {counted(len(layouts), 'sheet')} hold a matrix; choose the "
            "one of the links with --sheet, or rename it 'links'"
        )
    return layout


def read_adjacency(layout: Layout, reading: ReadingOptions) -> tuple[Table, Table]:
    """The links and the nodes of a matrix."""
    matrix = read_matrix(layout, reading)
    table = matrix.table
    if matrix.false_totals:
        raise InputError(
            f"{table.origin}: the cells of {quote(matrix.false_totals[0])} are not the sums of the "
            "matrix; correct or remove them, or rename it if it is a node"
        )
    links, notes = _links_of(matrix)
    if reading.undirected:
        links = _once_each(table, links)
    elif _is_symmetric(links):
        notes.append(
            "The matrix is symmetric, and each direction became a link of its own; "
            "for two-way links, pass --undirected."
        )

    rows = [(link.tail, link.head, show(link.capacity)) for link in links]
    columns = dict(zip(_HEADERS, map(list, zip(*rows, strict=True)), strict=True))
    if all(link.capacity == 1 for link in links):
        if reading.capacity is None:
            notes.append("Every link has a capacity of 1; for another, pass --capacity.")
        else:
            del columns["capacity"]
    link_table = Table(
        origin=table.origin,
        size=len(links),
        columns=columns,
        headers=_HEADERS,
        lines=[link.line for link in links],
        notes=[*table.notes, *notes],
        encoding=table.encoding,
        unit=table.unit,
    )
    attributes = attributes_of(link_table, store_rows(_HEADERS, rows))
    nodes = Table(table.origin, table.size, {"id": table.columns["from"]}, [], table.lines)
    return replace(link_table, attributes=attributes), nodes


def _links_of(matrix: Matrix) -> tuple[list[_Link], list[str]]:
    table = matrix.table
    heads = [(head, canonical(head), column) for head, column in matrix.columns.items()]
    links = []
    diagonal = []
    has_gaps = False
    for row, (line, tail) in enumerate(zip(table.lines, table.columns["from"], strict=True)):
        tail_key = canonical(tail)
        for head, head_key, column in heads:
            if head_key == tail_key:
                diagonal.append(column[row])
            elif column[row] > 0:
                links.append(_Link(line, tail, head, column[row]))
            else:
                has_gaps = True
    if not links:
        raise InputError(f"{table.origin}: the matrix has no link; fill in some capacities")
    if not has_gaps and any(math.isinf(link.capacity) for link in links):
        raise InputError(
            f"{table.origin}: in this matrix 'inf' could be no link, as among distances, or no "
            "limit; write 0 for no link, or list the links under 'from', 'to' and 'capacity'"
        )
    notes = [
        f"{Path(table.origin).name} was read as a matrix: each cell is the capacity from its "
        "row's node to its column's, and 0 is no link."
    ]
    loops = len(diagonal) - diagonal.count(0)
    if loops:
        notes.append(f"Left out {counted(loops, 'cell')} on the diagonal.")
    return links, notes


def _ends(link: _Link) -> tuple[str, str]:
    return canonical(link.tail), canonical(link.head)


def _is_symmetric(links: Sequence[_Link]) -> bool:
    capacity = {_ends(link): link.capacity for link in links}
    return all(capacity.get((head, tail)) == size for (tail, head), size in capacity.items())


def _once_each(table: Table, links: Sequence[_Link]) -> list[_Link]:
    """The two cells of a two-way link are one link, or else its capacity would count twice."""
    first_of: dict[frozenset[str], _Link] = {}
    for link in links:
        first = first_of.setdefault(frozenset(_ends(link)), link)
        if first.capacity != link.capacity:
            raise InputError(
                f"{table.origin}, {table.unit} {link.line}: the matrix has {show(link.capacity)} "
                f"from {quote(link.tail)} to {quote(link.head)}, but {show(first.capacity)} back; "
                "make them equal, or leave --undirected out"
            )
    return list(first_of.values())
