"""Picking nodes or links by lists of ids, such as `S,4,7..9`."""

import re
import unicodedata
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeAlias

import numpy as np

from uncres._arrays import Ints
from uncres._errors import InputError, nearest, quote

Ids: TypeAlias = str | int | Iterable[Hashable]

_RANGE = re.compile(r"([0-9]{1,18})\s*\.\.\s*([0-9]{1,18})")


def canonical(name: str) -> str:
    """One form for names that look the same: Unicode has two for an accent, and several spaces."""
    return name if name.isascii() else " ".join(unicodedata.normalize("NFC", name).split())


def positions_of(known: Sequence[str]) -> dict[str, int]:
    """The position of each id, under its own spelling and its canonical one."""
    position = {canonical(name): row for row, name in enumerate(known) if not name.isascii()}
    return position | {name: row for row, name in enumerate(known)}


def select(wanted: Ids, known: Sequence[str], noun: str) -> tuple[Ints, list[str]]:
    """The positions of the wanted ids, each once, and a note on any range with gaps."""
    position = positions_of(known)
    if isinstance(wanted, str) and wanted not in position:
        items = [item.strip() for item in wanted.split(",") if item.strip()]
    elif isinstance(wanted, str) or not isinstance(wanted, Iterable):
        items = [str(wanted)]
    else:
        items = [str(item) for item in wanted]
    if not items:
        raise InputError(f"the list is empty; name at least one {noun}")
    rows, notes = [], []
    for item in items:
        if (row := position.get(item, position.get(canonical(item)))) is not None:
            rows.append(row)
        elif (ends := _RANGE.fullmatch(item)) and (found := _within(ends[1], ends[2], position)):
            rows += found
            if len(found) <= int(ends[2]) - int(ends[1]):
                notes.append(f"Only {len(found):,} of the {noun}s {item} exist; those were taken.")
        elif ends:
            raise InputError(f"no {noun} is in the range {item}; write it as lowest..highest id")
        else:
            raise InputError(f"there is no {noun} {quote(item)}; {nearest(item, known)}")
    return np.array(list(dict.fromkeys(rows)), dtype=np.intp), notes


def _within(first: str, last: str, position: Mapping[str, int]) -> list[int]:
    """007..010 means ids padded to three digits, and 7..10 means ids without padding."""
    low, high, width = int(first), int(last), len(first) if first.startswith("0") else 0
    numbers: Iterable[int] = range(low, high + 1)
    if high - low > len(position):
        numbered = {int(name) for name in position if name.isdecimal() and len(name) <= 18}
        numbers = sorted(number for number in numbered if low <= number <= high)
    names = (str(number).zfill(width) for number in numbers)
    return [position[name] for name in names if name in position]


def select_or_all(wanted: Ids, known: Sequence[str], noun: str) -> tuple[Ints, list[str]]:
    """As `select`, where the word `all` means every id unless it is one."""
    if wanted in ("all", ("all",)) and "all" not in known:
        return np.arange(len(known)), []
    return select(wanted, known, noun)


def id_order(ids: Sequence[str]) -> Ints:
    """The positions that sort the ids: whole numbers by their value, and then the rest as text."""

    def key(row: int) -> tuple[bool, int, str]:
        number = ids[row].isdecimal()
        return not number, len(ids[row]) * number, ids[row]

    return np.array(sorted(range(len(ids)), key=key), np.intp)
