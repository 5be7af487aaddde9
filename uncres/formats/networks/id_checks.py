"""Checks for ids that are allowed but look like mistakes.

Each check is one function. It returns notes, or raises an error if the result would be wrong.
"""

import re

import numpy as np

from uncres._arrays import Flags
from uncres._errors import InputError, counted, listing
from uncres.formats.networks.numbering import Numbering
from uncres.formats.tables.columns import fold
from uncres.formats.tables.table import Table

_ID_HEADER = re.compile(r"[ _]id$", re.IGNORECASE)  # such as "Road ID"
_WORDS_FOR_TOTAL = {"total", "totals", "grandtotal", "sum", "summe", "合计", "总计"}


def check_ids(links: Table, numbering: Numbering) -> list[str]:
    """Run every check, and give their notes."""
    is_linked = np.zeros(len(numbering.ids), bool)
    is_linked[numbering.tails] = True
    is_linked[numbering.heads] = True
    _refuse_row_of_totals(numbering, is_linked)
    return [
        *_unused_column_of_ids(links),
        *_nodes_without_links(numbering.ids, is_linked),
        *_ids_that_differ_in_case(numbering.ids),
    ]


def _refuse_row_of_totals(numbering: Numbering, is_linked: Flags) -> None:
    """Read as a node, a row of totals would meet its own demand, and that would count as flow."""
    for table, nodes in numbering.node_tables:
        if table.size == 0:
            continue
        last = nodes[-1]
        if not is_linked[last] and fold(numbering.ids[last]) in _WORDS_FOR_TOTAL:
            place = table.place(table.size - 1, "id")
            raise InputError(f"{place}: it is a row of totals; remove it")


def _unused_column_of_ids(links: Table) -> list[str]:
    # Only a table whose columns were found by their headers has anything in `taken`.
    if "id" in links.columns or not links.taken:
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
