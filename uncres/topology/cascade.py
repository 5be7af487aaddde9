"""`cascade`: what else closes, and what do I reopen first?"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Floats, Ints
from uncres._errors import InputError, at, counted, listing
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress, Progress, ignore
from uncres._rows import Rows
from uncres._wording import percent
from uncres._workers import Workers
from uncres.network.ids import Ids, select_or_all
from uncres.network.model import Network
from uncres.network.result import NetworkResult
from uncres.topology.effort import require_time
from uncres.topology.hops import betweenness, efficiency
from uncres.topology.maintenance import MOST_COMPARED, Closed, Maintenance, Reopening
from uncres.topology.spread import Stations
from uncres.topology.sweep import ATTACKS, MOST_POINTS, SweepPoint, sweep_attacks
from uncres.topology.tracks import Tracks, make_tracks
from uncres.uncertain.batch import repair_times
from uncres.uncertain.families import Constant

_USUAL_TOLERANCES = {False: (0.6,), True: (0.2, 0.6, 1.0)}  # without and with a sweep


@dataclass(frozen=True)
class Station:
    """A station's load before and after, and the `round` in which it closed, from 0."""

    id: str
    name: str | None
    load: float
    final_load: float
    round: int | None


@dataclass(frozen=True, kw_only=True)
class Cascade(NetworkResult):
    """The result of `simulate_cascade`. A sweep fills only `sweep` and `efficiency_before`."""

    command: ClassVar[str] = "cascade"

    failed: tuple[str, ...] = ()
    rounds: tuple[tuple[str, ...], ...] = ()
    shed: float | None = None
    efficiency_before: float
    efficiency_after: float | None = None
    order: tuple[str, ...] = ()
    value: float | None = None
    lost_revenue: float | None = None
    steps: Rows[Reopening]
    greedy: Maintenance | None = None
    nodes: Rows[Station]
    sweep: Rows[SweepPoint]

    def summary(self) -> str:
        if self.sweep:
            worst = min(halvings(self), key=lambda point: point.attacked)
            return (
                f"Attacking {counted(worst.attacked, 'station')} ({worst.attack} order, tolerance "
                f"{worst.tolerance:g}) halves the efficiency; no other attack tried does so sooner."
            )
        first, all_told = len(self.rounds[0]), len(self.failed)
        spread = f", and {all_told - first:,} more from overload" if all_told > first else ""
        share = (self.efficiency_after or 0) / (self.efficiency_before or 1)
        return (
            f"With {counted(first, 'station')} closed{spread}, {percent(share)} of the efficiency "
            f"is left; reopen {listing(self.order)}{' in that order' * (all_told > 1)}."
        )

    def _rows(self) -> Rows[Any]:
        return self.sweep or self.steps


def halvings(result: Cascade) -> list[SweepPoint]:
    """The first point of each curve at which half of the efficiency is gone."""
    points: dict[tuple[str, float], SweepPoint] = {}
    for point in result.sweep:
        if point.efficiency <= result.efficiency_before / 2:
            points.setdefault((point.attack, point.tolerance), point)
    return list(points.values())


def simulate_cascade(
    network: Network,
    *,
    attack: Ids | None = settings.ATTACK.default,
    failed: Ids | None = settings.FAILED.default,
    sweep: bool = settings.SWEEP.default,
    tolerance: float | Sequence[float] | None = settings.TOLERANCE.default,
    fare: float = settings.FARE.default,
    interest: float = settings.INTEREST.default,
    belief: float = settings.RECOVERY_BELIEF.default,
    parallel: bool = settings.PARALLEL.default,
    max_minutes: float = settings.MAX_MINUTES.default,
    seed: int = settings.SEED.default,
    jobs: int = settings.JOBS.default,
    cluster: str | None = settings.CLUSTER.default,
    progress: OnProgress | None = None,
) -> Cascade:
    """Close the stations in `attack` and let their load spread, then plan the repairs.

    `failed` closes stations with no spreading. `sweep` attacks all in turn, at each `tolerance`
    (by default 0.2, 0.6 and 1; otherwise it is 0.6). Uncertain repair times are taken at `belief`.
    """
    workers = Workers(**settings.read_all(settings.WORKERS, locals()))
    sweep, report = settings.SWEEP.read(sweep), progress or ignore
    tolerances = settings.TOLERANCE.read(tolerance) or _USUAL_TOLERANCES[sweep]
    if (attack is not None) + (failed is not None) + sweep != 1:
        raise InputError("say what closes with exactly one of --attack, --failed and --sweep")
    if len(tolerances) > 1 and not sweep:
        raise InputError("tolerance: only a sweep takes several; give one, or pass --sweep")
    used: dict[str, Any] = {
        "attack": None,
        "failed": None,
        "sweep": sweep,
        "tolerance": tolerances if sweep else tolerances[0],
        "fare": settings.FARE.read(fare),
        "interest": settings.INTEREST.read(interest),
        "belief": settings.RECOVERY_BELIEF.read(belief),
        "parallel": settings.PARALLEL.read(parallel),
        "max_minutes": settings.MAX_MINUTES.read(max_minutes),
        "seed": settings.SEED.read(seed),
    }
    tracks = make_tracks(network, used["parallel"])
    count, net = tracks.station_count, tracks.adjacency
    surveys = len(ATTACKS) * len(tolerances) * min(count, MOST_POINTS) / 20 if sweep else 2
    require_time(surveys * count * len(net.head), used["max_minutes"], "measuring its efficiency")
    report(Progress("Measuring efficiency"))
    load = _loads(network, tracks)
    found: dict[str, Any] = {
        "efficiency_before": efficiency(net, np.ones(count, bool)),
        "steps": Rows.from_records(Reopening, []),
        "nodes": Rows.from_records(Station, []),
        "sweep": Rows.from_records(SweepPoint, []),
    }
    if sweep:
        found["sweep"] = sweep_attacks(tracks, load, tolerances, used["seed"], workers, report)
    else:
        name = "failed" if attack is None else "attack"
        with at(name):
            wanted = settings.ATTACK.parse(failed if attack is None else attack)
            rows, gaps = select_or_all(wanted or (), network.nodes.id, "node")
        tracks.notes += gaps
        used[name] = tuple(network.nodes.id[row] for row in rows)
        found |= _close(network, tracks, load, tracks.station_of_node[rows], used)
    return Cascade(
        settings=FrozenMap({**used, **network.settings}),
        notes=(*tracks.notes, *workers.notes),
        network=network,
        **found,
    )


def _loads(network: Network, tracks: Tracks) -> Floats:
    load = network.nodes.load[tracks.node_of_station]
    if np.isnan(load).all():
        tracks.notes.append(
            "No node has a load, so each got its betweenness: one trip between every two stations."
        )
        return betweenness(tracks.adjacency)
    if missing := tracks.station_ids[~np.isfinite(load)].tolist():
        raise InputError(
            f"{network.origin}: there is no load for {counted(len(missing), 'node')}, "
            f"{listing(missing)}; give every node a load, with 0 for none, or give no loads"
        )
    return load


def _close(
    network: Network, tracks: Tracks, load: Floats, first: Ints, used: dict[str, Any]
) -> dict[str, Any]:
    """The result's fields for one set of closed stations."""
    stations = Stations(tracks.adjacency, load, used["tolerance"])
    rounds = stations.attack(first.tolist()) if used["attack"] else [first.tolist()]
    round_of = np.full(len(load), None)
    for number, members in enumerate(rounds):
        round_of[members], stations.is_open[members] = number, False
    down = np.flatnonzero(~stations.is_open)
    months = _months(network, tracks, down, used["belief"])
    closed = Closed(tracks.station_ids[down], load[down], months, used["fare"], used["interest"])
    if len(down) > MOST_COMPARED:
        tracks.notes.append(f"Importance by step is left out past {MOST_COMPARED} closed stations.")

    def in_file(members: Ints | list[int]) -> tuple[str, ...]:
        return tuple(network.nodes.id[row] for row in np.sort(tracks.node_of_station[members]))

    return {
        "failed": in_file(down),
        "rounds": tuple(map(in_file, rounds)),
        "shed": stations.shed,
        "efficiency_after": efficiency(tracks.adjacency, stations.is_open),
        **vars(closed.maintain(closed.best())),
        "greedy": closed.maintain(closed.greedy()),
        "nodes": Rows(
            Station,
            id=network.nodes.id,
            name=network.nodes.name,
            load=load[tracks.station_of_node],
            final_load=stations.load[tracks.station_of_node],
            round=round_of[tracks.station_of_node],
        ),
    }


def _months(network: Network, tracks: Tracks, down: Ints, belief: float) -> Floats:
    own = [network.nodes.repair[row] for row in tracks.node_of_station[down]]
    laws = [law or Constant(half) for law, half in zip(own, tracks.degree[down] / 2, strict=True)]
    if assumed := own.count(None):
        stations = counted(assumed, "station")
        tracks.notes.append(f"The repair time of {stations} was taken as half a month a link.")
    return repair_times(laws, belief, tracks.notes)
