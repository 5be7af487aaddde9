"""The columns `drop` and `repair`, of links or of nodes.

A row gives its distribution in one cell, or as the corners of a zigzag in three, such as
`repair_min`, `repair_median` and `repair_max`.
"""

from uncres._errors import InputError, at, listing
from uncres._settings import Setting
from uncres._values import to_fraction
from uncres.formats.tables.columns import CORNERS
from uncres.formats.tables.table import Table
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.families import Constant, Zigzag


def read_distributions(
    table: Table, setting: Setting[Distribution]
) -> tuple[Distribution | None, ...]:
    """Each row's distribution, or None. The setting names the column and checks its range."""
    distributions = table.read(setting.name, setting.parse, None)
    corner_names = [f"{setting.name}_{corner}" for corner in CORNERS]
    corner_columns = [
        table.read(name, to_fraction, None) for name in corner_names if name in table.columns
    ]
    # Many rows have the same corners, and those rows share one object.
    by_corners: dict[tuple[float, ...], Distribution] = {}
    for row, cells in enumerate(zip(*corner_columns, strict=True)):
        corners = tuple(cell for cell in cells if cell is not None)
        if not corners:
            continue
        with at(table.place(row, setting.name)):
            if len(corners) < len(CORNERS):
                raise InputError(
                    f"a zigzag needs all of {listing(corner_names)}; fill in three or none"
                )
            if distributions[row] is not None:
                raise InputError(
                    f"it is also given by {listing(corner_names)}; keep one of the two"
                )
            if corners not in by_corners:
                by_corners[corners] = setting.parse(_from_corners(*corners))
        distributions[row] = by_corners[corners]
    return tuple(distributions)


def _from_corners(low: float, median: float, high: float) -> Distribution:
    if low == median == high:
        return Constant(low)
    return Zigzag(low, median, high)
