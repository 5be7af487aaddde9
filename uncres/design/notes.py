"""The settings and notes that both a `Design` and a `Frontier` record."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from uncres._arrays import Flags
from uncres._errors import counted, listing
from uncres.design.changes import replaced_links
from uncres.design.options import SearchOptions
from uncres.design.problem import Problem
from uncres.resilience.ranking import ranked


def settings_used(problem: Problem, options: SearchOptions) -> dict[str, Any]:
    """Each setting that had a bearing on the search, in the order of the JSON document."""
    used: dict[str, Any] = {
        "min_flow": problem.min_flow,
        **problem.disruption.settings(),
        **problem.hits.settings(),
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
    notes += [note for each in problem.scenarios for note in each.notes]
    connectors = int(np.count_nonzero(~ranked(network.connectors)))
    if connectors:
        notes.append(f"No resilience is asked of the {counted(connectors, 'connector')}.")
    return tuple(dict.fromkeys([*notes, *problem.clock.notes()]))


def notes_on_escapes(problem: Problem, designs: Sequence[Flags]) -> list[str]:
    """Tell where these designs escape a scenario, by lacking or replacing the links it names."""
    ids = problem.network.links.id
    replacements = sorted(
        {(old, new) for built in designs for new, old in replaced_links(problem, built).items()}
    )
    which = "the design" if len(designs) == 1 else "some of the designs"
    notes = []
    for scenario in problem.scenarios:
        name = "The hit" if scenario.given.name is None else f"Scenario {scenario.given.name}"
        hit = set(scenario.links.tolist())
        escapes = [
            f"{ids[new]} for {ids[old]}"
            for old, new in replacements
            if old in hit and new not in hit
        ]
        if escapes:
            notes.append(
                f"{name} names links that are replaced in {which}, but not their replacements: "
                f"{listing(escapes)}. If those would be hit too, name them as well."
            )
        if any(scenario.within(problem.network, built) is None for built in designs):
            notes.append(f"{name} names no link of {which}, and so asks nothing there.")
    return notes
