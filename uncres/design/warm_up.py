"""Compiling a method's code before the clock starts, so that it takes none of the time limit."""

import numpy as np

from uncres._jit import compiling_at_once
from uncres.design.feasibility import violation
from uncres.design.genetic.local_search import local_search, make_local_search_buffers
from uncres.design.options import SearchOptions
from uncres.design.problem import Problem


@compiling_at_once()
def warm_up(problem: Problem, options: SearchOptions) -> None:
    """Call once each compiled function that a genetic algorithm needs."""
    if options.proves:
        # A small problem is proved sooner as Python than its kernels could be compiled.
        return
    graph, data = problem.graph, problem.data
    violation(graph, data, data.existing)
    problem.accepts(problem.widest)

    # With the stop flag set, the long searches return at once.
    data.stop[0] = True
    if options.method != "classic":
        buffers = make_local_search_buffers(problem)
        rng = np.random.default_rng(0)
        local_search(graph, data, buffers, data.cost.copy(), data.existing.copy(), rng)
    data.stop[0] = False
