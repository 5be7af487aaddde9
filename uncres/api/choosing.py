"""The one place that decides which performance an analysis gets."""

from uncres._errors import InputError
from uncres._progress import OnProgress, Progress
from uncres.formats.trips.loading import to_trips
from uncres.network.model import Network, require_network
from uncres.network.trips import TripsLike
from uncres.performance.base import PerformanceBase
from uncres.performance.flow.performance import MaxFlowPerformance
from uncres.performance.own import OwnPerformance
from uncres.performance.protocol import Performance


def choose_performance(
    network: Network, own: Performance | None, trips: TripsLike | None, progress: OnProgress
) -> PerformanceBase:
    """The caller's own performance, or else the trips that fit, or else the maximum flow."""
    require_network(network)
    if own is not None:
        if trips is not None:
            raise InputError("trips: they are a performance too; pass either trips or performance")
        return OwnPerformance(network, own)
    if trips is not None:
        from uncres.performance.trips.performance import TripsPerformance  # scipy is slow to load.

        table = to_trips(trips, network)
        progress(Progress("Finding the trips that fit"))
        return TripsPerformance(network, table)
    progress(Progress("Finding the maximum flow"))
    return MaxFlowPerformance(network)
