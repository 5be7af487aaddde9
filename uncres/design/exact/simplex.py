"""A small dual simplex method, for the bounds of the exact search.

It minimises cost . x over rows `row . x >= rhs` and bounds on x. A search solves tens of
thousands of these a second, each a few pivots from the last, which a call into an outside
solver per node cannot do.

No proof rests on its arithmetic. It only proposes weights for the rows, and `lagrangian` turns
any weights at all into a bound that is true.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._jit import inner

_SLACK = 1e-7
_PIVOT = 1e-7
_FAR = 1e4  # beyond any row's value, as coefficients are at most 1


class Program(NamedTuple):
    """Variables are the columns, and then one for the value of each row.

    Invariant: value[basic[place]] == table[place] . value[nonbasic], for each place below size.
    From size on, `basic` lists the rows that are not in use.
    """

    cost: Floats
    rows: Floats
    rhs: Floats
    level: Floats  # by row: the least flow at which it holds
    table: Floats
    reduced: Floats  # by place in `nonbasic`
    basic: Ints
    nonbasic: Ints
    size: Ints
    lower: Floats  # by variable
    upper: Floats
    value: Floats
    margin: Floats  # by column: what leaving its bound would add to the last Lagrangian bound


def make_program(cost: Floats, most_rows: int) -> Program:
    columns = len(cost)
    return Program(
        cost=cost,
        rows=np.zeros((most_rows, columns)),
        rhs=np.zeros(most_rows),
        level=np.zeros(most_rows),
        table=np.zeros((most_rows, columns)),
        reduced=np.zeros(columns),
        basic=np.zeros(most_rows, np.int64),
        nonbasic=np.zeros(columns, np.int64),
        size=np.zeros(1, np.int64),
        lower=np.zeros(columns + most_rows),
        upper=np.full(columns + most_rows, _FAR),
        value=np.zeros(columns + most_rows),
        margin=np.zeros(columns),
    )


@inner
def clear(lp: Program) -> None:
    """Forget every row, and with them the rounding that the table has gathered."""
    columns, lp.size[0] = len(lp.cost), 0
    for column in range(columns):
        # A slight and uneven rise in the costs keeps ties from stalling the pivots.
        lp.nonbasic[column] = column
        lp.reduced[column] = lp.cost[column] + 1e-9 * (1 + column * 0.618 % 1)
    for row in range(len(lp.basic)):
        lp.basic[row] = columns + row


@inner
def add_row(lp: Program, coefficients: Floats, rhs: float, level: float) -> bool:
    columns, place = len(lp.cost), lp.size[0]
    if place == len(lp.basic):
        return False
    row, line = lp.basic[place] - columns, lp.table[place]
    lp.rhs[row], lp.level[row], lp.size[0] = rhs, level, place + 1
    for column in range(columns):
        lp.rows[row, column] = coefficients[column]
        line[column] = coefficients[lp.nonbasic[column]] if lp.nonbasic[column] < columns else 0.0
    for other in range(place):
        if lp.basic[other] < columns and coefficients[lp.basic[other]] != 0:
            _add_multiple(line, lp.table[other], coefficients[lp.basic[other]])
    return True


@inner
def drop_slack_rows(lp: Program) -> None:
    for place in range(lp.size[0] - 1, -1, -1):
        variable, last = lp.basic[place], lp.size[0] - 1
        if variable >= len(lp.cost) and lp.value[variable] > lp.lower[variable] + 0.01:
            lp.basic[place], lp.basic[last], lp.size[0] = lp.basic[last], variable, last
            for column in range(len(lp.cost)):
                lp.table[place, column] = lp.table[last, column]


@inner
def _add_multiple(line: Floats, other: Floats, factor: float) -> None:
    for column in range(len(line)):
        line[column] += factor * other[column]


@inner
def _start(lp: Program, level: float) -> None:
    """Lift the rows that do not hold at this level, and put each nonbasic at its cheaper bound."""
    columns = len(lp.cost)
    for row in range(len(lp.rhs)):
        lp.lower[columns + row] = lp.rhs[row] if lp.level[row] <= level else -_FAR
    for place in range(lp.size[0]):
        lp.value[lp.basic[place]] = 0.0
    for column in range(columns):
        variable = lp.nonbasic[column]
        value = lp.upper[variable] if lp.reduced[column] < -1e-11 else lp.lower[variable]
        lp.value[variable] = value
        for place in range(lp.size[0] if value else 0):
            lp.value[lp.basic[place]] += lp.table[place, column] * value


@inner
def _excess(lp: Program, variable: int) -> float:
    """How far a variable is above its bounds, or if negative, below."""
    value = lp.value[variable]
    return float(value - min(max(value, lp.lower[variable]), lp.upper[variable]))


@inner
def _leaving(lp: Program) -> int:
    """The place whose excess is steepest."""
    best, chosen = 0.0, -1
    for place in range(lp.size[0]):
        excess = _excess(lp, lp.basic[place])
        if abs(excess) > _SLACK:
            norm = 1.0
            for entry in lp.table[place]:
                norm += entry * entry
            if excess * excess > best * norm:
                best, chosen = excess * excess / norm, place
    return chosen


@inner
def _entering(lp: Program, place: int, excess: float) -> int:
    """The column that removes the excess most cheaply; among near ties, the largest pivot."""
    best, chosen = np.inf, -1
    for column in range(len(lp.cost)):
        variable, entry = lp.nonbasic[column], lp.table[place, column]
        at_lower = lp.value[variable] == lp.lower[variable]
        if (
            abs(entry) > _PIVOT
            and lp.lower[variable] < lp.upper[variable]
            and at_lower == (entry * excess < 0)
        ):
            ratio = (abs(lp.reduced[column]) + 1e-12) / abs(entry)
            if ratio < best:
                best, chosen = ratio, column
    return chosen


@inner
def _pivot(lp: Program, place: int, column: int, excess: float) -> None:
    line, entry = lp.table[place], lp.table[place, column]
    leaving, entering, step = lp.basic[place], lp.nonbasic[column], -excess / entry
    lp.value[entering] += step
    lp.value[leaving] = lp.upper[leaving] if excess > 0 else lp.lower[leaving]
    lp.basic[place], lp.nonbasic[column] = entering, leaving
    line[column] = -1.0
    for other in range(len(line)):
        line[other] *= -1 / entry
    for other in range(lp.size[0]):
        factor = lp.table[other, column]
        if other != place and abs(factor) > 1e-13:
            lp.value[lp.basic[other]] += factor * step
            lp.table[other, column] = 0.0
            _add_multiple(lp.table[other], line, factor)
    factor, lp.reduced[column] = lp.reduced[column], 0.0
    _add_multiple(lp.reduced, line, factor)


@inner
def solve(lp: Program, level: float) -> float:
    """Move towards the optimum, and return a true lower bound: infinity if nothing is feasible."""
    _start(lp, level)
    for _ in range(50 + 4 * len(lp.basic)):
        place = _leaving(lp)
        if place < 0:
            break
        excess = _excess(lp, lp.basic[place])
        column = _entering(lp, place, excess)
        if column < 0:
            if lagrangian(lp, level, lp.table[place], np.sign(excess), lp.basic[place]) > 1e-9:
                return np.inf
            break
        _pivot(lp, place, column, excess)
    return lagrangian(lp, level, lp.reduced, 1.0, -1)


@inner
def lagrangian(lp: Program, level: float, weights: Floats, sign: float, unmet: int) -> float:
    """The least of cost . x - weights . (rows . x - rhs) within the bounds on x.

    With an `unmet` variable the costs are left out, and a positive result proves infeasibility.
    """
    columns, bound, size = len(lp.cost), 0.0, 0.0
    for column in range(columns):
        lp.margin[column] = lp.cost[column] if unmet < 0 else 0.0
    for column in range(columns + 1):
        row = (lp.nonbasic[column] if column < columns else unmet) - columns
        weight = sign * weights[column] if column < columns else 1.0
        if row >= 0 and weight > 0 and lp.level[row] <= level:
            bound, size = bound + weight * lp.rhs[row], size + weight
            _add_multiple(lp.margin, lp.rows[row], -weight)
    for column in range(columns):
        margin = lp.margin[column]
        bound += margin * (lp.lower[column] if margin > 0 else lp.upper[column])
    return float(bound - 1e-15 * columns * size)  # less what these sums could have rounded
