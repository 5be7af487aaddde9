"""The columns of a network's nodes, merged from all its tables of nodes.

A table need not list every node. Where two tables have a cell for the same node, the later wins.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Flags, Floats
from uncres._values import to_amount, to_finite, to_flag, to_limit
from uncres.formats.networks.attributes import node_attributes
from uncres.formats.networks.distributions import read_distributions
from uncres.formats.networks.numbering import Numbering
from uncres.formats.networks.terminals import SINK, SOURCE, with_terminals
from uncres.formats.options import ReadingOptions
from uncres.network.model import Nodes
from uncres.uncertain.distribution import Distribution


def build_nodes(
    numbering: Numbering,
    closed_zones: frozenset[str],
    reading: ReadingOptions,
    time_unit: str | None,
) -> tuple[Nodes, list[str]]:
    """The nodes, and notes on their sources and sinks."""
    names = tuple(_column(numbering, "name", str, blank=None))
    supply = _numbers(numbering, "supply", to_limit, blank=0.0)
    demand = _numbers(numbering, "demand", to_limit, blank=0.0)
    supply, source_notes = with_terminals(supply, numbering.ids, names, reading.source, SOURCE)
    demand, sink_notes = with_terminals(demand, numbering.ids, names, reading.sink, SINK)
    nodes = Nodes(
        id=numbering.ids,
        name=names,
        supply=supply,
        demand=demand,
        closed_zone=_closed_zones(numbering, closed_zones),
        drop=_distributions(numbering, settings.DROP),
        repair=_distributions(numbering, settings.REPAIR, time_unit),
        load=_numbers(numbering, "load", to_limit),
        weight=_numbers(numbering, "weight", to_amount),
        x=_numbers(numbering, "x", to_finite),
        y=_numbers(numbering, "y", to_finite),
        attributes=node_attributes(numbering),
    )
    return nodes, source_notes + sink_notes


def _closed_zones(numbering: Numbering, declared: frozenset[str]) -> Flags:
    """A node is a closed zone if a table says so, or if the network's file declared it one."""
    closed = np.array(_column(numbering, "closed_zone", to_flag, blank=False), bool)
    if declared:
        closed |= [name in declared for name in numbering.ids]
    return closed


def _distributions(
    numbering: Numbering, setting: settings.Setting[Distribution], time_unit: str | None = None
) -> tuple[Distribution | None, ...]:
    by_table = [read_distributions(table, setting, time_unit) for table, _ in numbering.node_tables]
    return tuple(_merge(numbering, by_table, blank=None))


def _numbers(
    numbering: Numbering, name: str, parse: Callable[[Any], float], blank: float = math.nan
) -> Floats:
    return np.array(_column(numbering, name, parse, blank))


def _column(numbering: Numbering, name: str, parse: Callable[[Any], Any], blank: Any) -> list[Any]:
    by_table = [table.read(name, parse, None) for table, _ in numbering.node_tables]
    return _merge(numbering, by_table, blank)


def _merge(numbering: Numbering, by_table: Sequence[Sequence[Any]], blank: Any) -> list[Any]:
    """One value for each node, from each table's values for its rows. None is an empty cell."""
    merged = [blank] * len(numbering.ids)
    for (_, nodes), values in zip(numbering.node_tables, by_table, strict=True):
        for node, value in zip(nodes.tolist(), values, strict=True):
            if value is not None:
                merged[node] = value
    return merged
