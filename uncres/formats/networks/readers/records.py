"""Records: the named values of one feature, edge or node.

Keys are compared as a table's headers are, so `keys` below must be in folded form.
"""

from collections.abc import Sequence, Set
from typing import Any, TypeAlias

from uncres.formats.tables.columns import fold

Record: TypeAlias = dict[str, Any]


def has_key(record: Record, keys: Set[str]) -> bool:
    """Whether the record has any of these keys, in any spelling."""
    return not keys.isdisjoint(map(fold, record))


def stated_ends(ends: Sequence[tuple[str, str]], records: Sequence[Record]) -> list[Record] | None:
    """The `from` and `to` of each edge, if all have their own two ends under those keys.

    OSMnx adds them when it makes a graph undirected, so that a one-way street keeps its direction.
    """
    stated = []
    for edge_ends, record in zip(ends, records, strict=True):
        tail = str(record.get("from"))
        head = str(record.get("to"))
        if {tail, head} != set(edge_ends):
            return None
        stated.append({"from": tail, "to": head})
    return stated


def without_keys(record: Record, keys: Set[str]) -> Record:
    """A copy of the record without these keys, in any spelling."""
    return {key: value for key, value in record.items() if fold(key) not in keys}
