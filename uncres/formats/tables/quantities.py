"""Numbers whose unit is written out: beside each, as in $1,200, or as a header's percent sign."""

import re
from collections.abc import Sequence
from typing import Any

from uncres._errors import quote
from uncres.formats.tables.decimals import readings_of
from uncres.formats.tables.table import Table
from uncres.formats.tables.units import is_unit

# Only the ratios of these matter within a table, so a unit that all their cells share is dropped.
_AMOUNTS = ("capacity", "cost", "supply", "demand", "load", "weight", "trips")
_SHARES = ("drop", "drop_min", "drop_median", "drop_max", "reliability", "failure_probability")

_NUMBER_AND_UNIT = re.compile(
    r"(?P<before>[^\d\s.,+-]*)\s*(?P<number>\d([\d\s.,']*\d)?)\s*(?P<after>([^\d\s.,].*)?)"
)


def without_units_in_cells(table: Table) -> Table:
    """The table without the unit that every filled cell of a column has."""
    for name in _AMOUNTS:
        cells = table.columns.get(name, ())
        first = next((cell for cell in cells if cell != ""), None)
        unit, _ = _split(first)
        if not unit:
            continue
        parts = {cell: _split(cell) for cell in set(cells) - {""}}
        if all(own_unit == unit for own_unit, _ in parts.values()):
            numbers = [parts[cell][1] if cell else "" for cell in cells]
            note = f"Left out the unit {quote(unit)} of the cells under {quote(table.taken[name])}."
            table = table.with_columns(**{name: numbers}).with_notes(note)
    return table


def _split(cell: object) -> tuple[str, str]:
    """A cell's unit and its number, or two empty texts if it is not such a pair."""
    match = _NUMBER_AND_UNIT.fullmatch(cell) if isinstance(cell, str) else None
    if match is None or (match["before"] and match["after"]):
        return "", ""
    unit = match["before"] or match["after"]
    # A percentage is no amount, and in 3m the letter may mean millions.
    if unit.casefold() in ("%", "m") or not is_unit(unit):
        return "", ""
    return unit, match["number"]


def with_percentages(table: Table) -> Table:
    """Shares under a header with a percent sign are percentages, if any is above 1."""
    names = [name for name in _SHARES if says_percent(table.taken.get(name, ""))]
    for stem in dict.fromkeys(name.partition("_")[0] for name in names):
        # The corners of a zigzag are judged together.
        together = [name for name in names if name.startswith(stem)]
        numbers = [number for name in together for number in _bare_numbers(table.columns[name])]
        header = quote(table.taken[together[0]])
        if any(number > 1 for number in numbers):
            columns = {name: list(map(as_percentage, table.columns[name])) for name in together}
            table = table.with_columns(**columns)
        elif any(numbers):
            table = table.with_notes(
                f"No number under {header} is above 1, so 0.5 was taken as a half; "
                "for half a percent, write 0.5%."
            )
    return table


def says_percent(header: str) -> bool:
    return "%" in header or "percent" in header.casefold()


def as_percentage(cell: Any) -> Any:
    """A bare number with a percent sign after it. Any other cell stays as it is."""
    return f"{cell}%" if _bare_numbers([cell]) else cell


def _bare_numbers(cells: Sequence[Any]) -> list[float]:
    readings = (readings_of(cell) for cell in cells if not str(cell).endswith("%"))
    return [with_point for with_point, _ in readings if with_point is not None]
