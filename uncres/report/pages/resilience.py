"""The pages for `evaluate` and `compare`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

from uncres._errors import some
from uncres._result import Result, main_rows
from uncres._values import show
from uncres._wording import amount, percent
from uncres.report.parts import Hint, Part, body, long_table, share, table
from uncres.resilience.comparison import Comparison
from uncres.resilience.evaluation import Evaluation, Explanation, LinkResilience, ranked
from uncres.resilience.model import ModelEvaluation
from uncres.resilience.scenario import ScenarioResilience

Link = TypeVar("Link", bound=LinkResilience)


@body.register
def _evaluation(result: Evaluation) -> Iterator[Part]:
    yield coping(result, result.max_flow)
    yield from _trips(result)
    if result.explanation:
        yield from _explanation(result.explanation)
        return
    assured = f"Assured\nat {percent(result.settings['belief'])}"
    if result.scenario or result.scenarios:
        rows = (
            [
                _name(each),
                amount(each.loss),
                *map(share, (each.resilience, each.expected_response, each.assured_response)),
            ]
            for each in main_rows(result)
        )
        headers = ["Scenario", "Flow lost\nat worst", "Resilience", "Expected\nresponse", assured]
        yield from long_table(headers, list(rows), names=1)
        return
    weakest = result.weakest()
    digits = 5 if weakest[0].expected_response > 0.99 else 3
    yield from link_table(
        weakest,
        {
            "Flow lost\nwithout it": lambda link: amount(link.loss),
            "Resilience": lambda link: share(link.resilience),
            "Expected\nresponse": lambda link: share(link.expected_response, digits),
            assured: lambda link: share(link.assured_response, digits),
        },
    )
    yield from _ranking(result, len(weakest))
    if result.trips is None:
        yield bottleneck(result.max_flow, result.cut, result.cut_supplies, result.cut_demands)
    elif result.cut:
        yield f"Bottleneck: the trips that fit are limited by {some('link', result.cut)}."


@body.register
def _comparison(result: Comparison) -> Iterator[Part]:
    yield coping(result, result.max_flow)
    yield from _trips(result)
    if result.explanation:
        yield from _explanation(result.explanation)
    if result.scenario or result.scenarios:
        rows = [
            [
                _name(e),
                share(e.resilience),
                share(e.probability),
                " to ".join(map(share, e.interval)),
            ]
            for e in main_rows(result)
        ]
        yield from long_table(["Scenario", "Belief degree", "Probability", "95% interval"], rows, 1)
        return
    weakest = result.weakest()
    yield from link_table(
        weakest,
        {
            "Belief degree": lambda link: share(link.resilience),
            "Probability": lambda link: share(link.probability),
            "95% interval": lambda link: " to ".join(map(share, link.interval)),
        },
    )
    yield from _ranking(result, len(weakest))
    if higher := [link.id for link in result.links if link.resilience > link.interval[1]]:
        yield f"The belief degree is above the probability for {some('link', higher)}."


@body.register
def _model(result: ModelEvaluation) -> Iterator[Part]:
    yield f"To cope is to reach a response of {result.settings['threshold']:g}."
    rows = (
        [percent(e.belief), share(e.response)]
        for e in result.beliefs
        if round(100 * e.belief) in (10, 25, 50, 75, 90, 99)
    )
    yield table(["Belief", "Response at least"], rows, names=0)
    yield f"The expected response is {share(result.expected_response)}."


def link_table(
    links: Sequence[Link], columns: Mapping[str, Callable[[Link], str]]
) -> Iterator[Part]:
    rows = (
        [link.id, link.from_node, link.to_node, amount(link.capacity)]
        + [cell(link) for cell in columns.values()]
        for link in links
    )
    return long_table(["Link", "From", "To", "Capacity", *columns], list(rows), names=3)


def _name(scenario: ScenarioResilience) -> str:
    return "as given" if scenario.name is None else scenario.name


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


def coping(result: Result, max_flow: float) -> str:
    used = result.settings
    name, flow = ("target", used["target"]) if used["target"] else ("maximum flow", max_flow)
    full = f"the {name} of {amount(flow)}"
    if used.get("trips") and not used["target"]:
        full = f"the {amount(flow)} trips that fit"
    if used["floor"]:
        full = f"the way from the floor of {amount(used['floor'])} to {full}"
    return (
        f"To cope is to deliver {100 * used['threshold']:.12g}% of {full}, on average over the "
        f"{amount(used['horizon'])} units of time after the hit."
    )


def _ranking(result: Evaluation | Comparison, shown: int) -> Iterator[Part]:
    resilience = result.links.column("resilience")[ranked(result.links.column("connector"))]
    weak = int((resilience < 1).sum())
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


def bottleneck(
    max_flow: float, links: Sequence[str], supplies: Sequence[str], demands: Sequence[str]
) -> str:
    parts = [
        prefix + some(noun, ids)
        for prefix, noun, ids in (
            ("", "link", links),
            ("the supply of ", "node", supplies),
            ("the demand of ", "node", demands),
        )
        if ids
    ]
    return f"Bottleneck: the flow is held to {amount(max_flow)} by {'; and by '.join(parts)}."
