"""The pieces that a result's page is made of: paragraphs, tables and hints."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import singledispatch
from importlib import import_module
from importlib.util import find_spec
from typing import NamedTuple, TypeAlias

from uncres._result import Result

_UNPRINTABLE = re.compile(
    "["
    "\x00-\x1f\x7f-\x9f"  # control characters
    "\u202a-\u202e\u2066-\u2069"  # marks that change the direction of writing
    "\ud800-\udfff\ufffe\uffff"  # surrogates and non-characters, which XML forbids
    "]"
)
# A table of this many rows about fills a terminal.
_MOST_ROWS = 40


class Table(NamedTuple):
    """A table of text. Its first `names` columns hold names, and the rest hold numbers."""

    headers: Sequence[str]
    rows: list[Sequence[str]]
    names: int


class Column(NamedTuple):
    """`texts` are shown. A column of numbers has their `values` too, to sort and filter by."""

    header: str
    texts: Sequence[str]
    values: Sequence[float | None] | None = None


class Listing(NamedTuple):
    """A page's own main table, which a report shows whole in place of that of all figures.

    The columns of names come first. `more` is the option that lists all rows.
    """

    title: str
    columns: Sequence[Column]
    more: str


class Hint(str):
    """Advice that makes sense only at the command line."""


# A plain string is a paragraph.
Part: TypeAlias = str | Table


@singledispatch
def body(result: Result) -> Iterator[Part | Listing]:
    """What a page says between the summary and the settings. Each kind of result registers one.

    A result of a user's own has none, and shows its summary and its notes.
    """
    return iter(())


def register_for(result: Result, package: str) -> None:
    """Import the module of this package, of pages or of plots, that registers the result's kind.

    It is named after the analysis package that defines the result, or the class that it extends.
    Only that one is imported, because each imports its analysis.
    """
    for kind in type(result).__mro__:
        top, *inner = kind.__module__.split(".")
        if top == "uncres" and inner and find_spec(f"{package}.{inner[0]}"):
            import_module(f"{package}.{inner[0]}")
            return


def printable(text: str) -> str:
    """Users' text, with whatever would steer a terminal or break a drawing spelled out."""
    return _UNPRINTABLE.sub(_escape_sequence, text)


def _escape_sequence(character: re.Match[str]) -> str:
    return ascii(character[0]).strip("'")


def share(number: float, digits: int = 3) -> str:
    """A belief or a response as text. Only what is exactly 1 is shown as 1."""
    if number == 1:
        return "1"
    text = f"{number:.{digits}f}"
    if float(text) == 1:
        return ">0." + "9" * digits
    return text


def table(headers: Sequence[str], rows: Iterable[Sequence[str]], names: int) -> Table:
    """A table of all these rows, whose first `names` columns hold names."""
    return Table(headers, list(rows), names)


def long_table(
    headers: Sequence[str], rows: Sequence[Sequence[str]], names: int, more: str = "--out FILE.csv"
) -> Iterator[Part]:
    """A table that is cut short if need be. `more` is the option that lists all of its rows."""
    yield table(headers, rows[:_MOST_ROWS], names)
    if len(rows) > _MOST_ROWS:
        yield f"And {len(rows) - _MOST_ROWS:,} more."
        yield Hint(f"{more} lists them all.")


def cut_short(listing: Listing) -> Iterator[Part]:
    """A listing as a terminal or a notebook shows it."""
    columns = listing.columns
    if not columns:
        return iter(())
    rows = list(zip(*(column.texts for column in columns), strict=True))
    names = sum(column.values is None for column in columns)
    return long_table([column.header for column in columns], rows, names, listing.more)
