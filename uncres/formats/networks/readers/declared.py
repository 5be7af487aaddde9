"""The numbers of links and nodes that some formats declare at the head of a file."""

from uncres._values import to_whole

# This is far above any real count, and a float still holds it exactly.
_LARGEST_COUNT = 10**15


def to_count(text: str) -> int:
    return to_whole(text, 0, _LARGEST_COUNT)
