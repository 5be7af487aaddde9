"""Checks for ids that are allowed but look like mistakes.

Each check is one function. It returns notes.
"""

import re
import unicodedata

import numpy as np

from uncres._arrays import Flags
from uncres._errors import counted, listing, quote
from uncres.formats.networks.numbering import Numbering
from uncres.formats.tables.table import Table

_ID_HEADER = re.compile(r"[ _]id$", re.IGNORECASE)  # such as "Road ID"

# These marks tell ids apart: the one in 1-12 or 11-2, and the sign of -1, A+ or A-.
_BETWEEN_DIGITS = re.compile(r"(?<=[0-9])(?:[^\w\0]|_)+(?=[0-9])")
_MINUS_SIGN = re.compile(r"-(?:(?<=\0-)(?=[0-9])|(?=\0))")
# In Unicode's categories, these are punctuation, spaces, and characters that do not show.
_SLIP_CATEGORIES = ("P", "Z", "C")
_ACCENTS = range(0x300, 0x370)
_SEPARATOR = "\0"


def check_ids(links: Table, numbering: Numbering) -> list[str]:
    """Run every check, and give their notes."""
    is_linked = np.zeros(len(numbering.ids), bool)
    is_linked[numbering.tails] = True
    is_linked[numbering.heads] = True
    return [
        *numbering.notes,
        *_unused_column_of_ids(links),
        *_nodes_without_links(numbering.ids, is_linked),
        *_similar_ids(numbering.ids),
    ]


def _unused_column_of_ids(links: Table) -> list[str]:
    # Only a table whose columns were found by their headers has anything in `taken`.
    if "id" in links.taken or not links.taken:
        return []
    for header in links.headers:
        if header not in links.taken.values() and _ID_HEADER.search(header):
            return [f'Links are numbered by row; for your own ids, pass --column "id={header}".']
    return []


def _nodes_without_links(ids: tuple[str, ...], is_linked: Flags) -> list[str]:
    unlinked = [ids[node] for node in np.flatnonzero(~is_linked)]
    if not unlinked:
        return []
    return [f"No link touches {counted(len(unlinked), 'node')}: {listing(unlinked)}."]


def _similar_ids(ids: tuple[str, ...]) -> list[str]:
    joined = "".join(ids)
    if joined.isascii() and joined.isdecimal():
        return []
    keys = _without_slips(ids)
    if len(set(keys)) == len(keys):
        return []
    return [*_ids_that_differ_in_case(ids), *_ids_that_differ_by_a_slip(ids, keys)]


def _ids_that_differ_in_case(ids: tuple[str, ...]) -> list[str]:
    first_spelling: dict[str, str] = {}
    pairs = []
    for name in ids:
        first = first_spelling.setdefault(name.casefold(), name)
        if first != name:
            pairs.append(f"{first}/{name}")
    if not pairs:
        return []
    return [f"Ids that differ only in case are different nodes: {listing(pairs)}."]


def _ids_that_differ_by_a_slip(ids: tuple[str, ...], keys: list[str]) -> list[str]:
    first_spelling: dict[str, str] = {}
    pairs = []
    for name, key in zip(ids, keys, strict=True):
        first = first_spelling.setdefault(key, name)
        if key and first.casefold() != name.casefold():
            pairs.append(f"{quote(first)}/{quote(name)}")
    if not pairs:
        return []
    return [
        "Ids that differ only in punctuation, spaces, accents or the width of letters are "
        f"different nodes: {listing(pairs)}. If they are one place, spell them alike."
    ]


def _without_slips(ids: tuple[str, ...]) -> list[str]:
    """What is left of each id without all that a slip could change."""
    # There may be millions of ids, so they are treated as one text.
    text = _SEPARATOR.join(["", *(name.replace(_SEPARATOR, "") for name in ids), ""])
    text = unicodedata.normalize("NFKD", text).casefold()
    # Unicode counts these two replacements as symbols, so they are kept.
    text = _BETWEEN_DIGITS.sub("|", text)
    text = _MINUS_SIGN.sub("~", text)
    dropped = {ord(each): None for each in set(text) - {_SEPARATOR} if _could_be_slip(each)}
    return text.translate(dropped).split(_SEPARATOR)[1:-1]


def _could_be_slip(character: str) -> bool:
    is_accent = ord(character) in _ACCENTS
    return is_accent or unicodedata.category(character).startswith(_SLIP_CATEGORIES)
