"""What is down, and what any plan to repair it loses."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from uncres import _settings as settings
from uncres._arrays import Floats, Ints
from uncres._clock import Clock
from uncres._errors import InputError, at, counted, listing, quote
from uncres.network.ids import Ids, id_order, select, select_or_all
from uncres.network.model import Network
from uncres.performance.flow.solver import MaxFlow
from uncres.recovery.site import Site, schedule, trace
from uncres.uncertain.batch import repair_times
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.text import DistributionLike

Kind: TypeAlias = Literal["link", "node"]


class Component(NamedTuple):
    kind: Kind
    id: str
    row: int  # among the links or the nodes


class Plan(NamedTuple):
    order: Ints  # in which the crews take the components
    end: Floats  # by component
    crew: Ints
    loss: float


class Works:
    """The network and the means to repair it, whatever the damage."""

    def __init__(
        self,
        network: Network,
        repair: DistributionLike,
        belief: float,
        horizon: float | None,
        crews: int,
        time_limit: float,
    ) -> None:
        self.repair = settings.RECOVERY_REPAIR.read(repair)
        self.belief = settings.RECOVERY_BELIEF.read(belief)
        self.horizon = settings.RECOVERY_HORIZON.read(horizon)
        self.crews = settings.CREWS.read(crews)
        self.time_limit = settings.TIME_LIMIT.read(time_limit)
        self.network, self.flow, self.clock = network, MaxFlow(network), Clock()
        self.notes = list(network.notes)
        self.intact = self.flow.cut().capacity
        self.edge_ends = self.flow.edge_ends()

    def settings(self) -> dict[str, object]:
        names = ("repair", "belief", "horizon", "crews", "time_limit")
        return {name: getattr(self, name) for name in names}

    def failed(self, links: Ids | None, nodes: Ids | None) -> list[Component]:
        """The named components, sorted by id so that the order of a file's rows decides nothing."""
        components = []
        tables: dict[Kind, Ids | None] = {"link": links, "node": nodes}
        for kind, wanted in tables.items():
            with at(f"failed_{kind}s"):
                if (named := settings.FAILED_LINKS.parse(wanted)) is not None and named != ():
                    components += self.components(kind, named)
        if not components:
            raise InputError(
                "nothing is down; name the damage with --failed-links or --failed-nodes"
            )
        return components

    def components(self, kind: Kind, named: Ids | None = None) -> list[Component]:
        known = (self.network.links if kind == "link" else self.network.nodes).id
        rows, gaps = select_or_all(known if named is None else named, known, kind)
        self.notes += gaps
        ordered = rows[id_order([known[row] for row in rows])].tolist()
        return [Component(kind, known[row], row) for row in ordered]

    def laws(self, components: Sequence[Component]) -> list[Distribution]:
        tables = {"link": self.network.links.repair, "node": self.network.nodes.repair}
        return [tables[each.kind][each.row] or self.repair for each in components]

    def durations(self, components: Sequence[Component]) -> Floats:
        return repair_times(self.laws(components), self.belief, self.notes)


class Damage:
    """A set of failed components. It works in the graph of its `Works`, and leaves it changed."""

    def __init__(self, works: Works, components: Sequence[Component], durations: Floats) -> None:
        self.works, self.components, self.graph = works, components, works.flow.graph
        count, ends = len(components), works.edge_ends
        own, of_node = np.full(len(ends), -1), np.full(len(works.network.nodes) + 1, -1)
        for number, component in enumerate(components):
            (own if component.kind == "link" else of_node)[component.row] = number
        gates = np.column_stack([of_node[ends[:, 1]], of_node[ends[:, 0]], own])
        edges = np.flatnonzero((gates >= 0).any(axis=1) & (works.flow.capacity > 0))
        gates = gates[edges]
        gated, slot = np.nonzero(gates >= 0)
        owners = gates[gated, slot]
        self.site = Site(
            duration=durations,
            down=np.zeros(count, bool),
            first=np.concatenate([[0], np.bincount(owners, minlength=count).cumsum()]),
            gated=gated[np.argsort(owners, kind="stable")],
            edge=edges,
            capacity=works.flow.capacity[edges],
            directed=works.flow.directed[edges],
            gates=gates,
            crossing=np.zeros(len(edges), bool),
            free=np.zeros(min(works.crews, count)),
            horizon=works.horizon or float(durations.sum() + durations.max()),
            intact=works.intact,
            stop=works.clock.stop,
        )
        self.no_release = np.zeros(count)
        self.initial = float(self.deficits(np.zeros(0, np.int64))[0])
        self.tolerance = 1e-10 * works.intact * min(self.site.horizon, float(durations.sum()))

    def __len__(self) -> int:
        return len(self.components)

    def settings(self) -> dict[str, object]:
        failed = {
            f"failed_{kind}s": tuple(each.id for each in self.components if each.kind == kind)
            for kind in ("link", "node")
        }
        return {**failed, **self.works.settings(), "horizon": self.site.horizon}

    def notes(self, plan: Plan) -> list[str]:
        late = int((plan.end > self.site.horizon).sum())
        note = f"The horizon ends before {counted(late, 'repair')}, whose order is therefore open."
        return [note] if late else []

    def deficits(self, sequence: Ints) -> Floats:
        deficits = np.empty(len(sequence) + 1)
        trace(self.graph, self.site, sequence, deficits)
        return deficits

    def loss(self, end: Floats, horizon: float) -> float:
        """The flow lost up to the horizon, if each component is back at its `end`."""
        sequence = end.argsort(kind="stable")
        times = np.minimum(end[sequence], horizon)
        times[1:] -= times[:-1].copy()
        return float(times @ self.deficits(sequence[:-1]))

    def schedule(self, order: Ints, release: Floats | None = None) -> tuple[Floats, Ints]:
        """Each component's end and crew."""
        end, crew = np.empty(len(self)), np.empty(len(self), np.int64)
        schedule(self.site, order, self.no_release if release is None else release, end, crew)
        return end, crew

    def plan(self, order: Ints, release: Floats | None = None) -> Plan:
        end, crew = self.schedule(order, release)
        return Plan(order, end, crew, self.loss(end, self.site.horizon))

    def residual(self, loss: float) -> float:
        worst = self.initial * self.site.horizon
        return min(loss / worst, 1.0) if worst else 0.0

    def names(self, order: Ints | None = None) -> tuple[str, ...]:
        """The components as `--order` takes them: with their kind, where an id is of both."""
        nodes, links = (
            {c.id for c in self.components if c.kind == kind} for kind in ("node", "link")
        )
        both = nodes & links
        names = [f"{c.kind}:{c.id}" if c.id in both else c.id for c in self.components]
        return tuple(names if order is None else (names[each] for each in order))

    def read_order(self, wanted: Ids) -> Ints:
        names = self.names()
        known = [f"{each.kind}:{each.id}" for each in self.components] + list(names)
        items = settings.ORDER.read(wanted)
        with at("order"):
            for item in items.split(",") if isinstance(items, str) else items or ():
                if item.strip() not in known and f"node:{item.strip()}" in known:
                    name = item.strip()
                    raise InputError(
                        f"{quote(name)} is a link and a node; write link:{name} or node:{name}"
                    )
            rows, _ = select(items or (), known, "failed component")
            order = np.array(list(dict.fromkeys(rows % len(self))), np.int64)
            if missing := [names[each] for each in np.setdiff1d(np.arange(len(self)), order)]:
                raise InputError(f"it leaves out {listing(missing)}; list every failed component")
        return order
