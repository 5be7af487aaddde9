"""The choice of method, and the options that go with it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, Self, TypeAlias

import numpy as np

from uncres import _settings as settings
from uncres._errors import counted, listing
from uncres.design.exact.flow_bounds import fill_saturation_flows
from uncres.design.exact.solver import BranchAndCut
from uncres.design.feasibility import violation
from uncres.design.genetic.local_search import local_search, make_local_search_buffers
from uncres.design.problem import Problem
from uncres.resilience.ranking import ranked

MethodName: TypeAlias = Literal["auto", "ga", "exact", "classic"]


@dataclass(frozen=True)
class Method:
    name: str
    time_limit: float
    seed: int
    classic: Mapping[str, Any]

    @classmethod
    def read(cls, name: str, time_limit: float, seed: int, *classic: float) -> Self:
        pairs = zip(settings.CLASSIC, classic, strict=True)
        return cls(
            settings.DESIGN_METHOD.read(name),
            settings.TIME_LIMIT.read(time_limit),
            settings.SEED.read(seed),
            {setting.name: setting.read(value) for setting, value in pairs},
        )

    @property
    def proves(self) -> bool:
        return self.name in ("auto", "exact")

    @property
    def reserve(self) -> float:
        """The seconds that breeding leaves for the proof."""
        return self.time_limit / 2 if self.proves else 0.0

    def compile(self, problem: Problem) -> None:
        """Run the compiled parts idle, so that compiling does not use up the time limit."""
        graph, data = problem.graph, problem.data
        violation(graph, data, data.existing)
        problem.accepts(problem.widest)
        data.stop[0] = True
        if self.name != "classic":
            local_search(
                graph,
                data,
                make_local_search_buffers(problem),
                data.cost.copy(),
                data.existing.copy(),
                np.random.default_rng(0),
            )
        if self.proves:
            fill_saturation_flows(data, np.zeros(0), 0.0)
            BranchAndCut(problem).dive(problem, 0.0)
        data.stop[0] = False

    def settings(self, problem: Problem) -> dict[str, Any]:
        own = {"method": self.name, "time_limit": self.time_limit, "seed": self.seed}
        if self.name == "classic":
            own |= self.classic
        return {
            "min_flow": problem.min_flow,
            **vars(problem.disruption),
            **own,
            **problem.network.settings,
        }

    def notes(self, problem: Problem) -> tuple[str, ...]:
        network = problem.network
        notes = [*network.notes, *problem.disruption.notes(network)]
        unused = [each.name for each in settings.CLASSIC if self.classic[each.name] != each.default]
        if unused and self.name != "classic":
            notes.append(f"Not used, as only --method classic takes them: {listing(unused)}.")
        if connectors := int((~ranked(network.connectors)).sum()):
            notes.append(f"No resilience is asked of the {counted(connectors, 'connector')}.")
        return (*notes, *problem.clock.notes())
