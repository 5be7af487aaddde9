"""What every hit of one evaluation is judged by."""

from uncres.performance.base import PerformanceBase
from uncres.resilience.disruption import Disruption
from uncres.resilience.response import allowed_shortfall


class Assessment:
    """A network copes with a hit if the shortfall of its response is at most `allowed`."""

    def __init__(
        self, performance: PerformanceBase, disruption: Disruption, both_ways: bool = False
    ) -> None:
        self.performance = performance
        self.network = performance.network
        self.disruption = disruption
        self.both_ways = both_ways
        self.service = disruption.service(performance.span)
        self.allowed = allowed_shortfall(disruption.threshold)
