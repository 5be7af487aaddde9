"""A design and a bound for a large network that is built from next to nothing.

There nearly every cut matters, so a search by cuts gets nowhere. HiGHS bounds the cost by a model
of the flow itself (see `exact.relaxation`), while simulated annealing finds designs. Each takes
about all the time that there is, and neither holds Python's lock, so they run in two threads.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from uncres.design.exact.relaxation import (
    bound_by_linear_program,
    bound_by_narrow_cut,
    has_narrow_cut,
    solve_flow_relaxation,
)
from uncres.design.fixed_charge.annealing import anneal
from uncres.design.problem import Problem
from uncres.design.search import SearchState

# With fewer optional links than this, the other methods do as well.
_MIN_OPTIONAL_LINKS = 400


def is_large_and_new(problem: Problem) -> bool:
    """Whether the problem is large, and at most half of the widest design's links exist."""
    mostly_new = 2 * np.count_nonzero(problem.data.existing) <= np.count_nonzero(problem.widest)
    return bool(mostly_new) and len(problem.link_of_column) >= _MIN_OPTIONAL_LINKS


def anneal_and_bound(search: SearchState, seed: int) -> None:
    """Improve the design and the bound, until the search is finished or HiGHS can do no more."""
    with ThreadPoolExecutor(1) as pool:
        bounding = pool.submit(_bound, search)
        anneal(search, seed, go_on=lambda: not bounding.done())
        bounding.result()


def _bound(search: SearchState) -> None:
    bound_by_linear_program(search)
    if has_narrow_cut(search.problem):
        # The larger model overtakes the plain one only when that has no more cuts to add.
        solve_flow_relaxation(search, root_only=True)
        bound_by_narrow_cut(search)
    else:
        solve_flow_relaxation(search)
