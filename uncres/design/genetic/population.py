"""What both genetic algorithms need of DEAP."""

import random
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from deap import base

from uncres._arrays import Flags

_GLOBAL_RANDOM = threading.Lock()


class Fitness(base.Fitness):  # type: ignore[misc]
    """Less violation first, then less cost."""

    weights = (-1.0, -1.0)


class Individual:
    """A plain class, as those that DEAP's `creator` makes cannot be unpickled in a worker."""

    def __init__(self, genes: Flags, violation: float, cost: float) -> None:
        self.genes, self.feasible, self.cost = genes, violation == 0, cost
        self.fitness = Fitness((violation, cost))


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """DEAP draws from the global `random`: seed it, and leave the caller's state as it was."""
    with _GLOBAL_RANDOM:
        state = random.getstate()
        random.seed(seed)
        try:
            yield
        finally:
            random.setstate(state)
