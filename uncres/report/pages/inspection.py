"""The page for `info`."""

from collections.abc import Iterator, Mapping

import numpy as np

from uncres._errors import listing
from uncres._wording import amount
from uncres.inspection.description import Description
from uncres.report.parts import Part, body, table

# A city has hundreds of sources and sinks, and this many ids fit on a line.
_MOST_TERMINALS_LISTED = 5


@body.register
def _description_page(result: Description) -> Iterator[Part]:
    facts = {
        "Encoding": result.encoding or "",
        "Columns of links": _column_mapping(result.columns),
        "Columns of nodes": _column_mapping(result.node_columns),
        "Two-way links": f"{result.two_way_links:,}",
        "Parallel links": f"{result.parallel_links:,}",
        "Self-loops": f"{result.self_loops:,}",
        "Capacities": _capacity_range(result),
        "Links with no limit": f"{result.unlimited_capacities:,}",
        "Parts, by their nodes": listing([f"{size:,}" for size in result.parts]),
        "Closed zones": f"{result.nodes.column('closed_zone').sum():,}",
        "Supply at": _nodes_with(result, "supply"),
        "Demand at": _nodes_with(result, "demand"),
        "Maximum flow": "" if result.max_flow is None else amount(result.max_flow),
    }
    rows = [[name, text] for name, text in facts.items() if text]
    yield table(["What", "Found"], rows, names=2)
    for warning in result.warnings:
        yield f"Check: {warning}"


def _column_mapping(header_of: Mapping[str, str]) -> str:
    """Each column's name, followed by its header in the file where that differs."""
    entries = [name if name == header else f"{name}={header}" for name, header in header_of.items()]
    return ", ".join(entries)


def _capacity_range(result: Description) -> str:
    capacity = result.links.column("capacity")
    finite = capacity[np.isfinite(capacity)]
    if not len(finite):
        return ""
    least, median, greatest = np.quantile(finite, [0, 0.5, 1])
    return f"{amount(least)} to {amount(greatest)}, median {amount(median)}"


def _nodes_with(result: Description, column: str) -> str:
    """List the nodes whose value in this column is above 0."""
    ids = result.nodes.column("id")[result.nodes.column(column) > 0]
    return listing(ids.tolist(), most=_MOST_TERMINALS_LISTED) or "no node"
