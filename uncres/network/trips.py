"""A table of trips between origins and destinations."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias


@dataclass(frozen=True, repr=False)
class Trips:
    r"""A table of trips, by column, with a cell for each pair of an origin and a destination.

    Make one with `read_trips`. A function that takes trips also takes the name of a file, or a
    mapping such as ``{("S", "T"): 100}``. The ids are checked when the trips meet a network.

    Attributes
    ----------
    origins, destinations : tuple of str
        The ids of each pair's two nodes.
    trips : tuple of float
        The trips of each pair. Those of a pair that is listed twice add up.
    name : str
        What messages call the table, which is its file's name if it has one.
    lines : tuple of int
        The line or row of each pair in its file. It is empty if there is no file.
    notes : tuple of str
        Whatever was assumed, skipped or ignored in reading it.
    files : tuple of pathlib.Path
        The file that was read, if any. No output is written over it.
    between_zones : bool
        Whether the headers say that the ids are of zones, which the nodes' `zone_id` ties to nodes.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("trips.csv").write_text("from,to,trips\nS,T,10\nA,T,2.5\n")
    >>> table = uncres.read_trips("trips.csv")
    >>> table
    <Trips of 2 pairs>
    >>> table.origins, table.destinations, table.trips
    (('S', 'A'), ('T', 'T'), (10.0, 2.5))
    """

    origins: tuple[str, ...]
    destinations: tuple[str, ...]
    trips: tuple[float, ...]
    name: str
    lines: tuple[int, ...] = ()
    notes: tuple[str, ...] = ()
    files: tuple[Path, ...] = ()
    between_zones: bool = False

    def __repr__(self) -> str:
        return f"<Trips of {len(self.trips):,} pairs>"


def place_of_pair(trips: Trips, row: int) -> str:
    """Where a pair stands in its file, for a message."""
    return f"{trips.name}, line {trips.lines[row]}" if trips.lines else trips.name


TripsLike: TypeAlias = Trips | str | os.PathLike[str] | Mapping[tuple[Any, Any], float]
