import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

import uncres
from uncres import InputError, Linear, Lognormal, Normal, Zigzag, fit

LINEAR = [(1, 0.15), (2, 0.45), (3, 0.55), (4, 0.85), (5, 0.95)]
LOGNORMAL = [(0.6, 0.1), (1, 0.3), (1.5, 0.4), (2, 0.6), (2.8, 0.8), (3.6, 0.9)]
BELIEFS = [0.05, 0.2, 0.35, 0.45, 0.6, 0.8, 0.93]


@pytest.mark.parametrize(
    ("points", "family", "parameters"),
    [(LINEAR, "linear", (0.2273, 4.7727)), (LOGNORMAL, "lognormal", (0.4825, 0.7852))],
)
def test_the_published_fits(points, family, parameters, write, run):
    write("Value;Belief\n" + "".join(f"{x};{100 * p:g} %\n" for x, p in points).replace(".", ","))
    found = run("fit", "links.csv", "--family", family, "--json").json
    assert (found["family"], found["parameters"]) == (family, pytest.approx(parameters, abs=5e-5))
    assert fit("links.csv", family=family).to_dict() == found
    assert run("evaluate", "road7", "--repair", found["distribution"]).status == 0


@settings(max_examples=6)
@given(st.floats(0.1, 50), st.floats(0.05, 1), st.floats(0.05, 1), st.sampled_from([1e-3, 1, 1e5]))
def test_points_of_a_known_distribution_give_it_back(low, first, second, unit):
    corners = (np.cumsum([low, first, first + second]) * unit).tolist()
    for law in (
        Linear(*corners[:2]),
        Zigzag(*corners),
        Normal(corners[0], first * unit),
        Lognormal(math.log(corners[0]), first),
    ):
        found = fit(zip(law.icdf(BELIEFS), BELIEFS, strict=True))
        assert found.family == type(law).__name__.lower()
        assert found.parameters == pytest.approx(law.parameters, rel=1e-6, abs=1e-8)


@pytest.mark.parametrize("seed", range(12))
def test_no_member_of_a_family_fits_better(seed):
    draw = np.random.default_rng(seed)
    values = np.sort(draw.lognormal(1, 1.3, 7))
    beliefs = np.sort(draw.beta(0.5, 0.5, 7))
    fits = {each.family: each for each in fit(zip(values, beliefs, strict=True)).fits}
    for name, count in (("linear", 2), ("zigzag", 3)):
        corners = np.sort(draw.lognormal(1, 2, (100_000, count)))[:, :, None]
        ramps = np.clip((values - corners[:, :-1]) / np.diff(corners, axis=1), 0, 1).mean(axis=1)
        assert fits[name].misfit <= ((ramps - beliefs) ** 2).sum(axis=1).min() + 1e-12
        assert fits[name].parameters[0] >= 0
    for name, x in (("normal", values), ("lognormal", np.log(values))):
        centre, scale = draw.uniform(x[0], x[-1], (100_000, 1)), draw.lognormal(0, 2, (100_000, 1))
        curves = (1 + np.tanh((x - centre) / scale)) / 2
        assert fits[name].misfit <= ((curves - beliefs) ** 2).sum(axis=1).min() + 1e-12


def test_a_bounded_family_stays_in_the_range():
    points = [(0.1, 0.4), (0.5, 0.6), (0.9, 0.8)]
    assert fit(points, family="linear").parameters[0] == 0
    assert fit(points, family="linear", range="-inf,inf").parameters == pytest.approx((-0.7, 1.3))
    assert fit(points, family="zigzag", range=(0, 1)).parameters[::2] == (0, 1)
    assert fit([(-0.1, 0.3), *points], family="linear").parameters[0] == pytest.approx(-0.7)


@pytest.mark.parametrize("family", ["linear", "zigzag", "normal", "lognormal"])
def test_the_method_of_moments_matches_them(family):
    points = [(10, 0), (12, 0.3), (13, 0.6), (15, 0.85), (18, 1)]
    law = getattr(uncres, family.title())(*fit(points, family=family, method="moments").parameters)
    for power in range(1, len(law.parameters) + 1):
        ours, theirs = (
            quad(lambda p, d=each, k=power: d.icdf(p) ** k, 0, 1, points=[0.3, 0.5, 0.6, 0.85])[0]
            for each in (law, uncres.Empirical(points))
        )
        assert ours == pytest.approx(theirs, rel=1e-7)


def test_a_moment_that_cannot_be_matched_is_told():
    found = fit([(0, 0), (1, 0.9), (50, 1)], family="linear", method="moments")
    assert found.parameters == pytest.approx((0, 2 * (0.45 + 2.55)))
    assert "No linear distribution in the range has the answers' variance." in found.notes


def test_experts_are_weighted_and_told_how_far_they_are(write):
    path = write("expert,weight,value,belief\nA,3,1,0.1\nA,,2,0.9\nB,1,1,0.5\nB,1,2,0.7\n")
    found = fit(path, agreement=0.15)
    assert [point.belief for point in found.points] == pytest.approx([0.2, 0.85])
    assert [(e.id, e.distance, e.at_value, e.agrees) for e in found.experts] == [
        ("A", 0.1, 1, True),
        ("B", 0.3, 1, False),
    ]
    assert (found.agreed, fit(path, agreement=0.3).agreed) == (False, True)
    alike = fit({"A": [(1, 0.1), (2, 0.9)], "B": [(1, 0.5), (2, 0.7)]})
    assert [point.belief for point in alike.points] == pytest.approx([0.3, 0.8])


@pytest.mark.parametrize("content", ["value\n4\n2,5\n9\n", "4\n2.5\n9\n", "Days shut\n4\n2.5\n9\n"])
def test_plain_observations_keep_their_mean(write, content):
    found = fit(write(content), family="empirical")
    assert found.distribution.mean() == pytest.approx(15.5 / 3)
    assert found.parameters == fit([4, 2.5, 9], family="empirical").parameters


def test_beliefs_under_a_header_in_percent(write):
    found = fit(write("value,Belief (%)\n1,1\n2,50\n3,99\n"))
    assert found.points.column("belief").tolist() == [0.01, 0.5, 0.99]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("1,0.2\n3,0.5\n2,0.6\n", {}, "line 4 and line 3: the answers contradict"),
        ("1,0.2\n1,0.3\n", {}, "line 2 and line 3: the answers contradict"),
        ("1,20\n2,80\n", {}, "line 2, belief: 20 is not between 0 and 1"),
        ("1,0.2\n2,\n3,0.5\n", {}, "line 3: there is no belief"),
        ("1,0.2\n", {}, "only one value"),
        ("1,0.5\n2,0.5\n", {}, "never grows"),
        ("1,0.2\n2,0.8\n", {"range": "0,1"}, "line 3: 2 is outside the range"),
        ("1,0.2\n2,0.8\n", {"family": "zigzag"}, "zigzag needs 3 values"),
        ("-1,0.2\n2,0.8\n", {"family": "lognormal"}, "needs values above 0"),
    ],
)
def test_bad_answers(write, content, options, message):
    with pytest.raises(InputError, match=message):
        fit(write("value,belief\n" + content), **options)


@settings(max_examples=25)
@given(
    st.lists(st.sampled_from([0, 1e-9, 0.5, 1, 1.000001, 2, 1e6]), min_size=2, unique=True),
    st.lists(st.sampled_from([0, 0, 0.5, 1, 1]), min_size=7, max_size=7),
    st.sampled_from(["least-squares", "moments"]),
)
def test_awkward_answers_fit_or_are_refused(values, beliefs, method):
    points = list(zip(sorted(values), sorted(beliefs[: len(values)]), strict=True))
    if points[0][1] < points[-1][1]:
        for each in fit(points, method=method).fits:
            assert uncres.parse_distribution(str(each.distribution)) == each.distribution


@pytest.mark.parametrize(
    ("points", "family", "parameters"),
    [
        ([(-5, 0), (-1, 1)], "best", (-5, -1)),
        ([(0, 0), (5, 0.5), (10, 1)], "best", (0, 10)),
        ([(2, 0), (5, 0.5), (14, 1)], "linear", (2, 8)),
        ([(1, 0), (2, 0), (5, 0.5), (14, 1), (20, 1)], "zigzag", (2, 5, 14)),
    ],
)
def test_of_equal_fits_the_widest_is_taken(points, family, parameters):
    assert fit(points, family=family).parameters == pytest.approx(parameters)


def test_two_values_still_get_a_family():
    assert fit([3, 3, 4], method="moments").family != "empirical"
