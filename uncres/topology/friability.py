"""Friability: how far the reliability of all routes falls without one station or one track.

A *component* is a station or a track. The stations come first in their numbering, and the tracks
follow. Each component is closed in turn, and only the pairs whose routes used it are routed again.
The other pairs keep their routes.

Invariant: between components, only the tracks with a reliability of 0 are closed.
"""

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import FALSE, TRUE, compiled, inner
from uncres.topology.routing import Router, grow_tree, route_pair
from uncres.topology.tracks import Adjacency


@compiled
def add_friability(
    adjacency: Adjacency,
    router: Router,
    source: int,
    targets: Ints,
    sums: Floats,
    used: Flags,
    pair_weights: Floats,
    friability: Floats,
) -> None:
    """Add to each component's `friability` what the pairs from one source lose without it.

    `sums` and `used` are what `route_targets` found in the intact network: by target, the sum of
    its routes' reliabilities and the components on them. `pair_weights` is by target too.
    """
    for component in range(len(friability)):
        # A component is closed only once a pair needs it, because that costs a new tree.
        is_closed = False
        for place in range(len(targets)):
            target = targets[place]
            if component in (source, target):
                # A pair loses everything with one of its own ends.
                friability[component] += pair_weights[place] * sums[place]
            elif used[place, component]:
                if not is_closed:
                    _set_closed(adjacency, router, component, TRUE)
                    grow_tree(adjacency, router, source)
                    is_closed = True
                no_marks = used[place, :0]
                remaining = route_pair(adjacency, router, source, target, no_marks)
                friability[component] += pair_weights[place] * (sums[place] - remaining)
        if is_closed:
            _set_closed(adjacency, router, component, FALSE)


@inner
def _set_closed(adjacency: Adjacency, router: Router, component: int, closed: bool) -> None:
    """Close or reopen a track, or all tracks at a station. One of reliability 0 stays closed."""
    station_count = len(adjacency.first) - 1
    for arc in range(len(adjacency.head)):
        if adjacency.head[arc] == component or station_count + adjacency.track[arc] == component:
            router.closed[arc] = closed or router.reliability[arc] == 0
            router.closed[adjacency.twin[arc]] = router.closed[arc]
