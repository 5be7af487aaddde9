"""Finding the nodes of lines that name none.

Two lines meet where an end of each lies at the same spot, which is a position rounded to seven
decimals. A known node at that spot gives the junction its id, and the other junctions are numbered
as they are met. A line is never split, so one that ends on the middle of another does not meet it.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count, pairwise
from typing import NamedTuple, TypeAlias

from uncres._errors import InputError, counted
from uncres.formats.tables.table import Table
from uncres.network.geometry import Line, is_position

# The seventh decimal of a degree is about a centimetre.
_DECIMALS = 7

_Spot: TypeAlias = tuple[float, float]


class DrawnLine(NamedTuple):
    place: str  # where it stands in its file, for a message
    parts: list[Line]


def join_at_ends(
    lines: Iterable[DrawnLine], nodes: Table | None
) -> tuple[list[tuple[str, str]], list[str]]:
    """The ids of each line's first and last node, and notes on the joining."""
    id_at = _ids_by_spot(nodes)
    new_ids = _unused_ids(nodes)
    ends = []
    end_spots: set[_Spot] = set()
    inner_spots: set[_Spot] = set()
    for line in lines:
        first, *between, last = _spots_along(line)
        for spot in (first, last):
            if not id_at.get(spot):
                id_at[spot] = next(new_ids)
        ends.append((id_at[first], id_at[last]))
        end_spots.update((first, last))
        inner_spots.update(set(between) - {first, last})
    return ends, _notes(end_spots, inner_spots)


def _spot(position: Sequence[float]) -> _Spot:
    return round(position[0], _DECIMALS), round(position[1], _DECIMALS)


def _spots_along(line: DrawnLine) -> list[_Spot]:
    parts = [[_spot(position) for position in part] for part in line.parts]
    has_gap = any(before[-1] != after[0] for before, after in pairwise(parts))
    if not parts or has_gap:
        raise InputError(
            f"{line.place}: it is not one unbroken line, and names no nodes; "
            "mend it, or give every line the properties 'from' and 'to'"
        )
    return list(chain.from_iterable(parts))


def _ids_by_spot(nodes: Table | None) -> dict[_Spot, str]:
    if nodes is None or "x" not in nodes.columns or "y" not in nodes.columns:
        return {}
    rows = zip(nodes.columns["id"], nodes.columns["x"], nodes.columns["y"], strict=True)
    return {_spot([x, y]): name for name, x, y in rows if is_position([x, y])}


def _unused_ids(nodes: Table | None) -> Iterator[str]:
    """The numbers from 1 as ids, without those that the known nodes have."""
    used = set(nodes.columns["id"]) if nodes else set()
    return (name for name in map(str, count(1)) if name not in used)


def _notes(end_spots: set[_Spot], inner_spots: set[_Spot]) -> list[str]:
    notes = [
        "The lines name no nodes, so they were joined at their ends, which gives "
        f"{counted(len(end_spots), 'node')}; 'uncres info --out FILE.geojson' shows the ids."
    ]
    unjoined = end_spots & inner_spots
    if unjoined:
        notes.append(
            f"At {counted(len(unjoined), 'spot')} a line ends on the middle of another, and they "
            "were not joined; split the lines at their junctions."
        )
    return notes
