"""The columns that look meant for a command, which it does not use.

Reading has already listed the columns that no command uses. A column that plainly serves another
question, as `cost` does beside `evaluate`, gets no note.
"""

from collections.abc import Callable, Iterator
from typing import Any, Literal, NamedTuple

import numpy as np

from uncres._errors import listing, quote
from uncres._result import Result
from uncres.api.unused.settings import nodes_hit_in_design, scenarios_of
from uncres.network.model import Links, Nodes
from uncres.network.result import NetworkResult

_CHANCES = ("reliability", "failure_probability")
_LAWS = ("drop", "repair")
_NO_NODE_IS_HIT = "no node is hit, unless --hit-nodes or a scenario names it"


class _Unused(NamedTuple):
    table: Literal["links", "nodes"]
    names: tuple[str, ...]
    reason: str


def notes_on_unused_columns(result: Result) -> list[str]:
    if not isinstance(result, NetworkResult) or result.command not in _RULES:
        return []
    notes = []
    for unused in _RULES[result.command](result):
        table = getattr(result.network, unused.table)
        names = [quote(name) for name in unused.names if _is_filled(table, name)]
        if names:
            verb = "was" if len(names) == 1 else "were"
            notes.append(f"The {unused.table}' {listing(names)} {verb} not used: {unused.reason}.")
    if result.command not in ("design", "frontier"):
        notes += _notes_on_design_columns(result.network.links)
    return notes


def _is_filled(table: Links | Nodes, name: str) -> bool:
    cells = getattr(table, name)
    if isinstance(cells, np.ndarray):
        return not np.isnan(cells).all()
    # Comparing by identity is far quicker than asking each distribution whether it equals None.
    return any(cell is not None for cell in cells)


def _notes_on_design_columns(links: Links) -> list[str]:
    if links.existing.all():
        return []
    if links.existing.any() or _is_filled(links, "group"):
        return ["Every link is taken as built: only a design reads 'existing' and 'group'."]
    return []


def _of_evaluation(result: Any) -> Iterator[_Unused]:
    yield _Unused("links", _CHANCES, "each hit is taken as given, however likely it is")
    if not any(each.hit_nodes for each in scenarios_of(result)):
        yield _Unused("nodes", _LAWS, _NO_NODE_IS_HIT)


def _of_design(result: Any) -> Iterator[_Unused]:
    yield _Unused("links", _CHANCES, "each hit is taken as given, however likely it is")
    if not nodes_hit_in_design(result):
        yield _Unused("nodes", _LAWS, _NO_NODE_IS_HIT)


def _of_repairs(result: Any) -> Iterator[_Unused]:
    used = result.settings
    is_random = "samples" in used
    closed = "what has failed is closed entirely until its repair ends"
    if is_random or used["failed_links"]:
        yield _Unused("links", ("drop",), closed)
    if is_random:
        yield _Unused("links", ("reliability",), "links fail by their 'failure_probability'")
        yield _Unused("nodes", _LAWS, "random damage takes only links")
        return
    if used["failed_nodes"]:
        yield _Unused("nodes", ("drop",), closed)
    if result.command == "importance":
        yield _Unused("links", _CHANCES, "the damage is named, and not drawn with --samples")


def _of_paths(result: Any) -> Iterator[_Unused]:
    yield _Unused("links", ("failure_probability",), "routes are weighted by their 'reliability'")
    if not _is_filled(result.network.nodes, "weight"):
        yield _Unused("nodes", ("load",), "nodes count by their 'weight'")


def _of_cascade(result: Any) -> Iterator[_Unused]:
    yield _Unused("links", _LAWS, "only stations close and are repaired")
    yield _Unused("nodes", ("drop",), "a station closes entirely")
    if not _is_filled(result.network.nodes, "load"):
        yield _Unused("nodes", ("weight",), "what a station carries is its 'load'")


_RULES: dict[str, Callable[[Any], Iterator[_Unused]]] = {
    "evaluate": _of_evaluation,
    "compare": _of_evaluation,
    "design": _of_design,
    "frontier": _of_design,
    "recover": _of_repairs,
    "importance": _of_repairs,
    "paths": _of_paths,
    "cascade": _of_cascade,
}
