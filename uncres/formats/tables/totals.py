"""Rows that sum up a table: totals, subtotals and means.

Such a row is known by its label together with its lack of a node, or at the end of the table by
its sums. A label alone never removes a link or a node, since a node may be called Total.
"""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

from uncres.formats.tables.cells import Unusable, as_text, is_placeholder
from uncres.formats.tables.columns import NODES, Schema, fold
from uncres.formats.tables.decimals import is_number, readings_of

_WORDS = """
    total totals totale totaal totalt totaux grandtotal subtotal sum sums summe summa suma soma
    somme somma gesamt gesamtsumme gesamtergebnis insgesamt totalgeneral totalgénéral razem toplam
    all overall итого всего 合计 总计 小计 合計 總計 총계 합계
    mean average avg median mittelwert moyenne 平均
"""
_LABELS = frozenset(_WORDS.split())
_SUM_SIGNS = ("\N{N-ARY SUMMATION}", "\N{GREEK CAPITAL LETTER SIGMA}")
_WORD_FOR_TOTAL = re.compile(r"\b(sub-?)?totals?\b|^sum of\b", re.IGNORECASE)

# This gives the cells of all the rows above the last, at one position.
_Above: TypeAlias = Callable[[int], Sequence[Any]]

# Each number and their total may have been rounded for display.
_RELATIVE_ROUNDING = 0.005


def is_label_of_total(text: str) -> bool:
    """Whether the text is only a word such as 'Total:' or 'Mean'."""
    return fold(text) in _LABELS or text.strip() in _SUM_SIGNS


def speaks_of_total(text: str) -> bool:
    """Whether the text is such a word, or a phrase such as 'Total capacity' or 'North total'."""
    return is_label_of_total(text) or bool(_WORD_FOR_TOTAL.search(text))


def adds_up(total: object, cells: Sequence[object], within: float = 0.0) -> bool:
    """Whether the cell is the sum of the others with either decimal mark, or an unknown formula."""
    if isinstance(total, Unusable):
        return total.value is None
    readings = [readings_of(cell) for cell in cells]
    for mark, stated in enumerate(readings_of(total)):
        found = sum(each[mark] or 0.0 for each in readings)
        if stated is not None and math.isclose(
            stated, found, rel_tol=_RELATIVE_ROUNDING, abs_tol=within
        ):
            return True
    return False


class TotalsRule:
    """Tells the rows of totals in one table from its data."""

    def __init__(self, positions: Mapping[str, int], schema: Schema) -> None:
        self._applies = bool(schema.required and schema.numeric)
        self._is_of_nodes = schema.noun == NODES.noun
        self._has_beliefs = "belief" in positions
        names = schema.id_names if self._applies else ()
        self.id_positions = [positions[name] for name in names if name in positions]
        self._number_positions = [positions[name] for name in positions if name in schema.numeric]

    def is_subtotal(self, cells: Sequence[Any]) -> bool:
        """Whether a row at any place has a label for totals, and lacks an id."""
        lacks_id = any(is_placeholder(as_text(cells[place])) for place in self.id_positions)
        return lacks_id and speaks_of_total(_label_of(cells))

    def is_last_total(self, cells: Sequence[Any], above: _Above) -> bool:
        """Whether the last row sums up the others."""
        if not self._applies:
            return False
        if self.is_subtotal(cells):
            return True
        label = _label_of(cells)
        ids = [as_text(cells[place]) for place in self.id_positions]
        if ids and not any(ids):
            return self._has_sums(cells, above)
        if not speaks_of_total(label):
            return False
        if self._is_of_nodes:
            # Only the links can tell whether this is a node, unless its cells cannot be a node's.
            return any(isinstance(cell, Unusable) for cell in cells)
        if len(ids) == len(("from", "to")):
            return all(
                _is_total_of_ids(name, above(place))
                for name, place in zip(ids, self.id_positions, strict=True)
            )
        return self._has_label_of_its_own(cells, above)

    def _has_label_of_its_own(self, cells: Sequence[Any], above: _Above) -> bool:
        """A label that other rows have too is a name, and 'median' may say what a belief is for."""
        position = _position_of_label(cells)
        if cells[position] in above(position):
            return False
        if position in self._number_positions:
            return True
        if not self._has_beliefs and is_label_of_total(cells[position]):
            return True
        return any(adds_up(cells[place], above(place)) for place in self._number_positions)

    def _has_sums(self, cells: Sequence[Any], above: _Above) -> bool:
        filled = [place for place in self._number_positions if cells[place] != ""]
        # A single row that is equal to the one above is no total.
        return bool(filled) and all(
            len(above(place)) > 1 and adds_up(cells[place], above(place)) for place in filled
        )


def _position_of_label(cells: Sequence[Any]) -> int:
    """That of the first cell with a word in it. Numbers before it may be a data frame's index."""
    for position, cell in enumerate(cells):
        if isinstance(cell, str) and not is_placeholder(cell) and not cell.isdecimal():
            return position
    return 0


def _label_of(cells: Sequence[Any]) -> str:
    return as_text(cells[_position_of_label(cells)])


def _is_total_of_ids(name: str, above: Sequence[Any]) -> bool:
    """The label may stand under both ends, and pandas adds up ids or joins them."""
    ids = [as_text(cell) for cell in above]
    if name in ids:
        return False
    is_sum = all(map(is_number, above)) and adds_up(name, above)
    return is_sum or speaks_of_total(name) or name == "".join(ids)
