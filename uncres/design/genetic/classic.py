"""The genetic algorithm of Dong, Li and Kang (2022): one bit for each link.

The paper gives the five settings but not the operators. These are the textbook ones: binary
tournaments, one-point crossover, bit flips, and children that replace the worst.
"""

import random

import numpy as np
from deap import tools

from uncres.design.feasibility import violation
from uncres.design.genetic.population import Individual, seeded
from uncres.design.search import SearchState


def run_classic(
    search: SearchState,
    seed: int,
    *,
    population: int,
    generations: int,
    replacement: float,
    crossover: float,
    mutation: float,
) -> None:
    problem, size = search.problem, len(search.problem.data.cost)
    births = max(round(population * replacement), int(replacement > 0))

    def judge(bits: list[bool]) -> Individual:
        genes = np.array(bits)
        built = problem.design_of(genes)
        child = Individual(
            genes, violation=violation(problem.graph, problem.data, built), cost=problem.cost(built)
        )
        if child.feasible:
            search.offer(built)
        return child

    def breed(parents: list[Individual]) -> list[Individual]:
        children: list[Individual] = []
        while len(children) < births and not search.clock.stopped:
            pair = [
                parent.genes.tolist() for parent in tools.selTournament(parents, 2, tournsize=2)
            ]
            if size > 1 and random.random() < crossover:
                tools.cxOnePoint(*pair)
            for bits in pair[: births - len(children)]:
                children.append(judge(*tools.mutFlipBit(bits, mutation)))
        return children

    with seeded(seed):
        living: list[Individual] = []
        while len(living) < population and not search.clock.stopped:
            living.append(judge([random.random() < 0.5 for _ in range(size)]))
        for generation in range(generations + 1):
            search.record_generation([each.cost for each in living if each.feasible])
            if generation == generations or search.clock.stopped:
                break
            search.announce("Breeding", generation, generations)
            children = breed(living)
            living = tools.selBest(living, population - len(children)) + children
