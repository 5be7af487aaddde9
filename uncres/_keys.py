"""How the fields of a result or a record become the keys of its JSON document."""

from dataclasses import Field
from typing import Any

# The metadata of a field that is kept only for drawing and saving, and is never written.
HIDDEN = {"hidden": True}
# The metadata of a field whose key is written only where its value is not None.
OPTIONAL = {"optional": True}

# Python reserves `from`, so these fields have longer names than their keys.
_RENAMED = {"from_node": "from", "to_node": "to"}


def is_hidden(field: Field[Any]) -> bool:
    return field.name.startswith("_") or field.metadata == HIDDEN


def is_optional(field: Field[Any]) -> bool:
    return field.metadata == OPTIONAL


def key_of(field: Field[Any]) -> str:
    return _RENAMED.get(field.name, field.name)
