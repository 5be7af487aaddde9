"""Random damage, and its answers from trying every list of repairs for every crew."""

import itertools
import math
import random
from dataclasses import dataclass, replace

import numpy as np

import uncres
from tests.oracles import cold_flow, network_of


@dataclass
class Case:
    links: list
    nodes: dict
    failed: list  # of (kind, id)
    crews: int
    horizon: float | None

    def network(self, shuffle=None):
        links, nodes = list(self.links), list(self.nodes.items())
        if shuffle:
            shuffle(links)
            shuffle(nodes)
        return network_of(*links, nodes=dict(nodes))

    def options(self):
        named = {
            f"failed_{kind}s": [name for each, name in self.failed if each == kind] or None
            for kind in ("link", "node")
        }
        return {**named, "crews": self.crews, "horizon": self.horizon}

    def durations(self):
        times = {("link", link[3]["id"]): link[3]["repair"] for link in self.links}
        times |= {("node", name): columns["repair"] for name, columns in self.nodes.items()}
        return np.array([times[each] for each in self.failed], float)


def random_case(seed, most=7, crews=None):
    draw = random.Random(seed)
    names = [str(number) for number in range(draw.randint(3, 6))]
    times = draw.choice([[1], [1, 2, 3], [0, 0.7, 1.3, 2.9, 4.1], [0.5, 1, 2.5, 6]])
    nodes = {name: {"repair": draw.choice(times)} for name in names}
    for column, ends in (("supply", names[:2]), ("demand", names[-1:-3:-1])):
        nodes[ends[0]][column] = draw.choice([math.inf, 9]) if column == "supply" else 12.5
        nodes[ends[1]][column] = draw.choice([0, 2, 3.3])
    pairs = [
        *itertools.pairwise(names),
        *(draw.sample(names, 2) for _ in range(draw.randint(2, 6))),
    ]
    links = []
    for number, pair in enumerate(pairs, 1):
        columns = {"id": str(number), "directed": draw.random() < 0.6, "repair": draw.choice(times)}
        links.append((*pair, draw.choice([1, 2, 3, 5, 0.1, 2.7, 4.4, math.inf]), columns))
    components = [("link", link[3]["id"]) for link in links] + [("node", name) for name in names]
    failed = draw.sample(components, min(draw.randint(most // 2, most), len(components)))
    horizon = draw.choice([None, None, None, 2.5, 6])
    return Case(links, nodes, failed, crews or draw.randint(1, 3), horizon)


class Brute:
    def __init__(self, case):
        self.case, self.network, self.times = case, case.network(), case.durations()
        count = len(self.times)
        flows = np.array([self._flow(repaired) for repaired in range(2**count)])
        self.intact, self.missing = flows[-1], flows[-1] - flows
        self.horizon = case.horizon or self.times.sum() + self.times.max()
        self.orders = np.array(list(itertools.permutations(range(count))))
        self.ends = self._ends(np.zeros(count))
        self.losses = self.loss(self.ends)
        self.least = self.losses.min()

    def _flow(self, repaired):
        down = [each for bit, each in enumerate(self.case.failed) if not repaired >> bit & 1]
        nodes, links = self.network.nodes, self.network.links
        closed = np.array([("node", name) in down for name in nodes.id])
        cut = np.array([("link", name) in down for name in links.id])
        cut |= closed[links.tail] | closed[links.head]
        limits = {name: np.where(closed, 0, getattr(nodes, name)) for name in ("supply", "demand")}
        network = replace(self.network, nodes=replace(nodes, **limits))
        return float(cold_flow(network, dict.fromkeys(np.flatnonzero(cut).tolist(), 0)))

    def _ends(self, release):
        """Every order, cut in every way into one list for each crew."""
        count, rows, tables = len(self.times), np.arange(len(self.orders)), []
        for cuts in itertools.combinations(range(1, count), min(self.case.crews, count) - 1):
            ends, now = np.empty(self.orders.shape), 0
            for place, component in enumerate(self.orders.T):
                now = np.maximum(0 if place in cuts else now, release[component])
                ends[rows, component] = now = now + self.times[component]
            tables.append(ends)
        return np.vstack(tables)

    def loss(self, ends, horizon=None):
        sequence = np.argsort(ends, axis=1)
        times = np.minimum(np.take_along_axis(ends, sequence, 1), horizon or self.horizon)
        before = (1 << sequence).cumsum(axis=1) - (1 << sequence)
        return (np.diff(times, prepend=0) * self.missing[before]).sum(axis=1)

    def residual(self, loss):
        worst = self.missing[0] * self.horizon
        return loss / worst if worst else 0

    def measures(self, component, delay):
        only = np.arange(len(self.times)) == component
        time = self.ends[self.losses <= self.least + 1e-9, component].min()
        release = max(time + delay - self.times[component], 0)
        best, late, never = (
            self.residual(self.loss(self._ends(np.where(only, start, 0))).min())
            for start in (0, release, math.inf)
        )
        alone = self.loss(np.where(only, self.times, math.inf)[None])[0]
        return {
            "repair_time": time,
            "birnbaum": never - best,
            "achievement_worth": self.residual(alone),
            "reduction_worth": best / never if never else 1,
            "delay_worth": (late - best) / (1 - best) if late > best + 1e-12 else 0,
        }

    def ends_of(self, result: uncres.Recovery):
        ends = {(each.kind, each.id): each.end for each in result.order}
        return np.array([[ends[each] for each in self.case.failed]])
