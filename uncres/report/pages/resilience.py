"""The pages for `evaluate`, `compare` and a model."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeAlias, TypeVar

from uncres._errors import some
from uncres._result import Result, main_rows
from uncres._values import show
from uncres._wording import amount, duration, percent
from uncres.report.parts import Hint, Part, body, long_table, share, table
from uncres.resilience.model import ModelEvaluation
from uncres.resilience.ranking import ranked
from uncres.resilience.records import UNNAMED, Explanation, LinkResilience, ScenarioResilience
from uncres.resilience.results import Comparison, Evaluation

Link = TypeVar("Link", bound=LinkResilience)
_AsText: TypeAlias = Callable[[float], str]

_PERCENTS_SHOWN = (10, 25, 50, 75, 90, 99)


@body.register
def _evaluation(result: Evaluation) -> Iterator[Part]:
    yield coping(result, result.max_flow)
    yield from _trips(result)
    if result.explanation:
        yield from _explanation(result.explanation)
    elif result.scenario or result.scenarios:
        yield from _scenario_table(result)
    else:
        yield from _weakest_links(result)
        yield from _ranking(result)
        yield from _bottleneck(result)


@body.register
def _comparison(result: Comparison) -> Iterator[Part]:
    yield coping(result, result.max_flow)
    yield from _trips(result)
    if result.explanation:
        yield from _explanation(result.explanation)
    if result.scenario or result.scenarios:
        rows = [
            [_name(each), share(each.resilience), share(each.probability), _interval(each.interval)]
            for each in main_rows(result)
        ]
        headers = ["Scenario", "Belief degree", "Probability", "95% interval"]
        yield from long_table(headers, rows, names=1)
        return
    yield from link_table(
        result.weakest(),
        {
            "Belief degree": lambda link: share(link.resilience),
            "Probability": lambda link: share(link.probability),
            "95% interval": lambda link: _interval(link.interval),
        },
    )
    yield from _ranking(result)
    if higher := [link.id for link in result.links if link.resilience > link.interval[1]]:
        yield f"The belief degree is above the probability for {some('link', higher)}."


@body.register
def _model(result: ModelEvaluation) -> Iterator[Part]:
    yield f"To cope is to reach a response of {result.settings['threshold']:g}."
    shown = [each for each in result.beliefs if round(100 * each.belief) in _PERCENTS_SHOWN]
    rows = [[percent(each.belief), share(each.response)] for each in shown]
    yield table(["Belief", "Response at least"], rows, names=0)
    yield f"The expected response is {share(result.expected_response)}."


def coping(result: Result, max_flow: float | None, as_text: _AsText = amount) -> str:
    used = result.settings
    full = _full_service(result, max_flow, as_text)
    if used["floor"]:
        full = f"the way from the floor of {amount(used['floor'])} to {full}"
    horizon = f"{amount(used['horizon'])} units of time"
    if used["time_unit"]:
        horizon = duration(used["horizon"], used["time_unit"])
    return (
        f"To cope is to deliver {100 * used['threshold']:.12g}% of {full}, on average over the "
        f"{horizon} after the hit."
    )


def _full_service(result: Result, max_flow: float | None, as_text: _AsText) -> str:
    used = result.settings
    if max_flow is None:
        return f"the full service of {amount(used['span'])}"
    if used["target"]:
        return f"the target of {amount(used['target'])}"
    if used.get("trips"):
        return f"the {amount(max_flow)} trips that fit"
    return f"the maximum flow of {as_text(max_flow)}"


def link_table(
    links: Sequence[Link], columns: Mapping[str, Callable[[Link], str]]
) -> Iterator[Part]:
    """The links by their ids, ends and any capacities, followed by these columns."""
    if not any(math.isnan(link.capacity) for link in links):
        columns = {"Capacity": lambda link: amount(link.capacity), **columns}
    rows = [
        [link.id, link.from_node, link.to_node, *(cell(link) for cell in columns.values())]
        for link in links
    ]
    return long_table(["Link", "From", "To", *columns], rows, names=3)


def bottleneck(
    max_flow: float,
    links: Sequence[str],
    supplies: Sequence[str],
    demands: Sequence[str],
    as_text: _AsText = amount,
) -> str:
    limits = []
    if links:
        limits.append(some("link", links))
    if supplies:
        limits.append(f"the supply of {some('node', supplies)}")
    if demands:
        limits.append(f"the demand of {some('node', demands)}")
    return f"Bottleneck: the flow is held to {as_text(max_flow)} by {'; and by '.join(limits)}."


def _scenario_table(result: Evaluation) -> Iterator[Part]:
    rows = [
        [
            _name(each),
            amount(each.loss),
            share(each.resilience),
            share(each.expected_response),
            share(each.assured_response),
        ]
        for each in main_rows(result)
    ]
    lost = f"{_lost(result)}\nat worst"
    headers = ["Scenario", lost, "Resilience", "Expected\nresponse", _assured(result)]
    return long_table(headers, rows, names=1)


def _weakest_links(result: Evaluation) -> Iterator[Part]:
    weakest = result.weakest()
    # In a city even the weakest link's response is so near 1 that three digits would hide it.
    digits = 5 if weakest[0].expected_response > 0.99 else 3
    return link_table(
        weakest,
        {
            f"{_lost(result)}\nwithout it": lambda link: amount(link.loss),
            "Resilience": lambda link: share(link.resilience),
            "Expected\nresponse": lambda link: share(link.expected_response, digits),
            _assured(result): lambda link: share(link.assured_response, digits),
        },
    )


def _ranking(result: Evaluation | Comparison) -> Iterator[Part]:
    resilience = result.links.column("resilience")[ranked(result.links.column("connector"))]
    weak = int((resilience < 1).sum())
    shown = len(result.weakest())
    text = f"Links with a resilience below 1: {weak:,} of {len(resilience):,}."
    if shown < len(resilience):
        text += f" The table has the weakest {shown}."
    if shown - weak > 1:
        text += " Links of resilience 1 are ranked by expected response."
    if result.suggested_threshold is not None:
        text += f" --threshold {show(result.suggested_threshold)} would tell them apart."
    yield text
    if shown < len(resilience):
        yield Hint("--out FILE.csv lists them all.")


def _bottleneck(result: Evaluation) -> Iterator[str]:
    if result.max_flow is None:
        return
    if result.trips is None:
        yield bottleneck(result.max_flow, result.cut, result.cut_supplies, result.cut_demands)
    elif result.cut:
        yield f"Bottleneck: the trips that fit are limited by {some('link', result.cut)}."


def _trips(result: Evaluation | Comparison) -> Iterator[str]:
    if result.trips is not None:
        yield (
            f"Of {amount(result.trips)} trips, {amount(result.unserved_trips or 0)} do not fit "
            "even with no hit. This is carrying capacity, not congestion."
        )


def _explanation(explanation: Explanation) -> Iterator[str]:
    yield from (f"{number}. {step}" for number, step in enumerate(explanation.steps, 1))
    yield f"In closed form, the response is {explanation.response}."
    yield Hint("--json adds its inverse distribution, and both in LaTeX.")


def _lost(result: Evaluation) -> str:
    return "Shortfall" if result.max_flow is None else "Flow lost"


def _assured(result: Evaluation) -> str:
    return f"Assured\nat {percent(result.settings['belief'])}"


def _name(scenario: ScenarioResilience) -> str:
    return UNNAMED if scenario.name is None else scenario.name


def _interval(ends: tuple[float, float]) -> str:
    return f"{share(ends[0])} to {share(ends[1])}"
