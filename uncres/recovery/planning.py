"""`recover`: in what order should I repair?"""

import math

import numpy as np

from uncres._clock import Clock
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress
from uncres._rows import Rows
from uncres._wording import amount
from uncres.performance.base import PerformanceBase
from uncres.recovery.components import read_order, repair_laws
from uncres.recovery.damage import DamagedNetwork, Plan, apply_damage
from uncres.recovery.lower_bound import lower_bound
from uncres.recovery.options import NamedDamage, RepairOptions
from uncres.recovery.plan_result import Alternative, Outlook, Recovery, Repair
from uncres.recovery.planner import Planner, Solution
from uncres.uncertain.batch import repair_times
from uncres.uncertain.families import Constant

# A plan with uncertain repair times is also scored at these beliefs.
_OUTLOOK_BELIEFS = (0.1, 0.25, 0.5, 0.75, 0.9, 0.99)


def plan_repairs(
    performance: PerformanceBase, named: NamedDamage, options: RepairOptions, progress: OnProgress
) -> Recovery:
    """Find the best plan, and report it or else the caller's own order beside it."""
    network = performance.network
    clock = Clock()
    notes = [*network.notes, *performance.notes()]
    damage = apply_damage(performance, named, options, clock, notes)
    own = None
    if named.order is not None:
        own = damage.plan(read_order(named.order, damage.components))
    planner = Planner(damage)
    greedy, (best, proved) = clock.run(
        lambda: _search(planner, own, clock), options.time_limit, progress
    )
    bound = best.loss
    if not proved:
        bound = min(lower_bound(damage.outage, damage.jobs, best.order), best.loss)
    shown = own or best
    repairs = _repairs(damage, shown)
    outlooks = _outlooks(damage, shown)

    settings = damage.settings(own.order if own else None) | {"seed": options.seed}
    carried = performance.throughput
    return Recovery(
        settings=FrozenMap(settings | performance.settings() | dict(network.settings)),
        notes=(*notes, *damage.notes_on(shown), *clock.notes()),
        network=network,
        status="optimal" if shown.loss <= bound + damage.tolerance else "feasible",
        stopped=clock.ending,
        loss=shown.loss,
        bound=bound,
        residual=damage.residual(shown.loss),
        excess=_excess(damage, shown, best),
        intact_flow=carried.max_flow if carried else None,
        damaged_flow=carried.max_flow - damage.first_shortfall if carried else None,
        shortfall=None if carried else damage.first_shortfall,
        horizon=damage.jobs.horizon,
        order=repairs,
        best=_alternative(damage, best, best),
        greedy=_alternative(damage, greedy, best) if greedy else None,
        beliefs=outlooks,
    )


def _search(planner: Planner, own: Plan | None, clock: Clock) -> tuple[Plan | None, Solution]:
    """The greedy plan, unless the time ran out before it was complete, and the best plan."""
    greedy, finished = planner.greedy()
    clock.announce(f"Improving on a greedy loss of {amount(greedy.loss)}")
    best = planner.best(starts=[own, greedy] if own else [greedy])
    return (greedy if finished else None), best


def _excess(damage: DamagedNetwork, plan: Plan, best: Plan) -> float:
    return plan.loss - best.loss if plan.loss > best.loss + damage.tolerance else 0.0


def _alternative(damage: DamagedNetwork, plan: Plan, best: Plan) -> Alternative:
    return Alternative(
        order=damage.names(plan.order),
        loss=plan.loss,
        residual=damage.residual(plan.loss),
        excess=_excess(damage, plan, best),
    )


def _repairs(damage: DamagedNetwork, plan: Plan) -> Rows[Repair]:
    sequence = np.argsort(plan.end, kind="stable")
    # Repairs that end together all show the state after the last of them.
    ended_by_then = np.searchsorted(plan.end[sequence], plan.end, side="right")
    shortfall_then = damage.shortfalls(sequence)[ended_by_then].tolist()
    carried = damage.performance.throughput
    crew_free = [0.0] * damage.jobs.crew_count
    repairs = []
    for component in plan.order:
        crew = int(plan.crew[component])
        end = float(plan.end[component])
        repairs.append(
            Repair(
                kind=damage.components[component].kind,
                id=damage.components[component].id,
                crew=crew + 1,
                start=crew_free[crew],
                end=end,
                flow=carried.max_flow - shortfall_then[component] if carried else None,
                shortfall=None if carried else shortfall_then[component],
            )
        )
        crew_free[crew] = end
    return Rows.from_records(Repair, repairs)


def _outlooks(damage: DamagedNetwork, plan: Plan) -> Rows[Outlook]:
    """The plan's loss at several beliefs, if any repair time is uncertain.

    While each crew keeps to its list, the loss rises with every repair time. So by the operational
    law, the loss that holds with a belief is the one with all times taken at that belief.
    """
    options = damage.options
    laws = repair_laws(damage.performance.network, damage.components, options.repair)
    if all(isinstance(law, Constant) for law in laws):
        return Rows.from_records(Outlook, [])
    crew_in_order = plan.crew[plan.order]
    crew_lists = [plan.order[crew_in_order == crew] for crew in range(damage.jobs.crew_count)]
    outlooks = []
    for belief in sorted({*_OUTLOOK_BELIEFS, options.belief}):
        durations = repair_times(laws, belief, notes=[])
        end = np.empty(len(damage))
        for components in crew_lists:
            end[components] = durations[components].cumsum()
        loss = damage.loss(end, horizon=math.inf)
        outlooks.append(Outlook(belief=belief, loss=loss, finish=float(end.max())))
    return Rows.from_records(Outlook, outlooks)
