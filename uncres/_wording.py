"""Numbers as a person would write them."""

import math
from decimal import ROUND_FLOOR, Context, Decimal

_ROUNDED_DIGITS = 4


def amount(number: float) -> str:
    """A flow or a cost, with thousands separators and at most seven digits below a million."""
    if math.isinf(number):
        return "unlimited"
    if 1e6 <= abs(number) < 1e15:
        return f"{number:,.0f}"
    return f"{number:,.7g}"


def rounded(number: float) -> str:
    """A flow or a cost to four digits. A larger one keeps all the digits before its point."""
    if math.isinf(number):
        return amount(number)
    return amount(float(f"{number:.{_digits_kept(number)}g}"))


def rounded_down(number: float) -> str:
    """A finite lower bound as `rounded` would give it, but never above its true value."""
    context = Context(prec=_digits_kept(number), rounding=ROUND_FLOOR)
    return amount(float(context.plus(Decimal(str(number)))))


def _digits_kept(number: float) -> int:
    return max(_ROUNDED_DIGITS, len(str(int(abs(number)))))


def percent(belief: float) -> str:
    """A belief in words. It is never rounded to certainty, or to none."""
    if 0.9995 <= belief < 1:
        return "over 99.9%"
    if 0 < belief < 0.0005:
        return "under 0.1%"
    return f"{round(100 * belief, 1):g}%"


def duration(time: float, unit: str) -> str:
    """'36 hours', or '1 day'. The unit is given in the plural."""
    number = amount(time)
    return f"{number} {singular(unit) if number == '1' else unit}"


def singular(unit: str) -> str:
    return unit.removesuffix("s")
