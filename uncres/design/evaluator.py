"""A design as `evaluate` sees it. That has the last word on whether a design is feasible."""

from collections.abc import Sequence
from typing import NamedTuple

from uncres._progress import ignore
from uncres._workers import Workers
from uncres.network.model import Network
from uncres.performance.flow.performance import MaxFlowPerformance
from uncres.resilience.assessment import Assessment
from uncres.resilience.disruption import Disruption
from uncres.resilience.evaluation import Evaluator
from uncres.resilience.exposure import Exposure
from uncres.resilience.options import EvaluationOptions
from uncres.resilience.results import Evaluation
from uncres.resilience.scenario import Scenario
from uncres.resilience.scenario_exposure import ScenarioExposure


class Trial(NamedTuple):
    """A design as a network of its own, and what it is hit by."""

    network: Network
    disruption: Disruption
    scenarios: Sequence[Scenario]
    both_ways: bool

    def exposures(self) -> tuple[Exposure, list[ScenarioExposure]]:
        """The exposure to single hits, and that to each scenario."""
        performance = MaxFlowPerformance(self.network)
        assessment = Assessment(performance, self.disruption, self.both_ways)
        curves = performance.quick_link_curves(self.both_ways, progress=ignore)
        scenarios = [ScenarioExposure(assessment, each) for each in self.scenarios]
        return Exposure(assessment, curves), scenarios

    def evaluation(self, belief: float) -> Evaluation:
        options = EvaluationOptions(
            disruption=self.disruption,
            belief=belief,
            hit=next((each for each in self.scenarios if each.name is None), Scenario()),
            scenarios=tuple(each for each in self.scenarios if each.name is not None),
            both_ways=self.both_ways,
        )
        return Evaluator(MaxFlowPerformance(self.network), options, Workers(), ignore).evaluate()
