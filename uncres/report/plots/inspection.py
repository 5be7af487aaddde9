"""The picture of `info`."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from uncres.inspection.description import Description
from uncres.report.plots.maps import Map
from uncres.report.plots.style import BLUE, RED, Pictures, legend, pictures


@pictures.register
def _description(result: Description, link: str | None) -> Pictures:
    return {"network": partial(_as_read, result)}


def _as_read(result: Description, ax: Axes) -> None:
    drawn, part = (
        Map(ax, result.network, "The network as it was read"),
        result.links.column("part"),
    )
    capacity = result.links.column("capacity")
    limited = np.flatnonzero(np.isfinite(capacity) & (capacity > 0) & (part == 1))
    if len(limited):
        share = np.minimum(capacity[limited] / np.quantile(capacity[limited], 0.9), 1)
        drawn.links(limited, BLUE, drawn.width * (0.4 + 1.4 * share), "width by capacity")
    drawn.links(np.flatnonzero(part > 1), RED, 2, "outside the largest part")
    drawn.nodes()
    if len(part) <= 40:
        drawn.name_links(dict(enumerate(result.links.column("id"))))
    if drawn.keys:
        legend(ax, handles=drawn.keys)
