"""A head start for the first solve: incremental breadth-first search (Goldberg and others, 2011).

A tree of shortest paths grows from the source and another from the sink, and a path is filled
wherever they touch. The trees are then mended, not grown again, which on a road network is many
times quicker than Dinic's phases. Only whole paths are filled, so the kernel's invariant holds.

A node's `depth` is 1 more than its distance from its root: positive in the source's tree, negative
in the sink's, and 0 in neither. Its `parent` is the arc that leads towards that root.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Ints
from uncres._jit import as_index, compiled, inner
from uncres.performance.flow.kernel import SINK, SOURCE, Graph, augment

_NONE = -1


class _Forest(NamedTuple):
    depth: Ints
    parent: Ints
    path: Ints
    queue: Ints
    loose: Ints  # nodes that have lost their place
    waiting: Ints  # by depth: a loose node that could hang there, and through `following` the rest
    following: Ints
    # By tree.
    reach: Ints  # the depth of its last layer
    layer: Ints  # that layer's nodes; a third row holds those that are being searched from
    size: Ints
    listed: Ints  # and by node: the last layer that it joined


def head_start(graph: Graph) -> None:
    nodes = len(graph.label) + 2
    forest = _Forest(
        depth=np.zeros(nodes, np.int32),
        parent=np.zeros(nodes, np.int32),
        path=np.zeros(nodes, np.int32),
        queue=np.zeros(nodes, np.int32),
        loose=np.zeros(nodes, np.int32),
        waiting=np.full(nodes, _NONE, np.int32),
        following=np.zeros(nodes, np.int32),
        reach=np.ones(2, np.int64),
        layer=np.zeros((3, nodes), np.int32),
        size=np.zeros(2, np.int64),
        listed=np.zeros((2, nodes), np.int32),
    )
    _fill(graph, forest)


@inner
def _may_hang(graph: Graph, arc: int, sign: int) -> bool:
    """Whether a node could have this one of its arcs as its parent, in the tree of this sign."""
    used = graph.twin[arc] if sign > 0 else arc
    return bool(graph.flow[used] < graph.capacity[used])


@inner
def _hang(forest: _Forest, node: int, arc: int, depth: int) -> None:
    side = as_index(depth < 0)
    forest.depth[node], forest.parent[node] = depth, arc
    if abs(depth) == forest.reach[side] != forest.listed[side, node]:
        forest.listed[side, node], forest.layer[side, forest.size[side]] = abs(depth), node
        forest.size[side] += 1


@inner
def _adopt(graph: Graph, forest: _Forest, count: int, sign: int) -> int:
    """Give the queue's orphans a parent at their own depth. Return how many had to be cut loose."""
    depth, parent, queue, begin, loose = forest.depth, forest.parent, forest.queue, 0, 0
    while count:
        node, begin, count = queue[begin], (begin + 1) % len(queue), count - 1
        arcs, own = range(graph.first[node], graph.first[node + 1]), depth[node]
        for arc in arcs:
            if depth[graph.head[arc]] == own - sign and _may_hang(graph, as_index(arc), sign):
                parent[node] = arc
                break
        else:
            depth[node], forest.loose[loose], loose = 0, node, loose + 1
            for arc in arcs:
                child = graph.head[arc]
                if depth[child] == own + sign and parent[child] == graph.twin[arc]:
                    parent[child], queue[(begin + count) % len(queue)] = _NONE, child
                    count += 1
    return loose


@inner
def _regrow(graph: Graph, forest: _Forest, loose: int, sign: int) -> None:
    """Hang the loose nodes again, breadth first from the rest of their tree."""
    depth, queue, reach = forest.depth, forest.queue, forest.reach[as_index(sign < 0)]
    level, last, begin, end = reach + 1, as_index(0), 0, 0
    for node in forest.loose[:loose]:
        least = reach
        for arc in range(graph.first[node], graph.first[node + 1]):
            if 0 < sign * depth[graph.head[arc]] < least and _may_hang(graph, as_index(arc), sign):
                least, forest.parent[node] = sign * depth[graph.head[arc]], arc
        if least < reach:
            forest.following[node], forest.waiting[least + 1] = forest.waiting[least + 1], node
            level, last = min(level, least + 1), max(last, least + 1)
    while level <= last or begin < end:
        node, forest.waiting[level] = forest.waiting[level], _NONE
        while node != _NONE:
            if depth[node] == 0:
                _hang(forest, as_index(node), as_index(forest.parent[node]), sign * level)
                queue[end], end = node, end + 1
            node = forest.following[node]
        nodes, begin = queue[begin : end if level < reach else begin], end
        level += 1
        for node in nodes:
            for arc in range(graph.first[node], graph.first[node + 1]):
                if depth[graph.head[arc]] == 0 and _may_hang(graph, as_index(arc), -sign):
                    _hang(
                        forest, as_index(graph.head[arc]), as_index(graph.twin[arc]), sign * level
                    )
                    queue[end], end = graph.head[arc], end + 1


@inner
def _cross(graph: Graph, forest: _Forest, bridge: int) -> bool:
    """Fill the path through an arc between the trees. Return False if it has no limit."""
    path, parent, length, node = (
        forest.path,
        forest.parent,
        as_index(0),
        graph.head[graph.twin[bridge]],
    )
    while node != SOURCE:
        path[length], node, length = graph.twin[parent[node]], graph.head[parent[node]], length + 1
    path[length], middle, length, node = bridge, length, length + 1, graph.head[bridge]
    while node != SINK:
        path[length], node, length = parent[node], graph.head[parent[node]], length + 1
    if augment(graph, path, length, np.inf)[0] == np.inf:
        return False
    for sign in (as_index(1), as_index(-1)):
        count = as_index(0)
        for step in range(middle - 1 if sign > 0 else length - 1, -1 if sign > 0 else middle, -1):
            if graph.flow[path[step]] >= graph.capacity[path[step]]:
                node = graph.head[path[step] if sign > 0 else graph.twin[path[step]]]
                parent[node], forest.queue[count] = _NONE, node
                count += 1
        _regrow(graph, forest, _adopt(graph, forest, count, sign), sign)
    return True


@compiled
def _fill(graph: Graph, forest: _Forest) -> None:
    depth, layer = forest.depth, forest.layer[2]
    _hang(forest, SOURCE, as_index(_NONE), as_index(1))
    _hang(forest, SINK, as_index(_NONE), as_index(-1))
    while forest.size[0] and forest.size[1]:
        side = as_index(forest.reach[1] < forest.reach[0])  # in turns
        sign, count, last = 1 - 2 * side, forest.size[side], forest.reach[side]
        for place in range(count):
            layer[place] = forest.layer[side, place]
        forest.size[side], forest.reach[side] = 0, last + 1
        for node in layer[:count]:
            arc = as_index(graph.first[node])
            while arc < graph.first[node + 1] and depth[node] == sign * last:
                other = as_index(graph.head[arc])
                if sign * depth[other] > 0 or not _may_hang(graph, arc, -sign):
                    arc += 1
                elif depth[other] == 0:
                    _hang(forest, other, as_index(graph.twin[arc]), sign * (last + 1))
                elif not _cross(graph, forest, arc if sign > 0 else as_index(graph.twin[arc])):
                    return
