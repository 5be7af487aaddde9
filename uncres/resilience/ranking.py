"""Which links and scenarios are the weakest."""

import math
from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Flags, Floats, Ints
from uncres._rows import Rows
from uncres.resilience.exposure import Exposure
from uncres.resilience.records import ScenarioResilience

Ranked = TypeVar("Ranked", bound=ScenarioResilience)

SHORT_LIST = 10
# Belief degrees are exact to this many decimals, so those that agree this far are tied.
_DECIMALS = 9
_TIE = 10.0**-_DECIMALS
# A suggested threshold stays this share clear of the shortfall that it must exclude.
_MARGIN = 1e-6


def ranked(connectors: Flags) -> Flags:
    """The links that the network's resilience rests on: all but connectors, if there are others."""
    return connectors if connectors.all() else ~connectors


def weakest_first(links: Rows[Any]) -> Ints:
    """The ranked links' positions: by resilience, and then by expected response."""
    rows = np.flatnonzero(ranked(links.column("connector")))
    resilience = links.column("resilience")[rows].round(_DECIMALS)
    # Single precision hides rounding error, and still tells tiny shortfalls apart.
    shortfall = (1 - links.column("expected_response")[rows]).astype(np.float32)
    return rows[np.lexsort([-shortfall, resilience])]


def tied_at(links: Rows[Any], resilience: float) -> list[str]:
    """The ids of the ranked links whose resilience is as low as this."""
    is_tied = links.column("resilience") - resilience < _TIE
    return list(links.column("id")[is_tied & ranked(links.column("connector"))])


def worst_first(scenarios: Iterable[Ranked]) -> list[Ranked]:
    def key(each: Ranked) -> tuple[float, float]:
        return round(each.resilience, _DECIMALS), round(each.expected_response, _DECIMALS)

    return sorted(scenarios, key=key)


def suggest_threshold(exposure: Exposure, resilience: Floats) -> float | None:
    """Where most links have resilience 1, a round threshold that tells the weakest ones apart."""
    is_ranked = ranked(exposure.assessment.network.connectors)
    weak_count = np.count_nonzero(resilience[is_ranked] < 1)
    if weak_count >= SHORT_LIST or 2 * weak_count >= np.count_nonzero(is_ranked):
        return None
    cases = exposure.case_of[is_ranked & (exposure.case_of > 0)]
    for belief in (settings.ASSURED_BELIEF.default, 1.0):
        shortfalls = exposure.shortfall_at(np.arange(len(exposure)), belief)[cases]
        largest = np.sort(shortfalls[shortfalls > _TIE])[::-1][:SHORT_LIST]
        if len(largest) > weak_count:
            return _round_threshold_excluding(float(largest[-1]))
    return None


def _round_threshold_excluding(shortfall: float) -> float:
    """1 minus the shortfall, where that is first rounded down to one significant digit."""
    allowed = shortfall * (1 - _MARGIN)
    decimals = -math.floor(math.log10(allowed))
    return round(1 - math.floor(allowed * 10.0**decimals) / 10.0**decimals, decimals)
