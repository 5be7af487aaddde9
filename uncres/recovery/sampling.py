"""The importance of each link over random damage (Fang, Pedroni and Zio, 2016)."""

import itertools
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError, counted
from uncres._progress import OnProgress, Progress
from uncres._rows import Rows
from uncres._workers import Workers
from uncres.network.model import Network, end_ids, place_of
from uncres.recovery.damage import Damage, Works
from uncres.recovery.measures import copeland, timing
from uncres.recovery.planner import Planner

FEWEST_FAILURES = 20
_MOST_PAIRS = 500
_PERCENTILES = np.arange(1, 100)


@dataclass(frozen=True)
class LinkImportance:
    """A link over the samples in which it failed. With too few of those it gets no scores."""

    id: str
    from_node: str
    to_node: str
    failures: int
    too_few: bool
    proved: bool
    copeland_repair_time: int | None
    copeland_delay_worth: int | None
    shortest_path_betweenness: float
    flow_betweenness: float
    random_walk_betweenness: float
    repair_time_percentiles: tuple[float, ...]
    delay_worth_percentiles: tuple[float, ...]


@dataclass(frozen=True)
class Correlation:
    """Spearman's correlation of two measures over the ranked links; None if one does not vary."""

    a: str
    b: str
    spearman: float | None


class Sampler:
    """Draws one set of failed links, by a stream of its own, and measures them."""

    def __init__(self, works: Works, failures: int | None, delay: float, seed: int) -> None:
        self.works, self.failures, self.delay, self.seed = works, failures, delay, seed
        self.links = works.components("link")
        self._chances = _chances(works.network, failures, works.notes)[
            [each.row for each in self.links]
        ]
        self._durations = works.durations(self.links)

    def compile(self) -> None:
        with self.works.flow.trial():
            count = len(self.links)
            self._planner(np.arange(min(max(self.failures or count, 2), count))).compile()

    def _planner(self, drawn: Ints) -> Planner:
        failed = [self.links[each] for each in drawn]
        return Planner(Damage(self.works, failed, self._durations[drawn]), self.seed)

    def __call__(self, sample: int) -> list[tuple[int, float, float, bool]] | None:
        """Each failed link's row and measures; None if the time ran out, unless it is the first."""
        generator, chances = np.random.default_rng([sample, self.seed]), self._chances
        if self.failures is None:
            drawn = np.flatnonzero(generator.random(len(chances)) < chances)
        else:
            drawn = np.sort(
                generator.choice(len(chances), self.failures, False, chances / chances.sum())
            )
        if not len(drawn):
            return []
        with self.works.flow.trial():
            planner = self._planner(drawn)
            measured = timing(planner, planner.best(planner.greedy()[0].order), self.delay)
        rows = [self.links[each].row for each in drawn]
        found = list(zip(rows, *(each.tolist() for each in measured), strict=True))
        return None if self.works.clock.stopped and sample else found


def _set_up(network: Network, means: dict[str, Any], *terms: Any) -> Sampler:
    sampler = Sampler(works := Works(network, **means), *terms)
    works.clock.expire_in(works.time_limit)
    return sampler


def sample_importance(
    sampler: Sampler, samples: int, workers: Workers, progress: OnProgress
) -> dict[str, Any]:
    """The result's fields for random damage."""
    works, links, seed = sampler.works, sampler.links, sampler.seed
    network, notes, clock = works.network, works.notes, works.clock
    work = partial(
        workers.map_with_setup,
        partial(_set_up, network, works.settings(), sampler.failures, sampler.delay, seed),
        range(samples),
        "Drawing damage",
        lambda step: clock.announce(step.stage, step.done, step.total),
        ready=sampler,
        stop=lambda: clock.stopped,
    )
    sampler.compile()
    answers = clock.run(work, works.time_limit, progress)
    done, seen = len(answers), [list[tuple[float, float, bool]]() for _ in links]
    for row, time, worth, proved in itertools.chain.from_iterable(each or () for each in answers):
        seen[row].append((time, worth, proved))
    if done < samples:
        notes.append(f"Only {done:,} of the {counted(samples, 'sample')} were drawn.")

    progress(Progress("Finding betweenness"))
    counts = np.array([len(each) for each in seen])
    ranked = counts >= FEWEST_FAILURES
    if not ranked.all():
        notes.append(
            f"Not ranked, having failed in fewer than {FEWEST_FAILURES} samples: "
            f"{counted((~ranked).sum(), 'link')}. More --samples would rank more."
        )
    spread = [
        np.percentile(np.array(each)[:, :2], _PERCENTILES, axis=0).T if each else np.zeros((2, 0))
        for each in seen
    ]
    table = np.array([spread[row] for row in np.flatnonzero(ranked)]).reshape(
        -1, 2, len(_PERCENTILES)
    )
    scores = {
        "copeland_repair_time": copeland(-table[:, 0]),
        "copeland_delay_worth": copeland(table[:, 1]),
    }
    central = _betweenness(network, seed, notes)
    columns = {name: np.full(len(links), None) for name in scores}
    for name, values in scores.items():
        columns[name][ranked] = values.astype(int).tolist()
    rows = Rows(
        LinkImportance,
        id=network.links.id,
        **end_ids(network),
        failures=counts,
        too_few=~ranked,
        proved=[all(proved for _, _, proved in each) for each in seen],
        repair_time_percentiles=[tuple(each[0].tolist()) for each in spread],
        delay_worth_percentiles=[tuple(each[1].tolist()) for each in spread],
        **columns,
        **central,
    )
    measures = scores | {name: values[ranked] for name, values in central.items()}
    pairs = [
        (a, b, _spearman(measures[a], measures[b])) for a, b in itertools.combinations(measures, 2)
    ]
    return {
        "samples": done,
        "links": rows,
        "correlations": Rows.from_records(Correlation, [Correlation(*row) for row in pairs]),
    }


def _chances(network: Network, failures: int | None, notes: list[str]) -> Floats:
    chances = network.links.failure_probability
    if np.isnan(chances).all():
        if failures is None:
            raise InputError(
                f"{network.origin}: no link has a failure_probability; add that column, "
                "or say how many links fail with --failures K"
            )
        notes.append("No link has a failure_probability, so all were taken to be equally likely.")
        chances = np.ones(len(chances))
    if len(missing := np.flatnonzero(np.isnan(chances))):
        raise InputError(
            f"{place_of(network, missing[0])}: link {network.links.id[missing[0]]} has no "
            "failure_probability; fill it in, with 0 if it never fails"
        )
    if (failures or 1) > (possible := int((chances > 0).sum())):
        raise InputError(
            f"failures: only {counted(possible, 'link')} can fail; ask for no more than that"
        )
    return chances


def _betweenness(network: Network, seed: int, notes: list[str]) -> dict[str, Floats]:
    from uncres.recovery import betweenness  # scipy's import takes longer than most commands

    nodes = network.nodes
    sources, sinks = (
        sorted(np.flatnonzero(each).tolist(), key=nodes.id.__getitem__)
        for each in (nodes.supply, nodes.demand)
    )
    total, most = len(sources) * len(sinks), int(np.clip(2e6 / len(network.links), 20, _MOST_PAIRS))
    chosen = np.random.default_rng(seed).choice(total, min(total, most), replace=False)
    pairs = [(sources[each // len(sinks)], sinks[each % len(sinks)]) for each in np.sort(chosen)]
    pairs = [(source, sink) for source, sink in pairs if source != sink]
    if total > most:
        notes.append(
            f"Betweenness is from {most} random pairs of the {total:,} of supply and demand."
        )
    measures = (betweenness.shortest_path, betweenness.flow, betweenness.random_walk)
    return {f"{measure.__name__}_betweenness": measure(network, pairs) for measure in measures}


def _spearman(first: Floats, second: Floats) -> float | None:
    """A Copeland score over one criterion is a rank with ties averaged, up to scale."""
    ranks = [copeland(values[:, None]) for values in (first, second)]
    if not (ranks[0].any() and ranks[1].any()):
        return None
    return float(np.corrcoef(ranks[0], ranks[1])[0, 1])
