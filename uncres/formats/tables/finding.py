"""The one reader of tables: it finds the header, in a text file or on a workbook's sheets.

A file may begin with a title, and its delimiter is not known. So each of its first rows, split in
each likely way, is a candidate, and on each sheet the first that names the required columns is the
header. If several sheets have one, a sheet with a usual name wins, or else the user must choose.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from uncres._errors import InputError, at, listing, nearest, quote
from uncres.formats.options import ReadingOptions
from uncres.formats.tables import delimited, workbook
from uncres.formats.tables.columns import ANSWERS, LINKS, NODES, Schema, fold
from uncres.formats.tables.grid import to_table
from uncres.formats.tables.header import Header
from uncres.formats.tables.headless import is_row_of_data
from uncres.formats.tables.table import Table


class _Match(NamedTuple):
    """A row that names the required columns, and the position of each column in it."""

    header: Header
    positions: dict[str, int]


def headers(path: Path, reading: ReadingOptions) -> list[Header]:
    """The rows that may be the header, on the sheet that was asked for or else on all."""
    if path.suffix.lower() not in workbook.SUFFIXES:
        if reading.sheet:
            raise InputError(f"sheet: {path} is not a workbook; leave --sheet out")
        return list(delimited.headers(path, reading.encoding))
    candidates = list(workbook.headers(path))
    if reading.sheet is None:
        return candidates
    return _on_sheet(path, candidates, reading.sheet)


def _on_sheet(path: Path, candidates: Sequence[Header], sheet: str) -> list[Header]:
    kept = [header for header in candidates if header.sheet.casefold() == sheet.casefold()]
    if not kept:
        remedy = nearest(sheet, (header.sheet for header in candidates))
        raise InputError(f"{path}: there is no sheet {quote(sheet)} with content; {remedy}")
    return kept


def read_table(
    path: Path, schema: Schema, reading: ReadingOptions, candidates: Sequence[Header] | None = None
) -> Table:
    """A table that the file must have. Pass its `headers` if they have been read already."""
    if candidates is None:
        candidates = headers(path, reading)
    table = find_table(path, candidates, schema, reading)
    if table is None:
        raise no_header_error(path, candidates, schema)
    return table


def require_renamed(table: Table, renamed: Mapping[str, str]) -> None:
    """Refuse a table that lacks a header which the user named, even if it has the usual one."""
    for name, header in renamed.items():
        if name not in table.taken or fold(table.taken[name]) != fold(header):
            raise InputError(
                f"{table.origin}: there is no header {quote(header)} to take '{name}' from; "
                + nearest(header, filter(None, table.headers))
            )


def no_header_error(path: Path, candidates: Sequence[Header], schema: Schema) -> InputError:
    """What to tell the user when none of the candidates names the required columns."""
    if not candidates:
        return InputError(f"{path}: the file is empty; give one with content")
    first = candidates[0]
    separator = first.delimiter or ", "
    beginning = separator.join(cell for cell in first.cells if cell)
    required = listing([quote(name) for name in schema.required_names])
    flags = " ".join(f"--column {name}=HEADER" for name in schema.required_names)
    return InputError(
        f"{path}: no header row names {required} (the file begins {quote(beginning)}); "
        f"add one, or name yours with {flags}"
    )


def find_table(
    path: Path, candidates: Sequence[Header], schema: Schema, reading: ReadingOptions
) -> Table | None:
    """The table under the candidate that names the required columns, or None if none does."""
    matches = _first_match_by_sheet(candidates, schema, reading.column)
    if schema is NODES and len(matches) > 1:
        matches = _without_link_tables(matches)
    if not matches:
        return None
    sheet = choose_sheet(path, list(matches), schema)
    header, positions = matches[sheet]
    table = to_table(header, positions, schema, reading)
    if all(candidate.sheet == sheet for candidate in candidates):
        return table
    return table.with_notes(f"The {schema.noun}s are from the sheet {quote(sheet)} of {path.name}.")


def _first_match_by_sheet(
    candidates: Sequence[Header], schema: Schema, renamed: Mapping[str, str]
) -> dict[str, _Match]:
    matches: dict[str, _Match] = {}
    for header in candidates:
        if header.sheet in matches:
            continue
        positions = columns_named_by(header, candidates, schema, renamed)
        if positions is not None:
            matches[header.sheet] = _Match(header, positions)
    return matches


def columns_named_by(
    header: Header, candidates: Sequence[Header], schema: Schema, renamed: Mapping[str, str]
) -> dict[str, int] | None:
    """The position of each column in one of the candidates, or None if it is no header."""
    with at(header.place):
        positions = schema.match(header.cells, renamed)
    if positions is None or "from" in renamed:
        return positions
    above = [
        row.cells
        for row in candidates
        if (row.sheet, row.delimiter) == (header.sheet, header.delimiter) and row.line < header.line
    ]
    return None if is_row_of_data(header, positions, above) else positions


def _without_link_tables(matches: Mapping[str, _Match]) -> dict[str, _Match]:
    """A table of links has ids too, and so would pass for one of nodes."""
    return {
        sheet: match
        for sheet, match in matches.items()
        if LINKS.match(match.header.cells, renamed={}) is None
    }


def choose_sheet(path: Path, sheets: Sequence[str], schema: Schema) -> str:
    """The only one of these sheets, or the only one with a usual name."""
    usually_named = [sheet for sheet in sheets if fold(sheet) in schema.sheets]
    rivals = usually_named or sheets
    if len(rivals) == 1:
        return rivals[0]
    remedy = f"rename the right one '{schema.sheets[0]}'"
    # Of a network's tables, --sheet chooses only that of the links.
    if schema.noun in (LINKS.noun, ANSWERS.noun):
        remedy = f"choose with --sheet, or {remedy}"
    raise InputError(
        f"{path}: the sheets {listing([quote(sheet) for sheet in rivals])} could each hold the "
        f"{schema.noun}s; {remedy}"
    )
