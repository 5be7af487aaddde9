"""Every link's loss, from one maximum flow.

A link's *loss* is how far the maximum flow falls without it. That equals the least flow which the
link carries in any maximum flow. So as much of its flow as fits is sent around it, and what stays
on it is its loss.

In the graph a link is two opposite *arcs*, each the other's *twin*, and an arc is *loaded* if its
flow is above 0. A *detour* for an arc is another path from its tail to its head, over arcs whose
flow is below their capacity. `mark_regions` gives each arc a *region*: a group of arcs that holds
all of its detours, so that a search need not look further. An arc with NO_REGION has no detour.

Invariant: the graph holds a maximum flow, since a detour only turns one into another. So nothing is
put back between links, and a link that another's detour has emptied needs no search of its own.
"""

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import as_index, compiled, inner
from uncres._progress import OnProgress, Progress
from uncres.performance.flow.kernel import Graph, reroute
from uncres.performance.flow.regions import NO_REGION, mark_regions

_NO_ARC = -1
# Compiled code returns to Python after so many arcs, to report progress and to notice Ctrl-C.
_ARCS_PER_CALL = 512
# Rounding leaves false losses such as 0.1 + 0.2 - 0.3. A loss counts as 0 if it is at most both of
# these shares. The second keeps the true loss of a tiny link beside a huge flow.
_ROUNDING_SHARE_OF_FLOW = 1e-12
_ROUNDING_SHARE_OF_SMALLEST_CAPACITY = 1e-6


def link_losses(graph: Graph, link_count: int, max_flow: float, progress: OnProgress) -> Floats:
    """The loss of each link. The links are the graph's first `link_count` edges.

    The graph must hold a maximum flow, whose value is `max_flow`. It is left with another one.
    """
    # A link's flow is that of its forward arc, and is negative if it runs the other way.
    link_flow = graph.flow[graph.forward[:link_count]]
    loaded_links = np.flatnonzero(link_flow != 0)
    forward_arcs = graph.forward[loaded_links]
    loaded_arcs = np.where(link_flow[loaded_links] > 0, forward_arcs, graph.twin[forward_arcs])

    # By arc, this is its least flow in any maximum flow, or NaN while that is not known.
    least_flow = np.zeros(len(graph.flow))
    least_flow[graph.flow > 0] = np.nan
    mark_regions(graph, len(loaded_arcs))
    for done in range(0, len(loaded_arcs), _ARCS_PER_CALL):
        progress(Progress("Rerouting each link's flow", done, len(loaded_arcs)))
        _find_least_flows(graph, loaded_arcs[done : done + _ARCS_PER_CALL], least_flow)

    losses = np.zeros(link_count)
    losses[loaded_links] = _without_rounding_error(least_flow[loaded_arcs], graph, max_flow)
    return losses


def _without_rounding_error(losses: Floats, graph: Graph, max_flow: float) -> Floats:
    """The losses, with none above the whole flow, and with those that rounding made set to 0."""
    losses = np.minimum(losses, max_flow)
    is_tiny = losses <= _ROUNDING_SHARE_OF_FLOW * max_flow
    if (losses[is_tiny] > 0).any():
        smallest_capacity = graph.capacity[graph.capacity > 0].min(initial=np.inf)
        losses[is_tiny & (losses <= _ROUNDING_SHARE_OF_SMALLEST_CAPACITY * smallest_capacity)] = 0
    return losses


@compiled
def _find_least_flows(graph: Graph, arcs: Ints, least_flow: Floats) -> None:
    """Fill in `least_flow` where it is still NaN, for these arcs and any in series with them."""
    for place in range(len(arcs)):
        arc = as_index(arcs[place])
        if not np.isnan(least_flow[arc]):
            continue
        if graph.region[arc] == NO_REGION:
            least_flow[arc] = graph.flow[arc]
            continue
        # This sends all of the arc's flow along detours, as far as it fits. Earlier detours may
        # have reversed that flow, and then some maximum flow between the two leaves the arc empty.
        remaining = reroute(graph, arc, 0.0, as_index(graph.region[arc]))
        least_flow[arc] = remaining if remaining > 0 else 0.0  # `max` would keep a -0.0.
        if remaining > 0:
            # The arc has no detour left, and so neither have those in series with it.
            for downstream in (True, False):
                next_arc = _next_in_series(graph, arc, downstream)
                while next_arc != _NO_ARC and np.isnan(least_flow[next_arc]):
                    least_flow[next_arc] = graph.flow[next_arc]
                    next_arc = _next_in_series(graph, next_arc, downstream)


@inner
def _next_in_series(graph: Graph, arc: int, downstream: bool) -> int:
    """The loaded arc that is *in series* with this one, after it or before it, or else _NO_ARC.

    Say that this arc runs from u to v. Downstream, an arc from v to w is in series with it if it is
    loaded, and every other arc that leaves v within the region either leads back to u, or has
    neither flow nor spare capacity. A detour from v to w must then pass through u. Its part from u
    to w, and then backwards from w to v, would be a detour for this arc. So if this arc has none,
    nor has that one. Upstream the same holds for the arcs that enter u.
    """
    tail = graph.head[graph.twin[arc]]
    head = graph.head[arc]
    junction = head if downstream else tail
    other_end = tail if downstream else head
    found = _NO_ARC
    for leaving in range(graph.first[junction], graph.first[junction + 1]):
        if graph.region[leaving] != graph.region[arc] or graph.head[leaving] == other_end:
            continue
        candidate = leaving if downstream else graph.twin[leaving]
        is_loaded = graph.flow[candidate] > 0
        if is_loaded and found == _NO_ARC:
            found = candidate
        elif is_loaded or graph.flow[candidate] < graph.capacity[candidate]:
            return _NO_ARC
    return found
