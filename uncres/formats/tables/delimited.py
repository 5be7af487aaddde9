"""Tables separated by commas, semicolons, tabs or bars."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path

from uncres._errors import InputError
from uncres.formats import limits
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.grid import Header, Rows
from uncres.formats.text import read_text
from uncres.uncertain.text import FAMILIES

_DELIMITERS = ";,\t|"  # a lone column takes the first, which leaves its decimal commas whole
_OPEN_CALL = re.compile(rf"({'|'.join(FAMILIES)})\s*\([^)]*", re.IGNORECASE)
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
# What keeps a spreadsheet from taking text for a number or a formula.
_GUARDED = re.compile(r'="(.*)"|\'([-=+@].*)', re.DOTALL)


def headers(path: Path, reading: ReadingOptions) -> Iterator[Header]:
    """Each of the first lines, split by each delimiter that it holds."""
    text, encoding, notes = read_text(path, reading.encoding)
    text = text if text.isascii() else _INVISIBLE.sub("", text)
    limits.require_within(path, text.count("\n"), 2 * limits.ROWS, "lines")
    # The limit belongs to the whole process, and a long geometry passes its default.
    csv.field_size_limit(max(csv.field_size_limit(), limits.CELL_CHARACTERS))
    skipped = offset = 0
    for number, line in enumerate(text[: 2**24].split("\n")[: limits.TITLE_LINES], 1):
        offset += len(line) + 1
        found = sorted(filter(line.count, _DELIMITERS), key=line.count, reverse=True)
        if not line.strip(_DELIMITERS + ' "'):
            continue
        for delimiter in found or _DELIMITERS[0]:
            cells = next(csv.reader([line[: 10**6]], delimiter=delimiter, skipinitialspace=True))
            rows = partial(_rows, path, text, offset, number + 1, delimiter)
            cells = [cell.strip() for cell in cells]
            yield Header(str(path), "", number, cells, rows, skipped, delimiter, encoding, notes)
        skipped += not line.lower().startswith("sep=")


def _rows(path: Path, text: str, offset: int, first: int, delimiter: str) -> Rows:
    calls, guarded = (any(text.find(s, offset) >= 0 for s in signs) for signs in ("(", "='"))
    # A last line that nothing else can be shows up a quote that was never closed.
    lines = chain(io.StringIO(text[offset:]), ["\0"])
    reader, number = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), first
    try:
        for cells in reader:
            if cells and cells[-1].endswith("\0"):
                if cells == ["\0"]:
                    return
                raise csv.Error("a quote is never closed")
            cells = list(map(str.strip, cells))
            if calls:
                cells = _rejoin_distributions(cells, delimiter)
            if guarded:
                cells = [m[m.lastindex or 0] if (m := _GUARDED.fullmatch(c)) else c for c in cells]
            if any(cells):
                yield number, cells
            number = first + reader.line_num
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
