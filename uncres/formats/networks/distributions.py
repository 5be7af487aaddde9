"""The columns `drop` and `repair`, of links or of nodes.

A row gives its distribution in one cell, or as the corners of a zigzag in three, such as
`repair_min`, `repair_median` and `repair_max`.
"""

from uncres._errors import InputError, at, listing
from uncres._settings import Setting
from uncres._values import to_fraction
from uncres.formats.networks.time_columns import factor_to
from uncres.formats.tables.columns import CORNERS
from uncres.formats.tables.table import Table
from uncres.network.time_units import converted
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.families import Constant, Zigzag
from uncres.uncertain.scaling import times


def read_distributions(
    table: Table, setting: Setting[Distribution], time_unit: str | None = None
) -> tuple[Distribution | None, ...]:
    """Each row's distribution, or None. The setting names the column and checks its range.

    With a `time_unit`, the cells under a header that names another are converted to it.
    """
    distributions = table.read(setting.name, setting.parse, None)
    factor = factor_to(time_unit, table, setting.name)
    if factor != 1:
        distributions = converted(distributions, factor)
    corner_names = [f"{setting.name}_{corner}" for corner in CORNERS]
    corner_columns = [
        _read_corner(table, name, time_unit) for name in corner_names if name in table.columns
    ]
    # Many rows have the same corners, and those rows share one object.
    by_corners: dict[tuple[float, ...], Distribution] = {}
    for row, cells in enumerate(zip(*corner_columns, strict=True)):
        corners = tuple(cell for cell in cells if cell is not None)
        if not corners:
            continue
        with at(table.place(row, setting.name)):
            if len(corners) < len(CORNERS):
                raise _too_few_corners(table, corner_names)
            if distributions[row] is not None:
                raise InputError(
                    f"it is also given by {listing(corner_names)}; keep one of the two"
                )
            if corners not in by_corners:
                by_corners[corners] = setting.parse(_from_corners(*corners))
        distributions[row] = by_corners[corners]
    return tuple(distributions)


def _read_corner(table: Table, name: str, time_unit: str | None) -> list[float | None]:
    values = table.read(name, to_fraction, None)
    factor = factor_to(time_unit, table, name)
    if factor == 1:
        return values
    return [None if value is None else times(value, factor) for value in values]


def _too_few_corners(table: Table, corner_names: list[str]) -> InputError:
    remedy = "fill in three or none"
    if [name for name in corner_names if name in table.columns] == ["repair_min"]:
        remedy += ", or head the column 'repair (minutes)' if that is its unit"
    return InputError(f"a zigzag needs all of {listing(corner_names)}; {remedy}")


def _from_corners(low: float, median: float, high: float) -> Distribution:
    if low == median == high:
        return Constant(low)
    return Zigzag(low, median, high)
