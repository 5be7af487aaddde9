"""The importance of each link over random damage (Fang, Pedroni and Zio, 2016)."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError, counted
from uncres._progress import OnProgress, Progress
from uncres._result import Rows
from uncres.network.model import Network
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


def sample_importance(
    works: Works, samples: int, failures: int | None, delay: float, seed: int, progress: OnProgress
) -> dict[str, Any]:
    """The result's fields for random damage."""
    network, notes = works.network, works.notes
    links = works.components("link")
    chances = _chances(network, failures, notes)[[link.row for link in links]]
    durations = works.durations(links)
    seen: list[list[tuple[float, float, bool]]] = [[] for _ in links]

    def planner_for(drawn: Ints) -> Planner:
        return Planner(Damage(works, [links[each] for each in drawn], durations[drawn]), seed)

    def work() -> int:
        for done, drawn in enumerate(_draw(chances, failures, samples, seed)):
            works.clock.announce("Drawing damage", done, samples)
            if len(drawn):
                planner = planner_for(drawn)
                measured = timing(planner, planner.best(planner.greedy()[0].order), delay)
                planner.damage.clear()
                if works.clock.stopped and done:
                    return done
                for each, *values in zip(drawn, *measured, strict=True):
                    seen[links[each].row].append(tuple(values))
            if works.clock.stopped:
                return done + 1
        return samples

    first = planner_for(np.arange(min(max(failures or len(links), 2), len(links))))
    first.compile()
    first.damage.clear()
    done = works.clock.run(work, works.time_limit, progress)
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
        **network._ends(),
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
    return {"samples": done, "links": rows, "correlations": Rows._of(Correlation, pairs)}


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
            f"{network._place(missing[0])}: link {network.links.id[missing[0]]} has no "
            "failure_probability; fill it in, with 0 if it never fails"
        )
    if (failures or 1) > (possible := int((chances > 0).sum())):
        raise InputError(
            f"failures: only {counted(possible, 'link')} can fail; ask for no more than that"
        )
    return chances


def _draw(chances: Floats, failures: int | None, samples: int, seed: int) -> Iterator[Ints]:
    """Each sample has its own stream, so that it does not depend on those before it."""
    for sample in range(samples):
        generator = np.random.default_rng([sample, seed])
        if failures is None:
            yield np.flatnonzero(generator.random(len(chances)) < chances)
        else:
            yield np.sort(
                generator.choice(len(chances), failures, replace=False, p=chances / chances.sum())
            )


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
