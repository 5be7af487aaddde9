"""`evaluate`: how sure can I be that the network copes when a link is hit?"""

from functools import partial

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError, at, counted, quote
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress
from uncres._rows import Rows
from uncres._wording import amount
from uncres._workers import Workers
from uncres.network.ids import select
from uncres.network.model import Network, end_ids
from uncres.performance.base import PerformanceBase
from uncres.performance.link_curves import link_curves
from uncres.resilience.assessment import Assessment
from uncres.resilience.exposure import Exposure
from uncres.resilience.measures import Measures
from uncres.resilience.options import EvaluationOptions
from uncres.resilience.ranking import ranked, suggest_threshold, worst_first
from uncres.resilience.records import Explanation, LinkResilience, ScenarioResilience
from uncres.resilience.results import Evaluation
from uncres.resilience.scenario_exposure import ScenarioExposure, expose_to
from uncres.resilience.table_ends import notes_on_table_ends


class Evaluator:
    """The exposures of a network's links and scenarios, and the evaluation that they give."""

    def __init__(
        self,
        performance: PerformanceBase,
        options: EvaluationOptions,
        workers: Workers,
        progress: OnProgress,
    ) -> None:
        self.performance = performance
        self.network = performance.network
        self.options = options
        self.workers = workers
        self.progress = progress
        self.explained = (
            None if options.explain is None else one_link(self.network, options.explain)
        )
        assessment = Assessment(performance, options.disruption, options.both_ways)
        self.scenarios = [expose_to(assessment, each) for each in options.all_scenarios]
        self.listed_links = self._links_to_list()
        curves = link_curves(performance, self.listed_links, options.both_ways, workers, progress)
        self.exposure = Exposure(assessment, curves)

    def evaluate(self) -> Evaluation:
        options = self.options
        measures = self.exposure.measure(options.belief, options.table_points, self.progress)
        unnamed, named = self._measure_scenarios()
        resilience = self.of_network(
            by_link=measures.resilience,
            unnamed=unnamed.resilience if unnamed else None,
            named=[each.resilience for each in named[:1]],
        )
        scenarios = [unnamed, *named] if unnamed else named
        resiliences = np.append(
            measures.resilience[self.listed_links], [each.resilience for each in scenarios]
        )
        table_notes = notes_on_table_ends(resiliences, options.belief, options.table_points)
        carried = self.performance.throughput
        settings = options.settings() | self.performance.settings() | dict(self.network.settings)
        return Evaluation(
            settings=FrozenMap(settings),
            notes=tuple(dict.fromkeys([*self._notes(), *table_notes])),
            network=self.network,
            max_flow=carried.max_flow if carried else None,
            resilience=resilience,
            cut=carried.cut_links if carried else (),
            cut_supplies=carried.cut_supplies if carried else (),
            cut_demands=carried.cut_demands if carried else (),
            trips=carried.trips if carried else None,
            unserved_trips=carried.unserved_trips if carried else None,
            suggested_threshold=suggest_threshold(self.exposure, measures.resilience),
            scenario=unnamed,
            scenarios=Rows.from_records(ScenarioResilience, named),
            explanation=self._explanation(measures),
            links=self._link_rows(measures),
            _exposure=self.exposure,
        )

    def of_network(self, by_link: Floats, unnamed: float | None, named: list[float]) -> float:
        """The network's belief or probability of coping, from its links' and its scenarios'."""
        if unnamed is not None:
            return unnamed
        lists_all = len(self.listed_links) == len(self.network.links)
        if named and not (lists_all and self.performance.rests_on_single_links):
            return min(named)
        return float(by_link[ranked(self.network.connectors)].min(initial=1))

    def _links_to_list(self) -> Ints:
        if self.scenarios and self.performance.note_on_fewer_links:
            return np.array(sorted({link for each in self.scenarios for link in each.links}), int)
        return np.arange(len(self.network.links))

    def _measure_scenarios(self) -> tuple[ScenarioResilience | None, list[ScenarioResilience]]:
        """The unnamed scenario, and the named ones with the worst first."""
        work = partial(_measure_scenario, self.scenarios, self.options)
        numbers = range(len(self.scenarios))
        measured = self.workers.map(work, numbers, "Following scenarios", self.progress)
        unnamed = next((each for each in measured if each.name is None), None)
        return unnamed, worst_first(each for each in measured if each.name is not None)

    def _link_rows(self, measures: Measures) -> Rows[LinkResilience]:
        links = self.network.links
        rows = Rows(
            LinkResilience,
            id=links.id,
            **end_ids(self.network),
            capacity=links.capacity,
            directed=links.directed,
            connector=self.network.connectors,
            loss=self.exposure.curves.loss,
            resilience=measures.resilience,
            expected_response=measures.expected_response,
            assured_response=measures.assured_response,
            drop=links.drop,
            repair=links.repair,
        )
        return rows if len(self.listed_links) == len(links) else rows.take(self.listed_links)

    def _explanation(self, measures: Measures) -> Explanation | None:
        if self.explained is None:
            return None
        from uncres.resilience.explanation import explain  # Importing sympy is slow.

        resilience = float(measures.resilience[self.explained])
        return explain(self.exposure, self.explained, resilience, self.options.table_points)

    def _notes(self) -> list[str]:
        return [
            *self.network.notes,
            *self._notes_on_scenarios(),
            *self.options.disruption.notes(self.network),
            *self.performance.notes(),
            *_notes_on_target(self.exposure.assessment),
            *_notes_on_connectors(self.network),
            *self.performance.notes_on_hits(),
            *self.workers.notes,
        ]

    def _notes_on_scenarios(self) -> list[str]:
        notes = [note for each in self.scenarios for note in each.notes]
        leeway = max((each.leeway for each in self.scenarios), default=0)
        if leeway and self.options.table_points is None:
            notes.append(f"A scenario's expected response is good to about {leeway:g}.")
        if self.scenarios and self.performance.note_on_fewer_links:
            notes.append(self.performance.note_on_fewer_links)
        return notes


def one_link(network: Network, name: str) -> int:
    """The position of the link that is to be explained."""
    with at("explain"):
        rows, _ = select(name, network.links.id, "link")
        if len(rows) > 1:
            raise InputError(f"{quote(name)} is several links; name one")
    return int(rows[0])


def _measure_scenario(
    scenarios: list[ScenarioExposure], options: EvaluationOptions, number: int
) -> ScenarioResilience:
    # A task is a number, so that a worker gets all scenarios at once and they share one solver.
    return scenarios[number].measure(options.belief, options.table_points)


def _notes_on_target(assessment: Assessment) -> list[str]:
    service = assessment.service
    if service.full <= service.intact:
        return []
    return [
        f"The target of {amount(service.full)} is above the maximum flow of "
        f"{amount(service.intact)}, so service is short even without a hit."
    ]


def _notes_on_connectors(network: Network) -> list[str]:
    connectors = int(network.connectors.sum())
    if not 0 < connectors < len(network.links):
        return []
    return [
        "The network's resilience and the ranking leave out "
        f"{counted(connectors, 'connector')} of the traffic zones."
    ]
