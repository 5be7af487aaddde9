"""The page for `info`."""

from collections.abc import Iterator, Mapping

import numpy as np

from uncres._errors import listing
from uncres._wording import amount
from uncres.inspection.description import Description
from uncres.report.parts import Part, body, table


@body.register
def _description(result: Description) -> Iterator[Part]:
    capacity, nodes = result.links.column("capacity"), result.nodes
    limited = capacity[np.isfinite(capacity)]
    low, median, high = map(amount, np.quantile(limited if len(limited) else [0], [0, 0.5, 1]))
    facts = {
        "Encoding": result.encoding or "",
        "Columns of links": _columns(result.columns),
        "Columns of nodes": _columns(result.node_columns),
        "Two-way links": f"{result.two_way_links:,}",
        "Parallel links": f"{result.parallel_links:,}",
        "Self-loops": f"{result.self_loops:,}",
        "Capacities": f"{low} to {high}, median {median}" if len(limited) else "",
        "Links with no limit": f"{result.unlimited_capacities:,}",
        "Parts, by their nodes": listing([f"{size:,}" for size in result.parts]),
        "Closed zones": f"{nodes.column('closed_zone').sum():,}",
        "Supply at": listing(nodes.column("id")[nodes.column("supply") > 0].tolist(), 5)
        or "no node",
        "Demand at": listing(nodes.column("id")[nodes.column("demand") > 0].tolist(), 5)
        or "no node",
        "Maximum flow": "" if result.max_flow is None else amount(result.max_flow),
    }
    yield table(["What", "Found"], ([name, text] for name, text in facts.items() if text), names=2)
    yield from (f"Check: {warning}" for warning in result.warnings)


def _columns(columns: Mapping[str, str]) -> str:
    return ", ".join(
        name if name == header else f"{name}={header}" for name, header in columns.items()
    )
