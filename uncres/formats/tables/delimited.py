"""Tables separated by commas, semicolons, tabs, bars or spaces.

The delimiter is not guessed from the data. Each of the first lines is split by each delimiter that
it holds, and the split that names the required columns settles it. Python's csv module then reads
the rows below, and what people and spreadsheets do to cells is undone.
"""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from uncres._errors import InputError
from uncres.formats import limits
from uncres.formats.tables.header import Header, Rows
from uncres.formats.text import read_text
from uncres.uncertain.text import FAMILIES

# Of delimiters that are equally frequent in a line, the earlier is tried first.
_DELIMITERS = ";,\t|"
# A line with no delimiter heads a lone column, whose decimal commas must stay whole.
_LONE_COLUMN_DELIMITER = ";"
# This delimiter is tried last, and only where there is no other.
SPACE = " "

_BLANK = re.compile(rf'[\s"{_DELIMITERS}]*')
_QUOTED_CELL = re.compile(rf'(?<![^{_DELIMITERS}]) *+"(?:[^"]|"")*+" *+(?![^{_DELIMITERS}])')
_FENCE = "```"

# A file that is one huge line is searched for its header only so far.
_START_CHARACTERS = 2**24
_HEADER_CHARACTERS = 10**6
# The text is split into lines so much at a time, so that a look at the first rows is quick.
_PIECE_CHARACTERS = 2**16

# A row may be followed by a blank line, or hold a line break.
_LINES_PER_ROW = 2

# Text that was pasted from a web page holds spaces and marks of no width.
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_UNCLOSED_DISTRIBUTION = re.compile(rf"({'|'.join(FAMILIES)})\s*\([^)]*", re.IGNORECASE)
# ="007" and '=A1 keep a spreadsheet from taking text for a number or a formula.
_ESCAPED_TEXT = re.compile(r'="(?P<quoted>.*)"|\'(?P<formula>[-=+@].*)', re.DOTALL)

# The csv module silently lets an unclosed quote run to the end. So this line, which no text holds,
# is put after the last: it comes back as a row of its own only if every quote was closed.
_END_MARK = "\0"


def headers(path: Path, encoding: str | None) -> Iterator[Header]:
    """Each of the first lines, split by each delimiter that it holds."""
    text, used_encoding, notes = read_text(path, encoding)
    if not text.isascii():
        text = _INVISIBLE.sub("", text)
    limits.require_within(path, text.count("\n"), _LINES_PER_ROW * limits.ROWS, "lines")
    # The limit belongs to the whole process, and a long geometry passes its default.
    csv.field_size_limit(max(csv.field_size_limit(), limits.CELL_CHARACTERS))
    text = _without_closing_fence(text)

    first_lines = text[:_START_CHARACTERS].split("\n", limits.TITLE_LINES)[: limits.TITLE_LINES]
    skipped = 0
    for row in _first_rows(first_lines):
        delimiters = _likely_delimiters(row.text)
        if _heads_columns_between_spaces(row.text, first_lines[row.last_line :]):
            delimiters.append(SPACE)
        for delimiter in delimiters:
            yield Header(
                origin=str(path),
                sheet="",
                line=row.first_line,
                cells=_split_header(row.text, delimiter),
                rows=partial(_rows, path, text, row.end, row.last_line + 1, delimiter),
                skipped=skipped,
                delimiter=delimiter,
                encoding=used_encoding,
                notes=notes,
            )
        if not _is_excel_hint(row.text):
            skipped += 1


class _RowOfText(NamedTuple):
    text: str
    first_line: int
    last_line: int
    end: int  # The next row starts at this position of the file's text.


def _first_rows(lines: Sequence[str]) -> Iterator[_RowOfText]:
    """The rows with content. A row is one line, unless a quoted cell holds a line break."""
    done = 0
    end = 0
    while done < len(lines):
        count = _lines_in_first_row(lines[done:])
        text = "\n".join(lines[done : done + count])
        end += len(text) + len("\n")
        if not _is_blank(text):
            yield _RowOfText(text, done + 1, done + count, end)
        done += count


def _lines_in_first_row(lines: Sequence[str]) -> int:
    """A stray quote in a title must not swallow the header, so only whole quoted cells count."""
    quotes = 0
    for count, line in enumerate(lines, start=1):
        quotes += line.count('"')
        if quotes % 2 == 0:
            outside_quotes = _QUOTED_CELL.sub("", "\n".join(lines[:count]))
            return 1 if "\n" in outside_quotes else count
    return 1


def _without_closing_fence(text: str) -> str:
    """A table that was copied from Markdown stands between two lines of backticks."""
    if not text.startswith(_FENCE):
        return text
    return text.rstrip().removesuffix(_FENCE)


def _is_blank(line: str) -> bool:
    return _BLANK.fullmatch(line) is not None


def _heads_columns_between_spaces(line: str, below: Sequence[str]) -> bool:
    """Titles have spaces too, so the lines below must all have as many words, and some a digit."""
    lines = [line, *(each for each in below if each.strip())]
    if any(delimiter in line for delimiter in _DELIMITERS) or len(lines) == 1:
        return False
    widths = {len(_split_header(each.strip(), SPACE)) for each in lines}
    return len(widths) == 1 and widths != {1} and any(map(str.isdecimal, lines[1]))


def _is_excel_hint(line: str) -> bool:
    """A line such as sep=; tells Excel the delimiter, and is not worth a note."""
    return line.lower().startswith("sep=")


def _likely_delimiters(line: str) -> list[str]:
    """The delimiters that a line holds, the most frequent first."""
    present = [delimiter for delimiter in _DELIMITERS if delimiter in line]
    return sorted(present, key=line.count, reverse=True) or [_LONE_COLUMN_DELIMITER]


def _split_header(line: str, delimiter: str) -> list[str]:
    # A cell can hold a line break only between quotes, which another delimiter does not see.
    lines = line[:_HEADER_CHARACTERS].split("\n")
    reader = csv.reader([each + "\n" for each in lines], delimiter=delimiter, skipinitialspace=True)
    return [cell.strip() for cell in next(reader)]


def _rows(path: Path, text: str, start: int, first_line: int, delimiter: str) -> Rows:
    """The rows from position `start` of the text on, with their cells as they were meant."""
    # Most files have neither of these, and are spared a test of every cell.
    may_have_distributions = _occurs("(", text, start)
    may_have_escapes = _occurs("=", text, start) or _occurs("'", text, start)
    body = chain.from_iterable(map(io.StringIO, _pieces(text, start)))
    for line, cells in _split_rows(path, body, first_line, delimiter):
        cells = list(map(str.strip, cells))
        if may_have_distributions:
            cells = _rejoin_distributions(cells, delimiter)
        if may_have_escapes:
            cells = [_unescaped(cell) for cell in cells]
        if any(cells):
            yield line, cells


def _pieces(text: str, start: int) -> Iterator[str]:
    """The text from position `start` on, in pieces that each end with a whole line."""
    while start < len(text):
        line_end = text.find("\n", start + _PIECE_CHARACTERS)
        end = len(text) if line_end < 0 else line_end + 1
        yield text[start:end]
        start = end


def _occurs(sign: str, text: str, start: int) -> bool:
    return text.find(sign, start) >= 0


def _split_rows(
    path: Path, body: Iterable[str], first_line: int, delimiter: str
) -> Iterator[tuple[int, list[str]]]:
    """Each row as the csv module splits it, with the line on which it starts."""
    lines = chain(body, [_END_MARK])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = first_line
    try:
        for cells in reader:
            if cells and cells[-1].endswith(_END_MARK):
                if cells == [_END_MARK]:
                    return
                raise csv.Error("a quote is never closed")
            yield line, cells
            line = first_line + reader.line_num
    except csv.Error as error:
        raise InputError(f"{path}, line {line}: {error}; check the row's quotes") from None


def _rejoin_distributions(cells: list[str], delimiter: str) -> list[str]:
    """People type zigzag(2,5,14) without quotes, and the delimiter then cuts it up."""
    joined: list[str] = []
    for cell in cells:
        if joined and _UNCLOSED_DISTRIBUTION.fullmatch(joined[-1]):
            joined[-1] += delimiter + cell
        else:
            joined.append(cell)
    return joined


def _unescaped(cell: str) -> str:
    match = _ESCAPED_TEXT.fullmatch(cell)
    if match is None:
        return cell
    return match["formula"] or match["quoted"]
