"""Results as GeoJSON: a feature for each link and node that a result has figures for.

A feature's properties are its item in the result's JSON document, and its geometry comes from the
network. A link with no shape of its own is the straight line between its nodes.
"""

import json
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np

from uncres._arrays import Floats
from uncres._result import Result
from uncres.network.geometry import positions, to_geometry
from uncres.network.model import Network

_Object: TypeAlias = dict[str, Any]  # This is an object of JSON.

# These lists of a document hold links or nodes. None means that each item has its own `kind`.
_KIND_OF_ITEMS = {"links": "link", "nodes": "node", "order": None, "components": None}


def to_geojson(result: Result, network: Network) -> str:
    """A feature collection, written with one feature on each line."""
    features = _features(result.to_dict(), network)
    lines = ",\n".join(json.dumps(feature, allow_nan=False) for feature in features)
    opening = json.dumps(_collection_members(result, network)).removesuffix("}")
    return opening + ', "features": [\n' + lines + "\n]}\n"


def _collection_members(result: Result, network: Network) -> _Object:
    """All the members of the collection but its features."""
    members: _Object = {"type": "FeatureCollection", "name": result.command}
    crs = network.provenance.crs
    if crs and crs.named_in_geojson:
        members["crs"] = {"type": "name", "properties": {"name": crs.name}}
    return members


def _features(document: _Object, network: Network) -> Iterator[_Object]:
    geometries = _Geometries(network)
    for key, kind in _KIND_OF_ITEMS.items():
        # Some results have only ids under one of these keys.
        items = [item for item in document.get(key, ()) if isinstance(item, dict)]
        for item in items:
            properties = {"kind": kind, **item}
            if properties["kind"] == "link":
                geometry = geometries.of_link(item["id"])
            else:
                geometry = geometries.of_node(item["id"])
            yield {"type": "Feature", "properties": properties, "geometry": geometry}


class _Geometries:
    """The geometry of each link and node by its id, or None where that is not known."""

    def __init__(self, network: Network) -> None:
        self._links = network.links
        self._positions = positions(network)
        self._link_rows = {link_id: row for row, link_id in enumerate(network.links.id)}
        self._node_rows = {node_id: row for row, node_id in enumerate(network.nodes.id)}

    def of_link(self, link_id: str) -> _Object | None:
        row = self._link_rows[link_id]
        own_shape = to_geometry(self._links.geometry[row])
        if own_shape:
            return own_shape
        ends = [self._links.tail[row], self._links.head[row]]
        return _geometry("LineString", self._positions[ends])

    def of_node(self, node_id: str) -> _Object | None:
        return _geometry("Point", self._positions[self._node_rows[node_id]])


def _geometry(kind: str, coordinates: Floats) -> _Object | None:
    if np.isnan(coordinates).any():
        return None
    return {"type": kind, "coordinates": coordinates.tolist()}
