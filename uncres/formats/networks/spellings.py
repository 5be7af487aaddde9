"""Which of the names in a network's files are one node.

Names that look the same are one node, whose id is the first of them. So are 2 and 2.0, because
pandas writes a column of whole numbers with decimals once it has had a gap. Those two stay apart
only where the files show that they are meant to.
"""

from collections.abc import Sequence

from uncres._errors import listing
from uncres.formats.tables.table import Table
from uncres.network.ids import canonical, plain_number, same_looking

_MOST_EXAMPLES = 3
_MARKS_OF_A_FLOAT = (".0", ",0", "e+")


def ids_of_spellings(
    spellings: Sequence[str], node_tables: Sequence[Table]
) -> tuple[Sequence[str], list[str]]:
    """The id of the node that each distinct spelling stands for, and notes."""
    joined = "".join(spellings)
    if joined.isascii() and not any(mark in joined for mark in _MARKS_OF_A_FLOAT):
        return spellings, []
    first_spelling: dict[str, str] = {}
    ids = [first_spelling.setdefault(same_looking(name), name) for name in spellings]

    rivals = _numbers_with_several_spellings(list(first_spelling.values()))
    if not rivals:
        return ids, []
    apart = _numbers_with_sections(ids) | _numbers_described_twice(node_tables)
    merged = ["/".join(names) for number, names in rivals.items() if number not in apart]
    kept = ["/".join(names) for number, names in rivals.items() if number in apart]
    notes = []
    if merged:
        ids = [name if plain_number(name) in apart else plain_number(name) for name in ids]
        examples = listing(merged, _MOST_EXAMPLES)
        notes.append(f"Ids that are the same whole number were taken as one node: {examples}.")
    if kept:
        notes.append(
            "These ids are the same number, but the files set them apart, so they are different "
            f"nodes: {listing(kept)}. If they are one place, spell them alike."
        )
    return ids, notes


def _numbers_with_several_spellings(names: Sequence[str]) -> dict[str, list[str]]:
    numbers = list(map(plain_number, names))
    if len(set(numbers)) == len(numbers):
        return {}
    spellings: dict[str, list[str]] = {}
    for number, name in zip(numbers, names, strict=True):
        spellings.setdefault(number, []).append(name)
    return {number: each for number, each in spellings.items() if len(each) > 1}


def _numbers_with_sections(names: Sequence[str]) -> set[str]:
    """Beside 2.1, the id 2.0 is the first section of 2, and no float."""
    numbers = set()
    for name in names:
        number, _, section = name.replace(",", ".").partition(".")
        if section.isdecimal() and section.strip("0"):
            numbers.add(number)
    return numbers


def _numbers_described_twice(node_tables: Sequence[Table]) -> set[str]:
    """The numbers that one table has in two rows with different values."""
    numbers = set()
    for table in node_tables:
        columns = [cells for name, cells in table.columns.items() if name != "id"]
        first_values: dict[str, list[object]] = {}
        for name, *values in zip(table.read("id", str, ""), *columns, strict=True):
            number = canonical(name)
            is_blank = all(value in ("", None) for value in values)
            if not is_blank and first_values.setdefault(number, values) != values:
                numbers.add(number)
    return numbers
