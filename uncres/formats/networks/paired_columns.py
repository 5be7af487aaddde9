"""Pairs of columns that hold a value for each direction, such as AB_capacity and BA_capacity."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import fold
from uncres.formats.tables.table import Table
from uncres.formats.tables.words import texts_under, word_of
from uncres.network.attributes import Attributes, Source, merge
from uncres.network.graph import POSITION

# These mark the two directions, at the start or at the end of a header. TransCAD and AequilibraE
# write the first, and Esri the second.
_MARKS = (("ab", "ba"), ("ft", "tf"), ("forward", "backward"), ("fwd", "bwd"))
# pgRouting marks only the second, as in `capacity` and `reverse_capacity`.
_REVERSE = "reverse"
# A pair with such a name bears on travel. Others, such as counts of traffic, are only kept.
_BEARS_ON_TRAVEL = re.compile(r"time|minutes|speed|lanes")
# Where a schema has these columns, a pair can stand for them. A cost is that of the whole road.
_BY_DIRECTION = frozenset({"capacity", "time", "speed"})
_AROUND_NAME = " _:.-"


class Pair(NamedTuple):
    name: str  # the headers without their marks
    along: str  # the header for travel from the row's first node to its second
    against: str
    column: str | None  # the column of the schema that it stands for, if any

    @property
    def is_of_lanes(self) -> bool:
        return fold(self.name) == "lanes"


def find_pairs(links: Table, reading: ReadingOptions) -> list[Pair]:
    """The pairs that bear on travel. A plain column of the same name comes before a pair."""
    if POSITION in links.attributes and "directed" in links.attributes:
        return []  # In a graph from `to_networkx`, each direction has its values already.
    headers = {fold(header): header for header in links.attributes}
    # OpenStreetMap's lanes have rules of their own, which `osm` applies.
    headers.pop(fold("lanes:forward"), None)
    pairs: dict[str, Pair] = {}
    for name, along, against in _marked_headers(headers):
        column = _column_of(name, along, against, links, reading)
        is_hidden = fold(name) in headers and name != along
        if column is not None:
            pairs.setdefault(column, Pair(name, along, against, column))
        elif _BEARS_ON_TRAVEL.search(fold(name)) and not is_hidden:
            pairs.setdefault(name, Pair(name, along, against, None))
    return sorted(pairs.values(), key=lambda pair: pair.column != "capacity")


def _marked_headers(headers: Mapping[str, str]) -> Iterator[tuple[str, str, str]]:
    """The name and the two headers of each pair. `headers` are by their folded forms."""
    for folded, header in headers.items():
        if _REVERSE + folded in headers:
            yield header, header, headers[_REVERSE + folded]
        for along, against in _MARKS:
            at_start = against + folded.removeprefix(along)
            at_end = folded.removesuffix(along) + against
            if folded.startswith(along) and at_start in headers:
                name = re.sub(along, "", header, count=1, flags=re.IGNORECASE)
                yield name.strip(_AROUND_NAME), header, headers[at_start]
            elif folded.endswith(along) and at_end in headers:
                name = re.sub(rf"[\W_]?{along}(?=\W*$|\s*[(\[])", "", header, flags=re.IGNORECASE)
                yield name.strip(_AROUND_NAME), header, headers[at_end]


def _column_of(
    name: str, along: str, against: str, links: Table, reading: ReadingOptions
) -> str | None:
    schema = reading.link_schema
    for column in sorted(schema.numeric & _BY_DIRECTION):
        taken = links.taken.get(column)
        if taken in (along, against):
            # With --undirected, a user who names one of the two means it for both directions.
            return None if column in reading.column and reading.undirected else column
        if column not in links.columns and fold(name) in schema.spellings(column):
            return column
    return None


def is_open(links: Table, header: str) -> Flags:
    """Whether each row has a value for this direction. Tools write 0 or -1 for none."""
    texts = texts_under(links, header)
    closed = {text for text in set(texts) if word_of(text) in ("", "0", "-1")}
    return np.array([text not in closed for text in texts], bool)


def differs(links: Table, pair: Pair) -> Flags:
    by_row = zip(texts_under(links, pair.along), texts_under(links, pair.against), strict=True)
    return np.array([along != against for along, against in by_row], bool)


def attributes_by_direction(
    whole: Attributes, taken: Attributes, pairs: Sequence[Pair], rows: Ints, is_against: Flags
) -> Attributes:
    """Add a column for each pair, under its name, with the value for each link's own direction.

    `whole` has the file's rows, and `taken` has those of the links, which are `rows` of the file's.
    """
    by_name = {pair.name: pair for pair in pairs}
    if not by_name:
        return taken
    stacked_rows = 2 * rows + np.where(is_against, 1, 0)
    by_direction = Attributes(len(rows), [Source(_Interleaved(whole, by_name), stacked_rows)])
    return merge(len(rows), [taken, by_direction])


@dataclass(frozen=True, eq=False)
class _Interleaved:
    """A table with two rows for each of the file's: one along it, and then one against it."""

    attributes: Attributes
    pairs: Mapping[str, Pair]

    @property
    def headers(self) -> Collection[str]:
        return self.pairs.keys()

    def cells(self, header: str) -> list[Any]:
        pair = self.pairs[header]
        by_row = zip(self.attributes[pair.along], self.attributes[pair.against], strict=True)
        return [cell for both in by_row for cell in both]

    def numbers(self, header: str, rows: Ints) -> Floats:
        pair = self.pairs[header]
        both = [self.attributes.numbers(pair.along), self.attributes.numbers(pair.against)]
        return np.column_stack(both).ravel()[rows]
