"""Trips in the TNTP format.

After the metadata, a line such as `Origin 1` is followed by entries such as `2 : 100.0;`, each a
destination and its trips. The total that the metadata declares shows up a file that was cut short.
"""

import math
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from uncres._errors import InputError, at, quote
from uncres._values import to_limit
from uncres._wording import amount
from uncres.formats import limits
from uncres.formats.networks.readers import tntp
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.table import Table
from uncres.formats.text import read_text
from uncres.formats.trips.pairs import Pair, table_of_pairs

_TOKEN = re.compile(
    r"""
      origin \s+ (\d+)           # a new origin
    | (\d+) \s*:\s* ([^\s;:]+)   # a destination and its trips
    | ([^\s;]+)                  # anything else
    """,
    re.IGNORECASE | re.VERBOSE,
)
# No zone's number is longer, and `int` refuses the very longest with an error.
_MOST_DIGITS = 30

_TOTAL_TAG = "TOTAL OD FLOW"
# Entries are rounded, so their sum may fall a little short. Below this share, some are missing.
_LEAST_SHARE_OF_TOTAL = 0.99
# A smaller relative difference from the declared total is not worth a note.
_TOTAL_TOLERANCE = 1e-6


def read_tntp_trips(path: Path, reading: ReadingOptions) -> Table:
    text, _, notes = read_text(path, reading.encoding)
    tags, _, lines = tntp.split(text)
    pairs = _read_pairs(path, lines)
    if not pairs:
        raise InputError(
            f"{path}: there are no trips; give a TNTP trips file, such as X_trips.tntp"
        )
    table = table_of_pairs(str(path), pairs, notes)
    return table.with_notes(*_check_total(path, table, tags))


def _read_pairs(path: Path, lines: Iterable[tuple[int, str]]) -> list[Pair]:
    pairs: list[Pair] = []
    origin = None
    for number, line in lines:
        for new_origin, destination, trips, anything_else in _TOKEN.findall(line):
            if new_origin:
                origin = _zone_id(new_origin)
            elif anything_else or origin is None:
                raise InputError(
                    f"{path}, line {number}: {quote(line)} is neither 'Origin 1' nor entries such "
                    "as '2 : 100.0;' under one; give a whole TNTP trips file"
                )
            else:
                pairs.append((number, origin, _zone_id(destination), trips))
        limits.require_within(path, len(pairs), limits.ROWS, "pairs")
    return pairs


def _zone_id(digits: str) -> str:
    """A zone's number without leading zeros, as the network has it."""
    return str(int(digits[:_MOST_DIGITS]))


def _check_total(path: Path, table: Table, tags: Mapping[str, str]) -> list[str]:
    """Refuse a file that was cut short. Return a note if its total differs in any other way."""
    total = math.fsum(table.read("trips", to_limit, 0.0))
    with at(f"{path}, <{_TOTAL_TAG}>"):
        declared = to_limit(tags.get(_TOTAL_TAG) or total)
    difference = f"declares {amount(declared)} trips but has {amount(total)}"
    if total < _LEAST_SHARE_OF_TOTAL * declared:
        raise InputError(f"{path}: it {difference}; get the whole file, or correct <{_TOTAL_TAG}>")
    if math.isclose(total, declared, rel_tol=_TOTAL_TOLERANCE):
        return []
    return [f"{path.name} {difference}."]
