"""A stronger row from a knapsack cover, by mixed-integer rounding (Marchand and Wolsey 2001).

If three roads can each add 900 and 1,000 is lacking, then two must be widened, though the row is
met by widening 1.1 of them. The row is divided by one of its coefficients and rounded up. A link
that is nearly built, or that counts against the row, is first *complemented*: its variable x is
replaced by 1 - x. Invariant: every design that obeys the row obeys the rounded one.
"""

import numpy as np

from uncres._arrays import Flags, Floats
from uncres.design.cuts.rows import Row

# A share this near to 0 or 1 counts as whole.
_WHOLE = 1e-6
# So many coefficients are tried as the divisor, the largest first.
_MOST_DIVISORS = 6
# A divisor must exceed this share of the largest coefficient, as a small one changes a row little.
_LEAST_DIVISOR = 1e-3
# A remainder below this share of the divisor gains little, and magnifies rounding error.
_LEAST_REMAINDER = 0.01
# The rounded row asks for this much less, in divisors, so that rounding error cannot make it false.
_MARGIN = 1e-9


def efficacy(row: Row, share: Floats) -> float:
    """The distance by which a fractional design lies on the wrong side of a row."""
    length = float(np.linalg.norm(row.coefficients))
    return row.deficit(share) / length if length else np.inf


def strongest_rounding(row: Row, share: Floats) -> Row | None:
    """The rounding of greatest efficacy at a fractional design, if the row has any."""
    value = share[row.links]
    size = np.abs(row.coefficients)
    may_divide = (value > _WHOLE) & (size > _LEAST_DIVISOR * size.max(initial=0))
    divisors = np.unique(size[may_divide])[::-1][:_MOST_DIVISORS]
    against = row.coefficients < 0
    roundings = [
        rounded
        for complemented in (against, value > 1 - _WHOLE)
        for divisor in divisors.tolist()
        if (rounded := _rounded(row, divisor, complemented)) is not None
    ]
    return max(roundings, key=lambda each: efficacy(each, share), default=None)


def _rounded(row: Row, divisor: float, complemented: Flags) -> Row | None:
    sign = np.where(complemented, -1.0, 1.0)
    least = (row.least - row.coefficients[complemented].sum()) / divisor
    remainder = least - np.floor(least)
    if remainder < _LEAST_REMAINDER:
        return None
    size = sign * row.coefficients / divisor
    whole = np.floor(size)
    coefficients = sign * (whole + np.minimum((size - whole) / remainder, 1.0))
    rounded_least = float(np.ceil(least) + coefficients[complemented].sum())
    return Row(row.links, coefficients, rounded_least - _MARGIN, row.holds_from)
