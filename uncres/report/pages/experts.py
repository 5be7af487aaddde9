"""The page for `fit`."""

from collections.abc import Iterator

from uncres._wording import amount
from uncres.experts.fitting import Fit
from uncres.report.parts import Hint, Part, Table, body, long_table, table


@body.register
def _fit_page(result: Fit) -> Iterator[Part]:
    yield Hint(f'Write it in a cell, or pass it as an option: --repair "{result.distribution}"')
    yield _family_table(result)
    yield from _point_table(result)
    if result.experts:
        yield from _expert_table(result)
        yield _agreement(result)


def _family_table(result: Fit) -> Table:
    rows = []
    for fit in result.fits:
        if fit.family != "empirical":
            score = "" if fit.score is None else f"{fit.score:.6f}"
            rows.append([str(fit.distribution), f"{fit.misfit:.6f}", score])
    return table(["Family", "Sum of squares", "For each\nspare point"], rows, names=1)


def _point_table(result: Fit) -> Iterator[Part]:
    rows = [
        [amount(point.value), f"{point.belief:.3f}", f"{point.fitted:.3f}"]
        for point in result.points
    ]
    return long_table(["At most", "Belief", "Fitted"], rows, names=0, more="--json")


def _expert_table(result: Fit) -> Iterator[Part]:
    headers = ["Expert", "Weight", "Distance", "At value", "Their belief", "The group's"]
    rows = [
        [
            expert.id,
            f"{expert.weight:.2f}",
            f"{expert.distance:.3f}",
            amount(expert.at_value),
            f"{expert.belief:.3f}",
            f"{expert.group_belief:.3f}",
        ]
        for expert in result.experts
    ]
    return long_table(headers, rows, names=1, more="--json")


def _agreement(result: Fit) -> str:
    within = f"within {result.settings['agreement']:g} in belief"
    if result.agreed:
        return f"The experts agree {within}."
    return f"The experts do not agree {within}. Show them the group's beliefs, and ask again."
