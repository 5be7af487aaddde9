"""The value of a plain MATLAB expression, by recursive descent.

Plain means numbers, known names, + - * / ^, a few functions of one number, lists in brackets,
ranges, and a matrix's cells by row and column. Anything else raises `NotPlainError`. Every value is
an array of two dimensions, as in MATLAB.
"""

import math
import re
from collections.abc import Callable
from itertools import islice
from typing import Protocol, TypeAlias, TypeVar

import numpy as np

from uncres._arrays import Floats, Ints

_TOKEN = re.compile(
    r"""
      (?: \d+ (?: \.(?![*/^]) \d* )? | \.\d+ ) (?: [eEdD][-+]?\d+ )?    # a number
    | [A-Za-z]\w* (?: \.[A-Za-z]\w* )*                                  # a name, such as mpc.bus
    | \.[*/^]
    | \S
    """,
    re.VERBOSE | re.ASCII,
)
# In brackets a space parts two items, unless an operator joins them: "1 -2" is two, "1 - 2" one.
_SPACED_OPERATOR = re.compile(r"\s*(\.?[*/^]|:)\s*|\s*([-+])\s+")
_CONSTANTS = {"pi": math.pi, "Inf": math.inf, "inf": math.inf, "true": 1, "false": 0}
_FUNCTIONS: dict[str, Callable[[Floats], Floats]] = {
    "abs": np.abs,
    "sqrt": np.sqrt,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
}
_OPERATIONS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}
# These keep a made-up file from taking long or filling the memory. Real ones are far below them.
_MOST_TOKENS = 1000
_MOST_CELLS = 10**7


class NotPlainError(Exception):
    """The code's effect cannot be known without running it."""


class Indexable(Protocol):
    @property
    def values(self) -> Floats: ...


# The value of each name that the code has assigned to, or None where it is not known.
Variables: TypeAlias = dict[str, Floats | Indexable | None]
T = TypeVar("T")


def scalar(number: float) -> Floats:
    return np.full((1, 1), number, np.float64)


def value_of(code: str, variables: Variables) -> Floats:
    return _parse(code, variables, _Parser.expression)


def positions_of(code: str, count: int, variables: Variables) -> Ints:
    """The positions, from 0, that one subscript such as "2:end" picks among `count`."""
    return _parse(code, variables, lambda parser: parser.subscript(count))


def split_items(text: str) -> list[str]:
    """The items of one row between brackets."""
    joined = _SPACED_OPERATOR.sub(lambda found: found[1] or found[2], text)
    return joined.replace(",", " ").split()


def combine(operator: str, left: Floats, right: Floats) -> Floats:
    """Apply an operator cell by cell. Products and powers of whole matrices are not plain."""
    is_cell_by_cell = {
        "*": left.size == 1 or right.size == 1,
        "/": right.size == 1,
        "^": left.size == right.size == 1,
    }.get(operator, True)
    shapes_fit = left.size == 1 or right.size == 1 or left.shape == right.shape
    operation = _OPERATIONS.get(operator.removeprefix("."))
    if operation is None or not (is_cell_by_cell and shapes_fit):
        raise NotPlainError
    with np.errstate(all="ignore"):
        return np.asarray(operation(left, right))


def _parse(code: str, variables: Variables, rule: Callable[["_Parser"], T]) -> T:
    try:
        parser = _Parser(code, variables)
        result = rule(parser)
    except RecursionError:
        raise NotPlainError from None
    parser.expect("")
    return result


class _Parser:
    """There is a method for each level of MATLAB's precedence, from the loosest down."""

    def __init__(self, code: str, variables: Variables) -> None:
        self._code = code
        self._variables = variables
        self._tokens = list(islice(_TOKEN.finditer(code), _MOST_TOKENS + 1))
        if len(self._tokens) > _MOST_TOKENS:
            raise NotPlainError
        self._place = 0
        self._last_index: int | None = None  # What `end` stands for, within a subscript.

    def expect(self, token: str) -> None:
        if self._take() != token:
            raise NotPlainError

    def subscript(self, count: int) -> Ints:
        if self._peek() == ":":
            self._take()
            return np.arange(count)
        outer_last_index, self._last_index = self._last_index, count
        numbers = self.expression().ravel()
        self._last_index = outer_last_index
        if not np.isin(numbers, np.arange(1, count + 1)).all():
            raise NotPlainError
        return numbers.astype(np.int64) - 1

    def expression(self) -> Floats:
        first = self._sum()
        if self._peek() != ":":
            return first
        self._take()
        last = self._sum()
        if not (first.size == last.size == 1 and 0 <= (last - first).item() < _MOST_CELLS):
            raise NotPlainError
        return first + np.arange(math.floor((last - first).item()) + 1)

    def _sum(self) -> Floats:
        value = self._product()
        while self._peek() in ("+", "-"):
            value = combine(self._take(), value, self._product())
        return value

    def _product(self) -> Floats:
        value = self._signed(self._power)
        while self._peek() in ("*", "/", ".*", "./"):
            value = combine(self._take(), value, self._signed(self._power))
        return value

    def _signed(self, operand: Callable[[], Floats]) -> Floats:
        if self._peek() not in ("+", "-"):
            return operand()
        return combine(self._take(), scalar(0), self._signed(operand))

    def _power(self) -> Floats:
        value = self._operand()
        while self._peek() in ("^", ".^"):
            value = combine(self._take(), value, self._signed(self._operand))
        return value

    def _operand(self) -> Floats:
        token = self._take()
        if token == "(":
            value = self.expression()
            self.expect(")")
            return value
        if token == "[":
            return self._list()
        if re.match(r"\.?[0-9]", token):
            return scalar(float(token.lower().replace("d", "e")))
        return self._named(token)

    def _named(self, name: str) -> Floats:
        if name in self._variables:
            return self._variable(self._variables[name])
        if name == "end" and self._last_index is not None:
            return scalar(self._last_index)
        if name in _CONSTANTS:
            return scalar(_CONSTANTS[name])
        if name in _FUNCTIONS and self._peek() == "(":
            with np.errstate(all="ignore"):
                return _FUNCTIONS[name](self._operand())
        raise NotPlainError

    def _variable(self, variable: Floats | Indexable | None) -> Floats:
        if variable is None:
            raise NotPlainError
        values = variable if isinstance(variable, np.ndarray) else variable.values
        if self._peek() != "(":
            return values.copy()
        self._take()
        rows = self.subscript(values.shape[0])
        self.expect(",")
        columns = self.subscript(values.shape[1])
        self.expect(")")
        require_few_cells(rows, columns)
        return np.asarray(values[np.ix_(rows, columns)])

    def _list(self) -> Floats:
        """One row of items, such as [PD, QD] or [1 4:6]."""
        start = self._tokens[self._place - 1].end()
        while self._take() != "]":
            if not self._peek():
                raise NotPlainError
        text = self._code[start : self._tokens[self._place - 1].start()]
        if "\n" in text:
            raise NotPlainError
        items = []
        for item in split_items(text):
            items.append(value_of(item, self._variables))
            if len(items[-1]) != 1 or sum(each.size for each in items) > _MOST_CELLS:
                raise NotPlainError
        if not items:
            raise NotPlainError
        return np.hstack(items)

    def _peek(self) -> str:
        """The next token, or "" at the end."""
        return self._tokens[self._place][0] if self._place < len(self._tokens) else ""

    def _take(self) -> str:
        token = self._peek()
        self._place += 1
        return token


def require_few_cells(rows: Ints, columns: Ints) -> None:
    if len(rows) * len(columns) > _MOST_CELLS:
        raise NotPlainError
