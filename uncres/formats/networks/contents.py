"""What every reader of a network's file gives."""

from dataclasses import dataclass
from pathlib import Path

from uncres._errors import InputError, counted
from uncres.formats.tables.table import Table
from uncres.network.crs import ReferenceSystem


@dataclass(frozen=True)
class Contents:
    """What a reader found in a network file."""

    format: str
    links: Table
    nodes: tuple[Table, ...] = ()  # A later table's cells win.
    closed_zones: frozenset[str] = frozenset()
    crs: ReferenceSystem | None = None
    files: tuple[Path, ...] = ()  # These were read beside the file that was named.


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
