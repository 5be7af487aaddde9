"""Excel workbooks."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from uncres._errors import InputError, quote
from uncres.formats import limits
from uncres.formats.tables.cells import Unusable, as_text
from uncres.formats.tables.grid import Header, Rows
from uncres.formats.text import read_bytes

SUFFIXES = (".xlsx", ".xlsm")

_ERROR = re.compile(rb"""(<(?:\w+:)?c\b[^>]*\bt=["'])e(["'])""")
_UNCOMPUTED = re.compile(
    rb'<c r="(\w+)"(?:(?! t="str")[^>])*>\s*'
    rb"<f\b[^>]*(?:/>|>[^<]*</f>)\s*(?:<v\s*/>|<v></v>)?\s*</c>"
)
_FAULT = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|UNCOMPUTED)")
_BROKEN_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def headers(path: Path) -> Iterator[Header]:
    """Each of the first rows of each sheet."""
    for name, hidden, grid in _sheets(path):
        rows = [(line, row) for line, row in enumerate(grid, 1) if row.count("") < len(row)]
        for skipped, (line, row) in enumerate(rows[: limits.TITLE_LINES]):
            below, cells = partial(_rows, rows, skipped + 1), list(map(as_text, row))
            notes = [f"The sheet {quote(name)} of {path.name} is hidden, and was read."] * hidden
            yield Header(f"{path}, sheet {name}", name, line, cells, below, skipped, notes=notes)


def _sheets(path: Path) -> list[tuple[str, bool, list[list[Any]]]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    content, sheets = _checked(path), []
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                grid: list[list[Any]] = sheet.to_python(skip_empty_area=False)
                for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
                    for row in grid[top + 1 : bottom + 1] if grid and left < len(grid[0]) else ():
                        row[left] = grid[top][left]
                sheets.append((about.name, about.visible != SheetVisibleEnum.Visible, grid))
    except BaseException as error:  # a panic in the library is not an Exception
        if isinstance(error, KeyboardInterrupt | SystemExit | MemoryError):
            raise
        raise _not_a_workbook(path) from None
    return sheets


def _not_a_workbook(path: Path) -> InputError:
    return InputError(
        f"{path}: it is not a whole workbook, or it has a password; save it again as .xlsx or CSV"
    )


def _checked(path: Path) -> bytes:
    """The workbook, if it is within the limits, with its failed formulas turned into text.

    The library would give those as empty cells, which take the options' values unnoticed.
    """
    content, copy = read_bytes(path), io.BytesIO()
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as book, zipfile.ZipFile(copy, "w") as mended:
            size = sum(part.file_size for part in book.infolist())
            limits.require_within(path, size, limits.UNZIPPED_BYTES, "bytes when unzipped")
            for name in dict.fromkeys(book.namelist()):
                part = book.read(name)
                if b"sheetData" in part:
                    limits.require_within(path, _extent(part), limits.CELLS, "cells in a sheet")
                    part = (
                        _ERROR.sub(rb"\1str\2", part) if b'"e"' in part or b"'e'" in part else part
                    )
                    if b"<f" in part:
                        part = _UNCOMPUTED.sub(rb'<c r="\1" t="str"><v>#UNCOMPUTED</v></c>', part)
                mended.writestr(name, part)
    except InputError:
        raise
    except _BROKEN_ZIP:
        raise _not_a_workbook(path) from None
    return copy.getvalue()


def _extent(sheet: bytes) -> int:
    """The cells from A1 to the last that has a value, since the library holds them all."""
    rows, letters = 0, set()
    for cell in re.finditer(rb"""c\b[^<>]*?\br=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""", sheet):
        rows = max(rows, int(cell[2][:18]))
        letters.add(cell[1][:8].upper())
    numbers = (sum((c - 64) * 26**at for at, c in enumerate(each[::-1])) for each in letters)
    return int(rows * max(numbers, default=0))


def _rows(rows: list[tuple[int, list[Any]]], start: int) -> Rows:
    return ((line, list(map(_cell, row))) for line, row in rows[start:])


def _cell(cell: object) -> object:
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        return Unusable(
            cell, f"the cell holds the date or time {cell}; format it as text, and type it again"
        )
    if not isinstance(cell, str):
        return cell
    if cell == "#UNCOMPUTED":
        return Unusable(
            None, "its formula has no value; open the workbook in a spreadsheet, and save it"
        )
    if _FAULT.fullmatch(cell):
        return Unusable(cell, f"its formula gives {cell}; correct it")
    return cell.strip()
