"""The words and codes by which a column gives the direction of travel on each link.

Most mean the same in every file. T, F, N and an empty cell do not, so a column is read as a whole,
and the words beside them decide.
"""

from collections.abc import Mapping, Sequence, Set
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from uncres._arrays import Ints
from uncres._errors import InputError, listing, quote
from uncres._values import NO, YES
from uncres.formats.networks import osm
from uncres.formats.tables.table import Table
from uncres.formats.tables.words import find_header, word_of


class Travel(IntEnum):
    """Which way a link may be travelled, compared with how its row or its line runs."""

    UNSTATED = 0
    BOTH = 1
    ALONG = 2
    AGAINST = 3
    NEITHER = 4


_CODES = {
    **dict.fromkeys(("0", "b", "both", "bothways", "bothdirections"), Travel.BOTH),
    **dict.fromkeys(("twoway", "2way", "tw", "bidirectional", "undirected"), Travel.BOTH),
    **dict.fromkeys(("1", "ft", "ab", "fromto", "forward", "forwards"), Travel.ALONG),
    **dict.fromkeys(("oneway", "1way", "directed"), Travel.ALONG),
    **dict.fromkeys(("-1", "tf", "ba", "tofrom", "backward", "backwards"), Travel.AGAINST),
    **dict.fromkeys(("reverse", "reversed"), Travel.AGAINST),
}
_IS_ONE_WAY = {**dict.fromkeys(YES, Travel.ALONG), **dict.fromkeys(NO, Travel.BOTH)}
_IS_TWO_WAY = {**dict.fromkeys(YES, Travel.BOTH), **dict.fromkeys(NO, Travel.ALONG)}
# Geofabrik and HERE write F for from the line's start, T for towards it, and B for both.
_FROM_AND_TOWARDS = {"f": Travel.ALONG, "t": Travel.AGAINST}
_STREET_CODES = frozenset({"ft", "tf"})
# OpenStreetMap has these for a road whose direction changes, so its directions share the capacity.
_CHANGING = dict.fromkeys(("reversible", "alternating"), Travel.BOTH)
# With one of these, a column called `direction` says which links are two-way.
_UNMISTAKABLE = frozenset({"-1", "ft", "tf", "both", "twoway", "bidirectional"})
# Beside such a word, a heading marks a one-way link.
_HEADINGS = (
    *("n", "e", "s", "w", "nb", "eb", "sb", "wb", "north", "east", "south", "west"),
    *("northbound", "eastbound", "southbound", "westbound", "inbound", "outbound"),
)


class Column(NamedTuple):
    """A column of a table of links, with its cells as text."""

    header: str
    texts: Sequence[str]


class Decoded(NamedTuple):
    travel: Ints  # a `Travel` for each row
    notes: list[str]


def decode_one_way(links: Table, column: Column, *, is_tag: bool) -> Decoded:
    """Read a column such as `directed` or `oneway`. Only a map's tag may have unknown words."""
    words = _words_by_text(column)
    meanings = {**_CODES, **_IS_ONE_WAY, **_CHANGING}
    all_words = _all_words(words)
    notes = []
    if "b" in all_words or (_has_capitals_f_or_t(words) and find_header(links, ["fclass"])):
        meanings |= _FROM_AND_TOWARDS
    elif is_tag and _has_capitals_f_or_t(words):
        notes.append(
            f"Under {quote(column.header)}, T and F were read as true and false; if they mean "
            "against and along the line, write TF and FT."
        )
    meanings |= _street_meanings(links, column, words)

    unknown = _unknown(words, meanings)
    if unknown and not is_tag:
        raise InputError(
            f"{_place(links, column, unknown[0])}: {quote(unknown[0])} is neither yes nor no; "
            "write yes, no, or -1 for one-way against the row"
        )
    if unknown:
        shown = listing([quote(text) for text in unknown])
        notes.append(f"Under {quote(column.header)}, {shown} is not known, and counts as empty.")
    if not all_words.isdisjoint(_CHANGING):
        notes.append("A road whose direction changes with the time was taken as two-way.")
    return Decoded(_travel(column, words, meanings), notes)


def decode_two_way(links: Table, column: Column) -> Decoded | None:
    """Read a column such as `two_way`, or give None if it does not hold yes and no."""
    words = _words_by_text(column)
    if _unknown(words, _IS_TWO_WAY):
        return None
    return Decoded(_travel(column, words, _IS_TWO_WAY), [])


def decode_direction(links: Table, column: Column) -> Decoded | None:
    """Read a column such as `dir`, or give None if it is about something else, like the compass."""
    words = _words_by_text(column)
    all_words = _all_words(words)
    is_unmistakable = not all_words.isdisjoint(_UNMISTAKABLE)
    meanings = {**_CODES, **_FROM_AND_TOWARDS}
    if is_unmistakable:
        meanings |= dict.fromkeys(_HEADINGS, Travel.ALONG)
    meanings |= _street_meanings(links, column, words)
    unknown = _unknown(words, meanings)
    if not unknown:
        return Decoded(_travel(column, words, meanings), [])
    if is_unmistakable:
        raise InputError(
            f"{_place(links, column, unknown[0])}: {quote(unknown[0])} is not a direction; write 0 "
            "for two-way, 1 for one-way as written or -1 for one-way against it"
        )
    if all_words.isdisjoint(meanings):
        return None
    note = (
        f"The column {quote(column.header)} was ignored, since {quote(unknown[0])} is not a known "
        "direction; write 0 for two-way, 1 for one-way as written and -1 for one-way against it."
    )
    return Decoded(np.full(links.size, Travel.UNSTATED), [note])


def _words_by_text(column: Column) -> dict[str, list[str]]:
    return {text: _words_in(text) for text in dict.fromkeys(column.texts)}


def _words_in(text: str) -> list[str]:
    """A cell has one word, or none, or several where ways were merged: "[False, True]"."""
    is_list = text.startswith("[") or ";" in text
    parts = osm.values_of(text) if is_list else [text]
    return [word for word in map(word_of, parts) if word]


def _all_words(words: Mapping[str, list[str]]) -> set[str]:
    return {word for in_cell in words.values() for word in in_cell}


def _has_capitals_f_or_t(words: Mapping[str, list[str]]) -> bool:
    return "F" in words or "T" in words


def _street_meanings(
    links: Table, column: Column, words: Mapping[str, list[str]]
) -> dict[str, Travel]:
    """What an empty cell and N mean in a street layer that has FT or TF."""
    all_words = _all_words(words)
    if all_words.isdisjoint(_STREET_CODES):
        return {}
    # The empty word stands for an empty cell.
    meanings = {"": Travel.BOTH}
    if "n" not in all_words or "y" in all_words:
        return meanings
    # Esri and TomTom write N for neither way. Others write it for no, which is both ways.
    if all(words.values()) and not _has_word_for_both(all_words):
        text = next(text for text, in_cell in words.items() if "n" in in_cell)
        raise InputError(
            f"{_place(links, column, text)}: beside FT and TF, {quote(text)} could mean two-way or "
            "closed; write B for a two-way road, and remove a closed one"
        )
    return {**meanings, "n": Travel.NEITHER}


def _has_word_for_both(words: Set[str]) -> bool:
    return any(_CODES.get(word) == Travel.BOTH for word in words)


def _unknown(words: Mapping[str, list[str]], meanings: Mapping[str, Travel]) -> list[str]:
    return [text for text, in_cell in words.items() if not meanings.keys() >= set(in_cell)]


def _travel(column: Column, words: Mapping[str, list[str]], meanings: Mapping[str, Travel]) -> Ints:
    # Of several words the greatest counts, so a road is one-way if any part of it is.
    travel_of_text = {
        text: max(meanings.get(word, Travel.UNSTATED) for word in in_cell or [""])
        for text, in_cell in words.items()
    }
    return np.fromiter(map(travel_of_text.__getitem__, column.texts), np.intp, len(column.texts))


def _place(links: Table, column: Column, text: str) -> str:
    return links.place(column.texts.index(text), column.header)
