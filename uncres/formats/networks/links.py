"""The columns of a network's links, from its table of links."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Floats
from uncres._errors import counted
from uncres._values import to_amount, to_flag, to_limit, to_share
from uncres._wording import amount
from uncres.formats.networks import osm
from uncres.formats.networks.attributes import link_attributes
from uncres.formats.networks.directions import one_way_flags
from uncres.formats.networks.distributions import read_distributions
from uncres.formats.networks.numbering import Numbering, link_ids
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.table import Table
from uncres.network.model import NO_LINE, Links


def build_links(
    table: Table, numbering: Numbering, reading: ReadingOptions, time_unit: str | None
) -> tuple[Links, list[str]]:
    """The links, and notes on the values that they were given."""
    ids = link_ids(table)
    capacity, notes = _capacities(table, reading.capacity)
    links = Links(
        id=ids,
        tail=numbering.tails,
        head=numbering.heads,
        capacity=capacity,
        directed=np.array(one_way_flags(table, reading), bool),
        cost=_numbers(table, "cost", to_amount),
        existing=np.array(table.read("existing", to_flag, False), bool),
        group=tuple(table.read("group", str, None)),
        drop=read_distributions(table, settings.DROP),
        repair=read_distributions(table, settings.REPAIR, time_unit),
        reliability=_numbers(table, "reliability", to_share),
        failure_probability=_numbers(table, "failure_probability", to_share),
        geometry=tuple(table.read("geometry", str, None)),
        line=np.array(table.lines or [NO_LINE] * table.size, np.intp),
        attributes=link_attributes(table),
    )
    return links, notes


def capacity_remedy(table: Table) -> str:
    """What to advise if an analysis finds that links of this table have no capacity."""
    if osm.is_osm(table):
        remedy = "estimate them from the road classes with --estimate-capacity"
    else:
        remedy = "add a 'capacity' column, name another with --column capacity=HEADER"
    return f"{remedy}, or give the same to all that lack one with --capacity N"


def _capacities(table: Table, default: float | None) -> tuple[Floats, list[str]]:
    """The capacities, with any default in place of those that are missing or unlimited."""
    capacity = _numbers(table, "capacity", to_limit)
    if default is None:
        return capacity, []
    takes_default = ~np.isfinite(capacity)
    capacity[takes_default] = default
    note = (
        f"A capacity of {amount(default)} was given to "
        f"{counted(takes_default.sum(), 'link')} with none or an unlimited one."
    )
    return capacity, [note]


def _numbers(table: Table, column: str, parse: Callable[[Any], float]) -> Floats:
    return np.array(table.read(column, parse, math.nan))
