"""Formulas in a worksheet's XML that have no value that can be trusted.

python-calamine gives a formula that failed, or was never computed, as an empty cell, which would
take an option's value unnoticed. So such cells are rewritten as text.

A program that writes a formula without computing it stores no value, or else stores 0 and flags the
workbook for recalculation. Some programs set that flag on workbooks that were computed, so a 0
counts as uncomputed only if no formula in its column has another value.
"""

import re
from typing import NamedTuple

# A formula with no value gets this text.
UNCOMPUTED = "#UNCOMPUTED"

_RECALCULATION_FLAG = re.compile(rb"""<(\w+:)?calcPr\b[^>]*\bfullCalcOnLoad=["'](1|true)["']""")

# In a sheet's XML, <c> is a cell, r its address and t its type; <f> is a formula, <v> a value.
_ERROR_TYPE = re.compile(rb"""(?P<before><(?:\w+:)?c\b[^>]*\bt=["'])e(?P<after>["'])""")
_TEXT_TYPE = rb"\g<before>str\g<after>"
_FORMULA_CELL = re.compile(
    rb"""
    <(?P<prefix>(?:\w+:)?)c\b (?P<attributes>[^<>]*) (?<!/)> \s*
    <(?P=prefix)f\b [^<>]*? (?: /> | >[^<]*</(?P=prefix)f> ) \s*
    (?P<stored> <(?P=prefix)v\b [^<>]*? (?: /> | >(?P<value>[^<]*)</(?P=prefix)v> ) )? \s*
    </(?P=prefix)c>
    """,
    re.VERBOSE,
)
_ADDRESS = re.compile(rb"""\br=["'](?P<column>[A-Za-z]+)\d+["']""")
_OF_TEXT = re.compile(rb"""\bt=["']str["']""")
_ZEROS = (b"0", b"0.0")


class MarkedSheet(NamedTuple):
    xml: bytes
    doubtful_zeros: int  # So many formulas store a 0 that may or may not have been computed.


def asks_for_recalculation(workbook_xml: bytes) -> bool:
    return _RECALCULATION_FLAG.search(workbook_xml) is not None


def with_errors_as_text(sheet: bytes) -> bytes:
    # Most sheets have no error, and this test is much quicker than the pattern.
    if b'"e"' not in sheet and b"'e'" not in sheet:
        return sheet
    return _ERROR_TYPE.sub(_TEXT_TYPE, sheet)


def with_uncomputed_marked(sheet: bytes, is_flagged: bool) -> MarkedSheet:
    """The sheet with `UNCOMPUTED` in place of each formula that has no value of its own."""
    if b"<f" not in sheet and b":f" not in sheet:
        return MarkedSheet(sheet, 0)
    computed_columns = set()
    zero_columns = []
    for cell in _FORMULA_CELL.finditer(sheet):
        if cell["value"] in _ZEROS:
            zero_columns.append(_column_of(cell))
        elif cell["value"]:
            computed_columns.add(_column_of(cell))

    def marked(cell: re.Match[bytes]) -> bytes:
        if cell["value"] in _ZEROS:
            is_uncomputed = is_flagged and _column_of(cell) not in computed_columns
        else:
            is_uncomputed = not cell["value"] and not _gives_empty_text(cell)
        return _uncomputed_cell(cell) if is_uncomputed else cell[0]

    doubtful = [column for column in zero_columns if is_flagged and column in computed_columns]
    return MarkedSheet(_FORMULA_CELL.sub(marked, sheet), len(doubtful))


def _column_of(cell: re.Match[bytes]) -> bytes:
    address = _ADDRESS.search(cell["attributes"])
    return address["column"] if address else b""


def _gives_empty_text(cell: re.Match[bytes]) -> bool:
    return cell["stored"] is not None and _OF_TEXT.search(cell["attributes"]) is not None


def _uncomputed_cell(cell: re.Match[bytes]) -> bytes:
    address = _ADDRESS.search(cell["attributes"])
    parts = {
        b"prefix": cell["prefix"],
        b"address": address[0] if address else b"",
        b"text": UNCOMPUTED.encode(),
    }
    return b'<%(prefix)sc %(address)s t="str"><%(prefix)sv>%(text)s</%(prefix)sv></%(prefix)sc>' % (
        parts
    )
