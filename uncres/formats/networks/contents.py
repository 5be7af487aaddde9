"""What every reader of a network's file gives."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from uncres._errors import InputError, counted
from uncres.formats.tables.table import Table
from uncres.network.crs import ReferenceSystem, declared_system
from uncres.network.geometry import Line

# PostGIS writes the EPSG code in front of a shape, or 0 if it has none.
_SRID = re.compile(r"SRID=(?P<code>[1-9]\d*);", re.IGNORECASE)


class RowKind(Enum):
    """What the format says that a row of links stands for."""

    ROW = auto()  # It says nothing: a row may be a whole road, or one direction of it.
    DIRECTED_EDGE = auto()
    UNDIRECTED_EDGE = auto()  # Its two ends have no order.
    WHOLE_ROAD = auto()  # Its ends are in order, and no other row has its opposite direction.


@dataclass(frozen=True)
class Contents:
    """What a reader found in a network file."""

    format: str
    links: Table
    nodes: tuple[Table, ...] = ()  # A later table's cells win.
    closed_zones: frozenset[str] = frozenset()
    crs: ReferenceSystem | None = None
    files: tuple[Path, ...] = ()  # These were read beside the file that was named.
    row_kind: RowKind = RowKind.ROW
    other_nodes: tuple[str, ...] = ()  # These exist, though their links were left out.
    # If the links name no nodes, a reader gives the parts of each one's line instead.
    lines: Sequence[Sequence[Line]] | None = None
    warnings: tuple[str, ...] = ()  # These are the notes that point to a fault in the file.


def reference_system(contents: Contents) -> ReferenceSystem | None:
    """The system that the network's file declares, or else a file of nodes, or else the shapes."""
    for declared in (contents.crs, *(table.crs for table in contents.nodes)):
        if declared is not None:
            return declared
    first_shape = next(filter(None, contents.links.columns.get("geometry", ())), "")
    srid = _SRID.match(str(first_shape))
    return declared_system(srid["code"]) if srid else None


def require_declared(path: Path, declared: int | None, found: int, place: str) -> list[str]:
    """Refuse a file that was cut short. Return a note if it has more links than it declares."""
    if declared is None or declared == found:
        return []
    if found < declared:
        raise InputError(
            f"{path}: it declares {counted(declared, 'link')} but has {found:,}; get the whole "
            f"file, or correct {place}"
        )
    return [f"{path.name} declares {counted(declared, 'link')}; all {found:,} were read."]
