"""The method "ga": a memetic algorithm, which is a genetic algorithm with local search.

Parents are chosen by binary tournament. Every child is repaired and improved before it competes
(see `generator`, and for a network that mostly exists `upgrades`), and the cheapest designs among
parents and children survive. Invariant: the population holds only feasible designs, and no two of
them are nearly alike.
"""

from collections.abc import Sequence

import numpy as np
from deap import tools

from uncres._arrays import Flags
from uncres.design.genetic.generator import generator_for
from uncres.design.genetic.population import Individual, Operators
from uncres.design.genetic.upgrades import UpgradeGenerator
from uncres.design.search import SearchState

# A run ends after so many generations without a cheaper design, or without any design at all.
PATIENCE = 12
_PATIENCE_WITHOUT_DESIGN = 3
# A larger population, like more patience, misses the optimum less often but takes longer.
_POPULATION_SIZE = 16
# One child in so many is a random design, which keeps the population diverse.
_CHILDREN_PER_RANDOM_DESIGN = 8
# Two survivors must differ in at least one link for every so many new links.
_LINKS_PER_DIFFERENCE = 5


class MemeticAlgorithm:
    """One run, which offers its designs to `search`.

    `initial_designs` are good designs of a similar problem, whether they are feasible in this one
    or not. The run ends early when only `reserved_seconds` of the time limit are left.
    """

    def __init__(
        self,
        search: SearchState,
        seed: int,
        *,
        patience: int = PATIENCE,
        initial_designs: Sequence[Flags] = (),
        reserved_seconds: float = 0.0,
    ) -> None:
        self._search = search
        self._operators = Operators(seed)
        self._generator = generator_for(search, seed)
        # A problem with few optional links is exhausted in a few generations.
        self._patience = min(patience, 1 + len(search.problem.link_of_column) // 2)
        self._unused_designs = list(initial_designs)
        self._reserved_seconds = reserved_seconds
        self._population: list[Individual] = []

    def run(self) -> list[Flags]:
        """Breed until the cost stops falling. Return the last population, the cheapest first."""
        search = self._search
        search.announce("Breeding")
        idle_generations = 0
        while self._may_continue() and idle_generations < self._max_idle_generations():
            cost_before = search.cost
            candidates = self._population + self._breed_children()
            self._population = _select_survivors(candidates, search.problem.data.existing)
            search.record_generation([each.cost for each in self._population])
            idle_generations = 0 if search.cost < cost_before else idle_generations + 1
        return [each.genes for each in self._population]

    def _may_continue(self) -> bool:
        return not self._search.finished and self._search.clock.left > self._reserved_seconds

    def _max_idle_generations(self) -> int:
        return self._patience if self._population else _PATIENCE_WITHOUT_DESIGN

    def _breed_children(self) -> list[Individual]:
        children = []
        for number in range(_POPULATION_SIZE):
            if not self._may_continue():
                break
            child = self._breed_child(number)
            if child is not None:
                children.append(child)
        return children

    def _breed_child(self, number: int) -> Individual | None:
        if self._unused_designs:
            design = self._unused_designs.pop()
            return self._generator.crossover(design, design)
        if len(self._population) < 2 or number % _CHILDREN_PER_RANDOM_DESIGN == 0:
            return self._generator.random_design()
        if number == _POPULATION_SIZE - 1 and isinstance(self._generator, UpgradeGenerator):
            return self._generator.recombine([each.genes for each in self._population])
        first, second = self._operators.tournament(self._population, 2, tournsize=2)
        return self._generator.crossover(first.genes, second.genes)


def _select_survivors(candidates: list[Individual], existing: Flags) -> list[Individual]:
    """The cheapest designs, skipping any that is nearly the same as a cheaper one."""
    survivors: list[Individual] = []
    # The sort is stable, so reversing the list lets the newer of two equal designs come first.
    for design in tools.selBest(candidates[::-1], len(candidates)):
        new_links = np.count_nonzero(design.genes & ~existing)
        min_distance = max(1, int(new_links) // _LINKS_PER_DIFFERENCE)
        distances = (np.count_nonzero(design.genes != other.genes) for other in survivors)
        if all(distance >= min_distance for distance in distances):
            survivors.append(design)
    return survivors[:_POPULATION_SIZE]
