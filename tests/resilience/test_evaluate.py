import dataclasses
import math
import pickle

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import uncres
from tests.oracles import cold_flow, network_of, networks, sampled_response
from uncres import Empirical, InputError, Linear, Lognormal, Normal, Zigzag, evaluate

ROAD7 = uncres.read_network("road7")

# link: loss, resilience, expected response, assured response
KNOWN = {
    1: (3, 0.879180, 0.96975, 0.88620),
    2: (6, 0.644239, 0.90236, 0.71210),
    3: (3, 0.832635, 0.95925, 0.86610),
    4: (0, 1, 1, 1),
    5: (3, 0.745565, 0.93955, 0.84600),
    6: (0, 1, 1, 1),
    7: (4, 0.659859, 0.91941, 0.79467),
    8: (3, 0.879180, 0.96975, 0.88620),
    9: (3, 0.832635, 0.95925, 0.86610),
    10: (8, 0.564937, 0.86318, 0.60944),
    11: (1, 1, 0.97985, 0.94867),
    12: (6, 0.556847, 0.87911, 0.69201),
}
DONG_TABLE_2 = [0.879, 0.644, 0.833, 1, 0.746, 1, 0.66, 0.879, 0.833, 0.565, 1, 0.557]


def test_road7():
    result = evaluate(ROAD7)
    assert (result.max_flow, result.cut) == (14, ("5", "7", "11", "12"))
    assert result.resilience == pytest.approx(0.556847, abs=1e-6)
    for link, (loss, resilience, *responses) in zip(result.links, KNOWN.values(), strict=True):
        assert link.loss == loss
        assert link.resilience == pytest.approx(resilience, abs=1e-6)
        assert [link.expected_response, link.assured_response] == pytest.approx(responses, abs=6e-6)
    assert [link.id for link in result.weakest(None)] == [
        "12",
        "10",
        "2",
        "7",
        "5",
        "3",
        "9",
        "1",
        "8",
        "11",
        "4",
        "6",
    ]


@pytest.mark.parametrize("method", ["exact", "99", 99])
def test_dong_table_2(method):
    assert (
        evaluate(ROAD7, method=method).links.column("resilience").round(3).tolist() == DONG_TABLE_2
    )


def test_the_table_method_approaches_the_exact_one():
    exact = evaluate(ROAD7).links
    for points, error in ((9, 0.05), (9999, 2e-5)):
        table = evaluate(ROAD7, method="99", points=points).links
        for name in ("resilience", "expected_response", "assured_response"):
            assert table.column(name) == pytest.approx(exact.column(name), abs=error)
        assert table != exact


def test_dong_figure_7():
    assert evaluate(ROAD7, belief=1).links[0].assured_response == pytest.approx(11 / 14)
    assert evaluate(ROAD7, threshold=11 / 14).links[0].resilience == 1
    assert evaluate(ROAD7, threshold=1).links[0].resilience == pytest.approx(0.4, abs=1e-9)


@pytest.mark.parametrize(
    ("options", "resilience"),
    [
        ({"floor": 7}, 0.436358),
        ({"floor": 11, "threshold": 0.5}, 0.602033),
        ({"target": 12}, 0.724919),
    ],
)
def test_floor_and_target(options, resilience):
    assert evaluate(ROAD7, **options).links.by_id(10).resilience == pytest.approx(
        resilience, abs=1e-6
    )


def test_another_link_can_lower_resilience():
    links = [("S", "T", 4)] * 3
    assert evaluate(network_of(*links)).resilience == pytest.approx(0.619973, abs=1e-6)
    assert evaluate(network_of(*links, ("S", "T", 40))).resilience == pytest.approx(
        0.420208, abs=1e-6
    )


def test_at_its_resilience_the_paper_s_algorithm_gives_the_threshold():
    for row, link in enumerate(evaluate(ROAD7).links):
        if link.resilience < 1:
            repair = Lognormal(2, 1).icdf(link.resilience)
            response = sampled_response(ROAD7, row, link.resilience, repair, horizon=10)
            assert response == pytest.approx(0.9, abs=1e-6)


@settings(max_examples=40)
@given(
    networks(most_nodes=5, most_links=8, awkward=False),
    st.floats(0.05, 0.99),
    st.floats(0.5, 30),
    st.sampled_from([0, 0.3, 0.8]),
    st.sampled_from([None, 0.9, 1.2]),
)
def test_the_response_equals_the_paper_s_time_sampling(network, belief, horizon, floor, target):
    intact = float(cold_flow(network))
    scale = {"horizon": horizon, "floor": floor * intact, "target": target and target * intact}
    drop, repair = Zigzag(0.2, 0.9, 1), Lognormal(2, 1)
    links = evaluate(network, belief=belief, drop=drop, repair=repair, **scale).links
    row = int(np.argmin(links.column("assured_response")))
    sampled = sampled_response(network, row, drop.icdf(belief), repair.icdf(belief), **scale)
    assert links[row].assured_response == pytest.approx(sampled, abs=1 / 800)


def formula(flow, capacity, loss, drop, repair, horizon=10):
    """Equation 29 of Dong, Li and Kang (2022), for any link."""
    lost = np.clip(drop, 1e-300, 1) * capacity
    gap, repair = np.maximum(lost - capacity + loss, 0), np.maximum(repair, 1e-9)
    ends = gap * repair / lost <= horizon
    area = np.where(
        ends, gap**2 * repair / (2 * lost), gap * horizon - lost * horizon**2 / (2 * repair)
    )
    return 1 - area / (flow * horizon)


drops = st.sampled_from(
    [
        Linear(0, 1),
        Zigzag(0, 0.8, 1),
        Normal(0.6, 0.3),
        Lognormal(-1, 1),
        Empirical({0.3: 0.2, 0.9: 0.7}),
    ]
)
repairs = st.sampled_from(
    [
        Lognormal(2, 1),
        Lognormal(0, 3),
        Normal(3, 4),
        Zigzag(1, 2, 90),
        Empirical({1: 0, 2: 0.5, 8: 0.5, 30: 1}),
    ]
)


@settings(max_examples=50)
@given(
    st.lists(st.tuples(st.floats(1, 9), drops, repairs), min_size=1, max_size=4), st.floats(1, 30)
)
def test_links_with_their_own_distributions_agree_with_a_fine_grid_of_beliefs(roads, exit):
    links = [("S", "a", size, {"drop": drop, "repair": repair}) for size, drop, repair in roads]
    result = evaluate(network_of(*links, ("a", "T", exit)))
    beliefs = (np.arange(200_000) + 0.5) / 200_000
    for link, (size, drop, repair) in zip(result.links, roads, strict=False):
        response = formula(
            result.max_flow, size, link.loss, drop.icdf(beliefs), repair.icdf(beliefs)
        )
        assume(np.mean(np.abs(response - 0.9) < 1e-9) == 0)
        assert link.expected_response == pytest.approx(response.mean(), abs=1e-6)
        assert link.resilience == pytest.approx((response >= 0.9).mean(), abs=1e-5)


@settings(max_examples=30)
@given(networks(), st.randoms())
def test_the_order_of_rows_and_the_unit_of_flow_change_nothing(network, chance):
    graph = network.to_networkx()
    for _, _, link in graph.edges(data=True):
        link.update(position=chance.randrange(100), capacity=link["capacity"] * 1000)
    for _, node in graph.nodes(data=True):
        node.update(supply=node["supply"] * 1000, demand=node["demand"] * 1000)
    other = evaluate(uncres.from_networkx(graph))
    for link in evaluate(network).links:
        assert other.links.by_id(link.id).resilience == pytest.approx(link.resilience, abs=1e-8)


def test_a_sure_response_that_equals_the_threshold_copes():
    network = network_of(("S", "T", 0.7))
    assert evaluate(network, drop=0.2, repair=10).resilience == 1
    assert evaluate(network, drop=0.2, repair=10.000001).resilience == 0
    assert evaluate(network, drop=1, repair=0, threshold=1).resilience == 1


def test_a_link_without_a_limit_is_never_degraded():
    result = evaluate(network_of(("S", "a", math.inf), ("a", "T", 3)), belief=1)
    assert dataclasses.astuple(result.links[0])[6:10] == (3, 1, 1, 1)
    assert result.to_dict()["links"][0]["capacity"] is None
    assert any("no limit" in note for note in result.notes)


def test_a_target_above_the_flow_is_missed_even_without_a_hit():
    result = evaluate(ROAD7, target=20)
    assert result.links.by_id(4).expected_response == pytest.approx(0.7)
    assert result.resilience == 0
    assert any("above the maximum flow" in note for note in result.notes)


def test_connectors_are_reported_but_do_not_count():
    links = ("S", "a", 8), ("a", "b", 9), ("a", "b", 9), ("b", "T", 8)
    zones = {"S": {"closed_zone": True}, "T": {"closed_zone": True}}
    result = evaluate(network_of(*links, nodes=zones))
    assert result.links[0].resilience < result.resilience == 1
    assert [link.id for link in result.weakest()] == ["2", "3"]


def test_where_all_links_cope_a_threshold_is_named_that_tells_them_apart():
    network = network_of(*(("S", "T", 10 + n) for n in range(40)))
    result = evaluate(network)
    assert (result.resilience, result.weakest()[0].id) == (1, "40")
    sharper = evaluate(network, threshold=result.suggested_threshold).weakest()
    assert len({link.resilience for link in sharper} - {1}) == 10
    assert evaluate(ROAD7).suggested_threshold is None


def test_clipped_tails_are_told():
    notes = " ".join(evaluate(ROAD7, drop=Normal(1, 0.1), repair=Normal(0, 1)).notes)
    assert "drop above 1 counts as 1; the belief in one is up to 50%" in notes
    assert "repair time below 0" in notes
    assert evaluate(ROAD7, drop=1, repair=0).notes == ()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"threshold": 90}, "threshold: 90 is not between 0 and 1"),
        ({"threshold": math.nan}, "threshold: 'nan' is not a number"),
        ({"horizon": 0}, "horizon: 0 is not positive"),
        ({"drop": Linear(0, 2)}, r"drop: linear\(0, 2\) goes above 1"),
        ({"repair": -1}, "repair: -1 goes below 0"),
        ({"floor": 14}, "not below the maximum flow of 14"),
        ({"floor": 5, "target": 5}, "not below the target of 5"),
        ({"method": "exat"}, "did you mean 'exact'"),
        ({"points": 1.5}, "whole number"),
    ],
)
def test_bad_settings(options, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(ROAD7, **options)


@pytest.mark.parametrize("analysis", [evaluate, uncres.compare, uncres.optimize_design])
def test_something_that_is_not_a_network(analysis):
    with pytest.raises(InputError, match="read_network"):
        analysis("road7")


def test_a_result_is_frozen_and_can_be_pickled():
    result = evaluate(ROAD7)
    assert pickle.loads(pickle.dumps(result)) == result
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.max_flow = 1
    with pytest.raises(TypeError):
        result.settings["threshold"] = 1
    with pytest.raises(ValueError, match="read-only"):
        result.links.column("loss")[0] = 1


def test_progress_is_reported():
    seen = []
    evaluate(ROAD7, progress=seen.append)
    assert len({progress.stage for progress in seen}) == 3


@pytest.mark.parametrize(
    ("options", "quality"),
    [
        ({"minimum": 200}, [0, 0.5, 1, 1, 1]),
        ({"kind": "smaller", "maximum": 260}, [1, 1, 1, 0.75, 0]),
        ({"kind": "nominal", "minimum": 200, "maximum": 260}, [0, 0.5, 1, 0.75, 0]),
    ],
)
def test_three_kinds_of_normalisation(options, quality):
    assert (
        uncres.normalize([190, 210, 220, 230, 300], undisturbed=220, **options).tolist() == quality
    )


@pytest.mark.parametrize("options", [{"minimum": 5}, {"kind": "smaller"}, {"kind": "big"}])
def test_normalisation_needs_a_scale(options):
    with pytest.raises(InputError):
        uncres.normalize(1, undisturbed=5, **options)
