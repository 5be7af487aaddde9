"""What the exact search remembers of each set of repaired components.

A set is a bit mask, in which bit c stands for component c. The table is a transposition table: a
hash table of fixed size, in which a new set displaces whichever set had its slot.

Invariant: all that a slot holds is true of the set in its `key`.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import inner
from uncres.performance.outage import Outage, set_down, shortfall

# The table has at most 2 ** 21 slots, which take 84 MB. Up to 21 components, each set has its own.
_MOST_SLOT_BITS = 21
# A set's higher bits are mixed into its slot by the middle bits of a product with a large odd
# number, as in multiplicative hashing.
_MULTIPLIER = 0x2545F4914F6CDD1D
_DROPPED_BITS = 23
NO_SEARCH = 0


class SetTable(NamedTuple):
    """Each array is by slot. All the searches of one damage share the table."""

    key: Ints  # the set plus 1, so that 0 means an empty slot
    shortfall: Floats  # with this set up, and all other components down
    # After this set, any plan loses at least `remaining_loss` from the time `since` on. That holds
    # only under the conditions of the search that found it.
    remaining_loss: Floats
    since: Floats
    search_id: Ints  # of that search, or NO_SEARCH


def empty_table(component_count: int) -> SetTable:
    slots = 2 ** min(component_count, _MOST_SLOT_BITS)
    return SetTable(
        key=np.zeros(slots, np.int64),
        shortfall=np.zeros(slots),
        remaining_loss=np.zeros(slots),
        since=np.zeros(slots),
        search_id=np.zeros(slots, np.int64),
    )


@inner
def slot_of(outage: Outage, table: SetTable, repaired: int) -> int:
    """The slot of a set. If the set is not there yet, it is entered with its shortfall."""
    # As Python, `int` keeps numpy from warning that the product overflows, which does no harm.
    repaired = int(repaired)
    mixed_high_bits = ((repaired >> _MOST_SLOT_BITS) * _MULTIPLIER) >> _DROPPED_BITS
    slot = (repaired ^ mixed_high_bits) & (len(table.key) - 1)
    if table.key[slot] != repaired + 1:
        table.key[slot] = repaired + 1
        table.search_id[slot] = NO_SEARCH
        table.shortfall[slot] = go_to(outage, repaired)
    return slot


@inner
def go_to(outage: Outage, repaired: int) -> float:
    """Have this set up and all other components down, and return the shortfall."""
    down = outage.down
    for component in range(len(down)):
        must_be_down = repaired & (1 << component) == 0
        if down[component] != must_be_down:
            set_down(outage, component, must_be_down)
    return shortfall(outage)
