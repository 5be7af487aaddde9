"""Units of time, and the unit that a network's column of times is in."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from uncres.uncertain.distribution import Distribution
from uncres.uncertain.scaling import scaled

# A caller may choose from these. A header may name any unit of `SECONDS_IN`.
TimeUnit: TypeAlias = Literal["hours", "days", "weeks", "months"]

_DAY = 24 * 3600
SECONDS_IN = {
    "seconds": 1,
    "minutes": 60,
    "hours": 3600,
    "days": _DAY,
    "weeks": 7 * _DAY,
    "months": 30 * _DAY,
    "years": 365 * _DAY,
}


@dataclass(frozen=True)
class TimeColumn:
    """What the headers say of a column of times, which may come from several of them.

    Attributes
    ----------
    unit : str
        The unit that the network keeps the times in.
    header : str
        The header that names this unit.
    without_unit : tuple of str
        The headers that name none, and were taken to be in the same.
    """

    unit: str
    header: str
    without_unit: tuple[str, ...] = ()


def factor_between(old_unit: str, new_unit: str) -> Fraction:
    """What a time in the old unit is multiplied by to be in the new."""
    return Fraction(SECONDS_IN[old_unit], SECONDS_IN[new_unit])


def converted(laws: Sequence[Distribution | None], factor: Fraction) -> list[Distribution | None]:
    """Each law times the factor. Rows that shared an object still do, which analyses rely on."""
    distinct = {id(law): law for law in laws if law is not None}
    by_identity = {identity: scaled(law, factor) for identity, law in distinct.items()}
    return [by_identity.get(id(law)) for law in laws]
