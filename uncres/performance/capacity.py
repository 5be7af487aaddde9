"""What the maximum flow and the trips that fit have in common: both are linear programs.

Each part is a limit of the program, such as a link's capacity, and its share scales that limit.
The optimum is concave and piecewise linear in the limits, and the dual prices are its tangent.
"""

from abc import abstractmethod
from contextlib import AbstractContextManager
from functools import cached_property
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import counted
from uncres.performance.base import Parts, PerformanceBase, Probes


class WarmProgram(Protocol):
    """A solved program, which solves again from where it stands when some limits change."""

    limits: Floats  # As they are in the intact network.

    def ends(self) -> Ints:
        """A row for each limit, with the two nodes that it needs, or -1."""

    def solve_each(self, changed: Ints, limits: Floats) -> tuple[Floats, Floats]:
        """For each row of new limits, the optimum, and what a unit more of each would add."""

    def trial(self) -> AbstractContextManager[None]:
        """Whatever is solved inside is undone at the end."""


Program = TypeVar("Program", bound=WarmProgram)


class CapacityPerformance(PerformanceBase, Generic[Program]):
    concave = True
    has_tangents = True
    rests_on_single_links = True

    @abstractmethod
    def _solve_intact(self) -> Program: ...

    @cached_property
    def program(self) -> Program:
        return self._solve_intact()

    def __getstate__(self) -> dict[str, Any]:
        """A copy leaves the solver behind, and makes its own when it needs one."""
        state = vars(self).copy()
        state.pop("program", None)
        return state

    @cached_property
    def parts(self) -> Parts:
        limits = self.program.limits
        return Parts(self.program.ends(), degradable=(limits > 0) & np.isfinite(limits))

    def trial(self) -> AbstractContextManager[None]:
        return self.program.trial()

    def probe(self, parts: Ints, shares: Floats) -> Probes:
        whole = self.program.limits[parts]
        limits = _scaled(whole, shares)
        # In order of their total limit, each warm start is a short step from the one before.
        order = np.argsort(limits.sum(axis=1), kind="stable")
        carried, prices = self.program.solve_each(parts, limits[order])
        back = np.argsort(order)
        return Probes(levels=np.maximum(carried[back], 0), slopes=_scaled(whole, prices[back]))

    def notes_on_hits(self) -> list[str]:
        unlimited = int(np.isinf(self.network.links.capacity).sum())
        if not unlimited:
            return []
        return [f"A hit does not degrade the {counted(unlimited, 'link')} with no limit."]


def _scaled(limits: Floats, factors: Floats) -> Floats:
    """The limits times each row of factors, where 0 times an unlimited one is 0."""
    return np.asarray(np.multiply(limits, factors, np.zeros(factors.shape), where=factors > 0))
