"""A row that may be a table's header, with the way to the rows under it."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

# A row is its number in the file and its cells. Rows with no content are always left out.
Row: TypeAlias = tuple[int, list[Any]]
Rows: TypeAlias = Iterator[Row]


class Header(NamedTuple):
    """A row that may be the header, and what would then be under it."""

    origin: str  # Messages name the file and the sheet by this.
    sheet: str  # This is empty in a text file.
    line: int
    cells: list[str]
    rows: Callable[[], Rows]  # Each call starts again at the row under this one.
    skipped: int  # So many rows with content stand above this one.
    delimiter: str = ""  # This is empty in a worksheet.
    encoding: str | None = None
    notes: Sequence[str] = ()
    row_noun: str = ""  # Messages call a row this, if it is neither a line nor a worksheet's row.

    @property
    def in_worksheet(self) -> bool:
        """Whether the cells below have types, and are not all text."""
        return not self.delimiter

    @property
    def unit(self) -> str:
        """What `line` counts."""
        if self.row_noun:
            return self.row_noun
        return "row" if self.in_worksheet else "line"

    @property
    def place(self) -> str:
        return self.origin if self.row_noun else f"{self.origin}, line {self.line}"
