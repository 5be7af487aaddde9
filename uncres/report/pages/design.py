"""The pages for `design` and `frontier`."""

from collections.abc import Iterator

from uncres._errors import counted
from uncres._values import show
from uncres._wording import amount, percent
from uncres.design.result import Design, Frontier
from uncres.report.pages.resilience import bottleneck, coping, link_table
from uncres.report.parts import Hint, Part, body, share, table


@body.register
def _design(result: Design) -> Iterator[Part]:
    if result.max_flow is None:
        yield from _within_reach(result)
        return
    yield coping(result, result.max_flow)
    new = [link for link in result.links if not link.existing]
    if new:
        yield from link_table(
            new,
            {
                "Cost": lambda link: amount(link.cost),
                "Flow lost\nwithout it": lambda link: amount(link.loss),
                "Resilience": lambda link: share(link.resilience),
            },
        )
    if kept := len(result.links) - len(new):
        yield f"The design also keeps {counted(kept, 'existing link')}."
    yield bottleneck(result.max_flow, result.cut, result.cut_supplies, result.cut_demands)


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


@body.register
def _frontier(result: Frontier) -> Iterator[Part]:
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
    yield Hint("--out FILE.csv lists the links of each design.")
