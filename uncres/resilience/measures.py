"""The three figures of a response, and the 99-method's way to them."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats
from uncres.uncertain.tabulated import Tabulated, table_beliefs


class Measures(NamedTuple):
    """Each array has an item for each hit that was measured."""

    resilience: Floats
    expected_response: Floats
    assured_response: Floats


def shortfall_table(shortfall_at: Callable[[Floats], Floats], points: int) -> Tabulated:
    # Rounding may leave a later value just below an earlier one, and a table must rise.
    return Tabulated(tuple(np.maximum.accumulate(shortfall_at(table_beliefs(points)))))


def tabulated_measures(tables: Iterable[Tabulated], allowed: float, belief: float) -> Measures:
    rows = [(each.cdf(allowed), 1 - each.mean(), 1 - each.icdf(belief)) for each in tables]
    return Measures(*np.array(rows).T)
