"""`paths`: how many independent routes do people have?"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar, Literal

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Floats
from uncres._errors import InputError, counted
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress, ignore
from uncres._rows import Rows
from uncres._values import show
from uncres._workers import Workers
from uncres.network.model import Network
from uncres.network.result import NetworkResult
from uncres.topology.effort import require_time
from uncres.topology.friability import add_friability
from uncres.topology.routing import Router, make_router, route_targets
from uncres.topology.tracks import Tracks, make_tracks

_PROBES = 24
_MOST_TASKS = 1000


@dataclass(frozen=True)
class NodeRoutes:
    """A node's weighted number of routes to the others, and what the network loses without it."""

    id: str
    name: str | None
    weight: float
    resilience: float
    friability: float | None


@dataclass(frozen=True)
class LinkRoutes:
    """A link, the ids of the rows `merged` into it, and what the network loses without it."""

    id: str
    from_node: str
    to_node: str
    reliability: float
    friability: float | None
    merged: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class PathResilience(NetworkResult):
    """The result of `path_resilience`."""

    command: ClassVar[str] = "paths"

    resilience: float
    friability: float | None
    nodes: Rows[NodeRoutes]
    links: Rows[LinkRoutes]

    def summary(self) -> str:
        text = f"The network's resilience is {self.resilience:.4f} independent routes for a trip"
        if self.friability is None:
            return text + "."
        node = self.nodes[int(np.argmax(self.nodes.column("friability").astype(float).round(12)))]
        return f"{text}; losing node {node.name or node.id} takes most, {node.friability:.4f}."

    def _rows(self) -> Rows[Any]:
        return self.links

    def _tables(self) -> dict[str, Rows[Any]]:
        return {"node": self.nodes, "link": self.links}


def path_resilience(
    network: Network,
    *,
    reliability: float = settings.RELIABILITY.default,
    method: Literal["disjoint", "greedy"] = settings.PATHS_METHOD.default,
    parallel: bool = settings.PARALLEL.default,
    friability: bool = settings.FRIABILITY.default,
    max_minutes: float = settings.MAX_MINUTES.default,
    jobs: int = settings.JOBS.default,
    cluster: str | None = settings.CLUSTER.default,
    progress: OnProgress | None = None,
) -> PathResilience:
    """Count the link-disjoint routes between all nodes, each weighted by its reliability.

    Links are two-way, and those between the same two nodes are one unless `parallel`.
    `reliability` is for links without their own. `friability=False` skips what each link and node
    is worth, which is most of the work.
    """
    used = settings.read_all(settings.ANALYSES["paths"], locals())
    workers = Workers(used.pop("jobs"), used.pop("cluster"))
    tracks, links = make_tracks(network, used["parallel"]), network.links
    by_link = np.nan_to_num(links.reliability, nan=used["reliability"])
    chosen = used["reliability"] != settings.RELIABILITY.default
    if chosen and not np.isnan(links.reliability).any():
        tracks.notes.append("The setting 'reliability' was not used: every link has its own.")
    by_track = np.full(tracks.track_count, -np.inf)
    np.maximum.at(by_track, tracks.track_of_link, by_link)
    if differing := int((by_track[tracks.track_of_link] != by_link).sum()):
        tracks.notes.append(f"Merging raised {counted(differing, 'row')} to a higher reliability.")
    weights = _weights(network, tracks.notes)
    router = make_router(tracks, by_track, used["method"] == "disjoint")
    _require_size(tracks, router, used["friability"], used["max_minutes"])
    shares = weights[tracks.node_of_station] / weights[tracks.node_of_station].sum()
    setup = partial(
        _set_up, tracks, by_track, used["method"] == "disjoint", shares, used["friability"]
    )
    resilience, fall = _measure(setup, shares, workers, progress or ignore)

    stations, in_file = len(shares), np.argsort(tracks.link_of_track)
    falls = fall if used["friability"] else np.full(stations + len(in_file), None)
    merged: list[list[str]] = [[] for _ in in_file]
    for link in np.setdiff1d(np.arange(len(links)), tracks.link_of_track):
        merged[tracks.track_of_link[link]].append(links.id[link])
    rows, node_ids = tracks.link_of_track[in_file], np.array(network.nodes.id, object)
    return PathResilience(
        settings=FrozenMap({**used, **network.settings}),
        network=network,
        notes=(*tracks.notes, *workers.notes),
        resilience=float(shares @ resilience),
        friability=float(shares @ fall[:stations]) if used["friability"] else None,
        nodes=Rows(
            NodeRoutes,
            id=network.nodes.id,
            name=network.nodes.name,
            weight=weights,
            resilience=resilience[tracks.station_of_node],
            friability=falls[tracks.station_of_node],
        ),
        links=Rows(
            LinkRoutes,
            id=[links.id[row] for row in rows],
            from_node=node_ids[links.tail[rows]],
            to_node=node_ids[links.head[rows]],
            reliability=by_track[in_file],
            friability=falls[stations + in_file],
            merged=[tuple(merged[track]) for track in in_file],
        ),
    )


def _weights(network: Network, notes: list[str]) -> Floats:
    missing = int(np.isnan(network.nodes.weight).sum())
    if missing == len(network.nodes):
        notes.append("No node has a weight, so all count alike.")
    elif missing:
        notes.append(f"A weight of 1 was given to {counted(missing, 'node')} with none.")
    weights = np.nan_to_num(network.nodes.weight, nan=1)
    if weights.max() >= weights.sum():
        raise InputError(
            f"{network.origin}: all of the nodes' weight, {show(weights.sum())}, is on one node or "
            "none; give at least two nodes a weight above 0"
        )
    return weights


def _require_size(tracks: Tracks, router: Router, friability: bool, most_minutes: float) -> None:
    """Estimate the work from a few pairs: each is routed again for every part that it uses."""
    net, stations = tracks.adjacency, tracks.station_count
    parts, generator = stations + tracks.track_count, np.random.default_rng(0)
    alone = again = 0.0
    for _ in range(_PROBES):
        ends, used = generator.choice(stations, 2, replace=False), np.zeros((1, parts), bool)
        steps = []
        for targets in (ends[:0], ends[1:]):
            router.steps[0] = 0
            route_targets(net, router, int(ends[0]), targets, np.zeros(1), used)
            steps.append(int(router.steps[0]))
        tree, pair = steps[0], (steps[1] - steps[0] + used.sum()) * (stations - 1) / 2
        alone += (tree + pair) * stations / _PROBES
        again += (tree * parts + pair * used.sum()) * stations / _PROBES
    require_time(alone, most_minutes, "the routes between all pairs")
    if friability:
        remedy = "pass --no-friability for the resilience alone, "
        require_time(alone + again, most_minutes, "the friability of all pairs", remedy)


def _measure(
    setup: Callable[[], Callable[[range], tuple[Floats, Floats]]],
    shares: Floats,
    workers: Workers,
    progress: OnProgress,
) -> tuple[Floats, Floats]:
    """Each station's resilience, and the friability of the stations and then of the tracks."""
    count = min(len(shares) - 1, _MOST_TASKS)
    tasks = [range(first, len(shares) - 1, count) for first in range(count)]
    found = workers.map_with_setup(setup, tasks, "Routing all pairs", progress)
    resilience, fall = (np.sum(each, axis=0) for each in zip(*found, strict=True))
    return resilience, np.where(np.abs(fall) > 1e-14 * (shares @ resilience), fall, 0.0)


def _set_up(
    tracks: Tracks, reliability: Floats, undo: bool, shares: Floats, friability: bool
) -> Callable[[range], tuple[Floats, Floats]]:
    net, router = tracks.adjacency, make_router(tracks, reliability, undo)
    stations, pull = len(shares), shares / (1 - shares)

    def from_sources(sources: range) -> tuple[Floats, Floats]:
        resilience, fall = (
            np.zeros(stations),
            np.zeros((stations + tracks.track_count) * friability),
        )
        for source in sources:
            targets = np.arange(source + 1, stations)
            sums, used = np.zeros(len(targets)), np.zeros((len(targets), len(fall)), bool)
            route_targets(net, router, source, targets, sums, used)
            resilience[source] += (pull[targets] * sums).sum()
            resilience[targets] += pull[source] * sums
            if friability:
                weights = shares[source] * pull[targets] + shares[targets] * pull[source]
                add_friability(net, router, source, targets, sums, used, weights, fall)
        return resilience, fall

    return from_sources
