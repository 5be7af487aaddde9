"""Our genetic algorithm. Every child is repaired, pruned and improved before it competes."""

import numpy as np
from deap import tools

from uncres._arrays import Flags, Floats
from uncres._progress import Progress
from uncres.design.feasibility import load
from uncres.design.population import Individual, seeded
from uncres.design.routes import improve, make_workshop, prune, repair
from uncres.design.search import Search

_POPULATION = 16
_STALL = 8  # generations without a cheaper design


class Breeder:
    def __init__(self, search: Search, seed: int, stop: Flags) -> None:
        self.search, self.problem = search, search.problem
        self.generator = np.random.default_rng(seed)
        self.shop = make_workshop(self.problem.graph, self.problem.rules, stop)
        self.tools = (self.problem.graph, self.problem.rules, self.shop)

    def newcomer(self) -> Individual | None:
        """A design from nothing, or now and then from a random share of all links."""
        cost = self.problem.rules.cost
        share = self.generator.random() if self.generator.random() < 0.25 else 0
        return self._raise(self.generator.random(len(cost)) < share, cost)

    def child(self, mother: Individual, father: Individual) -> Individual | None:
        """Keep most of what the parents share, and complete it mainly from what either has."""
        cost = self.problem.rules.cost
        shared = mother.genes & father.genes & (self.generator.random(len(cost)) < 0.8)
        return self._raise(shared, np.where(mother.genes | father.genes, 0.3 * cost, cost))

    def _raise(self, wanted: Flags, price: Floats) -> Individual | None:
        built = self.problem.design_of(wanted)
        self.shop.price[:] = price * self.generator.uniform(0.5, 1.5, len(price))
        load(self.problem.graph, self.problem.rules, built)
        if not repair(*self.tools, built, self.generator):
            return None
        prune(*self.tools, built, self.generator)
        self.search.offer(built)
        improve(*self.tools, built, int(np.count_nonzero(built)), self.generator)
        self.search.offer(built)
        return Individual(built, 0.0, self.problem.cost(built))


def compile_genetic(search: Search) -> None:
    breeder = Breeder(search, 0, stop=np.ones(1, bool))
    improve(*breeder.tools, search.problem.rules.existing.copy(), 0, breeder.generator)


def run_genetic(search: Search, seed: int) -> None:
    breeder, living = Breeder(search, seed, search.stop), list[Individual]()
    stalled = 0
    with seeded(seed):
        while stalled < _STALL and not search.over:
            search.stage, before = Progress("Breeding designs"), search.cost
            born = []
            for birth in range(_POPULATION):
                if search.over:
                    break
                if len(living) < 2 or birth % 8 == 0:
                    born.append(breeder.newcomer())
                else:
                    born.append(breeder.child(*tools.selTournament(living, 2, tournsize=2)))
            living = _survivors(living + [each for each in born if each])
            search.record([each.cost for each in living])
            stalled = 0 if search.cost < before else stalled + 1


def _survivors(designs: list[Individual]) -> list[Individual]:
    """The cheapest designs, skipping any that is nearly the same as a cheaper one."""
    kept: list[Individual] = []
    for design in tools.selBest(designs[::-1], len(designs)):
        apart = max(1, int(design.genes.sum()) // 5)
        if all(np.count_nonzero(design.genes != other.genes) >= apart for other in kept):
            kept.append(design)
    return kept[:_POPULATION]
