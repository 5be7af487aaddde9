"""The compiled part of the exact search: one depth-first *dive* into the branch-and-cut tree.

The problem is to find the cheapest *design*, a set of links, that is *feasible*: it carries the
required flow, and copes when any one link is hit. Each link that a design may have or lack is a
*column* of a linear program, with a value from 0 to 1. A *group* is a set of alternative links, of
which a design has at most one. The *cutoff* is the most that a design may cost to be of interest.

The method is branch and cut (Padberg and Rinaldi 1991), with pseudo-cost branching (Benichou and
others 1971) and reduced-cost fixing. A *node* stands for the designs that agree with its states:
each column is fixed OUT, fixed IN or still OPEN. A node has two lower bounds for those of its
designs that are feasible:

- The *cost bound* comes from the linear program. A node is pruned if it exceeds the cutoff.
- The *flow bound* is a maximum flow that they all reach. It comes from the links that are IN. A
  design with more flow must keep more of it after a hit, so a higher flow bound gives the program
  stronger rows (inequalities). Neither bound ever falls from a node to its children.

Invariant: every feasible design of the dive's first node that costs at most the cutoff belongs to
a node on the stack, or is the design that the dive returns with.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._jit import as_index, compiled_large, inner
from uncres.design.exact.bounding import bound_node, separate_groups
from uncres.design.exact.cuts import Separator
from uncres.design.exact.flow_bounds import raise_flow_bound
from uncres.design.exact.pool import RowPool
from uncres.design.exact.rounding import INTEGRALITY_TOLERANCE
from uncres.design.exact.simplex import LinearProgram, clear
from uncres.design.feasibility import ProblemData, violation
from uncres.design.problem import NO_COLUMN, Problem
from uncres.performance.flow.kernel import Graph

# The states of a column. OUT and IN equal the column's value, and also index the pseudo-costs.
OUT, IN, OPEN = as_index(0), as_index(1), as_index(2)

# A longer dive reuses the program's basis more, but strays further from the best node.
_NODES_PER_DIVE = 100
# The rounds of looking for new rows. The root gets many, because its rows serve the whole tree.
_ROUNDS_AT_ROOT = 100
_ROUNDS_BELOW_ROOT = 3
# Before a column has been branched on, its pseudo-cost is this share of its cost, plus a little.
_INITIAL_GAIN_PER_COST = 0.3
_INITIAL_GAIN = 1e-3
# This is added to the gains of both children, so that a gain of 0 does not hide the other one.
_MIN_GAIN = 1e-6
# This scales the score of a column whose value is whole to below that of any fractional one.
_INTEGRAL_SCORE = 1e-15
# Branching aims at the flow bound if the columns above this value would raise it by this factor.
_NEARLY_IN = 0.99
_WORTHWHILE_FLOW_RISE = 1.02


class NodeStack(NamedTuple):
    """The nodes that a dive has yet to visit. Arrays are by position on the stack."""

    state: Ints  # By position, then column: OUT, IN or OPEN.
    cost_bound: Floats
    flow_bound: Floats
    branch_column: Ints  # The column whose fixing made the node, or NO_COLUMN at the root.
    branch_distance: Floats  # How far that moved the column from its value in the parent.


class PseudoCosts(NamedTuple):
    """What fixing a column has added to the cost bound so far. Arrays are by state, then column."""

    total_gain: Floats  # The sum of the gains, each per unit that the column was moved.
    observations: Floats


class SearchTree(NamedTuple):
    stack: NodeStack
    pseudo_costs: PseudoCosts
    link_of_column: Ints
    built: Flags  # By link: the design at hand.
    # By link: the least flow at which a feasible design can have it in a minimum cut.
    saturation_flow: Floats


def make_tree(problem: Problem, cost: Floats) -> SearchTree:
    """Allocate a tree for columns with these costs. The caller fills `saturation_flow`."""
    height = _NODES_PER_DIVE + 1  # Each visit takes one node off the stack and puts two on.
    columns = len(cost)
    stack = NodeStack(
        state=np.zeros((height, columns), np.int8),
        cost_bound=np.zeros(height),
        flow_bound=np.zeros(height),
        branch_column=np.zeros(height, np.int64),
        branch_distance=np.zeros(height),
    )
    initial_gain = _INITIAL_GAIN_PER_COST * cost + _INITIAL_GAIN
    return SearchTree(
        stack=stack,
        pseudo_costs=PseudoCosts(
            total_gain=np.tile(initial_gain, (2, 1)), observations=np.ones((2, columns))
        ),
        link_of_column=problem.link_of_column,
        built=problem.data.existing.copy(),
        saturation_flow=np.zeros(len(problem.column_of_link)),
    )


@compiled_large
def dive(
    graph: Graph,
    data: ProblemData,
    separator: Separator,
    pool: RowPool,
    lp: LinearProgram,
    tree: SearchTree,
    cutoff: float,
) -> tuple[int, bool]:
    """Search depth first from the node at position 0, until it finds a design or has to pause.

    `separator` finds rows for the program `lp`, and `pool` keeps them between nodes. Return the
    number of nodes left on the stack, and whether `tree.built` is a feasible design.
    """
    stack = tree.stack
    clear(lp)
    stack_size = 1
    for _ in range(_NODES_PER_DIVE):
        if stack_size == 0 or data.stop[0]:
            break
        stack_size -= 1
        node = stack_size
        state = stack.state[node]
        if stack.cost_bound[node] > cutoff:
            continue
        if not _propagate_groups(data.next_in_group, separator, state):
            continue

        _apply_states(tree, lp, state)
        flow_bound = raise_flow_bound(
            graph, data, tree.built, tree.saturation_flow, stack.flow_bound[node]
        )
        stack.flow_bound[node] = flow_bound
        is_root = stack.branch_column[node] == NO_COLUMN
        rounds = _ROUNDS_AT_ROOT if is_root else _ROUNDS_BELOW_ROOT
        cost_bound = bound_node(data, separator, pool, lp, flow_bound, cutoff, rounds)
        if not is_root:
            _update_pseudo_costs(tree.pseudo_costs, stack, node, min(cost_bound, cutoff))
        if cost_bound > cutoff:
            continue
        _fix_by_reduced_cost(state, lp.lagrangian_cost, cost_bound, cutoff)
        stack.cost_bound[node] = max(cost_bound, stack.cost_bound[node])

        column = _choose_column_for_flow_bound(graph, data, tree, lp.value, node)
        if column == NO_COLUMN:
            column = _choose_column_by_pseudo_cost(tree.pseudo_costs, state, lp.value, lp.cost)
        if column == NO_COLUMN:
            # No column is open, so the node is one design, whatever the program made of it.
            for column in range(len(state)):
                lp.value[column] = state[column]
        else:
            # A node is split even if its solution is feasible, as the bound may lie below that.
            _branch(stack, node, column, min(max(lp.value[column], 0.0), 1.0))
            stack_size += 2
        if _is_feasible_design(graph, data, separator, pool, lp.value, tree.built):
            return stack_size, True
    return stack_size, False


@inner
def _propagate_groups(next_in_group: Ints, separator: Separator, state: Ints) -> bool:
    """Fix OUT the alternatives of each column that is IN. Return False if two of a group are IN."""
    for column in range(len(state)):
        if state[column] != IN:
            continue
        link = separator.link_of_column[column]
        other = next_in_group[link]  # Following these goes once round the link's group.
        while other != link:
            if state[separator.column_of_link[other]] == IN:
                return False
            state[separator.column_of_link[other]] = OUT
            other = next_in_group[other]
    return True


@inner
def _apply_states(tree: SearchTree, lp: LinearProgram, state: Ints) -> None:
    """Set the program's bounds to a node's states, and `tree.built` to the links that are IN."""
    for column in range(len(state)):
        lp.lower[column] = 1.0 if state[column] == IN else 0.0
        lp.upper[column] = 0.0 if state[column] == OUT else 1.0
        tree.built[tree.link_of_column[column]] = state[column] == IN


@inner
def _update_pseudo_costs(
    pseudo_costs: PseudoCosts, stack: NodeStack, node: int, new_bound: float
) -> None:
    """Record how much the branching that made a node raised the cost bound over its parent's."""
    if stack.branch_distance[node] > INTEGRALITY_TOLERANCE:
        column = stack.branch_column[node]
        side = stack.state[node, column]
        gain = max(new_bound - stack.cost_bound[node], 0.0)
        pseudo_costs.total_gain[side, column] += gain / stack.branch_distance[node]
        pseudo_costs.observations[side, column] += 1


@inner
def _expected_gain(pseudo_costs: PseudoCosts, side: int, column: int, distance: float) -> float:
    """The likely rise of the cost bound if a column is moved this far towards OUT or IN."""
    total_gain = pseudo_costs.total_gain[side, column]
    return float(distance * total_gain / pseudo_costs.observations[side, column])


@inner
def _fix_by_reduced_cost(state: Ints, reduced_cost: Floats, bound: float, cutoff: float) -> None:
    """Fix each open column whose dearer value would alone lift the cost bound over the cutoff."""
    for column in range(len(state)):
        if state[column] == OPEN and bound + abs(reduced_cost[column]) > cutoff:
            state[column] = OUT if reduced_cost[column] > 0 else IN


@inner
def _choose_column_for_flow_bound(
    graph: Graph, data: ProblemData, tree: SearchTree, solution: Floats, node: int
) -> int:
    """An open column whose fixing IN is likely to raise the flow bound, or NO_COLUMN.

    If the links that the solution has in full imply clearly more flow than the node's flow bound,
    the node's rows ask too little of that solution. The column chosen is one that carries much
    of that flow, and that is also costly to do without.
    """
    for column in range(len(tree.link_of_column)):
        tree.built[tree.link_of_column[column]] = solution[column] > _NEARLY_IN
    flow_bound = tree.stack.flow_bound[node]
    implied_flow = raise_flow_bound(graph, data, tree.built, tree.saturation_flow, flow_bound)
    best_column = NO_COLUMN
    best_score = 0.0
    if implied_flow > _WORTHWHILE_FLOW_RISE * flow_bound:
        for column in range(len(tree.link_of_column)):
            carried = abs(graph.flow[graph.forward[tree.link_of_column[column]]])
            score = _expected_gain(tree.pseudo_costs, OUT, column, carried)
            if tree.stack.state[node, column] == OPEN and score > best_score:
                best_column = column
                best_score = score
    return best_column


@inner
def _choose_column_by_pseudo_cost(
    pseudo_costs: PseudoCosts, state: Ints, solution: Floats, cost: Floats
) -> int:
    """The open column with the largest product of expected gains in its two children.

    If no open column is fractional, it is the dearest one that the solution has, or else any.
    It is NO_COLUMN only if no column is open.
    """
    best_column = NO_COLUMN
    best_score = -1.0
    for column in range(len(state)):
        if state[column] != OPEN:
            continue
        value = min(max(solution[column], 0.0), 1.0)
        if _is_fractional(value):
            gain_out = _expected_gain(pseudo_costs, OUT, column, value)
            gain_in = _expected_gain(pseudo_costs, IN, column, 1 - value)
            score = (gain_out + _MIN_GAIN) * (gain_in + _MIN_GAIN)
        else:
            score = _INTEGRAL_SCORE * value * (1 + cost[column])
        if score > best_score:
            best_column = column
            best_score = score
    return best_column


@inner
def _is_fractional(value: float) -> bool:
    return INTEGRALITY_TOLERANCE < value < 1 - INTEGRALITY_TOLERANCE


@inner
def _branch(stack: NodeStack, node: int, column: int, value: float) -> None:
    """Replace a node by its two children. The one with the column IN goes on top."""
    out_child, in_child = node, node + 1
    for other in range(stack.state.shape[1]):
        stack.state[in_child, other] = stack.state[node, other]
    stack.cost_bound[in_child] = stack.cost_bound[node]
    stack.flow_bound[in_child] = stack.flow_bound[node]

    stack.state[out_child, column] = OUT
    stack.branch_column[out_child] = column
    stack.branch_distance[out_child] = value

    stack.state[in_child, column] = IN
    stack.branch_column[in_child] = column
    stack.branch_distance[in_child] = 1 - value


@inner
def _is_feasible_design(
    graph: Graph,
    data: ProblemData,
    separator: Separator,
    pool: RowPool,
    solution: Floats,
    built: Flags,
) -> bool:
    """Whether the solution is integral and a feasible design, which is then left in `built`."""
    for column in range(len(separator.link_of_column)):
        if _is_fractional(solution[column]):
            return False
        link = separator.link_of_column[column]
        built[link] = solution[column] > 0.5
        separator.share[link] = 1.0 if built[link] else 0.0
    breaks_a_group = separate_groups(data, separator, pool)  # It reads `separator.share`.
    return not breaks_a_group and violation(graph, data, built) == 0
