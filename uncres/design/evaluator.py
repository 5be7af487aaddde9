"""A design as `evaluate` sees it. That has the last word on whether a design is feasible."""

from uncres.network.model import Network
from uncres.resilience.disruption import Disruption
from uncres.resilience.evaluation import Evaluation, evaluate
from uncres.resilience.exposure import Exposure, FlowExposure


def exposure_of(design: Network, disruption: Disruption) -> Exposure:
    return FlowExposure(design, disruption)


def evaluation_of(design: Network, disruption: Disruption, belief: float) -> Evaluation:
    return evaluate(design, **vars(disruption), belief=belief)
