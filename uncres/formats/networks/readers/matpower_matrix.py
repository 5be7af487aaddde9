"""One matrix of a MATPOWER case: its cells as they are written, and as statements change them."""

import math
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError, at
from uncres._values import to_number
from uncres.formats import limits
from uncres.formats.networks.readers.matlab.arithmetic import (
    NotPlainError,
    Variables,
    split_items,
    value_of,
)
from uncres.formats.tables.cells import as_text

# The columns of each matrix in their order, under MATPOWER's own names.
HEADERS = {
    "bus": (
        *("BUS_I", "BUS_TYPE", "PD", "QD", "GS", "BS", "BUS_AREA", "VM", "VA", "BASE_KV", "ZONE"),
        *("VMAX", "VMIN", "LAM_P", "LAM_Q", "MU_VMAX", "MU_VMIN"),
    ),
    "gen": ("GEN_BUS", "PG", "QG", "QMAX", "QMIN", "VG", "MBASE", "GEN_STATUS", "PMAX", "PMIN"),
    "branch": (
        *("F_BUS", "T_BUS", "BR_R", "BR_X", "BR_B", "RATE_A", "RATE_B", "RATE_C", "TAP", "SHIFT"),
        *("BR_STATUS", "ANGMIN", "ANGMAX", "PF", "QF", "PT", "QT"),
        *("MU_SF", "MU_ST", "MU_ANGMIN", "MU_ANGMAX"),
    ),
    "dcline": (
        *("F_BUS", "T_BUS", "BR_STATUS", "PF", "PT", "QF", "QT", "VF", "VT", "PMIN", "PMAX"),
        *("QMINF", "QMAXF", "QMINT", "QMAXT", "LOSS0", "LOSS1"),
        *("MU_PMIN", "MU_PMAX", "MU_QMINF", "MU_QMAXF", "MU_QMINT", "MU_QMAXT"),
    ),
}
# The network is made from these columns, so every row must have a number in each.
USED_COLUMNS = {
    "bus": ("BUS_I", "BUS_TYPE", "PD"),
    "gen": ("GEN_BUS", "GEN_STATUS", "PMAX", "PMIN"),
    "branch": ("F_BUS", "T_BUS", "RATE_A", "RATE_B", "RATE_C", "BR_STATUS"),
    "dcline": ("F_BUS", "T_BUS", "BR_STATUS", "PMIN", "PMAX"),
}

# Nearly every matrix has no trace of arithmetic, and its cells need not be looked at one by one.
_NUMBER_SIGNS = str.maketrans("", "", "0123456789eE.,;+- \t\r\n")
_SUM_OR_DIFFERENCE = re.compile(r"[+-](?:(?<=[0-9.].)|\s)")


class Row(NamedTuple):
    line: int
    numbers: dict[str, float]  # the columns that are used, by their names
    as_written: list[str]  # every cell; it is empty where its value is not known


class Matrix:
    def __init__(self, path: Path, name: str, body: str, line: int, variables: Variables) -> None:
        """Read `body`, the text between the brackets, which starts on this line."""
        self.name = name
        self._used = {HEADERS[name].index(column): column for column in USED_COLUMNS[name]}
        self.rows: list[Row] = []
        self.width = max(self._used) + 1
        may_have_arithmetic = body.translate(_NUMBER_SIGNS) or _SUM_OR_DIFFERENCE.search(body)
        for row_line, text in _split_rows(body, line):
            if may_have_arithmetic:
                cells = [_worked_out(cell, variables) for cell in split_items(text)]
            else:
                cells = text.replace(",", " ").split()
            if not self.rows:
                self.width = max(self.width, len(cells))
            with at(f"{path}, line {row_line}"):
                self.rows.append(self._read_row(row_line, cells))
        limits.require_within(path, len(self.rows), limits.ROWS, "rows")

    @cached_property
    def values(self) -> Floats:
        """Every cell, with NaN where its value is not known."""
        numbers = [[_number_or_nan(cell) for cell in row.as_written] for row in self.rows]
        return np.array(numbers, np.float64).reshape(len(self.rows), self.width)

    def uses_any(self, columns: Ints) -> bool:
        """Whether the network is made from any of these columns."""
        return not self._used.keys().isdisjoint(columns.tolist())

    def assign(self, rows: Ints, columns: Ints, values: Floats) -> None:
        """Change these cells. Only those that the network is not made from may become unknown."""
        self.values[np.ix_(rows, columns)] = values
        for column in columns.tolist():
            for row, value in zip(rows.tolist(), self.values[rows, column].tolist(), strict=True):
                self.rows[row].as_written[column] = "" if math.isnan(value) else as_text(value)
                if column in self._used:
                    if math.isnan(value):
                        raise NotPlainError
                    self.rows[row].numbers[self._used[column]] = value

    def _read_row(self, line: int, cells: list[str]) -> Row:
        if len(cells) != self.width:
            raise InputError(
                f"a row of mpc.{self.name} has {len(cells)} values, not {self.width}; complete it"
            )
        numbers = {column: to_number(cells[place]) for place, column in self._used.items()}
        return Row(line, numbers, cells)


def _worked_out(cell: str, variables: Variables) -> str:
    """A cell such as 50/3 as a number. Any other cell stays as it is written."""
    if not math.isnan(_number_or_nan(cell)):
        return cell
    try:
        value = value_of(cell, variables)
    except NotPlainError:
        return cell
    return as_text(value.item()) if value.size == 1 and not np.isnan(value).any() else cell


def _number_or_nan(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return math.nan


def _split_rows(body: str, first_line: int) -> Iterator[tuple[int, str]]:
    """Each row's last line and its text.

    A row ends at a semicolon, or at the end of a line that is not continued by "...".
    """
    pending = ""
    for line, text in enumerate(body.split("\n"), first_line):
        before_dots, dots, _ = text.partition("...")
        pending += before_dots + " "
        if dots:
            continue
        for row in pending.split(";"):
            if row.strip(", \t\r"):
                yield line, row
        pending = ""
