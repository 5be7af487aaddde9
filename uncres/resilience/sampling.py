"""Random draws for the Monte Carlo comparison, in bounded memory."""

from collections.abc import Iterator

import numpy as np

from uncres._arrays import Floats
from uncres.uncertain.distribution import Distribution

_DRAWS_PER_BLOCK = 32_768
_Z_95 = 1.959963984540054


def uniform_blocks(
    samples: int, seed: int, kinds: int, width: int = 1
) -> Iterator[tuple[int, Floats]]:
    """The samples done so far, and draws by kind, sample and column. Blocks need no others."""
    size = max(_DRAWS_PER_BLOCK // width, 1)
    for block, done in enumerate(range(0, samples, size)):
        shape = kinds, min(size, samples - done), width
        yield done, np.random.default_rng([block, seed]).random(shape)


def draw(distribution: Distribution, uniform: Floats, law: str) -> Floats:
    with np.errstate(divide="ignore", over="ignore"):
        return (distribution._icdf if law == "same" else distribution._gaussian_icdf)(uniform)


def wilson(share: Floats, samples: int) -> Floats:
    """Wilson's interval, which stays honest where every draw, or none, copes."""
    pull = _Z_95**2 / samples
    centre = (share + pull / 2) / (1 + pull)
    radius = np.sqrt(pull * share * (1 - share) + pull**2 / 4) / (1 + pull)
    return np.column_stack([np.clip(centre - radius, 0, share), np.clip(centre + radius, share, 1)])
