"""What both genetic algorithms need of DEAP: individuals that it can rank, and seeded operators."""

import importlib.util
import random
from typing import Any

from deap import base

from uncres._arrays import Flags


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


class Operators:
    """DEAP's random operators, drawing from a generator of their own.

    DEAP draws from the global `random`, which any other thread may use too. So each run loads its
    own copies of DEAP's modules, and gives them its generator under that name.
    """

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.tournament = self._own_copy("deap.tools.selection").selTournament
        self.one_point_crossover = self._own_copy("deap.tools.crossover").cxOnePoint
        self.flip_bits = self._own_copy("deap.tools.mutation").mutFlipBit

    def _own_copy(self, name: str) -> Any:
        spec = importlib.util.find_spec(name)
        assert spec is not None
        assert spec.loader is not None
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        vars(module)["random"] = self.random
        return module
