"""The most that is read. Each limit is well above real use, and keeps a bad file harmless."""

from uncres._errors import InputError

FILE_BYTES = 500 * 10**6
UNZIPPED_BYTES = 1000 * 10**6  # This is for all the parts of a workbook together.
ROWS = 5 * 10**6
CELLS = 50 * 10**6  # This is for one worksheet, and counts the empty cells between its corners.
CELL_CHARACTERS = 10**7
NESTING = 100  # An XML document may have so many levels of elements.
TITLE_LINES = 30  # A table's header is looked for among so many of its first lines.


def require_within(place: object, count: int, most: int, things: str) -> None:
    """Refuse the input at `place` if it has more than `most` of these things."""
    if count > most:
        raise InputError(
            f"{place}: it has more than {most:,} {things}, which is the limit; "
            "take a part of it, or leave out what is not needed"
        )
