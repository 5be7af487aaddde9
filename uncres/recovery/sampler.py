"""Samples of random damage, each with the measures of the links that fail in it.

Invariant: a sample depends only on its number and the seed. It has a random stream of its own and
is solved in a trial of its own, so any worker gives the same answer for it.
"""

from dataclasses import dataclass

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._clock import Clock
from uncres._errors import InputError, counted
from uncres.network.model import Network, place_of
from uncres.performance.base import PerformanceBase
from uncres.recovery.components import all_links, repair_laws
from uncres.recovery.damage import DamagedNetwork
from uncres.recovery.measures import Timing, timing_of
from uncres.recovery.options import RepairOptions
from uncres.recovery.planner import Planner
from uncres.uncertain.batch import repair_times

# With one failed link there is nothing to search, so the search would not be compiled.
_FEWEST_LINKS_IN_WARM_UP = 2


class Sampler:
    """Call it with a sample's number. `notes` has what it assumed of the links."""

    def __init__(
        self,
        performance: PerformanceBase,
        failures: int | None,
        options: RepairOptions,
        delay: float,
    ) -> None:
        self.clock = Clock()
        self.notes: list[str] = []
        self._performance = performance
        self._failures = failures
        self._options = options
        self._delay = delay
        network = performance.network
        self._links = all_links(network)
        chances = _failure_chances(network, failures, self.notes)
        self._chances = chances[[link.row for link in self._links]]
        laws = repair_laws(network, self._links, options.repair)
        self._durations = repair_times(laws, options.belief, self.notes)

    def __call__(self, sample: int) -> dict[int, Timing] | None:
        """The measures of each failed link, by its position in the network.

        A sample that the clock cut short gives None, except the first, so that there is a result.
        """
        failed = self._draw(sample)
        if len(failed) == 0:
            return {}
        timings = {}
        with self._performance.trial():
            planner = self._planner(failed)
            best = planner.best()
            for component, link in enumerate(planner.damage.components):
                timings[link.row] = timing_of(planner, best, component, self._delay)
        if self.clock.stopped and sample > 0:
            return None
        return timings

    def warm_up(self) -> None:
        """Compile what the samples will need, so that workers find it stored."""
        wanted = max(self._failures or len(self._links), _FEWEST_LINKS_IN_WARM_UP)
        with self._performance.trial():
            self._planner(np.arange(min(wanted, len(self._links)))).warm_up()

    def _draw(self, sample: int) -> Ints:
        """The links that fail, as rising positions in `_links`."""
        generator = np.random.default_rng([sample, self._options.seed])
        chances = self._chances
        if self._failures is None:
            return np.flatnonzero(generator.random(len(chances)) < chances)
        weights = chances / chances.sum()
        return np.sort(generator.choice(len(chances), self._failures, replace=False, p=weights))

    def _planner(self, failed: Ints) -> Planner:
        components = [self._links[each] for each in failed]
        durations = self._durations[failed]
        return Planner(
            DamagedNetwork(self._performance, components, durations, self._options, self.clock)
        )


@dataclass(frozen=True)
class SamplerSetup:
    """What a worker is sent, to make a sampler of its own."""

    performance: PerformanceBase
    failures: int | None
    options: RepairOptions
    delay: float

    def __call__(self) -> Sampler:
        sampler = Sampler(self.performance, self.failures, self.options, self.delay)
        sampler.clock.expire_in(self.options.time_limit)
        return sampler


def _failure_chances(network: Network, failures: int | None, notes: list[str]) -> Floats:
    """Each link's chance of failing or, if a fixed number of `failures` is drawn, its weight."""
    chances = network.links.failure_probability
    if np.isnan(chances).all():
        if failures is None:
            raise InputError(
                f"{network.origin}: no link has a failure_probability; add that column, "
                "or say how many links fail with --failures K"
            )
        notes.append("No link has a failure_probability, so all were taken to be equally likely.")
        chances = np.ones(len(chances))
    missing = np.flatnonzero(np.isnan(chances))
    if len(missing):
        raise InputError(
            f"{place_of(network, missing[0])}: link {network.links.id[missing[0]]} has no "
            "failure_probability; fill it in, with 0 if it never fails"
        )
    can_fail = int((chances > 0).sum())
    if can_fail < (failures or 1):
        raise InputError(
            f"failures: only {counted(can_fail, 'link')} can fail; ask for no more than that"
        )
    return chances
