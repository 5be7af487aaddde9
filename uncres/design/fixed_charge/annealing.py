"""Designs for a large network that is built from next to nothing, by simulated annealing.

The method is that of Kirkpatrick, Gelatt and Vecchi (1983), on a flow and not on a set of links, so
that a move costs a few shortest paths and no maximum flow (see `moves`). The links that the flow
uses are a design. Invariant: the penalties only steer the flow, and a design counts once it has
passed the feasibility test. The numbers below were tuned.
"""

import math
from collections.abc import Callable

import numpy as np

from uncres._arrays import Flags
from uncres._jit import compiling_at_once
from uncres.design.cuts.rows import Alternatives
from uncres.design.feasibility import NO_LINK, violation
from uncres.design.fixed_charge.moves import Weights, make_annealing, make_moves
from uncres.design.fixed_charge.network import RETURN_EDGE, flow_network
from uncres.design.genetic.covering import CutRepair
from uncres.design.search import SearchState

# The temperature and the penalties are multiples of the mean cost of a link in use. Each goes from
# its first value to its last by a constant factor.
_TEMPERATURE = (0.42, 0.12)
_RISK = (0.18, 0.6)
# An overloaded edge has this many times the penalty of an unfilled one.
_OVERLOAD_FACTOR = 2
# Risky flow as large as the mean flow of an edge has this many times the penalty of a risky edge.
_RISKY_FLOW_FACTOR = 4
# Before the cooling, the penalty for missing flow rises quickly until the flow is complete.
_MOVES_PER_BATCH = 100
_FILLING_STEP = 1.15
_MAX_FILLING_BATCHES = 100
# Then it rises or falls by a small step after each batch, so that the flow is complete half of the
# time. Late in the cooling the penalties for risk do the same, by whether the design copes.
_STEP = 1.04
_STRICT_FROM = 0.6
_MAX_PENALTY = 1e6
_MAX_STRICTNESS = 10.0
# A flow within this share of the required one is complete.
_FLOW_TOLERANCE = 1e-9
# The first run has so many moves for each link, and each later one so many times more.
_MOVES_PER_LINK = 5
_LENGTHENING = 7
_MIN_RUNS = 3
# The clock drives the cooling only once it is ahead of the moves by about this share of the time.
# So a run that has time enough depends on its seed alone.
_CLOCK_LEAD = 0.05
# If a longer run finds no design either, the next one has so much more flow, since a design with
# more flow may lose more. After so many runs without a design the method is given up.
_FLOW_RISE = 1.25
_MAX_FAILURES = 4


def anneal(search: SearchState, seed: int, go_on: Callable[[], bool] = lambda: False) -> None:
    """Offer the designs of a few runs, each longer than the one before, and more while `go_on`.

    A run that would pass the time limit cools faster. Each run with a design counts as a
    generation of the history. The problem's own graph is left alone.
    """
    problem = search.problem
    search.announce("Annealing")
    rng = np.random.default_rng(seed)
    flow = max(problem.min_flow, problem.least_feasible_flow(), problem.data.target)
    moves = _MOVES_PER_LINK * len(problem.link_of_column)
    successes = failures = 0

    def should_stop() -> bool:
        return search.finished or (successes >= _MIN_RUNS and not go_on())

    while failures < _MAX_FAILURES and not should_stop():
        run = _Run(search, min(flow, problem.flow_upper_bound), rng)
        built = run.cool(moves, should_stop)
        if built is not None and problem.has_scenarios:
            built = CutRepair(run.problem).complete(built, problem.data.cost)
        if built is not None:
            search.offer(built)
            search.record_generation([problem.cost(built)])
            successes += 1
            moves *= _LENGTHENING
            continue
        failures += 1
        if failures == 1:
            moves *= _LENGTHENING
        elif not successes:
            flow *= _FLOW_RISE


class _Run:
    """One cooling, from an empty flow."""

    def __init__(self, search: SearchState, flow: float, rng: np.random.Generator) -> None:
        self.problem = search.problem.with_fresh_graph()
        self._rng = rng
        self._alternatives = Alternatives(self.problem)
        self._network = flow_network(self.problem, flow)
        self._state = make_annealing(self._network)
        self._missing_flow_penalty = 1.0
        self._strictness = 1.0
        self._best: Flags | None = None
        self._best_cost = math.inf

    def cool(self, moves: int, should_stop: Callable[[], bool]) -> Flags | None:
        """The cheapest design met that copes with every single hit, or None."""
        clock = self.problem.clock
        seconds = clock.left
        for _ in range(_MAX_FILLING_BATCHES):
            if should_stop():
                break
            if self._make_batch(progress=0.0):
                self._test_design()
                break
            self._missing_flow_penalty *= _FILLING_STEP

        for done in range(0, moves, _MOVES_PER_BATCH):
            if should_stop():
                break
            share_of_time = 1 - clock.left / seconds if 0 < seconds < math.inf else 0.0
            progress = max(done / moves, (share_of_time - _CLOCK_LEAD) / (1 - _CLOCK_LEAD))
            if not self._make_batch(progress):
                self._missing_flow_penalty = min(self._missing_flow_penalty * _STEP, _MAX_PENALTY)
                continue
            self._missing_flow_penalty = max(self._missing_flow_penalty / _STEP, 1 / _MAX_PENALTY)
            if self._test_design():
                self._strictness = max(self._strictness / _STEP, 1.0)
            elif progress > _STRICT_FROM:
                self._strictness = min(self._strictness * _STEP, _MAX_STRICTNESS)
        return self._best

    @compiling_at_once()
    def _make_batch(self, progress: float) -> bool:
        """Make a batch of moves, and return whether the flow is then complete."""
        network = self._network
        make_moves(network, self._state, self._weights(progress), _MOVES_PER_BATCH, self._rng)
        return bool(self._state.flow[RETURN_EDGE] >= network.required_flow * (1 - _FLOW_TOLERANCE))

    def _typical_edge(self) -> tuple[float, float]:
        """The mean charge and flow of the edges in use that cost anything."""
        network, flow = self._network, self._state.flow
        charged = network.charge > 0
        if not charged.any():
            return 1.0, network.required_flow
        if not flow[charged].any():
            charge = float(network.charge[charged].mean())
            most_flow = np.minimum(network.capacity[charged], network.required_flow)
            return charge, float(most_flow.mean())
        in_use = charged & (flow > 0)
        return float(network.charge[in_use].mean()), float(flow[in_use].mean())

    def _weights(self, progress: float) -> Weights:
        mean_charge, mean_flow = self._typical_edge()
        risk = mean_charge * _between(*_RISK, progress) * self._strictness
        return Weights(
            temperature=mean_charge * _between(*_TEMPERATURE, progress),
            missing_flow=self._missing_flow_penalty * mean_charge / mean_flow,
            overloaded_edge=_OVERLOAD_FACTOR * risk,
            unfilled_edge=risk,
            risky_flow=_RISKY_FLOW_FACTOR * risk / mean_flow,
        )

    def _test_design(self) -> bool:
        """Whether the links in use cope with every single hit. The cheapest such are kept."""
        problem = self.problem
        links = self._network.link[self._state.flow > 0]
        used = np.zeros(len(problem.data.cost), bool)
        used[links[links != NO_LINK]] = True
        # The network has only the widest link of a group, which replaces an existing one.
        built = self._alternatives.with_existing(used.astype(float)) > 0
        if violation(problem.graph, problem.data, built) > 0:
            return False
        cost = problem.cost(built)
        if cost < self._best_cost:
            self._best, self._best_cost = built, cost
        return True


def _between(first: float, last: float, progress: float) -> float:
    return float(first * (last / first) ** progress)
