"""The settings and notes that both a `Design` and a `Frontier` record."""

from dataclasses import asdict
from typing import Any

import numpy as np

from uncres._errors import counted
from uncres.design.options import SearchOptions
from uncres.design.problem import Problem
from uncres.resilience.ranking import ranked


def settings_used(problem: Problem, options: SearchOptions) -> dict[str, Any]:
    """Each setting that had a bearing on the search, in the order of the JSON document."""
    used: dict[str, Any] = {
        "min_flow": problem.min_flow,
        **problem.disruption.settings(),
        "method": options.method,
        "time_limit": options.time_limit,
        "seed": options.seed,
    }
    if options.method == "classic":
        used.update(asdict(options.classic))
    used.update(problem.network.settings)
    return used


def notes_on(problem: Problem) -> tuple[str, ...]:
    """What was assumed or cut short. It is complete only after the search has ended."""
    network = problem.network
    notes = [*network.notes, *problem.disruption.notes(network)]
    connectors = int(np.count_nonzero(~ranked(network.connectors)))
    if connectors:
        notes.append(f"No resilience is asked of the {counted(connectors, 'connector')}.")
    return (*notes, *problem.clock.notes())
