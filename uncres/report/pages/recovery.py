"""The pages for `recover` and `importance`."""

from collections.abc import Iterator

from uncres._errors import listing
from uncres._wording import amount, percent
from uncres.recovery.importance import Importance
from uncres.recovery.planning import Recovery
from uncres.report.parts import Hint, Part, body, long_table, share, table


@body.register
def _recovery(result: Recovery) -> Iterator[Part]:
    yield (
        f"The damage cuts the flow from {amount(result.intact_flow)} to "
        f"{amount(result.damaged_flow)}. The loss is the missing flow times how long it is "
        f"missing, up to time {amount(result.horizon)}. It is {percent(result.residual)} of the "
        "loss with no repairs (the residual)."
    )
    rows = [
        [f"{each.kind} {each.id}", str(each.crew), *map(amount, (each.start, each.end, each.flow))]
        for each in result.order
    ]
    yield from long_table(["Repair", "Crew", "Start", "End", "Flow then"], rows, names=1)
    if greedy := result.greedy:
        saving = (
            f"The best plan saves {amount(greedy.excess)} over"
            if greedy.excess
            else "No plan found beats"
        )
        yield f"{saving} the greedy order, which always takes the quickest gain."
    if result.beliefs:
        yield "With the crews keeping to this plan:"
        outlooks = (
            [percent(each.belief), amount(each.loss), amount(each.finish)]
            for each in result.beliefs
        )
        yield table(["Belief", "Loss at most", "Finished by"], outlooks, names=0)


@body.register
def _importance(result: Importance) -> Iterator[Part]:
    yield from _named(result) if result.samples is None else _random(result)


def _named(result: Importance) -> Iterator[Part]:
    rows = [
        [
            f"{each.kind} {each.id}{'' if each.proved else ' *'}",
            amount(each.repair_time),
            *map(
                share,
                (each.birnbaum, each.achievement_worth, each.reduction_worth, each.delay_worth),
            ),
            str(each.copeland),
        ]
        for each in sorted(result.components, key=lambda each: -each.copeland)
    ]
    headers = [
        "Repair",
        "Back by",
        "Birnbaum",
        "Achievement\nworth",
        "Reduction\nworth",
        "Delay\nworth",
        "Copeland",
    ]
    yield from long_table(headers, rows, names=1)
    unproved = "" if result.components.column("proved").all() else " * Not proved."
    yield f"Urgent is a large Birnbaum, delay worth or Copeland, and a small other value.{unproved}"
    orders = (
        [each.measure.replace("_", " "), listing(each.order), share(each.residual, 4)]
        for each in result.rankings
    )
    yield table(["Ranking", "Order", "Residual"], orders, names=2)


def _random(result: Importance) -> Iterator[Part]:
    if not (urgent := result.most_urgent()):
        return
    rows = (
        [
            link.id + ("" if link.proved else " *"),
            link.from_node,
            link.to_node,
            *map(str, (link.failures, link.copeland_repair_time, link.copeland_delay_worth)),
            amount(link.repair_time_percentiles[49]),
        ]
        for link in urgent
    )
    headers = [
        "Link",
        "From",
        "To",
        "Failures",
        "Copeland by\nrepair time",
        "Copeland by\ndelay worth",
        "Median\nback by",
    ]
    yield table(headers, rows, names=3)
    yield Hint("--out FILE.csv lists every link, with its betweenness.")
    if not all(link.proved for link in urgent):
        yield "* Rests on unproved plans."
    pairs = (
        [
            each.a.replace("_", " "),
            each.b.replace("_", " "),
            "" if each.spearman is None else f"{each.spearman:.2f}",
        ]
        for each in result.correlations
    )
    yield table(["Ranking", "Ranking", "Spearman"], pairs, names=2)
