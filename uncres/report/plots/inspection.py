"""The picture of `info`."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from uncres._arrays import Floats
from uncres.inspection.description import Description
from uncres.report.plots.maps import Map
from uncres.report.plots.style import BLUE, RED, Pictures, legend, pictures

# Up to this many links, there is room to name them all.
_MOST_NAMED_LINKS = 40
# Capacities from this quantile on get the full width, so that a few huge ones do not thin the rest.
_FULL_WIDTH_QUANTILE = 0.9
# A link is this many times as wide as the map's grey lines, and at full width this many more.
_LEAST_RELATIVE_WIDTH = 0.4
_EXTRA_RELATIVE_WIDTH = 1.4


@pictures.register
def _description_pictures(result: Description, link: str | None) -> Pictures:
    return {"network": partial(_draw_network, result)}


def _draw_network(result: Description, ax: Axes) -> None:
    network_map = Map(ax, result.network, "The network as it was read")
    capacity = result.links.column("capacity")
    in_largest_part = result.links.column("part") == 1

    limited = np.flatnonzero(np.isfinite(capacity) & (capacity > 0) & in_largest_part)
    if len(limited):
        widths = network_map.width * _relative_widths(capacity[limited])
        network_map.links(limited, BLUE, widths, label="width by capacity")
    outside = np.flatnonzero(~in_largest_part)
    network_map.links(outside, RED, width=2, label="outside the largest part")
    network_map.nodes()
    if result.link_count <= _MOST_NAMED_LINKS:
        network_map.name_links(dict(enumerate(result.links.column("id"))))
    if network_map.legend_entries:
        legend(ax, handles=network_map.legend_entries)


def _relative_widths(capacities: Floats) -> Floats:
    share = np.minimum(capacities / np.quantile(capacities, _FULL_WIDTH_QUANTILE), 1)
    return _LEAST_RELATIVE_WIDTH + _EXTRA_RELATIVE_WIDTH * share
