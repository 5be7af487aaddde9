"""The exact search for the order of repairs that loses least: depth-first branch and bound.

Equal crews repair failed components, and the *shortfall* is the service that is missing while some
are down. A plan's *loss* is its shortfall summed over the time up to the *horizon*. The search
assumes that a repair never raises the shortfall, and trusts the outage's bounds on what it gains.

A *node* of the tree is the start of an order, and each step down gives one more component to the
crew that is free first. The time at which it is free is that node's *now*. Sets of components are
bit masks. The set table keeps each set's shortfall; `slot_of` solves the outage for a new set, and
`go_to` puts the outage into a set's state.

At a node, no later choice can change the loss before the *settled* time, which is when the shortest
of the remaining repairs would end if it started now. The loss after that is bounded by a
*bottleneck* of the outage, such as a minimum cut: some components of which one must be repaired
before anything is gained, each with the most that it can gain.

With one crew, or with equal repair times, repairs end in the order that they start. Then two more
things hold.

- What remains to be lost depends only on the set of started repairs, and not on their order. So a
  bound on it is remembered for each set, as in dynamic programming.
- The repairs up to the next gain can be made in any order. One of them is in the bottleneck and may
  as well come first, so only the bottleneck's members are tried.

Invariant: no plan in the part of the tree that has been searched loses less than the `ceiling`.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import as_index, compiled_or_python, inner
from uncres.performance.outage import NO_COMPONENT, Outage, find_gains
from uncres.recovery.schedule import RepairJobs
from uncres.recovery.set_table import SetTable, empty_table, go_to, slot_of

# A set, and the set plus 1, must fit in a signed integer of 64 bits.
MOST_COMPONENTS = 62
# Sums of the same repair times in another order differ by less than this share.
_TIME_ROUNDING = 1e-13


class Query(NamedTuple):
    """What one search looks for.

    To learn what delaying or hastening one repair costs, a search may give that `special` component
    either a release or a deadline, but never both.
    """

    search_id: int  # A remembered bound holds only in the search that found it.
    ceiling: float  # A plan must lose less than this.
    tolerance: float  # Each further plan must lose so much less than the one before it.
    special: int = NO_COMPONENT
    # Its repair may not start before this time. From the horizon on, that means never.
    release: float = 0.0
    # Its repair must end before this time. With a deadline, the first plan that is found will do.
    deadline: float = np.inf


class Path(NamedTuple):
    """The nodes from the root to the present one. Each array is by depth, with the root at 0."""

    started: Ints  # the set of the repairs that have started
    untried: Ints  # the set of the components that are still to be tried as the next repair
    chosen: Ints  # the component that is being tried as the next repair
    chosen_end: Floats  # when that repair ends
    crew_free: Floats  # a row with the time at which each crew is free, in rising order
    has_waited: Flags  # whether a crew has had to wait for the special component's release
    # Whether the set of started repairs and the settled time decide what remains to be lost.
    depends_on_set_only: Flags
    settled_time: Floats
    settled_loss: Floats  # the loss up to the settled time
    least_loss: Floats  # a bound on the whole loss, over the choices that have been tried


class SearchTree(NamedTuple):
    """The arrays of the search, which compiled code cannot allocate for itself."""

    jobs: RepairJobs
    ends_in_order: bool  # whether repairs end in the order that they start
    table: SetTable
    path: Path
    gains: Floats  # of a bottleneck's members
    durations: Floats  # of a bottleneck's members
    # The start of the best order that was found, and then NO_COMPONENT. Any order of the other
    # repairs completes it, except that a special one with a deadline must come next.
    found: Ints


def make_tree(jobs: RepairJobs) -> SearchTree:
    """The arrays for at most MOST_COMPONENTS repairs."""
    count = len(jobs.duration)
    depths = count + 1
    return SearchTree(
        jobs=jobs,
        ends_in_order=bool(jobs.crew_count == 1 or np.ptp(jobs.duration) == 0),
        table=empty_table(count),
        path=Path(
            started=np.zeros(depths, np.int64),
            untried=np.zeros(depths, np.int64),
            chosen=np.zeros(depths, np.int64),
            chosen_end=np.zeros(depths),
            crew_free=np.zeros((depths, jobs.crew_count)),
            has_waited=np.zeros(depths, bool),
            depends_on_set_only=np.zeros(depths, bool),
            settled_time=np.zeros(depths),
            settled_loss=np.zeros(depths),
            least_loss=np.zeros(depths),
        ),
        gains=np.zeros(count),
        durations=np.zeros(count),
        found=np.zeros(count, np.int64),
    )


@compiled_or_python
def search(outage: Outage, tree: SearchTree, query: Query) -> tuple[bool, bool]:
    """Return whether a plan below the ceiling is in `tree.found`, and whether that is final.

    It is not final if the time limit or Ctrl-C stopped the search, by setting `jobs.stop`.
    """
    path = tree.path
    ceiling = query.ceiling
    has_found = False
    depth = as_index(0)
    node_is_new = True
    while depth >= 0 and not tree.jobs.stop[0]:
        if node_is_new:
            node_is_new = False
            loss = _expand(outage, tree, query, depth, ceiling)
            if loss < ceiling:
                has_found = True
                ceiling = loss - query.tolerance
                for place in range(len(tree.found)):
                    tree.found[place] = path.chosen[place] if place < depth else NO_COMPONENT
                if query.deadline < np.inf:
                    return True, True
        elif path.untried[depth] != 0:
            component = _lowest_member(path.untried[depth])
            path.untried[depth] &= ~(1 << component)
            _start_repair(path, tree.jobs, query, depth, component)
            depth += 1
            node_is_new = True
        else:
            # All choices at this node have been tried, so its bound is final. An infinite one only
            # says that this order misses the deadline, which another order of the set may meet.
            if path.least_loss[depth] < np.inf and path.depends_on_set_only[depth]:
                table = tree.table
                slot = slot_of(outage, table, path.started[depth])
                table.remaining_loss[slot] = path.least_loss[depth] - path.settled_loss[depth]
                table.since[slot] = path.settled_time[depth]
                table.search_id[slot] = query.search_id
            depth -= 1
            if depth >= 0:
                path.least_loss[depth] = min(path.least_loss[depth], path.least_loss[depth + 1])
    return has_found, bool(depth < 0)


@inner
def _start_repair(path: Path, jobs: RepairJobs, query: Query, depth: int, component: int) -> None:
    """Make the node below `depth`, in which the first free crew has taken this component."""
    now = path.crew_free[depth, 0]
    start = max(now, query.release) if component == query.special else now
    path.chosen[depth] = component
    path.chosen_end[depth] = start + jobs.duration[component]
    path.started[depth + 1] = path.started[depth] | (1 << component)
    path.has_waited[depth + 1] = path.has_waited[depth] or start > now
    # If the special component waits, all crews wait. To fill that time is another branch.
    for crew in range(jobs.crew_count):
        path.crew_free[depth + 1, crew] = max(path.crew_free[depth, crew], start)
    path.crew_free[depth + 1, 0] = path.chosen_end[depth]
    _sort(path.crew_free[depth + 1], jobs.crew_count)


@inner
def _expand(outage: Outage, tree: SearchTree, query: Query, depth: int, ceiling: float) -> float:
    """Bound a new node, and list its choices unless it is pruned.

    Return its *idle loss*: that of the plan which makes no further repair. No completion of the
    order loses more. It is infinite if the node cannot meet the deadline.
    """
    jobs = tree.jobs
    path = tree.path
    table = tree.table
    started = path.started[depth]
    now = path.crew_free[depth, 0]
    path.untried[depth] = 0
    special_is_to_come = (_special_set(query) & ~started) != 0
    if special_is_to_come and now + jobs.duration[query.special] >= query.deadline:
        path.least_loss[depth] = np.inf
        return np.inf

    parent_time = path.settled_time[depth - 1] if depth > 0 else 0.0
    parent_loss = path.settled_loss[depth - 1] if depth > 0 else 0.0
    settled_time = min(now + _shortest_left(jobs.duration, started), jobs.horizon)
    settled_loss = parent_loss + _loss_between(
        outage, table, path, depth, parent_time, settled_time
    )
    path.settled_time[depth] = settled_time
    path.settled_loss[depth] = settled_loss
    idle_loss = settled_loss + _loss_between(outage, table, path, depth, settled_time, jobs.horizon)

    # After a wait, several crews are out of step in a way that the set does not tell.
    crews_are_in_step = jobs.crew_count == 1 or not path.has_waited[depth]
    path.depends_on_set_only[depth] = tree.ends_in_order and crews_are_in_step
    slot = slot_of(outage, table, started)
    shortfall_left = table.shortfall[slot]
    # Out of order, a repair that starts later may still end the shortfall before a long one does.
    needs_no_more_repairs = shortfall_left == 0 and tree.ends_in_order
    bound = settled_loss
    if needs_no_more_repairs or settled_time >= jobs.horizon:
        bound = idle_loss
    elif (
        path.depends_on_set_only[depth]
        and table.search_id[slot] == query.search_id
        # A wait shifts the settled time, so the same set may have been met at another.
        and abs(table.since[slot] - settled_time) <= _TIME_ROUNDING * settled_time
    ):
        bound += table.remaining_loss[slot]

    if bound < min(ceiling, idle_loss):
        members, later_loss = _examine_bottlenecks(outage, tree, query, depth, shortfall_left)
        bound = max(bound, settled_loss + later_loss)
        if bound < ceiling:
            path.untried[depth] = _choices(tree, query, depth, members)
    # A pruned node keeps its bound. Otherwise, to do nothing more counts as the first choice tried.
    path.least_loss[depth] = idle_loss if path.untried[depth] != 0 else bound
    return float(idle_loss)


@inner
def _loss_between(
    outage: Outage, table: SetTable, path: Path, depth: int, time: float, until: float
) -> float:
    """The loss from `time` to `until`, with only the repairs that this node has started."""
    loss = 0.0
    while time < until:
        repaired = as_index(0)
        next_change = until
        for step in range(depth):
            if path.chosen_end[step] <= time:
                repaired |= 1 << path.chosen[step]
            else:
                next_change = min(next_change, path.chosen_end[step])
        slot = slot_of(outage, table, repaired)
        loss += table.shortfall[slot] * (next_change - time)
        time = next_change
    return loss


@inner
def _examine_bottlenecks(
    outage: Outage, tree: SearchTree, query: Query, depth: int, shortfall_left: float
) -> tuple[int, float]:
    """The smallest bottleneck's members, and the best bound on the loss after the settled time.

    Both are for the state in which all the started repairs have ended, whose shortfall is given.
    """
    jobs = tree.jobs
    go_to(outage, tree.path.started[depth])
    barred = query.special if query.release >= jobs.horizon else NO_COMPONENT
    smallest = 0
    smallest_size = MOST_COMPONENTS + 1
    best_bound = 0.0
    for number in range(outage.bottleneck_count):
        # This fills in each component's gain, and returns the least shortfall within reach.
        floor = find_gains(outage, number, barred, tree.gains)
        # The members' gains and durations are gathered at the front of their arrays.
        members = 0
        size = as_index(0)
        for component in range(len(tree.gains)):
            if tree.gains[component] > 0:
                members |= 1 << component
                tree.gains[size] = tree.gains[component]
                tree.durations[size] = jobs.duration[component]
                size += 1
        best_bound = max(best_bound, _least_later_loss(tree, depth, size, shortfall_left, floor))
        if size < smallest_size:
            smallest = members
            smallest_size = size
    return smallest, best_bound


@inner
def _least_later_loss(
    tree: SearchTree, depth: int, size: int, shortfall_left: float, floor: float
) -> float:
    """A bound on the loss after the settled time, from a bottleneck of `size` members.

    It lets the largest gains come with the shortest repairs, and lets the crews share a repair.
    The shortfall never falls below `floor`.
    """
    jobs = tree.jobs
    _sort(tree.gains, size)
    _sort(tree.durations, size)
    now = tree.path.crew_free[depth, 0]
    time = tree.path.settled_time[depth]
    work = 0.0
    loss = 0.0
    for place in range(size):
        work += tree.durations[place]
        earliest_end = now + max(tree.durations[place], work / jobs.crew_count)
        until = min(max(time, earliest_end), jobs.horizon)
        loss += shortfall_left * (until - time)
        time = until
        shortfall_left = max(shortfall_left - tree.gains[size - 1 - place], floor)
    return float(loss + shortfall_left * (jobs.horizon - time))


@inner
def _choices(tree: SearchTree, query: Query, depth: int, members: int) -> int:
    """The set of the components that must be tried next, given a bottleneck's members."""
    jobs = tree.jobs
    path = tree.path
    now = path.crew_free[depth, 0]
    special = _special_set(query)
    choices = (1 << len(jobs.duration)) - 1
    if tree.ends_in_order:
        # While a member waits for its release, other repairs may have to fill the time.
        member_must_wait = (members & special) != 0 and now < query.release
        if not member_must_wait:
            choices = members
        if query.deadline < np.inf:
            choices |= special
    elif depth > 0 and not path.has_waited[depth]:
        previous = path.chosen[depth - 1]
        starts_with_previous = now == path.crew_free[depth - 1, 0] and jobs.duration[previous] > 0
        if starts_with_previous and previous != query.special:
            # Crews that start together are interchangeable, so they take rising numbers only.
            below_previous = (1 << previous) - 1
            choices &= special | ~below_previous
    if query.release >= jobs.horizon:
        choices &= ~special
    return as_index(choices & ~path.started[depth])


@inner
def _special_set(query: Query) -> int:
    return 0 if query.special == NO_COMPONENT else 1 << query.special


@inner
def _shortest_left(duration: Floats, started: int) -> float:
    """The shortest of the repairs that have not started, or infinity if all have."""
    shortest = np.inf
    for component in range(len(duration)):
        if (started & (1 << component)) == 0:
            shortest = min(shortest, duration[component])
    return shortest


@inner
def _lowest_member(members: int) -> int:
    component = as_index(0)
    while (members & (1 << component)) == 0:
        component += 1
    return component


@inner
def _sort(values: Floats, count: int) -> None:
    """Sort the first `count` values by insertion, which needs no memory of its own."""
    for unsorted in range(1, count):
        value = values[unsorted]
        place = unsorted
        while place > 0 and values[place - 1] > value:
            values[place] = values[place - 1]
            place -= 1
        values[place] = value
