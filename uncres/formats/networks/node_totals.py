"""Rows of totals in a table of nodes.

Read as a node, such a row would meet its own demand, and that would count as flow. But a node may
be called Total, so a row is left out only if no link touches it.
"""

import re
from pathlib import Path

import numpy as np

from uncres._errors import listing, quote
from uncres.formats.tables.table import Table
from uncres.formats.tables.totals import speaks_of_total

# A table may end with its total, its mean and a few more such rows.
_LAST_ROWS = 4
# Further up, only a label such as 'North total' or 'Subtotal north' counts.
_SUBTOTAL = re.compile(r"\btotals?\W*$|^sub-?total", re.IGNORECASE)


def without_totals(nodes: Table, links: Table) -> Table:
    """The table of nodes without its totals and subtotals."""
    if not nodes.taken:  # A format with no headers has no totals either.
        return nodes
    ids = nodes.read("id", str, "")
    suspects = {name for name in ids[-_LAST_ROWS:] if speaks_of_total(name)}
    if "total" in "".join(ids).casefold():
        suspects.update(filter(_SUBTOTAL.search, ids))
    if suspects:
        suspects = suspects.difference(links.columns["from"], links.columns["to"])
    if not suspects:
        return nodes
    names = listing([quote(name) for name in sorted(suspects)])
    note = f"Skipped {names} in {Path(nodes.origin).name} as totals, since no link touches them."
    kept = [row for row, name in enumerate(ids) if name not in suspects]
    return nodes.take(np.array(kept, np.intp)).with_notes(note)
