"""Separation: finding inequalities that all feasible designs obey and a fractional one breaks.

A design is a set of links. It is feasible if it has enough maximum flow and copes with a *hit* on
any one link, which it does if the flow lost without that link is tolerable. Some links are in
every design. The others are *optional*, and each has a variable x, a column of the linear program.
A *fractional design* is a solution of that program: it has a `share` from 0 to 1 of each link.

A *cut* is a set of arcs that separates the source from the sink, and a *row* is an inequality.
Let `flow_bound` be a maximum flow that all designs in question reach. Then for every cut,

    the sum of capacity * x over the cut's links >= flow_bound.

If one link is hit, a certain flow must survive on the others. So the row still holds when any one
link counts only with its *hit capacity*: the flow bound less the flow that must survive. More flow
never lowers what must survive. Invariant: a row made at one flow bound holds at every higher one.

Cuts that break such rows are found as minimum cuts, with each link's capacity scaled by its share.
Each row is then strengthened by mixed-integer rounding (see `rounding`): it is divided by a
*divisor* and rounded in a way that is valid when every x is 0 or 1. Of a cut's rows, the one of
greatest *efficacy*, or distance from the fractional design, goes into the pool of rows.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import inner
from uncres.design.exact.pool import MIN_EFFICACY, RowPool, store_new_row
from uncres.design.exact.rounding import (
    INTEGRALITY_TOLERANCE,
    CoveringRow,
    Rounding,
    best_rounding,
    make_covering_row,
    remainder_of,
    round_row,
    round_size,
)
from uncres.design.feasibility import NO_LINK, ProblemData, tolerable_loss
from uncres.design.problem import NO_COLUMN, Problem
from uncres.performance.flow.kernel import SOURCE, Graph, loaded_arc, mark_side, maximize, resize

# This is added to every share, so that among equal cuts the minimum has the fewest unbuilt links.
_CREEP = 1e-4
# The whole network is rounded by at most so many divisors. Each costs one maximum flow.
_MAX_DIVISORS = 5
# Such a divisor must exceed this share of the flow bound, as a small one changes a row little.
_MIN_DIVISOR = 0.05
# An unlimited supply or demand gets this many times the largest capacity, to keep it out of cuts.
_UNLIMITED_FACTOR = 1e3
# A row asks for this share less than the flow bound, so that rounding error cannot make it false.
_NEED_MARGIN = 1e-10
# A flow must fall by this share to count as lower.
_FLOW_TOLERANCE = 1e-9
_NOT_CACHED = -1.0


class Separator(NamedTuple):
    """The fractional design to cut off, and the working space for doing so."""

    share: Floats  # By link. The caller sets it; it stays 1 for a link that is in every design.
    graph: Graph  # It has capacities of its own, because even supplies and demands are rounded.
    link_of_arc: Ints  # It is NO_LINK where no link gives the arc capacity, as for a supply.
    arc_capacity: Floats  # By arc, with every link in.
    link_of_column: Ints
    column_of_link: Ints  # It is NO_COLUMN for a link that is in every design.
    hit_capacity: Floats  # By link: a cache.
    cached_at: Floats  # By link: the flow bound that its cached hit capacity belongs to.
    cut_links: Ints  # The optional links of the cut at hand.
    row: CoveringRow  # That cut's row, with a term for each of `cut_links`.
    seen: Floats  # The fingerprints of the cuts that this call of `separate_cuts` has met.
    seen_count: Ints  # Its one entry is their number.


class _Cut(NamedTuple):
    """A cut whose optional links are the first `length` of `Separator.cut_links`."""

    length: int
    fixed_capacity: float  # The capacity of its other arcs, which every design has.
    fixed_reduction: float  # The most that a hit on one of those takes from that capacity.
    fingerprint: float  # A sum over its arcs that is unlikely to be the same for another cut.


def make_separator(problem: Problem) -> Separator:
    link_count = len(problem.column_of_link)
    graph = problem.graph
    return Separator(
        share=np.ones(link_count),
        graph=graph._replace(capacity=graph.capacity.copy(), flow=graph.flow.copy()),
        link_of_arc=problem.link_of_arc,
        arc_capacity=problem.arc_capacity,
        link_of_column=problem.link_of_column,
        column_of_link=problem.column_of_link,
        hit_capacity=np.zeros(link_count),
        cached_at=np.full(link_count, _NOT_CACHED),
        cut_links=np.zeros(link_count, np.int64),
        row=make_covering_row(link_count),
        seen=np.zeros(_MAX_DIVISORS + 1 + link_count),
        seen_count=np.zeros(1, np.int64),
    )


def forget_hit_capacities(separator: Separator) -> None:
    """Empty the cache, which is needed when the problem's belief changes."""
    separator.cached_at[:] = _NOT_CACHED


@inner
def separate_cuts(
    data: ProblemData, separator: Separator, pool: RowPool, flow_bound: float
) -> None:
    """Put into the pool rows that the fractional design in `separator.share` breaks."""
    graph = separator.graph
    separator.seen_count[0] = 0

    # The first cuts are those that are minimal once capacities are rounded by some divisor.
    divisor = flow_bound
    for _ in range(_MAX_DIVISORS):
        divisor = _next_divisor(data.capacity, separator.share, divisor)
        if divisor <= _MIN_DIVISOR * flow_bound:
            break
        _load_fractional_design(separator, flow_bound, divisor)
        _separate_minimum_cut(data, separator, pool, flow_bound)

    # The next is the plain minimum cut, since the flow bound as a divisor rounds nothing.
    flow = _load_fractional_design(separator, flow_bound, flow_bound)
    _separate_minimum_cut(data, separator, pool, flow_bound)

    # The last are the minimum cuts with one link at its hit capacity, where that lowers the flow.
    for link in range(len(separator.share)):
        if separator.share[link] < INTEGRALITY_TOLERANCE or data.stop[0]:
            continue
        reduced = _hit_capacity(data, separator, link, flow_bound) * separator.share[link]
        if graph.flow[loaded_arc(graph, link)] > reduced:
            original = graph.capacity[graph.forward[link]]
            resize(graph, link, reduced, data.directed[link])
            if maximize(graph) < flow * (1 - _FLOW_TOLERANCE):
                _separate_minimum_cut(data, separator, pool, flow_bound)
            resize(graph, link, original, data.directed[link])
            maximize(graph)


@inner
def _next_divisor(capacity: Floats, share: Floats, previous: float) -> float:
    """The largest capacity below `previous` among the links that are partly built, or 0."""
    divisor = 0.0
    for link in range(len(share)):
        partly_built = INTEGRALITY_TOLERANCE < share[link] < 1 - INTEGRALITY_TOLERANCE
        if partly_built and divisor < capacity[link] < previous:
            divisor = capacity[link]
    return divisor


@inner
def _load_fractional_design(separator: Separator, flow_bound: float, divisor: float) -> float:
    """Give each arc its rounded capacity times its link's share, and return the maximum flow."""
    graph = separator.graph
    remainder = remainder_of(flow_bound, divisor)
    for arc in range(len(graph.head)):
        link = separator.link_of_arc[arc]
        capacity = round_size(min(separator.arc_capacity[arc], flow_bound), divisor, remainder)
        if link != NO_LINK:
            capacity *= separator.share[link] + _CREEP
        elif separator.arc_capacity[arc] == np.inf:
            capacity *= _UNLIMITED_FACTOR
        graph.capacity[arc] = capacity
        graph.flow[arc] = 0.0
    return maximize(graph)


@inner
def _hit_capacity(data: ProblemData, separator: Separator, link: int, flow_bound: float) -> float:
    """The most that a link may count for in a row where it is hit. It is infinite if exempt."""
    if not data.must_cope[link]:
        return np.inf
    if separator.cached_at[link] != flow_bound:
        # The flow that must survive is least in a design with just the flow bound; or, if a
        # target flow defines full service, in a design that reaches the target.
        flow = data.target if data.target else flow_bound
        must_survive = flow - tolerable_loss(data, link, flow)
        separator.hit_capacity[link] = max(flow_bound - must_survive, 0.0)
        separator.cached_at[link] = flow_bound
    return float(separator.hit_capacity[link])


@inner
def _separate_minimum_cut(
    data: ProblemData, separator: Separator, pool: RowPool, flow_bound: float
) -> None:
    """Store the best row that the graph's minimum cut gives, over every choice of the hit link."""
    cut = _read_minimum_cut(data, separator, flow_bound)
    if not _remember_if_new(separator.seen, separator.seen_count, cut.fingerprint):
        return
    best = Rounding(MIN_EFFICACY, 0.0, 0.0)
    best_hit = NO_LINK
    for term in range(-1, cut.length):
        # The first row has no optional link hit, but the worst of those that every design has.
        hit = separator.cut_links[term] if term >= 0 else NO_LINK
        if data.stop[0]:
            break
        if hit != NO_LINK and not _hit_matters(data, separator, hit, flow_bound):
            continue
        need = _write_row(data, separator, cut, hit, flow_bound)
        if need > 0:
            rounding = best_rounding(separator.row, cut.length, need)
            if rounding.efficacy > best.efficacy:
                best = rounding
                best_hit = hit
    if best.efficacy <= MIN_EFFICACY:
        return

    need = _write_row(data, separator, cut, best_hit, flow_bound)
    _, rhs = round_row(separator.row, cut.length, need, best.divisor, best.complement_above)
    for column in range(len(pool.new_row)):
        pool.new_row[column] = 0.0
    for term in range(cut.length):
        column = separator.column_of_link[separator.cut_links[term]]
        pool.new_row[column] = separator.row.rounded[term]
    store_new_row(pool, rhs, flow_bound)


@inner
def _read_minimum_cut(data: ProblemData, separator: Separator, flow_bound: float) -> _Cut:
    """The arcs that leave the nodes which the source still reaches in the residual graph."""
    graph = separator.graph
    reached = mark_side(graph, SOURCE)  # Those nodes get at least this label.
    length = 0
    fixed_capacity = 0.0
    fixed_reduction = 0.0
    fingerprint = 0.0
    for arc in range(len(graph.head)):
        tail, head = graph.head[graph.twin[arc]], graph.head[arc]
        if separator.arc_capacity[arc] <= 0 or not graph.label[head] < reached <= graph.label[tail]:
            continue
        fingerprint += np.sqrt(arc + 0.5)
        link = separator.link_of_arc[arc]
        if link != NO_LINK and separator.column_of_link[link] != NO_COLUMN:
            separator.cut_links[length] = link
            length += 1
            continue
        capacity = min(separator.arc_capacity[arc], flow_bound)
        fixed_capacity += capacity
        if link != NO_LINK:
            reduction = capacity - _hit_capacity(data, separator, link, flow_bound)
            fixed_reduction = max(fixed_reduction, reduction)
    return _Cut(length, fixed_capacity, fixed_reduction, fingerprint)


@inner
def _remember_if_new(seen: Floats, seen_count: Ints, fingerprint: float) -> bool:
    """Add a fingerprint to those seen. Return False if it is among them already."""
    for index in range(seen_count[0]):
        if seen[index] == fingerprint:
            return False
    seen[seen_count[0]] = fingerprint
    seen_count[0] += 1
    return True


@inner
def _hit_matters(data: ProblemData, separator: Separator, link: int, flow_bound: float) -> bool:
    """Whether the fractional design has some of this link, and a hit lowers what it counts for."""
    if separator.share[link] < INTEGRALITY_TOLERANCE:
        return False
    return bool(_hit_capacity(data, separator, link, flow_bound) < data.capacity[link])


@inner
def _write_row(
    data: ProblemData, separator: Separator, cut: _Cut, hit: int, flow_bound: float
) -> float:
    """Write a cut's row into `separator.row`, with the optional link `hit` at its hit capacity.

    If `hit` is NO_LINK, the hit falls on the part of the cut that every design has. Return the
    row's right-hand side: the capacity that is needed from the optional links.
    """
    need = flow_bound * (1 - _NEED_MARGIN) - cut.fixed_capacity
    if hit == NO_LINK:
        need += cut.fixed_reduction
    for term in range(cut.length):
        link = separator.cut_links[term]
        # A link that meets the need alone gains nothing from being wider still.
        size = min(data.capacity[link], need)
        if link == hit:
            size = min(size, _hit_capacity(data, separator, link, flow_bound))
        separator.row.size[term] = size
        separator.row.value[term] = separator.share[link]
    return need
