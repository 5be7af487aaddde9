"""Rows that every feasible design obeys, found by maximum flows through a fractional design.

Let a design's flow be at least `level`. Then each cut has at least that capacity, and still has
when any one link is shrunk to the loss that it may have. Both stay true at every higher flow,
which is what lets a search that only ever raises the level cope with a constraint that is not
monotone. Each such row is then tightened by mixed-integer rounding.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import inner
from uncres.design.exact.pool import MIN_EFFICACY, RowPool, store_new_row
from uncres.design.feasibility import ProblemData, tolerable_loss
from uncres.design.problem import Problem
from uncres.performance.flow.kernel import SOURCE, Graph, loaded_arc, mark_side, maximize, resize

_CREEP = 1e-4  # a trickle through unbuilt links makes the cut with the fewest of them the least
_UNITS = 5  # roundings of the whole network, in each round
_NONE = 1e-6


class Cutter(NamedTuple):
    graph: Graph  # its own, as it rounds even supplies and demands
    link_of: Ints  # by arc, or -1
    capacity: Floats  # by arc, with every link in
    column_of: Ints  # by link; -1 for one that is in every design
    share: Floats  # by link: how much of it the fractional design has
    shrunk: Floats  # by link: the capacity that it counts for when hit, at the level in
    shrunk_at: Floats
    members: Ints  # the links of the cut at hand
    sizes: Floats
    entries: Floats
    seen: Floats  # the cuts of this round, by a sum that tells them apart; the count comes first


def make_cutter(problem: Problem) -> Cutter:
    links, graph = len(problem.column_of_link), problem.graph
    return Cutter(
        graph=graph._replace(capacity=graph.capacity.copy(), flow=graph.flow.copy()),
        link_of=problem.link_of_arc,
        capacity=problem.arc_capacity,
        column_of=problem.column_of_link,
        share=np.ones(links),
        shrunk=np.zeros(links),
        shrunk_at=np.full(links, -1.0),
        members=np.zeros(links, np.int64),
        sizes=np.zeros(links),
        entries=np.zeros(links),
        seen=np.zeros(links + _UNITS + 2),
    )


@inner
def _shrunk(data: ProblemData, cutter: Cutter, link: int, level: float) -> float:
    if not data.must_cope[link]:
        return np.inf
    if cutter.shrunk_at[link] != level:
        # With a target, the flow that must survive is least when the target is reached.
        flow = data.target if data.target else level
        survives = flow - tolerable_loss(data, link, flow)
        cutter.shrunk[link], cutter.shrunk_at[link] = max(level - survives, 0.0), level
    return float(cutter.shrunk[link])


@inner
def _rounded(size: float, unit: float, rest: float) -> float:
    """The rounding function: subadditive and rising, so that it keeps a row true for whole x."""
    whole = np.floor(size / unit)
    return float(whole * rest + min(size - whole * unit, rest))


@inner
def _rest(need: float, unit: float) -> float:
    return float(need - (np.ceil(need / unit) - 1) * unit)


@inner
def _round_row(
    cutter: Cutter, count: int, need: float, unit: float, sure: float
) -> tuple[float, float]:
    """Round `sizes . x >= need`, counting down from 1 the links with a share above `sure`.

    Leave the coefficients in `entries`. Return how deeply the row cuts, and its right-hand side.
    """
    for place in range(count):
        if cutter.share[cutter.members[place]] > sure:
            need -= cutter.sizes[place]
    rest = _rest(need, unit)
    if rest < 1e-3 * unit:
        return 0.0, 0.0
    rhs, value, norm = _rounded(need, unit, rest), 0.0, 1e-300
    for place in range(count):
        link, size = cutter.members[place], cutter.sizes[place]
        if cutter.share[link] > sure:
            entry = -_rounded(-size, unit, rest)
            rhs += entry
        else:
            entry = _rounded(size, unit, rest)
        value, norm = value + entry * cutter.share[link], norm + entry * entry
        cutter.entries[place] = entry
    return (rhs - value) / np.sqrt(norm), rhs


@inner
def _list_sizes(
    data: ProblemData, cutter: Cutter, count: int, hit: int, need: float, level: float
) -> None:
    for place in range(count):
        link = cutter.members[place]
        cutter.sizes[place] = min(data.capacity[link], need)
        if link == hit:
            cutter.sizes[place] = min(cutter.sizes[place], _shrunk(data, cutter, link, level))


@inner
def _list_cut(
    graph: Graph, data: ProblemData, cutter: Cutter, level: float
) -> tuple[int, float, float]:
    """List the choices in the graph's minimum cut. Return their number (-1 if this round has seen
    the cut), the capacity of the rest of the cut, and the most that a hit takes from that."""
    reached, count, fixed, relief, mark = mark_side(graph, SOURCE), 0, 0.0, 0.0, 0.0
    for arc in range(len(graph.head)):
        tail, head = graph.head[graph.twin[arc]], graph.head[arc]
        if cutter.capacity[arc] > 0 and graph.label[head] < reached <= graph.label[tail]:
            link, mark = cutter.link_of[arc], mark + np.sqrt(arc + 0.5)
            if link >= 0 and cutter.column_of[link] >= 0:
                cutter.members[count], count = link, count + 1
            else:
                size = min(cutter.capacity[arc], level)
                fixed += size
                if link >= 0:
                    relief = max(relief, size - _shrunk(data, cutter, link, level))
    known = int(cutter.seen[0])
    for place in range(1, known + 1):
        if cutter.seen[place] == mark:
            return -1, fixed, relief
    cutter.seen[0], cutter.seen[known + 1] = known + 1, mark
    return count, fixed, relief


@inner
def _keep_cut(graph: Graph, data: ProblemData, cutter: Cutter, pool: RowPool, level: float) -> None:
    """Keep the deepest row that the graph's minimum cut gives."""
    count, fixed, relief = _list_cut(graph, data, cutter, level)
    deepest, best = MIN_EFFICACY, (-1, 0.0, 0.0, 0.0)
    for turn in range(-1, count):
        # Hit a link of the cut; or first, the worst of those that are in every design.
        hit = cutter.members[turn] if turn >= 0 else -1
        need = level * (1 - 1e-10) - fixed + (relief if turn < 0 else 0.0)
        if need <= 0 or data.stop[0] or (hit >= 0 and cutter.share[hit] < _NONE):
            continue
        if hit >= 0 and _shrunk(data, cutter, hit, level) >= data.capacity[hit]:
            continue
        _list_sizes(data, cutter, count, hit, need, level)
        for place in range(-1, count):
            unit = cutter.sizes[place] if place >= 0 else need
            if place >= 0 and (cutter.share[cutter.members[place]] < _NONE or unit < 1e-4 * need):
                continue
            for sure in (2.0, 0.999, 0.5):
                depth, _ = _round_row(cutter, count, need, unit, sure)
                if depth > deepest:
                    deepest, best = depth, (hit, need, unit, sure)
    if deepest > MIN_EFFICACY:
        hit, need, unit, sure = best
        _list_sizes(data, cutter, count, hit, need, level)
        _, rhs = _round_row(cutter, count, need, unit, sure)
        for column in range(len(pool.new_row)):
            pool.new_row[column] = 0.0
        for place in range(count):
            pool.new_row[cutter.column_of[cutter.members[place]]] = cutter.entries[place]
        store_new_row(pool, rhs, level)


@inner
def _load_shares(graph: Graph, cutter: Cutter, level: float, unit: float) -> float:
    """Load the fractional design with capacities rounded by a unit, and return its flow."""
    rest = _rest(level, unit)
    for arc in range(len(graph.head)):
        link, size = cutter.link_of[arc], _rounded(min(cutter.capacity[arc], level), unit, rest)
        if link >= 0:
            size *= cutter.share[link] + _CREEP
        graph.flow[arc], graph.capacity[arc] = (
            0.0,
            1e3 * size if cutter.capacity[arc] == np.inf and link < 0 else size,
        )
    return maximize(graph)


@inner
def find_cuts(data: ProblemData, cutter: Cutter, pool: RowPool, level: float) -> None:
    """Put into the pool rows that the design in `cutter.share` breaks."""
    graph, cutter.seen[0], unit = cutter.graph, 0, level
    for _ in range(_UNITS):
        # The capacities of the links that are partly built make the best units.
        below = 0.05 * level
        for link in range(len(cutter.share)):
            if _NONE < cutter.share[link] < 1 - _NONE and below < data.capacity[link] < unit:
                below = data.capacity[link]
        if below == 0.05 * level:
            break
        unit = below
        _load_shares(graph, cutter, level, unit)
        _keep_cut(graph, data, cutter, pool, level)
    flow = _load_shares(graph, cutter, level, level)
    _keep_cut(graph, data, cutter, pool, level)
    for link in range(len(cutter.share)):
        carried = graph.flow[loaded_arc(graph, link)]
        if cutter.share[link] < _NONE or data.stop[0]:
            continue
        kept = _shrunk(data, cutter, link, level) * cutter.share[link]
        if carried > kept:
            whole = graph.capacity[graph.forward[link]]
            resize(graph, link, kept, data.directed[link])
            if maximize(graph) < flow * (1 - 1e-9):
                _keep_cut(graph, data, cutter, pool, level)
            resize(graph, link, whole, data.directed[link])
            maximize(graph)
