"""A design as `evaluate` sees it. That has the last word on whether a design is feasible."""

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


def exposure_of(design: Network, disruption: Disruption) -> Exposure:
    performance = MaxFlowPerformance(design)
    curves = performance.quick_link_curves(both_ways=False, progress=ignore)
    return Exposure(Assessment(performance, disruption), curves)


def evaluation_of(design: Network, disruption: Disruption, belief: float) -> Evaluation:
    options = EvaluationOptions(disruption=disruption, belief=belief)
    return Evaluator(MaxFlowPerformance(design), options, Workers(), ignore).evaluate()
