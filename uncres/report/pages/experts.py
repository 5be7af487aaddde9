"""The page for `fit`."""

from collections.abc import Iterator

from uncres._wording import amount
from uncres.experts.fitting import Fit
from uncres.report.parts import Hint, Part, body, long_table, table


@body.register
def _fit(result: Fit) -> Iterator[Part]:
    yield Hint(f'Write it in a cell, or pass it as an option: --repair "{result.distribution}"')
    fits = (
        [
            str(each.distribution),
            f"{each.misfit:.6f}",
            "" if each.score is None else f"{each.score:.6f}",
        ]
        for each in result.fits
        if each.family != "empirical"
    )
    yield table(["Family", "Sum of squares", "For each\nspare point"], fits, names=1)
    points = [[amount(p.value), f"{p.belief:.3f}", f"{p.fitted:.3f}"] for p in result.points]
    yield from long_table(["At most", "Belief", "Fitted"], points, names=0, more="--json")
    if result.experts:
        rows = [
            [
                e.id,
                f"{e.weight:.2f}",
                f"{e.distance:.3f}",
                amount(e.at_value),
                f"{e.belief:.3f}",
                f"{e.group_belief:.3f}",
            ]
            for e in result.experts
        ]
        headers = ["Expert", "Weight", "Distance", "At value", "Their belief", "The group's"]
        yield from long_table(headers, rows, names=1, more="--json")
        within = f"within {result.settings['agreement']:g} in belief"
        yield (
            f"The experts agree {within}."
            if result.agreed
            else f"The experts do not agree {within}. Show them the group's beliefs, and ask again."
        )
