"""Excel workbooks, as python-calamine reads them.

Cells keep their types. A date or a failed formula becomes `Unusable`, which is an error only in a
column that is needed. A merged cell's value counts for each of its rows.
"""

import datetime
import io
import re
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from uncres._errors import quote
from uncres.formats import limits
from uncres.formats.tables.archive import not_a_workbook, read_archive
from uncres.formats.tables.cells import Unusable, as_text
from uncres.formats.tables.formulas import UNCOMPUTED
from uncres.formats.tables.header import Header, Row, Rows

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

SUFFIXES = (".xlsx", ".xlsm")

_FORMULA_ERROR = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!)")


class _Sheet(NamedTuple):
    name: str
    hidden: bool
    rows: list[Row]


def headers(path: Path) -> Iterator[Header]:
    """Each of the first rows of each sheet."""
    archive, notes = read_archive(path)
    for sheet in _read_sheets(path, archive):
        for position, (line, cells) in enumerate(sheet.rows[: limits.TITLE_LINES]):
            yield Header(
                origin=f"{path}, sheet {sheet.name}",
                sheet=sheet.name,
                line=line,
                cells=[as_text(cell) for cell in cells],
                rows=partial(_rows_after, sheet.rows, position),
                skipped=position,
                notes=[*notes, *_notes_on_hidden(path, sheet)],
            )


def _notes_on_hidden(path: Path, sheet: _Sheet) -> list[str]:
    if not sheet.hidden:
        return []
    return [f"The sheet {quote(sheet.name)} of {path.name} is hidden, and was read."]


def _read_sheets(path: Path, archive: bytes) -> list[_Sheet]:
    """The worksheets, without any sheet that is only a chart or a macro."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(archive))
        return [
            _Sheet(
                name=metadata.name,
                hidden=metadata.visible != SheetVisibleEnum.Visible,
                rows=_rows_with_content(book.get_sheet_by_name(metadata.name)),
            )
            for metadata in book.sheets_metadata
            if metadata.typ == SheetTypeEnum.WorkSheet
        ]
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException:  # A panic in the library's Rust code is not an Exception.
        raise not_a_workbook(path) from None


def _rows_with_content(sheet: "CalamineSheet") -> list[Row]:
    grid: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        _fill_down(grid, left, top, bottom)
    return [(line, cells) for line, cells in enumerate(grid, 1) if not all(map(_is_blank, cells))]


def _is_blank(cell: object) -> bool:
    return isinstance(cell, str) and not cell.strip()


def _fill_down(grid: list[list[Any]], column: int, top: int, bottom: int) -> None:
    """Only the top row of a merged cell has its value. Give that to the other rows too."""
    # The grid ends with the last value, and an empty merged cell may lie beyond that.
    if not grid or column >= len(grid[0]):
        return
    for cells in grid[top + 1 : bottom + 1]:
        cells[column] = grid[top][column]


def _rows_after(rows: Sequence[Row], position: int) -> Rows:
    for line, cells in rows[position + 1 :]:
        yield line, list(map(_checked_cell, cells))


def _checked_cell(cell: object) -> object:
    """The cell without spaces around it, or else why it cannot be used."""
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        cause = f"the cell holds the date or time {cell}; format it as text, and type it again"
        return Unusable(cell, cause)
    if not isinstance(cell, str):
        return cell
    if cell == UNCOMPUTED:
        cause = (
            "its formula has no value, since it was never computed; open the workbook in a "
            "spreadsheet, recalculate all of it, and save it"
        )
        return Unusable(None, cause)
    if _FORMULA_ERROR.fullmatch(cell):
        return Unusable(cell, f"its formula gives {cell}; correct it")
    return cell.strip()
