"""The one reader of tables: it finds the header, in a text file or on a workbook's sheets."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from uncres._errors import InputError, at, listing, nearest, quote
from uncres.formats.options import ReadingOptions
from uncres.formats.tables import delimited, workbook
from uncres.formats.tables.columns import LINKS, NODES, Schema, fold
from uncres.formats.tables.grid import Header, to_table
from uncres.formats.tables.table import Table


def headers(path: Path, reading: ReadingOptions) -> list[Header]:
    """The rows that may be the header, on the sheet that was asked for or else on all."""
    if path.suffix.lower() not in workbook.SUFFIXES:
        return list(delimited.headers(path, reading))
    found = list(workbook.headers(path))
    if reading.sheet is None:
        return found
    if not (kept := [each for each in found if each.sheet.casefold() == reading.sheet.casefold()]):
        remedy = nearest(reading.sheet, (each.sheet for each in found))
        raise InputError(f"{path}: there is no sheet {quote(reading.sheet)} with content; {remedy}")
    return kept


def read_table(
    path: Path, schema: Schema, reading: ReadingOptions, found: list[Header] | None = None
) -> Table:
    found = headers(path, reading) if found is None else found
    if table := find_table(path, found, schema, reading):
        return table
    if not found:
        raise InputError(f"{path}: the file is empty; give one with content")
    required, first = (
        schema.required[0],
        (found[0].delimiter or ", ").join(filter(None, found[0].cells)),
    )
    raise InputError(
        f"{path}: no header row names {listing([quote(name) for name in required])} (the file "
        f"begins {quote(first)}); add one, or name yours with "
        + " ".join(f"--column {name}=HEADER" for name in required)
    )


def find_table(
    path: Path, found: list[Header], schema: Schema, reading: ReadingOptions
) -> Table | None:
    matches = dict(_matches(found, schema, reading))
    if schema is NODES and len(matches) > 1:  # a table of links has ids too
        matches = {k: v for k, v in matches.items() if not LINKS.match(v[0].cells, {})}
    named = [sheet for sheet in matches if fold(sheet) in schema.sheets]
    if len(sheets := named or list(matches)) > 1:
        remedy = "choose with --sheet, or " * ("links" in schema.sheets)
        raise InputError(
            f"{path}: the sheets {listing(list(map(quote, sheets)))} could each hold the "
            f"{schema.noun}s; {remedy}rename the right one '{schema.sheets[0]}'"
        )
    if not sheets:
        return None
    table = to_table(*matches[sheets[0]], schema, reading)
    if any(each.sheet != sheets[0] for each in found):
        note = f"The {schema.noun}s are from the sheet {quote(sheets[0])} of {path.name}."
        return replace(table, notes=[*table.notes, note])
    return table


def _matches(
    found: list[Header], schema: Schema, reading: ReadingOptions
) -> Iterator[tuple[str, tuple[Header, dict[str, int]]]]:
    """On each sheet, the first row that names the required columns."""
    done = set()
    for header in found:
        if header.sheet not in done:
            with at(f"{header.origin}, line {header.line}"):
                places = schema.match(header.cells, reading.column)
            if places is not None:
                done.add(header.sheet)
                yield header.sheet, (header, places)
