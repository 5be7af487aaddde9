"""The most that is read. Each limit is well above real use, and keeps a bad file harmless."""

from uncres._errors import InputError

FILE_BYTES = 500 * 10**6
UNZIPPED_BYTES = 1000 * 10**6
ROWS = 5 * 10**6
CELLS = 50 * 10**6  # of a worksheet, the empty ones between its corners too
CELL_CHARACTERS = 10**7
NESTING = 100
TITLE_LINES = 30


def require_within(place: object, count: int, most: int, things: str) -> None:
    if count > most:
        raise InputError(
            f"{place}: it has more than {most:,} {things}, which is the limit; "
            "take a part of it, or leave out what is not needed"
        )
