"""Mixed-integer rounding of a covering row `sum(size * x) >= need`, where each x is 0 or 1.

Dividing the row by a *divisor* and rounding gives another row. Every solution in zeros and ones
still obeys it, but a fractional solution may not. For example, 4 x + 4 y >= 6 with the divisor 4
becomes 2 x + 2 y >= 4. A variable that is near 1 may first be *complemented*: replaced by 1 minus
a new variable. This module tries several divisors and sets of complemented variables, as in the
heuristic of Marchand and Wolsey (2001).

A row's *efficacy* is the distance by which the fractional solution lies on its wrong side.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats
from uncres._jit import inner

# A variable within this of 0 or 1 counts as that whole number.
INTEGRALITY_TOLERANCE = 1e-6
# The variables above one of these values are complemented: none, those at 1, or those nearer to 1.
_COMPLEMENT_THRESHOLDS = (2.0, 0.999, 0.5)
# A smaller divisor or remainder, as a share of the need or the divisor, magnifies rounding error.
_MIN_DIVISOR = 1e-4
_MIN_REMAINDER = 1e-3
# This keeps the norm of a row of zeros from being 0.
_TINY = 1e-300


class CoveringRow(NamedTuple):
    """The terms of a row. The arrays are working space, and only the first `length` are in use."""

    size: Floats
    value: Floats  # Each variable's value in the fractional solution.
    rounded: Floats  # The coefficients after the last rounding.


class Rounding(NamedTuple):
    """A way to round a row, and the efficacy that it gives."""

    efficacy: float
    divisor: float
    complement_above: float


def make_covering_row(max_length: int) -> CoveringRow:
    return CoveringRow(
        size=np.zeros(max_length), value=np.zeros(max_length), rounded=np.zeros(max_length)
    )


@inner
def remainder_of(need: float, divisor: float) -> float:
    """The remainder of `need / divisor`, taken as above 0 and up to the divisor itself."""
    return float(need - (np.ceil(need / divisor) - 1) * divisor)


@inner
def round_size(size: float, divisor: float, remainder: float) -> float:
    """The rounding function: each whole divisor in `size`, and its rest, count up to `remainder`.

    It is subadditive and never falls, so applying it to both sides keeps a row valid.
    """
    whole = np.floor(size / divisor)
    return float(whole * remainder + min(size - whole * divisor, remainder))


@inner
def round_row(
    row: CoveringRow, length: int, need: float, divisor: float, complement_above: float
) -> tuple[float, float]:
    """Put the rounded coefficients into `row.rounded`. Return the efficacy and right-hand side.

    The efficacy is 0, and there is no row, where the rounding would be numerically unsafe.
    """
    for term in range(length):
        if row.value[term] > complement_above:
            need -= row.size[term]
    remainder = remainder_of(need, divisor)
    if remainder < _MIN_REMAINDER * divisor:
        return 0.0, 0.0
    rhs = round_size(need, divisor, remainder)
    lhs = 0.0
    squared_norm = _TINY
    for term in range(length):
        if row.value[term] > complement_above:
            # The complement is rounded, and then written in terms of the variable itself.
            coefficient = -round_size(-row.size[term], divisor, remainder)
            rhs += coefficient
        else:
            coefficient = round_size(row.size[term], divisor, remainder)
        row.rounded[term] = coefficient
        lhs += coefficient * row.value[term]
        squared_norm += coefficient * coefficient
    return (rhs - lhs) / np.sqrt(squared_norm), rhs


@inner
def best_rounding(row: CoveringRow, length: int, need: float) -> Rounding:
    """The rounding of greatest efficacy, which is 0 if none cuts off the fractional solution.

    The divisors tried are the need itself, and then the size of each variable that is above 0.
    """
    best = Rounding(0.0, need, _COMPLEMENT_THRESHOLDS[0])
    for term in range(-1, length):
        if term < 0:
            divisor = need
        elif row.value[term] < INTEGRALITY_TOLERANCE or row.size[term] < _MIN_DIVISOR * need:
            continue
        else:
            divisor = row.size[term]
        for complement_above in _COMPLEMENT_THRESHOLDS:
            efficacy, _ = round_row(row, length, need, divisor, complement_above)
            if efficacy > best.efficacy:
                best = Rounding(efficacy, divisor, complement_above)
    return best
