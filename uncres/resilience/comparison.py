"""`compare`: what would probability theory have said?"""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Floats, Ints
from uncres._progress import OnProgress, Progress, ignore
from uncres._result import FrozenMap, Result, Rows, percent
from uncres.network.model import Network
from uncres.resilience.disruption import Disruption
from uncres.resilience.evaluation import (
    SHORT_LIST,
    LinkResilience,
    Method,
    evaluate_exposure,
    ranked,
    ranking,
)
from uncres.resilience.exposure import Exposure
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.text import DistributionLike

_SAMPLES_PER_BLOCK = 32_768
_Z_95 = 1.959963984540054


@dataclass(frozen=True)
class LinkComparison(LinkResilience):
    """A link's belief degree, beside the probability of coping and its 95 % interval."""

    probability: float
    interval: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Comparison(Result):
    """The result of `compare`. Its resilience and probability are each the least of any link."""

    command: ClassVar[str] = "compare"

    max_flow: float
    resilience: float
    probability: float
    suggested_threshold: float | None
    links: Rows[LinkComparison]

    def weakest(self, count: int | None = SHORT_LIST) -> list[LinkComparison]:
        """The weakest links, in the order that `evaluate` gives them."""
        return [self.links[row] for row in ranking(self.links)[:count]]

    def summary(self) -> str:
        return (
            f"You can be {percent(self.resilience)} sure that the network copes when any one link "
            f"is hit; probability theory would have said {percent(self.probability)}."
        )

    def _rows(self) -> Rows[Any]:
        return self.links


def compare(
    network: Network,
    *,
    threshold: float = settings.THRESHOLD.default,
    horizon: float = settings.HORIZON.default,
    drop: DistributionLike = settings.DROP.default,
    repair: DistributionLike = settings.REPAIR.default,
    floor: float = settings.FLOOR.default,
    target: float | None = settings.TARGET.default,
    belief: float = settings.ASSURED_BELIEF.default,
    method: Method = settings.EVALUATE_METHOD.default,
    points: int = settings.POINTS.default,
    samples: int = settings.SAMPLES.default,
    law: Literal["same", "gaussian"] = settings.LAW.default,
    seed: int = settings.SEED.default,
    progress: OnProgress | None = None,
) -> Comparison:
    """Set a Monte Carlo probability of coping beside each belief degree of `evaluate`.

    The drop and the repair time are drawn independently, `samples` times: from the same
    distribution functions, or with `law="gaussian"` from the classical normal and lognormal.
    """
    disruption = Disruption.read(threshold, horizon, drop, repair, floor, target)
    samples, seed = settings.SAMPLES.read(samples), settings.SEED.read(seed)
    chosen, report = settings.LAW.read(law), progress or ignore
    evaluation, exposure = evaluate_exposure(network, disruption, belief, method, points, report)

    # A case that copes at its worst, or fails at its best, is settled without a draw.
    cases = np.arange(len(exposure))
    probability = (exposure.shortfall_at(cases, 0) <= exposure.allowed).astype(np.float64)
    unsure = np.flatnonzero(
        (probability > 0) & (exposure.shortfall_at(cases, 1) > exposure.allowed)
    )
    probability[unsure] = _count_coping(exposure, unsure, samples, chosen, seed, report) / samples
    interval = np.column_stack([probability, probability])
    interval[unsure] = _wilson(probability[unsure], samples)

    by_link = probability[exposure.case_of]
    intervals = [tuple(pair) for pair in interval.tolist()]
    return Comparison(
        settings=FrozenMap(
            {**evaluation.settings, "samples": samples, "law": chosen, "seed": seed}
        ),
        notes=evaluation.notes,
        max_flow=evaluation.max_flow,
        resilience=evaluation.resilience,
        probability=float(by_link[ranked(network.connectors)].min(initial=1)),
        suggested_threshold=evaluation.suggested_threshold,
        links=Rows(
            LinkComparison,
            **evaluation.links._columns,
            probability=by_link,
            interval=[intervals[case] for case in exposure.case_of],
        ),
    )


def _count_coping(
    exposure: Exposure, cases: Ints, samples: int, law: str, seed: int, progress: OnProgress
) -> Floats:
    """Every case meets the same draws, so that no link's figure depends on the other links."""
    by_laws: defaultdict[tuple[Distribution, Distribution], list[int]] = defaultdict(list)
    for case in cases:
        by_laws[exposure.laws[case]].append(case)
    coped = np.zeros(len(exposure))
    for block, done in enumerate(range(0, samples if len(cases) else 0, _SAMPLES_PER_BLOCK)):
        progress(Progress("Drawing samples", done, samples))
        size = min(_SAMPLES_PER_BLOCK, samples - done)
        uniform = np.random.default_rng([block, seed]).random((2, size))
        for (drop, repair), alike in by_laws.items():
            drops, repairs = _draw(drop, uniform[0], law), _draw(repair, uniform[1], law)
            for case in alike:
                shortfalls = exposure.shortfall(np.full(size, case), drops, repairs)
                coped[case] += np.count_nonzero(shortfalls <= exposure.allowed)
    return coped[cases]


def _draw(distribution: Distribution, uniform: Floats, law: str) -> Floats:
    with np.errstate(divide="ignore", over="ignore"):
        return (distribution._icdf if law == "same" else distribution._gaussian_icdf)(uniform)


def _wilson(share: Floats, samples: int) -> Floats:
    """Wilson's interval, which stays honest where every draw, or none, copes."""
    pull = _Z_95**2 / samples
    centre = (share + pull / 2) / (1 + pull)
    radius = np.sqrt(pull * share * (1 - share) + pull**2 / 4) / (1 + pull)
    return np.column_stack([np.clip(centre - radius, 0, share), np.clip(centre + radius, share, 1)])
