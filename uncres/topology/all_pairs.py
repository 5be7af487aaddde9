"""The resilience and the friability of Wang and Ip, from the routes between all pairs of stations.

Let NP(i, j) be the sum of the reliabilities of the independent routes between stations i and j,
and let share(i) be the part of all weight that station i has. Then

    resilience(i) = the sum over j != i of NP(i, j) * share(j) / (1 - share(j)),

and the network's resilience is the sum over i of share(i) * resilience(i). The friability of a
*component*, which is a station or a track, is how far the network's resilience falls without it.

NP is symmetric, so each pair is routed once, from the station with the lower number. The tasks and
the order in which they are summed do not depend on the workers, so neither does the last bit.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._progress import OnProgress
from uncres._workers import Workers
from uncres.topology.effort import require_time
from uncres.topology.friability import add_friability
from uncres.topology.options import PathOptions
from uncres.topology.routing import Router, make_router, route_targets
from uncres.topology.tracks import Tracks

# More pairs would make the estimate of the work steadier, and every run slower to start.
_SAMPLED_PAIRS = 24
# Each task's answer is as long as the network is large, and all are held until they are summed.
_MOST_TASKS = 1000
# A friability of at most this share of the network's resilience is rounding error, and counts as 0.
_ROUNDING = 1e-14


class RouteMeasures(NamedTuple):
    resilience: Floats  # by station
    friability: Floats  # by station and then by track; empty if it was not asked for


def measure_all_pairs(
    tracks: Tracks,
    reliability: Floats,
    shares: Floats,
    options: PathOptions,
    workers: Workers,
    progress: OnProgress,
) -> RouteMeasures:
    """Route all pairs, given each track's `reliability` and each station's share of the weight."""
    _require_time_for_all_pairs(tracks, reliability, options)
    # The last station is the source of no pair. The earlier a source, the more targets it has, so
    # the sources are dealt out in turns.
    source_count = tracks.station_count - 1
    task_count = min(source_count, _MOST_TASKS)
    tasks = [range(first, source_count, task_count) for first in range(task_count)]
    setup = partial(_SourceRouter, tracks, reliability, shares, options)
    parts = workers.map_with_setup(setup, tasks, "Routing all pairs", progress)

    resilience = np.sum([part.resilience for part in parts], axis=0)
    friability = np.sum([part.friability for part in parts], axis=0)
    is_real = np.abs(friability) > _ROUNDING * (shares @ resilience)
    return RouteMeasures(resilience=resilience, friability=np.where(is_real, friability, 0.0))


class _SourceRouter:
    """One worker's router. A call gives what the pairs from some sources add to the measures."""

    def __init__(
        self, tracks: Tracks, reliability: Floats, shares: Floats, options: PathOptions
    ) -> None:
        self._tracks = tracks
        self._router = make_router(tracks, reliability, options.may_cancel)
        self._shares = shares
        self._destination_weights = shares / (1 - shares)
        self._wants_friability = options.friability

    def __call__(self, sources: range) -> RouteMeasures:
        tracks = self._tracks
        component_count = tracks.station_count + tracks.track_count
        measures = RouteMeasures(
            resilience=np.zeros(tracks.station_count),
            friability=np.zeros(component_count) if self._wants_friability else np.zeros(0),
        )
        for source in sources:
            self._add_pairs_from(source, measures)
        return measures

    def _add_pairs_from(self, source: int, measures: RouteMeasures) -> None:
        adjacency = self._tracks.adjacency
        targets = np.arange(source + 1, self._tracks.station_count)
        sums = np.zeros(len(targets))
        used = np.zeros((len(targets), len(measures.friability)), bool)
        route_targets(adjacency, self._router, source, targets, sums, used)

        source_weight = self._destination_weights[source]
        target_weights = self._destination_weights[targets]
        measures.resilience[source] += (target_weights * sums).sum()
        measures.resilience[targets] += source_weight * sums
        if self._wants_friability:
            # A pair counts in the network's resilience once for each direction.
            weights = self._shares[source] * target_weights + self._shares[targets] * source_weight
            add_friability(
                adjacency, self._router, source, targets, sums, used, weights, measures.friability
            )


def _require_time_for_all_pairs(tracks: Tracks, reliability: Floats, options: PathOptions) -> None:
    """Estimate the steps of the searches from a few random pairs, and refuse too many."""
    router = make_router(tracks, reliability, options.may_cancel)
    station_count = tracks.station_count
    component_count = station_count + tracks.track_count
    generator = np.random.default_rng(0)
    resilience_steps = 0.0
    friability_steps = 0.0
    for _ in range(_SAMPLED_PAIRS):
        pair = generator.choice(station_count, 2, replace=False)
        source = int(pair[0])
        used = np.zeros((1, component_count), bool)
        # Without a target, only the source's tree of shortest paths is grown.
        tree_steps = _count_steps(tracks, router, source, pair[:0], used)
        search_steps = _count_steps(tracks, router, source, pair[1:], used) - tree_steps
        used_count = int(used.sum())

        # A source has half of the other stations as its targets, on average.
        target_steps = (search_steps + used_count) * (station_count - 1) / 2
        resilience_steps += (tree_steps + target_steps) * station_count / _SAMPLED_PAIRS
        # Each component may need a new tree, and a pair is routed again for each one that it uses.
        rerouting_steps = tree_steps * component_count + target_steps * used_count
        friability_steps += rerouting_steps * station_count / _SAMPLED_PAIRS

    require_time(resilience_steps, options.max_minutes, "the routes between all pairs")
    if options.friability:
        require_time(
            resilience_steps + friability_steps,
            options.max_minutes,
            "the friability of all pairs",
            remedy="pass --no-friability for the resilience alone, ",
        )


def _count_steps(tracks: Tracks, router: Router, source: int, targets: Ints, used: Flags) -> int:
    router.steps[0] = 0
    route_targets(tracks.adjacency, router, source, targets, np.zeros(len(targets)), used)
    return int(router.steps[0])
