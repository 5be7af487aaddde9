"""Sources and sinks: the nodes whose supply or demand is unlimited.

Those that the user names replace the supplies or demands in the tables. If neither the user nor the
tables give any, a node called S is the source and one called T is the sink.
"""

import math
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats
from uncres._errors import at
from uncres.network.ids import Ids, Names, select


class Role(NamedTuple):
    name: str
    usual_id: str


SOURCE = Role("source", usual_id="S")
SINK = Role("sink", usual_id="T")


def with_terminals(
    from_tables: Floats, ids: tuple[str, ...], names: Names, named: Ids | None, role: Role
) -> tuple[Floats, list[str]]:
    """The supply or the demand of each node, and notes on where it came from."""
    notes = []
    if named is None:
        has_usual_node = role.usual_id in ids or names.count(role.usual_id) == 1
        if from_tables.any() or not has_usual_node:
            return from_tables, []
        named = role.usual_id
        notes.append(f"Node {role.usual_id} was taken as the {role.name}.")
    elif from_tables.any():
        notes.append(f"The {role.name}s that you named replace those in the table of nodes.")

    with at(role.name):
        terminals, range_notes = select(named, ids, "node", names)
    amounts = np.zeros(len(ids))
    amounts[terminals] = math.inf
    return amounts, notes + range_notes
