"""The unit of a column of times, such as `repair`, from the headers that it is taken from.

Those may be several: a zigzag has three corners, and nodes may have several tables. All are brought
to the unit of the first that names one. An analysis then converts the column to its own unit.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from uncres._errors import InputError, listing, quote
from uncres.formats.tables.columns import TIME_NAMES
from uncres.formats.tables.table import Table
from uncres.formats.tables.time_headers import is_working_time, remark_in, time_unit_in
from uncres.network.time_units import TimeColumn, factor_between

# A table's columns for one law. If their units differ, that of the typical value is kept.
_PARTS = ("", "_median", "_max", "_min")


class _Header(NamedTuple):
    origin: str
    text: str
    unit: str | None


class TimeUnits(NamedTuple):
    """What the headers of the links, or those of the nodes, say of their times."""

    columns: dict[str, TimeColumn]  # Only those whose headers name a unit.
    notes: list[str]

    @property
    def repair(self) -> str | None:
        """The unit that the repair times are kept in."""
        return self.columns["repair"].unit if "repair" in self.columns else None


def read_time_units(tables: Sequence[Table]) -> TimeUnits:
    repair, notes = _time_column(tables, "repair")
    return TimeUnits({"repair": repair} if repair else {}, notes)


def with_repair_unit(table: Table, unit: object) -> Table:
    """The table with the unit that its graph declares for the repair times, if it does."""
    return table if unit is None else replace(table, units={**table.units, "repair": str(unit)})


def _time_column(tables: Sequence[Table], name: str) -> tuple[TimeColumn | None, list[str]]:
    """What the tables' headers say of this column, or None if none names a unit; and notes."""
    headers = [
        _Header(table.origin, _header_of(table, column), _unit_of(table, column))
        for table in tables
        for column in (name + part for part in _PARTS)
        if any(cell not in ("", None) for cell in table.columns.get(column, ()))
    ]
    with_unit = [header for header in headers if header.unit is not None]
    without_unit = [header for header in headers if header.unit is None]
    if not with_unit:
        return None, [_note_on_remark(each) for each in without_unit if remark_in(each.text)]

    leading = with_unit[0]
    assert leading.unit is not None
    others = [header for header in with_unit if header.unit != leading.unit]
    if others and without_unit:
        raise InputError(
            f"{without_unit[0].origin}: {_quoted(without_unit)} could be in {leading.unit} or in "
            f"{others[0].unit}, as the other {name} times are; name the unit in each header"
        )
    notes = [
        f"Converted {quote(each.text)} from {each.unit} to {leading.unit}, "
        f"the unit of {quote(leading.text)}."
        for each in others
    ]
    notes += [
        f"Took {quote(each.text)} as {each.unit} of the calendar, with no breaks in the work."
        for each in with_unit
        if is_working_time(each.text)
    ]
    if without_unit:
        notes.append(f"Took {_quoted(without_unit)} in {leading.unit}, like {quote(leading.text)}.")
    return TimeColumn(leading.unit, leading.text, tuple(each.text for each in without_unit)), notes


def factor_to(unit: str | None, table: Table, column: str) -> Fraction:
    """What the cells of one of a table's columns are multiplied by to be in this unit."""
    if unit is None or column not in table.columns:
        return Fraction(1)
    return factor_between(_unit_of(table, column) or unit, unit)


def _header_of(table: Table, column: str) -> str:
    """A column's header, with any unit that the file gives it elsewhere."""
    header = table.taken.get(column, column)
    return f"{header} ({table.units[column]})" if column in table.units else header


def _unit_of(table: Table, column: str) -> str | None:
    header = _header_of(table, column)
    unit = time_unit_in(header, TIME_NAMES[column])
    if unit == "minutes" and column.endswith("_min") and not _names_minutes(table, column):
        return None
    return unit


def _names_minutes(table: Table, least: str) -> bool:
    """In the least corner's header, such as 'Time (min)', a single 'min' may be the minimum."""
    header = _header_of(table, least).casefold()
    if header.count("min") > 1 or "minut" in header or "mins" in header:
        return True
    median = least.removesuffix("_min") + "_median"
    return _unit_of(table, median) == "minutes"


def _quoted(headers: Sequence[_Header]) -> str:
    return listing([quote(header.text) for header in headers])


def _note_on_remark(header: _Header) -> str:
    return (
        f"The header {quote(header.text)} of {Path(header.origin).name} names no known unit of "
        "time, so its times are taken as they stand."
    )
