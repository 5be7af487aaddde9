import math

import numpy as np
import pytest

from uncres import InputError, Linear, Lognormal, Normal, Zigzag, operational_law, tabulate

BELIEFS = np.linspace(0.01, 0.99, 21)


# The right-hand sides are the closure theorems in Liu's Uncertainty Theory.
@pytest.mark.parametrize(
    ("function", "inputs", "result"),
    [
        (lambda a, b: a + b, (Linear(1, 2), Linear(3, 7)), Linear(4, 9)),
        (lambda a, b: a - b, (Linear(0, 1), Linear(0, 1)), Linear(-1, 1)),
        (lambda a, b: a + b, (Zigzag(1, 2, 5), Zigzag(0, 4, 5)), Zigzag(1, 6, 10)),
        (lambda a, b: a - 2 * b, (Normal(5, 1), Normal(1, 2)), Normal(3, 5)),
        (lambda a, b: a * b, (Lognormal(1, 0.3), Lognormal(2, 0.5)), Lognormal(3, 0.8)),
        (lambda a, b: a / b, (Lognormal(1, 0.5), Lognormal(2, 0.7)), Lognormal(-1, 1.2)),
        (math.exp, (Normal(0, 2),), Lognormal(0, 2)),
        (lambda a, b: a * b, ("linear(1, 2)", 3), Linear(3, 6)),
    ],
)
def test_known_sums_and_products(function, inputs, result):
    derived = operational_law(function, *inputs)
    assert derived.icdf(BELIEFS) == pytest.approx(result.icdf(BELIEFS))
    assert derived.cdf(result.icdf(BELIEFS)) == pytest.approx(BELIEFS, abs=1e-9)
    assert derived.mean() == pytest.approx(result.mean(), rel=1e-8, abs=1e-10)
    assert derived.variance() == pytest.approx(result.variance(), rel=1e-7)
    assert tabulate(derived).cdf(result.icdf(0.505)) == pytest.approx(0.505, abs=1e-3)


def test_belief_in_independent_events_is_the_minimum():
    first, second = Linear(0, 10), Zigzag(2, 3, 20)
    assert operational_law(max, first, second).cdf(6) == pytest.approx(min(0.6, second.cdf(6)))


def test_a_result_can_be_an_input_and_has_limits_at_the_ends():
    share = operational_law(lambda x: x / (1 + x), Lognormal(0, 1))
    assert share.icdf([0, 0.5, 1]) == pytest.approx([0, 0.5, 1], abs=1e-6)
    assert operational_law(lambda x: 1 - x, share).mean() == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("function", "inputs"),
    [
        (lambda x: x * x, [Linear(-1, 2)]),
        (lambda x: (x - 0.002) ** 2, [Linear(0, 1)]),
        (lambda x: x + 0.02 * math.sin(80 * x), [Linear(0, 1)]),
        (lambda x: 1e9 + abs(x), [Linear(-1, 2)]),
        (lambda x: x * x, [Normal(8, 1)]),
        (lambda x: 1 / x, [Linear(-1, 2)]),
        (lambda a, b: a * b, [Linear(1, 2), Linear(-0.001, 5)]),
    ],
)
def test_a_function_that_is_not_monotone_is_refused(function, inputs):
    with pytest.raises(InputError, match="not monotone"):
        operational_law(function, *inputs)
    with pytest.raises(InputError, match="not monotone"):
        operational_law(function, *inputs, directions=["rising"] * len(inputs))


def test_one_variable_in_opposite_directions_is_refused():
    x = Linear(0, 1)
    assert operational_law(lambda a, b: a + b, x, x).icdf(0.25) == 0.5
    with pytest.raises(InputError, match="one variable"):
        operational_law(lambda a, b: a - b, x, x)


def test_a_variable_inside_an_earlier_result_is_still_the_same_variable():
    x = Linear(1, 2)
    inverse = operational_law(lambda a: 1 / a, x)
    assert operational_law(lambda a, b: a - b, x, inverse).icdf(1) == 1.5
    with pytest.raises(InputError, match="one variable"):
        operational_law(lambda a, b: a + b, x, inverse)


def test_a_wrong_direction_is_refused():
    with pytest.raises(InputError, match="not rising in input 2"):
        operational_law(lambda a, b: a - b, Linear(0, 1), Linear(0, 2), directions=["rising"] * 2)


def test_a_function_without_a_value_is_refused():
    with pytest.raises(InputError, match="has no value at"):
        operational_law(math.sqrt, Linear(-1, 1))


def test_two_infinite_tails_have_no_mean():
    with pytest.raises(InputError, match="no mean"):
        operational_law(lambda a, b: a - b, Lognormal(0, 2), Lognormal(1, 2)).mean()
