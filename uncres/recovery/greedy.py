"""Two greedy rules for the order of repairs. Neither proves anything.

Both are forms of Smith's ratio rule, which orders jobs by their worth for each unit of time. Here a
repair's worth is the change in the shortfall. That depends on which others are done, so it is found
anew at every step.

Invariant: the components that the rule has placed stand at one end of `order`, and the others keep
the order that they came in, which breaks ties.
"""

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import FALSE, TRUE, as_index, compiled_or_python, inner
from uncres.performance.outage import NO_COMPONENT, Outage, find_gains, set_down, shortfall
from uncres.recovery.schedule import RepairJobs

_FIRST_BOTTLENECK = as_index(0)
# A change below this share of the span may be the rounding error of two shortfalls.
_LEAST_CHANGE = 1e-11
# A repair that takes no time is given this much, so that its ratio is finite.
_LEAST_DURATION = 1e-300


@compiled_or_python
def order_from_first(outage: Outage, jobs: RepairJobs, order: Ints, gains: Floats) -> bool:
    """Always make the repair that gains most for its time, or the next if none gains anything.

    `order` is rearranged, and `gains` is a working array. Return False if the clock stopped it.
    """
    for component in order:
        set_down(outage, component, TRUE)
    for place in range(len(order)):
        before = shortfall(outage)
        if before == 0:
            return True
        if jobs.stop[0]:
            return False
        find_gains(outage, _FIRST_BOTTLENECK, NO_COMPONENT, gains)
        chosen = place
        best_ratio = 0.0
        for candidate in range(place, len(order)):
            component = order[candidate]
            if gains[component] == 0:
                continue
            set_down(outage, component, FALSE)
            ratio = _ratio(before - shortfall(outage), outage.span, jobs.duration[component])
            set_down(outage, component, TRUE)
            if ratio > best_ratio:
                chosen = candidate
                best_ratio = ratio
        move(order, chosen, place)
        set_down(outage, order[place], FALSE)
    return True


@compiled_or_python
def order_from_last(outage: Outage, jobs: RepairJobs, order: Ints) -> None:
    """From the intact network backwards, always put last what is missed least for its time.

    Components in series gain nothing alone, so `order_from_first` overlooks them. This does not.
    """
    for component in order:
        set_down(outage, component, FALSE)
    for place in range(len(order) - 1, 0, -1):
        before = shortfall(outage)
        chosen = place
        least_ratio = np.inf
        for candidate in range(place, -1, -1):
            if least_ratio == 0 or jobs.stop[0]:
                break
            component = order[candidate]
            set_down(outage, component, TRUE)
            ratio = _ratio(shortfall(outage) - before, outage.span, jobs.duration[component])
            set_down(outage, component, FALSE)
            if ratio < least_ratio:
                chosen = candidate
                least_ratio = ratio
        if jobs.stop[0]:
            return
        move(order, chosen, place)
        set_down(outage, order[place], TRUE)


@inner
def _ratio(change: float, span: float, duration: float) -> float:
    """The share of the span that a repair is worth, for each unit of its time."""
    if change <= _LEAST_CHANGE * span:
        return 0.0
    # In single precision, changes that differ only by rounding error tie.
    share = np.float64(np.float32(change / span))
    return float(share / max(duration, _LEAST_DURATION))


@inner
def move(order: Ints, origin: int, goal: int) -> None:
    """Move the item at the place `origin` to `goal`, and shift those in between."""
    moved = order[origin]
    step = 1 if goal > origin else -1
    for place in range(origin, goal, step):
        order[place] = order[place + step]
    order[goal] = moved
