"""The test that a function rises or falls in each of its inputs, as the operational law needs."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

import numpy as np

from uncres._arrays import Floats
from uncres._errors import InputError
from uncres.uncertain.distribution import Distribution, logit

_LINES = 48
# Beliefs in steps of 1/256, and both tails down to 1e-12, as log-odds.
_TAIL = np.geomspace(5.7, 27.6, 16)
_PROBES = np.concatenate([-_TAIL[::-1], logit(np.arange(1.0, 256) / 256), _TAIL])
_ROUNDING = 1e-13


class Costly(ABC):
    """A function that is itself an integral: it takes many rows at once, and has some noise."""

    @abstractmethod
    def many(self, inputs: Floats) -> Floats: ...

    def __call__(self, *inputs: float) -> float:
        return float(self.many(np.array([inputs]))[0])


def call(function: Callable[..., float], inputs: Sequence[float]) -> float:
    """The function's value, or NaN where it has none."""
    try:
        with np.errstate(all="ignore"):
            value = function(*inputs)
    except OverflowError:
        return math.inf
    except (ZeroDivisionError, ValueError):
        return math.nan
    return math.nan if isinstance(value, complex) else float(value)


def values_at(function: Callable[..., float], inputs: Floats) -> Floats:
    """The function at each row. It gets plain floats, so it need not know of arrays."""
    if isinstance(function, Costly):
        values = function.many(inputs)
    else:
        values = np.array([call(function, row) for row in inputs.tolist()], dtype=np.float64)
    if np.isnan(values).any():
        raise InputError(
            f"the function has no value at {_point(inputs[np.isnan(values)][0])}; "
            "use distributions that stay inside its domain"
        )
    return values


def find_directions(function: Callable[..., float], variables: Sequence[Distribution]) -> list[int]:
    """For each input 1 if the function rises in it, -1 if it falls and 0 if it does neither.

    Each input is swept over its range while the others are held at the corners of theirs and
    at seeded points between. No finite test can see a turn that is narrower than its steps.
    """
    thinning = 4 if isinstance(function, Costly) else 1
    probes, lines = np.append(_PROBES[:-1:thinning], _PROBES[-1]), _LINES // thinning
    ranges = np.array([variable._at_log_odds(probes) for variable in variables])
    count, last = len(variables), len(probes) - 1
    generator = np.random.default_rng(0)
    anchors = np.vstack(
        [
            np.full((3, count), [[0], [last // 2], [last]]),
            generator.choice([0, last], (lines // 3, count)),
            generator.integers(0, last + 1, (lines, count)),
        ]
    )
    held = ranges[np.arange(count), anchors]
    return [_direction(function, held, swept, ranges[swept]) for swept in range(count)]


def _direction(function: Callable[..., float], held: Floats, swept: int, sweep: Floats) -> int:
    seen: dict[int, Floats] = {}
    for anchor in np.unique(np.where(np.arange(held.shape[1]) == swept, 0, held), axis=0):
        inputs = np.tile(anchor, (len(sweep), 1))
        inputs[:, swept] = sweep
        values = np.nan_to_num(values_at(function, inputs)) / 4  # so that differences stay finite
        noise = _ROUNDING * np.maximum(np.abs(values), np.median(np.abs(values)))
        noise += 1e-8 * isinstance(function, Costly)
        for sign in (1, -1):
            moved = sign * values - np.minimum.accumulate(sign * values) > noise
            if moved.any():
                seen.setdefault(sign, inputs[np.argmax(moved)])
        if len(seen) == 2:
            raise InputError(
                f"the function is not monotone in input {swept + 1}: it rises near "
                f"{_point(seen[1])} and falls near {_point(seen[-1])}; the operational law "
                "holds only for monotone functions, so narrow the distributions or the model"
            )
    return next(iter(seen), 0)


def _point(inputs: Floats) -> str:
    return f"({', '.join(f'{value:.6g}' for value in inputs)})"
