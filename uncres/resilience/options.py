"""The options of `evaluate` and `compare`."""

from dataclasses import dataclass
from typing import Any, Literal, Self, TypeAlias

from uncres import _settings as settings
from uncres.network.ids import Ids
from uncres.resilience.disruption import Disruption
from uncres.resilience.scenario import (
    Scenario,
    ScenariosLike,
    read_scenarios,
    settings_of_scenarios,
    with_unnamed,
)

Method: TypeAlias = Literal["exact", "99", 99]


@dataclass(frozen=True, kw_only=True)
class EvaluationOptions:
    disruption: Disruption
    belief: float
    method: str = settings.EVALUATE_METHOD.default
    points: int = settings.POINTS.default
    hit: Scenario = Scenario()  # noqa: RUF009 (it is frozen)
    scenarios: tuple[Scenario, ...] = ()
    both_ways: bool = False
    explain: str | None = None

    @classmethod
    def read(
        cls,
        disruption: Disruption,
        *,
        belief: float,
        method: Method,
        points: int,
        hit_links: Ids | None,
        hit_nodes: Ids | None,
        scenarios: ScenariosLike | None,
        both_ways: bool,
        explain: str | int | None,
    ) -> Self:
        return cls(
            disruption=disruption,
            belief=settings.ASSURED_BELIEF.read(belief),
            method=settings.EVALUATE_METHOD.read(method),
            points=settings.POINTS.read(points),
            hit=Scenario(hit_links=hit_links, hit_nodes=hit_nodes),
            scenarios=read_scenarios(scenarios),
            both_ways=settings.BOTH_WAYS.read(both_ways),
            explain=settings.EXPLAIN.read(explain),
        )

    @property
    def table_points(self) -> int | None:
        """The size of the 99-method's table, or None for the exact method."""
        return None if self.method == "exact" else self.points

    @property
    def all_scenarios(self) -> tuple[Scenario, ...]:
        return with_unnamed(self.hit, self.scenarios)

    def settings(self) -> dict[str, Any]:
        return {
            **self.disruption.settings(),
            "belief": self.belief,
            "method": self.method,
            "points": self.table_points,
            "trips": None,  # A performance that has trips fills this in.
            **settings_of_scenarios(self.hit, self.scenarios),
            "both_ways": self.both_ways,
            "explain": self.explain,
        }
