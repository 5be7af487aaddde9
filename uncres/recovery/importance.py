"""`importance` for named damage: which of these repairs matter most?"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._clock import Clock
from uncres._errors import counted
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress
from uncres._rows import Rows
from uncres.performance.base import PerformanceBase
from uncres.recovery.components import read_order
from uncres.recovery.damage import DamagedNetwork, Plan, apply_damage
from uncres.recovery.importance_result import (
    ComponentImportance,
    Correlation,
    Importance,
    LinkImportance,
    Ranking,
)
from uncres.recovery.measures import Timing, Worth, copeland, ranks_of, timing_of, worth_of
from uncres.recovery.options import NamedDamage, RepairOptions
from uncres.recovery.planner import Planner

# These measures make up the Copeland score. Reduction worth ranks as Birnbaum's measure does, and
# would count twice.
_VOTING_MEASURES = ("repair_time", "birnbaum", "achievement_worth")


class _Measured(NamedTuple):
    best: Plan
    worths: list[Worth]  # by component
    timings: list[Timing]  # by component


def rank_named_damage(
    performance: PerformanceBase,
    named: NamedDamage,
    options: RepairOptions,
    delay: float,
    progress: OnProgress,
) -> Importance:
    """Measure each failed component, and score the order of repairs that each measure gives."""
    network = performance.network
    clock = Clock()
    notes = [*network.notes, *performance.notes()]
    damage = apply_damage(performance, named, options, clock, notes)
    own_order = None if named.order is None else read_order(named.order, damage.components)
    planner = Planner(damage)
    measured = clock.run(lambda: _measure(planner, delay, clock), options.time_limit, progress)
    urgency = _urgency_by_measure(measured)
    orders = {"best": measured.best.order}
    for measure, values in urgency.items():
        orders[measure] = np.argsort(-ranks_of(values), kind="stable")
    if own_order is not None:
        orders["yours"] = own_order
    rankings = [_ranking(damage, name, order) for name, order in orders.items()]

    components = _components(damage, measured, urgency["copeland"])
    notes += damage.notes_on(measured.best)
    unproved = sum(not each.proved for each in components)
    if unproved:
        notes.append(
            f"The values of {counted(unproved, 'component')} rest on plans that are not "
            "proved best, and the Copeland scores rest on those."
        )
    settings = damage.settings(own_order) | {"delay": delay, "seed": options.seed}
    return Importance(
        settings=FrozenMap(settings | performance.settings() | dict(network.settings)),
        notes=(*notes, *clock.notes()),
        network=network,
        stopped=clock.ending,
        samples=None,
        components=components,
        rankings=Rows.from_records(Ranking, rankings),
        links=Rows.from_records(LinkImportance, []),
        correlations=Rows.from_records(Correlation, []),
    )


def _measure(planner: Planner, delay: float, clock: Clock) -> _Measured:
    best = planner.best()
    clock.announce("Trying each repair later, sooner and never")
    components = range(len(planner.damage))
    worths = [worth_of(planner, best, component) for component in components]
    timings = [timing_of(planner, best, component, delay) for component in components]
    return _Measured(best.plan, worths, timings)


def _urgency_by_measure(measured: _Measured) -> dict[str, Floats]:
    """Each measure by component, with the sign that makes a larger value more urgent."""
    urgency = {
        "repair_time": np.array([-each.repair_time for each in measured.timings]),
        "birnbaum": np.array([each.birnbaum for each in measured.worths]),
        "achievement_worth": np.array([-each.achievement_worth for each in measured.worths]),
        "reduction_worth": np.array([-each.reduction_worth for each in measured.worths]),
        "delay_worth": np.array([each.delay_worth for each in measured.timings]),
    }
    urgency["copeland"] = copeland(np.column_stack([urgency[name] for name in _VOTING_MEASURES]))
    return urgency


def _ranking(damage: DamagedNetwork, measure: str, order: Ints) -> Ranking:
    residual = damage.residual(damage.plan(order).loss)
    return Ranking(measure=measure, residual=residual, order=damage.names(order))


def _components(
    damage: DamagedNetwork, measured: _Measured, scores: Floats
) -> Rows[ComponentImportance]:
    """The records of the links and then of the nodes, each in the order of their file."""
    components = damage.components
    _, worths, timings = measured
    records = Rows(
        ComponentImportance,
        kind=[each.kind for each in components],
        id=[each.id for each in components],
        repair_time=np.array([each.repair_time for each in timings]),
        birnbaum=np.array([each.birnbaum for each in worths]),
        achievement_worth=np.array([each.achievement_worth for each in worths]),
        reduction_worth=np.array([each.reduction_worth for each in worths]),
        delay_worth=np.array([each.delay_worth for each in timings]),
        copeland=scores.astype(int),
        proved=np.array([a.proved and b.proved for a, b in zip(worths, timings, strict=True)]),
    )
    places = [(each.kind, each.row) for each in components]
    return records.take(np.array(sorted(range(len(places)), key=lambda each: places[each])))
