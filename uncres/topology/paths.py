"""`paths`: how many independent routes do people have?"""

from dataclasses import asdict, dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from uncres._arrays import Floats
from uncres._errors import InputError, counted
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress
from uncres._rows import Rows
from uncres._values import show
from uncres._workers import Workers
from uncres.network.model import Network
from uncres.network.result import NetworkResult
from uncres.topology.all_pairs import measure_all_pairs
from uncres.topology.options import PathOptions
from uncres.topology.tracks import Tracks, make_tracks

# Friabilities that agree to so many decimals tie, so that rounding error never picks the worst.
_TIE_DECIMALS = 12


@dataclass(frozen=True)
class NodeRoutes:
    """A node's independent routes to the others, and what the network loses without it.

    Attributes
    ----------
    id : str
        The node's id.
    name : str or None
        Its name, if it has one.
    weight : float
        Its weight, such as its population; 1 if it was given none.
    resilience : float
        The weighted sum, over the other nodes, of the reliabilities of its routes to them.
    friability : float or None
        The fall in the network's resilience without the node's links; None if it was skipped.

    Examples
    --------
    >>> node = uncres.path_resilience(uncres.read_network("rail10")).nodes.by_id(2)
    >>> round(node.resilience, 3), round(node.friability, 3)
    (2.277, 0.758)
    """

    id: str
    name: str | None
    weight: float
    resilience: float
    friability: float | None


@dataclass(frozen=True)
class LinkRoutes:
    """A two-way link, and what the network loses without it.

    Attributes
    ----------
    id : str
        The link's id; the lowest one, where several rows were merged.
    from_node, to_node : str
        The ids of its ends.
    reliability : float
        The chance that it works; the highest one, where several rows were merged.
    friability : float or None
        The fall in the network's resilience without the link; None if it was skipped.
    merged : tuple of str
        The ids of the other rows between the same two nodes that were merged into it.

    Examples
    --------
    >>> link = uncres.path_resilience(uncres.read_network("rail10")).links.by_id(1)
    >>> link.from_node, link.to_node, round(link.friability, 3)
    ('1', '2', 0.195)
    """

    id: str
    from_node: str
    to_node: str
    reliability: float
    friability: float | None
    merged: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class PathResilience(NetworkResult):
    """The independent routes of a network: the result of `path_resilience`.

    Attributes
    ----------
    resilience : float
        The weighted mean of the nodes' resilience. With equal weights and links that never fail,
        it is the mean number of independent routes between two nodes.
    friability : float or None
        The weighted mean of the nodes' friability; None if it was skipped.
    nodes : Rows of NodeRoutes
        Every node, in the network's order.
    links : Rows of LinkRoutes
        Every link that is left after merging, in the network's order.

    Examples
    --------
    >>> result = uncres.path_resilience(uncres.read_network("rail10"))
    >>> round(result.resilience, 3), round(result.friability, 3)
    (2.103, 0.69)
    """

    command: ClassVar[str] = "paths"

    resilience: float
    friability: float | None
    nodes: Rows[NodeRoutes]
    links: Rows[LinkRoutes]

    def summary(self) -> str:
        """Give the network's resilience, and the node whose loss takes most, in one sentence."""
        text = f"The network's resilience is {self.resilience:.4f} independent routes for a trip"
        if self.friability is None:
            return text + "."
        friabilities = self.nodes.column("friability").astype(float).round(_TIE_DECIMALS)
        worst = self.nodes[int(np.argmax(friabilities))]
        return f"{text}; losing node {worst.name or worst.id} takes most, {worst.friability:.4f}."

    def _rows(self) -> Rows[Any]:
        return self.links

    def _tables(self) -> dict[str, Rows[Any]]:
        return {"node": self.nodes, "link": self.links}


def analyse_paths(
    network: Network, options: PathOptions, workers: Workers, progress: OnProgress
) -> PathResilience:
    tracks = make_tracks(network, options.parallel)
    reliability, reliability_notes = _track_reliability(network, tracks, options.reliability)
    node_weights, weight_notes = _node_weights(network)
    station_weights = node_weights[tracks.node_of_station]
    shares = station_weights / station_weights.sum()
    measures = measure_all_pairs(tracks, reliability, shares, options, workers, progress)

    if options.friability:
        station_friability, track_friability = np.split(measures.friability, [tracks.station_count])
        mean_friability = float(shares @ station_friability)
    else:
        station_friability = np.full(tracks.station_count, None)
        track_friability = np.full(tracks.track_count, None)
        mean_friability = None
    return PathResilience(
        settings=FrozenMap({**asdict(options), **network.settings}),
        network=network,
        notes=(*tracks.notes, *reliability_notes, *weight_notes, *workers.notes),
        resilience=float(shares @ measures.resilience),
        friability=mean_friability,
        nodes=Rows(
            NodeRoutes,
            id=network.nodes.id,
            name=network.nodes.name,
            weight=node_weights,
            resilience=measures.resilience[tracks.station_of_node],
            friability=station_friability[tracks.station_of_node],
        ),
        links=_link_rows(network, tracks, reliability, track_friability),
    )


def _track_reliability(
    network: Network, tracks: Tracks, default: float
) -> tuple[Floats, list[str]]:
    """Each track's reliability, which is the highest of its links', and notes on it."""
    notes = []
    own = network.links.reliability
    by_link = np.nan_to_num(own, nan=default)
    by_track = np.full(tracks.track_count, -np.inf)
    np.maximum.at(by_track, tracks.track_of_link, by_link)
    raised = int((by_track[tracks.track_of_link] != by_link).sum())
    if raised:
        notes.append(f"Merging raised {counted(raised, 'row')} to a higher reliability.")
    return by_track, notes


def _node_weights(network: Network) -> tuple[Floats, list[str]]:
    """Each node's weight, which is 1 where it has none, and notes on it."""
    notes = []
    missing = int(np.isnan(network.nodes.weight).sum())
    if missing == len(network.nodes):
        notes.append("No node has a weight, so all count alike.")
    elif missing:
        notes.append(f"A weight of 1 was given to {counted(missing, 'node')} with none.")
    weights = np.nan_to_num(network.nodes.weight, nan=1)
    if weights.max() >= weights.sum():
        raise InputError(
            f"{network.origin}: all of the nodes' weight, {show(weights.sum())}, is on one node or "
            "none; give at least two nodes a weight above 0"
        )
    return weights, notes


def _link_rows(
    network: Network, tracks: Tracks, reliability: Floats, friability: NDArray[Any]
) -> Rows[LinkRoutes]:
    """A record for each track, in the order of the links. The two arrays are by track."""
    links = network.links
    merged_ids: list[list[str]] = [[] for _ in range(tracks.track_count)]
    for link in np.setdiff1d(np.arange(len(links)), tracks.link_of_track):
        merged_ids[tracks.track_of_link[link]].append(links.id[link])

    track_order = np.argsort(tracks.link_of_track)
    kept_links = tracks.link_of_track[track_order]
    node_ids = np.array(network.nodes.id, object)
    return Rows(
        LinkRoutes,
        id=[links.id[link] for link in kept_links],
        from_node=node_ids[links.tail[kept_links]],
        to_node=node_ids[links.head[kept_links]],
        reliability=reliability[track_order],
        friability=friability[track_order],
        merged=[tuple(merged_ids[track]) for track in track_order],
    )
