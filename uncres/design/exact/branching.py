"""The compiled part of the exact search: branch and cut, depth first, for a number of nodes.

A node has each column out, in or open, and a level: a flow that all its feasible designs reach.
Links that are in raise the level, and nothing lowers it.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import as_index, compiled, inner
from uncres.design.exact.cuts import Separator, separate_cuts
from uncres.design.exact.flow_bounds import raise_flow_bound
from uncres.design.exact.pool import RowPool, add_violated_rows, store_new_row
from uncres.design.exact.simplex import LinearProgram, clear, drop_slack_rows, solve
from uncres.design.feasibility import ProblemData, violation
from uncres.design.problem import Problem
from uncres.performance.flow.kernel import Graph

OUT, IN, OPEN = 0, 1, 2
_WHOLE = 1e-6
_NODES_PER_DIVE = 100


class Tree(NamedTuple):
    links: Ints  # by column
    built: Flags  # by link: the design at hand
    fill_level: Floats
    # The stack of nodes.
    state: Ints
    level: Floats
    bound: Floats
    branch: Ints  # the column that made the node
    moved: Floats  # and how far it was moved
    # What fixing a column out or in has added to the bound so far, per unit moved.
    gain: Floats
    tries: Floats


def make_tree(problem: Problem, cost: Floats) -> Tree:
    nodes, columns = _NODES_PER_DIVE + 1, len(cost)
    return Tree(
        links=problem.link_of_column,
        built=problem.data.existing.copy(),
        fill_level=np.zeros(len(problem.column_of_link)),
        state=np.zeros((nodes, columns), np.int8),
        level=np.zeros(nodes),
        bound=np.zeros(nodes),
        branch=np.zeros(nodes, np.int64),
        moved=np.zeros(nodes),
        gain=np.tile(0.3 * cost + 1e-3, (2, 1)),
        tries=np.ones((2, columns)),
    )


@inner
def _fix(data: ProblemData, separator: Separator, tree: Tree, lp: LinearProgram, node: int) -> bool:
    """Apply a node's choices and what its groups make of them. False if they contradict."""
    state = tree.state[node]
    for column in range(len(state)):
        other = data.next_in_group[tree.links[column]]
        while state[column] == IN and other != tree.links[column]:
            if state[separator.column_of_link[other]] == IN:
                return False
            state[separator.column_of_link[other]], other = OUT, data.next_in_group[other]
    for column in range(len(state)):
        lp.lower[column], lp.upper[column] = state[column] == IN, state[column] != OUT
        tree.built[tree.links[column]] = state[column] == IN
    return True


@inner
def _choose_lift(graph: Graph, data: ProblemData, tree: Tree, lp: LinearProgram, node: int) -> int:
    """If the program's design has more flow than the node's level, a column that carries it."""
    for column in range(len(tree.links)):
        tree.built[tree.links[column]] = lp.value[column] > 0.99
    best, chosen, level = 0.0, -1, tree.level[node]
    if raise_flow_bound(graph, data, tree.built, tree.fill_level, level) > 1.02 * level:
        for column in range(len(tree.links)):
            flow = abs(graph.flow[graph.forward[tree.links[column]]])
            score = flow * tree.gain[OUT, column] / tree.tries[OUT, column]
            if tree.state[node, column] == OPEN and score > best:
                best, chosen = score, column
    return chosen


@inner
def _find_group_rows(data: ProblemData, separator: Separator, pool: RowPool) -> bool:
    """At most one link of a group is in, and exactly one if one exists. False if none is broken."""
    broken = False
    for link in range(len(separator.share)):
        if data.next_in_group[link] <= link:
            continue  # the ring steps up once only, so each group is met once
        total, needed, other = separator.share[link], data.existing[link], data.next_in_group[link]
        while other != link:
            total, needed = total + separator.share[other], needed or data.existing[other]
            other = data.next_in_group[other]
        if total > 1.01 or (needed and total < 0.99):
            sign, broken = -1.0 if total > 1 else 1.0, True
            for column in range(len(pool.new_row)):
                pool.new_row[column] = 0.0
            while pool.new_row[separator.column_of_link[other]] == 0:
                pool.new_row[separator.column_of_link[other]], other = (
                    sign,
                    data.next_in_group[other],
                )
            store_new_row(pool, sign, 0.0)
    return broken


@inner
def _tighten(
    data: ProblemData,
    separator: Separator,
    pool: RowPool,
    lp: LinearProgram,
    tree: Tree,
    node: int,
    cutoff: float,
    rounds: int,
) -> float:
    """Add rows until the bound passes the cutoff or hardly rises any more."""
    level, bound, before = tree.level[node], tree.bound[node], -np.inf
    for _ in range(40 * rounds):
        bound = solve(lp, level)
        if bound > cutoff or data.stop[0]:
            break
        drop_slack_rows(lp)
        if add_violated_rows(pool, lp, level, as_index(6)):
            continue
        whole = True
        for column in range(len(tree.links)):
            separator.share[tree.links[column]] = share = min(max(lp.value[column], 0.0), 1.0)
            whole = whole and min(share, 1 - share) < _WHOLE
        rounds -= 1
        if not whole and (rounds < 0 or bound - before < 0.02 * (cutoff - bound)):
            break
        before = bound
        _find_group_rows(data, separator, pool)
        separate_cuts(data, separator, pool, level)
        if not add_violated_rows(pool, lp, level, as_index(12)):
            break
    return float(bound)


@inner
def _choose(tree: Tree, lp: LinearProgram, node: int) -> int:
    """The open column that promises most on both sides; in a whole solution, the dearest one."""
    best, chosen = -1.0, -1
    for column in range(len(tree.links)):
        if tree.state[node, column] == OPEN:
            share = min(max(lp.value[column], 0.0), 1.0)
            score = 1e-15 * share * (1 + lp.cost[column])
            if _WHOLE < share < 1 - _WHOLE:
                down = share * tree.gain[OUT, column] / tree.tries[OUT, column]
                up = (1 - share) * tree.gain[IN, column] / tree.tries[IN, column]
                score = (down + 1e-6) * (up + 1e-6)
            if score > best:
                best, chosen = score, column
    return chosen


@inner
def _is_feasible(
    graph: Graph,
    data: ProblemData,
    separator: Separator,
    pool: RowPool,
    lp: LinearProgram,
    tree: Tree,
) -> bool:
    """Whether the program's solution is whole and a feasible design. It is left in `tree.built`."""
    for column in range(len(tree.links)):
        if _WHOLE < lp.value[column] < 1 - _WHOLE:
            return False
        tree.built[tree.links[column]] = lp.value[column] > 0.5
        separator.share[tree.links[column]] = lp.value[column] > 0.5
    return not _find_group_rows(data, separator, pool) and violation(graph, data, tree.built) == 0


@inner
def _split(tree: Tree, node: int, column: int, share: float) -> None:
    """Replace the top node by two, with the column out and, on top, with it in."""
    for other in range(len(tree.links)):
        tree.state[node + 1, other] = tree.state[node, other]
    tree.level[node + 1], tree.bound[node + 1] = tree.level[node], tree.bound[node]
    tree.state[node, column], tree.branch[node], tree.moved[node] = OUT, column, share
    tree.state[node + 1, column], tree.branch[node + 1], tree.moved[node + 1] = (
        IN,
        column,
        1 - share,
    )


@compiled
def explore(
    graph: Graph,
    data: ProblemData,
    separator: Separator,
    pool: RowPool,
    lp: LinearProgram,
    tree: Tree,
    cutoff: float,
) -> tuple[int, bool]:
    """Search below the stack's first node for a design that costs at most `cutoff`.

    Return the number of nodes left on the stack, and whether `tree.built` is such a design.
    """
    clear(lp)
    count = 1
    for _ in range(_NODES_PER_DIVE):
        if count == 0 or data.stop[0]:
            break
        node = count = count - 1
        if tree.bound[node] > cutoff or not _fix(data, separator, tree, lp, node):
            continue
        tree.level[node] = raise_flow_bound(
            graph, data, tree.built, tree.fill_level, tree.level[node]
        )
        column, state = tree.branch[node], tree.state[node]
        bound = _tighten(data, separator, pool, lp, tree, node, cutoff, 100 if column < 0 else 3)
        if column >= 0 and tree.moved[node] > _WHOLE:
            gain = max(min(bound, cutoff) - tree.bound[node], 0.0)
            tree.gain[state[column], column] += gain / tree.moved[node]
            tree.tries[state[column], column] += 1
        if bound > cutoff:
            continue
        for column in range(len(state)):
            if state[column] == OPEN and bound + abs(lp.lagrangian_cost[column]) > cutoff:
                state[column] = OUT if lp.lagrangian_cost[column] > 0 else IN
        tree.bound[node] = max(bound, tree.bound[node])
        column = _choose_lift(graph, data, tree, lp, node)
        if column < 0:
            column = _choose(tree, lp, node)
        if column < 0:
            # Only one design is left, whatever the program made of it.
            for other in range(len(state)):
                lp.value[other] = state[other]
        else:
            _split(tree, node, column, min(max(lp.value[column], 0.0), 1.0))
            count += 2
        if _is_feasible(graph, data, separator, pool, lp, tree):
            return count, True
    return count, False
