"""Performance of any kind, on one scale from 0 (no service) to 1 (full service)."""

from collections.abc import Sequence
from typing import Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from uncres._arrays import Floats
from uncres._errors import InputError, at, nearest, quote
from uncres._values import show, to_finite
from uncres.uncertain.distribution import as_floats

Kind: TypeAlias = Literal["larger", "smaller", "nominal"]

_BOUNDS = {"larger": ["minimum"], "smaller": ["maximum"], "nominal": ["minimum", "maximum"]}


@overload
def normalize(
    performance: float,
    *,
    undisturbed: float,
    kind: Kind = ...,
    minimum: float = ...,
    maximum: float | None = ...,
) -> float: ...
@overload
def normalize(
    performance: Sequence[float] | NDArray[Any],
    *,
    undisturbed: float,
    kind: Kind = ...,
    minimum: float = ...,
    maximum: float | None = ...,
) -> Floats: ...
def normalize(
    performance: ArrayLike,
    *,
    undisturbed: float,
    kind: Kind = "larger",
    minimum: float = 0.0,
    maximum: float | None = None,
) -> float | Floats:
    """Scale performance to 1 at `undisturbed` and 0 at the worst that is still of use.

    `kind` says what is better: `larger` (a flow) falls to 0 at `minimum`, `smaller` (a delay) at
    `maximum`, and `nominal` (a voltage) at both.
    """
    if kind not in _BOUNDS:
        raise InputError(f"kind: {quote(kind)} is not offered; {nearest(str(kind), _BOUNDS)}")
    with at("performance"):
        values = as_floats(performance)
    with at("undisturbed"):
        best = to_finite(undisturbed)
    quality = np.ones_like(values)
    for name in _BOUNDS[kind]:
        bound, sign, side = (minimum, 1, "below") if name == "minimum" else (maximum, -1, "above")
        with at(name):
            if bound is None or sign * (best - (worst := to_finite(bound))) <= 0:
                raise InputError(f"kind '{kind}' needs one {side} the undisturbed {show(best)}")
        quality = np.clip((values - worst) / (best - worst), 0, quality) + 0.0
    return quality if values.ndim else float(quality)
