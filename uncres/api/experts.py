"""From experts' answers to a distribution."""

from collections.abc import Sequence
from typing import Literal

from uncres import _settings as settings
from uncres.api.unused import tells_what_is_unused
from uncres.experts.fitting import Fit, fit_answers
from uncres.experts.options import FitOptions
from uncres.experts.panel import AnswersLike
from uncres.formats.answers.loading import to_answers


@tells_what_is_unused
def fit(
    answers: AnswersLike,
    *,
    family: str = settings.FAMILY.default,
    method: Literal["least-squares", "moments"] = settings.FIT_METHOD.default,
    range: str | Sequence[float] | None = settings.RANGE.default,
    agreement: float = settings.AGREEMENT.default,
) -> Fit:
    """Fit a distribution to experts' answers, or to plain observations.

    Parameters
    ----------
    answers : path, iterable or mapping
        A file; pairs of a value and the belief in at most that value; a list of observations; a
        mapping from each expert to such a list; or a table's columns by name, which are `value`
        and any of `belief`, `expert` and `weight`. A file or a data frame may instead have a row
        for each expert, under headers such as P10, P50 and P90, or a column for each.
    family : {"best", "linear", "zigzag", "normal", "lognormal", "empirical"}, default "best"
        The family to fit. The best is that with the least misfit for each spare point.
    method : {"least-squares", "moments"}, default "least-squares"
        Whether to come nearest to the beliefs, or to match the mean and the variance, and for a
        zigzag the skewness.
    range : str or pair of float, optional
        The least and the greatest possible value, as ``(0, 1)`` or ``"0,1"``. A linear or zigzag
        distribution stays between them, and a note tells how much belief any other puts outside.
        By default the range is from 0 up, or unlimited if a value is negative.
    agreement : float, default 0.1
        The experts agree if none is further than this from the group, in belief.

    Returns
    -------
    Fit
        The chosen distribution, every family's fit, and each expert's distance from the group.

    Raises
    ------
    InputError
        If the answers are too few, contradict each other or lie outside `range`, or if the family
        that is named cannot be fitted to them.

    Notes
    -----
    An expert's distribution joins their points by straight lines. The group's is the weighted
    mean of those, at every value that was asked about.

    Examples
    --------
    >>> answers = [(1, 0.15), (2, 0.45), (3, 0.55), (4, 0.85), (5, 0.95)]
    >>> print(uncres.fit(answers, family="linear").distribution)
    linear(0.22727, 4.77273)
    >>> uncres.fit({"Ada": [(1, 0.1), (2, 0.9)], "Ben": [(1, 0.5), (2, 0.7)]}).agreed
    False
    """
    opened = to_answers(answers)
    options = FitOptions(
        family=settings.FAMILY.read(family),
        method=settings.FIT_METHOD.read(method),
        range=settings.RANGE.read(range),
        agreement=settings.AGREEMENT.read(agreement),
    )
    return fit_answers(opened, options)
