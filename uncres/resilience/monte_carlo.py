"""The probability of coping, for each case of a link and for a scenario."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._progress import OnProgress
from uncres._workers import Workers
from uncres.resilience.exposure import Exposure
from uncres.resilience.sampling import Draws, draw, wilson
from uncres.resilience.scenario import Scenario
from uncres.uncertain.distribution import Distribution

Interval = tuple[float, ...]


class MonteCarlo(NamedTuple):
    """What copes at its worst, or fails at its best, is settled without a draw."""

    draws: Draws
    workers: Workers
    progress: OnProgress

    def of_cases(self, exposure: Exposure) -> tuple[Floats, list[Interval]]:
        """Every case meets the same draws, so that no link's figure depends on the other links."""
        cases, samples = np.arange(len(exposure)), self.draws.samples
        hopeful, safe = (exposure.shortfall_at(cases, end) <= exposure.allowed for end in (0, 1))
        probability, unsure = safe.astype(np.float64), np.flatnonzero(hopeful & ~safe)
        interval = np.column_stack([probability, probability])
        if len(unsure):
            probability[unsure] = self._share(partial(_count_cases, exposure, unsure), self.draws)
            interval[unsure] = wilson(probability[unsure], samples)
        return probability, [tuple(pair) for pair in interval.tolist()]

    def of_scenario(self, scenario: Scenario) -> tuple[float, Interval]:
        """Each link and node that is hit has draws of its own."""
        hopeful, safe = scenario.shortfall_at(np.array([0.0, 1.0])) <= scenario.exposure.allowed
        if safe or not hopeful:
            return float(safe), (float(safe),) * 2
        draws = self.draws
        if len(scenario.laws) > 1:
            size = 32 if scenario.hit.carrier.leeway else max(2**15 // scenario.hit.size, 1)
            draws = draws._replace(block=size)
        share = float(self._share(partial(_count_scenario, scenario), draws))
        return share, tuple(wilson(np.array([share]), draws.samples)[0].tolist())

    def _share(self, count: Callable[[Draws, int], Any], draws: Draws) -> Any:
        work = partial(_count_blocks, count, draws)
        counts = self.workers.map(work, draws.batches(), "Drawing samples", self.progress)
        return sum(counts) / draws.samples


def _count_blocks(count: Callable[[Draws, int], Any], draws: Draws, blocks: range) -> Any:
    return sum(count(draws, block) for block in blocks)


def _count_cases(exposure: Exposure, cases: Ints, draws: Draws, block: int) -> Ints:
    by_laws: defaultdict[tuple[Distribution, Distribution], list[int]] = defaultdict(list)
    for place, case in enumerate(cases):
        by_laws[exposure.laws[case]].append(place)
    coped, uniform = np.zeros(len(cases), np.int64), draws.uniform(block, 2)[..., 0]
    for laws, alike in by_laws.items():
        drops, repairs = map(draw, laws, uniform, [draws.law] * 2)
        for place in alike:
            shortfalls = exposure.shortfall(np.full(len(drops), cases[place]), drops, repairs)
            coped[place] = np.count_nonzero(shortfalls <= exposure.allowed)
    return coped


def _count_scenario(scenario: Scenario, draws: Draws, block: int) -> int:
    count = len(scenario.laws)
    drops, repairs = (
        np.column_stack(list(map(draw, laws, columns.T, [draws.law] * count)))
        for laws, columns in zip(
            zip(*scenario.laws, strict=True), draws.uniform(block, 2, count), strict=True
        )
    )
    return int(scenario.copes(drops, repairs).sum())
