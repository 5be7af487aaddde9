"""The pages for `paths` and `cascade`."""

from collections.abc import Iterator

from uncres._errors import listing
from uncres._wording import amount, percent
from uncres.report.parts import Hint, Part, body, long_table, table
from uncres.topology.cascade import Cascade, halvings
from uncres.topology.paths import PathResilience

_SHOWN = 10


@body.register
def _paths(result: PathResilience) -> Iterator[Part]:
    yield (
        "Routes are independent if they share no link, and each counts as much as it is reliable. "
        "Friability is the fall in the network's resilience without a node or a link."
    )
    names = {node.id: node.name or node.id for node in result.nodes}
    nodes = sorted(
        result.nodes, key=lambda node: (-round(node.friability or 0, 12), node.resilience)
    )
    rows = [[names[n.id], f"{n.resilience:.4f}", _fall(n.friability)] for n in nodes[:_SHOWN]]
    yield table(["Node", "Resilience", "Friability"], rows, names=1)
    if result.friability is not None:
        links = sorted(result.links, key=lambda link: -round(link.friability or 0, 12))[:_SHOWN]
        rows = [[k.id, names[k.from_node], names[k.to_node], _fall(k.friability)] for k in links]
        yield table(["Link", "From", "To", "Friability"], rows, names=3)
        yield f"The network's friability, the weighted mean over nodes, is {result.friability:.4f}."
    yield Hint("--out FILE.csv lists every node and link.")


def _fall(friability: float | None) -> str:
    return "" if friability is None else f"{friability:.4f}"


@body.register
def _cascade(result: Cascade) -> Iterator[Part]:
    yield from _sweep(result) if result.sweep else _closure(result)


def _sweep(result: Cascade) -> Iterator[Part]:
    yield f"The intact efficiency is {result.efficiency_before:.4f}. Half of it is gone after:"
    rows = (
        [point.attack, f"{point.tolerance:g}", str(point.attacked), percent(point.share_failed)]
        for point in halvings(result)
    )
    yield table(["Order of attack", "Tolerance", "Attacked", "Failed"], rows, names=1)
    yield Hint("--out FILE.csv lists the whole curves.")


def _closure(result: Cascade) -> Iterator[Part]:
    assert result.greedy
    assert result.value is not None
    names = {node.id: node.name or node.id for node in result.nodes}
    if len(result.rounds) > 1:
        rounds = [
            [str(number or "attack"), listing([names[each] for each in members])]
            for number, members in enumerate(result.rounds)
        ]
        yield from long_table(["Round", "Stations that close"], rounds, names=2)
    yield (
        f"Efficiency, the mean of 1/hops between stations, falls from "
        f"{result.efficiency_before:.4f} to {result.efficiency_after:.4f}. A load of "
        f"{amount(result.shed or 0)} is shed."
    )
    steps = [
        [names[step.id], *map(amount, (step.load, step.end, step.worth, step.revenue))]
        for step in result.steps
    ]
    headers = ["Reopen", "Load", "At month", "Worth", "Daily revenue\nback"]
    yield from long_table(headers, steps, names=1)
    orders = (
        [name, listing(plan.order), amount(plan.value or 0), amount(plan.lost_revenue or 0)]
        for name, plan in (("best", result), ("greedy", result.greedy))
    )
    yield table(["Order", "Stations", "Value", "Lost revenue"], orders, names=2)
