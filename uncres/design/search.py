"""What the methods share at one belief: the best design so far, and a lower bound on the cost.

Invariant: `best` has passed the evaluator, and no feasible design costs less than `bound`. When
the bound reaches the cost of `best`, that design is proved the cheapest. When both are infinite,
it is proved that no design is feasible.
"""

import math
import threading

from uncres._arrays import Flags
from uncres._progress import Progress
from uncres._wording import amount, percent
from uncres.design.problem import Problem
from uncres.design.result import Generation

# A design must be cheaper by this share of the cost to count as cheaper.
_OPTIMALITY_TOLERANCE = 1e-9
# A bound is lowered by this share before it is rounded up, so that 50.0000000001 stays 50.
_ROUNDING_TOLERANCE = 1e-11
# The cutoff lies just under one cost step below the best cost, so that rounding error cannot
# exclude a design that is exactly one step cheaper.
_ALMOST_ONE_STEP = 0.999
# Without a design the cutoff exceeds the sum of all costs by this much, relative and absolute.
_CUTOFF_MARGIN = 1e-6


class SearchState:
    """The best design found, its cost, the lower bound, and the generations bred so far.

    Several threads may offer designs and bounds, if they leave the problem's graph to `offer`.
    """

    def __init__(self, problem: Problem, bound: float = 0.0) -> None:
        self.problem = problem
        self.clock = problem.clock
        self.best: Flags | None = None
        self.cost = math.inf
        self.bound = bound
        self._lock = threading.Lock()
        self.history: list[Generation] = []
        if problem.flow_upper_bound < problem.data.required_flow:
            self.bound = math.inf

    @property
    def proved(self) -> bool:
        """Whether `best` is proved the cheapest, or it is proved that there is no design."""
        return self.bound >= self.cost

    @property
    def finished(self) -> bool:
        return self.clock.stopped or self.proved

    @property
    def cutoff(self) -> float:
        """The most that a design can cost and still be an improvement."""
        if self.best is None:
            return float(self.problem.data.cost.sum()) * (1 + _CUTOFF_MARGIN) + _CUTOFF_MARGIN
        least_saving = max(
            _ALMOST_ONE_STEP * self.problem.cost_step, _OPTIMALITY_TOLERANCE * self.cost
        )
        return self.cost - least_saving

    def offer(self, built: Flags) -> None:
        """Keep a design if it is the cheapest so far and the evaluator accepts it."""
        cost = self.problem.cost(built)
        with self._lock:
            if cost < self.cost and self.problem.accepts(built):
                self.best = built.copy()
                self.cost = cost
                if cost < self.bound * (1 - _OPTIMALITY_TOLERANCE):
                    raise RuntimeError(f"a design of cost {cost} refutes the bound of {self.bound}")

    def raise_bound(self, bound: float) -> None:
        """Take in a lower bound on the cost of every design that improves on the best."""
        step = self.problem.cost_step
        if step and bound < math.inf:
            # Every design costs a whole number of steps, so the bound can be rounded up.
            bound = float(math.ceil(bound * (1 - _ROUNDING_TOLERANCE) / step) * step)
        with self._lock:
            if bound > self.cutoff:
                self.bound = self.cost
            else:
                self.bound = max(self.bound, bound)

    def record_generation(self, costs: list[float]) -> None:
        """Add to the history a generation whose feasible designs have these costs."""
        generation = Generation(
            generation=len(self.history),
            best_cost=None if self.best is None else self.cost,
            mean_cost=math.fsum(costs) / len(costs) if costs else None,
            feasible=len(costs),
        )
        self.history.append(generation)

    def announce(self, stage: str, done: int = 0, total: int | None = None) -> None:
        """Have the clock report this stage, with the cost and bound at the time of each report."""

        def status() -> Progress:
            text = f"{stage} at belief {self.problem.belief:.3g}: {self._figures()}"
            return Progress(text, done, total)

        self.clock.status = status

    def _figures(self) -> str:
        figures = "no design yet" if self.best is None else f"cost {amount(self.cost)}"
        if 0 < self.bound < math.inf:
            figures += f", bound {amount(self.bound)}"
        if 0 < self.bound < self.cost < math.inf:
            figures += f", gap {percent(1 - self.bound / self.cost)}"
        return figures
