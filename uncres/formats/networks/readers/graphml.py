"""GraphML, as networkx, OSMnx, Gephi and yEd write it."""

from dataclasses import replace
from pathlib import Path
from typing import Any
from xml.parsers import expat

from uncres._errors import InputError, at, counted
from uncres._values import to_flag, to_whole
from uncres.formats import limits
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import NODES, fold
from uncres.formats.tables.grid import from_records
from uncres.formats.tables.table import Contents, require_declared
from uncres.formats.text import read_text
from uncres.network.crs import declared_system


class _Document:
    """The handlers of a streaming parser. Entities are refused, and so never expanded."""

    def __init__(self, parser: expat.XMLParserType) -> None:
        self.records: dict[str, list[dict[str, Any]]] = {"graph": [], "node": [], "edge": []}
        self.lines: dict[str, list[int]] = {kind: [] for kind in self.records}
        self.declared: int | None = None
        self._parser, self._text = parser, list[str]()
        self._open: list[tuple[str, dict[str, str], dict[str, Any]]] = []
        self._names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {kind: {} for kind in self.records}
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.buffer_text = self._text.append, True
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity

    @staticmethod
    def _refuse_entity(*details: object) -> None:
        raise InputError("XML entities are not expanded; write their text out, with no DOCTYPE")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag, record = name.rpartition(":")[2], dict[str, Any]()
        limits.require_within("the XML", len(self._open), limits.NESTING, "levels of nesting")
        if not self._open and tag != "graphml":
            raise InputError("it is XML, but not GraphML; export the network as GraphML or GeoJSON")
        if any(each[0] in ("data", "default") for each in self._open):
            tag = "drawing"
        elif tag == "hyperedge":
            raise InputError("a hyperedge is not a link; replace it by a node and plain edges")
        elif tag == "key":
            self._names[attributes.get("id", "")] = attributes.get(
                "attr.name", attributes.get("id", "")
            )
        elif tag in self.records:
            record = self._record(tag, attributes)
            self.records[tag].append(record)
            self.lines[tag].append(self._parser.CurrentLineNumber)
        self._open.append((tag, attributes, record))
        self._text.clear()

    def _record(self, tag: str, attributes: dict[str, str]) -> dict[str, Any]:
        record: dict[str, Any] = {"": attributes, **self._defaults[tag]}
        if tag == "graph" and len(self._open) == 1:
            if self.records["graph"]:
                raise InputError("this is a second graph; keep one in each file")
            if "parse.edges" in attributes:
                self.declared = to_whole(attributes["parse.edges"], 0, 10**15)
        elif tag == "edge":
            graph: dict[str, str] = next(
                (each[1] for each in reversed(self._open) if each[0] == "graph"), {}
            )
            usual = "no" if graph.get("edgedefault") == "undirected" else ""
            attributes.setdefault("directed", usual)
        return record

    def _end(self, name: str) -> None:
        (tag, attributes, _), text = self._open.pop(), "".join(self._text).strip()
        self._text.clear()
        if tag == "data" and text:
            key = attributes.get("key", "")
            self._open[-1][2][self._names.get(key, key) or "?"] = text
        elif tag == "default" and self._open[-1][0] == "key" and text:
            key_attributes = self._open[-1][1]
            for kind, defaults in self._defaults.items():
                if key_attributes.get("for", "all") in (kind, "all"):
                    defaults[self._names[key_attributes.get("id", "")] or "?"] = text


def read_links(path: Path, reading: ReadingOptions) -> Contents:
    text, encoding, notes = read_text(path, reading.encoding)
    parser = expat.ParserCreate()
    document = _Document(parser)
    try:
        parser.Parse(text.lstrip(), True)
    except InputError as error:
        raise InputError(f"{path}, line {parser.CurrentLineNumber}: {error}") from None
    except expat.ExpatError as error:
        raise InputError(f"{path}: it is not whole XML ({error}); export it again") from None
    if not (edges := document.records["edge"]):
        raise InputError(f"{path}: there are no edges; export the network's links too")
    notes += require_declared(path, document.declared, len(edges), "parse.edges")
    if nested := len(document.records["graph"]) - 1:
        notes.append(f"The nodes of {counted(nested, 'nested graph')} were taken as any others.")

    with at(str(path)):
        kept = [not to_flag(edge.get("mirror", "no")) for edge in edges]  # as from `to_networkx`
    labels = [
        f"line {line}" for line, keep in zip(document.lines["edge"], kept, strict=True) if keep
    ]
    edges = [edge for edge, keep in zip(edges, kept, strict=True) if keep]
    records = _edges(edges, notes)
    links = from_records(str(path), records, labels, reading.link_schema, reading, edges)
    if links is None:
        raise InputError(f"{path}: every edge is marked as a mirror; remove that attribute")
    nodes = [
        {"id": node.pop("").get("id"), **_own(node, "id")} for node in document.records["node"]
    ]
    labels = [f"line {line}" for line in document.lines["node"]]
    table = from_records(
        str(path), nodes, labels, NODES, reading.for_nodes(links), document.records["node"]
    )
    links = replace(links, notes=[*notes, *links.notes], encoding=encoding)
    crs = str(next(iter(document.records["graph"]), {}).get("crs", ""))
    name = declared_system(crs, crs.lower().rpartition("epsg:")[2])
    return Contents("GraphML", links, (table,) if table else (), crs=name)


def _own(record: dict[str, Any], *reserved: str) -> dict[str, Any]:
    return {key: value for key, value in record.items() if fold(key) not in reserved}


def _edges(edges: list[dict[str, Any]], notes: list[str]) -> list[dict[str, Any]]:
    ids = [edge[""].get("id") for edge in edges]
    named = any(fold(key) == "id" for edge in edges for key in edge)
    # networkx writes a multigraph's keys there, which are 0 for nearly every edge.
    unique = None not in ids and len(set(ids)) == len(ids)
    if not named and not unique and any(ids):
        notes.append("The edges' ids are not unique, so the links are numbered from 1.")
    records = []
    for edge in edges:
        xml = edge.pop("")
        record = {"from": xml.get("source"), "to": xml.get("target"), **_own(edge, "from", "to")}
        if xml["directed"] and not any(fold(key) == "directed" for key in edge):
            record["directed"] = xml["directed"]
        records.append(record | ({"id": xml["id"]} if unique and not named else {}))
    return records
