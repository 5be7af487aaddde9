"""`closed_form`. It has a module of its own, since sympy is slow to import."""

from uncres import _settings as settings
from uncres._progress import ignore
from uncres.network.conversion import in_time_unit
from uncres.network.model import Network
from uncres.network.time_units import TimeUnit
from uncres.performance.flow.performance import MaxFlowPerformance
from uncres.resilience.assessment import Assessment
from uncres.resilience.closed_form import ClosedForm, closed_form_of, ramp_link
from uncres.resilience.disruption import Disruption
from uncres.resilience.evaluation import one_link
from uncres.resilience.exposure import Exposure
from uncres.uncertain.text import DistributionLike


def closed_form(
    network: Network,
    link: str | int,
    *,
    horizon: float = settings.HORIZON.default,
    time_unit: TimeUnit | None = settings.TIME_UNIT.default,
    drop: DistributionLike = settings.DROP.default,
    repair: DistributionLike = settings.REPAIR.default,
    floor: float = settings.FLOOR.default,
    target: float | None = settings.TARGET.default,
    both_ways: bool = settings.BOTH_WAYS.default,
) -> ClosedForm:
    """Give one link's response under the maximum flow as sympy expressions.

    Parameters
    ----------
    network : Network
        From `read_network` or `from_networkx`.
    link : str or int
        The link's id.
    horizon, time_unit, drop, repair, floor, target, both_ways
        As in `evaluate`.

    Returns
    -------
    ClosedForm

    Notes
    -----
    The inverse at alpha is the value that the response stays below with that belief. So the
    assured response at a belief is the inverse at 1 minus it.

    Examples
    --------
    >>> form = uncres.closed_form(uncres.read_network("road7"), 1)
    >>> form.response.expression.args[1].expr
    1 - T*(D - 2)**2/(280*D)
    >>> round(form.inverse(1 - 0.9), 4)
    0.8862
    """
    network, unit = in_time_unit(network, settings.TIME_UNIT.read(time_unit))
    disruption = Disruption.read(
        settings.THRESHOLD.default, horizon, drop, repair, floor, target, unit
    )
    both_ways = settings.BOTH_WAYS.read(both_ways)
    performance = MaxFlowPerformance(network)
    row = one_link(network, str(link))
    curves = performance.quick_link_curves(both_ways, ignore)
    exposure = Exposure(Assessment(performance, disruption, both_ways), curves)
    return closed_form_of(ramp_link(exposure, row))
