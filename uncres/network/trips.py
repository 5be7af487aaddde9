"""A table of trips between origins and destinations."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias


@dataclass(frozen=True, repr=False)
class Trips:
    """Make one with `read_trips`, or pass a file's name or a mapping wherever one is taken."""

    origins: tuple[str, ...]
    destinations: tuple[str, ...]
    trips: tuple[float, ...]
    name: str
    lines: tuple[int, ...] = ()  # in the file, for messages
    notes: tuple[str, ...] = ()
    files: tuple[Path, ...] = ()

    def __repr__(self) -> str:
        return f"<Trips of {len(self.trips):,} pairs>"


def place_of_pair(trips: Trips, row: int) -> str:
    """Where a pair stands in its file, for a message."""
    return f"{trips.name}, line {trips.lines[row]}" if trips.lines else trips.name


TripsLike: TypeAlias = Trips | str | os.PathLike[str] | Mapping[tuple[Any, Any], float]
