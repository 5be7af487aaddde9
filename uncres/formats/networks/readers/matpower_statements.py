"""The matrices of a MATPOWER case, taken from its MATLAB statements without running any.

A matrix must be assigned once, as plain numbers between brackets. Any other statement that assigns
to it is refused, unless it changes only columns that the network does not depend on. A statement
that assigns to the whole of `mpc` is refused too.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from uncres._errors import InputError, at, quote
from uncres._values import to_number
from uncres.formats import limits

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
_USED_COLUMNS = {
    "bus": ("BUS_I", "BUS_TYPE", "PD"),
    "gen": ("GEN_BUS", "GEN_STATUS", "PMAX", "PMIN"),
    "branch": ("F_BUS", "T_BUS", "RATE_A", "RATE_B", "RATE_C", "BR_STATUS"),
    "dcline": ("F_BUS", "T_BUS", "BR_STATUS", "PMIN", "PMAX"),
}
_REQUIRED_MATRICES = ("bus", "gen", "branch")

# A transport model has no use for these columns, so a statement may change them.
_IMPEDANCES = {"BR_R", "BR_X", "BR_B", "GS", "BS"}
_VOLTAGES = {"VM", "VA", "VMAX", "VMIN", "VG"}
_REACTIVE_POWERS = {"QD", "QMAX", "QMIN"}
_HARMLESS_COLUMNS = _IMPEDANCES | _VOLTAGES | _REACTIVE_POWERS

_MATRIX_ASSIGNMENT = re.compile(
    r"""
    (?:^|;) [ \t]*                       # the start of a statement
    (?:\w+\.)?                           # "mpc.", which old cases do without
    (?P<name> bus|gen|branch|dcline) [ \t]*
    (?P<index> \( [^=\n]* \) )? [ \t]*   # as in mpc.bus(:, PD)
    = \s*
    (?P<matrix> \[ [^\]]* \]? )?         # the bracket is missing if the file was cut short
    (?P<rest> [^;\n]* )                  # any arithmetic, call or other code
    """,
    re.MULTILINE | re.VERBOSE,
)
# This finds statements such as `mpc = scale_load(2, mpc)`, and lets `mpc = struct` pass.
_CASE_ASSIGNMENT = re.compile(
    r"(?:^|;)[ \t]*(?P<name>mpc)[ \t]*=(?![ \t]*struct\b)[^;\n]*", re.MULTILINE
)
# MATLAB's comments begin with %, and Octave's with # too.
_COMMENT_SIGN = re.compile("[%#]")
_BLOCK_COMMENT_STARTS = ("%{", "#{")
_BLOCK_COMMENT_ENDS = ("%}", "#}")


class Row(NamedTuple):
    line: int
    numbers: dict[str, float]  # the columns that are used, by their names
    as_written: list[str]  # every cell


def read_matrices(path: Path, text: str) -> dict[str, list[Row]]:
    """The rows of "bus", "gen" and "branch", and those of "dcline" if the case has it."""
    code = _without_comments(text)
    if statement := _CASE_ASSIGNMENT.search(code):
        raise _would_have_to_run(path, statement)

    matrices: dict[str, list[Row]] = {}
    for statement in _MATRIX_ASSIGNMENT.finditer(code):
        if _is_harmless(statement):
            continue
        name = statement["name"]
        if name in matrices or not _assigns_plain_matrix(statement):
            raise _would_have_to_run(path, statement)
        matrices[name] = _rows(path, statement)

    for name in _REQUIRED_MATRICES:
        if name not in matrices:
            raise InputError(f"{path}: there is no mpc.{name}; give a whole MATPOWER case file")
    return matrices


def _without_comments(text: str) -> str:
    """The code alone, with every line still in its place. Block comments may be nested."""
    lines = []
    open_blocks = 0
    for line in text.split("\n"):
        if line.strip() in _BLOCK_COMMENT_STARTS:
            open_blocks += 1
        if open_blocks == 0:
            lines.append(_COMMENT_SIGN.split(line, maxsplit=1)[0])
            continue
        lines.append("")
        if line.strip() in _BLOCK_COMMENT_ENDS:
            open_blocks -= 1
    return "\n".join(lines)


def _is_harmless(statement: re.Match[str]) -> bool:
    """Whether the statement's index names harmless columns, and nothing else."""
    words = set(re.findall(r"\w+", statement["index"] or ""))
    return bool(words) and words <= _HARMLESS_COLUMNS


def _assigns_plain_matrix(statement: re.Match[str]) -> bool:
    if statement["index"] or statement["rest"].strip():
        return False
    return statement["matrix"] is not None


def _would_have_to_run(path: Path, statement: re.Match[str]) -> InputError:
    code = quote(statement[0].strip("; "))
    return InputError(
        f"{path}, line {_line_of(statement, 'name')}: {code} would have to be run, and never "
        "is; load the case in MATPOWER, and write it out with savecase"
    )


def _line_of(statement: re.Match[str], group: str) -> int:
    """The line of the file on which this group of the statement's pattern begins."""
    return statement.string.count("\n", 0, statement.start(group)) + 1


def _rows(path: Path, statement: re.Match[str]) -> list[Row]:
    name = statement["name"]
    matrix = statement["matrix"]
    if not matrix.endswith("]"):
        line = _line_of(statement, "name")
        raise InputError(f"{path}, line {line}: mpc.{name} never ends; get the whole file")

    places = {column: HEADERS[name].index(column) for column in _USED_COLUMNS[name]}
    least_width = max(places.values()) + 1
    width = None
    rows = []
    for line, cells in _split_rows(matrix[1:-1], first_line=_line_of(statement, "matrix")):
        if width is None:
            width = max(len(cells), least_width)
        with at(f"{path}, line {line}"):
            if len(cells) != width:
                raise InputError(
                    f"a row of mpc.{name} has {len(cells)} values, not {width}; complete it"
                )
            numbers = {column: to_number(cells[place]) for column, place in places.items()}
        rows.append(Row(line, numbers, cells))
    limits.require_within(path, len(rows), limits.ROWS, "rows")
    return rows


def _split_rows(body: str, first_line: int) -> Iterator[tuple[int, list[str]]]:
    """Each row's last line and its cells.

    A row ends at a semicolon, or at the end of a line that is not continued by "...".
    """
    pending = ""
    for line, text in enumerate(body.split("\n"), first_line):
        before_dots, dots, _ = text.partition("...")
        pending += before_dots + " "
        if dots:
            continue
        for row in pending.split(";"):
            cells = row.replace(",", " ").split()
            if cells:
                yield line, cells
        pending = ""
