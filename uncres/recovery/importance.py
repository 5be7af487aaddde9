"""`importance`: which repairs matter most?"""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Floats
from uncres._clock import Ending
from uncres._errors import InputError, counted, listing
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress, ignore
from uncres._rows import Rows
from uncres._workers import Workers
from uncres.network.ids import Ids
from uncres.network.model import Network
from uncres.network.result import NetworkResult
from uncres.recovery.damage import Damage, Kind, Works
from uncres.recovery.measures import Timing, Worth, copeland, timing, worth
from uncres.recovery.planner import Answer, Planner
from uncres.recovery.sampling import Correlation, LinkImportance, Sampler, sample_importance
from uncres.uncertain.text import DistributionLike

_USUAL_SAMPLES = 1000


@dataclass(frozen=True)
class ComponentImportance:
    """A failed component's measures. `proved` is False if any rests on an unproved solve."""

    kind: Kind
    id: str
    repair_time: float
    birnbaum: float
    achievement_worth: float
    reduction_worth: float
    delay_worth: float
    copeland: int
    proved: bool


@dataclass(frozen=True)
class Ranking:
    """The order that a measure gives, and the residual of repairing in that order."""

    measure: str
    residual: float
    order: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Importance(NetworkResult):
    """The result of `rank_components`.

    Named damage fills `components` and `rankings`; random damage, `links` and `correlations`.
    """

    command: ClassVar[str] = "importance"

    stopped: Ending
    samples: int | None
    components: Rows[ComponentImportance]
    rankings: Rows[Ranking]
    links: Rows[LinkImportance]
    correlations: Rows[Correlation]

    def summary(self) -> str:
        if self.samples is None:
            scores = self.components.column("copeland")
            if len(scores) > 1 and not scores.any():
                return f"None of the {len(scores):,} repairs stands out from the others."
            first = [
                f"{each.kind} {each.id}"
                for each in self.components
                if each.copeland == scores.max()
            ]
            return f"Of {counted(len(scores), 'repair')}, the most urgent: {listing(first)}."
        over = f"Over {counted(self.samples, 'sample')} of damage"
        if not (urgent := self.most_urgent(3)):
            return f"{over}, no link failed often enough to be ranked."
        return f"{over}, the links to repair first: {listing([link.id for link in urgent])}."

    def most_urgent(self, count: int | None = 10) -> list[LinkImportance]:
        """For random damage, the ranked links by their Copeland score for repair time."""
        ranked = [link for link in self.links if not link.too_few]
        return sorted(ranked, key=lambda link: -(link.copeland_repair_time or 0))[:count]

    def _rows(self) -> Rows[Any]:
        return self.components if self.samples is None else self.links


def rank_components(
    network: Network,
    *,
    failed_links: Ids | None = settings.FAILED_LINKS.default,
    failed_nodes: Ids | None = settings.FAILED_NODES.default,
    repair: DistributionLike = settings.RECOVERY_REPAIR.default,
    belief: float = settings.RECOVERY_BELIEF.default,
    horizon: float | None = settings.RECOVERY_HORIZON.default,
    crews: int = settings.CREWS.default,
    order: Ids | None = settings.ORDER.default,
    delay: float = settings.DELAY.default,
    samples: int | None = settings.DAMAGE_SAMPLES.default,
    failures: int | None = settings.FAILURES.default,
    time_limit: float = settings.TIME_LIMIT.default,
    seed: int = settings.SEED.default,
    jobs: int = settings.JOBS.default,
    cluster: str | None = settings.CLUSTER.default,
    progress: OnProgress | None = None,
) -> Importance:
    """Measure how urgent each repair is, for the damage that you name or for random damage.

    The arguments are those of `plan_recovery`. `delay` is how long a repair is put off for its
    delay worth. `samples` and `failures` ask for random damage: so many sets of so many links,
    or without `failures` each link by its own `failure_probability`.
    """
    workers = Workers(**settings.read_all(settings.WORKERS, locals()))
    works, report = Works(network, repair, belief, horizon, crews, time_limit), progress or ignore
    delay, seed = settings.DELAY.read(delay), settings.SEED.read(seed)
    samples, failures = settings.DAMAGE_SAMPLES.read(samples), settings.FAILURES.read(failures)
    fields: dict[str, Any] = {
        "samples": None,
        "components": Rows.from_records(ComponentImportance, []),
        "rankings": Rows.from_records(Ranking, []),
        "links": Rows.from_records(LinkImportance, []),
        "correlations": Rows.from_records(Correlation, []),
    }
    if samples is None and failures is None:
        components = works.failed(failed_links, failed_nodes)
        damage = Damage(works, components, works.durations(components))
        found, used = _rank(damage, order, delay, seed, report)
    elif any(each is not None for each in (failed_links, failed_nodes, order)):
        raise InputError(
            "the damage is both named and random; give either --failed-links, --failed-nodes and "
            "--order, or --samples and --failures"
        )
    else:
        samples = samples or _USUAL_SAMPLES
        found = sample_importance(Sampler(works, failures, delay, seed), samples, workers, report)
        used = {**works.settings(), "samples": samples, "failures": failures}
    return Importance(
        settings=FrozenMap({**used, "delay": delay, "seed": seed, **network.settings}),
        notes=(*works.notes, *works.clock.notes(), *workers.notes),
        network=network,
        stopped=works.clock.ending,
        **fields | found,
    )


def _rank(
    damage: Damage, order: Ids | None, delay: float, seed: int, progress: OnProgress
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The result's fields for named damage, and the settings used."""
    own = {} if order is None else {"yours": damage.read_order(order)}
    planner, clock = Planner(damage, seed), damage.works.clock
    planner.compile()

    def work() -> tuple[Answer, Worth, Timing]:
        best = planner.best(planner.greedy()[0].order)
        clock.announce("Trying each repair later, sooner and never")
        return best, worth(planner, best), timing(planner, best, delay)

    best, worths, times = clock.run(work, damage.works.time_limit, progress)
    urgency: dict[str, Floats] = {
        "repair_time": -times.repair_time,
        "birnbaum": worths.birnbaum,
        "achievement_worth": -worths.achievement_worth,
        "reduction_worth": -worths.reduction_worth,
        "delay_worth": times.delay_worth,
    }
    # Reduction worth ranks as Birnbaum's measure does, and would count twice.
    urgency["copeland"] = copeland(np.column_stack(list(urgency.values())[:3]))
    orders = {
        name: np.argsort(-copeland(each[:, None]), kind="stable") for name, each in urgency.items()
    }
    rankings = [
        (name, damage.residual(damage.plan(each).loss), damage.names(each))
        for name, each in {"best": best.plan.order, **orders, **own}.items()
    ]
    proved = worths.proved & times.proved
    notes = damage.works.notes
    notes += damage.notes(best.plan)
    if not proved.all():
        notes.append(
            f"The values of {counted((~proved).sum(), 'component')} rest on plans that are not "
            "proved best, and the Copeland scores rest on those."
        )
    in_file = sorted(
        range(len(damage)),
        key=lambda each: (damage.components[each].kind, damage.components[each].row),
    )
    columns = (
        times._asdict()
        | worths._asdict()
        | {"proved": proved, "copeland": urgency["copeland"].astype(int)}
    )
    components = Rows(
        ComponentImportance,
        kind=[damage.components[each].kind for each in in_file],
        id=[damage.components[each].id for each in in_file],
        **{name: values[in_file] for name, values in columns.items()},
    )
    used = {**damage.settings(), "order": damage.names(own["yours"]) if own else None}
    return {
        "components": components,
        "rankings": Rows.from_records(Ranking, [Ranking(*row) for row in rankings]),
    }, used
