"""Single values, read alike from a cell, an option, a study file or a Python argument.

Each `to_` function takes any object, and returns a clean value or raises an InputError that gives
the remedy. The caller adds the place. Adding 0.0 to a float, here and elsewhere, turns -0.0 into 0.
"""

import math
from decimal import Decimal
from numbers import Integral, Real

from uncres._errors import InputError, quote

_UNLIMITED = {"unlimited", "∞"}
# Spreadsheets write true and false in their user's language, so the commonest others are here too.
YES = frozenset(
    {"yes", "y", "true", "t", "1", "1.0"}
    | {"ja", "oui", "si", "sí", "sì", "sim", "是", "wahr", "waar", "vrai", "verdadero", "vero"}
)
NO = frozenset(
    {"no", "n", "false", "f", "0", "0.0"}
    | {"nein", "nee", "non", "não", "否", "falsch", "onwaar", "faux", "falso"}
)

# Longer digit strings are out of every range, and `int` refuses the very longest with an error.
_MOST_DIGITS = 39


def show(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(number) + 0.0).removesuffix(".0")


def to_number(value: object) -> float:
    """Any number, infinity included, but never NaN."""
    try:
        number = _to_float(value)
    except (ValueError, OverflowError):
        number = math.nan
    if isinstance(value, str) and value.startswith("="):
        raise InputError(f"{quote(value)} is a formula, and is not computed here; write its value")
    if math.isnan(number):
        raise InputError(f"{quote(value)} is not a number; write digits only, as in 1200 or 0.5")
    return number + 0.0


def _to_float(value: object) -> float:
    """As `float`, but NaN for what only Python takes as a number, such as True or '1_000'."""
    if isinstance(value, str) and "_" not in value:
        text = value.strip().replace("\N{FULLWIDTH FULL STOP}", ".").replace("\N{MINUS SIGN}", "-")
        return math.inf if text.casefold() in _UNLIMITED else float(text)
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return float(value)
    return math.nan


def to_finite(value: object) -> float:
    """Any number but infinity and NaN."""
    number = to_number(value)
    if math.isinf(number):
        raise InputError(f"{quote(value)} is not finite; give an ordinary number")
    return number


def to_limit(value: object) -> float:
    """A capacity, supply or demand: 0 or more, and possibly unlimited."""
    number = to_number(value)
    if number < 0:
        raise InputError(f"{show(number)} is negative; give 0 or more")
    return number


def to_amount(value: object) -> float:
    """A finite number that is 0 or more."""
    return to_limit(to_finite(value))


def to_positive(value: object) -> float:
    """A finite number above 0."""
    number = to_finite(value)
    if number <= 0:
        raise InputError(f"{show(number)} is not positive; give more than 0")
    return number


def to_fraction(value: object) -> float:
    """A finite number, which may be written as a percentage."""
    if isinstance(value, str) and value.rstrip().endswith("%"):
        percentage = to_finite(value.rstrip().removesuffix("%"))
        # Decimal makes 57% the very same float as 0.57.
        return float(Decimal(show(percentage)) / 100)
    return to_finite(value)


def to_share(value: object) -> float:
    """A number from 0 to 1, which may be written as a percentage."""
    number = to_fraction(value)
    if not 0 <= number <= 1:
        # A number up to 100 was probably meant as a percentage, so it serves as the example.
        example = number if 1 < number <= 100 else 90
        raise InputError(
            f"{show(number)} is not between 0 and 1; "
            f"for {example:g} percent write {example / 100:g} or {example:g}%"
        )
    return number


def to_whole(value: object, least: int, most: int) -> int:
    """A whole number from `least` to `most`."""
    number = _to_exact(value)
    if number != int(number) or not least <= number <= most:
        raise InputError(f"{quote(value)} is not allowed; give a whole number, {least} to {most:,}")
    return int(number)


def _to_exact(value: object) -> int | float:
    """A finite number. An integer stays one, because a float would round a long seed."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    if isinstance(value, str) and value.isdecimal() and len(value) <= _MOST_DIGITS:
        return int(value)
    return to_finite(value)


def to_flag(value: object) -> bool:
    """Yes or no, in any of the usual spellings."""
    word = str(value).strip().casefold()
    if word not in YES | NO:
        raise InputError(
            f"{quote(value)} is neither yes nor no; write yes, no, true, false, 1 or 0"
        )
    return word in YES
