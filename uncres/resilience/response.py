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


@inner
def _stretch(service: Service, first: float, last: float) -> float:
    """The mean shortfall while the flow rises in a straight line."""
    gap, scale = service.full - min(first, last), service.full - service.floor
    if scale <= gap - abs(last - first):
        return 1.0
    return (_mean_gap(gap, abs(last - first)) - _mean_gap(gap - scale, abs(last - first))) / scale


@compiled
def fill_stretches(service: Service, flow: Floats, out: Floats) -> None:
    for row in range(len(out)):
        out[row] = _stretch(service, flow[row], flow[row + 1])


def curve_shortfalls(
    service: Service, share: Floats, flow: Floats, drop: Floats, repair: Floats
) -> Floats:
    """The shortfalls where the flow, against the share of capacity left, has these corners."""
    out = np.empty(len(drop))
    _along_curve(service, share, flow, np.clip(drop, 0, 1), np.clip(repair, 0, 1e200), out)
    return out


@compiled
def _along_curve(
    service: Service, share: Floats, flow: Floats, drop: Floats, repair: Floats, out: Floats
) -> None:
    for row in range(len(out)):
        start, time, area = 1 - drop[row], 0.0, 0.0
        for corner in range(len(share) - 1 if repair[row] > 0 else 0):
            if share[corner + 1] > start and time < service.horizon:
                rate = drop[row] / repair[row]
                until = min((share[corner + 1] - start) / rate, service.horizon)
                slope = (flow[corner + 1] - flow[corner]) / (share[corner + 1] - share[corner])
                first = flow[corner] + slope * max(start - share[corner], 0.0)
                last = min(first + slope * rate * (until - time), flow[corner + 1])
                area, time = area + _stretch(service, first, last) * (until - time), until
        area += _stretch(service, flow[-1], flow[-1]) * (service.horizon - time)
        out[row] = min(area / service.horizon, 1.0)
