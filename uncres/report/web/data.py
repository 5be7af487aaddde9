"""What a report's script is given. It computes nothing: every number is the library's."""

import math
from typing import Any

import numpy as np

from uncres._result import Result
from uncres._wording import amount
from uncres.report.parts import Table
from uncres.resilience.evaluation import Evaluation, exposure_behind, ranked

_GRID = 30_000  # steps across the map
_MOST_VALUES = 600_000  # of the slider, over all cases
# Closer together towards 1, where a city's links differ.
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
_LEFT_OUT = ("importance", "repair_time_percentiles", "delay_worth_percentiles")


def main_table(columns: dict[str, list[Any]]) -> list[dict[str, Any]]:
    """The columns that have content, in strict JSON."""
    table = []
    for key, cells in columns.items():
        if key not in _LEFT_OUT and any(_cell(cell) not in (None, "") for cell in cells):
            numeric = all(cell is None or type(cell) in (int, float) for cell in cells)
            title = key.replace("_", " ").capitalize()
            table.append(
                {"key": key, "title": title, "numeric": numeric, "cells": list(map(_cell, cells))}
            )
    return table


def _cell(cell: Any) -> Any:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float) and not math.isfinite(cell):
        return None if math.isnan(cell) else "unlimited"
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() and abs(cell) < 1e15 else float(f"{cell:.10g}")
    if isinstance(cell, tuple):
        return ", ".join(str(_cell(each)) for each in cell)
    return cell if cell is None or isinstance(cell, int) else str(cell)


def first_rows(table: list[dict[str, Any]], count: int) -> Table:
    """For a reader whose mail program runs no script."""
    rows = zip(*(column["cells"][:count] for column in table), strict=True)
    shown = [
        ["" if c is None else c if isinstance(c, str) else amount(c) for c in row] for row in rows
    ]
    names = next((at for at, column in enumerate(table) if column["numeric"]), len(table))
    return Table([column["title"] for column in table], list(shown), names)


def map_data(result: Result) -> dict[str, Any] | None:
    """For an evaluation of every link: the lines, and each case's resilience at each threshold."""
    if not isinstance(result, Evaluation) or result.scenario or result.scenarios:
        return None
    from matplotlib.colors import to_hex

    from uncres.report.plots.style import SEVERITY
    from uncres.report.sketch import sketch

    network, exposure, chosen = (
        result.network,
        exposure_behind(result),
        result.settings["threshold"],
    )
    xy, lines, schematic = sketch(network)
    points = np.concatenate([xy, *lines])
    points = np.rint(
        (points - points.min(axis=0)) * _GRID / (np.ptp(points, axis=0).max() or 1)
    ).astype(int)
    every = len(exposure) * len(_THRESHOLDS) // _MOST_VALUES + 1
    thresholds = sorted({*_THRESHOLDS[::-every], chosen, result.suggested_threshold or chosen})
    resilience = exposure.resilience_by_threshold(thresholds, result.settings["points"])
    return {
        "points": points[len(xy) :].ravel().tolist(),
        "lengths": [len(line) for line in lines],
        "nodes": points[: len(xy)].tolist() if len(xy) <= 3000 else [],
        "names": network.nodes.id if len(xy) <= 3000 else [],
        "schematic": schematic,
        "caseOf": exposure.case_of.tolist(),
        "ranked": ranked(network.connectors).astype(int).tolist(),
        "thresholds": thresholds,
        "chosen": thresholds.index(chosen),
        "resilience": [list(map(_cell, row)) for row in resilience.tolist()],
        "colours": [to_hex(SEVERITY(each)) for each in np.linspace(0, 1, 16)],
    }
