"""Upgrades by row generation. `test_exact` has it on networks that are mostly new."""

import random

import pytest

import uncres
from tests.design.problems import brute_force, least_cost
from tests.design.test_exact import use_row_generation_unaided
from tests.oracles import network_of

ROADS = ["ST", "ST", "Sa", "Sb", "aT", "bT", "ab"]


def random_upgrade(seed):
    """Roads that exist, with alternatives that are wider, narrower or lead elsewhere."""
    chance = random.Random(seed)
    links = []
    for group, ends in enumerate(ROADS):
        size = chance.choice([chance.randint(2, 9), chance.uniform(2, 20)])
        shared = {"group": f"g{group}", "directed": ends != "ab"}
        links.append((*ends, size, shared | {"existing": chance.random() < 0.85, "cost": 3}))
        for _ in range(chance.choice([0, 1, 1, 2])):
            route = ends if chance.random() < 0.85 else chance.choice(ROADS)
            columns = shared | {"existing": False, "cost": chance.randint(1, 9)}
            links.append((*route, size * chance.choice([0.5, 1.5, 1.5, 2]), columns))
    network = network_of(*links)
    flow = uncres.evaluate(network).max_flow * chance.uniform(0.2, 0.5)
    target = chance.choice([None, None, flow, 1.2 * flow])
    return network, {"min_flow": flow, "threshold": 0.95, "target": target}


@pytest.mark.parametrize("seed", range(20))
def test_an_upgrade_equals_brute_force(seed, monkeypatch):
    use_row_generation_unaided(monkeypatch)
    network, options = random_upgrade(seed)
    designs = brute_force(network, **options)
    highest = max((resilience for _, resilience, _ in designs), default=0.5)
    for belief in (0.9 * highest, max(highest - 1e-4, 0), min(highest + 1e-4, 1)):
        design = uncres.optimize_design(network, belief=belief, method="exact", **options)
        cost = least_cost(designs, belief)
        assert (design.status, design.cost) == ("infeasible" if cost is None else "optimal", cost)


def test_the_widening_of_chicago_is_proved(data):
    path = data / "derived" / "chicago-widening.csv"
    network = uncres.read_network(path, source="1..20", sink="300..340")
    design = uncres.optimize_design(
        network, min_flow=90000, target=90000, threshold=0.985, belief=0.7
    )
    assert (design.status, design.cost) == ("optimal", 131.2)
