"""What the methods of one run share: the best design so far, the bound, and when to stop."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Literal, TypeAlias

import numpy as np

from uncres._arrays import Flags
from uncres._progress import OnProgress, Progress
from uncres._result import amount
from uncres.design.problem import Problem

Ending: TypeAlias = Literal["finished", "time_limit", "interrupted"]


class Search:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.best: Flags | None = None
        self.cost = math.inf
        self.bound = 0.0  # no design costs less; infinite if there is none
        self.stop = np.zeros(1, bool)  # an array, so that compiled code sees it change
        self.history: list[tuple[int, float | None, float | None, int]] = []
        self.stage = Progress("Searching")

    @property
    def over(self) -> bool:
        return bool(self.stop[0]) or self.bound >= self.cost

    def offer(self, built: Flags) -> None:
        """Keep a design if it is the cheapest so far and the evaluator accepts it."""
        cost = self.problem.cost(built)
        if cost < self.cost and self.problem.accepts(built):
            self.best, self.cost = built.copy(), cost

    def record(self, costs: list[float]) -> None:
        """End a generation whose feasible designs have these costs."""
        best = None if self.best is None else self.cost
        mean = math.fsum(costs) / len(costs) if costs else None
        self.history.append((len(self.history), best, mean, len(costs)))

    def run(self, method: Callable[[], None], seconds: float, progress: OnProgress) -> Ending:
        """Work in a thread, so that the clock and Ctrl-C are heard even during compiled code."""
        deadline = time.monotonic() + seconds
        ending: Ending = "finished"
        with ThreadPoolExecutor(1) as pool:
            work = pool.submit(method)
            try:
                while not work.done():
                    if (left := deadline - time.monotonic()) <= 0:
                        ending = "time_limit"
                        break
                    best = "no design yet" if self.best is None else f"cost {amount(self.cost)}"
                    stage = self.stage
                    progress(Progress(f"{stage.stage}: {best}", stage.done, stage.total))
                    wait([work], min(left, 0.1))
            except KeyboardInterrupt:
                ending = "interrupted"
            finally:
                self.stop[0] = True
        work.result()
        return ending
