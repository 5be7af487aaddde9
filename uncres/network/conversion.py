"""A network with all its times in the one unit of an analysis.

A column whose header names a unit is converted. Any other is taken to be in the analysis's unit
already, like the options' values. A caller who names no unit gets that of the headers, if any.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple, TypeVar

from uncres._errors import InputError, listing, quote
from uncres._frozen import FrozenMap
from uncres.network.model import Links, Network, Nodes, require_network
from uncres.network.time_units import TimeColumn, converted, factor_between

_Table = TypeVar("_Table", Links, Nodes)


class TimedNetwork(NamedTuple):
    network: Network  # Its notes tell what was converted or assumed.
    unit: str | None  # None if neither the caller nor a header names one.


def in_time_unit(network: Network, unit: str | None, *, nodes_first: bool = False) -> TimedNetwork:
    """Convert the network's times. `nodes_first` prefers the nodes' unit where none is named."""
    require_network(network)
    of_links = network.provenance.time_columns
    of_nodes = network.provenance.node_time_columns
    columns = [*of_links.values(), *of_nodes.values()]
    if not columns:
        return TimedNetwork(network, unit)

    notes = []
    if unit is None:
        leading = columns[-1] if nodes_first else columns[0]
        unit = leading.unit
        notes.append(
            f"The unit of time is {unit}, from the header {quote(leading.header)}. The horizon and "
            f"all other times are in {unit} too; --time-unit chooses another."
        )
    for noun, by_name in (("links", of_links), ("nodes", of_nodes)):
        for name, column in by_name.items():
            if column.unit != unit:
                _require_every_unit(network, column, unit)
                notes.append(f"Converted the {noun}' {name} times from {column.unit} to {unit}.")

    in_unit = replace(
        network,
        links=_with_times_in(unit, network.links, of_links),
        nodes=_with_times_in(unit, network.nodes, of_nodes),
        provenance=replace(
            network.provenance,
            time_columns=_marked(unit, of_links),
            node_time_columns=_marked(unit, of_nodes),
        ),
        notes=(*network.notes, *notes),
    )
    return TimedNetwork(in_unit, unit)


def _require_every_unit(network: Network, column: TimeColumn, unit: str) -> None:
    """A header without a unit could mean that of the header beside it, or the analysis's."""
    if column.without_unit:
        headers = listing([quote(header) for header in column.without_unit])
        raise InputError(
            f"{network.origin}: {headers} could be in {column.unit}, like {quote(column.header)}, "
            f"or in {unit}; name the unit in each header"
        )


def _with_times_in(unit: str, table: _Table, columns: Mapping[str, TimeColumn]) -> _Table:
    for name, column in columns.items():
        if column.unit != unit:
            laws = converted(getattr(table, name), factor_between(column.unit, unit))
            table = replace(table, **{name: tuple(laws)})  # type: ignore[arg-type]
    return table


def _marked(unit: str, columns: Mapping[str, TimeColumn]) -> FrozenMap:
    """The columns with their new unit, so that no later analysis converts them twice."""
    return FrozenMap({name: replace(column, unit=unit) for name, column in columns.items()})
