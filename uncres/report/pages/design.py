"""The pages for `design` and `frontier`."""

from collections.abc import Iterator

from uncres._errors import counted
from uncres._values import show
from uncres._wording import amount, percent
from uncres.design.result import Design, Frontier, FrontierPoint
from uncres.report.pages.resilience import bottleneck, coping, link_table
from uncres.report.parts import Hint, Part, body, share, table


@body.register
def _design_page(result: Design) -> Iterator[Part]:
    if result.max_flow is None:
        yield from _advice_without_design(result)
        return
    yield coping(result, result.max_flow)
    to_build = [link for link in result.links if not link.existing]
    if to_build:
        yield from link_table(
            to_build,
            {
                "Cost": lambda link: amount(link.cost),
                "Flow lost\nwithout it": lambda link: amount(link.loss),
                "Resilience": lambda link: share(link.resilience),
            },
        )
    existing_count = len(result.links) - len(to_build)
    if existing_count:
        yield f"The design also keeps {counted(existing_count, 'existing link')}."
    yield bottleneck(result.max_flow, result.cut, result.cut_supplies, result.cut_demands)


def _advice_without_design(result: Design) -> Iterator[str]:
    """Say whether the flow or the belief was out of reach, and what to ask for instead."""
    reach = result.reach
    if reach is None:
        yield "Ask for less flow, or add candidates at the bottleneck that 'uncres evaluate' shows."
        return
    limit = f", limited by link {reach.limiting_link}" if reach.limiting_link else ""
    yield (
        f"Flow is not what is lacking: the widest design carries {amount(result.most_flow)}. The "
        f"highest belief found is {percent(reach.resilience)}{limit}, at a cost of "
        f"{amount(reach.cost)}. 'uncres frontier' gives the price of each step up."
    )
    if reach.resilience_with_target is not None:
        yield _advice_on_target(result, reach.resilience_with_target)


def _advice_on_target(result: Design, resilience: float) -> str:
    """Say whether it would help if only the required flow had to survive a hit."""
    option = f"--target {show(result.settings['min_flow'])}"
    if resilience >= result.settings["belief"]:
        return (
            f"If that flow is all that must survive a hit, {option} would change the answer: "
            f"a belief of {percent(resilience)} is then within reach."
        )
    return f"Even with {option}, the widest design has a belief of only {percent(resilience)}."


@body.register
def _frontier_page(result: Frontier) -> Iterator[Part]:
    if not result.points:
        return
    headers = ["Cost", "Resilience", "Flow", "Links", "Weakest link", "Proved"]
    yield table(headers, [_frontier_row(point) for point in result.points], names=0)
    yield Hint("--out FILE.csv lists the links of each design.")


def _frontier_row(point: FrontierPoint) -> list[str]:
    return [
        amount(point.cost),
        share(point.resilience, digits=4),
        amount(point.max_flow),
        str(len(point.links)),
        point.limiting_link or "",
        "yes" if point.status == "optimal" else "no",
    ]
