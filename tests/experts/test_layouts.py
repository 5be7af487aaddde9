"""The layouts of experts' answers, in files and in data frames. All the answers are made up."""

import io
import math

import pandas as pd
import pytest

from uncres import InputError, fit


@pytest.fixture(params=["commas", "semicolons", "workbook", "frame", "indexed frame"])
def table(request, write):
    def table(text):
        if request.param == "commas":
            return write(text)
        if request.param == "semicolons":
            return write(text.replace(",", ";").replace(".", ","))
        frame = pd.read_csv(io.StringIO(text))
        if request.param == "workbook":
            frame.to_excel("a.xlsx")
            return "a.xlsx"
        return frame if request.param == "frame" else frame.set_index(frame.columns[0])

    return table


def points_of(answers):
    points = fit(answers, method="moments").points  # This method is the quicker.
    return [(point.value, pytest.approx(point.belief)) for point in points]


@pytest.mark.parametrize(
    "text",
    [
        "Value,Probability\n2,0.05\n4,0.2\n9,0.85\n",
        "value,percentile\n9,85\n2,5\n4,20\n",
        "value,Cumulative %\n2,5\n4,20\n9,85\n",
        "value,probability\n2,5\n4,20\n9,85\n",
        "value,quantile\n2,P5\n4,P20\n9,P85\n",
        "x,p\n2,0.05\n4,0.2\n9,0.85\n",
        "Days shut,belief\n2,0.05\n4,0.2\n9,0.85\n",
        "probability,quantile\n0.05,2\n0.2,4\n0.85,9\n",
    ],
)
def test_other_headers_for_the_beliefs(table, text):
    assert points_of(table(text)) == [(2, 0.05), (4, 0.2), (9, 0.85)]


BY_PERCENTILE = {"X": [(2, 0.1), (5, 0.5), (10, 0.9)], "Ben": [(3, 0.1), (6.5, 0.5), (12, 0.9)]}
ROWS = "\nX,2,5,10\nBen,3,6.5,12\n"


@pytest.mark.parametrize(
    "text",
    [
        "expert,P10,P50,P90" + ROWS,
        "Who,10%,50%,90%" + ROWS,
        "name,10th percentile,Median (days),90th percentile" + ROWS + "Mean,2.5,5.75,11\n",
        "expert,Low (P10),days_q50,High (P90)" + ROWS,
        "expert,0.1,0.5,0.9" + ROWS,
        "percentile,X1,Ben\n10,2,3\n50,5,6.5\n90,10,12\n",
        "what,X1,Ben\nP10,2,3\nmedian,5,6.5\nP90,10,12\n",
    ],
)
def test_the_values_of_each_expert_at_some_beliefs(table, text):
    answers = table(text)
    assert points_of(answers) == points_of(BY_PERCENTILE)
    assert fit(answers, method="moments").experts[1].id == "Ben"


@pytest.mark.parametrize(
    "text", ["value,Ada,Ben\n2,0.1,0.3\n6,0.9,70%\n", "expert,2,6\nAda,0.1,0.9\nBen,0.3,0.7\n"]
)
def test_the_beliefs_of_each_expert_at_some_values(table, text):
    assert points_of(table(text)) == [(2, 0.2), (6, 0.8)]


def test_corners_with_weights_and_an_empty_cell(table):
    answers = table("expert,weight,min,median,max\nAda,3,0,2,8\nBen,1,0,,8\n")
    assert points_of(answers) == [(0, 0), (2, 0.75 * 0.5 + 0.25 * 0.25), (8, 1)]
    assert "Left out 1 empty cell." in fit(answers).notes


def test_percentiles_in_containers():
    by_expert = {
        "X": {"P10": 2, "P50": 5, "P90": 10},
        "Ben": {"P10": 3, "P50": 6.5, "P90": 12},
    }
    by_column = {"P10": [2, 3], "P50": [5, 6.5], "P90": [10, 12]}
    frame = pd.DataFrame(by_expert)
    for answers in (by_expert, by_column, list(by_expert.values()), frame, frame.T):
        assert points_of(answers) == points_of(BY_PERCENTILE)
    assert points_of(pd.DataFrame([(2, 0.1), (6, 0.9)])) == [(2, 0.1), (6, 0.9)]


def test_observations_stay_observations(table):
    observed = points_of([2, 4, 9])
    assert points_of(table("value,confidence\n2,5\n4,1\n9,3\n")) == observed
    assert points_of({"P1": [2, 4, 9], "P2": [2, 4, 9]}) == observed
    assert points_of(pd.DataFrame({"x": [2, 4, 9], "y": [2, 4, 9]})) == observed
    hinted = fit(table("value,Anteil\n2,0.1\n4,0.5\n9,0.8\n"))
    assert "'Anteil' rises as beliefs do; if it holds them, head it 'belief'." in hinted.notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("value,probability\n2,0.2\n4,0.5\n9,0.3\n", "'probability' does not rise"),
        ("value,probability\n2,0.2\n4,0.3\n9,0.5\n", "'probability' adds up to 1"),
        ("expert,min,most likely,max\nAda,2,5,10\n", "'most likely' has no belief"),
        ("expert,P10,P50,P90\nAda,10,5,2\n", "contradict"),
        ("expert,P10,P90\nAda,2,5\nAda,1,9\n", "'Ada' has a row already"),
        ("expert,min,max,drop_max\nAda,2,5,1\n", "stand for the same belief"),
        ("expert,0.1,0.5\nAda,0.2,0.7\n", "could be beliefs or values"),
    ],
)
def test_doubtful_answers_are_refused(table, text, cause):
    with pytest.raises(InputError, match=cause):
        fit(table(text))


def test_a_header_that_the_answers_lack_is_refused(write, run):
    result = run("fit", write("value,belief\n1,0.1\n2,0.9\n"), "--column", "belief=sure")
    assert (result.status, "no header 'sure'" in result.err) == (2, True)


def test_belief_outside_the_range_is_told():
    drops = [(0.1, 0.08), (0.2, 0.27), (0.4, 0.59), (0.6, 0.76), (0.9, 0.87)]
    found = fit(drops, range=(0, 1))
    mean, sigma = found.parameters
    above_one = 1 - 1 / (1 + math.exp(math.pi * mean / (math.sqrt(3) * sigma)))
    assert f"a belief of {above_one:.2g} outside the range of 0 to 1" in found.notes[-1]
    assert "--family zigzag" in found.notes[-1]
    assert "below 0" in fit(drops, family="normal").notes[-1]
    assert not fit(drops).notes
    assert not fit(drops, range=(0, 1), family="zigzag").notes
