"""`info`: what was understood of a file, and what looks wrong in it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError, counted, listing
from uncres._progress import OnProgress
from uncres._rows import Rows
from uncres._values import show
from uncres._wording import amount
from uncres.network.model import Network, end_ids, require_network
from uncres.network.result import NetworkResult
from uncres.performance.flow.solver import MaxFlow


@dataclass(frozen=True)
class NodeInfo:
    """A node as it was read. Its `part` of the network counts from 1, the largest."""

    id: str
    name: str | None
    supply: float
    demand: float
    closed_zone: bool
    x: float
    y: float
    part: int


@dataclass(frozen=True)
class LinkInfo:
    """A link as it was read."""

    id: str
    from_node: str
    to_node: str
    capacity: float
    directed: bool
    connector: bool
    part: int


@dataclass(frozen=True, kw_only=True)
class Description(NetworkResult):
    """The result of `describe`. `columns` has the header that each column was taken from."""

    command: ClassVar[str] = "info"

    format: str
    encoding: str | None
    columns: Mapping[str, str]
    node_columns: Mapping[str, str]
    node_count: int
    link_count: int
    two_way_links: int
    parallel_links: int
    self_loops: int
    missing_capacities: int
    unlimited_capacities: int
    parts: tuple[int, ...]
    max_flow: float | None
    warnings: tuple[str, ...]
    nodes: Rows[NodeInfo]
    links: Rows[LinkInfo]

    def summary(self) -> str:
        found = f"{counted(len(self.warnings), 'thing')} to check" if self.warnings else "no faults"
        size = f"{counted(self.node_count, 'node')} and {counted(self.link_count, 'link')}"
        return f"Read {size} from {self.format}, and found {found}."

    def _rows(self) -> Rows[Any]:
        return self.links


def describe(network: Network, *, progress: OnProgress | None = None) -> Description:
    """Say how a network was read, count what is in it, and warn of what looks wrong."""
    require_network(network)
    nodes, links, reading = network.nodes, network.links, network.provenance
    part, warnings, max_flow = _parts(network), list(_odd_capacities(network)), None
    if part.max() > 1:
        apart = [nodes.id[row] for row in np.flatnonzero(part > 1)]
        warnings.append(
            f"The network has {part.max():,} parts; outside the largest: {listing(apart)}."
        )
    ends = np.column_stack([links.tail, links.head])
    keys = np.where(links.directed[:, None], ends, np.sort(ends)) @ [len(nodes), 1]
    if links.directed.all() and not np.isin(ends @ [1, len(nodes)], keys).any():
        warnings.append(
            "Every link is one-way, and none has an opposite; if not, pass --undirected."
        )
    if nodes.supply.any() or nodes.demand.any():
        try:
            max_flow = (
                MaxFlow(network).cut().capacity if not np.isnan(links.capacity).any() else None
            )
        except InputError as error:
            warnings.append(f"There is no flow to judge: {str(error).split(': ', 1)[1]}.")
    return Description(
        settings=network.settings,
        network=network,
        notes=network.notes,
        format=reading.format,
        encoding=reading.encoding,
        columns=reading.columns,
        node_columns=reading.node_columns,
        node_count=len(nodes),
        link_count=len(links),
        two_way_links=int((~links.directed).sum()),
        parallel_links=len(keys) - len(np.unique(keys)),
        self_loops=int((links.tail == links.head).sum()),
        missing_capacities=int(np.isnan(links.capacity).sum()),
        unlimited_capacities=int(np.isinf(links.capacity).sum()),
        parts=tuple(np.bincount(part)[1:].tolist()),
        max_flow=max_flow,
        warnings=tuple(warnings),
        nodes=Rows(NodeInfo, **vars(nodes), part=part),
        links=Rows(
            LinkInfo,
            **vars(links),
            **end_ids(network),
            connector=network.connectors,
            part=part[links.tail],
        ),
    )


def _parts(network: Network) -> Ints:
    from scipy import sparse  # takes longer to import than most commands run
    from scipy.sparse.csgraph import connected_components

    links, count = network.links, len(network.nodes)
    graph = sparse.csr_array((np.ones(len(links)), (links.tail, links.head)), (count, count))
    _, part = connected_components(graph, directed=False)
    return np.argsort(np.argsort(-np.bincount(part), kind="stable"))[part] + 1


def _odd_capacities(network: Network) -> Iterator[str]:
    capacity = network.links.capacity
    if missing := int(np.isnan(capacity).sum()):
        yield (
            f"There is no capacity for {counted(missing, 'link')}. Only paths and cascade do "
            f"without; {network.provenance.capacity_remedy}."
        )
    if np.isinf(capacity).all():
        yield "No link has a limit, so no hit degrades one; give limits, or pass --capacity N."
    if closed := int((capacity == 0).sum()):
        yield f"Nothing can pass {counted(closed, 'link')} of capacity 0."
    real = capacity[(capacity > 0) & np.isfinite(capacity)]
    for value in _placeholders(real):
        count = counted(int((capacity == value).sum()), "link")
        yield (
            f"The capacity {amount(value)} of {count} looks like a placeholder. A hit degrades it "
            "like any other; write 'unlimited' if there is no limit."
        )
    if len(real) == len(capacity) > 20 and not np.ptp(real) and not network.settings["capacity"]:
        yield f"Every link has the capacity {amount(real[0])}, which looks like a placeholder."


def _placeholders(capacities: Floats) -> list[float]:
    """Rows of nines, and a largest value that stands far above the rest."""
    values, counts = np.unique(capacities, return_counts=True)
    found = [value for value in values[-5:].tolist() if re.fullmatch("9{4,}", show(value))]
    if len(values) > 1 and values[-1] >= (2 if counts[-1] >= 10 else 100) * values[-2]:
        found += [values[-1]] * bool(
            values[-1] >= 4 * np.median(capacities[capacities < values[-1]])
        )
    return sorted(set(found))
