"""The settings that another setting, or the network, leaves with nothing to do.

Each rule names settings that a result did not use, whoever gave them. Only those that the caller
did give are told.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from uncres import _settings as settings
from uncres._errors import note_on_unused, some
from uncres._result import Result
from uncres.network.ids import select_or_all
from uncres.network.model import Network
from uncres.network.result import NetworkResult
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.families import Constant, Lognormal, Normal

_WORKERS = tuple(each.name for each in settings.WORKERS)
_CLASSIC = tuple(each.name for each in settings.CLASSIC)
_READING_OF_FLOWS = ("source", "sink", "capacity", "estimate_capacity", "capacity_table")


class _Unused(NamedTuple):
    names: Sequence[str]
    reason: str
    where: str = ""  # Such as "links 2 and 5", if the setting was used elsewhere.


class _Own(NamedTuple):
    """A link or node that an analysis looked at, with its own value for a setting, or None."""

    noun: str
    id: str
    value: Any


_Given: TypeAlias = Mapping[str, Any]
# A rule takes its command's result. Naming those types would import every analysis.
_Rule: TypeAlias = Callable[[Any, _Given], Iterator[_Unused]]


def notes_on_unused_settings(result: Result, arguments: Mapping[str, Any]) -> list[str]:
    """`arguments` are the keyword arguments of the call that gave the result."""
    given = _given(result, arguments)
    untold = set(given)
    notes = []
    for rule in (*_RULES[result.command], _of_workers):
        for unused in rule(result, given):
            names = [name for name in unused.names if name in untold]
            if names:
                notes.append(note_on_unused(names, unused.reason, unused.where))
            if not unused.where:
                untold -= set(names)
    return notes


def _given(result: Result, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that ask for something, among them those that the network was read with."""
    given = {
        name: value for name, value in arguments.items() if value is not None and value is not False
    }
    if settings.JOBS.read(given.get("jobs")) == 1:
        given.pop("jobs", None)
    if isinstance(result, NetworkResult):
        network = result.network
        given |= {name: network.settings[name] for name in network.provenance.options_given}
    return given


def _of_workers(result: Any, given: _Given) -> Iterator[_Unused]:
    if "cluster" in given:
        yield _Unused(["jobs"], "the cluster's workers take the place of local processes")


def _of_trips_column(result: Any, given: _Given) -> Iterator[_Unused]:
    if "trips" in given.get("column", ()) and not result.settings.get("trips"):
        yield _Unused(["column"], "no file of trips was read", where="'trips'")


# evaluate and compare


def _of_evaluation(result: Any, given: _Given) -> Iterator[_Unused]:
    if result.settings["method"] != "99":
        yield _Unused(["points"], "only --method 99 makes a table")
    yield from _of_both_ways(result, given)
    for name in ("drop", "repair"):
        if name in given:
            yield from _of_own_values(name, _own_laws_of_hits(result, name))


def _of_both_ways(result: Any, given: _Given) -> Iterator[_Unused]:
    if "both_ways" in given and not _has_opposite_links(result.network):
        yield _Unused(["both_ways"], "no one-way link has an opposite")


def _of_workers_for_one_flow(result: Any, given: _Given) -> Iterator[_Unused]:
    is_one_flow = "trips" not in given and "performance" not in given
    if is_one_flow and len(scenarios_of(result)) < 2:
        yield _Unused(_WORKERS, "only trips, or several scenarios, make work to share")


def _of_comparison(result: Any, given: _Given) -> Iterator[_Unused]:
    if result.settings["law"] != "gaussian":
        return
    general = result.settings
    laws = []
    for name in ("drop", "repair"):
        laws += [each.value or general[name] for each in _own_laws_of_hits(result, name)]
        laws += [terms.get(name) for terms in general["scenarios"].values()]
    if not any(isinstance(law, Normal | Lognormal) for law in laws):
        yield _Unused(["law"], "it changes only normal and lognormal laws, and there are none")


def scenarios_of(result: Any) -> list[Any]:
    """The unnamed scenario of an evaluation or a comparison, and then the named ones."""
    return [result.scenario, *result.scenarios] if result.scenario else list(result.scenarios)


def _own_laws_of_hits(result: Any, name: str) -> list[_Own]:
    hit_nodes = {node for each in scenarios_of(result) for node in each.hit_nodes}
    return _own_laws(result.network, name, set(result.links.column("id")), hit_nodes)


def _has_opposite_links(network: Network) -> bool:
    links = network.links
    one_way = links.directed & (links.tail != links.head)
    tail, head = links.tail[one_way].astype(np.int64), links.head[one_way].astype(np.int64)
    node_count = len(network.nodes)
    return bool(np.isin(tail * node_count + head, head * node_count + tail).any())


# design and frontier


def _of_design(result: Any, given: _Given) -> Iterator[_Unused]:
    method = result.settings["method"]
    if method != "classic":
        yield _Unused(_CLASSIC, "only --method classic runs the paper's genetic algorithm")
    if method == "exact":
        yield _Unused(["restarts", *_WORKERS], "--method exact runs no genetic algorithm")
    if result.settings.get("restarts") == 1:
        yield _Unused(_WORKERS, "only several --restarts make work to share")
    yield from _of_both_ways(result, given)
    network = result.network
    for name in ("drop", "repair"):
        if name in given:
            own = _own_laws(network, name, set(network.links.id), nodes_hit_in_design(result))
            yield from _of_own_values(name, own)


def nodes_hit_in_design(result: Any) -> set[str]:
    """The ids of the nodes that the scenarios of a design or a frontier name."""
    nodes = result.network.nodes
    hit: set[str] = set()
    for terms in (result.settings, *result.settings["scenarios"].values()):
        if terms.get("hit_nodes"):
            rows, _ = select_or_all(terms["hit_nodes"], nodes.id, "node", nodes.name)
            hit.update(nodes.id[row] for row in rows)
    return hit


# recover and importance


def _of_repairs(result: Any, given: _Given) -> Iterator[_Unused]:
    if "repair" in given or "belief" in given:
        own = _own_laws(result.network, "repair", *failed_in(result))
        yield from _of_own_values("repair", own)
        yield from _of_sure_times([each.value or result.settings["repair"] for each in own])


def _of_importance(result: Any, given: _Given) -> Iterator[_Unused]:
    if result.samples is None:
        yield _Unused(_WORKERS, "only the --samples of random damage make work to share")


def failed_in(result: Any) -> tuple[set[str], set[str]]:
    """The ids of the links and of the nodes that are down. In random damage any link may be."""
    used = result.settings
    if "failed_links" not in used:
        return set(result.network.links.id), set()
    return set(used["failed_links"]), set(used["failed_nodes"])


def _of_sure_times(laws: Sequence[Distribution | None]) -> Iterator[_Unused]:
    if all(law is None or isinstance(law, Constant) for law in laws):
        yield _Unused(["belief"], "no repair time is uncertain")


# paths and cascade


def _of_topology(result: Any, given: _Given) -> Iterator[_Unused]:
    yield _Unused(_READING_OF_FLOWS, f"{result.command} needs no sources, sinks or capacities")


def _of_paths(result: Any, given: _Given) -> Iterator[_Unused]:
    if "reliability" in given:
        links = result.network.links
        own = [
            _Own("link", link, None if np.isnan(value) else value)
            for link, value in zip(links.id, links.reliability, strict=True)
        ]
        yield from _of_own_values("reliability", own)


def _of_cascade(result: Any, given: _Given) -> Iterator[_Unused]:
    if result.settings["sweep"]:
        yield _Unused(["fare", "interest", "belief", "time_unit"], "a sweep plans no repairs")
        return
    yield _Unused(["seed"], "only a --sweep has a random order")
    yield _Unused(_WORKERS, "only a --sweep makes work to share")
    if result.settings["attack"] is None:
        yield _Unused(["tolerance"], "load spreads only after an --attack, and not with --failed")
    if "belief" in given:
        own = _own_laws(result.network, "repair", set(), set(result.failed))
        yield from _of_sure_times([each.value for each in own])


# fit


def _of_fit(result: Any, given: _Given) -> Iterator[_Unused]:
    if not result.experts:
        yield _Unused(["agreement"], "the answers are not those of several experts")
    if result.family == "empirical":
        yield _Unused(["method"], "it joins the answers as they are", "the empirical distribution")


# What links and nodes have of their own


def _own_laws(network: Network, name: str, links: set[str], nodes: set[str]) -> list[_Own]:
    """The drops or the repair times of the links and the nodes with these ids."""
    return [
        _Own(noun, each, law)
        for noun, table, wanted in (("link", network.links, links), ("node", network.nodes, nodes))
        for each, law in zip(table.id, getattr(table, name), strict=True)
        if each in wanted
    ]


def _of_own_values(name: str, own: Sequence[_Own]) -> Iterator[_Unused]:
    """A setting such as `drop` is only for those that have no value of their own."""
    with_own = [each for each in own if each.value is not None]
    nouns = list(dict.fromkeys(each.noun for each in with_own))
    if with_own and len(with_own) == len(own):
        yield _Unused([name], f"every {' and '.join(nouns)} has its own")
        return
    for noun in nouns:
        ids = [each.id for each in with_own if each.noun == noun]
        yield _Unused([name], f"a {noun}'s own wins", where=some(noun, ids))


_RULES: dict[str, tuple[_Rule, ...]] = {
    "evaluate": (_of_evaluation, _of_workers_for_one_flow, _of_trips_column),
    "compare": (_of_evaluation, _of_comparison, _of_trips_column),
    "design": (_of_design, _of_trips_column),
    "frontier": (_of_design, _of_trips_column),
    "recover": (_of_repairs, _of_trips_column),
    "importance": (_of_repairs, _of_importance, _of_trips_column),
    "paths": (_of_topology, _of_paths, _of_trips_column),
    "cascade": (_of_topology, _of_cascade, _of_trips_column),
    "fit": (_of_fit,),
    "info": (_of_trips_column,),
}
