"""Notes on the options for reading that a file had no use for."""

from collections.abc import Sequence
from pathlib import Path

from uncres._errors import counted, note_on_unused, quote
from uncres.formats.options import ReadingOptions
from uncres.formats.tables import workbook
from uncres.formats.tables.columns import TRIPS, fold
from uncres.formats.tables.table import Table
from uncres.network.model import Links


def notes_on_workbook_encoding(path: Path, reading: ReadingOptions) -> list[str]:
    if reading.encoding is None or path.suffix.lower() not in workbook.SUFFIXES:
        return []
    return [note_on_unused(["encoding"], "a workbook is always Unicode", where=path.name)]


def notes_on_fixed_decimal_mark(path: Path, reading: ReadingOptions) -> list[str]:
    """For a format whose numbers always have a decimal point."""
    if reading.decimal != "comma":
        return []
    return [note_on_unused(["decimal"], "its format always has a decimal point", where=path.name)]


def notes_on_one_way_links(links: Links, reading: ReadingOptions) -> list[str]:
    one_way = int(links.directed.sum())
    if not reading.undirected or not one_way:
        return []
    where = counted(one_way, "link")
    return [note_on_unused(["undirected"], "a link stays one-way if its file says so", where)]


def notes_on_chosen_columns(tables: Sequence[Table], reading: ReadingOptions) -> list[str]:
    """A format with fixed columns takes none from another header. Trips are read later."""
    return [
        note_on_unused(["column"], "this format's columns are fixed", where=quote(name))
        for name, header in reading.column.items()
        if name not in TRIPS.optional and not any(_took(each, name, header) for each in tables)
    ]


def _took(table: Table, name: str, header: str) -> bool:
    default = name if name in table.columns else ""
    return fold(table.taken.get(name, default)) == fold(header)
