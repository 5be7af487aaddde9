"""What follows for a design from a *ceiling*: a flow that its maximum flow stays below.

Without a target more flow asks more of a design, so the search must be able to ask for less. A
design that has some links carries at least their flow, so it lacks one of any set of links that
carries the ceiling. Saturation makes such sets small (see `exact/flow_bounds`): under the ceiling,
a link whose saturation flow is higher lies in no minimum cut of a feasible design, and so counts
as unlimited. Invariant: no feasible design with a flow below the ceiling is excluded.
"""

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres.design.cuts.fractional import FractionalFlow
from uncres.design.cuts.rows import Row
from uncres.design.exact.flow_bounds import fill_saturation_flows

# A flow this much below a ceiling counts as reaching it. Rows leave a far wider margin, so a design
# in between is admitted by the rows that hold from the ceiling on.
_FLOW_TOLERANCE = 1e-12
# These halvings find the least flow to a millionth of the highest.
_BISECTION_STEPS = 20


class Ceilings:
    def __init__(self, flow: FractionalFlow) -> None:
        self._flow = flow
        self._problem = problem = flow.problem
        self._saturation_flow = np.zeros(len(flow.share))
        fill_saturation_flows(problem.data, self._saturation_flow, self.above_all)
        links = problem.network.links
        ends = np.column_stack([flow.alternatives.group, links.tail, links.head, links.directed])
        # Links have the same number here if they are alternatives between the same nodes.
        self._route = np.unique(ends, axis=0, return_inverse=True)[1].ravel()

    @property
    def above_all(self) -> float:
        """A flow well above that of every design."""
        return 2 * self._problem.flow_upper_bound

    def least_flow(self, reached: float) -> float:
        """A flow that every feasible design reaches, if it reaches this one. It may be infinite."""
        if not self._is_unavoidable(reached):
            return reached
        if self._is_unavoidable(self.above_all):
            return np.inf
        low, high = reached, self.above_all
        for _ in range(_BISECTION_STEPS):
            middle = (low + high) / 2
            if self._is_unavoidable(middle):
                low = middle
            else:
                high = middle
        # The links that exist may well carry a flow that lies between the last two guesses.
        self._is_unavoidable(high)
        return max(low, min(self._flow.value, high))

    def row_against(self, built: Flags, ceiling: float) -> Row | None:
        """A row that this design breaks and those under the ceiling obey, if it reaches that."""
        flow, problem = self._flow, self._problem
        size = self._sizes_under(ceiling)
        flow.load(built.astype(float), size)
        if not self._reaches(ceiling):
            return None
        # Each link in turn is cut down to what every design has there, unless it is needed.
        assured = self._assured(size)
        avoidable = np.flatnonzero(built & (size > assured))
        needed = []
        for link in avoidable[np.argsort(problem.data.cost[avoidable], kind="stable")]:
            only_link = np.array([link])
            flow.set_sizes(only_link, assured[only_link])
            if not self._reaches(ceiling):
                flow.set_sizes(only_link, size[only_link])
                needed.append(link)
        as_wide = np.zeros(len(built), bool)
        for link in needed:
            as_wide |= (self._route == self._route[link]) & (size >= size[link])
        links: Ints = np.flatnonzero(as_wide)
        return flow.alternatives.row(links, np.full(len(links), -1.0), 1.0 - len(needed), 0.0)

    def _is_unavoidable(self, ceiling: float) -> bool:
        """Whether what every design has reaches the ceiling."""
        existing = self._problem.data.existing
        self._flow.load(existing.astype(float), self._assured(self._sizes_under(ceiling)))
        return self._reaches(ceiling)

    def _reaches(self, ceiling: float) -> bool:
        return self._flow.value >= ceiling * (1 - _FLOW_TOLERANCE)

    def _sizes_under(self, ceiling: float) -> Floats:
        capacity = np.minimum(self._problem.data.capacity, ceiling)
        return np.where(self._saturation_flow >= ceiling, ceiling, capacity)

    def _assured(self, size: Floats) -> Floats:
        """By link, the size that every design has between its ends, from it or an alternative."""
        group = self._flow.alternatives.group
        exists = np.bincount(group, self._problem.data.existing, len(size)) > 0
        least = np.where(exists, np.inf, 0.0)
        np.minimum.at(least, group, np.where(self._route == self._route[group], size, 0.0))
        return least[group]
