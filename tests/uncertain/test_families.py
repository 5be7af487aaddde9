import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from uncres import (
    Constant,
    Empirical,
    InputError,
    Linear,
    Lognormal,
    Normal,
    Zigzag,
    parse_distribution,
    tabulate,
)
from uncres.uncertain.batch import Batch

EXPERT = Empirical([(1, 0.15), (2, 0.45), (3, 0.55), (4, 0.85), (5, 0.95)])
EXAMPLES = [Linear(-1, 3), Zigzag(2, 5, 14), Normal(4, 2), Lognormal(1, 0.4), EXPERT, Constant(3)]

numbers = st.floats(-100, 100)
steps = st.floats(0.01, 100)
regular = st.one_of(
    st.builds(lambda a, b: Linear(a, a + b), numbers, steps),
    st.builds(lambda a, b, c: Zigzag(a, a + b, a + b + c), numbers, steps, steps),
    st.builds(Normal, numbers, steps),
    st.builds(Lognormal, st.floats(-3, 3), st.floats(0.01, 3)),
    st.builds(
        lambda a, b, p: Empirical({a: 0, a + b: p, a + 2 * b: 1}),
        numbers,
        steps,
        st.floats(0.1, 0.9),
    ),
)


@given(regular, st.floats(0.001, 0.999))
def test_the_inverse_inverts(distribution, belief):
    assert distribution.cdf(distribution.icdf(belief)) == pytest.approx(belief, abs=1e-9)


@given(regular)
def test_text_reads_back_as_the_same_distribution(distribution):
    assert parse_distribution(str(distribution)) == distribution
    assert pickle.loads(pickle.dumps(distribution)) == distribution


@pytest.mark.parametrize("distribution", EXAMPLES, ids=str)
def test_moments_are_integrals_of_the_inverse(distribution):
    def integral(function):
        corners = [0.15, 0.45, 0.5, 0.55, 0.85, 0.95]
        return integrate.quad(function, 0, 1, points=corners, limit=200)[0]

    mean = integral(distribution.icdf)
    assert distribution.mean() == pytest.approx(mean, rel=1e-7)
    variance = integral(lambda p: (distribution.icdf(p) - mean) ** 2)
    assert distribution.variance() == pytest.approx(variance, rel=1e-6, abs=1e-12)


def test_normal_and_lognormal_are_logistic_curves():
    x, scale = np.linspace(0.1, 30, 50), 1.5 * math.sqrt(3) / math.pi
    assert Normal(2, 1.5).cdf(x) == pytest.approx(stats.logistic(2, scale).cdf(x))
    assert Lognormal(2, 1.5).cdf(x) == pytest.approx(stats.fisk(1 / scale, 0, math.exp(2)).cdf(x))
    assert Lognormal(2, 1).cdf([-1, 0, math.inf]).tolist() == [0, 0, 1]


def test_heavy_tails_have_infinite_moments():
    assert Lognormal(2, 1).mean() == pytest.approx(12.966, abs=5e-4)
    assert Lognormal(2, 1).variance() == math.inf
    assert Lognormal(2, 1.82).mean() == math.inf
    assert Lognormal(0, 1e-9).variance() == pytest.approx(1e-18, rel=1e-6, abs=0)


def test_the_99_method_cuts_off_the_tails():
    table = tabulate(Lognormal(2, 1))
    assert table.mean() == pytest.approx(11.504, abs=5e-4)
    assert table.cdf(10) == pytest.approx(Lognormal(2, 1).cdf(10), abs=1e-4)
    assert tabulate("lognormal(2, 1)", points=99_999).mean() == pytest.approx(12.966, abs=0.08)


@pytest.mark.parametrize("distribution", EXAMPLES, ids=str)
def test_arrays_keep_their_shape_and_numbers_stay_numbers(distribution):
    beliefs = np.linspace(0, 1, 6).reshape(2, 3)
    values = distribution.icdf(beliefs)
    assert values.shape == distribution.cdf(values).shape == (2, 3)
    assert values[0, 1] == distribution.icdf(0.2)
    assert type(distribution.icdf(0.2)) is type(distribution.cdf(1)) is float


def test_an_expert_s_distribution_jumps_at_its_ends_and_takes_the_least_value_of_a_flat():
    assert EXPERT.cdf([0.999, 1, 2.5, 5, 5.001]) == pytest.approx([0, 0.15, 0.5, 0.95, 1])
    assert EXPERT.icdf([0, 0.1, 0.99, 1]).tolist() == [1, 1, 5, 5]
    flat = Empirical({0: 0, 1: 0.5, 3: 0.5, 4: 1, 9: 1})
    assert flat.icdf([0.25, 0.5, 0.75, 1]).tolist() == [0.5, 1, 3.5, 4]


def test_a_zigzag_may_have_its_median_at_an_end():
    assert Zigzag(1, 1, 3).cdf([0.9, 1, 2]).tolist() == [0, 0.5, 0.75]


@given(st.lists(st.one_of(regular, st.sampled_from(EXAMPLES)), min_size=1), st.floats(0, 1))
def test_a_batch_equals_its_members(members, belief):
    rows = np.arange(len(members))[::-1]
    values = Batch(members).icdf(rows, np.full(len(rows), belief))
    assert values == pytest.approx([members[row].icdf(belief) for row in rows], rel=1e-13)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        (" ZigZag ( 2,5 , 14 ) ", Zigzag(2, 5, 14)),
        ("zigzag(2,5; 5; 14)", Zigzag(2.5, 5, 14)),
        ("linear(10%, 57 %)", Linear(0.1, 0.57)),
        ("empirical(4:0.9, 2:10%)", Empirical({2: 0.1, 4: 0.9})),
        ("1e1", Constant(10)),
        (np.int64(3), Constant(3)),
    ],
)
def test_text_as_people_type_it(text, meant):
    assert parse_distribution(text) == meant


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("linear(5,1)", "first number must be less"),
        ("zigzag(1,5,3)", "must rise"),
        ("normal(1,0)", "must be positive"),
        ("linear(1)", "takes 2 numbers, not 1"),
        ("linear(0,inf)", "not finite"),
        ("lognormla(2,1)", "did you mean 'lognormal'"),
        ("empirical(1:0.6, 2:0.5)", "belief falls"),
        ("empirical(1:0.1, 1:0.5)", "given twice"),
        ("empirical(1:20, 2:80)", "between 0 and 1"),
        ("empirical(1, 2)", "value:belief"),
        ("__import__('os').getcwd()", "neither a finite number nor a distribution"),
        ("nan", "neither a finite number"),
        (True, "neither a finite number"),
    ],
)
def test_bad_text_is_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_distribution(text)


@pytest.mark.parametrize("belief", [-0.1, 90, math.nan, "high"])
def test_a_bad_belief_is_an_error_and_not_a_nan(belief):
    with pytest.raises(InputError):
        Linear(0, 1).icdf([0.5, belief])
