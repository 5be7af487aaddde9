"""Random draws for the Monte Carlo comparison, in bounded memory.

Variables are drawn by inverse transform sampling. The samples come in blocks, and each block has a
random stream that depends only on the seed and the block's number. So the draws are the same
whichever process makes them, and in whatever order.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats
from uncres.uncertain.distribution import Distribution, gaussian_icdf, unchecked_icdf

# Every task's answer is kept until the end, so more tasks would take more memory.
_MOST_TASKS = 2000
# A standard Gaussian variable lies within so many standard deviations with probability 0.95.
_Z_95 = 1.959963984540054


class Draws(NamedTuple):
    """How many samples to draw, by which law, and how many of them make a block."""

    samples: int
    law: str
    seed: int
    block: int = 32_768

    def blocks(self) -> range:
        """The numbers of the blocks. The last block may be short."""
        return range((self.samples + self.block - 1) // self.block)

    def batches(self) -> list[range]:
        """The blocks, dealt out to a bounded number of tasks."""
        blocks = self.blocks()
        return [blocks[first::_MOST_TASKS] for first in blocks[:_MOST_TASKS]]

    def uniform(self, number: int, kinds: int, width: int = 1) -> Floats:
        """The uniform draws of block `number`, in an array of shape (kinds, samples, width).

        A kind is a quantity such as the drop or the repair time, and `width` counts the
        components that each have one.
        """
        size = min(self.block, self.samples - number * self.block)
        generator = np.random.default_rng([number, self.seed])
        return generator.random((kinds, size, width))


def draw(distribution: Distribution, uniform: Floats, law: str) -> Floats:
    """Turn uniform draws into draws from the same curve, or from its Gaussian counterpart."""
    if law == "same":
        return unchecked_icdf(distribution, uniform)
    return gaussian_icdf(distribution, uniform)


def wilson(share: Floats, samples: int) -> Floats:
    """Wilson's (1927) 95 % score interval for each share, as a row of its lower and upper end.

    Unlike the usual interval, it does not shrink to a point where every draw copes, or none does.
    """
    correction = _Z_95**2 / samples
    centre = (share + correction / 2) / (1 + correction)
    radius = np.sqrt(correction * share * (1 - share) + correction**2 / 4) / (1 + correction)
    # Rounding must not put an end beyond 0 or 1, or on the wrong side of the share.
    low = np.clip(centre - radius, 0, share)
    high = np.clip(centre + radius, share, 1)
    return np.column_stack([low, high])
