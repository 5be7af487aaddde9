"""Our genetic algorithm. Every child is repaired, pruned and improved before it competes."""

from collections.abc import Callable, Sequence

import numpy as np
from deap import tools

from uncres._arrays import Flags, Floats
from uncres.design.genetic.population import Individual, seeded
from uncres.design.genetic.routes import grow, make_workshop
from uncres.design.search import SearchState

STALL = 12  # generations without a cheaper design
_BARREN = 3  # generations without any design
_POPULATION = 16


class Breeder:
    def __init__(self, search: SearchState, seed: int) -> None:
        self.search, self.problem = search, search.problem
        self.generator = np.random.default_rng(seed)
        self.shop = make_workshop(self.problem)
        data = self.problem.data
        # Where few designs are feasible most repairs fail. A tiny problem needs few tries, and
        # a large one can afford few.
        size = max(len(self.problem.link_of_column), 1)
        self.tries = int(np.clip(min((size / 3) ** 2, 100_000 / size**2), 2, 100))
        self.width = np.clip(data.capacity / data.required_flow, 0.01, 1)

    def newcomer(self) -> Individual | None:
        """A design from nothing, or from a random share of all links."""

        def draft() -> tuple[Flags, Floats]:
            share = max(0, self.generator.uniform(-0.8, 0.8))
            # Narrow links hold the flow down, which a high belief may need.
            return self._some(share), self.width ** max(0, self.generator.uniform(-3, 3))

        return self._raise(draft)

    def child(self, mother: Flags, father: Flags) -> Individual | None:
        """Keep most of what the parents share, and complete it mainly from what either has."""
        discount = np.where(mother | father, 0.3, 1.0)
        return self._raise(lambda: (mother & father & self._some(0.8), discount))

    def _some(self, share: float) -> Flags:
        return self.generator.random(len(self.width)) < share

    def _raise(self, draft: Callable[[], tuple[Flags, Floats]]) -> Individual | None:
        problem = self.problem
        for _ in range(self.tries):
            wanted, weight = draft()
            built = problem.design_of(wanted)
            noise = self.generator.uniform(0.5, 1.5, len(built))
            self.shop.price[:] = problem.data.cost * weight / weight.mean() * noise
            if grow(problem.graph, problem.data, self.shop, built, self.generator):
                self.search.offer(built)
                return Individual(built, 0.0, problem.cost(built))
            if self.search.finished:
                break
        return None


def run_genetic(
    search: SearchState,
    seed: int,
    *,
    stall: int = STALL,
    ancestors: Sequence[Flags] = (),
    reserve: float = 0.0,
) -> list[Flags]:
    """Breed until it stalls, or only `reserve` seconds are left. Return the last generation.

    `ancestors` are good designs for a similar problem, feasible here or not.
    """
    breeder, living, stalled = Breeder(search, seed), list[Individual](), 0
    heritage, stall = list(ancestors), min(stall, 1 + len(search.problem.link_of_column) // 2)

    def birth(number: int) -> Individual | None:
        if heritage:
            return breeder.child(*[heritage.pop()] * 2)
        if len(living) < 2 or number % 8 == 0:
            return breeder.newcomer()
        mother, father = tools.selTournament(living, 2, tournsize=2)
        return breeder.child(mother.genes, father.genes)

    def going() -> bool:
        return not search.finished and search.clock.left > reserve

    search.announce("Breeding")
    with seeded(seed):
        while going() and stalled < (stall if living else _BARREN):
            before = search.cost
            born = [birth(number) for number in range(_POPULATION) if going()]
            living = _survivors(
                living + [each for each in born if each], search.problem.data.existing
            )
            search.record_generation([each.cost for each in living])
            stalled = 0 if search.cost < before else stalled + 1
    return [each.genes for each in living]


def _survivors(designs: list[Individual], existing: Flags) -> list[Individual]:
    """The cheapest designs, skipping any that is nearly the same as a cheaper one."""
    kept: list[Individual] = []
    for design in tools.selBest(designs[::-1], len(designs)):
        apart = max(1, int((design.genes & ~existing).sum()) // 5)
        if all(np.count_nonzero(design.genes != other.genes) >= apart for other in kept):
            kept.append(design)
    return kept[:_POPULATION]
