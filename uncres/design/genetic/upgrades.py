"""New feasible designs for a network that mostly exists, made by repair across cuts.

On such a network the flow already has its routes, and what is missing is capacity in a few cuts.
So these operators take the place of those in `generator`. Every design that results is offered to
the search. The numbers below change how good the designs are, never whether they are feasible.
"""

import numpy as np

from uncres._arrays import Flags, Floats
from uncres.design.genetic.covering import CutRepair
from uncres.design.genetic.population import Individual
from uncres.design.genetic.recombination import cheapest_child
from uncres.design.problem import Problem
from uncres.design.search import SearchState

# With fewer optional links than this, repair by routes is quicker and finds the optimum as often.
_MIN_OPTIONAL_LINKS = 100
# A child inherits each link that both parents have with this chance. The rest is its mutation.
_INHERITED_SHARE = 0.8
# The links of either parent are priced at this share of their cost.
_PARENT_PRICE_FACTOR = 0.7
# Each price is also multiplied by a random number in this range.
_PRICE_NOISE = (0.5, 1.5)
# Optimal recombination may also use up to so many links that no parent has.
_FRESH_LINKS = 60


def is_large_upgrade(problem: Problem) -> bool:
    """Whether the problem is large, and its existing links are most of the widest design's."""
    mostly_exists = 2 * np.count_nonzero(problem.data.existing) > np.count_nonzero(problem.widest)
    return bool(mostly_exists) and len(problem.link_of_column) >= _MIN_OPTIONAL_LINKS


class UpgradeGenerator:
    """The operators that make designs for one search, with their own random numbers."""

    def __init__(self, search: SearchState, seed: int) -> None:
        self._search = search
        self._problem = search.problem
        self._rng = np.random.default_rng(seed)
        self._repair = CutRepair(search.problem)

    def random_design(self) -> Individual | None:
        """A design built up from the existing links at random prices, if one is found."""
        return self._complete(self._problem.data.existing, self._noisy_prices())

    def crossover(self, first: Flags, second: Flags) -> Individual | None:
        """A child with most of what both parents have, completed mainly from what either has."""
        price = self._noisy_prices() * np.where(first | second, _PARENT_PRICE_FACTOR, 1.0)
        inherited = first & second & (self._rng.random(len(price)) < _INHERITED_SHARE)
        return self._complete(inherited, price)

    def recombine(self, parents: list[Flags]) -> Individual | None:
        """The cheapest child of all these parents, which is at worst the first of them."""
        allowed = np.any(parents, axis=0)
        allowed |= self._fresh_links(np.all(parents, axis=0), allowed)
        child = cheapest_child(self._problem, self._repair, allowed, parents[0])
        return self._complete(child, self._problem.data.cost)

    def _fresh_links(self, shared: Flags, used: Flags) -> Flags:
        """Unused links that do much for their price in the cuts where `shared` falls short."""
        rows = self._repair.rows
        worth = (rows.deficits(shared) > 0) @ rows.matrix
        candidates = np.flatnonzero((worth > 0) & ~used)
        order = np.argsort(self._noisy_prices()[candidates] / worth[candidates], kind="stable")
        fresh = np.zeros(len(used), bool)
        fresh[candidates[order[:_FRESH_LINKS]]] = True
        return fresh

    def _noisy_prices(self) -> Floats:
        cost = self._problem.data.cost
        return cost * self._rng.uniform(*_PRICE_NOISE, len(cost))

    def _complete(self, wanted: Flags, price: Floats) -> Individual | None:
        built = self._repair.complete(wanted, price)
        if built is None:
            return None
        self._search.offer(built)
        return Individual(built, violation=0.0, cost=self._problem.cost(built))
