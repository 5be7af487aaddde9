"""A design against the network as it exists: what is built, and what there was before."""

import numpy as np

from uncres._arrays import Flags
from uncres._rows import Rows
from uncres.design.problem import Problem
from uncres.design.result import Baseline, Change
from uncres.network.link_names import link_names


def changes_of(problem: Problem, built: Flags) -> Rows[Change]:
    """The design's new links, each with the existing link that it replaces."""
    links, nodes = problem.network.links, problem.network.nodes
    names = link_names(links.attributes, links.id)
    replaced_by = replaced_links(problem, built)
    changes = []
    for link in np.flatnonzero(built & ~links.existing).tolist():
        old = replaced_by.get(link)
        changes.append(
            Change(
                id=links.id[link],
                name=names[link] if old is None else names[link] or names[old],
                from_node=nodes.id[links.tail[link]],
                to_node=nodes.id[links.head[link]],
                capacity=float(links.capacity[link]),
                cost=float(links.cost[link]),
                replaces=None if old is None else links.id[old],
                replaced_capacity=None if old is None else float(links.capacity[old]),
            )
        )
    return Rows.from_records(Change, changes)


def replaced_links(problem: Problem, built: Flags) -> dict[int, int]:
    """For each new link of a design that takes the place of an existing one, that link."""
    existing = problem.data.existing
    return {
        int(new): int(old)
        for members in problem.groups
        for old in members[existing[members] & ~built[members]]
        for new in members[built[members]]
    }


def baseline_of(problem: Problem) -> Baseline | None:
    """How the existing links fare by themselves, or None if there are none."""
    existing = problem.data.existing
    if not existing.any():
        return None
    flow = problem.flow(existing)
    gives_service = flow > problem.disruption.floor
    return Baseline(
        max_flow=flow, resilience=problem.resilience(existing).belief if gives_service else None
    )
