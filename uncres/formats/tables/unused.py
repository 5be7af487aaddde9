"""The columns of a table that nothing has read, and the note that lists them."""

from collections.abc import Collection
from typing import NamedTuple

from uncres._errors import listing, quote


class UnusedColumns(NamedTuple):
    owner: str = ""  # what the note calls the table
    columns: tuple[tuple[int, str], ...] = ()  # the position and the header of each

    def notes(self) -> list[str]:
        if not self.columns:
            return []
        names = [
            quote(header) if header else f"number {position + 1}"
            for position, header in self.columns
        ]
        return [f"Columns of {self.owner} that were not used: {listing(names)}."]

    def without(self, headers: Collection[str]) -> "UnusedColumns":
        return self._replace(columns=tuple(each for each in self.columns if each[1] not in headers))
