"""The pages for `paths` and `cascade`."""

from collections.abc import Iterator

from uncres._errors import listing
from uncres._wording import amount, percent, singular
from uncres.report.parts import Hint, Part, Table, body, long_table, table
from uncres.topology.cascade import Cascade, halvings
from uncres.topology.paths import PathResilience

# The page lists this many of the most friable nodes, and as many links.
_MOST_FRIABLE = 10
# Friabilities that agree to this many decimals tie, so that rounding error decides no order.
_TIE_DECIMALS = 12


def _node_names(result: PathResilience | Cascade) -> dict[str, str]:
    """What to call the node of each id."""
    return {node.id: node.name or node.id for node in result.nodes}


@body.register
def _paths_page(result: PathResilience) -> Iterator[Part]:
    yield (
        "Routes are independent if they share no link, and each counts as much as it is reliable. "
        "Friability is the fall in the network's resilience without a node or a link."
    )
    yield _friable_nodes(result)
    if result.friability is not None:
        yield _friable_links(result)
        yield f"The network's friability, the weighted mean over nodes, is {result.friability:.4f}."
    yield Hint("--out FILE.csv lists every node and link.")


def _friable_nodes(result: PathResilience) -> Table:
    """The most friable nodes. Of those that tie, the least resilient comes first."""
    names = _node_names(result)
    ranked = sorted(result.nodes, key=lambda node: (-_rounded(node.friability), node.resilience))
    rows = [
        [names[node.id], f"{node.resilience:.4f}", _friability_text(node.friability)]
        for node in ranked[:_MOST_FRIABLE]
    ]
    return table(["Node", "Resilience", "Friability"], rows, names=1)


def _friable_links(result: PathResilience) -> Table:
    names = _node_names(result)
    ranked = sorted(result.links, key=lambda link: -_rounded(link.friability))
    rows = [
        [link.id, names[link.from_node], names[link.to_node], _friability_text(link.friability)]
        for link in ranked[:_MOST_FRIABLE]
    ]
    return table(["Link", "From", "To", "Friability"], rows, names=3)


def _rounded(friability: float | None) -> float:
    return round(friability or 0, _TIE_DECIMALS)


def _friability_text(friability: float | None) -> str:
    return "" if friability is None else f"{friability:.4f}"


@body.register
def _cascade_page(result: Cascade) -> Iterator[Part]:
    if result.sweep:
        return _sweep_page(result)
    return _single_attack_page(result)


def _sweep_page(result: Cascade) -> Iterator[Part]:
    yield f"The intact efficiency is {result.efficiency_before:.4f}. Half of it is gone after:"
    rows = [
        [point.attack, f"{point.tolerance:g}", str(point.attacked), percent(point.share_failed)]
        for point in halvings(result)
    ]
    yield table(["Order of attack", "Tolerance", "Attacked", "Failed"], rows, names=1)
    yield Hint("--out FILE.csv lists the whole curves.")


def _single_attack_page(result: Cascade) -> Iterator[Part]:
    if len(result.rounds) > 1:
        yield from _round_table(result)
    yield (
        f"Efficiency, the mean of 1/hops between stations, falls from "
        f"{result.efficiency_before:.4f} to {result.efficiency_after:.4f}. A load of "
        f"{amount(result.shed or 0)} is shed."
    )
    yield from _reopening_table(result)
    yield _best_and_greedy_orders(result)


def _round_table(result: Cascade) -> Iterator[Part]:
    names = _node_names(result)
    rows = []
    for number, stations in enumerate(result.rounds):
        label = "attack" if number == 0 else str(number)
        rows.append([label, listing([names[station] for station in stations])])
    return long_table(["Round", "Stations that close"], rows, names=2)


def _reopening_table(result: Cascade) -> Iterator[Part]:
    names = _node_names(result)
    when = f"At {singular(result.settings['time_unit'])}"
    headers = ["Reopen", "Load", when, "Worth", "Daily revenue\nback"]
    rows = [
        [
            names[step.id],
            amount(step.load),
            amount(step.end),
            amount(step.worth),
            amount(step.revenue),
        ]
        for step in result.steps
    ]
    return long_table(headers, rows, names=1)


def _best_and_greedy_orders(result: Cascade) -> Table:
    assert result.greedy is not None
    rows = [
        [name, listing(plan.order), amount(plan.value or 0), amount(plan.lost_revenue or 0)]
        for name, plan in (("best", result), ("greedy", result.greedy))
    ]
    return table(["Order", "Stations", "Value", "Lost revenue"], rows, names=2)
