"""The options of `optimize_design` and `design_frontier`, after they have been read."""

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

MethodName: TypeAlias = Literal["auto", "ga", "exact", "classic"]


@dataclass(frozen=True, kw_only=True)
class ClassicOptions:
    """The five settings of the paper's genetic algorithm."""

    population: int
    generations: int
    replacement: float
    crossover: float
    mutation: float


@dataclass(frozen=True, kw_only=True)
class SearchOptions:
    """How designs are searched for."""

    method: str
    time_limit: float
    seed: int
    classic: ClassicOptions

    @classmethod
    def read(
        cls,
        *,
        method: MethodName,
        time_limit: float,
        seed: int,
        population: int,
        generations: int,
        replacement: float,
        crossover: float,
        mutation: float,
    ) -> Self:
        return cls(
            method=settings.DESIGN_METHOD.read(method),
            time_limit=settings.TIME_LIMIT.read(time_limit),
            seed=settings.SEED.read(seed),
            classic=ClassicOptions(
                population=settings.POPULATION.read(population),
                generations=settings.GENERATIONS.read(generations),
                replacement=settings.REPLACEMENT.read(replacement),
                crossover=settings.CROSSOVER.read(crossover),
                mutation=settings.MUTATION.read(mutation),
            ),
        )

    @property
    def breeds(self) -> bool:
        """Whether the method runs a genetic algorithm."""
        return self.method != "exact"

    @property
    def proves(self) -> bool:
        """Whether the method runs the exact search."""
        return self.method in ("auto", "exact")

    @property
    def seconds_for_proof(self) -> float:
        """The part of the time limit that the genetic algorithm leaves for the exact search."""
        return self.time_limit / 2 if self.proves else 0.0


@dataclass(frozen=True, kw_only=True)
class HitOptions:
    """What a design must cope with besides a hit on each link alone."""

    hit: Scenario = Scenario()  # noqa: RUF009 (it is frozen)
    scenarios: tuple[Scenario, ...] = ()
    both_ways: bool = False

    @classmethod
    def read(
        cls,
        *,
        hit_links: Ids | None,
        hit_nodes: Ids | None,
        scenarios: ScenariosLike | None,
        both_ways: bool,
    ) -> Self:
        return cls(
            hit=Scenario(hit_links=hit_links, hit_nodes=hit_nodes),
            scenarios=read_scenarios(scenarios),
            both_ways=settings.BOTH_WAYS.read(both_ways),
        )

    @property
    def all_scenarios(self) -> tuple[Scenario, ...]:
        return with_unnamed(self.hit, self.scenarios)

    def settings(self) -> dict[str, Any]:
        return {**settings_of_scenarios(self.hit, self.scenarios), "both_ways": self.both_ways}


SINGLE_HITS_ONLY = HitOptions()


@dataclass(frozen=True, kw_only=True)
class DesignOptions:
    min_flow: float | None  # The problem refuses None, once it has checked the network.
    belief: float
    disruption: Disruption
    hits: HitOptions
    search: SearchOptions
    restarts: int


@dataclass(frozen=True, kw_only=True)
class FrontierOptions:
    min_flow: float | None  # The problem refuses None, once it has checked the network.
    disruption: Disruption
    hits: HitOptions
    search: SearchOptions
