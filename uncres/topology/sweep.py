"""Attack curves: a network's efficiency against the share of its stations that has failed.

One station after another is attacked, and its cascade runs to the end. A station that has already
failed is skipped. The orders of attack are fixed on the intact network.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._progress import OnProgress
from uncres._rows import Rows
from uncres._workers import Workers
from uncres.topology.hops import betweenness, efficiency
from uncres.topology.options import CascadeOptions
from uncres.topology.spread import StationLoads
from uncres.topology.tracks import Adjacency, Tracks

ATTACKS = ("random", "degree", "betweenness")
# Each point of a curve costs a search from every station, and a plot cannot show many more.
MOST_POINTS = 500
# Betweennesses that agree to so many decimals of the largest tie, and so go by their ids.
_TIE_DECIMALS = 11


@dataclass(frozen=True)
class SweepPoint:
    """A point of an attack curve: the network after some attacks, each with its cascade.

    Attributes
    ----------
    attack : {"random", "degree", "betweenness"}
        The order in which the stations are attacked.
    tolerance : float
        The stations' spare capacity, as a share of their loads.
    attacked : int
        The number of stations attacked so far.
    share_failed : float
        The share of all stations that is closed, by attack or by overload.
    efficiency : float
        The mean of 1/hops over all pairs of the original stations.

    Examples
    --------
    >>> result = uncres.simulate_cascade(uncres.read_network("metro14"), sweep=True, tolerance=0.6)
    >>> point = [point for point in result.sweep if point.attack == "degree"][1]
    >>> point.attacked, round(point.share_failed, 2), round(point.efficiency, 3)
    (1, 0.43, 0.075)
    """

    attack: str
    tolerance: float
    attacked: int
    share_failed: float
    efficiency: float


class _Curve(NamedTuple):
    """The task of tracing one curve."""

    attack: str
    order: Ints  # the stations, as they are attacked
    tolerance: float


def sweep_attacks(
    tracks: Tracks, load: Floats, options: CascadeOptions, workers: Workers, progress: OnProgress
) -> Rows[SweepPoint]:
    """The points of one curve for each order of attack and each tolerance."""
    orders = _attack_orders(tracks, options.seed)
    curves = [
        _Curve(attack=attack, order=orders[attack], tolerance=tolerance)
        for attack in ATTACKS
        for tolerance in options.tolerances
    ]
    trace = partial(_trace_curve, tracks.adjacency, load)
    traced = workers.map(trace, curves, "Attacking stations", progress)
    return Rows.from_records(SweepPoint, [point for points in traced for point in points])


def _attack_orders(tracks: Tracks, seed: int) -> dict[str, Ints]:
    trips = betweenness(tracks.adjacency)
    relative_trips = (trips / max(trips.max(), 1)).round(_TIE_DECIMALS)
    return {
        "random": np.random.default_rng(seed).permutation(tracks.station_count),
        "degree": np.argsort(-tracks.degree, kind="stable"),
        "betweenness": np.argsort(-relative_trips, kind="stable"),
    }


def _trace_curve(adjacency: Adjacency, load: Floats, curve: _Curve) -> list[SweepPoint]:
    stations = StationLoads(adjacency, load, curve.tolerance)
    station_count = len(load)

    def point_after(attacked: int, failed: int) -> SweepPoint:
        return SweepPoint(
            attack=curve.attack,
            tolerance=curve.tolerance,
            attacked=attacked,
            share_failed=failed / station_count,
            efficiency=efficiency(adjacency, stations.is_open),
        )

    attacked = 0
    failed = 0
    failed_at_last_point = 0
    points = [point_after(attacked, failed)]
    for station in curve.order.tolist():
        if not stations.is_open[station]:
            continue
        rounds = stations.attack([station])
        attacked += 1
        failed += sum(len(closed) for closed in rounds)
        is_far_enough = (failed - failed_at_last_point) * MOST_POINTS >= station_count
        if is_far_enough or failed == station_count:
            points.append(point_after(attacked, failed))
            failed_at_last_point = failed
    return points
