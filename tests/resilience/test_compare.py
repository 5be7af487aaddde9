import tracemalloc

import pytest
from scipy import stats

import uncres
from tests.oracles import network_of
from uncres import compare

ROAD7 = uncres.read_network("road7")

KNOWN = {
    "same": [0.9701, 0.7642, 0.9450, 1, 0.8812, 1, 0.7953, 0.9701, 0.9450, 0.6606, 1, 0.6572],
    "gaussian": [0.9670, 0.7602, 0.9396, 1, 0.8733, 1, 0.7882, 0.9670, 0.9396, 0.6619, 1, 0.6568],
}


@pytest.mark.parametrize("law", KNOWN)
def test_road7(law):
    result = compare(ROAD7, law=law, samples=4_000_000)
    assert result.links.column("probability") == pytest.approx(KNOWN[law], abs=8e-4)
    assert result.resilience == pytest.approx(0.556847, abs=1e-6)
    assert result.probability == result.links.by_id(12).probability


def test_belief_is_not_always_below_probability():
    link = compare(ROAD7, threshold=0.99).links.by_id(12)
    assert link.resilience == pytest.approx(0.1585, abs=5e-5)
    assert link.probability == pytest.approx(0.105, abs=0.003)


def test_with_one_uncertain_variable_the_two_theories_agree():
    for link in compare(ROAD7, drop=0.9, samples=1_000_000).links:
        assert link.probability == pytest.approx(link.resilience, abs=2e-3)


@pytest.mark.parametrize("samples", [1, 20, 40_000])
def test_the_interval_is_wilson_s_unless_the_answer_is_proved(samples):
    for link in compare(ROAD7, samples=samples).links:
        test = stats.binomtest(round(link.probability * samples), samples)
        wilson = (1, 1) if link.resilience == 1 else test.proportion_ci(method="wilson")
        assert link.interval == pytest.approx(tuple(wilson), abs=1e-12)


def test_the_seed_alone_decides_the_draws():
    assert compare(ROAD7, seed=3) == compare(ROAD7, seed=3)
    assert compare(ROAD7, seed=3).probability != compare(ROAD7, seed=4).probability
    links = [("S", "T", 4, {"repair": 7}), ("S", "T", 5)]
    forward, backward = (compare(network_of(*links[::step])).links for step in (1, -1))
    assert forward[0].probability == backward[1].probability < 1


def test_memory_does_not_grow_with_the_samples():
    network = network_of(("S", "T", 1))
    compare(network)
    tracemalloc.start()
    compare(network, samples=5_000_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5_000_000
