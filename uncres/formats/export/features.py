"""Results as GeoJSON: a feature for each link and node that a result has figures for."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from uncres._result import Result
from uncres.network.geometry import positions, to_geometry
from uncres.network.model import Network

# The lists in a JSON document whose items are places; None where each item has a `kind`.
_PLACES = {"links": "link", "nodes": "node", "order": None, "components": None}


def to_geojson(result: Result, network: Network) -> str:
    document = result.to_dict()
    features = ",\n".join(
        json.dumps(each, allow_nan=False) for each in _features(document, network)
    )
    heading = {"type": "FeatureCollection", "name": result.command}
    crs = network.provenance.crs
    if crs and crs.named_in_geojson:
        heading |= {"crs": {"type": "name", "properties": {"name": crs.name}}}  # type: ignore[dict-item]
    return f'{json.dumps(heading)[:-1]}, "features": [\n{features}\n]}}\n'


def _features(document: dict[str, Any], network: Network) -> Iterator[dict[str, Any]]:
    links, xy = network.links, positions(network)
    rows = {
        kind: {name: row for row, name in enumerate(table.id)}
        for kind, table in (("link", links), ("node", network.nodes))
    }

    def geometry(kind: str, row: int) -> dict[str, Any] | None:
        if kind == "link" and (own := to_geometry(links.geometry[row])):
            return own
        spots = xy[[links.tail[row], links.head[row]] if kind == "link" else row]
        shape = {"type": "LineString" if kind == "link" else "Point", "coordinates": spots.tolist()}
        return None if np.isnan(spots).any() else shape

    for key, usual in _PLACES.items():
        for item in filter(lambda each: isinstance(each, dict), document.get(key, ())):
            properties = {"kind": usual, **item}
            kind = properties["kind"]
            place = geometry(kind, rows[kind][item["id"]])
            yield {"type": "Feature", "properties": properties, "geometry": place}
