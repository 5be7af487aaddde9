"""How urgent each failed component is, for one damage.

Most measures compare the best plan with the best plan in which that one component is restricted:
repaired as early as is free of cost, or late, or never. Losses are taken as residuals, which are
shares of the loss with no repairs. `ComponentImportance` defines each measure.
"""

import math
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats
from uncres.recovery.damage import DamagedNetwork, Plan
from uncres.recovery.planner import Planner, Solution

# Measures that are this close tie. They differ by rounding error where they should be equal.
_TIE = 1e-9


class Timing(NamedTuple):
    """The measures of Fang, Pedroni and Zio (2016)."""

    repair_time: float
    delay_worth: float
    proved: bool


class Worth(NamedTuple):
    """The measures of Dui, Zheng and Wu (2021)."""

    birnbaum: float
    achievement_worth: float
    reduction_worth: float
    proved: bool


def timing_of(planner: Planner, best: Solution, component: int, delay: float) -> Timing:
    damage = planner.damage
    earliest, earliest_is_proved = planner.earliest_end(best.plan, component)
    late = planner.held_back(best.plan, component, until=earliest + delay)
    extra = _extra_residual(damage, late.plan, best.plan)
    resilience = 1 - damage.residual(best.plan.loss)
    return Timing(
        repair_time=earliest,
        delay_worth=min(extra / resilience, 1.0) if extra > 0 else 0.0,
        proved=best.proved and earliest_is_proved and late.proved,
    )


def worth_of(planner: Planner, best: Solution, component: int) -> Worth:
    damage = planner.damage
    never = planner.held_back(best.plan, component, until=math.inf)
    extra = _extra_residual(damage, never.plan, best.plan)
    residual = damage.residual(best.plan.loss)
    return Worth(
        birnbaum=extra,
        achievement_worth=damage.residual(_loss_with_only(damage, component)),
        reduction_worth=residual / (residual + extra) if extra > 0 else 1.0,
        proved=best.proved and never.proved,
    )


def _loss_with_only(damage: DamagedNetwork, component: int) -> float:
    """The loss if this component is repaired at once, and no other ever is."""
    horizon = damage.jobs.horizon
    end = min(damage.jobs.duration[component], horizon)
    before, after = damage.shortfalls(np.array([component]))
    return float(before * end + after * (horizon - end))


def _extra_residual(damage: DamagedNetwork, plan: Plan, best: Plan) -> float:
    extra_loss = plan.loss - best.loss
    return damage.residual(extra_loss) if extra_loss > damage.tolerance else 0.0


def copeland(urgency: Floats) -> Floats:
    """Copeland's score of each row: its wins less its losses against the other rows.

    Each column is a criterion, in which the larger value wins, and the criteria are summed.
    """
    scores = np.zeros(len(urgency))
    for values in urgency.T:
        ordered = np.sort(values)
        wins = np.searchsorted(ordered, values - _TIE, side="left")
        losses = len(values) - np.searchsorted(ordered, values + _TIE, side="right")
        scores += wins - losses
    return scores


def ranks_of(values: Floats) -> Floats:
    """The values' ranks with ties averaged, up to a shift and a scale. All are 0 if all tie."""
    return copeland(values[:, np.newaxis])
