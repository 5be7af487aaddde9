"""GeoJSON, the JSON format for maps.

A file is a collection of features, each with a geometry and with properties. Lines become links,
points with an id become nodes, and other features are skipped. Properties are matched as a table's
headers are. If none of them names a line's two nodes, `lines` finds where the lines meet.
The reference system is taken from the member `crs`, which older files have.
"""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from uncres._errors import InputError, counted, quote
from uncres.formats.networks.contents import Contents
from uncres.formats.networks.readers.format import Format
from uncres.formats.networks.readers.records import Record, has_key, without_keys
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.cells import as_text
from uncres.formats.tables.columns import NODES, Schema
from uncres.formats.tables.grid import from_records
from uncres.formats.tables.table import Table
from uncres.formats.text import read_text
from uncres.network.crs import ReferenceSystem, declared_system
from uncres.network.geometry import Line, is_position, lines_of

_JsonObject: TypeAlias = dict[str, Any]


class _Feature(NamedTuple):
    label: str  # what a message calls it
    id: Any
    properties: Record
    geometry: _JsonObject  # empty if it has none

    @property
    def is_line(self) -> bool:
        return self._type in ("LineString", "MultiLineString")

    @property
    def is_point(self) -> bool:
        return self._type == "Point"

    @property
    def _type(self) -> object:
        """A feature with no geometry is a link, unless it is a node in one of our own exports."""
        if "type" in self.geometry:
            return self.geometry["type"]
        return "Point" if self.properties.get("kind") == "node" else "LineString"


def read_links(path: Path, reading: ReadingOptions) -> Contents:
    text, encoding, notes = read_text(path, reading.encoding)
    document = _parse(path, text)
    features = _features(path, document)
    lines = [feature for feature in features if feature.is_line]
    points = [feature for feature in features if feature.is_point]
    if not lines:
        raise InputError(f"{path}: there are no lines; give the links here, and points to --nodes")
    skipped = len(features) - len(lines) - len(points)
    if skipped:
        notes.append(f"Skipped {counted(skipped, 'feature')}, being neither lines nor points.")

    parts = [lines_of(line.geometry) for line in lines]
    records = _link_records(lines, parts, reading)
    links = _table(path, lines, records, reading.link_schema, reading)
    names_nodes = links is not None
    if links is None:
        _require_no_chosen_end(path, reading)
        links = _table(path, lines, records, reading.link_schema.without_required(), reading)
        assert links is not None, "no column is required"
    nodes = _nodes(path, points, reading.for_nodes(links))
    if points and nodes is None:
        notes.append(f"Skipped {counted(len(points), 'point')} with no id.")

    return Contents(
        "GeoJSON",
        replace(links, notes=[*notes, *links.notes], encoding=encoding),
        (nodes,) if nodes else (),
        crs=_reference_system(document),
        lines=None if names_nodes else parts,
    )


def read_nodes(path: Path, reading: ReadingOptions) -> Table:
    document = _parse(path, read_text(path, reading.encoding).text)
    points = [feature for feature in _features(path, document) if feature.is_point]
    nodes = _nodes(path, points, reading)
    if nodes is None:
        raise InputError(
            f"{path}: there are no points with an id; name its property with --column id=HEADER"
        )
    return replace(nodes, crs=_reference_system(document))


def _parse(path: Path, text: str) -> _JsonObject:
    try:
        document = json.loads(text, parse_constant=_cell_of_constant)
    except RecursionError:
        raise InputError(f"{path}: it has too many levels of nesting; export it again") from None
    except ValueError as error:
        raise InputError(f"{path}: it is not whole JSON ({error}); export it again") from None
    if isinstance(document, dict) and ("features" in document or "geometry" in document):
        return document
    raise InputError(f"{path}: it is not GeoJSON; export the links as a FeatureCollection")


def _cell_of_constant(word: str) -> str | None:
    """Python writes NaN and Infinity into JSON. NaN is an empty cell, and Infinity stays a word."""
    return None if word == "NaN" else word


def _features(path: Path, document: _JsonObject) -> list[_Feature]:
    # A document that is no collection is itself the one feature.
    items = document.get("features", document)
    if not isinstance(items, list):
        items = [items]
    return [_feature(path, f"feature {number}", item) for number, item in enumerate(items, 1)]


def _feature(path: Path, label: str, item: object) -> _Feature:
    if isinstance(item, dict):
        properties = item.get("properties") or {}
        geometry = item.get("geometry") or {}
        if isinstance(properties, dict) and isinstance(geometry, dict):
            return _Feature(label, item.get("id"), properties, geometry)
    raise InputError(f"{path}, {label}: it is not a GeoJSON Feature; export it again")


def _reference_system(document: _JsonObject) -> ReferenceSystem | None:
    match document:
        case {"crs": {"properties": {"name": str(name)}}} if name:
            return ReferenceSystem(name, named_in_geojson=True)
        case {"crs": {"type": "EPSG", "properties": {"code": code}}}:
            return declared_system(code)
        case _:
            return None


def _records(features: list[_Feature], id_headers: set[str]) -> list[Record]:
    """The properties, with the features' own ids if those are unique and no property is an id."""
    records = [without_keys(feature.properties, {"geometry"}) for feature in features]
    ids = [as_text(feature.id) for feature in features]
    ids_are_usable = all(ids) and len(set(ids)) == len(ids)
    if not ids_are_usable or any(has_key(record, id_headers) for record in records):
        return records
    return [{"id": name, **record} for name, record in zip(ids, records, strict=True)]


def _link_records(
    lines: list[_Feature], parts: list[list[Line]], reading: ReadingOptions
) -> list[Record]:
    records = _records(lines, reading.link_schema.spellings("id"))
    for record, line, own_parts in zip(records, lines, parts, strict=True):
        record["geometry"] = json.dumps(line.geometry) if own_parts else None
    return records


def _nodes(path: Path, points: list[_Feature], reading: ReadingOptions) -> Table | None:
    """The points as a table, or None if they have no ids."""
    # A name serves as an id only where there is no other, so a feature's own id comes before it.
    records = _records(points, NODES.spellings("id") - {"name"})
    for row, point in enumerate(points):
        position: Any = point.geometry.get("coordinates")
        if is_position(position):
            x, y = position[:2]
            records[row] = {**without_keys(records[row], {"x", "y"}), "x": x, "y": y}
    return _table(path, points, records, NODES, reading)


def _require_no_chosen_end(path: Path, reading: ReadingOptions) -> None:
    """If the user named a property for an end, joining the lines instead would hide a mistake."""
    for end in ("from", "to"):
        if end in reading.column:
            raise InputError(
                f"{path}: there is no property {quote(reading.column[end])}, or none for the "
                "other end; name both with --column from=HEADER --column to=HEADER"
            )


def _table(
    path: Path,
    features: list[_Feature],
    records: list[Record],
    schema: Schema,
    reading: ReadingOptions,
) -> Table | None:
    labels = [feature.label for feature in features]
    as_written = [feature.properties for feature in features]
    return from_records(str(path), records, labels, schema, reading, as_written)


FORMAT = Format(
    read_links=read_links, read_nodes=read_nodes, suffixes=(".geojson",), opening=r"\s*\{"
)
