"""The links and nodes that fail: which they are, what they are called, and their repair times."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from uncres._arrays import Ints
from uncres._errors import InputError, at, listing, quote
from uncres.network.ids import id_order, select, select_or_all
from uncres.network.model import Network
from uncres.recovery.options import NamedDamage, ParsedIds
from uncres.uncertain.distribution import Distribution

Kind: TypeAlias = Literal["link", "node"]


class Component(NamedTuple):
    kind: Kind
    id: str
    row: int  # its position among the network's links, or among its nodes


def failed_components(network: Network, named: NamedDamage, notes: list[str]) -> list[Component]:
    """The failed links and then the failed nodes. `notes` is told of any range with gaps."""
    components = []
    wanted_by_kind: dict[Kind, ParsedIds | None] = {
        "link": named.failed_links,
        "node": named.failed_nodes,
    }
    for kind, wanted in wanted_by_kind.items():
        if wanted is None or wanted == ():
            continue
        ids = network.links.id if kind == "link" else network.nodes.id
        names = () if kind == "link" else network.nodes.name
        with at(f"failed_{kind}s"):
            rows, notes_on_gaps = select_or_all(wanted, ids, kind, names)
        notes.extend(notes_on_gaps)
        components += _sorted_by_id(kind, ids, rows)
    if not components:
        raise InputError("nothing is down; name the damage with --failed-links or --failed-nodes")
    return components


def all_links(network: Network) -> list[Component]:
    return _sorted_by_id("link", network.links.id, np.arange(len(network.links)))


def _sorted_by_id(kind: Kind, ids: Sequence[str], rows: Ints) -> list[Component]:
    """Ties go to the earlier component, so sorting keeps a file's order from deciding a plan."""
    sorted_rows = rows[id_order([ids[row] for row in rows])]
    return [Component(kind, ids[row], row) for row in sorted_rows.tolist()]


def repair_laws(
    network: Network, components: Sequence[Component], default: Distribution
) -> list[Distribution]:
    """The distribution of each component's repair time."""
    own_laws = {"link": network.links.repair, "node": network.nodes.repair}
    return [own_laws[each.kind][each.row] or default for each in components]


def names_of(components: Sequence[Component]) -> list[str]:
    """The components as an order names them: by id, and with their kind where an id is of both."""
    link_ids = {each.id for each in components if each.kind == "link"}
    node_ids = {each.id for each in components if each.kind == "node"}
    ambiguous = link_ids & node_ids
    return [_full_name(each) if each.id in ambiguous else each.id for each in components]


def _full_name(component: Component) -> str:
    return f"{component.kind}:{component.id}"


def read_order(wanted: ParsedIds, components: Sequence[Component]) -> Ints:
    """A caller's order, as positions in `components`. It must name every one of them."""
    names = names_of(components)
    # Each component is known twice, so a position in this list is taken modulo their number.
    known = [_full_name(each) for each in components] + names
    with at("order"):
        _refuse_ambiguous_ids(wanted, set(known))
        positions, _ = select(wanted or (), known, "failed component")
        order = np.array(list(dict.fromkeys(positions % len(names))), np.int64)
        left_out = [names[each] for each in np.setdiff1d(np.arange(len(names)), order)]
        if left_out:
            raise InputError(f"it leaves out {listing(left_out)}; list every failed component")
    return order


def _refuse_ambiguous_ids(wanted: ParsedIds, known: set[str]) -> None:
    items = wanted.split(",") if isinstance(wanted, str) else wanted
    for item in items:
        name = item.strip()
        if name not in known and f"node:{name}" in known:
            raise InputError(
                f"{quote(name)} is a link and a node; write link:{name} or node:{name}"
            )
