"""A function that overflows in Python's arithmetic gives what it would without the overflow."""

import math

import numpy as np
import pytest
from scipy.special import expit

from uncres import InputError, Linear, Lognormal, evaluate_model, operational_law
from uncres.uncertain.monotone import value_or_nan

BELIEFS = np.array([0.01, 0.3, 0.5, 0.9, 0.999])
TIME = Lognormal(3, 2)  # It is above 1000 at the last of those beliefs.


@pytest.mark.parametrize(
    ("function", "exact", "rises"),
    [
        (lambda t: 1 / (1 + math.exp(t - 10)), lambda t: expit(10 - t), False),
        (lambda t: 2 + 3 / (1 + math.exp(1000 - t)), lambda t: 2 + 3 * expit(t - 1000), True),
        (lambda t: 1 - 1 / (1 + t**200), lambda t: expit(200 * np.log(t)), True),
        (lambda t: math.log(1 + math.exp(t)), lambda t: np.logaddexp(0, t), True),
        (lambda t: -math.exp(t), lambda t: -np.exp(t), False),
        (math.exp, np.exp, True),
    ],
)
def test_the_law_looks_past_an_overflow(function, exact, rises):
    with np.errstate(over="ignore"):
        expected = exact(TIME.icdf(BELIEFS if rises else 1 - BELIEFS))
    assert operational_law(function, TIME).icdf(BELIEFS) == pytest.approx(expected, rel=1e-9)


def test_the_other_inputs_keep_their_values():
    law = operational_law(lambda base, t: base + 1 / (1 + math.exp(t - 10)), Linear(1, 3), TIME)
    assert law.icdf(0.001) == pytest.approx(1.002, rel=1e-12)


@pytest.mark.parametrize("inputs", [(3.0, 6e5), (6e5, 7e5), (1e-3, 711.0), (-1e7, 2.0)])
def test_a_steep_curve_is_continued_from_the_right_side(inputs):
    assert value_or_nan(lambda time, end: 2 + 1 / (1 + math.exp(end - time)), inputs) == 2


def test_a_function_that_still_bends_has_no_value():
    assert math.isnan(value_or_nan(lambda t: t**2 + 1 / (1 + math.exp(t)), [900.0]))


def test_a_true_turn_is_still_refused():
    with pytest.raises(InputError, match="not monotone"):
        operational_law(lambda t: 1 / math.cosh(t - 10), TIME)


def test_a_logistic_recovery():
    def resilience(logistic):
        model = evaluate_model(
            lambda time, repair: logistic(time - repair),
            Lognormal(1, 1),
            undisturbed=1,
            horizon=40,
            samples=100,
        )
        return model.resilience

    assert resilience(lambda x: 1 / (1 + math.exp(-x))) == pytest.approx(resilience(expit))
