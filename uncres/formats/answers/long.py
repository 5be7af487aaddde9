"""A table with a row for each answer: a value, and any of a belief, an expert and a weight.

Values with no beliefs are plain observations. A column with a header such as 'probability' holds
the beliefs, provided that it rises with the values as beliefs must.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

from uncres._errors import InputError, quote
from uncres._values import to_amount, to_fraction, to_share
from uncres.experts.panel import Answer, Answers
from uncres.formats.answers import labels
from uncres.formats.tables.quantities import as_percentage, says_percent
from uncres.formats.tables.table import Table

# The chances of separate values add up to 1, to within the rounding of each.
_ROUNDING_OF_SUM = 0.011
# Two beliefs such as 0.1 and 0.9 add up to 1 as a matter of course.
_FEWEST_TO_ADD_UP = 3


def answers_of(table: Table) -> Answers:
    values = table.require_filled("value", table.read("value", to_fraction, None))
    experts = table.read("expert", str, "")
    weights = table.read("weight", to_weight, None)
    beliefs = read_beliefs(table, ["belief"])["belief"]
    rows = [
        Answer(
            expert=experts[row],
            weight=weights[row],
            value=values[row],
            belief=beliefs[row],
            where=table.where(row),
        )
        for row in range(table.size)
    ]
    notes = list(table.notes)
    if "belief" not in table.columns:
        notes.append("There are no beliefs, so the values were taken as plain observations.")
    return Answers(table.origin, rows, notes)


def read_beliefs(table: Table, columns: Sequence[str]) -> dict[str, list[float | None]]:
    """Beliefs are in percent if their header says so, and one of them is too large for a share."""
    beliefs = {}
    for name in columns:
        header = table.taken.get(name, "")
        in_percent = says_percent(header) or "centile" in header.casefold()
        if in_percent and any(each > 1 for each in table.read(name, _to_belief_or_number, 0.0)):
            table = table.with_columns(**{name: list(map(as_percentage, table.columns[name]))})
        beliefs[name] = table.read(name, _to_belief, None)
    return beliefs


def _to_belief_or_number(cell: object) -> float:
    labelled = labels.belief_of_label(cell) if isinstance(cell, str) else None
    return to_fraction(cell) if labelled is None or str(cell).endswith("%") else labelled


def _to_belief(cell: object) -> float:
    return to_share(_to_belief_or_number(cell))


def to_weight(cell: object) -> float:
    return to_amount(to_fraction(cell))


def answers_with_found_beliefs(table: Table) -> Answers | None:
    """The answers, if the column that was found by an unusual header holds beliefs.

    Under a header that may mean something else, a column that does not rise is left alone.
    """
    header = table.taken["belief"]
    try:
        table = _in_percent_if_above_one(table)
        answers = answers_of(table)
        _require_cumulative(answers, header)
    except InputError:
        if labels.surely_of_beliefs(header):
            raise
        return None
    note = f"The column {quote(header)} was taken as the belief in at most each value."
    return answers._replace(notes=[*answers.notes, note])


def _in_percent_if_above_one(table: Table) -> Table:
    """A probability of 20 can only be a percentage, but a confidence of 4 may be a rating."""
    if not labels.surely_of_beliefs(table.taken["belief"]):
        return table
    if not any(each > 1 for each in table.read("belief", _to_belief_or_number, 0.0)):
        return table
    in_percent = table.with_columns(belief=list(map(as_percentage, table.columns["belief"])))
    return in_percent.with_notes("The beliefs were taken as percentages.")


def _require_cumulative(answers: Answers, header: str) -> None:
    if labels.is_cumulative(header):
        return
    by_expert: dict[str, list[tuple[float, float]]] = {}
    for row in answers.rows:
        if row.belief is not None:
            by_expert.setdefault(row.expert, []).append((row.value, row.belief))
    lists = [[belief for _, belief in sorted(points)] for points in by_expert.values()]
    if not lists or not all(map(rises, lists)):
        raise InputError(
            f"{answers.origin}: {quote(header)} does not rise with the value, so it is not the "
            "belief in at most each value; give that, or remove the column for plain observations"
        )
    if all(map(_adds_up_to_one, lists)):
        raise InputError(
            f"{answers.origin}: {quote(header)} adds up to 1, so it may be the chance of each "
            "value alone; give the running sums, or if it is the belief in at most each value, "
            "head it 'belief'"
        )


def rises(numbers: Sequence[float]) -> bool:
    """Whether the numbers never fall, and the last is above the first."""
    never_falls = all(low <= high for low, high in pairwise(numbers))
    return never_falls and len(numbers) > 1 and numbers[0] < numbers[-1]


def _adds_up_to_one(beliefs: Sequence[float]) -> bool:
    is_one = math.isclose(sum(beliefs), 1, abs_tol=_ROUNDING_OF_SUM)
    return is_one and len(beliefs) >= _FEWEST_TO_ADD_UP
