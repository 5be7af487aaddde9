"""The lower bound on the cost at one node of the search tree, by the cutting-plane method.

The linear program has a column, between 0 and 1, for each optional link. It is solved, *rows*
(inequalities) that all feasible designs obey but its solution breaks are added, and it is solved
again. Rows come from the pool of those found earlier. If that has none, a *round of separation*
looks for new ones. Invariant: only rows that hold at the node's *flow bound*, a maximum flow that
all its feasible designs reach, count. So the bound is valid wherever the loop is left.
"""

import numpy as np

from uncres._jit import as_index, inner
from uncres.design.exact.cuts import Separator, separate_cuts
from uncres.design.exact.pool import RowPool, add_violated_rows, store_new_row
from uncres.design.exact.rounding import INTEGRALITY_TOLERANCE
from uncres.design.exact.simplex import LinearProgram, drop_slack_rows, solve
from uncres.design.feasibility import ProblemData

# So many rows are added at once. More rows mean fewer solves, but a larger tableau in each.
_ROWS_FROM_POOL = as_index(6)
_ROWS_AFTER_SEPARATION = as_index(12)
# This limit ends the loop even if rows go on being dropped and added again.
_SOLVES_PER_ROUND = 40
# A round must raise the bound by this share of its distance to the cutoff, or branching takes over.
_MIN_PROGRESS = 0.02
# The shares of a group's links may miss their limit by this much before its row is added.
_GROUP_TOLERANCE = 0.01


@inner
def bound_node(
    data: ProblemData,
    separator: Separator,
    pool: RowPool,
    lp: LinearProgram,
    flow_bound: float,
    cutoff: float,
    rounds: int,
) -> float:
    """Add rows until the bound passes `cutoff`, hardly rises any more, or the rounds are used up.

    Return the bound, and leave the last solution in the program.
    """
    bound = -np.inf
    previous_bound = -np.inf
    for _ in range(_SOLVES_PER_ROUND * rounds):
        bound = solve(lp, flow_bound)
        if bound > cutoff or data.stop[0]:
            break
        drop_slack_rows(lp)
        if add_violated_rows(pool, lp, flow_bound, _ROWS_FROM_POOL) > 0:
            continue

        is_integral = True
        for column in range(len(separator.link_of_column)):
            share = min(max(lp.value[column], 0.0), 1.0)
            separator.share[separator.link_of_column[column]] = share
            if not min(share, 1 - share) < INTEGRALITY_TOLERANCE:
                is_integral = False
        rounds -= 1
        has_stalled = bound - previous_bound < _MIN_PROGRESS * (cutoff - bound)
        # An integral solution is always separated, since branching on it would gain little.
        if not is_integral and (rounds < 0 or has_stalled):
            break
        previous_bound = bound
        separate_groups(data, separator, pool)
        separate_cuts(data, separator, pool, flow_bound)
        if add_violated_rows(pool, lp, flow_bound, _ROWS_AFTER_SEPARATION) == 0:
            break
    return float(bound)


@inner
def separate_groups(data: ProblemData, separator: Separator, pool: RowPool) -> bool:
    """Put into the pool the row of each group whose rule `separator.share` breaks.

    A group is a set of alternative links. A design has at most one of them, and exactly one if
    one of them exists. Return whether any group's rule is broken.
    """
    any_broken = False
    for first in range(len(separator.share)):
        # Only the first link of a group points to a later one, so each group is met once.
        if data.next_in_group[first] <= first:
            continue
        total = separator.share[first]
        has_existing = data.existing[first]
        link = data.next_in_group[first]
        while link != first:
            total += separator.share[link]
            has_existing = has_existing or data.existing[link]
            link = data.next_in_group[link]
        if total > 1 + _GROUP_TOLERANCE:
            sign = -1.0
        elif has_existing and total < 1 - _GROUP_TOLERANCE:
            sign = 1.0
        else:
            continue

        # The row is `sign * sum(x) >= sign`, and it holds at any flow.
        for column in range(len(pool.new_row)):
            pool.new_row[column] = 0.0
        pool.new_row[separator.column_of_link[first]] = sign
        link = data.next_in_group[first]
        while link != first:
            pool.new_row[separator.column_of_link[link]] = sign
            link = data.next_in_group[link]
        store_new_row(pool, sign, 0.0)
        any_broken = True
    return any_broken
