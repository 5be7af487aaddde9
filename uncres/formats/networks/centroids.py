"""Centroids: the nodes that stand for zones, where traffic may start or end but not pass through.

GMNS marks one by its `node_type`, and other transport models by a column `is_centroid`.
"""

from collections.abc import Sequence

from uncres._errors import counted
from uncres._values import to_flag
from uncres.formats.tables.table import Table


def _centroid_flags(nodes: Table) -> list[bool]:
    """For each row of a table of nodes, whether it is a centroid."""
    by_type = nodes.read("node_type", _is_centroid_type, False)
    by_flag = nodes.read("is_centroid", to_flag, False)
    return [typed or flagged for typed, flagged in zip(by_type, by_flag, strict=True)]


def _is_centroid_type(node_type: object) -> bool:
    return "centroid" in str(node_type).casefold()


def with_closed_centroids(tables: Sequence[Table], links: Table) -> tuple[Table, ...]:
    """The tables of nodes, with each centroid a closed zone unless its `closed_zone` says no."""
    return tuple(_with_closed_centroids(table, links) for table in tables)


def _with_closed_centroids(nodes: Table, links: Table) -> Table:
    if "node_type" not in nodes.columns and "is_centroid" not in nodes.columns:
        return nodes
    is_centroid = _centroid_flags(nodes)
    closed = nodes.read("closed_zone", to_flag, None)
    rows = [row for row in range(nodes.size) if is_centroid[row] and closed[row] is None]
    if not rows:
        return nodes

    ids = nodes.read("id", str, "")
    centroids = {ids[row] for row in rows}
    if centroids >= {*links.read("from", str, ""), *links.read("to", str, "")}:
        return nodes.with_notes("Every node is a centroid, so traffic may pass through them.")
    for row in rows:
        closed[row] = True
    return nodes.with_columns(closed_zone=closed).with_notes(
        f"Traffic may start or end at {counted(len(rows), 'centroid')}, but not pass through; "
        "to allow that, add a column 'closed_zone' that says no."
    )
