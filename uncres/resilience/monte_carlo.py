"""The probability of coping, by plain Monte Carlo sampling with Wilson's interval.

Every drop and repair time is drawn independently. A hit that copes at its worst, or fails at its
best, is settled without a draw. Each block of draws has a random stream of its own, so the answer
is the same on any number of workers.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._progress import OnProgress
from uncres._workers import Workers
from uncres.resilience.disruption import Laws
from uncres.resilience.exposure import Exposure
from uncres.resilience.sampling import Draws, draw, wilson
from uncres.resilience.scenario_exposure import ScenarioExposure
from uncres.uncertain.distribution import Distribution

Interval: TypeAlias = tuple[float, float]
# It takes the draws and the number of a block, and says how often each hit was coped with.
_Count: TypeAlias = Callable[[Draws, int], Ints]

# Where probes are dear, a block is this small, so that progress shows and workers can share it.
_SMALL_BLOCK = 32
# Otherwise a block of a scenario's draws holds about this many numbers.
_NUMBERS_PER_BLOCK = 2**15


@dataclass(frozen=True)
class MonteCarlo:
    draws: Draws
    workers: Workers
    progress: OnProgress

    def of_cases(self, exposure: Exposure) -> tuple[Floats, list[Interval]]:
        """Every case meets the same draws, so that no link's figure depends on the other links."""
        cases = np.arange(len(exposure))
        copes_at_best = exposure.shortfall_at(cases, 0) <= exposure.allowed
        copes_at_worst = exposure.shortfall_at(cases, 1) <= exposure.allowed
        probability = copes_at_worst.astype(np.float64)
        interval = np.column_stack([probability, probability])
        unsure = np.flatnonzero(copes_at_best & ~copes_at_worst)
        if len(unsure):
            count = partial(_count_cases, exposure, unsure)
            probability[unsure] = self._share_coping(count, self.draws)
            interval[unsure] = wilson(probability[unsure], self.draws.samples)
        return probability, [(low, high) for low, high in interval.tolist()]

    def of_scenario(self, scenario: ScenarioExposure) -> tuple[float, Interval]:
        best, worst = scenario.shortfall_at(np.array([0.0, 1.0]))
        if worst <= scenario.assessment.allowed:
            return 1.0, (1.0, 1.0)
        if best > scenario.assessment.allowed:
            return 0.0, (0.0, 0.0)
        draws = self._draws_for(scenario)
        probability = self._share_coping(partial(_count_scenario, scenario), draws)
        low, high = wilson(probability, draws.samples)[0].tolist()
        return probability.item(), (low, high)

    def _draws_for(self, scenario: ScenarioExposure) -> Draws:
        """With several components each draw has a curve to trace, so the blocks are smaller."""
        if len(scenario.laws) == 1:
            return self.draws
        if scenario.assessment.performance.accuracy.expected_response:
            return self.draws._replace(block=_SMALL_BLOCK)
        return self.draws._replace(block=max(_NUMBERS_PER_BLOCK // scenario.hit.size, 1))

    def _share_coping(self, count: _Count, draws: Draws) -> Floats:
        work = partial(_count_blocks, count, draws)
        counts = self.workers.map(work, draws.batches(), "Drawing samples", self.progress)
        return np.asarray(np.sum(counts, axis=0) / draws.samples)


def _count_blocks(count: _Count, draws: Draws, blocks: range) -> Ints:
    return np.asarray(sum(count(draws, block) for block in blocks))


def _count_cases(exposure: Exposure, cases: Ints, draws: Draws, block: int) -> Ints:
    places_by_laws: defaultdict[Laws, list[int]] = defaultdict(list)
    for place, case in enumerate(cases):
        places_by_laws[exposure.laws[case]].append(place)
    for_drops, for_repairs = draws.uniform(block, 2)[..., 0]
    coped = np.zeros(len(cases), np.int64)
    for laws, places in places_by_laws.items():
        drops = draw(laws.drop, for_drops, draws.law)
        repairs = draw(laws.repair, for_repairs, draws.law)
        for place in places:
            shortfalls = exposure.shortfall(np.full(len(drops), cases[place]), drops, repairs)
            coped[place] = np.count_nonzero(shortfalls <= exposure.allowed)
    return coped


def _count_scenario(scenario: ScenarioExposure, draws: Draws, block: int) -> Ints:
    for_drops, for_repairs = draws.uniform(block, 2, len(scenario.laws))
    drops = _draw_columns([each.drop for each in scenario.laws], for_drops, draws.law)
    repairs = _draw_columns([each.repair for each in scenario.laws], for_repairs, draws.law)
    return np.array([np.count_nonzero(scenario.copes(drops, repairs))])


def _draw_columns(distributions: Sequence[Distribution], uniform: Floats, law: str) -> Floats:
    columns = zip(distributions, uniform.T, strict=True)
    return np.column_stack([draw(distribution, column, law) for distribution, column in columns])
