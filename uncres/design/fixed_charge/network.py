"""A design problem as a fixed-charge flow network: an edge costs its link's price once it is used.

A link in a minimum cut is saturated, so without it a design loses the link's whole capacity.
Without a target only some links may lose that much, here called *narrow*, and a feasible design has
a minimum cut of narrow links alone. The network is then *two-sided*: it has each node twice, for
the source's side and for the sink's side of that cut, and a *crossing* edge for each narrow link.

Invariant: a design's maximum flow is a flow in this network, if the design is feasible and has no
wider link in its minimum cut. A flow in this network need not be a feasible design.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres.design.cuts.single_hits import hit_capacities
from uncres.design.feasibility import NO_LINK
from uncres.design.problem import Problem
from uncres.performance.flow.kernel import SINK, SOURCE

# The last edge leads from the sink back to the source, and carries the value of the flow.
RETURN_EDGE = -1


class FlowNetwork(NamedTuple):
    """The edges, and how to walk them. Arc 2 * e follows edge e, and arc 2 * e + 1 opposes it."""

    link: Ints  # By edge: the link that it needs, or NO_LINK.
    capacity: Floats  # By edge.
    charge: Floats  # By edge: what it costs if it carries anything.
    safe_flow: Floats  # By edge: with no more flow than this, its link is sure not to be weak.
    is_crossing: Flags  # By edge.
    head: Ints  # By arc: the node that it enters.
    arcs: Ints  # The arcs that leave node n are arcs[first[n] : first[n + 1]].
    first: Ints
    other_side: Ints  # By node: its copy on the other side of the cut, or itself.
    required_flow: float


def flow_network(problem: Problem, flow: float) -> FlowNetwork:
    """The network for designs with about this flow. Of a group it has only the widest link."""
    graph, data = problem.graph, problem.data
    link = problem.link_of_arc
    arcs = np.flatnonzero((problem.arc_capacity > 0) & ((link == NO_LINK) | problem.widest[link]))
    link, capacity = link[arcs], problem.arc_capacity[arcs]
    tail, head = graph.head[graph.twin[arcs]], graph.head[arcs]
    safe_flow = np.where(link == NO_LINK, np.inf, hit_capacities(problem, flow)[link])
    is_narrow = capacity <= safe_flow

    nodes = len(graph.label)
    other_side = np.arange(nodes)
    copied = np.arange(len(arcs))
    is_crossing = np.zeros(len(arcs), bool)
    sink = SINK
    if not data.target and not is_narrow.all():
        narrow = np.flatnonzero(is_narrow & np.isfinite(capacity))
        tail = np.concatenate([tail, tail + nodes, tail[narrow]])
        head = np.concatenate([head, head + nodes, head[narrow] + nodes])
        copied = np.concatenate([copied, copied, narrow])
        is_crossing = np.arange(len(copied)) >= 2 * len(arcs)
        other_side = np.concatenate([other_side + nodes, other_side])
        sink += nodes

    ends = np.column_stack([np.append(tail, sink), np.append(head, SOURCE)]).astype(np.int64)
    tail_of_arc = ends.ravel()
    by_tail = np.argsort(tail_of_arc, kind="stable")
    charge = np.where(link == NO_LINK, 0.0, data.cost[link])
    return FlowNetwork(
        link=np.append(link[copied], NO_LINK),
        capacity=np.append(capacity[copied], np.inf),
        charge=np.append(charge[copied], 0.0),
        safe_flow=np.append(safe_flow[copied], np.inf),
        is_crossing=np.append(is_crossing, False),
        head=ends[:, ::-1].ravel(),
        arcs=by_tail,
        first=np.searchsorted(tail_of_arc[by_tail], np.arange(len(other_side) + 1)),
        other_side=other_side,
        required_flow=flow,
    )
