"""The table of links, with a row for each piece of a line that was split.

A piece has its line's cells, so that its capacity, drop and repair time are those of the line. What
adds up along a line is shared out by length, and so is what multiplies, by taking a power.
"""

import json
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._errors import InputError, counted, listing, quote
from uncres._values import to_amount, to_share
from uncres.formats.networks.lines.drawing import Drawing, interpolate
from uncres.formats.networks.numbering import with_link_ids
from uncres.formats.tables.columns import fold
from uncres.formats.tables.stored import attributes_of, store_records
from uncres.formats.tables.table import Table
from uncres.network.attributes import merge
from uncres.network.geometry import Line
from uncres.network.ids import piece_id

# These are the folded headers of what adds up along a line, as in Shape_Leng, AB_TIME or length_km.
_ADDS_UP = re.compile(
    r"(ab|ba|ft|tf|shape|shapest|st|seg|segment|link|road|pipe|total)?"
    r"(length|leng|len|distance|dist|(travel|freeflow|ff|drive|walk)?time|cost|toll"
    r"|km|miles|met(er|re)s|minutes|seconds)"
    r"(m|km|mi|ft|feet|miles|met(er|re)s|s|sec|seconds|min|minutes|h|hours|eur|usd|gbp)?(ab|ba)?"
)


class Pieces(NamedTuple):
    """The pieces in the order of their rows, and along each line."""

    row: Ints
    share: Floats  # of its row's length

    @property
    def is_split(self) -> Flags:
        return np.bincount(self.row)[self.row] > 1

    @property
    def number(self) -> Ints:
        """Each piece's number within its row, from 1."""
        return np.arange(len(self.row)) - np.searchsorted(self.row, self.row) + 1


def pieces_of(row: Ints, lengths: Floats) -> Pieces:
    # A line of no length is shared out evenly.
    weights = np.where(np.bincount(row, lengths)[row] > 0, lengths, 1.0)
    return Pieces(row, weights / np.bincount(row, weights)[row])


def shapes_between(drawing: Drawing, starts: Floats, ends: Floats) -> list[str]:
    """As GeoJSON, the stretch of a line from each of these places to the next."""
    xyz = np.column_stack([drawing.xy, drawing.z])
    first, last = (
        np.column_stack([interpolate(axis, places) for axis in xyz.T]) for places in (starts, ends)
    )
    shapes = []
    for piece, (start, end) in enumerate(zip(starts.tolist(), ends.tolist(), strict=True)):
        between = xyz[math.floor(start) + 1 : math.ceil(end)].tolist()
        points = [first[piece].tolist(), *between, last[piece].tolist()]
        is_flat = any(math.isnan(z) for _, _, z in points)
        shapes.append(shape_of([point[:2] for point in points] if is_flat else points))
    return shapes


def shape_of(points: Line) -> str:
    return json.dumps({"type": "LineString", "coordinates": points})


def with_pieces(lines: Table, pieces: Pieces) -> Table:
    """The table with a row for each piece."""
    split = np.flatnonzero(pieces.is_split)
    if len(split) == 0:
        return lines
    links = with_link_ids(lines).take(pieces.row)
    numbers = pieces.number.tolist()
    ids = list(links.columns["id"])
    first_line = ids[split[0]]
    for piece in split.tolist():
        ids[piece] = piece_id(ids[piece], numbers[piece])

    links, shared_columns = _with_shared_columns(links, pieces)
    links, shared_attributes = _with_shared_attributes(links, pieces)
    shared = [quote(header) for header in dict.fromkeys([*shared_columns, *shared_attributes])]
    note = (
        f"Split {counted(len(np.unique(pieces.row[split])), 'line')} into {len(split):,} links, "
        f"such as {quote(ids[split[0]])} and {quote(ids[split[1]])}; "
        f"the id {quote(first_line)} stands for all the pieces of its line."
    )
    if shared:
        note += f" The pieces share {listing(shared)} by their lengths."
    return _with_groups_of_pieces(links.with_columns(id=ids).with_notes(note), pieces)


def _with_shared_columns(links: Table, pieces: Pieces) -> tuple[Table, list[str]]:
    """Share out the network's own columns, so that a line's pieces in series equal the line."""
    share = pieces.share
    shared = {
        "cost": _numbers(links, "cost", to_amount) * share,
        "reliability": _numbers(links, "reliability", to_share) ** share,
        "failure_probability": 1 - (1 - _numbers(links, "failure_probability", to_share)) ** share,
    }
    columns = {
        name: _where_split(pieces, values, links.columns[name])
        for name, values in shared.items()
        if name in links.columns
    }
    return links.with_columns(**columns), [links.taken[name] for name in columns]


def _numbers(links: Table, column: str, parse: Any) -> Floats:
    return np.array(links.read(column, parse, math.nan))


def _where_split(pieces: Pieces, values: Floats, cells: Sequence[Any]) -> list[Any]:
    rows = zip(pieces.is_split.tolist(), values.tolist(), cells, strict=True)
    return [value if is_split else cell for is_split, value, cell in rows]


def _with_shared_attributes(links: Table, pieces: Pieces) -> tuple[Table, list[str]]:
    """Lay the shares over the file's own cells, which stay for the lines that are whole."""
    shared = {}
    notes = []
    for header in links.attributes:
        if not _ADDS_UP.fullmatch(fold(header)) and header != links.taken.get("cost"):
            continue
        try:
            values = links.attributes.numbers(header) * pieces.share
        except InputError:
            notes.append(
                f"Each piece has its whole line's {quote(header)}, as not all are numbers."
            )
        else:
            shared[header] = _where_split(pieces, values, [None] * links.size)
    records = [
        dict(zip(shared, cells, strict=True)) for cells in zip(*shared.values(), strict=True)
    ]
    if records:
        shares = attributes_of(links, store_records(records))
        links = replace(links, attributes=merge(links.size, [links.attributes, shares]))
    return links.with_notes(*notes), list(shared)


def _with_groups_of_pieces(links: Table, pieces: Pieces) -> Table:
    """A design takes one link of a group, so the pieces of one line must not be in the same."""
    own = links.read("group", str, "")
    groups = [
        piece_id(group, number) if group and number > 1 else group
        for group, number in zip(own, pieces.number.tolist(), strict=True)
    ]
    if groups == own:
        return links
    return links.with_columns(group=groups).with_notes(
        "Of the lines in a group, the first pieces are alternatives, as are the second, and so on."
    )
