"""A network as lines on a page, alike for a plot and for a report's map."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats
from uncres.network.geometry import lines_of, to_geometry
from uncres.network.model import Network
from uncres.report.layout import place_nodes

SMALL = 300  # links; up to here they are smooth curves with arrows
_BENDS = np.array([0, 1, -1, 2, -2, 3, -3]) * 0.07


class Sketch(NamedTuple):
    xy: Floats
    lines: list[Floats]
    schematic: bool


@lru_cache(2)
def sketch(network: Network) -> Sketch:
    """Links between the same two nodes bow apart, each one-way link to its right."""
    links, (xy, factor) = network.links, place_nodes(network)
    start, end, size = xy[links.tail], xy[links.head], float(np.ptp(xy, axis=0).max()) or 1.0
    length = np.hypot(*(end - start).T)
    right = (end - start)[:, ::-1] * [1, -1] / np.maximum(length, 1e-300)[:, None]
    small, lane = len(links) <= SMALL, _lanes(network)
    offset = lane * np.minimum(0.16 * length, size * (0.03 if small else 0.004))
    steps = np.linspace(0, 1, 17 if small else 3)[:, None]

    def curves(offset: Floats) -> Floats:
        bow = (right * offset[:, None])[:, None] * 4 * steps * (1 - steps)
        return np.asarray(start[:, None] + (end - start)[:, None] * steps + bow)

    if small and factor is None:
        offset += (
            _detours(network, xy, [curves(offset + bend * length) for bend in _BENDS], size)
            * length
        )
    lines = list(curves(offset))
    turn = np.linspace(0, 2 * np.pi, 17)
    for link in np.flatnonzero(links.tail == links.head).tolist():
        radius = size * (0.025 if small else 0.003) * (1 + abs(lane[link]))
        lines[link] = start[link] + radius * np.column_stack([np.sin(turn), 1 - np.cos(turn)])
    for link, text in enumerate(links.geometry if factor else ()):
        points = (
            [point[:2] for line in lines_of(to_geometry(text)) for point in line] if text else []
        )
        if len(points) > 2:
            shape = np.array(points) * [factor, 1]
            # A shape in another reference system than the nodes' is left out.
            if min(np.hypot(*(shape[at] - start[link])) for at in (0, -1)) < 0.05 * size:
                lines[link] = shape + right[link] * offset[link] / 2
    return Sketch(xy, lines, factor is None)


def _lanes(network: Network) -> Floats:
    """How far to its right each link lies in the bundle between its nodes."""
    links = network.links
    forward = links.tail < links.head
    pair = np.minimum(links.tail, links.head) * len(network.nodes) + np.maximum(
        links.tail, links.head
    )
    order = np.lexsort([forward, pair])
    _, first, bundle, sizes = np.unique(
        pair[order], return_index=True, return_inverse=True, return_counts=True
    )
    lane = np.empty(len(links))
    lane[order] = np.arange(len(links)) - first[bundle] - (sizes[bundle] - 1) / 2
    return np.where(forward, lane, -lane)


def _detours(network: Network, xy: Floats, options: list[Floats], size: float) -> Floats:
    """The least bend that keeps each link off the nodes that it does not join."""
    links, clear = network.links, []
    for curves in options:
        dense = np.concatenate([curves, (curves[:, 1:] + curves[:, :-1]) / 2], axis=1)
        apart = np.linalg.norm(dense[:, :, None] - xy, axis=3).min(axis=1)
        apart[np.arange(len(links))[:, None], np.column_stack([links.tail, links.head])] = np.inf
        clear.append(np.minimum(apart.min(axis=1), 0.03 * size))
    return np.asarray(_BENDS[np.argmax(clear, axis=0)])
