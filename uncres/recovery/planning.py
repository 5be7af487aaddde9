"""`recover`: in what order should I repair?"""

import math
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np

from uncres import _settings as settings
from uncres._clock import Ending
from uncres._errors import listing
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress, ignore
from uncres._rows import Rows
from uncres._wording import amount
from uncres.network.ids import Ids
from uncres.network.model import Network
from uncres.network.result import NetworkResult
from uncres.recovery.bound import lower_bound
from uncres.recovery.damage import Damage, Kind, Plan, Works
from uncres.recovery.planner import Answer, Planner
from uncres.uncertain.batch import repair_times
from uncres.uncertain.families import Constant
from uncres.uncertain.text import DistributionLike

_BELIEFS = (0.1, 0.25, 0.5, 0.75, 0.9, 0.99)


@dataclass(frozen=True)
class Repair:
    """One repair of a plan, and the flow once it is done. Crews count from 1."""

    kind: Kind
    id: str
    crew: int
    start: float
    end: float
    flow: float


@dataclass(frozen=True)
class Outlook:
    """What holds with a belief if the crews keep to their lists: the loss to the last repair."""

    belief: float
    loss: float
    finish: float


@dataclass(frozen=True)
class Alternative:
    """Another order, and how much more it loses than the best plan."""

    order: tuple[str, ...]
    loss: float
    residual: float
    excess: float


@dataclass(frozen=True, kw_only=True)
class Recovery(NetworkResult):
    """The result of `plan_recovery`: the best plan, or your own order if you gave one."""

    command: ClassVar[str] = "recover"

    status: Literal["optimal", "feasible"]
    stopped: Ending
    loss: float
    bound: float
    residual: float
    excess: float
    intact_flow: float
    damaged_flow: float
    horizon: float
    order: Rows[Repair]
    best: Alternative
    greedy: Alternative | None
    beliefs: Rows[Outlook]

    def summary(self) -> str:
        if self.damaged_flow == self.intact_flow:
            return "The damage costs no flow, so any order of repair will do."
        proof = (
            "proved the least"
            if self.status == "optimal"
            else f"no plan loses under {amount(self.bound)}"
        )
        if self.settings["order"] is None:
            order = listing(self.best.order) + (" in that order" if len(self.order) > 1 else "")
            return f"Repair {order}: the loss is then {amount(self.loss)} ({proof})."
        if self.excess:
            return (
                f"Your order loses {amount(self.loss)}; repairing {listing(self.best.order)} in "
                f"that order saves {amount(self.excess)}."
            )
        return f"Your order loses {amount(self.loss)}, and none was found to be better ({proof})."

    def _rows(self) -> Rows[Any]:
        return self.order


def plan_recovery(
    network: Network,
    *,
    failed_links: Ids | None = settings.FAILED_LINKS.default,
    failed_nodes: Ids | None = settings.FAILED_NODES.default,
    repair: DistributionLike = settings.RECOVERY_REPAIR.default,
    belief: float = settings.RECOVERY_BELIEF.default,
    horizon: float | None = settings.RECOVERY_HORIZON.default,
    crews: int = settings.CREWS.default,
    order: Ids | None = settings.ORDER.default,
    time_limit: float = settings.TIME_LIMIT.default,
    seed: int = settings.SEED.default,
    progress: OnProgress | None = None,
) -> Recovery:
    """Find the repairs' order that loses least flow over the `horizon`, or score your `order`.

    Either list of failures may be "all". `repair` is the time for components without their own,
    and uncertain times are taken at `belief`. At the time limit, or on Ctrl-C, the best plan so
    far is returned with a bound.
    """
    works = Works(network, repair, belief, horizon, crews, time_limit)
    seed = settings.SEED.read(seed)
    components = works.failed(failed_links, failed_nodes)
    damage = Damage(works, components, works.durations(components))
    own = [] if order is None else [damage.plan(damage.read_order(order))]
    planner = Planner(damage, seed)
    planner.compile()

    def work() -> tuple[Plan, bool, Answer]:
        greedy, finished = planner.greedy()
        works.clock.announce(f"Improving on a greedy loss of {amount(greedy.loss)}")
        return greedy, finished, planner.best(*(plan.order for plan in (*own, greedy)))

    greedy, finished, (best, proved) = works.clock.run(work, works.time_limit, progress or ignore)
    bound = best.loss if proved else min(lower_bound(damage, best.order), best.loss)
    shown = own[0] if own else best

    def weigh(plan: Plan) -> Alternative:
        excess = plan.loss - best.loss if plan.loss > best.loss + damage.tolerance else 0.0
        return Alternative(damage.names(plan.order), plan.loss, damage.residual(plan.loss), excess)

    used = {**damage.settings(), "order": damage.names(shown.order) if own else None, "seed": seed}
    return Recovery(
        settings=FrozenMap({**used, **network.settings}),
        notes=(*works.notes, *damage.notes(shown), *works.clock.notes()),
        network=network,
        status="optimal" if shown.loss <= bound + damage.tolerance else "feasible",
        stopped=works.clock.ending,
        loss=shown.loss,
        bound=bound,
        residual=damage.residual(shown.loss),
        excess=weigh(shown).excess,
        intact_flow=works.intact,
        damaged_flow=works.intact - damage.initial,
        horizon=damage.site.horizon,
        order=_repairs(damage, shown),
        best=weigh(best),
        greedy=weigh(greedy) if finished else None,
        beliefs=_outlooks(damage, shown),
    )


def _repairs(damage: Damage, plan: Plan) -> Rows[Repair]:
    sequence = np.argsort(plan.end, kind="stable")
    done = np.searchsorted(plan.end[sequence], plan.end, side="right")
    flows = damage.works.intact - damage.deficits(sequence)[done]
    rows, free = [], dict[int, float]()
    for each in plan.order:
        component, crew, end = damage.components[each], int(plan.crew[each]), float(plan.end[each])
        rows.append(
            (component.kind, component.id, crew + 1, free.get(crew, 0.0), end, float(flows[each]))
        )
        free[crew] = end
    return Rows.from_records(Repair, [Repair(*row) for row in rows])


def _outlooks(damage: Damage, plan: Plan) -> Rows[Outlook]:
    """A plan's loss rises with each repair time, so all are taken at one belief."""
    works, rows = damage.works, []
    if not all(isinstance(law, Constant) for law in works.laws(damage.components)):
        for belief in sorted({*_BELIEFS, works.belief}):
            end = repair_times(works.laws(damage.components), belief, [])
            for crew in range(len(damage.site.free)):
                own = plan.order[plan.crew[plan.order] == crew]
                end[own] = end[own].cumsum()
            rows.append((belief, damage.loss(end, math.inf), float(end.max())))
    return Rows.from_records(Outlook, [Outlook(*row) for row in rows])
