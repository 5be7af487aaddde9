"""A network with some components down, and what any plan to repair them loses.

The *loss* of a plan is its shortfall, integrated over time up to the horizon. The shortfall changes
only when a repair ends, so that is a sum. The *residual* is the loss as a share of the loss with no
repairs at all.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._clock import Clock
from uncres._errors import counted
from uncres.performance.base import PerformanceBase
from uncres.recovery.components import Component, failed_components, names_of, repair_laws
from uncres.recovery.options import NamedDamage, RepairOptions
from uncres.recovery.schedule import (
    RepairJobs,
    Schedule,
    empty_schedule,
    fill_schedule,
    fill_shortfalls,
)
from uncres.uncertain.batch import repair_times

# Two losses are equal if they differ by at most this share of the span times all repair times.
# That is a hundred times the rounding error of a shortfall.
_LOSS_ROUNDING = 1e-10


class Plan(NamedTuple):
    order: Ints  # the components, as the crews take them
    end: Floats  # by component: when its repair ends
    crew: Ints  # by component: who repairs it, counting from 0
    loss: float


class DamagedNetwork:
    """A performance with failed components. It changes the performance, unless it is in a trial.

    The `components` are links and then nodes. Everywhere else, a component is its position there.
    """

    def __init__(
        self,
        performance: PerformanceBase,
        components: Sequence[Component],
        durations: Floats,
        options: RepairOptions,
        clock: Clock,
    ) -> None:
        self.performance = performance
        self.components = components
        self.options = options
        self.outage = performance.outage(links=self._rows_of("link"), nodes=self._rows_of("node"))
        total_duration = float(durations.sum())
        # By default the horizon reaches past the last repair, so that this one counts too.
        horizon = options.horizon or total_duration + float(durations.max())
        self.jobs = RepairJobs(
            duration=durations,
            crew_count=min(options.crews, len(components)),
            horizon=horizon,
            stop=clock.stop,
        )
        self.first_shortfall = float(self.shortfalls(np.zeros(0, np.int64))[0])
        self.tolerance = _LOSS_ROUNDING * performance.span * min(horizon, total_duration)
        self._no_release = np.zeros(len(components))

    def _rows_of(self, kind: str) -> Ints:
        return np.array([each.row for each in self.components if each.kind == kind], np.int64)

    def __len__(self) -> int:
        return len(self.components)

    def shortfalls(self, sequence: Ints) -> Floats:
        """The shortfall with all components down, and after each of these has been repaired."""
        shortfalls = np.empty(len(sequence) + 1)
        fill_shortfalls(self.outage, sequence, shortfalls)
        return shortfalls

    def loss(self, end: Floats, horizon: float) -> float:
        """The loss up to a horizon, if each component's repair ends at its `end`."""
        sequence = end.argsort(kind="stable")
        times = np.minimum(end[sequence], horizon)
        # The importance measures call this so often that `np.diff` would be too slow.
        intervals = times.copy()
        intervals[1:] -= times[:-1]
        return float(intervals @ self.shortfalls(sequence[:-1]))

    def schedule(self, order: Ints, release: Floats | None = None) -> Schedule:
        """When and by whom each component is repaired. None starts before its `release` time."""
        schedule = empty_schedule(self.jobs)
        release = self._no_release if release is None else release
        fill_schedule(schedule, order, self.jobs.duration, release)
        return schedule

    def plan(self, order: Ints, release: Floats | None = None) -> Plan:
        """The schedule of an order, and its loss."""
        schedule = self.schedule(order, release)
        return Plan(order, schedule.end, schedule.crew, self.loss(schedule.end, self.jobs.horizon))

    def residual(self, loss: float) -> float:
        loss_without_repairs = self.first_shortfall * self.jobs.horizon
        if loss_without_repairs == 0:
            return 0.0
        return min(loss / loss_without_repairs, 1.0)

    def names(self, order: Ints) -> tuple[str, ...]:
        """An order as a caller would write it."""
        names = names_of(self.components)
        return tuple(names[component] for component in order)

    def settings(self, own_order: Ints | None) -> dict[str, Any]:
        """What a result's settings say of the damage and its repair."""
        return {
            "failed_links": tuple(each.id for each in self.components if each.kind == "link"),
            "failed_nodes": tuple(each.id for each in self.components if each.kind == "node"),
            **self.options.settings(),
            "horizon": self.jobs.horizon,
            "order": None if own_order is None else self.names(own_order),
        }

    def notes_on(self, plan: Plan) -> list[str]:
        late = int((plan.end > self.jobs.horizon).sum())
        if late == 0:
            return []
        return [
            f"The horizon ends before {counted(late, 'repair')}, whose order is therefore open."
        ]


def apply_damage(
    performance: PerformanceBase,
    named: NamedDamage,
    options: RepairOptions,
    clock: Clock,
    notes: list[str],
) -> DamagedNetwork:
    """The network with the named components down. `notes` is told what was assumed of them."""
    components = failed_components(performance.network, named, notes)
    laws = repair_laws(performance.network, components, options.repair)
    durations = repair_times(laws, options.belief, notes)
    return DamagedNetwork(performance, components, durations, options, clock)
