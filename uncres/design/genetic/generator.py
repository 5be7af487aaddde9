"""New feasible designs, made at random or by crossover, and then improved by local search.

Each operator proposes a *starting point*: some links to begin with, and a factor on the price of
each link, which steers the local search as it completes them. Every design that results is offered
to the search. The numbers below were tuned. They change how good the designs are, never whether
they are feasible.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats
from uncres.design.genetic.covering import CutRepair
from uncres.design.genetic.local_search import local_search, make_local_search_buffers
from uncres.design.genetic.population import Individual
from uncres.design.genetic.upgrades import UpgradeGenerator, is_large_upgrade
from uncres.design.search import SearchState

# Half of the random designs start empty, and the others with up to this share of all links.
_MAX_STARTING_SHARE = 0.8
# Half of them price a link by its capacity, as a share of the required flow, to a random power up
# to this. The share is kept between the minimum and 1, so that no link becomes free.
_MAX_WIDTH_EXPONENT = 3
_MIN_RELATIVE_WIDTH = 0.01
# A child inherits each link that both parents have with this chance. The rest is its mutation.
_INHERITED_SHARE = 0.8
# The links of either parent are priced at this share of their cost.
_PARENT_PRICE_FACTOR = 0.3
# Each price is also multiplied by a random number in this range.
_PRICE_NOISE = (0.5, 1.5)
# The limits on the starting points tried for one design; see `_attempts_for`.
_MIN_ATTEMPTS = 2
_MAX_ATTEMPTS = 100
_ATTEMPT_BUDGET = 100_000


class _StartingPoint(NamedTuple):
    links: Flags
    price_factor: Floats


class DesignGenerator:
    """The operators that make designs for one search, with their own random numbers."""

    def __init__(self, search: SearchState, seed: int) -> None:
        problem = search.problem
        self._search = search
        self._rng = np.random.default_rng(seed)
        self._buffers = make_local_search_buffers(problem)
        self._attempts = _attempts_for(len(problem.link_of_column))
        width = problem.data.capacity / problem.data.required_flow
        self._relative_width = np.clip(width, _MIN_RELATIVE_WIDTH, 1)

    def random_design(self) -> Individual | None:
        """A design built up from nothing or from a random share of all links, if one is found."""

        def propose() -> _StartingPoint:
            share = max(0.0, self._rng.uniform(-_MAX_STARTING_SHARE, _MAX_STARTING_SHARE))
            links = self._random_links(share)
            # Favouring narrow links keeps the maximum flow low, which a high belief may need.
            exponent = max(0.0, self._rng.uniform(-_MAX_WIDTH_EXPONENT, _MAX_WIDTH_EXPONENT))
            return _StartingPoint(links=links, price_factor=self._relative_width**exponent)

        return self._complete(propose)

    def crossover(self, first: Flags, second: Flags) -> Individual | None:
        """A child with most of what both parents have, completed mainly from what either has."""
        price_factor = np.where(first | second, _PARENT_PRICE_FACTOR, 1.0)

        def propose() -> _StartingPoint:
            links = first & second & self._random_links(_INHERITED_SHARE)
            return _StartingPoint(links=links, price_factor=price_factor)

        return self._complete(propose)

    def _random_links(self, share: float) -> Flags:
        return self._rng.random(len(self._relative_width)) < share

    def _complete(self, propose: Callable[[], _StartingPoint]) -> Individual | None:
        """Run the local search from proposed starting points, until one becomes feasible."""
        problem = self._search.problem
        for _ in range(self._attempts):
            start = propose()
            built = problem.design_of(start.links)
            noise = self._rng.uniform(*_PRICE_NOISE, len(built))
            price = problem.data.cost * start.price_factor / start.price_factor.mean() * noise
            if local_search(problem.graph, problem.data, self._buffers, price, built, self._rng):
                feasible = self._fit_for_scenarios(built, price)
                if feasible is not None:
                    self._search.offer(feasible)
                    return Individual(feasible, violation=0.0, cost=problem.cost(feasible))
            if self._search.finished:
                break
        return None

    def _fit_for_scenarios(self, built: Flags, price: Floats) -> Flags | None:
        """The local search knows only single hits, so a scenario may call for a repair."""
        problem = self._search.problem
        if not problem.has_scenarios or problem.accepts(built):
            return built
        repaired = self._cut_repair.complete(built, price)
        return repaired if repaired is not None and problem.accepts(repaired) else None

    @cached_property
    def _cut_repair(self) -> CutRepair:
        return CutRepair(self._search.problem)


def generator_for(search: SearchState, seed: int) -> DesignGenerator | UpgradeGenerator:
    """The operators that suit the problem: repair across cuts, or by routes."""
    if is_large_upgrade(search.problem):
        return UpgradeGenerator(search, seed)
    return DesignGenerator(search, seed)


def _attempts_for(optional_links: int) -> int:
    """How many starting points to try. Where few designs are feasible, most of them fail."""
    size = max(optional_links, 1)
    useful = (size / 3) ** 2  # A tiny problem has few different starting points.
    affordable = _ATTEMPT_BUDGET / size**2  # On a large problem each attempt takes long.
    return int(np.clip(min(useful, affordable), _MIN_ATTEMPTS, _MAX_ATTEMPTS))
