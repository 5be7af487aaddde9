"""GeoJSON: lines are links, and points are nodes."""

import itertools
import json
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from uncres._errors import InputError, counted, quote
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.cells import as_text
from uncres.formats.tables.columns import NODES, fold
from uncres.formats.tables.grid import from_records
from uncres.formats.tables.table import Contents, Table
from uncres.formats.text import read_text
from uncres.network.crs import ReferenceSystem
from uncres.network.geometry import is_position, lines_of

_DECIMALS = 7  # a centimetre, in degrees

Spot = tuple[float, float]


class _Feature(NamedTuple):
    label: str
    id: Any
    properties: dict[str, Any]
    geometry: dict[str, Any]

    @property
    def kind(self) -> object:
        """A feature with no geometry is a link, unless it is a node in one of our own results."""
        nowhere = "Point" if self.properties.get("kind") == "node" else "LineString"
        kind = self.geometry.get("type", nowhere)
        return "LineString" if kind == "MultiLineString" else kind


def read_links(path: Path, reading: ReadingOptions) -> Contents:
    text, encoding, notes = read_text(path, reading.encoding)
    features, crs = _features(path, text)
    lines, points = ([f for f in features if f.kind == kind] for kind in ("LineString", "Point"))
    if not lines:
        raise InputError(f"{path}: there are no lines; give the links here, and points to --nodes")
    if skipped := len(features) - len(lines) - len(points):
        notes.append(f"Skipped {counted(skipped, 'feature')}, being neither lines nor points.")
    records, labels = _records(lines, reading.link_schema.spellings("id")), [f.label for f in lines]
    for record, feature in zip(records, lines, strict=True):
        record["geometry"] = json.dumps(feature.geometry) if lines_of(feature.geometry) else None
    written = [each.properties for each in lines]
    links = from_records(str(path), records, labels, reading.link_schema, reading, written)
    nodes = _nodes(path, points, reading.for_nodes(links) if links else reading)
    if points and nodes is None:
        notes.append(f"Skipped {counted(len(points), 'point')} with no id.")
    if links is None:
        if ends := sorted({"from", "to"} & set(reading.column)):
            raise InputError(
                f"{path}: there is no property {quote(reading.column[ends[0]])}, or none for the "
                "other end; name both with --column from=HEADER --column to=HEADER"
            )
        _join(path, lines, records, nodes, notes)
        links = from_records(str(path), records, labels, reading.link_schema, reading, written)
        assert links
        if "directed" not in links.columns and not reading.undirected:
            notes.append("Each line is one-way, as it was drawn; if not, pass --undirected.")
    links = replace(links, notes=[*notes, *links.notes], encoding=encoding)
    return Contents("GeoJSON", links, (nodes,) if nodes else (), crs=crs)


def read_nodes(path: Path, reading: ReadingOptions) -> Table:
    features, _ = _features(path, read_text(path, reading.encoding).text)
    if (
        nodes := _nodes(path, [each for each in features if each.kind == "Point"], reading)
    ) is None:
        raise InputError(
            f"{path}: there are no points with an id; name its property with --column id=HEADER"
        )
    return nodes


def _features(path: Path, text: str) -> tuple[list[_Feature], ReferenceSystem | None]:
    try:
        document = json.loads(text, parse_constant=lambda word: None if word == "NaN" else word)
    except RecursionError:
        raise InputError(f"{path}: it has too many levels of nesting; export it again") from None
    except ValueError as error:
        raise InputError(f"{path}: it is not whole JSON ({error}); export it again") from None
    if not isinstance(document, dict) or not ("features" in document or "geometry" in document):
        raise InputError(f"{path}: it is not GeoJSON; export the links as a FeatureCollection")
    listed, features = document.get("features", [document]), []
    items: list[Any] = listed if isinstance(listed, list) else [listed]
    for number, item in enumerate(items, 1):
        keys = ("properties", "geometry")
        parts: list[Any] = [
            (item.get(key) or {}) if isinstance(item, dict) else None for key in keys
        ]
        if not all(isinstance(part, dict) for part in parts):
            raise InputError(
                f"{path}, feature {number}: it is not a GeoJSON Feature; export it again"
            )
        features.append(_Feature(f"feature {number}", item.get("id"), *parts))
    crs: Any = document
    for key in ("crs", "properties", "name"):
        crs = crs.get(key) if isinstance(crs, dict) else None
    return features, ReferenceSystem(crs, True) if crs and isinstance(crs, str) else None


def _records(features: list[_Feature], id_headers: set[str]) -> list[dict[str, Any]]:
    """The properties, with the features' own ids where no property is one."""
    records = [
        {key: value for key, value in each.properties.items() if fold(key) != "geometry"}
        for each in features
    ]
    ids = [as_text(each.id) for each in features]
    if all(ids) and len(set(ids)) == len(ids):
        keys = {key for record in records for key in record}
        if not id_headers.intersection(map(fold, keys)):
            return [{"id": name, **record} for name, record in zip(ids, records, strict=True)]
    return records


def _nodes(path: Path, points: list[_Feature], reading: ReadingOptions) -> Table | None:
    records = _records(points, NODES.spellings("id") - {"name"})
    for record, point in zip(records, points, strict=True):
        if is_position(point.geometry.get("coordinates")):
            for key in [key for key in record if fold(key) in ("x", "y")]:
                del record[key]
            record["x"], record["y"] = point.geometry["coordinates"][:2]
    return from_records(
        str(path),
        records,
        [each.label for each in points],
        NODES,
        reading,
        [each.properties for each in points],
    )


def _spot(position: Any) -> Spot:
    return round(position[0], _DECIMALS), round(position[1], _DECIMALS)


def _join(
    path: Path,
    lines: list[_Feature],
    records: list[dict[str, Any]],
    nodes: Table | None,
    notes: list[str],
) -> None:
    """Lines that end at one spot meet there. A point at that spot names the node."""
    names: dict[Spot, str] = {}
    if nodes and "x" in nodes.columns and "y" in nodes.columns:
        places = zip(*(nodes.columns[key] for key in ("id", "x", "y")), strict=True)
        names = {_spot(xy): name for name, *xy in places if is_position(xy)}
    taken, inner = set(nodes.columns["id"]) if nodes else set(), set()
    numbers, ends = (name for name in map(str, itertools.count(1)) if name not in taken), set()
    for record, feature in zip(records, lines, strict=True):
        parts = [list(map(_spot, line)) for line in lines_of(feature.geometry)]
        if not parts or any(one[-1] != other[0] for one, other in itertools.pairwise(parts)):
            raise InputError(
                f"{path}, {feature.label}: it is not one unbroken line, and names no nodes; "
                "mend it, or give every line the properties 'from' and 'to'"
            )
        first, *between, last = itertools.chain(*parts)
        inner.update(set(between) - {first, last})
        for key, spot in (("from", first), ("to", last)):
            for clash in [each for each in record if fold(each) == key]:
                del record[clash]
            record[key] = names[spot] = names.get(spot) or next(numbers)
            ends.add(spot)
    notes.append(
        f"The lines name no nodes, so they were joined at their ends, which gives "
        f"{counted(len(ends), 'node')}; 'uncres info --out FILE.geojson' shows the ids."
    )
    if touching := len(ends & inner):
        notes.append(
            f"At {counted(touching, 'spot')} a line ends on the middle of another, and they were "
            "not joined; split the lines at their junctions."
        )
