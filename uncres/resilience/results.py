"""What `evaluate` and `compare` return."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from uncres._errors import listing, some
from uncres._rows import Rows
from uncres._wording import percent
from uncres.network.result import NetworkResult
from uncres.resilience.exposure import Exposure
from uncres.resilience.ranking import SHORT_LIST, tied_at, weakest_first
from uncres.resilience.records import (
    Explanation,
    LinkComparison,
    LinkResilience,
    ScenarioComparison,
    ScenarioResilience,
)
from uncres.resilience.table_ends import belief_in_words


@dataclass(frozen=True, kw_only=True)
class Evaluation(NetworkResult):
    """The result of `evaluate`.

    Attributes
    ----------
    max_flow : float or None
        The intact flow, or the trips that fit. It is None for a performance of your own.
    resilience : float
        The belief degree that the network copes: with `hit_links` or `hit_nodes`, in that scenario,
        and otherwise when its weakest link is hit. With named scenarios it is the worst one's for
        a performance of your own, and wherever only the hit links are listed.
    cut, cut_supplies, cut_demands : tuple of str
        The links, supplies and demands that limit the intact flow.
    trips, unserved_trips : float or None
        With trips: all of them, and those that do not fit even with no hit.
    suggested_threshold : float or None
        Where most links have resilience 1, a threshold that would tell the weakest apart.
    scenario : ScenarioResilience or None
        The scenario that `hit_links` and `hit_nodes` describe.
    scenarios : Rows of ScenarioResilience
        The named scenarios, the worst first.
    explanation : Explanation or None
        The answer for the link that `explain` names, worked through.
    links : Rows of LinkResilience
        Each link when it is hit alone, in the order of the network.

    Examples
    --------
    >>> result = uncres.evaluate(uncres.read_network("road7"))
    >>> result.max_flow, round(result.resilience, 3), result.cut
    (14.0, 0.557, ('5', '7', '11', '12'))
    """

    command: ClassVar[str] = "evaluate"

    max_flow: float | None
    resilience: float
    cut: tuple[str, ...]
    cut_supplies: tuple[str, ...]
    cut_demands: tuple[str, ...]
    trips: float | None
    unserved_trips: float | None
    suggested_threshold: float | None
    scenario: ScenarioResilience | None
    scenarios: Rows[ScenarioResilience]
    explanation: Explanation | None
    links: Rows[LinkResilience]
    _exposure: Exposure = field(repr=False, compare=False)

    def weakest(self, count: int | None = SHORT_LIST) -> list[LinkResilience]:
        """List the weakest links: by resilience, then by expected response, without connectors.

        Parameters
        ----------
        count : int or None, default 10
            How many to list. None lists all.

        Returns
        -------
        list of LinkResilience

        Examples
        --------
        >>> [link.id for link in uncres.evaluate(uncres.read_network("road7")).weakest(3)]
        ['12', '10', '2']
        """
        return [self.links[row] for row in weakest_first(self.links)[:count]]

    def summary(self) -> str:
        claims = _claims(self)
        if self.scenario or self.scenarios or self.resilience == 1:
            return f"{_how_sure(self, claims)}."
        return f"{_how_sure(self, claims)}; {self._weakest_in_words()}."

    def _weakest_in_words(self) -> str:
        tied = tied_at(self.links, self.resilience)
        if len(tied) > 1:
            return f"the weakest are links {listing(tied)}"
        link = self.weakest(1)[0]
        return f"the weakest is link {link.id}, from {link.from_node} to {link.to_node}"

    def _inputs(self) -> tuple[Path, ...]:
        return (*super()._inputs(), *self._exposure.assessment.performance.files)

    def _rows(self) -> Rows[Any]:
        return _scenarios_or_links(self)


@dataclass(frozen=True, kw_only=True)
class Comparison(NetworkResult):
    """The result of `compare`: an evaluation, with a probability beside each belief degree.

    Attributes
    ----------
    max_flow, resilience, trips, unserved_trips, suggested_threshold, explanation
        As in `Evaluation`.
    probability : float
        The least probability of coping, over the hits that `resilience` is taken over.
    scenario : ScenarioComparison or None
        The scenario that `hit_links` and `hit_nodes` describe.
    scenarios : Rows of ScenarioComparison
        The named scenarios, the worst by belief degree first.
    links : Rows of LinkComparison
        Each link when it is hit alone, in the order of the network.

    Examples
    --------
    >>> result = uncres.compare(uncres.read_network("road7"))
    >>> round(result.resilience, 2), round(result.probability, 2)
    (0.56, 0.66)
    """

    command: ClassVar[str] = "compare"

    max_flow: float | None
    resilience: float
    probability: float
    trips: float | None
    unserved_trips: float | None
    suggested_threshold: float | None
    scenario: ScenarioComparison | None
    scenarios: Rows[ScenarioComparison]
    explanation: Explanation | None
    links: Rows[LinkComparison]
    _exposure: Exposure = field(repr=False, compare=False)

    def weakest(self, count: int | None = SHORT_LIST) -> list[LinkComparison]:
        """List the weakest links, in the order that `Evaluation.weakest` gives them.

        Parameters
        ----------
        count : int or None, default 10
            How many to list. None lists all.

        Returns
        -------
        list of LinkComparison

        Examples
        --------
        >>> [link.id for link in uncres.compare(uncres.read_network("road7")).weakest(3)]
        ['12', '10', '2']
        """
        return [self.links[row] for row in weakest_first(self.links)[:count]]

    def summary(self) -> str:
        claims = _claims(self)
        probabilities = " and ".join(percent(claim.figures.probability) for claim in claims)
        return f"{_how_sure(self, claims)}; probability theory would have said {probabilities}."

    def _inputs(self) -> tuple[Path, ...]:
        return (*super()._inputs(), *self._exposure.assessment.performance.files)

    def _rows(self) -> Rows[Any]:
        return _scenarios_or_links(self)


def exposure_behind(result: Evaluation | Comparison) -> Exposure:
    """What a result was computed from, to draw its curves."""
    return result._exposure


def leading_scenario(result: Evaluation | Comparison) -> ScenarioResilience | None:
    """The unnamed scenario, or else the worst named one."""
    if result.scenario:
        return result.scenario
    return result.scenarios[0] if result.scenarios else None


def _scenarios_or_links(result: Evaluation | Comparison) -> Rows[Any]:
    if result.scenario:
        return Rows.from_records(type(result.scenario), [result.scenario, *result.scenarios])
    return result.scenarios or result.links


class _Claim(NamedTuple):
    """One part of a summary."""

    figures: Any  # A scenario or a whole result: it has a resilience, and perhaps a probability.
    when: str


def _claims(result: Evaluation | Comparison) -> list[_Claim]:
    """The hits that a summary tells of. The result's own `resilience` is always that of one."""
    scenarios = [result.scenario] if result.scenario else []
    if result.scenarios:
        scenarios.append(result.scenarios[0])
    claims = [_Claim(each, _in_words(each)) for each in scenarios]
    if not scenarios or _rests_on_single_links(result):
        claims.append(_Claim(result, "when any one link is hit"))
    return claims


def _rests_on_single_links(result: Evaluation | Comparison) -> bool:
    """Whether a result that has scenarios takes its `resilience` from its weakest link."""
    performance = exposure_behind(result).assessment.performance
    lists_all = len(result.links) == len(result.network.links)
    return result.scenario is None and lists_all and performance.rests_on_single_links


def _how_sure(result: Evaluation | Comparison, claims: list[_Claim]) -> str:
    points = result.settings["points"]
    first, *others = claims
    is_certain = first.figures.resilience == 1 and points is None
    # Beside another figure, certainty is given as a figure too.
    if is_certain and not others and isinstance(result, Evaluation):
        return f"You can be sure that the network copes {first.when}"
    belief = belief_in_words(first.figures.resilience, points)
    text = f"You can be {belief} sure that the network copes {first.when}"
    for claim in others:
        text += f", and {belief_in_words(claim.figures.resilience, points)} sure {claim.when}"
    return text


def _in_words(scenario: ScenarioResilience) -> str:
    """The words that follow 'the network copes'."""
    if scenario.name is not None:
        return f"in the worst scenario, {scenario.name}"
    hit = {"link": scenario.hit_links, "node": scenario.hit_nodes}
    names = " and ".join(some(noun, ids) for noun, ids in hit.items() if ids)
    verb = "is" if len(scenario.hit_links) + len(scenario.hit_nodes) == 1 else "are"
    return f"when {names} {verb} hit"
