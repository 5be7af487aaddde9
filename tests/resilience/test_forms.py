"""Closed forms, and models of the user's own."""

import itertools
import math

import numpy as np
import pytest
import sympy

import uncres
from uncres import InputError, Linear, Lognormal, Zigzag, evaluate_model


@pytest.fixture(scope="module")
def road7():
    return uncres.read_network("road7")


@pytest.mark.parametrize("options", [{}, {"floor": 11, "target": 13}, {"target": 15}])
def test_symbolic_and_numeric_responses_agree_in_every_branch(road7, options):
    forms = {name: uncres.closed_form(road7, name, **options) for name in road7.links.id}
    for drop, repair in itertools.product([0.05, 0.5, 0.97], [2, 13, 300]):
        for link in uncres.evaluate(road7, drop=drop, repair=repair, **options).links:
            response = forms[link.id].response(drop * link.capacity, repair)
            assert response == pytest.approx(link.assured_response, abs=1e-12)
    for belief in (0.1, 0.6, 0.95):
        for link in uncres.evaluate(road7, belief=belief, **options).links:
            assert forms[link.id].inverse(1 - belief) == pytest.approx(link.assured_response)


@pytest.mark.parametrize(
    "law", ["normal(0.6, 0.5)", "zigzag(0, 0.8, 1)", "empirical(0.5:0.2, 0.9:0.7)"]
)
def test_the_inverse_with_other_families(road7, law):
    form = uncres.closed_form(road7, 10, drop=law, repair="normal(9, 9)")
    for belief in (0.02, 0.3, 0.6, 0.9):
        link = uncres.evaluate(road7, drop=law, repair="normal(9, 9)", belief=belief).links.by_id(
            10
        )
        assert form.inverse(1 - belief) == pytest.approx(link.assured_response)
    assert r"\begin{cases}" in form.inverse.latex()


def test_explain_walks_from_the_loss_to_the_belief(run):
    words = run("evaluate", "road7", "--explain", 1).words
    for figure in ("F = 14", "C = 5", "L = 3", "lost = 14, response = 0.9.", "is 0.87918."):
        assert figure in words
    assert "always 1" in run("evaluate", "road7", "--explain", 4).words


def test_the_law_on_an_expression():
    work, crew = sympy.symbols("work crew")
    formula = uncres.symbolic_law(work / crew, {work: Linear(2, 6), crew: "linear(1, 3)"})
    (belief,) = formula.symbols
    assert sympy.simplify(formula.expression - (2 + 4 * belief) / (3 - 2 * belief)) == 0
    for expression, message in (
        ((work - 3) ** 2, "not monotone"),
        ("work", "never evaluated"),
        (crew, "no distribution for crew"),
    ):
        with pytest.raises(InputError, match=message):
            uncres.symbolic_law(expression, {work: Linear(2, 6)})


@pytest.mark.parametrize(("least", "most"), [(min, max), (np.minimum, np.maximum)])
def test_a_link_written_as_a_model(least, most):
    def flow(time, drop, repair):
        return least(14, 6 + 9 * (1 - drop * most(1 - time / repair, 0)))

    samples = 500 if least is min else 20_000
    result = evaluate_model(flow, Linear(0, 1), Lognormal(2, 1), undisturbed=14, samples=samples)
    assert result.resilience == pytest.approx(0.564937, abs=1e-6)
    assert (result.expected_response, result.assured_response) == pytest.approx(
        (0.86318, 0.60944), abs=5e-6
    )
    assert result.probability == pytest.approx(0.6606, abs=1.5 / math.sqrt(samples))
    assert result.response.cdf(0.9) == pytest.approx(1 - 0.564937, abs=1e-6)
    assert result.to_dict()["settings"]["directions"] == ["falling", "falling"]


def test_the_other_kinds_of_performance():
    delay = evaluate_model(
        lambda time, extra: 5 + extra * (1 - time / 10),
        Linear(0, 8),
        kind="smaller",
        undisturbed=5,
        maximum=25,
    )
    assert delay.resilience == pytest.approx(0.5)
    voltage = evaluate_model(
        lambda time, swing: 230 + swing * np.where(time < 5, 1, -1),
        Zigzag(0, 2, 10),
        kind="nominal",
        undisturbed=230,
        minimum=190,
        maximum=250,
    )
    assert voltage.resilience == pytest.approx(Zigzag(0, 2, 10).cdf(0.1 / (1 / 40 + 1 / 80)))


def test_a_model_that_is_not_monotone_or_is_misdescribed_is_refused():
    with pytest.raises(InputError, match="not monotone in input 1"):
        evaluate_model(
            lambda t, x: x + 0 * t, Linear(1, 3), kind="nominal", undisturbed=2, maximum=4
        )
    with pytest.raises(InputError, match="not rising in input 1"):
        evaluate_model(lambda t, x: 5 - x, Linear(1, 3), undisturbed=5, directions=["rising"])
