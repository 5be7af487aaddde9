"""What a report's script is given. The script computes nothing: every number is the library's."""

import math
from typing import Any

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._result import Result
from uncres._wording import amount
from uncres.report.parts import Listing, Table
from uncres.resilience.ranking import ranked
from uncres.resilience.results import Evaluation, exposure_behind

# Coordinates are whole steps of a grid this wide, which keeps the file small.
_GRID = 30_000
# A map of more nodes than this shows only its links.
_MOST_NODES = 3000
# The slider gets at most this many belief degrees, over all cases and thresholds.
_MOST_VALUES = 600_000
# The slider's thresholds lie closer together towards 1, where a city's links differ.
_THRESHOLDS = [
    round(1 - step * size, 6)
    for size, steps in (
        (0.05, range(20, 6, -1)),
        (0.01, range(30, 1, -1)),
        (1e-3, range(10, 1, -1)),
        (1e-4, range(10, -1, -1)),
    )
    for step in steps
]
# These columns hold long lists, which no table can show.
_LEFT_OUT = ("importance", "repair_time_percentiles", "delay_worth_percentiles")


def main_table(columns: dict[str, list[Any]]) -> list[dict[str, Any]]:
    """The columns that have content, in strict JSON."""
    table = []
    for key, values in columns.items():
        if key in _LEFT_OUT:
            continue
        cells = [_cell(value) for value in values]
        if all(cell in (None, "") for cell in cells):
            continue
        numeric = all(value is None or type(value) in (int, float) for value in values)
        title = key.replace("_", " ").capitalize()
        table.append({"key": key, "title": title, "numeric": numeric, "cells": cells})
    return table


def listed_table(listing: Listing) -> list[dict[str, Any]]:
    """A page's own table in the same form, with the `texts` that are shown for its cells."""
    return [
        {
            "key": column.header.lower(),
            "title": column.header,
            "numeric": column.values is not None,
            "cells": [_cell(each) for each in column.values or column.texts],
            "texts": list(column.texts),
        }
        for column in listing.columns
    ]


def first_rows(table: list[dict[str, Any]], count: int) -> Table:
    """The top of the table as text, for a reader whose mail program runs no script."""
    rows = zip(*(column.get("texts", column["cells"])[:count] for column in table), strict=True)
    first_numeric = next((at for at, column in enumerate(table) if column["numeric"]), len(table))
    return Table(
        headers=[column["title"] for column in table],
        rows=[[_as_text(cell) for cell in row] for row in rows],
        names=first_numeric,
    )


def map_data(result: Result) -> dict[str, Any] | None:
    """For an evaluation of every link: the lines, and each case's resilience at each threshold."""
    if not isinstance(result, Evaluation) or result.scenario or result.scenarios:
        return None
    from matplotlib.colors import to_hex  # Importing matplotlib is slow.

    from uncres.report.plots.style import SEVERITY
    from uncres.report.sketch import sketch

    network = result.network
    exposure = exposure_behind(result)
    xy, lines, schematic = sketch(network)
    on_grid = _on_grid(np.concatenate([xy, *lines]))
    node_points, line_points = on_grid[: len(xy)], on_grid[len(xy) :]
    shows_nodes = len(xy) <= _MOST_NODES
    thresholds = _slider_thresholds(result, case_count=len(exposure))
    resilience = exposure.resilience_by_threshold(thresholds, result.settings["points"])
    return {
        "points": line_points.ravel().tolist(),
        "lengths": [len(line) for line in lines],
        "nodes": node_points.tolist() if shows_nodes else [],
        "names": network.nodes.id if shows_nodes else [],
        "schematic": schematic,
        "caseOf": exposure.case_of.tolist(),
        "ranked": ranked(network.connectors).astype(int).tolist(),
        "thresholds": thresholds,
        "chosen": thresholds.index(result.settings["threshold"]),
        "resilience": [[_cell(belief) for belief in row] for row in resilience.tolist()],
        "colours": [to_hex(SEVERITY(each)) for each in np.linspace(0, 1, 16)],
    }


def _on_grid(points: Floats) -> Ints:
    size = np.ptp(points, axis=0).max() or 1
    return np.asarray(np.rint((points - points.min(axis=0)) * _GRID / size), int)


def _slider_thresholds(result: Evaluation, case_count: int) -> list[float]:
    """The usual thresholds, thinned where there are many cases, and the result's own."""
    stride = case_count * len(_THRESHOLDS) // _MOST_VALUES + 1
    chosen = result.settings["threshold"]
    return sorted({*_THRESHOLDS[::-stride], chosen, result.suggested_threshold or chosen})


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return _number(value)
    if isinstance(value, tuple):
        return ", ".join(str(_cell(each)) for each in value)
    if value is None or isinstance(value, int):
        return value
    return str(value)


def _number(value: float) -> float | str | None:
    """A number in few characters: whole if it is, and otherwise to ten digits."""
    if math.isnan(value):
        return None
    if math.isinf(value):
        return "unlimited"
    if value.is_integer() and abs(value) < 1e15:
        return int(value)
    return float(f"{value:.10g}")


def _as_text(cell: float | str | None) -> str:
    if cell is None:
        return ""
    return cell if isinstance(cell, str) else amount(cell)
