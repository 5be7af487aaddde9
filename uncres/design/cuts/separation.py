"""Separation: finding rows that all feasible designs obey and a given design breaks.

Each thing that is asked of a design has a *separator*. No rows do not prove a design feasible: the
rows are those of a flow bound, and a design with another flow may have more asked of it.
"""

from collections.abc import Callable
from typing import Protocol

from uncres._arrays import Flags, Floats
from uncres.design.cuts.fractional import FractionalFlow
from uncres.design.cuts.joint_hits import JointHits
from uncres.design.cuts.rows import Row
from uncres.design.cuts.single_hits import SingleHits
from uncres.design.problem import Problem


class Separator(Protocol):
    def violated_rows(self, share: Floats, flow_bound: float) -> list[Row]:
        """Rows that hold from `flow_bound` on, and that this share of each link may break."""


# All separators work on one flow graph, so each must load the design for itself.
_SEPARATORS: tuple[Callable[[FractionalFlow], Separator], ...] = (SingleHits, JointHits)


class Separation:
    """All the separators of one problem at one belief."""

    def __init__(self, problem: Problem) -> None:
        self.flow = FractionalFlow(problem)
        self._separators = [make(self.flow) for make in _SEPARATORS]

    def violated_rows(self, design: Floats | Flags, flow_bound: float) -> list[Row]:
        """Distinct rows that a design, or a share of each link, breaks.

        They hold for every feasible design whose maximum flow is at least `flow_bound`.
        """
        share = self.flow.alternatives.with_existing(design.astype(float))
        distinct = {
            (row.links.tobytes(), row.coefficients.tobytes(), row.least): row
            for separator in self._separators
            for row in separator.violated_rows(share, flow_bound)
            if row.deficit(share) > 0
        }
        return list(distinct.values())
