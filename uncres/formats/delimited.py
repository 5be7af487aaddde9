"""Tables separated by commas, semicolons, tabs or bars."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from uncres._errors import InputError, at, counted, listing, quote
from uncres.formats.columns import LINKS, Schema
from uncres.formats.decimals import with_plain_numbers
from uncres.formats.table import Contents, Reading, Table
from uncres.formats.text import read_text
from uncres.uncertain.text import FAMILIES

_DELIMITERS = ",;\t|"
_TITLE_LINES = 30
_OPEN_CALL = re.compile(rf"({'|'.join(FAMILIES)})\s*\([^)]*", re.IGNORECASE)


def read_links(path: Path, reading: Reading) -> Contents:
    return Contents(read_table(path, LINKS, reading))


def read_table(path: Path, schema: Schema, reading: Reading) -> Table:
    text, notes = read_text(path, reading.encoding)
    lines = io.StringIO(text).readlines()
    start, delimiter, headers, places = _find_header(path, lines, schema, reading)
    if skipped := sum(bool(line.strip(_DELIMITERS + ' "\n')) for line in lines[:start]):
        notes.append(f"Skipped {counted(skipped, 'line')} above the header of {path.name}.")

    rows, numbers = [], []
    for number, cells in _rows(path, lines, start + 1, delimiter):
        if any(cells[len(headers) :]):
            raise InputError(
                f"{path}, line {number}: it has more cells than the header; put quotes around "
                f"a cell that holds {delimiter!r}, or give the extra column a header"
            )
        rows.append(cells + [""] * (len(headers) - len(cells)))
        numbers.append(number)
    if not rows:
        raise InputError(f"{path}: there is nothing under the header; add a row per {schema.noun}")

    unused = [
        quote(header) if header else f"number {place + 1}"
        for place, header in enumerate(headers)
        if place not in places.values() and any(row[place] for row in rows)
    ]
    if unused:
        notes.append(f"Columns of {path.name} that were not used: {listing(unused)}.")
    columns = {name: [row[place] for row in rows] for name, place in places.items()}
    table = Table(str(path), len(rows), columns, headers, lines=numbers, notes=notes)
    return with_plain_numbers(table, schema.numeric, reading.decimal, delimiter)


def _find_header(
    path: Path, lines: list[str], schema: Schema, reading: Reading
) -> tuple[int, str, list[str], dict[str, int]]:
    """The first line that, split by some delimiter, names the required columns."""
    for start, line in enumerate(islice(lines, _TITLE_LINES)):
        for delimiter in sorted(_DELIMITERS, key=line.count, reverse=True):
            cells = next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True))
            headers = [cell.strip() for cell in cells]
            with at(f"{path}, line {start + 1}"):
                places = schema.match(headers, reading.column)
            if places is not None:
                return start, delimiter, headers, places
    required = schema.required[0]
    raise InputError(
        f"{path}: no header row names {listing([quote(name) for name in required])} (the file "
        f"begins {quote(next(filter(str.strip, lines)).strip())}); add one, or name yours with "
        + " ".join(f"--column {name}=HEADER" for name in required)
    )


def _rows(
    path: Path, lines: list[str], start: int, delimiter: str
) -> Iterator[tuple[int, list[str]]]:
    # A last line that nothing else can be shows up a quote that was never closed.
    reader = csv.reader([*lines[start:], "\0"], delimiter=delimiter, skipinitialspace=True)
    number = start + 1
    try:
        for cells in reader:
            if cells == ["\0"]:
                return
            if cells and cells[-1].endswith("\0"):
                raise csv.Error("a quote is never closed")
            cells = [cell.strip() for cell in cells]
            if "(" in lines[number - 1]:
                cells = _rejoin_distributions(cells, delimiter)
            if any(cells):
                yield number, cells
            number = start + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {number}: {error}; check the row's quotes") from None


def _rejoin_distributions(cells: list[str], delimiter: str) -> list[str]:
    """People type zigzag(2,5,14) without quotes, and the delimiter then cuts it up."""
    joined: list[str] = []
    for cell in cells:
        if joined and _OPEN_CALL.fullmatch(joined[-1]):
            joined[-1] += delimiter + cell
        else:
            joined.append(cell)
    return joined
