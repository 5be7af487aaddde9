"""The pages for `design` and `frontier`."""

from collections.abc import Iterator, Sequence

from uncres._errors import counted
from uncres._values import show
from uncres._wording import amount, percent, rounded
from uncres.design.result import Design, Frontier, FrontierPoint, Reach
from uncres.network.link_names import link_names
from uncres.report.pages.resilience import bottleneck, coping
from uncres.report.parts import Column, Hint, Listing, Part, body, long_table, share, table
from uncres.resilience.records import UNNAMED


@body.register
def _design_page(result: Design) -> Iterator[Part | Listing]:
    if result.max_flow is None:
        yield from _advice_without_design(result)
        return
    yield coping(result, result.max_flow, rounded) + _on_today_s_scale(result, result.max_flow)
    yield Listing("What to build", _columns_of_changes(result), more="--out FILE.html")
    kept = len(result.links) - len(result.changes)
    if kept and result.changes:
        yield f"The design also keeps {counted(kept, 'existing link')}."
    if result.limiting_link is not None:
        yield f"The weakest link is {_with_name(result, result.limiting_link)}."
    yield from _scenario_table(result)
    yield bottleneck(result.max_flow, result.cut, result.cut_supplies, result.cut_demands, rounded)


def _on_today_s_scale(result: Design, max_flow: float) -> str:
    """Without a target, the beliefs before and after are about keeping up different flows."""
    before = result.before
    if before is None or before.resilience is None or result.settings["target"]:
        return ""
    if rounded(before.max_flow) == rounded(max_flow):
        return ""
    return " Today's belief is about today's flow."


def _columns_of_changes(result: Design) -> list[Column]:
    """The columns that have content."""
    changes = result.changes
    nodes = result.network.nodes
    node_names = {node: name or node for node, name in zip(nodes.id, nodes.name, strict=True)}
    resilience_of = dict(
        zip(result.links.column("id"), result.links.column("resilience").tolist(), strict=True)
    )
    resiliences = [resilience_of[each.id] for each in changes]
    columns = [
        Column("Build", [each.id for each in changes]),
        Column("Name", [each.name or "" for each in changes]),
        Column("From", [node_names[each.from_node] for each in changes]),
        Column("To", [node_names[each.to_node] for each in changes]),
        Column("In place of", [each.replaces or "" for each in changes]),
        _amounts("Capacity today", [each.replaced_capacity for each in changes]),
        _amounts("Capacity", [each.capacity for each in changes]),
        _amounts("Cost", [each.cost for each in changes]),
        Column("Resilience", [share(each) for each in resiliences], resiliences),
    ]
    return [column for column in columns if any(column.texts)]


def _scenario_table(result: Design) -> Iterator[Part]:
    scenarios = [result.scenario, *result.scenarios] if result.scenario else result.scenarios
    rows = [
        [each.name or UNNAMED, rounded(each.loss), share(each.resilience)] for each in scenarios
    ]
    if rows:
        headers = ["Scenario", "Flow lost\nat worst", "Resilience"]
        yield from long_table(headers, rows, names=1, more="--json")


def _limit(design: Reach | FrontierPoint) -> str:
    """What sets a design's resilience, or nothing if that is 1."""
    if design.limiting_scenario is not None:
        return f"scenario {design.limiting_scenario}"
    return "" if design.limiting_link is None else f"link {design.limiting_link}"


def _amounts(header: str, values: Sequence[float | None]) -> Column:
    return Column(header, ["" if each is None else rounded(each) for each in values], values)


def _with_name(result: Design, link: str) -> str:
    links = result.network.links
    name = link_names(links.attributes, links.id)[links.id.index(link)]
    return link if name is None else f"{link} ({name})"


def _advice_without_design(result: Design) -> Iterator[str]:
    """Say whether the flow or the belief was out of reach, and what to ask for instead."""
    reach = result.reach
    if reach is None:
        yield "Ask for less flow, or add candidates at the bottleneck that 'uncres evaluate' shows."
        return
    limit = f", limited by {_limit(reach)}" if _limit(reach) else ""
    yield (
        f"Flow is not what is lacking: the widest design carries {rounded(result.most_flow)}. The "
        f"highest belief found is {percent(reach.resilience)}{limit}, at a cost of "
        f"{rounded(reach.cost)}. 'uncres frontier' gives the price of each step up."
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
    names_scenarios = any(point.limiting_scenario for point in result.points)
    weakest = "Limited by" if names_scenarios else "Weakest link"
    headers = ["Cost", "Resilience", "Flow", "Links", weakest, "Proved"]
    yield table(headers, [_frontier_row(each, names_scenarios) for each in result.points], names=0)
    yield Hint("--out FILE.csv lists the links of each design.")


def _frontier_row(point: FrontierPoint, names_scenarios: bool) -> list[str]:
    return [
        amount(point.cost),
        share(point.resilience, digits=4),
        rounded(point.max_flow),
        str(len(point.links)),
        _limit(point) if names_scenarios else point.limiting_link or "",
        "yes" if point.status == "optimal" else "no",
    ]
