"""A head start for the first solve: incremental breadth-first search (Goldberg and others, 2011).

One tree of shortest residual paths grows from the source and another towards the sink, a layer at a
time. Wherever an arc with room leads from the first to the second, the path through it is filled.
A node whose arc to its parent has become full is an *orphan*. The trees are then repaired and not
grown again, which on a road network is many times quicker than Dinic's phases.

A tree is named by its `sign`: 1 for the source's and -1 for the sink's. A node's *level* is 1 more
than its distance from its root, and its `depth` is that level times the sign, or 0 in neither tree.

Invariant: between paths, each node of a tree is one level below its parent, and flow can pass
between the two towards the sink. Only whole paths are filled, so the kernel's invariant holds too.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Ints
from uncres._jit import as_index, compiled, inner
from uncres.performance.flow.kernel import SINK, SOURCE, Graph, augment

_NONE = as_index(-1)  # as a node or an arc
_SOURCE_SIGN = as_index(1)
_SINK_SIGN = as_index(-1)


class _Forest(NamedTuple):
    """The two trees, and the working arrays that compiled code cannot allocate for itself."""

    depth: Ints  # by node
    parent_arc: Ints  # by node: the arc from it to its parent
    # A tree's frontier is its last layer. These four have an entry or a row for each tree, at the
    # number of its root.
    frontier_level: Ints
    frontier_size: Ints
    frontier: Ints  # its nodes, some of which may have moved since they joined
    joined_level: Ints  # by node: the level of the last frontier that it joined
    layer: Ints  # the former frontier, while a tree grows from it
    path: Ints  # the arcs of the path that is being filled
    queue: Ints  # the orphans, and afterwards the nodes that have been attached again
    detached: Ints  # the orphans that found no other parent at the level of their last
    # For each level, a linked list of the detached nodes that could be attached there.
    bucket_first: Ints  # by level
    bucket_next: Ints  # by node


def head_start(graph: Graph) -> None:
    """Raise the graph's flow to a maximum, or stop at a path that no capacity limits."""
    size = len(graph.label) + 2  # Levels count from 1, and a frontier can be one beyond the last.
    forest = _Forest(
        depth=np.zeros(size, np.int32),
        parent_arc=np.zeros(size, np.int32),
        frontier_level=np.ones(2, np.int64),
        frontier_size=np.zeros(2, np.int64),
        frontier=np.zeros((2, size), np.int32),
        joined_level=np.zeros((2, size), np.int32),
        layer=np.zeros(size, np.int32),
        path=np.zeros(size, np.int32),
        queue=np.zeros(size, np.int32),
        detached=np.zeros(size, np.int32),
        bucket_first=np.full(size, _NONE, np.int32),
        bucket_next=np.zeros(size, np.int32),
    )
    _grow_trees(graph, forest)


@compiled
def _grow_trees(graph: Graph, forest: _Forest) -> None:
    """Add a layer to each tree in turn, until one of them cannot grow."""
    depth = forest.depth
    _attach(forest, SOURCE, _NONE, _SOURCE_SIGN)
    _attach(forest, SINK, _NONE, _SINK_SIGN)
    while forest.frontier_size[SOURCE] > 0 and forest.frontier_size[SINK] > 0:
        sink_is_behind = forest.frontier_level[SINK] < forest.frontier_level[SOURCE]
        sign = _SINK_SIGN if sink_is_behind else _SOURCE_SIGN
        root = _root(sign)
        level = forest.frontier_level[root]
        layer_size = forest.frontier_size[root]
        for place in range(layer_size):
            forest.layer[place] = forest.frontier[root, place]
        forest.frontier_size[root] = 0
        forest.frontier_level[root] = level + 1

        for node in forest.layer[:layer_size]:
            arc = as_index(graph.first[node])
            # A filled path can move the node itself. Otherwise its arc is tried again, as it may
            # have room for another path.
            while arc < graph.first[node + 1] and depth[node] == sign * level:
                neighbour = as_index(graph.head[arc])
                in_same_tree = sign * depth[neighbour] > 0
                if in_same_tree or not _leads_to_possible_child(graph, arc, sign):
                    arc += 1
                elif depth[neighbour] == 0:
                    _attach(forest, neighbour, as_index(graph.twin[arc]), sign * (level + 1))
                else:
                    bridge = arc if sign > 0 else as_index(graph.twin[arc])
                    if _fill_path(graph, forest, bridge) == np.inf:
                        return


@inner
def _root(sign: int) -> int:
    """The root of the tree of a sign or of a depth."""
    return SOURCE if sign > 0 else SINK


@inner
def _leads_to_possible_parent(graph: Graph, arc: int, sign: int) -> bool:
    """Whether there is room for the arc's head to be the parent of its tail, in this tree."""
    towards_sink = graph.twin[arc] if sign > 0 else arc
    return bool(graph.flow[towards_sink] < graph.capacity[towards_sink])


@inner
def _leads_to_possible_child(graph: Graph, arc: int, sign: int) -> bool:
    """Whether there is room for the arc's head to be a child of its tail, in this tree."""
    towards_sink = arc if sign > 0 else graph.twin[arc]
    return bool(graph.flow[towards_sink] < graph.capacity[towards_sink])


@inner
def _attach(forest: _Forest, node: int, parent_arc: int, depth: int) -> None:
    """Put a node into a tree, and also into its frontier if it is at that level."""
    forest.depth[node] = depth
    forest.parent_arc[node] = parent_arc
    root = _root(depth)
    level = abs(depth)
    if level == forest.frontier_level[root] and level != forest.joined_level[root, node]:
        forest.joined_level[root, node] = level
        forest.frontier[root, forest.frontier_size[root]] = node
        forest.frontier_size[root] += 1


@inner
def _fill_path(graph: Graph, forest: _Forest, bridge: int) -> float:
    """Fill the path through an arc from the source's tree to the sink's, and repair both trees.

    Return the amount. If it is infinite, nothing has changed.
    """
    # The path lists the arcs in the source's tree, then the bridge, then those in the sink's tree.
    # All point towards the sink, and each tree's are listed from the bridge to its root.
    path = forest.path
    length = as_index(0)
    node = graph.head[graph.twin[bridge]]
    while node != SOURCE:
        path[length] = graph.twin[forest.parent_arc[node]]
        length += 1
        node = graph.head[forest.parent_arc[node]]
    bridge_step = length
    path[length] = bridge
    length += 1
    node = graph.head[bridge]
    while node != SINK:
        path[length] = forest.parent_arc[node]
        length += 1
        node = graph.head[forest.parent_arc[node]]

    amount, _ = augment(graph, path, length, np.inf)
    if amount == np.inf:
        return amount
    for sign in (_SOURCE_SIGN, _SINK_SIGN):
        tree_arcs = path[:bridge_step] if sign > 0 else path[bridge_step + 1 : length]
        orphan_count = _queue_orphans(graph, forest, tree_arcs, sign)
        detached_count = _adopt_orphans(graph, forest, orphan_count, sign)
        _reattach(graph, forest, detached_count, sign)
    return amount


@inner
def _queue_orphans(graph: Graph, forest: _Forest, tree_arcs: Ints, sign: int) -> int:
    """Queue the node below each full arc of a path, from the root down. Return their number."""
    count = 0
    for step in range(len(tree_arcs) - 1, -1, -1):
        arc = tree_arcs[step]
        if graph.flow[arc] >= graph.capacity[arc]:
            orphan = graph.head[arc] if sign > 0 else graph.head[graph.twin[arc]]
            forest.parent_arc[orphan] = _NONE
            forest.queue[count] = orphan
            count += 1
    return count


@inner
def _adopt_orphans(graph: Graph, forest: _Forest, orphan_count: int, sign: int) -> int:
    """Give each queued orphan a new parent that leaves its level as it is, or else detach it.

    The children of a detached node become orphans in turn. Return how many nodes were detached.
    """
    depth = forest.depth
    parent_arc = forest.parent_arc
    queue = forest.queue  # It is used as a ring, since a node can be orphaned more than once.
    front = 0
    detached_count = 0
    while orphan_count > 0:
        orphan = queue[front]
        front = (front + 1) % len(queue)
        orphan_count -= 1
        parent_depth = depth[orphan] - sign
        child_depth = depth[orphan] + sign
        arcs = range(graph.first[orphan], graph.first[orphan + 1])
        for arc in arcs:
            is_one_level_up = depth[graph.head[arc]] == parent_depth
            if is_one_level_up and _leads_to_possible_parent(graph, as_index(arc), sign):
                parent_arc[orphan] = arc
                break
        if parent_arc[orphan] != _NONE:
            continue

        depth[orphan] = 0
        forest.detached[detached_count] = orphan
        detached_count += 1
        for arc in arcs:
            neighbour = graph.head[arc]
            if depth[neighbour] == child_depth and parent_arc[neighbour] == graph.twin[arc]:
                parent_arc[neighbour] = _NONE
                queue[(front + orphan_count) % len(queue)] = neighbour
                orphan_count += 1
    return detached_count


@inner
def _reattach(graph: Graph, forest: _Forest, detached_count: int, sign: int) -> None:
    """Attach the detached nodes again, by breadth-first search from the rest of their tree.

    The search stops at the tree's frontier. A node that it does not reach stays in neither tree.
    """
    depth = forest.depth
    queue = forest.queue
    frontier_level = forest.frontier_level[_root(sign)]
    level, last_bucket = _fill_buckets(graph, forest, detached_count, sign)
    # The nodes that have been attached at `level` are queue[begin:end].
    begin = 0
    end = 0
    while level <= last_bucket or begin < end:
        node = as_index(forest.bucket_first[level])
        forest.bucket_first[level] = _NONE
        while node != _NONE:
            if depth[node] == 0:
                _attach(forest, node, as_index(forest.parent_arc[node]), sign * level)
                queue[end] = node
                end += 1
            node = as_index(forest.bucket_next[node])
        if level == frontier_level:
            return

        parents = queue[begin:end]
        begin = end
        level += 1
        for parent in parents:
            for arc in range(graph.first[parent], graph.first[parent + 1]):
                child = as_index(graph.head[arc])
                if depth[child] == 0 and _leads_to_possible_child(graph, as_index(arc), sign):
                    _attach(forest, child, as_index(graph.twin[arc]), sign * level)
                    queue[end] = child
                    end += 1


@inner
def _fill_buckets(graph: Graph, forest: _Forest, detached_count: int, sign: int) -> tuple[int, int]:
    """List each detached node under the least level that a parent still in the tree can give it.

    Return the first and the last level that got a node. If none did, the first is the greater.
    """
    frontier_level = forest.frontier_level[_root(sign)]
    first_bucket = frontier_level + 1
    last_bucket = as_index(0)
    for node in forest.detached[:detached_count]:
        parent_level = frontier_level
        for arc in range(graph.first[node], graph.first[node + 1]):
            level = sign * forest.depth[graph.head[arc]]
            if 0 < level < parent_level and _leads_to_possible_parent(graph, as_index(arc), sign):
                parent_level = level
                forest.parent_arc[node] = arc
        if parent_level < frontier_level:
            bucket = parent_level + 1
            forest.bucket_next[node] = forest.bucket_first[bucket]
            forest.bucket_first[bucket] = node
            first_bucket = min(first_bucket, bucket)
            last_bucket = max(last_bucket, bucket)
    return first_bucket, last_bucket
