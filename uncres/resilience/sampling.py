"""Random draws for the Monte Carlo comparison, in bounded memory."""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats
from uncres.uncertain.distribution import Distribution

_MOST_TASKS = 2000
_Z_95 = 1.959963984540054


class Draws(NamedTuple):
    """The samples come in blocks, each from a stream of its own."""

    samples: int
    law: str
    seed: int
    block: int = 32_768

    def blocks(self) -> range:
        return range(-(-self.samples // self.block))

    def batches(self) -> list[range]:
        """The blocks in a bounded number of tasks, so that their answers take little memory."""
        blocks = self.blocks()
        return [blocks[first::_MOST_TASKS] for first in blocks[:_MOST_TASKS]]

    def uniform(self, number: int, kinds: int, width: int = 1) -> Floats:
        """One block's draws, by kind, sample and column."""
        size = min(self.block, self.samples - number * self.block)
        return np.random.default_rng([number, self.seed]).random((kinds, size, width))


def draw(distribution: Distribution, uniform: Floats, law: str) -> Floats:
    with np.errstate(divide="ignore", over="ignore"):
        return (distribution._icdf if law == "same" else distribution._gaussian_icdf)(uniform)


def wilson(share: Floats, samples: int) -> Floats:
    """Wilson's interval, which stays honest where every draw, or none, copes."""
    pull = _Z_95**2 / samples
    centre = (share + pull / 2) / (1 + pull)
    radius = np.sqrt(pull * share * (1 - share) + pull**2 / 4) / (1 + pull)
    return np.column_stack([np.clip(centre - radius, 0, share), np.clip(centre + radius, share, 1)])
