"""What the methods share at one belief: the best design so far, and the bound below it."""

import math

from uncres._arrays import Flags
from uncres._progress import Progress
from uncres._wording import amount, percent
from uncres.design.problem import Problem

History = list[tuple[int, float | None, float | None, int]]


class Search:
    def __init__(self, problem: Problem, bound: float = 0.0) -> None:
        self.problem, self.clock = problem, problem.clock
        self.best: Flags | None = None
        self.cost = math.inf
        self.bound = bound  # no design costs less; infinite if there is none
        self.history: History = []
        if problem.flow_limit < problem.rules.least_flow:
            self.bound = math.inf

    @property
    def proved(self) -> bool:
        return self.bound >= self.cost

    @property
    def over(self) -> bool:
        return self.clock.stopped or self.proved

    def offer(self, built: Flags) -> None:
        """Keep a design if it is the cheapest so far and the evaluator accepts it."""
        cost = self.problem.cost(built)
        if cost < self.cost and self.problem.accepts(built):
            self.best, self.cost = built.copy(), cost
            if cost < self.bound * (1 - 1e-9):
                raise RuntimeError(f"a design of cost {cost} refutes the bound of {self.bound}")

    def raise_bound(self, bound: float) -> None:
        """Take in a true bound. Every cost is a whole number of steps, so it can be rounded up."""
        step = self.problem.cost_step
        if step and bound < math.inf:
            bound = float(math.ceil(bound * (1 - 1e-11) / step) * step)
        self.bound = self.cost if bound > self.cutoff else max(self.bound, bound)

    @property
    def cutoff(self) -> float:
        """The most that a design can cost and still be cheaper than the best."""
        if self.best is None:
            return float(self.problem.rules.cost.sum()) * (1 + 1e-6) + 1e-6
        return self.cost - max(0.999 * self.problem.cost_step, 1e-9 * self.cost)

    def record(self, costs: list[float]) -> None:
        """End a generation whose feasible designs have these costs."""
        best = None if self.best is None else self.cost
        mean = math.fsum(costs) / len(costs) if costs else None
        self.history.append((len(self.history), best, mean, len(costs)))

    def announce(self, stage: str, done: int = 0, total: int | None = None) -> None:
        def status() -> Progress:
            figures = "no design yet" if self.best is None else f"cost {amount(self.cost)}"
            if 0 < self.bound < math.inf:
                figures += f", bound {amount(self.bound)}"
            if 0 < self.bound < self.cost < math.inf:
                figures += f", gap {percent(1 - self.bound / self.cost)}"
            return Progress(f"{stage} at belief {self.problem.belief:.3g}: {figures}", done, total)

        self.clock.status = status
