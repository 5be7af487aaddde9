"""From an order of repairs to their times, and to the shortfall as they end.

The method is *list scheduling*: each repair in turn goes to the crew that is free first. As long as
a repair never raises the shortfall, no crew gains by standing idle. So some order gives a best
plan, and the searches need to look at orders only.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import FALSE, TRUE, compiled, compiled_or_python
from uncres.performance.outage import Outage, set_down, shortfall


class RepairJobs(NamedTuple):
    """The work to be planned, in a form that compiled code takes."""

    duration: Floats  # by component
    crew_count: int  # There are no more crews than components.
    horizon: float  # No loss is counted after this time.
    stop: Flags  # The clock's flag, which ends every search.


class Schedule(NamedTuple):
    end: Floats  # by component: when its repair ends
    crew: Ints  # by component: who repairs it, counting from 0
    crew_free: Floats  # by crew: when its last repair ends


def empty_schedule(jobs: RepairJobs) -> Schedule:
    count = len(jobs.duration)
    return Schedule(np.empty(count), np.empty(count, np.int64), np.empty(jobs.crew_count))


@compiled
def fill_schedule(schedule: Schedule, order: Ints, duration: Floats, release: Floats) -> None:
    """Schedule the components in this order. A crew waits for its component's `release` time."""
    crew_free = schedule.crew_free
    for crew in range(len(crew_free)):
        crew_free[crew] = 0.0
    for component in order:
        first_free = 0
        for crew in range(len(crew_free)):
            if crew_free[crew] < crew_free[first_free]:
                first_free = crew
        start = max(crew_free[first_free], release[component])
        schedule.end[component] = start + duration[component]
        schedule.crew[component] = first_free
        crew_free[first_free] = schedule.end[component]


@compiled_or_python
def fill_shortfalls(outage: Outage, sequence: Ints, shortfalls: Floats) -> None:
    """The shortfall with all components down, and after each of the `sequence` has come up."""
    for component in range(len(outage.down)):
        set_down(outage, component, TRUE)
    shortfalls[0] = shortfall(outage)
    for place in range(len(sequence)):
        if shortfalls[place] == 0:
            shortfalls[place + 1] = 0.0
        else:
            set_down(outage, sequence[place], FALSE)
            shortfalls[place + 1] = shortfall(outage)
