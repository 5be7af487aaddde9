"""A performance that a user wrote: checked at every answer, and completed with the general ways."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError, at, listing, quote
from uncres._values import to_positive
from uncres._wording import amount
from uncres.network.model import Network
from uncres.performance.base import Accuracy, PerformanceBase, Probes
from uncres.performance.curves import Points
from uncres.performance.protocol import HasBound, HasLinkLosses, HasTangents, Performance

# Sums in another order differ by rounding, so shortfalls within this share of the span are equal.
_ROUNDING = 1e-12
# A smooth curve needs a few hundred probes to be this close, as a share of its depth.
_CURVE_ERROR = 1e-5
# An infinite slope, as of a square root at 0, is cut to this many spans to keep the sums finite.
_STEEPEST = 1e15


class OwnPerformance(PerformanceBase):
    def __init__(self, network: Network, own: Performance) -> None:
        _require_protocol(own)
        self.network = network
        self._own = own
        with at("performance: span"):
            self.span = to_positive(own.span)
        self.concave = _declares_concave(own)
        self.has_tangents = self.concave and isinstance(own, HasTangents)
        intact = self._checked_shortfall({})
        if intact > self.noise:
            raise InputError(
                f"performance: its shortfall is {amount(intact)} with no link hit; subtract that, "
                "so that the intact network falls short by 0"
            )

    @cached_property
    def accuracy(self) -> Accuracy:
        return Accuracy(
            level=_ROUNDING * self.span, of_depth=_CURVE_ERROR, expected_response=_CURVE_ERROR
        )

    def shortfall(self, shares: Mapping[int, float]) -> float:
        degraded = {link: share for link, share in shares.items() if share < 1}
        return self._checked_shortfall(degraded) if degraded else 0.0

    def probe(self, parts: Ints, shares: Floats) -> Probes:
        if self.has_tangents and len(parts):
            return self._probe_tangents(parts, shares)
        links = parts.tolist()
        shortfalls = [self.shortfall(dict(zip(links, row, strict=True))) for row in shares.tolist()]
        return Probes(levels=self.span - np.array(shortfalls), slopes=np.zeros(shares.shape))

    def may_lose(self, links: tuple[int, ...]) -> bool:
        # Links that lose nothing alone may still lose something together.
        if len(links) > 1 or self._link_losses is None:
            return True
        return bool(self._link_losses[links[0]] > 0)

    def most_gained(self, closed: Ints) -> Floats | None:
        if not isinstance(self._own, HasBound):
            return super().most_gained(closed)
        gains = self._own.most_gained(closed.copy())
        return self._not_negative(_as_array(gains, closed.shape, "most_gained"), "most_gained")

    def check(self, points: Points) -> None:
        within_curve = np.diff(points.curve) == 0
        noise = self.noise
        rise = np.diff(points.level)
        falls = np.flatnonzero(within_curve & (rise < -noise))
        if len(falls):
            before, after = self.span - points.level[falls[0] : falls[0] + 2]
            raise InputError(
                f"performance: its shortfall rose from {amount(before)} to {amount(after)} as "
                "links recovered; belief degrees need one that never falls as a share falls"
            )
        if self.concave and _bends_upwards(points, self.has_tangents, noise):
            raise InputError(
                "performance: it says that it is concave, but its shortfalls or tangents are not; "
                "correct them, or leave 'concave' out"
            )

    def notes(self) -> list[str]:
        if isinstance(self._own, HasTangents) and not self.concave:
            return ["The performance's tangents were not used, as it does not say concave = True."]
        return []

    def notes_on_hits(self) -> list[str]:
        return [f"The performance's curves were probed to about {_CURVE_ERROR:g} of each loss."]

    def settings(self) -> dict[str, Any]:
        return {"performance": type(self._own).__name__, "span": self.span}

    @cached_property
    def _link_losses(self) -> Floats | None:
        if not isinstance(self._own, HasLinkLosses):
            return None
        losses = _as_array(self._own.link_losses(), (len(self.network.links),), "link_losses")
        return self._not_negative(losses, "link_losses")

    def _checked_shortfall(self, shares: dict[int, float]) -> float:
        answer = self._own.shortfall(dict(shares))
        try:
            shortfall = math.nan if isinstance(answer, str) else float(answer)
        except (TypeError, ValueError):
            shortfall = math.nan
        if not -self.noise <= shortfall < math.inf:
            ids = self.network.links.id
            state = [f"link {ids[link]} at {share:g}" for link, share in shares.items()]
            raise InputError(
                f"performance: its shortfall is {quote(answer)} with "
                f"{listing(state, most=3) or 'no link hit'}; return a finite number, 0 or more"
            )
        return max(shortfall, 0.0)

    def _probe_tangents(self, links: Ints, shares: Floats) -> Probes:
        assert isinstance(self._own, HasTangents)
        answer = self._own.tangents(links.copy(), shares.copy())
        if not isinstance(answer, tuple | list) or len(answer) != 2:
            raise InputError("performance: tangents must return the shortfalls and the slopes")
        shortfalls = _as_array(answer[0], (len(shares),), "the shortfalls of tangents")
        slopes = _as_array(answer[1], shares.shape, "the slopes of tangents")
        if np.isinf(shortfalls).any():
            raise InputError("performance: tangents gave an infinite shortfall; give at most span")
        if (slopes > self.noise).any():
            raise InputError(
                "performance: tangents gave a slope above 0; give the derivatives of the "
                "shortfall, which falls as a share grows"
            )
        levels = self.span - self._not_negative(shortfalls, "the shortfalls of tangents")
        return Probes(levels, slopes=np.clip(-slopes, 0, _STEEPEST * self.span))

    def _not_negative(self, values: Floats, source: str) -> Floats:
        if (values < -self.noise).any():
            raise InputError(f"performance: {source} has {amount(values.min())}; give 0 or more")
        return np.maximum(values, 0)


def _require_protocol(own: object) -> None:
    if isinstance(own, type):
        raise InputError(f"performance: it is the class {own.__name__}; pass an instance of it")
    if not isinstance(own, Performance) or not callable(own.shortfall):
        raise InputError(
            f"performance: it is a {type(own).__name__}; pass an object with a number 'span' and "
            "a method 'shortfall(shares)', as uncres.Performance describes"
        )


def _declares_concave(own: Performance) -> bool:
    declared = getattr(own, "concave", False)
    if not isinstance(declared, bool | np.bool_):
        raise InputError(f"performance: 'concave' is {quote(declared)}; set it to True or False")
    return bool(declared)


def _as_array(values: Any, shape: tuple[int, ...], source: str) -> Floats:
    try:
        array = np.asarray(values, np.float64)
    except (TypeError, ValueError):
        array = np.array(np.nan)
    if array.shape != shape or np.isnan(array).any():
        raise InputError(f"performance: {source} must be numbers, in an array of shape {shape}")
    return array


def _bends_upwards(points: Points, has_tangents: bool, noise: float) -> bool:
    """Whether a point lies above a neighbour's tangent, or below the chord of its neighbours."""
    width = np.diff(points.time)
    rise = np.diff(points.level)
    within_curve = np.diff(points.curve) == 0
    if has_tangents:
        above_left_tangent = rise > points.slope[:-1] * width + noise
        above_right_tangent = rise < points.slope[1:] * width - noise
        return bool((within_curve & (above_left_tangent | above_right_tangent)).any())
    inner = np.flatnonzero(within_curve[:-1] & within_curve[1:])
    fraction = width[inner] / (width[inner] + width[inner + 1])
    rise_of_chord = fraction * (rise[inner] + rise[inner + 1])
    return bool((rise[inner] < rise_of_chord - noise).any())
