"""Sources and sinks: the nodes whose supply or demand is unlimited.

Those that the user names replace the supplies or demands in the tables. If neither the user nor the
tables give any, a node called S is the source and one called T is the sink.
"""

import math
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats
from uncres._errors import at
from uncres.network.ids import Ids, select


class Role(NamedTuple):
    name: str
    usual_id: str


SOURCE = Role("source", usual_id="S")
SINK = Role("sink", usual_id="T")


def with_terminals(
    from_tables: Floats, ids: tuple[str, ...], named: Ids | None, role: Role
) -> tuple[Floats, list[str]]:
    """The supply or the demand of each node, and notes on where it came from."""
    notes = []
    if named is None:
        if from_tables.any() or role.usual_id not in ids:
            return from_tables, []
        named = role.usual_id
        notes.append(f"Node {role.usual_id} was taken as the {role.name}.")
    elif from_tables.any():
        notes.append(f"The {role.name}s that you named replace those in the table of nodes.")

    with at(role.name):
        terminals, range_notes = select(named, ids, "node")
    amounts = np.zeros(len(ids))
    amounts[terminals] = math.inf
    return amounts, notes + range_notes
