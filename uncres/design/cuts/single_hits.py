"""The rows that ask for enough flow, and for coping with a hit on any one link.

Let `flow_bound` be a maximum flow that all designs in question reach. Then every cut has that
capacity. If one link is hit, a certain flow must survive on the others. So a cut still reaches the
flow bound when any one link counts only with its *hit capacity*: the flow bound less the flow that
must survive. A link that is not built counts for nothing either way, and so asks nothing. A design
has at most one link of a group, so all of a group's links may be hit in the same row.

Invariant: a row made at one flow bound holds at every higher one.
"""

import numpy as np

from uncres._arrays import Floats
from uncres._jit import compiled
from uncres.design.cuts.fractional import FractionalFlow
from uncres.design.cuts.rows import Row
from uncres.design.feasibility import ProblemData, tolerable_loss
from uncres.design.problem import Problem


class SingleHits:
    """The separator of these rows."""

    def __init__(self, flow: FractionalFlow) -> None:
        self._flow = flow
        self._hit_capacity = np.zeros(len(flow.share))
        self._cached_at: float | None = None

    def violated_rows(self, share: Floats, flow_bound: float) -> list[Row]:
        flow = self._flow
        data = flow.problem.data
        if self._cached_at != flow_bound:
            fill_hit_capacities(data, flow_bound, self._hit_capacity)
            self._cached_at = flow_bound
        # No link needs more capacity than the whole flow, and less makes the rows tighter.
        size = np.minimum(data.capacity, flow_bound)
        hit_size = np.minimum(size, self._hit_capacity)
        flow.load(share, size)
        rows = flow.widen_until(flow_bound, flow_bound)

        # A hit takes no more from the flow than the hit links carry above their hit capacities.
        excess = np.maximum(flow.carried() - hit_size * flow.share, 0.0)
        at_risk = np.bincount(flow.alternatives.group, excess)
        spare = max(flow.value - flow_bound, 0.0)
        for group in np.flatnonzero(at_risk > spare).tolist():
            if data.stop[0]:
                break
            members = flow.alternatives.members(group)
            with flow.trial():
                flow.set_sizes(members, hit_size[members])
                rows += flow.widen_until(flow_bound, flow_bound)
        return rows


def hit_capacities(problem: Problem, flow_bound: float) -> Floats:
    """By link, its hit capacity. Without a target that is the most that it may lose."""
    capacities = np.zeros(len(problem.data.capacity))
    fill_hit_capacities(problem.data, flow_bound, capacities)
    return capacities


@compiled
def fill_hit_capacities(data: ProblemData, flow_bound: float, hit_capacity: Floats) -> None:
    """The most that each link may count for in a row where it is hit. It is infinite if exempt."""
    # The flow that must survive is least in a design with just the flow bound; or, if a target
    # flow defines full service, in a design that reaches the target.
    flow = data.target if data.target else flow_bound
    for link in range(len(hit_capacity)):
        hit_capacity[link] = np.inf
        if data.must_cope[link]:
            must_survive = flow - tolerable_loss(data, link, flow)
            hit_capacity[link] = max(flow_bound - must_survive, 0.0)
