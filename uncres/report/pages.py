"""What the terminal shows for each kind of result: the answer first, then the evidence."""

import sys
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import singledispatch
from typing import TypeVar

from rich.console import Console, RenderableType

from uncres._errors import counted, listing
from uncres._result import Result, amount, percent
from uncres._values import show
from uncres.design.result import Design, Frontier
from uncres.report.terminal import footer, plain, share, table
from uncres.resilience.comparison import Comparison
from uncres.resilience.evaluation import Evaluation, LinkResilience, ranked

Link = TypeVar("Link", bound=LinkResilience)

_LONGEST_DESIGN = 40


def print_result(result: Result, given: Collection[str]) -> None:
    # In a pipe or a file, a sentence stays on one line and no id is broken in two.
    console = Console(width=None if sys.stdout.isatty() else 10_000)
    console.print(plain(result.summary(), "bold"))
    for part in _body(result):
        console.print()
        console.print(plain(part) if isinstance(part, str) else part)
    console.print()
    for line in footer(result.settings, given, result.notes):
        console.print(line)


@singledispatch
def _body(result: Result) -> Iterator[RenderableType]:
    raise TypeError(f"no page is registered for {type(result).__name__}")


@_body.register
def _evaluation(result: Evaluation) -> Iterator[RenderableType]:
    weakest = result.weakest()
    digits = 5 if weakest[0].expected_response > 0.99 else 3
    yield _coping(result, result.max_flow)
    assured = f"Assured\nat {percent(result.settings['belief'])}"
    yield _links(
        weakest,
        {
            "Flow lost\nwithout it": lambda link: amount(link.loss),
            "Resilience": lambda link: share(link.resilience),
            "Expected\nresponse": lambda link: share(link.expected_response, digits),
            assured: lambda link: share(link.assured_response, digits),
        },
    )
    yield _ranking(result, len(weakest))
    yield _bottleneck(result, result.max_flow)


@_body.register
def _comparison(result: Comparison) -> Iterator[RenderableType]:
    weakest = result.weakest()
    yield _coping(result, result.max_flow)
    yield _links(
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


@_body.register
def _design(result: Design) -> Iterator[RenderableType]:
    if result.max_flow is None:
        yield from _within_reach(result)
        return
    yield _coping(result, result.max_flow)
    new = [link for link in result.links if not link.existing]
    if new:
        yield _links(
            new[:_LONGEST_DESIGN],
            {
                "Cost": lambda link: amount(link.cost),
                "Flow lost\nwithout it": lambda link: amount(link.loss),
                "Resilience": lambda link: share(link.resilience),
            },
        )
    if len(new) > _LONGEST_DESIGN:
        yield f"And {len(new) - _LONGEST_DESIGN:,} more; --out FILE.csv lists them all."
    if kept := len(result.links) - len(new):
        yield f"The design also keeps {counted(kept, 'existing link')}."
    yield _bottleneck(result, result.max_flow)


def _within_reach(result: Design) -> Iterator[str]:
    if (reach := result.reach) is None:
        yield "Ask for less flow, or add candidates at the bottleneck that 'uncres evaluate' shows."
        return
    limit = f", limited by link {reach.limiting_link}" if reach.limiting_link else ""
    yield (
        f"Flow is not what is lacking: the widest design carries {amount(result.most_flow)}. The "
        f"highest belief found is {percent(reach.resilience)}{limit}, at a cost of "
        f"{amount(reach.cost)}. 'uncres frontier' gives the price of each step up."
    )
    if (eased := reach.resilience_with_target) is not None:
        option = f"--target {show(result.settings['min_flow'])}"
        if eased >= result.settings["belief"]:
            yield (
                f"If that flow is all that must survive a hit, {option} would change the answer: "
                f"a belief of {percent(eased)} is then within reach."
            )
        else:
            yield f"Even with {option}, the widest design has a belief of only {percent(eased)}."


@_body.register
def _frontier(result: Frontier) -> Iterator[RenderableType]:
    if not result.points:
        return
    rows = (
        [
            amount(point.cost),
            share(point.resilience, 4),
            amount(point.max_flow),
            str(len(point.links)),
            point.limiting_link or "",
            "yes" if point.status == "optimal" else "no",
        ]
        for point in result.points
    )
    yield table(["Cost", "Resilience", "Flow", "Links", "Weakest link", "Proved"], rows, names=0)
    yield "--out FILE.csv lists the links of each design."


def _links(links: Sequence[Link], columns: Mapping[str, Callable[[Link], str]]) -> RenderableType:
    rows = (
        [link.id, link.from_node, link.to_node, amount(link.capacity)]
        + [cell(link) for cell in columns.values()]
        for link in links
    )
    return table(["Link", "From", "To", "Capacity", *columns], rows, names=3)


def _some(noun: str, ids: Sequence[str]) -> str:
    return f"{noun}{'s' if len(ids) > 1 else ''} {listing(ids)}"


def _coping(result: Result, max_flow: float) -> str:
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


def _bottleneck(result: Evaluation | Design, max_flow: float) -> str:
    parts = [
        prefix + _some(noun, ids)
        for prefix, noun, ids in (
            ("", "link", result.cut),
            ("the supply of ", "node", result.cut_supplies),
            ("the demand of ", "node", result.cut_demands),
        )
        if ids
    ]
    return f"Bottleneck: the flow is held to {amount(max_flow)} by {'; and by '.join(parts)}."
