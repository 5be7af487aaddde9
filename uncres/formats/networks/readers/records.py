"""Records: the named values of one feature, edge or node.

Keys are compared as a table's headers are, so `keys` below must be in folded form.
"""

from collections.abc import Set
from typing import Any, TypeAlias

from uncres.formats.tables.columns import fold

Record: TypeAlias = dict[str, Any]


def has_key(record: Record, keys: Set[str]) -> bool:
    """Whether the record has any of these keys, in any spelling."""
    return not keys.isdisjoint(map(fold, record))


def without_keys(record: Record, keys: Set[str]) -> Record:
    """A copy of the record without these keys, in any spelling."""
    return {key: value for key, value in record.items() if fold(key) not in keys}
