"""The pages for `recover` and `importance`."""

from collections.abc import Iterator

from uncres._errors import listing
from uncres._wording import amount, duration, percent
from uncres.recovery.importance_result import (
    PERCENTILES,
    ComponentImportance,
    Correlation,
    Importance,
    LinkImportance,
)
from uncres.recovery.plan_result import Alternative, Recovery, Repair
from uncres.report.parts import Hint, Part, body, long_table, share, table

_MEDIAN = PERCENTILES.index(50)
# Orders that are nearly as good as each other differ only in the fourth digit of their residual.
_RESIDUAL_DIGITS = 4


@body.register
def _recovery(result: Recovery) -> Iterator[Part]:
    unit = result.settings["time_unit"]
    end = duration(result.horizon, unit) if unit else f"time {amount(result.horizon)}"
    in_unit = f" in {unit}" if unit else ""
    yield (
        f"{_damage_and_loss(result)}{in_unit}, up to {end}. "
        f"It is {percent(result.residual)} of the loss with no repairs (the residual)."
    )
    state = "Flow then" if result.shortfall is None else "Shortfall then"
    rows = [_repair_row(repair) for repair in result.order]
    headers = ["Repair", "Crew", _timed("Start", result), _timed("End", result), state]
    yield from long_table(headers, rows, names=1)
    if result.greedy:
        yield _beside_greedy(result.greedy)
    if result.beliefs:
        yield "With the crews keeping to this plan:"
        outlooks = [
            [percent(each.belief), amount(each.loss), amount(each.finish)]
            for each in result.beliefs
        ]
        yield table(["Belief", "Loss at most", _timed("Finished by", result)], outlooks, names=0)


def _damage_and_loss(result: Recovery) -> str:
    if result.shortfall is not None:
        return (
            f"The damage causes a shortfall of {amount(result.shortfall)}. "
            "The loss is the shortfall times how long it lasts"
        )
    assert result.intact_flow is not None
    assert result.damaged_flow is not None
    return (
        f"The damage cuts the flow from {amount(result.intact_flow)} to "
        f"{amount(result.damaged_flow)}. The loss is the missing flow times how long it is missing"
    )


def _repair_row(repair: Repair) -> list[str]:
    state = repair.flow if repair.shortfall is None else repair.shortfall
    assert state is not None
    name = f"{repair.kind} {repair.id}"
    return [name, str(repair.crew), amount(repair.start), amount(repair.end), amount(state)]


def _beside_greedy(greedy: Alternative) -> str:
    greedy_order = "the greedy order, which always takes the quickest gain"
    if greedy.excess > 0:
        return f"The best plan saves {amount(greedy.excess)} over {greedy_order}."
    return f"No plan found beats {greedy_order}."


@body.register
def _importance(result: Importance) -> Iterator[Part]:
    if result.samples is None:
        return _named_damage(result)
    return _random_damage(result)


def _named_damage(result: Importance) -> Iterator[Part]:
    headers = [
        "Repair",
        _timed("Back by", result),
        "Birnbaum",
        "Achievement\nworth",
        "Reduction\nworth",
        "Delay\nworth",
        "Copeland",
    ]
    urgent_first = sorted(result.components, key=lambda each: -each.copeland)
    yield from long_table(headers, [_component_row(each) for each in urgent_first], names=1)
    key = "Urgent is a large Birnbaum, delay worth or Copeland, and a small other value."
    if not all(each.proved for each in urgent_first):
        key += " * Not proved."
    yield key
    orders = [
        [_in_words(each.measure), listing(each.order), share(each.residual, _RESIDUAL_DIGITS)]
        for each in result.rankings
    ]
    yield table(["Ranking", "Order", "Residual"], orders, names=2)


def _component_row(component: ComponentImportance) -> list[str]:
    return [
        _starred(f"{component.kind} {component.id}", component.proved),
        amount(component.repair_time),
        share(component.birnbaum),
        share(component.achievement_worth),
        share(component.reduction_worth),
        share(component.delay_worth),
        str(component.copeland),
    ]


def _random_damage(result: Importance) -> Iterator[Part]:
    urgent = result.most_urgent()
    if not urgent:
        return
    headers = [
        "Link",
        "From",
        "To",
        "Failures",
        "Copeland by\nrepair time",
        "Copeland by\ndelay worth",
        _timed("Median\nback by", result),
    ]
    yield table(headers, [_link_row(link) for link in urgent], names=3)
    yield Hint("--out FILE.csv lists every link, with its betweenness.")
    if not all(link.proved for link in urgent):
        yield "* Rests on unproved plans."
    correlations = [_correlation_row(each) for each in result.correlations]
    yield table(["Ranking", "Ranking", "Spearman"], correlations, names=2)


def _link_row(link: LinkImportance) -> list[str]:
    return [
        _starred(link.id, link.proved),
        link.from_node,
        link.to_node,
        str(link.failures),
        str(link.copeland_repair_time),
        str(link.copeland_delay_worth),
        amount(link.repair_time_percentiles[_MEDIAN]),
    ]


def _correlation_row(correlation: Correlation) -> list[str]:
    spearman = "" if correlation.spearman is None else f"{correlation.spearman:.2f}"
    return [_in_words(correlation.a), _in_words(correlation.b), spearman]


def _timed(header: str, result: Recovery | Importance) -> str:
    """The header of a column of times, with their unit if it is known."""
    unit = result.settings["time_unit"]
    return f"{header}\n({unit})" if unit else header


def _starred(name: str, proved: bool) -> str:
    return name if proved else f"{name} *"


def _in_words(measure: str) -> str:
    return measure.replace("_", " ")
