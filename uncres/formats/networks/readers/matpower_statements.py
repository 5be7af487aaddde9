"""The matrices of a MATPOWER case, taken from its MATLAB statements without running any.

The statements are gone through in order. A matrix is first assigned as numbers between brackets.
A later statement that changes its cells by plain arithmetic, such as the one that turns kW into MW,
is applied. Any other statement is passed over if it cannot change the network, and else refused.

Invariant: every cell that the network is made from has the value that MATLAB would have given it.
"""

import re
from contextlib import suppress
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

import numpy as np

from uncres._arrays import Ints
from uncres._errors import InputError, listing, quote
from uncres.formats.networks.readers.matlab.arithmetic import (
    NotPlainError,
    Variables,
    combine,
    positions_of,
    require_few_cells,
    scalar,
    value_of,
)
from uncres.formats.networks.readers.matlab.statements import (
    Assignment,
    Statement,
    as_assignment,
    on_one_line,
    split_statements,
)
from uncres.formats.networks.readers.matpower_matrix import HEADERS, Matrix, Row

_REQUIRED_MATRICES = ("bus", "gen", "branch")
# Each change goes through a whole matrix, and a real case has a handful.
_MOST_CHANGES = 1000

# MATPOWER's names for the types of bus, and for the columns by their numbers from 1.
_CONSTANTS = {"PQ": 1, "PV": 2, "REF": 3, "NONE": 4} | {
    column: number for name in _REQUIRED_MATRICES for number, column in enumerate(HEADERS[name], 1)
}
# The constants that each of these functions returns, in its order.
_INDEX_FUNCTIONS = {
    "idx_bus": ("PQ", "PV", "REF", "NONE", *HEADERS["bus"]),
    "idx_gen": HEADERS["gen"],
    "idx_brch": (
        *HEADERS["branch"][:11],
        *("PF", "QF", "PT", "QT", "MU_SF", "MU_ST", "ANGMIN", "ANGMAX", "MU_ANGMIN", "MU_ANGMAX"),
    ),
}

_KEYWORD = re.compile(
    r"(function|if|elseif|else|(?:par)?for|while|do|until|switch|case|otherwise|try|catch|return"
    r"|end(?:if|for|while|switch|function|_try_catch)?)\b(.*)",
    re.DOTALL,
)
_OPENS_A_BLOCK = ("for", "parfor", "while", "do", "switch", "try")
# These can change any variable, without a sign of it in the file.
_ACTS_UNSEEN = re.compile(r"\b(eval|evalc|evalin|assignin|feval|run|source)\s*\(")
_DISPLAYS_OR_SETS_UP = re.compile(
    r"(define_constants|clc|close|format|more|warning|disp|fprintf|printf|break|continue)\b"
)
_CALL_WITH_ARGUMENTS = re.compile(r"(?!load\b|clear)\w+\s*\(.+\)", re.DOTALL)
# A variable, perhaps one field of it, and whatever follows, as in mpc.bus(:, PD).
_TARGET = re.compile(r"(?P<variable>\w+)(?:\.(?P<field>\w+))?\s*(?P<rest>.*)", re.DOTALL)
_EMPTY_STRUCT = re.compile(r"struct(\(\s*\))?|\[\s*\]")
_ROWS_AND_COLUMNS = re.compile(r"\((?P<rows>.+),(?P<columns>\s*\[[^\[\]]*\]\s*|[^,()\[\]]+)\)")


class Case(NamedTuple):
    matrices: dict[str, list[Row]]  # "bus", "gen" and "branch", and "dcline" if the case has it
    notes: list[str]


class _Reached(Enum):
    """Whether MATLAB would run the statements of a block."""

    ONCE = auto()
    NOT_YET = auto()  # No condition of this `if` has held so far.
    NEVER = auto()
    UNKNOWN = auto()  # It may run them any number of times.


def read_case(path: Path, text: str) -> Case:
    reader = _CaseReader(path)
    for statement in split_statements(text):
        try:
            reader.read(statement)
        except NotPlainError:
            code = quote(" ".join(on_one_line(statement.code).split()))
            raise InputError(
                f"{path}, line {statement.line}: {code} would have to be run, and never is; load "
                "the case in MATPOWER, and write it out with savecase"
            ) from None
    for name in _REQUIRED_MATRICES:
        if name not in reader.matrices:
            raise InputError(f"{path}: there is no mpc.{name}; give a whole MATPOWER case file")
    return Case({name: each.rows for name, each in reader.matrices.items()}, reader.notes())


class _CaseReader:
    def __init__(self, path: Path) -> None:
        self.matrices: dict[str, Matrix] = {}
        self._path = path
        self._variables: Variables = {name: scalar(value) for name, value in _CONSTANTS.items()}
        self._case: str | None = None  # The struct of the matrices. In old cases it is "".
        self._results = {"mpc"}  # The variables that the file may return.
        self._blocks = [_Reached.ONCE]  # The file itself, and then each block that is open.
        self._change_count = 0
        self._changing_lines: list[int] = []

    def notes(self) -> list[str]:
        notes = []
        if lines := [str(line) for line in dict.fromkeys(self._changing_lines)]:
            where = "line" if len(lines) == 1 else "lines"
            notes.append(f"The arithmetic on {where} {listing(lines)} was applied to the tables.")
        if f"{self._case}.bus3p" in self._variables:
            notes.append("The tables of three-phase elements, such as bus3p, were not read.")
        return notes

    def read(self, statement: Statement) -> None:
        if keyword := _KEYWORD.match(statement.code):
            self._read_keyword(statement.line, keyword[1], keyword[2].strip())
        elif self._is_skipped():
            return
        elif "(" in statement.code and _ACTS_UNSEEN.search(statement.code):
            raise NotPlainError
        elif assignment := as_assignment(statement.code):
            self._read_assignment(statement, assignment)
        elif not self._is_harmless_command(on_one_line(statement.code)):
            if self.matrices:
                raise NotPlainError
            for name in self._variables.keys() - _CONSTANTS.keys():
                self._forget(name)

    # Blocks

    def _is_skipped(self) -> bool:
        return _Reached.NEVER in self._blocks or _Reached.NOT_YET in self._blocks

    def _is_certain(self) -> bool:
        return _Reached.UNKNOWN not in self._blocks

    def _read_keyword(self, line: int, keyword: str, rest: str) -> None:
        blocks = self._blocks
        if keyword == "function":
            self._read_function(rest)
            return
        if keyword in ("for", "parfor") and (loop := re.match(r"\(?\s*(\w+)\s*=", rest)):
            self._forget(loop[1])
            rest = rest[loop.end() :]

        if keyword == "if":
            blocks.append(self._reached_if(rest))
        elif keyword in ("elseif", "else") and blocks[-1] is _Reached.NOT_YET:
            blocks[-1] = self._reached_if(rest) if keyword == "elseif" else _Reached.ONCE
        elif keyword in ("elseif", "else") and blocks[-1] is _Reached.ONCE:
            blocks[-1] = _Reached.NEVER
        elif keyword in _OPENS_A_BLOCK:
            blocks.append(_Reached.UNKNOWN)
        elif keyword == "return" and not self._is_skipped():
            blocks[0] = _Reached.NEVER if self._is_certain() else _Reached.UNKNOWN
        elif keyword.startswith(("end", "until")) and len(blocks) > 1:
            blocks.pop()

        # A statement may follow on the same line, with no comma before it.
        if keyword in ("else", "otherwise", "try", "do") and rest:
            self.read(Statement(line, rest))
        elif as_assignment(rest) or _ACTS_UNSEEN.search(rest) or re.search(r"\breturn\b", rest):
            raise NotPlainError

    def _read_function(self, heading: str) -> None:
        if self.matrices:
            # This is a second function, and a nested one can change the first one's variables.
            self._blocks[0] = _Reached.UNKNOWN
        elif results := as_assignment(heading):
            self._results.update(re.findall(r"\w+", results.target))

    def _reached_if(self, condition: str) -> _Reached:
        try:
            value = value_of(on_one_line(condition), self._variables)
        except NotPlainError:
            return _Reached.UNKNOWN
        # In a loop, a variable may have another value in the next round.
        if not self._is_certain() or np.isnan(value).any():
            return _Reached.UNKNOWN
        return _Reached.ONCE if value.all() else _Reached.NOT_YET

    # Other statements

    def _is_harmless_command(self, code: str) -> bool:
        """A function leaves its caller's variables alone, but a bare name may be a script."""
        if code.startswith("clear"):
            return self._clears_only_others(code)
        if code in self._variables or code == self._case:
            return True
        return bool(_DISPLAYS_OR_SETS_UP.match(code) or _CALL_WITH_ARGUMENTS.fullmatch(code))

    def _clears_only_others(self, code: str) -> bool:
        names = set(code.split()[1:])
        return bool(names) and names <= self._variables.keys() - HEADERS.keys()

    def _read_assignment(self, statement: Statement, assignment: Assignment) -> None:
        if assignment.target.startswith("["):
            self._assign_several(assignment)
            return
        target = _TARGET.fullmatch(assignment.target)
        if target is None:
            raise NotPlainError
        variable, field, rest = target.groups()
        name = f"{variable}.{field}" if field else variable
        struct, last_name = (variable, field) if field else ("", variable)
        if last_name in HEADERS and self._case in (None, struct):
            if not self._is_certain() and not rest:
                raise NotPlainError
            if rest:
                self._change_cells(statement.line, last_name, rest, assignment)
            else:
                self._case = struct
                self._variables[name] = self._define_matrix(statement, last_name, assignment)
        elif self._replaces_case(variable, field):
            if self.matrices or not _EMPTY_STRUCT.fullmatch(assignment.value.strip()):
                raise NotPlainError
        else:
            self._assign_variable(name, assignment, is_whole=not rest)

    def _replaces_case(self, variable: str, field: str | None) -> bool:
        """Whether an assignment to this may change the matrices that the file returns."""
        if field is not None:
            return variable in self._results and field in HEADERS
        if self._case == "" or variable == "baseMVA":
            return False
        return variable == self._case or variable in self._results

    def _assign_variable(self, name: str, assignment: Assignment, is_whole: bool) -> None:
        value = None
        if is_whole and self._is_certain() and assignment.operator is None:
            with suppress(NotPlainError):
                value = value_of(on_one_line(assignment.value), self._variables)
        self._forget(name)
        self._variables[name] = value

    def _assign_several(self, assignment: Assignment) -> None:
        """As in [PQ, PV, REF] = idx_bus."""
        if "(" in assignment.target:
            raise NotPlainError
        returned = _INDEX_FUNCTIONS.get(on_one_line(assignment.value).removesuffix("()"), ())
        for place, name in enumerate(re.findall(r"[\w.]+|~", assignment.target)):
            self._forget(name)
            if place < len(returned) and self._is_certain():
                self._variables[name] = scalar(_CONSTANTS[returned[place]])

    def _forget(self, name: str) -> None:
        """Take the value of a variable and of its fields as unknown."""
        if name == self._case or isinstance(self._variables.get(name), Matrix):
            raise NotPlainError
        for field in [each for each in self._variables if each.startswith(f"{name}.")]:
            self._variables[field] = None
        self._variables[name] = None

    # The matrices

    def _define_matrix(self, statement: Statement, name: str, assignment: Assignment) -> Matrix:
        before, bracket, after = assignment.value.partition("[")
        body, closing_bracket, rest = after.partition("]")
        if bracket and not closing_bracket:
            raise InputError(
                f"{self._path}, line {statement.line}: mpc.{name} never ends; get the whole file"
            )
        is_plain = bracket and not (on_one_line(before) or rest.strip() or assignment.operator)
        if name in self.matrices or not is_plain:
            raise NotPlainError
        line = statement.line + statement.code.count("\n", 0, statement.code.index("["))
        self.matrices[name] = Matrix(self._path, name, body, line, self._variables)
        return self.matrices[name]

    def _change_cells(self, line: int, name: str, subscripts: str, assignment: Assignment) -> None:
        self._change_count += 1
        index = _ROWS_AND_COLUMNS.fullmatch(subscripts)
        deletes = re.fullmatch(r"\[\s*\]|''", on_one_line(assignment.value))
        if name not in self.matrices or not index or deletes or self._change_count > _MOST_CHANGES:
            raise NotPlainError
        matrix = self.matrices[name]
        columns = positions_of(index["columns"], matrix.width, self._variables)
        try:
            self._work_out_change(matrix, index["rows"], columns, assignment)
        except NotPlainError:
            if matrix.uses_any(columns):
                raise
            matrix.assign(np.arange(len(matrix.rows)), np.unique(columns), scalar(np.nan))
        if matrix.uses_any(columns):
            self._changing_lines.append(line)

    def _work_out_change(
        self, matrix: Matrix, subscript: str, columns: Ints, assignment: Assignment
    ) -> None:
        if not self._is_certain():
            raise NotPlainError
        rows = positions_of(subscript, len(matrix.rows), self._variables)
        require_few_cells(rows, columns)
        shape = (len(rows), len(columns))
        values = value_of(on_one_line(assignment.value), self._variables)
        if assignment.operator:
            values = combine(assignment.operator, matrix.values[np.ix_(rows, columns)], values)
        if values.shape[::-1] == shape and 1 in shape:
            values = values.reshape(shape)  # MATLAB lets a row fill a column.
        if values.size != 1 and values.shape != shape:
            raise NotPlainError
        matrix.assign(rows, columns, values)
