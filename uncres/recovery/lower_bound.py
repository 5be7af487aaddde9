"""A loss that no plan is below, for damage that the exact search could not finish.

The outage gives linear bounds: the shortfall is at least a start, less a gain for each repair that
is done. For a flow, each comes from a cut. Two relaxations turn them into a bound on the loss.

- The k-th repair ends no sooner than if the shortest went first, and crews could share a repair.
- Until then, the gain is at most the k - 1 largest gains. It is also at most what fits into the
  crews' time if a part of a repair counted, which is a fractional knapsack.
"""

import numpy as np

from uncres._arrays import Floats, Ints
from uncres.performance.outage import Outage
from uncres.recovery.schedule import RepairJobs


def lower_bound(outage: Outage, jobs: RepairJobs, order: Ints) -> float:
    """The bound. It holds for any `order`, and is closer for a good one."""
    ends = _earliest_ends(jobs)
    # By k: the least shortfall that any plan has just before the k-th of those times.
    least_shortfalls = np.zeros(len(ends))
    for start, gains in outage.linear_bounds(order):
        gained = _most_gained(gains, jobs.duration, work=jobs.crew_count * ends)
        least_shortfalls = np.maximum(least_shortfalls, start - gained)
    intervals = np.diff(np.minimum(ends, jobs.horizon), prepend=0)
    return float(intervals @ least_shortfalls)


def _earliest_ends(jobs: RepairJobs) -> Floats:
    """For each k, a time before which no plan has ended k repairs."""
    shortest_first = np.sort(jobs.duration)
    if_shared = shortest_first.cumsum() / jobs.crew_count
    # Of the first k repairs, some crew makes at least k / crews, rounded up.
    most_by_one_crew = np.arange(len(shortest_first)) // jobs.crew_count + 1
    if_all_were_shortest = most_by_one_crew * shortest_first[0]
    return np.asarray(np.max([shortest_first, if_shared, if_all_were_shortest], axis=0))


def _most_gained(gains: Floats, durations: Floats, work: Floats) -> Floats:
    """For each k from 0, the most that k repairs can gain in `work[k]` units of the crews' time."""
    largest_first = np.sort(gains)[::-1]
    by_number = largest_first.cumsum() - largest_first

    time_for_gain = np.divide(durations, gains, np.full(len(gains), np.inf), where=gains > 0)
    quickest_first = np.argsort(time_for_gain)
    spent = np.append(0, durations[quickest_first].cumsum())
    gained = np.append(0, gains[quickest_first].cumsum())
    by_time = np.interp(work, spent, gained)
    return np.asarray(np.minimum(by_number, by_time))
