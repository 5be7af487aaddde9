"""A workbook's zip archive, checked and mended before python-calamine reads it.

That library holds every cell of a sheet in memory, so the sizes are checked first. It also gives
a formula that failed, or was never computed, as an empty cell, which would take an option's value
unnoticed. So such cells are rewritten as text in the sheets' XML.
"""

import io
import re
import zipfile
import zlib
from pathlib import Path
from string import ascii_uppercase

from uncres._errors import InputError
from uncres.formats import limits
from uncres.formats.text import read_bytes

# A formula with no stored value gets this text.
UNCOMPUTED = "#UNCOMPUTED"

# In a sheet's XML, <c> is a cell, r its address and t its type; <f> is a formula, <v> a value.
_ERROR_TYPE = re.compile(rb"""(?P<before><(?:\w+:)?c\b[^>]*\bt=["'])e(?P<after>["'])""")
_TEXT_TYPE = rb"\g<before>str\g<after>"
_UNCOMPUTED_CELL = re.compile(
    rb'<c r="(?P<address>\w+)"(?:(?! t="str")[^>])*>\s*'  # a cell that is not of text,
    rb"<f\b[^>]*(?:/>|>[^<]*</f>)\s*"  # with a formula
    rb"(?:<v\s*/>|<v></v>)?\s*</c>"  # and no value, or an empty one
)
_MARKED_CELL = rb'<c r="\g<address>" t="str"><v>' + UNCOMPUTED.encode() + b"</v></c>"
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


def read_archive(path: Path) -> bytes:
    """A copy of the workbook, if it is within the limits, with its failed formulas as text."""
    original = io.BytesIO(read_bytes(path))
    copy = io.BytesIO()
    try:
        with zipfile.ZipFile(original) as archive, zipfile.ZipFile(copy, "w") as mended:
            _copy_parts(path, archive, mended)
    except InputError:  # This is a ValueError too, but has its own message.
        raise
    except _BROKEN_ZIP:
        raise not_a_workbook(path) from None
    return copy.getvalue()


def _copy_parts(path: Path, archive: zipfile.ZipFile, mended: zipfile.ZipFile) -> None:
    size = sum(part.file_size for part in archive.infolist())
    limits.require_within(path, size, limits.UNZIPPED_BYTES, "bytes when unzipped")
    # An archive can list a name twice.
    for name in dict.fromkeys(archive.namelist()):
        part = archive.read(name)
        is_sheet = b"sheetData" in part
        if is_sheet:
            limits.require_within(path, _cell_count(part), limits.CELLS, "cells in a sheet")
            part = _with_errors_as_text(part)
            part = _with_uncomputed_marked(part)
        mended.writestr(name, part)


def _with_errors_as_text(sheet: bytes) -> bytes:
    # Most sheets have no error, and this test is much quicker than the pattern.
    if b'"e"' not in sheet and b"'e'" not in sheet:
        return sheet
    return _ERROR_TYPE.sub(_TEXT_TYPE, sheet)


def _with_uncomputed_marked(sheet: bytes) -> bytes:
    if b"<f" not in sheet:
        return sheet
    return _UNCOMPUTED_CELL.sub(_MARKED_CELL, sheet)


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
