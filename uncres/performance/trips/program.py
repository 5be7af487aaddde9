"""The most trips that fit at once: a maximum multicommodity flow, by column generation.

The linear program has a row for each link and then for each pair, and a column for each route
(Ford and Fulkerson, 1958). It starts with no routes. After each solve, the cheapest routes at the
links' dual prices show which routes would add trips, and those are added. So only the routes that
matter are ever written down, where a column for each origin and link would be 35,000 on Anaheim.

Invariant: when a solve ends, no route that is left out would add trips.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import highspy
import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError, counted
from uncres.network.model import Network
from uncres.performance.flow.solver import require_capacities
from uncres.performance.trips.demand import Demand
from uncres.performance.trips.routes import RouteFinder

MOST_PAIRS = 250_000
MOST_ORIGIN_LINKS = 10_000_000

# A route is added only if a trip on it gains more than this, which is ten times HiGHS's tolerance.
_LEAST_GAIN = 1e-8
# A price this small decides only between routes that cost the same.
_TIE_BREAK = 1e-12

_DUAL_SIMPLEX = highspy.simplex_constants.SimplexStrategy.kSimplexStrategyDual
_PRIMAL_SIMPLEX = highspy.simplex_constants.SimplexStrategy.kSimplexStrategyPrimal


class TripsProgram:
    """A `WarmProgram` whose limits are the links' capacities, and then the pairs' trips."""

    def __init__(self, network: Network, demand: Demand) -> None:
        require_capacities(network)
        links = network.links
        self._link_count = len(links)
        self._routes = RouteFinder(network, demand.pairs)
        _require_size(demand, len(self._routes.origins), len(links))
        self.limits = np.concatenate([links.capacity, demand.trips])
        self._ends = np.vstack([np.column_stack([links.tail, links.head]), demand.pairs])

        self._unit = _typical_size(self.limits)
        self._model = _program_without_routes(self.limits / self._unit)
        self._present_limits = self.limits.copy()
        self._load = np.zeros(len(self.limits))
        self._prices = np.zeros(len(self.limits))

        self.intact = self._solve()
        if not 0 < self.intact < math.inf:
            raise InputError(
                f"{demand.name}: {'unlimited' if self.intact else 'no'} trips fit in the network; "
                "check the links' capacities and directions, or pass --undirected"
            )
        self._intact_program = self._model.getLp()
        self.intact_load = self._load[: len(links)]
        self.binding_links = np.flatnonzero(self._prices[: len(links)] > _LEAST_GAIN)

    def ends(self) -> Ints:
        return self._ends

    def solve_each(self, changed: Ints, limits: Floats) -> tuple[Floats, Floats]:
        carried = np.empty(len(limits))
        prices = np.empty(limits.shape)
        for state, new_limits in enumerate(limits):
            self._set_limits(changed, new_limits)
            carried[state] = self._solve()
            prices[state] = self._prices[changed]
        return carried, prices

    @contextmanager
    def trial(self) -> Iterator[None]:
        """Work on a copy, so that the program stays small and no answer depends on another."""
        model, load, prices = self._model, self._load, self._prices
        self._model = _new_solver()
        self._model.passModel(self._intact_program)
        self._model.setBasis(model.getBasis())
        try:
            yield
        finally:
            self._model, self._load, self._prices = model, load, prices
            self._present_limits = self.limits.copy()

    def _set_limits(self, rows: Ints, limits: Floats) -> None:
        self._present_limits[rows] = limits
        for row, limit in zip(rows.tolist(), limits.tolist(), strict=True):
            self._model.changeRowBounds(row, -math.inf, limit / self._unit)

    def _solve(self) -> float:
        if not self._model.getNumCol() and not self._add_routes():
            return 0.0
        # New limits keep the basis dual feasible, and new routes keep it primal feasible.
        carried = self._run_simplex(_DUAL_SIMPLEX)
        while carried < math.inf and self._add_routes():
            carried = self._run_simplex(_PRIMAL_SIMPLEX)
        return carried

    def _run_simplex(self, strategy: highspy.simplex_constants.SimplexStrategy) -> float:
        """Solve over the routes that are known, and keep the loads and the prices."""
        model = self._model
        model.setOptionValue("simplex_strategy", int(strategy))
        model.run()
        if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            # A warm start can fail numerically where a cold one succeeds.
            model.clearSolver()
            model.run()
        if model.getModelStatus() == highspy.HighsModelStatus.kUnbounded:
            return math.inf
        if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise InputError(
                "trips: the linear program cannot be solved accurately; replace placeholder "
                "capacities by 'unlimited', and leave out trips that are nearly 0"
            )
        # HiGHS minimises the negative of the trips, so its objective and duals change sign.
        solution = model.getSolution()
        self._prices = np.maximum(-np.array(solution.row_dual), 0)
        self._load = np.array(solution.row_value) * self._unit
        return -model.getObjectiveValue() * self._unit

    def _add_routes(self) -> bool:
        """Give each pair its cheapest route, if that would add trips. Return whether any did."""
        trees = self._routes.trees(self._link_prices())
        gain = 1 - self._prices[self._link_count :] - trees.cost
        pairs = np.flatnonzero(gain > _LEAST_GAIN)
        if not len(pairs):
            return False
        # A route's column has a 1 in the row of its pair, and in the row of each of its links.
        routes, links = self._routes.links_on_routes(trees, pairs)
        columns = np.concatenate([np.arange(len(pairs)), routes])
        rows = np.concatenate([self._link_count + pairs, links])
        _add_columns(self._model, columns, rows)
        return True

    def _link_prices(self) -> Floats:
        """The dual prices, with a tie-break in favour of routes that are short and empty."""
        links = slice(self._link_count)
        fullness = self._load[links] / np.maximum(self._present_limits[links], 1e-300)
        return np.asarray(self._prices[links] + _TIE_BREAK * (0.1 + np.clip(fullness, 0, 1) ** 4))


def _require_size(demand: Demand, origins: int, links: int) -> None:
    if len(demand.pairs) > MOST_PAIRS or origins * links > MOST_ORIGIN_LINKS:
        raise InputError(
            f"{demand.name}: {counted(len(demand.pairs), 'pair')} from {origins:,} origins "
            f"over {links:,} links is too large; merge zones, to at most {MOST_PAIRS:,} "
            f"pairs and {MOST_ORIGIN_LINKS:,} origins times links"
        )


def _typical_size(limits: Floats) -> float:
    """The unit that the program is written in, since the solver's tolerances are absolute."""
    ordinary = limits[(limits > 0) & np.isfinite(limits)]
    return float(np.quantile(ordinary, 0.25)) if len(ordinary) else 1.0


def _new_solver() -> highspy.Highs:
    model = highspy.Highs()  # type: ignore[no-untyped-call]
    model.silent()
    model.setOptionValue("presolve", "off")
    model.setOptionValue("primal_feasibility_tolerance", _LEAST_GAIN / 10)
    model.setOptionValue("dual_feasibility_tolerance", _LEAST_GAIN / 10)
    return model


def _program_without_routes(limits: Floats) -> highspy.Highs:
    model = _new_solver()
    no_entries = np.zeros(0, np.int32)
    lower = np.full(len(limits), -np.inf)
    model.addRows(len(limits), lower, limits, 0, no_entries, no_entries, np.zeros(0))
    return model


def _add_columns(model: highspy.Highs, columns: Ints, rows: Ints) -> None:
    """Add columns that are each worth one trip, with a 1 at each given row and column."""
    sizes = np.bincount(columns)
    count = len(sizes)
    starts = np.append(0, sizes.cumsum()[:-1]).astype(np.int32)
    entries = rows[np.argsort(columns, kind="stable")].astype(np.int32)
    cost, lower, upper = -np.ones(count), np.zeros(count), np.full(count, np.inf)
    model.addCols(count, cost, lower, upper, len(entries), starts, entries, np.ones(len(entries)))
