"""The ids of nodes and links: comparing them, sorting them, and picking by lists like `S,4,7..9`.

An id is text, so 007 is not 7. But 7.0 is 7, since programs write whole numbers so. In a list, an
item that is an id always means that id, even if it looks like a range or like a list itself.
An item that is no id may be the name of one node, or the id of a line that was split into pieces.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import TypeAlias

import numpy as np

from uncres._arrays import Ints
from uncres._errors import InputError, nearest, quote, some

Ids: TypeAlias = str | int | Iterable[Hashable]
Names: TypeAlias = Sequence[str | None]  # a name or None for each id
_Pieces: TypeAlias = Mapping[str, list[int]]

# Any number of so many digits fits in 64 bits. A longer id is never taken as a number.
_MOST_DIGITS = 18
_NUMBER = f"[0-9]{{1,{_MOST_DIGITS}}}"
_RANGE = re.compile(rf"(?P<first>{_NUMBER})\s*\.\.\s*(?P<last>{_NUMBER})")
# pandas writes 2.0, or 2,0 with a decimal comma, and R writes 100000 as 1e+05.
_WITH_ZERO_DECIMALS = re.compile(r"(?P<whole>-?(0|[1-9][0-9]*))[.,]0+")
_WITH_EXPONENT = re.compile(r"[1-9](\.[0-9]{1,4})?e\+(0[5-9]|1[0-4])")
# The pieces of the line 7 are the links 7#1, 7#2 and so on. A spreadsheet leaves such ids alone.
_PIECE_MARK = "#"


def piece_id(line_id: str, number: int) -> str:
    return f"{line_id}{_PIECE_MARK}{number}"


def _pieces_of_lines(known: Sequence[str]) -> dict[str, list[int]]:
    """The positions of the pieces of each line that was split."""
    pieces: dict[str, list[int]] = {}
    for row, name in enumerate(known):
        if _PIECE_MARK in name:
            line_id, _, number = name.rpartition(_PIECE_MARK)
            if number.isdecimal():
                pieces.setdefault(canonical(line_id), []).append(row)
    return pieces


def canonical(name: str) -> str:
    """One form for all the names that stand for one id."""
    return plain_number(same_looking(name))


def plain_number(name: str) -> str:
    """A whole number that was written as a float, in digits alone. Any other name stays."""
    if name.isalnum():
        return name
    if with_decimals := _WITH_ZERO_DECIMALS.fullmatch(name):
        return with_decimals["whole"]
    if _WITH_EXPONENT.fullmatch(name):
        return str(int(float(name)))
    return name


def same_looking(name: str) -> str:
    """One form for names that look the same: Unicode has two for an accent, and several spaces."""
    if name.isascii():
        return name
    return " ".join(unicodedata.normalize("NFC", name).split())


def is_whole_number(name: str) -> bool:
    """Whether an id can be taken as a number."""
    return name.isdecimal() and len(name) <= _MOST_DIGITS


def positions_of(known: Sequence[str], names: Names = ()) -> dict[str, int]:
    """The position of each id, under its spelling, its canonical one, and a name that it alone has.

    A name that is a number is left out, since it would pass for an id that does not exist.
    """
    uses = Counter(names)
    by_name = {
        canonical(name): row
        for row, name in enumerate(names)
        if name and uses[name] == 1 and not canonical(name).isdecimal()
    }
    by_canonical = {canonical(name): row for row, name in enumerate(known) if not name.isdecimal()}
    by_spelling = {name: row for row, name in enumerate(known)}
    return by_name | by_canonical | by_spelling


def find(name: str, position: Mapping[str, int]) -> int | None:
    """The position of an id among `positions_of`. Its own spelling comes before any other."""
    if name in position:
        return position[name]
    return position.get(canonical(name))


def select(
    wanted: Ids, known: Sequence[str], noun: str, names: Names = ()
) -> tuple[Ints, list[str]]:
    """The positions of the wanted ids, each once, and a note on any range with gaps."""
    position = positions_of(known, names)
    pieces = _pieces_of_lines(known) if noun != "node" else {}
    items = _items(wanted, position, pieces)
    if not items:
        raise InputError(f"the list is empty; name at least one {noun}")
    rows = []
    notes = []
    for item in items:
        row = find(item, position)
        if row is not None:
            rows.append(row)
        elif canonical(item) in pieces:
            rows += pieces[canonical(item)]
        elif id_range := _RANGE.fullmatch(item):
            range_rows, range_notes = _select_range(id_range, position, pieces, noun)
            rows += range_rows
            notes += range_notes
        else:
            raise _unknown(item, known, noun, names)
    distinct_rows = list(dict.fromkeys(rows))
    return np.array(distinct_rows, np.intp), notes


def select_or_all(
    wanted: Ids, known: Sequence[str], noun: str, names: Names = ()
) -> tuple[Ints, list[str]]:
    """As `select`, where the word `all` means every id unless it is one."""
    if wanted in ("all", ("all",)) and "all" not in known:
        return np.arange(len(known)), []
    return select(wanted, known, noun, names)


def _unknown(item: str, known: Sequence[str], noun: str, names: Names) -> InputError:
    namesakes = [known[row] for row, name in enumerate(names) if name == item]
    if namesakes:
        return InputError(f"{quote(item)} is the name of {some(noun, namesakes)}; give an id")
    choices = [*known, *filter(None, names)]
    return InputError(f"there is no {noun} {quote(item)}; {nearest(item, choices)}")


def _items(wanted: Ids, position: Mapping[str, int], pieces: _Pieces) -> list[str]:
    """The ids and ranges that are wanted, each as text."""
    if isinstance(wanted, str):
        if wanted in position or wanted in pieces:
            return [wanted]
        return [item.strip() for item in wanted.split(",") if item.strip()]
    if isinstance(wanted, Iterable):
        return [str(item) for item in wanted]
    return [str(wanted)]


def _select_range(
    id_range: re.Match[str], position: Mapping[str, int], pieces: _Pieces, noun: str
) -> tuple[list[int], list[str]]:
    """007..010 means ids that are padded to three digits, and 7..10 means ids without padding."""
    low = int(id_range["first"])
    high = int(id_range["last"])
    width = len(id_range["first"]) if id_range["first"].startswith("0") else 0
    known = position.keys() | pieces.keys()
    names = (str(number).zfill(width) for number in _numbers_to_try(low, high, known))
    found = [
        [position[name]] if name in position else pieces[name] for name in names if name in known
    ]
    rows = list(chain.from_iterable(found))

    text = id_range[0]
    if not rows:
        raise InputError(f"no {noun} is in the range {text}; write it as lowest..highest id")
    if len(found) < high - low + 1:
        return rows, [f"Only {len(found):,} of the {noun}s {text} exist; those were taken."]
    return rows, []


def _numbers_to_try(low: int, high: int, known: Collection[str]) -> Iterable[int]:
    """The numbers of a range. For a range that is longer than the list of ids, only the ids'."""
    if high - low <= len(known):
        return range(low, high + 1)
    numbers = {int(name) for name in known if is_whole_number(name)}
    return sorted(number for number in numbers if low <= number <= high)


def id_order(ids: Sequence[str]) -> Ints:
    """The positions that sort the ids: whole numbers by their value, and then the rest as text."""
    order = sorted(range(len(ids)), key=lambda row: _sort_key(ids[row]))
    return np.array(order, np.intp)


def _sort_key(name: str) -> tuple[bool, int, str]:
    is_text = not name.isdecimal()
    # Of two numbers the shorter is taken as the smaller, so neither has to be converted.
    digits = 0 if is_text else len(name)
    return is_text, digits, name
