"""A better order of repairs by local search, without a proof.

The method is stochastic hill climbing with sideways moves. A random move swaps two repairs or
shifts a few, and is kept unless the loss rises. Scoring an order needs the shortfall before each
repair ends. A move leaves most of the sets of finished repairs as they were, so only the shortfalls
of the other sets are found anew.

Invariant: `current` holds the best order so far, with its sequence and its shortfalls.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import compiled_or_python, inner
from uncres.performance.outage import Outage, set_down, shortfall
from uncres.recovery.greedy import move
from uncres.recovery.schedule import RepairJobs, Schedule, empty_schedule, fill_schedule

# A move counts as progress if it saves this share of the loss.
_LEAST_SAVING = 1e-9
# A loss that is higher by at most this share is equal but for rounding, and its move is kept.
_ROUNDING = 1e-13
# This share of the moves are swaps. The others shift a run of repairs, such as a route's links.
_SWAP_CHANCE = 0.3
_LONGEST_RUN = 4


class ScoredOrder(NamedTuple):
    order: Ints  # the components as their repairs start
    sequence: Ints  # the components as their repairs end
    shortfalls: Floats  # by place in the sequence: the shortfall just before that repair ends


class LocalSearchBuffers(NamedTuple):
    current: ScoredOrder
    trial: ScoredOrder
    current_place: Ints  # by component: its place in the current sequence
    schedule: Schedule  # of the trial


def improve(
    outage: Outage,
    jobs: RepairJobs,
    order: Ints,
    release: Floats,
    patience: int,
    generator: np.random.Generator,
) -> Ints:
    """An order that is no worse. The search ends when `patience` moves in a row save nothing."""
    count = len(order)
    buffers = LocalSearchBuffers(
        current=ScoredOrder(order.copy(), order.copy(), np.zeros(count)),
        trial=ScoredOrder(order.copy(), order.copy(), np.zeros(count)),
        current_place=np.zeros(count, np.int64),
        schedule=empty_schedule(jobs),
    )
    _climb(outage, jobs, buffers, release, patience, generator)
    return buffers.current.order


@compiled_or_python
def _climb(
    outage: Outage,
    jobs: RepairJobs,
    buffers: LocalSearchBuffers,
    release: Floats,
    patience: int,
    generator: np.random.Generator,
) -> None:
    current = buffers.current
    trial = buffers.trial
    count = len(current.order)
    least_loss = np.inf
    costly_count = 0
    moves_in_vain = 0
    while moves_in_vain < patience and not jobs.stop[0]:
        fill_schedule(buffers.schedule, trial.order, jobs.duration, release)
        _sort_by_end(trial.order, buffers.schedule.end, trial.sequence)
        has_current = least_loss < np.inf
        loss, trial_costly_count = _score_trial(outage, buffers, jobs.horizon, has_current)

        if loss < least_loss * (1 - _LEAST_SAVING):
            moves_in_vain = 0
        else:
            moves_in_vain += 1
        if loss <= least_loss * (1 + _ROUNDING):
            least_loss = min(least_loss, loss)
            costly_count = trial_costly_count
            for place in range(count):
                current.order[place] = trial.order[place]
                current.sequence[place] = trial.sequence[place]
                current.shortfalls[place] = trial.shortfalls[place]
                buffers.current_place[trial.sequence[place]] = place
        else:
            for place in range(count):
                trial.order[place] = current.order[place]

        # Repairs that start after the last loss can change nothing among themselves.
        _make_random_move(trial.order, min(costly_count + jobs.crew_count, count), generator)


@inner
def _sort_by_end(order: Ints, end: Floats, sequence: Ints) -> None:
    """Fill in the sequence by an insertion sort, which is quick as the order is nearly sorted."""
    for place in range(len(order)):
        component = order[place]
        slot = place
        while slot > 0 and end[sequence[slot - 1]] > end[component]:
            sequence[slot] = sequence[slot - 1]
            slot -= 1
        sequence[slot] = component


@inner
def _score_trial(
    outage: Outage, buffers: LocalSearchBuffers, horizon: float, has_current: bool
) -> tuple[float, int]:
    """The trial's loss, and the number of its repairs that something is lost waiting for."""
    sequence = buffers.trial.sequence
    shortfalls = buffers.trial.shortfalls
    loss = 0.0
    time = 0.0
    costly_count = 0
    # The last place in the current sequence of any repair that has ended in the trial.
    furthest = -1
    # The outage has the first `up_count` of the sequence up. At first its state is not known.
    up_count = -1
    for place in range(len(sequence)):
        same_repairs_have_ended = has_current and furthest < place
        if same_repairs_have_ended:
            shortfalls[place] = buffers.current.shortfalls[place]
        elif place > 0 and shortfalls[place - 1] == 0:
            shortfalls[place] = 0.0
        else:
            last_to_set = len(sequence) if up_count < 0 else place
            for other in range(max(up_count, 0), last_to_set):
                set_down(outage, sequence[other], other >= place)
            up_count = place
            shortfalls[place] = shortfall(outage)

        if shortfalls[place] > 0 and time < horizon:
            costly_count += 1
        until = min(buffers.schedule.end[sequence[place]], horizon)
        loss += shortfalls[place] * (until - time)
        time = until
        furthest = max(furthest, buffers.current_place[sequence[place]])
    return loss, costly_count


@inner
def _make_random_move(order: Ints, head_length: int, generator: np.random.Generator) -> None:
    """Change the order between two places, of which one is among the first `head_length`."""
    count = len(order)
    place = int(head_length * generator.random())
    direction = 1 if generator.random() < 0.5 else -1
    # The distance is log-uniform, so most moves are short, and short ones are cheap to score.
    distance = int(count ** generator.random())
    other_place = (place + direction * distance) % count
    if generator.random() < 0.5:
        origin, goal = place, other_place
    else:
        origin, goal = other_place, place

    if generator.random() < _SWAP_CHANCE:
        order[origin], order[goal] = order[goal], order[origin]
    else:
        run_length = 1 + int(_LONGEST_RUN * generator.random() ** 2)
        for _ in range(run_length):
            move(order, origin, goal)
