"""What both genetic algorithms need of DEAP: individuals that it can rank, and a seed."""

import random
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from deap import base

from uncres._arrays import Flags

_GLOBAL_RANDOM_LOCK = threading.Lock()


class Fitness(base.Fitness):  # type: ignore[misc]
    """The fitter design has less violation, and at equal violation less cost."""

    weights = (-1.0, -1.0)


class Individual:
    """A flag for each link, with its design's cost and violation, which is 0 if it is feasible.

    This is a plain class, because those that DEAP's `creator` makes cannot be unpickled in a
    worker.
    """

    def __init__(self, genes: Flags, *, violation: float, cost: float) -> None:
        self.genes = genes
        self.feasible = violation == 0
        self.cost = cost
        self.fitness = Fitness((violation, cost))


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed the global `random`, which DEAP draws from, and restore the caller's state after."""
    with _GLOBAL_RANDOM_LOCK:
        state = random.getstate()
        random.seed(seed)
        try:
            yield
        finally:
            random.setstate(state)
