"""The terminal's pages for `evaluate` and `compare`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

from rich.console import RenderableType

from uncres._errors import listing
from uncres._result import Result, amount, percent
from uncres._values import show
from uncres.report.terminal import body, long_table, share
from uncres.resilience.comparison import Comparison
from uncres.resilience.evaluation import Evaluation, LinkResilience, ranked

Link = TypeVar("Link", bound=LinkResilience)


@body.register
def _evaluation(result: Evaluation) -> Iterator[RenderableType]:
    weakest = result.weakest()
    digits = 5 if weakest[0].expected_response > 0.99 else 3
    yield coping(result, result.max_flow)
    assured = f"Assured\nat {percent(result.settings['belief'])}"
    yield from link_table(
        weakest,
        {
            "Flow lost\nwithout it": lambda link: amount(link.loss),
            "Resilience": lambda link: share(link.resilience),
            "Expected\nresponse": lambda link: share(link.expected_response, digits),
            assured: lambda link: share(link.assured_response, digits),
        },
    )
    yield _ranking(result, len(weakest))
    yield bottleneck(result.max_flow, result.cut, result.cut_supplies, result.cut_demands)


@body.register
def _comparison(result: Comparison) -> Iterator[RenderableType]:
    weakest = result.weakest()
    yield coping(result, result.max_flow)
    yield from link_table(
        weakest,
        {
            "Belief degree": lambda link: share(link.resilience),
            "Probability": lambda link: share(link.probability),
            "95% interval": lambda link: " to ".join(map(share, link.interval)),
        },
    )
    yield _ranking(result, len(weakest))
    if higher := [link.id for link in result.links if link.resilience > link.interval[1]]:
        yield f"The belief degree is above the probability for {_some('link', higher)}."


def link_table(
    links: Sequence[Link], columns: Mapping[str, Callable[[Link], str]]
) -> Iterator[RenderableType]:
    rows = (
        [link.id, link.from_node, link.to_node, amount(link.capacity)]
        + [cell(link) for cell in columns.values()]
        for link in links
    )
    return long_table(["Link", "From", "To", "Capacity", *columns], list(rows), names=3)


def _some(noun: str, ids: Sequence[str]) -> str:
    return f"{noun}{'s' if len(ids) > 1 else ''} {listing(ids)}"


def coping(result: Result, max_flow: float) -> str:
    used = result.settings
    name, flow = ("target", used["target"]) if used["target"] else ("maximum flow", max_flow)
    full = f"the {name} of {amount(flow)}"
    if used["floor"]:
        full = f"the way from the floor of {amount(used['floor'])} to {full}"
    return (
        f"To cope is to deliver {100 * used['threshold']:.12g}% of {full}, on average over the "
        f"{amount(used['horizon'])} units of time after the hit."
    )


def _ranking(result: Evaluation | Comparison, shown: int) -> str:
    resilience = result.links.column("resilience")[ranked(result.links.column("connector"))]
    weak = int((resilience < 1).sum())
    text = f"Links with a resilience below 1: {weak:,} of {len(resilience):,}."
    if shown < len(resilience):
        text += f" The table has the weakest {shown}; --out FILE.csv lists them all."
    if shown - weak > 1:
        text += " Links of resilience 1 are ranked by expected response."
    if result.suggested_threshold is not None:
        text += f" --threshold {show(result.suggested_threshold)} would tell them apart."
    return text


def bottleneck(
    max_flow: float, links: Sequence[str], supplies: Sequence[str], demands: Sequence[str]
) -> str:
    parts = [
        prefix + _some(noun, ids)
        for prefix, noun, ids in (
            ("", "link", links),
            ("the supply of ", "node", supplies),
            ("the demand of ", "node", demands),
        )
        if ids
    ]
    return f"Bottleneck: the flow is held to {amount(max_flow)} by {'; and by '.join(parts)}."
