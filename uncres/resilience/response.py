"""The one response formula: the service lost when a link is hit and recovers in a straight line.

With the link at capacity c the network carries min(max_flow, max_flow - loss + c), so the flow
is a ramp in time and its mean needs no sampling. The formula gives the *shortfall*, 1 minus the
response, because that keeps its digits where the response is near 1.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats
from uncres._jit import compiled, inner


class Service(NamedTuple):
    """The scale that flow is judged on."""

    max_flow: float
    floor: float
    full: float  # the target, or else the maximum flow
    horizon: float


def allowed_shortfall(threshold: float) -> float:
    """1 - threshold, widened so that a response equal to the threshold passes despite rounding."""
    return (1 - threshold) * (1 + 1e-11) + 1e-24


@inner
def _mean_gap(gap: float, regained: float) -> float:
    """The mean of a gap that would close by `regained` over the horizon, but stops at 0."""
    if gap <= 0:
        return 0.0
    return gap * (gap / regained) / 2 if gap < regained else gap - regained / 2


@inner
def shortfall(service: Service, capacity: float, loss: float, drop: float, repair: float) -> float:
    """1 minus the mean normalised flow, after a link loses the share `drop` of its capacity."""
    best = min(service.max_flow, service.full)
    if best <= service.floor:
        return 1.0
    missing = service.full - best
    if capacity < np.inf and drop > 0 and repair > 0:
        gap = loss - capacity * (1 - min(drop, 1.0)) - (service.max_flow - best)
        regained = capacity * min(drop, 1.0) * (service.horizon / repair)
        missing += _mean_gap(gap, regained) - _mean_gap(gap - (best - service.floor), regained)
    return min(missing / (service.full - service.floor), 1.0)


@compiled
def fill_shortfalls(
    service: Service, capacity: Floats, loss: Floats, drop: Floats, repair: Floats, out: Floats
) -> None:
    for row in range(len(out)):
        out[row] = shortfall(service, capacity[row], loss[row], drop[row], repair[row])
