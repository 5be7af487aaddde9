"""Columns that say whether a link or a node is in use, such as `in_service` and `status`.

This module says what their words mean, and `in_use` acts on them. An empty cell is in use, and so
is a word that is not known, with a note.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from uncres._arrays import Ints
from uncres._errors import listing, quote
from uncres._values import NO, YES
from uncres.formats.tables.columns import fold
from uncres.formats.tables.table import Table
from uncres.formats.tables.words import find_headers, is_number, texts_under, word_of


class Status(IntEnum):
    """Where several columns speak of one row, the greatest of their statuses counts."""

    IN_USE = 0
    PLANNED = 1
    OUT_OF_SERVICE = 2
    GIVEN_UP = 3


def _words(text: str) -> frozenset[str]:
    return frozenset(fold(word) for word in text.split(","))


_WORDS = {
    Status.IN_USE: _words(
        "in service, in use, in operation, in, on, online, up, ok, open, opened, active, enabled, "
        "operational, operating, available, existing, existent, built, constructed, completed, "
        "commissioned, current, normal, energized, energised, connected, live, working, functional"
    ),
    Status.PLANNED: _words(
        "planned, proposed, projected, future, candidate, approved, permitted, in planning, "
        "construction, under construction, in construction, unbuilt, not built, not yet built"
    ),
    Status.OUT_OF_SERVICE: _words(
        "out of service, not in service, oos, out of use, not in use, out of order, out, outage, "
        "off, offline, down, closed, road closed, temporarily closed, shut, blocked, impassable, "
        "inactive, not active, disabled, unavailable, not operational, non-operational, suspended, "
        "de-energized, de-energised, disconnected, mothballed, maintenance, under maintenance"
    ),
    Status.GIVEN_UP: _words(
        "abandoned, disused, retired, decommissioned, removed, demolished, dismantled, razed, "
        "permanently closed, vacated, cancelled, canceled, deleted"
    ),
}
_STATUS_OF_WORD = {word: status for status, words in _WORDS.items() for word in words}

# Under these headers yes means in use, and under the next ones it means out of service.
_IN_USE_HEADERS = (
    *("in_service", "is_in_service", "in_use", "active", "is_active", "enabled", "is_enabled"),
    *("operational", "available", "online", "open", "is_open"),
    *("status", "br_status", "branch_status", "line_status", "link_status", "road_status"),
    *("node_status", "bus_status", "gen_status", "load_status", "initial_status"),
    *("service_status", "operational_status", "operating_status", "lifecycle", "lifecycle_status"),
)
_OUT_OF_USE_HEADERS = (
    *("out_of_service", "outserv", "inactive", "disabled", "closed", "is_closed", "blocked"),
)

# In a power grid a closed line or switch conducts, and an open one does not.
_SWITCH_WORDS = {"closed": Status.IN_USE, "open": Status.OUT_OF_SERVICE}
_SWITCH_HEADERS = _words("closed, is_closed, open, is_open")


class StatusColumn(NamedTuple):
    header: str
    statuses: Ints  # by row


def read_statuses(table: Table) -> tuple[Table, list[StatusColumn]]:
    """The table with notes on what was not understood, and each of its columns of statuses."""
    headers = find_headers(table, (*_IN_USE_HEADERS, *_OUT_OF_USE_HEADERS))
    named = table.taken.get("in_service")
    if named is not None and fold(named) != fold("in_service"):
        headers = [named]
    # A header that the user has given to another column is no status.
    claimed = {header for name, header in table.taken.items() if name != "in_service"}

    columns = []
    for header in headers:
        if header in claimed:
            continue
        texts = texts_under(table, header)
        word_of_text = {text: word_of(text) for text in dict.fromkeys(texts)}
        meanings, notes = _meanings(table, header, word_of_text)
        status_of = {text: meanings.get(word, Status.IN_USE) for text, word in word_of_text.items()}
        columns.append(StatusColumn(header, np.array(list(map(status_of.get, texts)), np.intp)))
        table = table.with_used(header).with_notes(*notes)
    return table, columns


def _meanings(
    table: Table, header: str, word_of_text: dict[str, str]
) -> tuple[dict[str, Status], list[str]]:
    """The status that each word stands for in this column, and notes on what was assumed."""
    words = set(word_of_text.values()) - {""}
    is_power_grid = "bus" in fold(table.taken.get("from", ""))
    switch_note = "As in a power grid, a closed line was taken to conduct, and an open one not."
    if is_power_grid and "closed" in words and words <= _SWITCH_WORDS.keys():
        return _SWITCH_WORDS, [switch_note]

    notes = []
    yes_is_in_use = fold(header) not in map(fold, _OUT_OF_USE_HEADERS)
    if is_power_grid and fold(header) in _SWITCH_HEADERS:
        yes_is_in_use = not yes_is_in_use
        notes.append(switch_note)
    in_use, out_of_use = (YES, NO) if yes_is_in_use else (NO, YES)
    meanings = {
        **_STATUS_OF_WORD,
        **dict.fromkeys(in_use, Status.IN_USE),
        **dict.fromkeys(out_of_use, Status.OUT_OF_SERVICE),
    }

    unknown = [text for text, word in word_of_text.items() if word and word not in meanings]
    if not unknown:
        return meanings, notes
    shown = listing([quote(text) for text in unknown])
    remedy = "write 'out of service' for what is not"
    if any(is_number(word_of_text[text]) for text in unknown):
        # Among other numbers, 0 and 1 need not mean no and yes.
        return _STATUS_OF_WORD, [
            f"The column {quote(header)} has codes that are not known ({shown}), so every number "
            f"in it was taken as in use; {remedy}."
        ]
    return meanings, [*notes, f"Under {quote(header)}, {shown} was taken as in use; {remedy}."]
