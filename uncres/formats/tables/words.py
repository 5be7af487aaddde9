"""Columns of words and codes, which are looked for among all the columns of a table.

A header such as `status` or `direction` may mean anything, so no schema claims it. A rule finds the
column here, judges it by its words, and only then marks it as used.
"""

import re
from collections.abc import Iterable

from uncres.formats.tables.cells import as_text
from uncres.formats.tables.columns import fold
from uncres.formats.tables.table import Table

_WHOLE_NUMBER = re.compile(r"\+?(?P<whole>-?\d+)([.,]0*)?")
_NUMBER = re.compile(r"[-+]?\d*[.,]?\d+")
# Programs write these for no value, here as `word_of` leaves them.
_NO_VALUE = frozenset({"nan", "na", "null", "none"})
_DATABASE_NULL = r"\N"


def find_headers(table: Table, spellings: Iterable[str]) -> list[str]:
    """The table's headers that have one of these spellings, in the order of the spellings."""
    return [
        header
        for spelling in map(fold, spellings)
        for header in table.attributes
        if fold(header) == spelling
    ]


def find_header(table: Table, spellings: Iterable[str]) -> str | None:
    return next(iter(find_headers(table, spellings)), None)


def texts_under(table: Table, header: str) -> list[str]:
    """A column's cells as text, which is empty for an empty cell."""
    return [cell if type(cell) is str else as_text(cell) for cell in table.attributes[header]]


def word_of(text: str) -> str:
    """One form for "In service" and "in_service", and for 1 and 1.0. No value is empty."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if whole_number := _WHOLE_NUMBER.fullmatch(text):
        return whole_number["whole"]
    if is_number(text):
        return text
    word = fold(text)
    if word in _NO_VALUE or text == _DATABASE_NULL:
        return ""
    return word or text


def is_number(word: str) -> bool:
    return _NUMBER.fullmatch(word) is not None
