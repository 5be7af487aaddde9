"""What the 99-method cannot show: any belief beyond the first or the last of its table.

A resilience beyond the table comes out as exactly 0 or 1, and is then only a bound.
"""

import math

from uncres._arrays import Floats
from uncres._wording import percent

# In millionths, even the ends of the largest table are told from 0 and 1.
_PARTS = 10**6


def belief_in_words(resilience: float, points: int | None) -> str:
    """A resilience as a percentage. `points` is the size of the table that gave it, if one did."""
    if points is not None and resilience == 1:
        return f"at least {_last_belief(points)}"
    if points is not None and resilience == 0:
        return f"under {_first_belief(points)}"
    return percent(resilience)


def notes_on_table_ends(resiliences: Floats, belief: float, points: int | None) -> list[str]:
    """Tell of resiliences beyond the table, and of an assured response at such a `belief`."""
    if points is None:
        return []
    table = f"The 99-method's table runs from {_first_belief(points)} to {_last_belief(points)}"
    meanings = [
        f"{end} means {belief_in_words(end, points)}" for end in (0, 1) if end in resiliences
    ]
    notes = []
    if meanings:
        notes.append(f"{table}, so a resilience of {' and '.join(meanings)}.")
    if not 1 / (points + 1) <= belief <= points / (points + 1):
        notes.append(
            f"{table}, so the assured response is that at its nearer end, and not at a belief of "
            f"{belief:g}; raise --points, or take --method exact."
        )
    return notes


def _first_belief(points: int) -> str:
    """It is rounded up, and the last one down, so that neither bound claims too much."""
    return _as_percentage(math.ceil(_PARTS / (points + 1)))


def _last_belief(points: int) -> str:
    return _as_percentage(_PARTS * points // (points + 1))


def _as_percentage(parts: int) -> str:
    return f"{100 * parts / _PARTS:g}%"
