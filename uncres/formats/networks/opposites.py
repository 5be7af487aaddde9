"""Whether a table has one row for a two-way road, or a row for each of its directions.

Two rows are the directions of one road if they join the same nodes in opposite order, and neither
their lines nor their ways' ids differ. The two halves of a ring road are not.
"""

import re
from collections.abc import Hashable, Iterator

import numpy as np

from uncres._arrays import Flags, Ints
from uncres.formats.networks import osm
from uncres.formats.tables.table import Table

_COORDINATE = re.compile(r"[\d.]+")
# So many rows, evenly spread, are enough to tell what most rows are like.
_SAMPLE_SIZE = 1000


def any_has_opposite(links: Table) -> bool:
    return any(_have_opposites(links, np.arange(links.size)))


def share_with_opposite(links: Table, among: Flags) -> float:
    """The share of these rows whose opposite direction has a row too, or 0 if there are none."""
    rows = np.flatnonzero(among)
    sample = rows[:: len(rows) // _SAMPLE_SIZE + 1]
    found = list(_have_opposites(links, sample))
    return sum(found) / len(found) if found else 0.0


def _have_opposites(links: Table, rows: Ints) -> Iterator[bool]:
    """For each of the rows that is no loop, whether another is its opposite."""
    tails = links.columns["from"]
    heads = links.columns["to"]
    shapes = links.columns.get("geometry")
    way_id_header = osm.way_id_header(links)

    def road_of(row: int) -> Hashable:
        way = str(links.attributes[way_id_header][row]) if way_id_header else None
        coordinates = _COORDINATE.findall(str(shapes[row])) if shapes else []
        return way, tuple(sorted(coordinates))

    wanted = {(heads[row], tails[row]) for row in rows.tolist()}
    rows_by_ends: dict[tuple[str, str], list[int]] = {}
    for row, ends in enumerate(zip(tails, heads, strict=True)):
        if ends in wanted:
            rows_by_ends.setdefault(ends, []).append(row)

    roads_by_ends: dict[tuple[str, str], set[Hashable]] = {}
    for row in rows.tolist():
        ends = (heads[row], tails[row])
        if tails[row] == heads[row]:
            continue
        if ends not in rows_by_ends:
            yield False
            continue
        if ends not in roads_by_ends:
            roads_by_ends[ends] = set(map(road_of, rows_by_ends[ends]))
        yield road_of(row) in roads_by_ends[ends]
