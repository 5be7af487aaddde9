"""The most trips that fit at once: one linear program over routes, which is kept warm.

Its rows are the links and then the pairs, and each column is a route. One tree of cheapest routes
for each origin, at the links' present prices, finds the routes that would add trips. So only those
that matter are ever written down, where a column for each origin and link would be 35,000 on
Anaheim.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import highspy
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from uncres._arrays import Floats, Ints
from uncres._errors import InputError, counted, nearest, quote
from uncres._wording import amount
from uncres.network.ids import canonical, positions_of
from uncres.network.model import Network
from uncres.network.trips import Trips, place_of_pair
from uncres.performance.flow.solver import require_capacities

MOST_PAIRS = 250_000
MOST_ORIGIN_LINKS = 10_000_000
_WORTHWHILE = 1e-8  # of a trip
_NUDGE = 1e-12  # among routes of one price it picks a short and empty one


class TripsCarrier:
    def __init__(self, network: Network, table: Trips) -> None:
        require_capacities(network)
        self.notes: list[str] = []
        pairs, demand = _pairs(network, table, self.notes)
        links = network.links
        self._origins, self._origin = np.unique(pairs[:, 0], return_inverse=True)
        if len(pairs) > MOST_PAIRS or len(self._origins) * len(links) > MOST_ORIGIN_LINKS:
            raise InputError(
                f"{table.name}: {counted(len(pairs), 'pair')} from {len(self._origins):,} origins "
                f"over {len(links):,} links is too large; merge zones, to at most {MOST_PAIRS:,} "
                f"pairs and {MOST_ORIGIN_LINKS:,} origins times links"
            )
        self.limits = np.concatenate([links.capacity, demand])
        self.ends = np.vstack([np.column_stack([links.tail, links.head]), pairs])
        self.wanted, self._links = math.fsum(demand), len(links)
        self.leeway = 1e-6 if len(self.limits) < 300 else 1e-4
        self._lay_out(network, pairs[:, 1])
        ordinary = self.limits[(self.limits > 0) & np.isfinite(self.limits)]
        self._unit = float(np.quantile(ordinary, 0.25)) if len(ordinary) else 1.0
        self._model = _program(self.limits / self._unit)
        self._present = self.limits.copy()
        self._load, self._prices = np.zeros(len(self.limits)), np.zeros(len(self.limits))
        self.intact = self._solve()
        if not 0 < self.intact < math.inf:
            raise InputError(
                f"{table.name}: {'unlimited' if self.intact else 'no'} trips fit in the network; "
                "check the links' capacities and directions, or pass --undirected"
            )
        self._intact = self._model.getLp()
        self.precision, self.load = 1e-9 * self.intact, self._load[: len(links)]
        self.binding = np.flatnonzero(self._prices[: len(links)] > _WORTHWHILE)

    def _lay_out(self, network: Network, destinations: Ints) -> None:
        """Trips arrive at a closed zone's double, which no arc leaves."""
        links, count = network.links, len(network.nodes)
        arrival = np.arange(count) + count * network.nodes.closed_zone
        two_way, usable = ~links.directed, (links.tail != links.head) & (links.capacity > 0)
        link = np.concatenate([np.flatnonzero(usable), np.flatnonzero(usable & two_way)])
        along = np.arange(len(link)) < usable.sum()
        tail = np.where(along, links.tail[link], links.head[link])
        head = arrival[np.where(along, links.head[link], links.tail[link])]
        self._size, self._goal = 2 * count, arrival[destinations]
        self._arc_link, self._arc_key = link, tail * self._size + head

    def probe(self, changed: Ints, limits: Floats) -> tuple[Floats, Floats]:
        carried, prices = np.empty(len(limits)), np.empty(limits.shape)
        for row, values in enumerate(limits):
            self._set(changed, values)
            carried[row], prices[row] = self._solve(), self._prices[changed]
        return carried, prices

    @contextmanager
    def trial(self) -> Iterator[None]:
        """Work on a copy, so that the program stays small and no answer depends on another."""
        base, load, prices = self._model, self._load, self._prices
        self._model = _solver()
        self._model.passModel(self._intact)
        self._model.setBasis(base.getBasis())
        try:
            yield
        finally:
            self._model, self._load, self._prices = base, load, prices
            self._present = self.limits.copy()

    def _set(self, rows: Ints, limits: Floats) -> None:
        self._present[rows] = limits
        for row, limit in zip(rows.tolist(), limits.tolist(), strict=True):
            self._model.changeRowBounds(row, -math.inf, limit / self._unit)

    def _solve(self) -> float:
        model, strategy = self._model, highspy.simplex_constants.SimplexStrategy
        method = strategy.kSimplexStrategyDual  # after new limits; the primal suits new routes
        while model.getNumCol() or self._add_routes():
            model.setOptionValue("simplex_strategy", int(method))
            model.run()
            if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                model.clearSolver()
                model.run()
            if model.getModelStatus() == highspy.HighsModelStatus.kUnbounded:
                return math.inf
            if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                raise InputError(
                    "trips: the linear program cannot be solved accurately; replace placeholder "
                    "capacities by 'unlimited', and leave out trips that are nearly 0"
                )
            solution = model.getSolution()
            self._prices = np.maximum(-np.array(solution.row_dual), 0)
            self._load = np.array(solution.row_value) * self._unit
            carried, method = (
                -model.getObjectiveValue() * self._unit,
                strategy.kSimplexStrategyPrimal,
            )
            if not self._add_routes():
                return carried
        return 0.0

    def _add_routes(self) -> bool:
        """Give each pair its cheapest route, if that would add trips."""
        links, size = self._links, self._size
        fullness = self._load[:links] / np.maximum(self._present[:links], 1e-300)
        price = (self._prices[:links] + _NUDGE * (0.1 + np.clip(fullness, 0, 1) ** 4))[
            self._arc_link
        ]
        order = np.lexsort([price, self._arc_key])
        keys, cheapest = np.unique(self._arc_key[order], return_index=True)
        arcs = order[cheapest]
        graph = sparse.csr_array((price[arcs], np.divmod(keys, size)), (size, size))
        cost, before = dijkstra(graph, indices=self._origins, return_predecessors=True)
        gain = 1 - self._prices[links:] - cost[self._origin, self._goal]
        if not len(pairs := np.flatnonzero(gain > _WORTHWHILE)):
            return False
        route, node = np.arange(len(pairs)), self._goal[pairs]
        rows, columns = [links + pairs], [route]
        while len(route):
            previous = before[self._origin[pairs[route]], node].astype(np.int64)
            route, node, previous = (each[previous >= 0] for each in (route, node, previous))
            rows.append(self._arc_link[arcs[np.searchsorted(keys, previous * size + node)]])
            columns.append(route)
            node = previous
        column, count = np.concatenate(columns), len(pairs)
        entries = np.concatenate(rows)[np.argsort(column, kind="stable")].astype(np.int32)
        starts = np.append(0, np.bincount(column).cumsum()[:-1]).astype(np.int32)
        bounds = np.zeros(count), np.full(count, np.inf)
        self._model.addCols(
            count, -np.ones(count), *bounds, len(entries), starts, entries, np.ones(len(entries))
        )
        return True


def _solver() -> highspy.Highs:
    model = highspy.Highs()  # type: ignore[no-untyped-call]
    model.silent()
    model.setOptionValue("presolve", "off")
    for tolerance in ("primal", "dual"):
        model.setOptionValue(f"{tolerance}_feasibility_tolerance", _WORTHWHILE / 10)
    return model


def _program(limits: Floats) -> highspy.Highs:
    model, none = _solver(), np.zeros(0, np.int32)
    model.addRows(len(limits), np.full(len(limits), -np.inf), limits, 0, none, none, np.zeros(0))
    return model


def _pairs(network: Network, table: Trips, notes: list[str]) -> tuple[Ints, Floats]:
    """The pairs of nodes that have trips, each once, and their trips."""
    position = positions_of(network.nodes.id)
    trips = np.array(table.trips)
    names = table.origins, table.destinations
    ends = np.array([[position.get(canonical(name), -1) for name in each] for each in names]).T
    for row, side in np.argwhere((ends < 0) & (trips[:, None] > 0))[:1]:
        name = names[side][row]
        raise InputError(
            f"{place_of_pair(table, row)}: the network has no node {quote(name)}; "
            f"{nearest(name, position)}"
        )
    notes += table.notes
    apart = ends[:, 0] != ends[:, 1]
    if local := math.fsum(trips[~apart]):
        notes.append(f"Left out {amount(local)} trips that start and end at one node.")
    if not (kept := apart & (trips > 0)).any():
        raise InputError(f"{table.name}: there are no trips between two nodes; add some")
    pairs, pair = np.unique(ends[kept], axis=0, return_inverse=True)
    if repeated := int(kept.sum()) - len(pairs):
        notes.append(f"Added up the trips of {counted(repeated, 'row')} that repeat a pair.")
    return pairs, np.bincount(pair.ravel(), trips[kept]).astype(np.float64)
