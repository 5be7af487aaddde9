"""The method "classic": the genetic algorithm of Dong, Li and Kang (2022), with one bit a link.

The paper gives the five settings but not the operators. These are the textbook ones: binary
tournaments, one-point crossover, bit flips, and children that replace the worst. Nothing is
repaired. Infeasible designs stay in the population, but rank behind all feasible ones.
"""

import numpy as np
from deap import tools

from uncres.design.feasibility import violation
from uncres.design.genetic.population import Individual, Operators
from uncres.design.options import ClassicOptions
from uncres.design.search import SearchState


def run_classic(search: SearchState, seed: int, options: ClassicOptions) -> None:
    """Breed for the given number of generations, and offer every feasible design to `search`."""
    operators = Operators(seed)
    population = _random_population(search, operators, options.population)
    for generation in range(options.generations + 1):
        search.record_generation([each.cost for each in population if each.feasible])
        if generation == options.generations or search.clock.stopped:
            break
        search.announce("Breeding", generation, options.generations)
        children = _breed_children(search, operators, population, options)
        survivors = tools.selBest(population, options.population - len(children))
        population = survivors + children


def _random_population(search: SearchState, operators: Operators, size: int) -> list[Individual]:
    link_count = len(search.problem.data.cost)
    population: list[Individual] = []
    while len(population) < size and not search.clock.stopped:
        bits = [operators.random.random() < 0.5 for _ in range(link_count)]
        population.append(_evaluate(search, bits))
    return population


def _children_per_generation(options: ClassicOptions) -> int:
    if options.replacement == 0:
        return 0
    return max(round(options.population * options.replacement), 1)


def _breed_children(
    search: SearchState, operators: Operators, population: list[Individual], options: ClassicOptions
) -> list[Individual]:
    wanted = _children_per_generation(options)
    children: list[Individual] = []
    while len(children) < wanted and not search.clock.stopped:
        parents = operators.tournament(population, 2, tournsize=2)
        first, second = (parent.genes.tolist() for parent in parents)
        # DEAP's operators change the lists in place. A single bit has no point to cross at.
        if len(first) > 1 and operators.random.random() < options.crossover:
            operators.one_point_crossover(first, second)
        for bits in (first, second):
            if len(children) < wanted:
                operators.flip_bits(bits, options.mutation)
                children.append(_evaluate(search, bits))
    return children


def _evaluate(search: SearchState, bits: list[bool]) -> Individual:
    """The individual with these bits. Its design is offered to the search if it is feasible."""
    problem = search.problem
    genes = np.array(bits)
    built = problem.design_of(genes)
    missed_by = violation(problem.graph, problem.data, built)
    if missed_by == 0 and problem.has_scenarios:
        missed_by = problem.excess(built)
    individual = Individual(genes, violation=missed_by, cost=problem.cost(built))
    if individual.feasible:
        search.offer(built)
    return individual
