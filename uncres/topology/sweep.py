"""Attack curves: efficiency against the share of stations that has failed."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._progress import OnProgress
from uncres._rows import Rows
from uncres._workers import Workers
from uncres.topology.hops import betweenness, efficiency
from uncres.topology.spread import Stations
from uncres.topology.tracks import Adjacency, Tracks

MOST_POINTS = 500
ATTACKS = ("random", "degree", "betweenness")


@dataclass(frozen=True)
class SweepPoint:
    """The network after so many stations were `attacked`, each with its cascade."""

    attack: str
    tolerance: float
    attacked: int
    share_failed: float
    efficiency: float


def sweep_attacks(
    tracks: Tracks,
    load: Floats,
    tolerances: tuple[float, ...],
    seed: int,
    workers: Workers,
    progress: OnProgress,
) -> Rows[SweepPoint]:
    central = betweenness(tracks.adjacency)
    orders = (
        np.random.default_rng(seed).permutation(len(load)),
        np.argsort(-tracks.degree, kind="stable"),
        np.argsort(-(central / max(central.max(), 1)).round(11), kind="stable"),
    )
    curves = [(*pair, each) for pair in zip(ATTACKS, orders, strict=True) for each in tolerances]
    work = partial(_curve, tracks.adjacency, load)
    rows = [
        row for curve in workers.map(work, curves, "Attacking stations", progress) for row in curve
    ]
    return Rows.from_records(SweepPoint, [SweepPoint(*row) for row in rows])


def _curve(net: Adjacency, load: Floats, curve: tuple[str, Ints, float]) -> list[tuple[Any, ...]]:
    attack, order, tolerance = curve
    stations = Stations(net, load, tolerance)
    points, attacked, failed, shown = [(0, 0.0, efficiency(net, stations.is_open))], 0, 0, 0
    for station in order.tolist():
        if stations.is_open[station]:
            attacked, failed = attacked + 1, failed + sum(map(len, stations.attack([station])))
            if (failed - shown) * MOST_POINTS >= len(load) or failed == len(load):
                shown = failed
                points.append((attacked, failed / len(load), efficiency(net, stations.is_open)))
    return [(attack, tolerance, *point) for point in points]
