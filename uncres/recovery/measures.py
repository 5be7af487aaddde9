"""How urgent each component of one damage is, and how rankings are put together."""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats
from uncres.recovery.planner import Answer, Planner

TIE = 1e-9


class Timing(NamedTuple):
    repair_time: Floats
    delay_worth: Floats
    proved: Flags


class Worth(NamedTuple):
    birnbaum: Floats
    achievement_worth: Floats
    reduction_worth: Floats
    proved: Flags


def timing(planner: Planner, best: Answer, delay: float) -> Timing:
    """The measures of Fang, Pedroni and Zio (2016)."""
    damage, rows = planner.damage, []
    recovered = 1 - damage.residual(best.plan.loss)
    for component in range(len(damage)):
        time, sure = planner.earliest(best.plan, component)
        late = planner.held_back(best.plan, component, time + delay)
        extra = _extra(planner, best, late)
        delay_worth = min(extra / recovered, 1) if extra else 0.0
        rows.append((time, delay_worth, best.proved and sure and late.proved))
    return Timing(*map(np.array, zip(*rows, strict=True)))


def worth(planner: Planner, best: Answer) -> Worth:
    """The measures of Dui, Zheng and Wu (2021)."""
    damage, rows = planner.damage, []
    residual, site = damage.residual(best.plan.loss), damage.site
    for component in range(len(damage)):
        never = planner.held_back(best.plan, component, np.inf)
        extra, end = _extra(planner, best, never), min(site.duration[component], site.horizon)
        before, after = damage.deficits(np.array([component]))
        alone = damage.residual(before * end + after * (site.horizon - end))
        reduction_worth = residual / (residual + extra) if extra else 1.0
        rows.append((extra, alone, reduction_worth, best.proved and never.proved))
    return Worth(*map(np.array, zip(*rows, strict=True)))


def _extra(planner: Planner, best: Answer, other: Answer) -> float:
    extra = other.plan.loss - best.plan.loss
    return planner.damage.residual(extra) if extra > planner.damage.tolerance else 0.0


def copeland(urgency: Floats) -> Floats:
    """For each row, the rows that it beats less those that beat it, summed over the columns."""
    scores = np.zeros(len(urgency))
    for column in urgency.T:
        ordered = np.sort(column)
        scores += np.searchsorted(ordered, column - TIE, side="left")
        scores -= len(column) - np.searchsorted(ordered, column + TIE, side="right")
    return scores
