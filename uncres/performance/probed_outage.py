"""The `Outage` of any performance: each state is probed once, and remembered.

Gains come from the performance's `most_gained`. Without that, nothing is assumed except that a
repair never raises the shortfall. A bottleneck is then found by a *deletion filter*: each component
is brought up in turn, and stays up if that gains nothing. Those that are left down cause the whole
shortfall by themselves, so nothing is gained until one of them is repaired.

Invariant: bit c of `_state` is set exactly while component c is down.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._errors import InputError
from uncres._wording import amount
from uncres.performance.outage import NO_COMPONENT, LinearBound, closures_of, needs_down, walk_along

if TYPE_CHECKING:
    from uncres.performance.base import PerformanceBase

Key = TypeVar("Key")
Value = TypeVar("Value")

# So many states take a few hundred megabytes. Past that, all are forgotten and probed anew.
_MOST_STATES = 500_000


class ProbedOutage:
    """`Outage` says what the public methods do."""

    bottleneck_count = 1

    def __init__(self, performance: "PerformanceBase", links: Ints, nodes: Ints) -> None:
        self.span = performance.span
        self.down = np.zeros(len(links) + len(nodes), bool)
        self._performance = performance
        network = performance.network
        self._names = [f"link {network.links.id[link]}" for link in links]
        self._names += [f"node {network.nodes.id[node]}" for node in nodes]
        ends = performance.parts.ends
        self._closures = closures_of(ends, links, nodes, matters=np.ones(len(ends), bool))
        self._state = 0
        self._shortfalls = {0: 0.0}  # by state
        self._gains: dict[tuple[int, int], Floats] = {}  # by state and barred component

    def set_down(self, component: int, down: bool) -> None:
        if self.down[component] != down:
            self.down[component] = down
            self._state ^= _bit(component)

    def shortfall(self) -> float:
        return self._shortfall_in(self._state)

    def find_gains(self, bottleneck: int, barred: int, gains: Floats) -> float:
        key = (self._state, barred)
        if key not in self._gains:
            declared = self._declared_gains(barred)
            _remember(self._gains, key, self._filter(barred) if declared is None else declared)
        gains[:] = self._gains[key]
        if barred == NO_COMPONENT:
            return 0.0
        return self._shortfall_in(self._state & _bit(barred))

    def linear_bounds(self, order: Ints) -> Iterator[LinearBound]:
        for shortfall in walk_along(self, order):
            # Taking the repaired components down again gains nothing, so this holds for any state.
            gains = self._declared_gains(NO_COMPONENT)
            if gains is None:
                # Any one repair might gain everything. Later states would say less than the first.
                yield LinearBound(shortfall, np.full(len(self.down), shortfall))
                break
            yield LinearBound(shortfall, gains)
        yield from self._bounds_from_single_losses()

    def _bounds_from_single_losses(self) -> Iterator[LinearBound]:
        """The shortfall is at least what any component that is down would lose alone.

        So for any group of components, it is at least the mean over the group of those losses,
        with 0 for each that is up. The groups are the costliest 1, 2, 4, 8 and so on.
        """
        count = len(self.down)
        losses = np.array([self._shortfall_in(_bit(component)) for component in range(count)])
        costliest = np.argsort(-losses, kind="stable")
        for doublings in range(count.bit_length() + 1):
            group = costliest[: 2**doublings]
            gains = np.zeros(count)
            gains[group] = losses[group] / len(group)
            yield LinearBound(float(gains.sum()), gains)

    def _shortfall_in(self, state: int) -> float:
        if state not in self._shortfalls:
            closed = self._closures.part[self._needs_down_in(state).any(axis=1)]
            shortfall = self._performance.shortfall(dict.fromkeys(closed.tolist(), 0.0))
            if shortfall <= self._performance.accuracy.level:
                shortfall = 0.0
            _remember(self._shortfalls, state, min(shortfall, self.span))
            self._require_monotone(state)
        return self._shortfalls[state]

    def _needs_down_in(self, state: int) -> Flags:
        down = [state & _bit(component) != 0 for component in range(len(self.down))]
        return needs_down(self._closures, np.array(down))

    def _filter(self, barred: int) -> Floats:
        """Gains by the deletion filter: the whole shortfall for each member of the bottleneck."""
        shortfall = self.shortfall()
        gains = np.zeros(len(self.down))
        if shortfall == 0:
            return gains
        least_unchanged = shortfall - self._performance.accuracy.level
        left_down = self._state
        for component in np.flatnonzero(self.down).tolist():
            if component == barred:
                continue
            if self._shortfall_in(left_down ^ _bit(component)) >= least_unchanged:
                left_down ^= _bit(component)
            else:
                gains[component] = shortfall
        return gains

    def _declared_gains(self, barred: int) -> Floats | None:
        """The performance's own gains, summed by component, or None if it has none."""
        if self.shortfall() == 0:
            return np.zeros(len(self.down))
        is_down = needs_down(self._closures, self.down)
        rows = np.flatnonzero(is_down.any(axis=1))
        part_gains = self._performance.most_gained(self._closures.part[rows])
        if part_gains is None:
            return None
        part_gains = np.minimum(part_gains, self.span)
        self._require_enough_gains(float(part_gains.sum()))
        needs = self._closures.needs[rows]
        if barred != NO_COMPONENT:
            part_gains[(needs == barred).any(axis=1)] = 0.0
        # A part opens only when all that it needs is up, so any one of those may count it.
        counted_by = needs[np.arange(len(rows)), is_down[rows].argmax(axis=1)]
        return np.bincount(counted_by, part_gains, minlength=len(self.down)).astype(np.float64)

    def _require_monotone(self, state: int) -> None:
        """Compare a new state with the known ones that differ from it in one component."""
        noise = self._performance.noise
        for component, name in enumerate(self._names):
            while_down = self._shortfalls.get(state | _bit(component))
            while_up = self._shortfalls.get(state & ~_bit(component))
            if while_down is not None and while_up is not None and while_up > while_down + noise:
                raise InputError(
                    f"performance: its shortfall rose from {amount(while_down)} to "
                    f"{amount(while_up)} as {name} was repaired; repair plans need one that never "
                    "falls as a share falls"
                )

    def _require_enough_gains(self, total: float) -> None:
        """Reopening everything gains the whole shortfall, so a true bound allows for that."""
        if total < self.shortfall() - self._performance.noise:
            raise InputError(
                f"performance: reopening all closed links gains {amount(self.shortfall())}, but "
                f"its most_gained or tangents allow only {amount(total)}; correct them, or leave "
                "them out"
            )


def _bit(component: int) -> int:
    # Python's integers have any number of bits, and numpy's only 64.
    return 1 << int(component)


def _remember(memory: dict[Key, Value], key: Key, value: Value) -> None:
    if len(memory) >= _MOST_STATES:
        memory.clear()
    memory[key] = value
