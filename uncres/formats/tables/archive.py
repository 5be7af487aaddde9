"""A workbook's zip archive, checked and mended before python-calamine reads it.

That library holds every cell of a sheet in memory, so the sizes are checked first. Then
`formulas` marks the cells whose formulas failed or were never computed.
"""

import io
import re
import zipfile
import zlib
from pathlib import Path
from string import ascii_uppercase

from uncres._errors import InputError, counted
from uncres.formats import limits
from uncres.formats.tables import formulas
from uncres.formats.text import read_bytes

_WORKBOOK_PART = "workbook.xml"

# In a sheet's XML, <c> is a cell and r its address.
# A cell that has only a style is written <c ... />, and takes no memory.
_CELL_WITH_CONTENT = re.compile(
    rb"""c\b[^<>]*?\br=["'](?P<column>[A-Za-z]+)(?P<row>\d+)["'][^<>]*(?<!/)>"""
)

# An address is far past the limit long before it has so many characters.
_MOST_ROW_DIGITS = 18
_MOST_COLUMN_LETTERS = 8

_BROKEN_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def not_a_workbook(path: Path) -> InputError:
    return InputError(
        f"{path}: it is not a whole workbook, or it has a password; save it again as .xlsx or CSV"
    )


def read_archive(path: Path) -> tuple[bytes, list[str]]:
    """A copy of the workbook with its failed formulas as text, and notes on its formulas."""
    original = io.BytesIO(read_bytes(path))
    copy = io.BytesIO()
    try:
        with zipfile.ZipFile(original) as archive, zipfile.ZipFile(copy, "w") as mended:
            notes = _copy_parts(path, archive, mended)
    except InputError:  # This is a ValueError too, but has its own message.
        raise
    except _BROKEN_ZIP:
        raise not_a_workbook(path) from None
    return copy.getvalue(), notes


def _copy_parts(path: Path, archive: zipfile.ZipFile, mended: zipfile.ZipFile) -> list[str]:
    size = sum(part.file_size for part in archive.infolist())
    limits.require_within(path, size, limits.UNZIPPED_BYTES, "bytes when unzipped")
    # An archive can list a name twice.
    names = list(dict.fromkeys(archive.namelist()))
    is_flagged = any(
        formulas.asks_for_recalculation(archive.read(name))
        for name in names
        if name.endswith(_WORKBOOK_PART)
    )
    doubtful_zeros = 0
    for name in names:
        part = archive.read(name)
        is_sheet = b"sheetData" in part
        if is_sheet:
            limits.require_within(path, _cell_count(part), limits.CELLS, "cells in a sheet")
            part = formulas.with_errors_as_text(part)
            part, zeros = formulas.with_uncomputed_marked(part, is_flagged)
            doubtful_zeros += zeros
        mended.writestr(name, part)
    if not doubtful_zeros:
        return []
    return [
        f"{path.name} asks to be recalculated, so the 0 of {counted(doubtful_zeros, 'formula')} "
        "may never have been computed; to be sure, recalculate it in a spreadsheet, and save it."
    ]


def _cell_count(sheet: bytes) -> int:
    """The cells of the rectangle from A1 to the last row and the last column with content."""
    last_row = 0
    columns = set()
    for cell in _CELL_WITH_CONTENT.finditer(sheet):
        last_row = max(last_row, int(cell["row"][:_MOST_ROW_DIGITS]))
        columns.add(cell["column"][:_MOST_COLUMN_LETTERS])
    last_column = max(map(_column_number, columns), default=0)
    return last_row * last_column


def _column_number(letters: bytes) -> int:
    """Column A is 1, Z is 26 and AA is 27."""
    number = 0
    for letter in letters.decode().upper():
        number = number * len(ascii_uppercase) + ascii_uppercase.index(letter) + 1
    return number
