"""A small dual simplex method, which gives the exact search its lower bounds.

The linear program is: minimise `cost . x`, subject to rows `coefficients[row] . x >= rhs[row]`
and to bounds on x. The method is the dual simplex method (Lemke 1954) with bounded variables, on
a dense tableau, with steepest-edge pricing. A search solves tens of thousands of these programs a
second, each a few pivots from the last, which a call into an outside solver could not do.

The *variables* are numbered: first the columns x, and then one *row variable* for each row, whose
value is the row's left-hand side and whose lower bound is its right-hand side. As many variables
as there are columns are *nonbasic*: each sits at one of its bounds. The others are *basic*, and
the *tableau* gives each as a linear function of the nonbasic ones. Invariant, for each `line`
below the number of rows in use:

    value[basic[line]] == tableau[line] . value[nonbasic]

Each nonbasic variable sits at whichever bound is cheaper, so the solution is optimal as soon as
all basic variables are within their bounds. A pivot moves one that is not onto its bound.

A row may hold only for network designs whose maximum flow is at least the row's `valid_from`. The
caller passes a `flow_bound` that all its designs reach, and rows that need more are switched off.

No proof rests on the pivots' arithmetic. They only propose a multiplier for each row. The bound
is then recomputed from the original rows by Lagrangian relaxation, which is valid for any
multipliers that are not negative (Neumaier and Shcherbina 2004).
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import as_index, inner

_NONE = as_index(-1)

# The tolerances assume that costs and coefficients are scaled to at most 1.
_FEASIBILITY_TOLERANCE = 1e-7  # A variable may lie this far outside its bounds.
_PIVOT_TOLERANCE = 1e-7  # Dividing by a smaller entry would magnify rounding error too much.
_REDUCED_COST_TOLERANCE = 1e-11  # A reduced cost within this of 0 has no sign.
_ZERO_TOLERANCE = 1e-13  # A smaller entry of the tableau is rounding error.
_INFEASIBILITY_TOLERANCE = 1e-9  # A proof of infeasibility must hold by this much.
_ROUNDING_ERROR = 1e-15  # This is allowed for each term of a sum, per unit of multiplier.
# This stands in for an infinite bound of a row variable, since every variable needs two bounds.
_UNBOUNDED = 1e4
# A row that is exceeded by this much is dropped, which keeps the tableau small.
_DROPPED_SLACK = 0.01
# Equal costs can make the pivots stall, so each cost is raised by between one and two times this
# amount. The multiples of the golden ratio spread the amounts evenly.
_PERTURBATION = 1e-9
_GOLDEN_RATIO = 0.618
# This is added to the reduced costs in the ratio test, so that the largest pivot wins a tie at 0.
_TIE_BREAK = 1e-12
# A limit on the pivots guards against cycling. Reaching it only weakens the bound.
_BASE_PIVOTS = 50
_PIVOTS_PER_ROW = 4


class LinearProgram(NamedTuple):
    """The program, its basis and its solution. The caller sets the bounds of the columns."""

    cost: Floats  # By column.
    coefficients: Floats  # By row, then column.
    rhs: Floats  # By row.
    valid_from: Floats  # By row: the least flow bound at which it holds.
    row_count: Ints  # Its one entry is the number of rows in use, and so of the tableau's lines.
    tableau: Floats  # By line, then position in `nonbasic`.
    # By line: its basic variable. The entries from `row_count` on are the unused row variables.
    basic: Ints
    nonbasic: Ints  # By position: a variable.
    reduced_cost: Floats  # By position: the objective's change per unit of that variable.
    lower: Floats  # By variable.
    upper: Floats  # By variable.
    value: Floats  # By variable.
    # By column: its cost in the last Lagrangian relaxation. Forcing a column between 0 and 1 to
    # its dearer bound would raise the last lower bound by the size of this cost.
    lagrangian_cost: Floats


def make_program(cost: Floats, max_rows: int) -> LinearProgram:
    """Allocate a program with room for `max_rows`. It must be cleared before it is used."""
    columns = len(cost)
    return LinearProgram(
        cost=cost,
        coefficients=np.zeros((max_rows, columns)),
        rhs=np.zeros(max_rows),
        valid_from=np.zeros(max_rows),
        row_count=np.zeros(1, np.int64),
        tableau=np.zeros((max_rows, columns)),
        basic=np.zeros(max_rows, np.int64),
        nonbasic=np.zeros(columns, np.int64),
        reduced_cost=np.zeros(columns),
        lower=np.zeros(columns + max_rows),
        upper=np.full(columns + max_rows, _UNBOUNDED),
        value=np.zeros(columns + max_rows),
        lagrangian_cost=np.zeros(columns),
    )


@inner
def clear(lp: LinearProgram) -> None:
    """Remove every row, and with them the rounding error that the tableau has gathered."""
    columns = len(lp.cost)
    lp.row_count[0] = 0
    for column in range(columns):
        lp.nonbasic[column] = column
        spread = (column * _GOLDEN_RATIO) % 1
        lp.reduced_cost[column] = lp.cost[column] + _PERTURBATION * (1 + spread)
    for row in range(len(lp.basic)):
        lp.basic[row] = columns + row


@inner
def add_row(lp: LinearProgram, coefficients: Floats, rhs: float, valid_from: float) -> bool:
    """Add `coefficients . x >= rhs` with its row variable basic. Return False if it has no room."""
    columns = len(lp.cost)
    line = lp.row_count[0]
    if line == len(lp.basic):
        return False
    lp.row_count[0] += 1
    row = lp.basic[line] - columns
    lp.rhs[row] = rhs
    lp.valid_from[row] = valid_from
    for column in range(columns):
        lp.coefficients[row, column] = coefficients[column]

    # The new line is the row in terms of the nonbasic variables. A nonbasic column enters as it
    # is, and a basic column is replaced by its own line.
    for position in range(columns):
        variable = lp.nonbasic[position]
        lp.tableau[line, position] = coefficients[variable] if variable < columns else 0.0
    for other in range(line):
        variable = lp.basic[other]
        if variable < columns and coefficients[variable] != 0:
            _add_multiple(lp.tableau[line], lp.tableau[other], coefficients[variable])
    return True


@inner
def drop_slack_rows(lp: LinearProgram) -> None:
    """Remove the rows that the solution meets with room to spare. The solution does not change."""
    columns = len(lp.cost)
    for line in range(lp.row_count[0] - 1, -1, -1):
        variable = lp.basic[line]
        if variable >= columns and lp.value[variable] > lp.lower[variable] + _DROPPED_SLACK:
            last = lp.row_count[0] - 1
            lp.basic[line], lp.basic[last] = lp.basic[last], variable
            for position in range(columns):
                lp.tableau[line, position] = lp.tableau[last, position]
            lp.row_count[0] = last


@inner
def solve(lp: LinearProgram, flow_bound: float) -> float:
    """Pivot from the last basis to the optimum, and leave the solution in `value`.

    Return a valid lower bound on the objective, which is infinite if nothing is feasible.
    """
    _start_from_basis(lp, flow_bound)
    for _ in range(_BASE_PIVOTS + _PIVOTS_PER_ROW * len(lp.basic)):
        line = _choose_leaving(lp)
        if line == _NONE:
            break
        excess = _excess(lp, lp.basic[line])
        position = _choose_entering(lp, line, excess)
        if position == _NONE:
            if _proves_infeasible(lp, flow_bound, line, excess):
                return np.inf
            break
        _pivot(lp, line, position, excess)

    # The reduced cost of a nonbasic row variable is that row's multiplier.
    for column in range(len(lp.cost)):
        lp.lagrangian_cost[column] = lp.cost[column]
    return _lagrangian_bound(lp, flow_bound, lp.reduced_cost, 1.0, _NONE)


@inner
def _start_from_basis(lp: LinearProgram, flow_bound: float) -> None:
    """Switch rows on or off, put each nonbasic variable at its cheaper bound, and set the rest."""
    columns = len(lp.cost)
    for row in range(len(lp.rhs)):
        holds = lp.valid_from[row] <= flow_bound
        lp.lower[columns + row] = lp.rhs[row] if holds else -_UNBOUNDED
    for line in range(lp.row_count[0]):
        lp.value[lp.basic[line]] = 0.0
    for position in range(columns):
        variable = lp.nonbasic[position]
        upper_is_cheaper = lp.reduced_cost[position] < -_REDUCED_COST_TOLERANCE
        value = lp.upper[variable] if upper_is_cheaper else lp.lower[variable]
        lp.value[variable] = value
        if value != 0:
            for line in range(lp.row_count[0]):
                lp.value[lp.basic[line]] += lp.tableau[line, position] * value


@inner
def _excess(lp: LinearProgram, variable: int) -> float:
    """How far a variable is above its upper bound; or, as a negative number, below its lower."""
    value = lp.value[variable]
    return float(value - min(max(value, lp.lower[variable]), lp.upper[variable]))


@inner
def _choose_leaving(lp: LinearProgram) -> int:
    """The line whose variable has the largest excess for the line's norm, or _NONE if none has."""
    best_line = -1
    best_score = 0.0
    for line in range(lp.row_count[0]):
        excess = _excess(lp, lp.basic[line])
        if abs(excess) > _FEASIBILITY_TOLERANCE:
            squared_norm = 1.0
            for entry in lp.tableau[line]:
                squared_norm += entry * entry
            if excess * excess > best_score * squared_norm:
                best_line = line
                best_score = excess * excess / squared_norm
    return best_line


@inner
def _choose_entering(lp: LinearProgram, line: int, excess: float) -> int:
    """The ratio test: the position of the variable that removes a line's excess most cheaply.

    The result is _NONE if no nonbasic variable can move in a direction that helps.
    """
    best_position = -1
    best_ratio = np.inf
    for position in range(len(lp.cost)):
        variable = lp.nonbasic[position]
        entry = lp.tableau[line, position]
        is_fixed = lp.lower[variable] >= lp.upper[variable]
        can_rise = lp.value[variable] == lp.lower[variable]
        must_rise = entry * excess < 0
        if abs(entry) > _PIVOT_TOLERANCE and not is_fixed and can_rise == must_rise:
            ratio = (abs(lp.reduced_cost[position]) + _TIE_BREAK) / abs(entry)
            if ratio < best_ratio:
                best_position = position
                best_ratio = ratio
    return best_position


@inner
def _pivot(lp: LinearProgram, line: int, position: int, excess: float) -> None:
    """Exchange a line's basic variable, which goes to the bound it broke, with a nonbasic one."""
    leaving, entering = lp.basic[line], lp.nonbasic[position]
    pivot = lp.tableau[line, position]
    step = -excess / pivot
    lp.value[entering] += step
    lp.value[leaving] = lp.upper[leaving] if excess > 0 else lp.lower[leaving]
    lp.basic[line], lp.nonbasic[position] = entering, leaving

    # The pivot's line is solved for the entering variable.
    pivot_line = lp.tableau[line]
    pivot_line[position] = -1.0
    for other in range(len(pivot_line)):
        pivot_line[other] *= -1 / pivot

    # That line is then substituted into the other lines and into the objective.
    for other in range(lp.row_count[0]):
        factor = lp.tableau[other, position]
        if other != line and abs(factor) > _ZERO_TOLERANCE:
            lp.value[lp.basic[other]] += factor * step
            lp.tableau[other, position] = 0.0
            _add_multiple(lp.tableau[other], pivot_line, factor)
    factor = lp.reduced_cost[position]
    lp.reduced_cost[position] = 0.0
    _add_multiple(lp.reduced_cost, pivot_line, factor)


@inner
def _proves_infeasible(lp: LinearProgram, flow_bound: float, line: int, excess: float) -> bool:
    """Whether a line whose excess no pivot can remove is a certificate of infeasibility.

    With all costs 0, any feasible x has the objective 0. So if the line's entries, taken as
    multipliers, give a positive lower bound, then no x is feasible (Farkas's lemma).
    """
    for column in range(len(lp.cost)):
        lp.lagrangian_cost[column] = 0.0
    bound = _lagrangian_bound(lp, flow_bound, lp.tableau[line], np.sign(excess), lp.basic[line])
    return bound > _INFEASIBILITY_TOLERANCE


@inner
def _lagrangian_bound(
    lp: LinearProgram, flow_bound: float, multipliers: Floats, sign: float, basic_variable: int
) -> float:
    """The least of `objective . x - sum(multiplier * (row . x - rhs))` within the bounds on x.

    The objective comes in `lp.lagrangian_cost`, and the rows are subtracted from it there. The
    row of each nonbasic row variable has the multiplier `sign * multipliers[position]`, if that
    is positive. If `basic_variable` is a row variable, its row has the multiplier 1.
    """
    columns = len(lp.cost)
    bound = 0.0
    multiplier_sum = 0.0
    for position in range(columns + 1):
        if position < columns:
            variable = lp.nonbasic[position]
            multiplier = sign * multipliers[position]
        else:
            variable = basic_variable
            multiplier = 1.0
        row = variable - columns
        if row >= 0 and multiplier > 0 and lp.valid_from[row] <= flow_bound:
            bound += multiplier * lp.rhs[row]
            multiplier_sum += multiplier
            _add_multiple(lp.lagrangian_cost, lp.coefficients[row], -multiplier)
    for column in range(columns):
        cost = lp.lagrangian_cost[column]
        cheaper_bound = lp.lower[column] if cost > 0 else lp.upper[column]
        bound += cost * cheaper_bound
    return float(bound - _ROUNDING_ERROR * columns * multiplier_sum)


@inner
def _add_multiple(target: Floats, source: Floats, factor: float) -> None:
    for index in range(len(target)):
        target[index] += factor * source[index]
