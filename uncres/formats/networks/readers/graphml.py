"""GraphML, the XML format for graphs that networkx, OSMnx, Gephi and yEd write.

A file holds one graph of nodes and edges, each with named values, which `graphml_xml` parses. Each
edge becomes a link and each node a node, and their values are matched as a table's headers are.
Nested graphs are flattened. The reference system is the graph's value `crs`, as OSMnx writes it.
"""

from dataclasses import replace
from pathlib import Path

from uncres._errors import InputError, at, counted, listing, quote
from uncres._values import NO, to_flag
from uncres.formats.networks.contents import Contents, RowKind, require_declared
from uncres.formats.networks.readers.format import Format
from uncres.formats.networks.readers.graphml_xml import LABEL, Element, parse
from uncres.formats.networks.readers.records import Record, has_key, stated_ends, without_keys
from uncres.formats.networks.time_columns import with_repair_unit
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import NODES, Schema, fold
from uncres.formats.tables.grid import from_records
from uncres.formats.tables.table import Table
from uncres.formats.tables.words import word_of
from uncres.formats.text import read_text
from uncres.network.crs import declared_system
from uncres.network.graph import CRS, EDGE_REPAIR_UNIT, MIRROR, NODE_REPAIR_UNIT

# yEd and Gephi number their nodes, and keep the name that the user typed as a label.
_LABELLED_NODES = NODES.extended(name=(LABEL,))
_MOST_EXAMPLES = 3


def read_links(path: Path, reading: ReadingOptions) -> Contents:
    text, encoding, notes = read_text(path, reading.encoding)
    document = parse(path, text)
    if not document.edges:
        raise InputError(f"{path}: there are no edges; export the network's links too")
    notes += require_declared(path, document.declared_edges, len(document.edges), "parse.edges")
    nested = len(document.graphs) - 1
    if nested > 0:
        notes.append(f"The nodes of {counted(nested, 'nested graph')} were taken as any others.")

    edges = _without_mirrors(path, document.edges)
    records, row_kind = _link_records(edges)
    links = _links(path, edges, records, reading)
    links = replace(links, notes=[*notes, *links.notes], encoding=encoding)
    node_records = [_node_record(node) for node in document.nodes]
    nodes = _table(path, document.nodes, node_records, _LABELLED_NODES, reading.for_nodes(links))
    graph_data = document.graphs[0].data if document.graphs else {}
    links = with_repair_unit(links, graph_data.get(EDGE_REPAIR_UNIT))
    if nodes:
        nodes = nodes.with_notes(*_notes_on_labels(nodes))
        nodes = with_repair_unit(nodes, graph_data.get(NODE_REPAIR_UNIT))
    crs = declared_system(graph_data.get(CRS))
    return Contents("GraphML", links, (nodes,) if nodes else (), crs=crs, row_kind=row_kind)


def _without_mirrors(path: Path, edges: list[Element]) -> list[Element]:
    """Leave out the second edge that `to_networkx` makes of each two-way link."""
    with at(str(path)):
        return [edge for edge in edges if not to_flag(edge.data.get(MIRROR, "no"))]


def _link_records(edges: list[Element]) -> tuple[list[Record], RowKind]:
    records = [_link_record(edge) for edge in edges]
    if any(word_of(edge.xml_attributes["directed"]) not in NO for edge in edges):
        return records, RowKind.DIRECTED_EDGE
    stated = None
    if any("oneway" in edge.data and "directed" not in edge.data for edge in edges):
        ends = [(record["from"], record["to"]) for record in records]
        stated = stated_ends(ends, [edge.data for edge in edges])
    if stated is None:
        return records, RowKind.UNDIRECTED_EDGE
    in_order = [
        {**without_keys(record, {"directed"}), **own_ends}
        for record, own_ends in zip(records, stated, strict=True)
    ]
    return in_order, RowKind.WHOLE_ROAD


def _links(
    path: Path, edges: list[Element], records: list[Record], reading: ReadingOptions
) -> Table:
    notes = []
    if not any(has_key(edge.data, {"id"}) for edge in edges):
        ids = [edge.xml_attributes.get("id") for edge in edges]
        if None not in ids and len(set(ids)) == len(ids):
            for record, name in zip(records, ids, strict=True):
                record["id"] = name
        elif any(ids):
            # networkx writes a multigraph's keys as the ids, and nearly every key is 0.
            notes.append("The edges' ids are not unique, so the links are numbered from 1.")

    links = _table(path, edges, records, reading.link_schema, reading)
    if links is None:
        raise InputError(f"{path}: every edge is marked as a mirror; remove that attribute")
    return replace(links, notes=[*notes, *links.notes])


def _link_record(edge: Element) -> Record:
    record = {
        "from": edge.xml_attributes.get("source"),
        "to": edge.xml_attributes.get("target"),
        **without_keys(edge.data, {"from", "to"}),
    }
    # A value called `directed`, as `to_networkx` writes it, wins over the XML's own attribute.
    if edge.xml_attributes["directed"] and not has_key(edge.data, {"directed"}):
        record["directed"] = edge.xml_attributes["directed"]
    return record


def _node_record(node: Element) -> Record:
    return {"id": node.xml_attributes.get("id"), **without_keys(node.data, {"id"})}


def _notes_on_labels(nodes: Table) -> list[str]:
    if fold(nodes.taken.get("name", "")) != LABEL:
        return []
    pairs = zip(nodes.columns["id"], nodes.columns["name"], strict=True)
    examples = [f"{node} is {quote(name)}" for node, name in pairs if name and name != node]
    if not examples:
        return []
    return [
        "The nodes' labels were taken as their names, which you can give in place of their ids: "
        f"{listing(examples, _MOST_EXAMPLES)}."
    ]


def _table(
    path: Path,
    elements: list[Element],
    records: list[Record],
    schema: Schema,
    reading: ReadingOptions,
) -> Table | None:
    labels = [f"line {element.line}" for element in elements]
    as_written = [element.data for element in elements]
    return from_records(str(path), records, labels, schema, reading, as_written)


FORMAT = Format(
    read_links=read_links, suffixes=(".graphml",), opening=r"\s*<(\?xml|!|(\w+:)?graphml)"
)
