"""The XML of a GraphML file, parsed into its graphs, nodes and edges.

A `key` element declares a named value, perhaps with a `default`. A `data` element gives that value
to the graph, node or edge around it. The parser streams, so no tree of the whole file is built.
XML entities are refused, since a few nested ones can expand to gigabytes.
"""

from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from uncres._errors import InputError
from uncres.formats import limits
from uncres.formats.networks.readers.declared import to_count

_KINDS = ("graph", "node", "edge")
# An element within a value, such as a shape that yEd draws, gets this in place of its own tag.
# No real tag has brackets.
_IGNORED = "(ignored)"
# yEd keeps the text that is drawn on a node or an edge in one of these, deep within a value.
_LABELS = ("NodeLabel", "EdgeLabel", "Label.Text")
LABEL = "label"
# A value whose key has neither a name nor an id goes under this name.
_NAMELESS = "?"


@dataclass(slots=True)
class Element:
    tag: str
    line: int
    xml_attributes: dict[str, str]  # such as an edge's `source` and `target`
    data: dict[str, str] = field(default_factory=dict)  # its values, by the names of their keys
    is_label: bool = False


@dataclass(frozen=True)
class Document:
    graphs: list[Element]  # the outer graph, and then any that are nested in it
    nodes: list[Element]
    edges: list[Element]
    declared_edges: int | None


def parse(path: Path, text: str) -> Document:
    parser = expat.ParserCreate()
    handlers = _Handlers(parser)
    try:
        parser.Parse(text.lstrip(), True)
    except InputError as error:
        raise InputError(f"{path}, line {parser.CurrentLineNumber}: {error}") from None
    except expat.ExpatError as error:
        raise InputError(f"{path}: it is not whole XML ({error}); export it again") from None
    found = handlers.found
    return Document(found["graph"], found["node"], found["edge"], handlers.declared_edges)


class _Handlers:
    """What the parser calls as it meets the start and the end of each element."""

    def __init__(self, parser: expat.XMLParserType) -> None:
        self.found: dict[str, list[Element]] = {kind: [] for kind in _KINDS}
        self.declared_edges: int | None = None
        self._open: list[Element] = []  # those that have started and not ended, outermost first
        self._text: list[str] = []  # the pieces of text since the last tag
        self._name_of_key: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {kind: {} for kind in _KINDS}

        self._parser = parser
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = _refuse_entity
        parser.SkippedEntityHandler = _refuse_entity

    def _start(self, name: str, xml_attributes: dict[str, str]) -> None:
        limits.require_within("the XML", len(self._open), limits.NESTING, "levels of nesting")
        element = Element(self._tag_of(name), self._parser.CurrentLineNumber, xml_attributes)
        if element.tag == _IGNORED:
            element.is_label = name.rpartition(":")[-1] in _LABELS
            self._start_within_value(name, xml_attributes)
        if element.tag == "hyperedge":
            raise InputError("a hyperedge is not a link; replace it by a node and plain edges")
        if element.tag == "key":
            key = xml_attributes.get("id", "")
            self._name_of_key[key] = xml_attributes.get("attr.name", key)
        elif element.tag == "graph" and len(self._open) == 1:
            self._start_outer_graph(element)
        elif element.tag == "edge":
            xml_attributes.setdefault("directed", self._default_direction())

        if element.tag in _KINDS:
            element.data.update(self._defaults[element.tag])
            self.found[element.tag].append(element)
        self._open.append(element)
        self._text.clear()

    def _tag_of(self, name: str) -> str:
        """The element's tag without the prefix of its namespace, or else `_IGNORED`."""
        _, _, tag = name.rpartition(":")
        if not self._open and tag != "graphml":
            raise InputError("it is XML, but not GraphML; export the network as GraphML or GeoJSON")
        if self._open and self._open[-1].tag in ("data", "default", _IGNORED):
            return _IGNORED
        return tag

    def _start_within_value(self, name: str, xml_attributes: dict[str, str]) -> None:
        if self._open[-1].is_label:
            # A label's text stands before the elements that say where it is drawn.
            self._set_label("".join(self._text))
        elif name.endswith(":Label"):
            self._set_label(xml_attributes.get("Text", ""))

    def _set_label(self, text: str) -> None:
        """The first label with any text counts. A line break in it is only for the drawing."""
        owners = [element for element in self._open if element.tag in _KINDS]
        if owners and text.strip():
            owners[-1].data.setdefault(LABEL, " ".join(text.split()))

    def _start_outer_graph(self, graph: Element) -> None:
        if self.found["graph"]:
            raise InputError("this is a second graph; keep one in each file")
        if "parse.edges" in graph.xml_attributes:
            self.declared_edges = to_count(graph.xml_attributes["parse.edges"])

    def _default_direction(self) -> str:
        """The `directed` of an edge that has none: "no", or else blank to leave it to the user."""
        for element in reversed(self._open):
            if element.tag == "graph":
                return "no" if element.xml_attributes.get("edgedefault") == "undirected" else ""
        return ""

    def _end(self, name: str) -> None:
        element = self._open.pop()
        text = "".join(self._text).strip()
        self._text.clear()
        if not text or not self._open:
            return
        parent = self._open[-1]
        if element.tag == "data":
            parent.data[self._value_name(element.xml_attributes.get("key", ""))] = text
        elif element.is_label:
            self._set_label(text)
        elif element.tag == "default" and parent.tag == "key":
            self._set_default(parent, text)

    def _set_default(self, key: Element, value: str) -> None:
        name = self._value_name(key.xml_attributes.get("id", ""))
        applies_to = key.xml_attributes.get("for", "all")
        for kind in _KINDS:
            if applies_to in (kind, "all"):
                self._defaults[kind][name] = value

    def _value_name(self, key: str) -> str:
        return self._name_of_key.get(key, key) or _NAMELESS


def _refuse_entity(*details: object) -> None:
    raise InputError("XML entities are not expanded; write their text out, with no DOCTYPE")
