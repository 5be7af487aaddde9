"""Small random design problems, and their answers by trying every design."""

import itertools
import math
import random

import numpy as np

import uncres
from tests.oracles import network_of
from uncres.design.problem import Problem
from uncres.resilience.disruption import Disruption


def random_problem(seed, most_links=12):
    chance = random.Random(seed)
    inner = list("abc")[: chance.randint(0, 3)]
    links = []
    for _ in range(chance.randint(3, most_links)):
        tail = chance.choice(["S", "S", *inner])
        head = chance.choice([node for node in ["T", "T", *inner] if node != tail])
        columns = {"cost": chance.choice([chance.randint(0, 9), chance.randint(1, 900) / 100])}
        columns["directed"] = chance.random() < 0.7
        if chance.random() < 0.2:
            columns["repair"] = chance.choice([2, "zigzag(1, 9, 40)"])
        if links and seed % 2 and chance.random() < 0.3:
            tail, head, _, other = chance.choice(links)
            columns["group"] = other.setdefault("group", f"g{len(links)}")
        else:
            columns["existing"] = chance.random() < 0.15
        size = chance.choice([chance.randint(2, 9), chance.uniform(1, 9), chance.randint(1, 40)])
        links.append((tail, head, size, columns))
    # A dominant link raises the flow that must survive, so that building less can be better.
    dominant = seed % 3 == 0
    links[0] = ("S", "T", 80 if dominant else links[0][2], links[0][3] | {"existing": False})
    nodes = {"S": {"supply": chance.choice([math.inf, math.inf, 11])}, "T": {"demand": math.inf}}
    if inner and chance.random() < 0.3:
        nodes["a"] = {
            chance.choice(["supply", "demand"]): 2.5,
            "closed_zone": chance.random() < 0.3,
        }
    network = network_of(*links, nodes=nodes)
    flow = uncres.evaluate(network).max_flow * chance.uniform(0.1, 0.7) / (8 if dominant else 1)
    options = {"min_flow": flow, "threshold": chance.choice([0.9, 0.9, 0.8, 0.95])}
    if chance.random() < 0.25:
        options["target"] = flow * chance.choice([0.8, 1, 1.3])
    if chance.random() < 0.25:
        options["floor"] = flow * chance.uniform(0, 0.7)
    return (
        network,
        options,
        chance.choice([0.3, 0.45, 0.5, 0.55, 0.6, 0.7]),
    )


def problem_of(network, belief, *, min_flow, threshold=0.9, floor=0, target=None):
    """The problem as the methods see it, with the default drop, repair time and horizon."""
    laws = uncres.Linear(0, 1), uncres.Lognormal(2, 1)
    return Problem(network, Disruption.read(threshold, 10, *laws, floor, target), min_flow, belief)


def every_design(network):
    links = network.links
    choices = {}
    for row, group in enumerate(links.group):
        choices.setdefault(group or row, []).append(row)
    for rows in choices.values():
        if not links.existing[rows].any():
            rows.append(None)
    for picked in itertools.product(*choices.values()):
        yield sorted(row for row in picked if row is not None)


def brute_force(network, *, min_flow, threshold, floor=0, target=None):
    """The cost and resilience of every design that carries the flow.

    It shares no code with the product's flows or responses: flows are least cuts, found by
    listing all cuts, and a response is the area under the flow at chosen instants.
    """
    links, (fixed, crossing) = network.links, _all_cuts(network)
    counted = network.connectors if network.connectors.all() else ~network.connectors
    designs = list(every_design(network))
    built = np.array([np.isin(np.arange(len(links)), rows) for rows in designs])
    cuts = fixed + built @ crossing.T
    flows, beliefs = cuts.min(axis=1), np.ones(len(designs))
    for row in np.flatnonzero(counted):
        has = built[:, row] & (flows >= min_flow)
        without = (cuts[has] - crossing[:, row]).min(axis=1)
        cases, case_of = np.unique(
            np.column_stack([flows[has], without]), axis=0, return_inverse=True
        )
        repair = links.repair[row] or uncres.Lognormal(2, 1)
        found = _resilience(links.capacity[row], cases, repair, floor, target, threshold)
        beliefs[has] = np.minimum(beliefs[has], found[case_of.ravel()])
    costs = built @ np.where(links.existing, 0, links.cost)
    return [(costs[n], beliefs[n], designs[n]) for n in np.flatnonzero(flows >= min_flow)]


def _all_cuts(network):
    nodes, links = network.nodes, network.links
    leaving = np.arange(len(nodes))
    arriving = np.where(nodes.closed_zone, len(nodes) + nodes.closed_zone.cumsum() - 1, leaving)
    near = np.array(list(itertools.product([True, False], repeat=arriving.max() + 1)))
    near = near[~(near[:, leaving] & ~near[:, arriving]).any(axis=1)]
    fixed = np.where(near[:, leaving], 0, nodes.supply) + np.where(
        near[:, arriving], nodes.demand, 0
    )
    along = near[:, links.tail] & ~near[:, arriving[links.head]]
    against = near[:, links.head] & ~near[:, arriving[links.tail]] & ~links.directed
    return fixed.sum(axis=1), (1.0 * along + against) * links.capacity


def _resilience(capacity, cases, repair, floor, target, threshold):
    flow, without = cases[:, :1], cases[:, 1:]
    full = target or flow

    def copes(belief):
        time = np.maximum(repair.icdf(belief), 1e-9)
        # The trapezoid rule is exact, as the instants include every corner.
        corners = [
            time * (1 - (capacity + without - x) / (capacity * belief)) for x in (floor, full, flow)
        ]
        t = np.sort(np.clip(np.hstack([0 * time, 0 * time + 10, time, *corners]), 0, 10))
        level = np.minimum(flow, without + capacity * (1 - belief * np.maximum(0, 1 - t / time)))
        quality = np.clip((level - floor) / (full - floor), 0, 1)
        return np.trapezoid(quality, t)[:, None] / 10 >= threshold

    low, high = np.zeros_like(flow), np.ones_like(flow)
    for _ in range(32):
        held = copes(middle := (low + high) / 2)
        low, high = np.where(held, middle, low), np.where(held, high, middle)
    return low.ravel()


def least_cost(designs, belief):
    return min(
        (cost for cost, resilience, _ in designs if resilience >= belief - 1e-8), default=None
    )
