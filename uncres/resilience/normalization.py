"""Performance of any kind, on one scale from 0 (no service) to 1 (full service).

The scale is 1 at the undisturbed performance, and falls in a straight line to 0 at a limit. The
kind of performance says whether that limit lies below, above or on both sides.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from uncres._arrays import Floats
from uncres._errors import InputError, at, nearest, quote
from uncres._values import show, to_finite
from uncres.uncertain.distribution import as_floats

Kind: TypeAlias = Literal["larger", "smaller", "nominal"]

_KINDS = ("larger", "smaller", "nominal")


@dataclass(frozen=True, kw_only=True)
class PerformanceScale:
    """The arguments of `uncres.normalize`, as its caller gave them. They are checked on use."""

    undisturbed: float
    kind: Kind
    minimum: float
    maximum: float | None

    def normalize(self, performance: ArrayLike) -> Floats:
        """The performance on this scale, in an array of the same shape."""
        if self.kind not in _KINDS:
            remedy = nearest(str(self.kind), _KINDS)
            raise InputError(f"kind: {quote(self.kind)} is not offered; {remedy}")
        with at("performance"):
            values = as_floats(performance)
        with at("undisturbed"):
            best = to_finite(self.undisturbed)
        quality = np.ones_like(values)
        for worst in self._limits(best):
            # Of two limits, the one that gives less counts. Adding 0.0 turns -0.0 into 0.
            quality = np.clip((values - worst) / (best - worst), 0, quality) + 0.0
        return quality

    def _limits(self, best: float) -> list[float]:
        """The performances that count as no service."""
        limits = []
        if self.kind in ("larger", "nominal"):
            with at("minimum"):
                limits.append(self._checked_limit(self.minimum, "below", best))
        if self.kind in ("smaller", "nominal"):
            with at("maximum"):
                limits.append(self._checked_limit(self.maximum, "above", best))
        return limits

    def _checked_limit(self, given: object, side: Literal["below", "above"], best: float) -> float:
        if given is not None:
            limit = to_finite(given)
            is_on_its_side = limit < best if side == "below" else limit > best
            if is_on_its_side:
                return limit
        raise InputError(f"kind '{self.kind}' needs one {side} the undisturbed {show(best)}")
