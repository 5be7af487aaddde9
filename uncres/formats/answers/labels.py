"""Headers that speak of beliefs: a column's, such as 'percentile', or one belief's, such as P10."""

import re
from collections.abc import Sequence
from typing import TypeAlias

from uncres._errors import InputError, quote
from uncres._values import to_fraction
from uncres.formats.tables.columns import ANSWERS, fold

# This is the belief that each label stands for, by the label's position.
Beliefs: TypeAlias = dict[int, float]

# These match a header in lower case. The first kind always means a belief in at most the value.
_CUMULATIVE = re.compile(r"belief|centile|quantile|fractile|cumul|\bcum\b|\bcdf\b|≤|<=|at most")
_PROBABILITY = re.compile(r"probab|\bprob\b|wahrscheinlichkeit|概率|信度")
# Beside plain observations, a column with one of these headers may mean something else.
_PERHAPS_BELIEF = re.compile(r"^p\b|confidence|certainty|likelihood|chance|\bsure\b|^percent|^%$")

_EXPERT_HEADERS = ("expert", "expertid", "expertname", "name", "respondent", "assessor", "id")

_PERCENTILE = re.compile(
    r"""
      \b (?: p | q | pct | pctl | perc | percentile | quantile ) \s* (?P<after>\d+([.,]\d+)?) \b
    | (?<![\d.,]) (?P<before>\d+([.,]\d+)?) \s*
      (?: % | (?:st|nd|rd|th) \b | pct \b | percentile | quantile )
    """,
    re.VERBOSE,
)
_QUARTILE = re.compile(r"\b(q ?[13]|(lower|upper|first|third|1st|3rd) quartile)\b")
_BELIEF_OF_QUARTILE = {
    **dict.fromkeys(("q1", "q 1", "lower quartile", "first quartile", "1st quartile"), 0.25),
    **dict.fromkeys(("q3", "q 3", "upper quartile", "third quartile", "3rd quartile"), 0.75),
}
_BELIEF_OF_WORD = {
    **dict.fromkeys(("min", "minimum", "lowest", "least", "low"), 0.0),
    **dict.fromkeys(("median", "med"), 0.5),
    **dict.fromkeys(("max", "maximum", "highest", "greatest", "high"), 1.0),
}
_NO_MEDIAN = re.compile(r"\b(mode|likely|likeliest|best|typical|mean|average|mid|middle|medium)\b")
_IN_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")


def is_cumulative(header: str) -> bool:
    return _CUMULATIVE.search(_plain(header)) is not None


def surely_of_beliefs(header: str) -> bool:
    return is_cumulative(header) or _PROBABILITY.search(_plain(header)) is not None


def header_of_beliefs(headers: Sequence[str]) -> str | None:
    """The header that most plainly heads a column of beliefs, if any does."""
    others = [header for header in headers if belief_of_label(header) is None]
    usual = [header for header in others if fold(header) in ANSWERS.spellings("belief")]
    # Beside 'probability', 'quantile' heads the values.
    probabilities = [header for header in others if _PROBABILITY.search(_plain(header))]
    probabilities.sort(key=is_cumulative, reverse=True)
    cumulative = [header for header in others if is_cumulative(header)]
    perhaps = [header for header in others if _PERHAPS_BELIEF.search(_plain(header))]
    return next(iter([*usual, *probabilities, *cumulative, *perhaps]), None)


def position_of_experts(headers: Sequence[str]) -> int | None:
    folded = [fold(header) for header in headers]
    return next((folded.index(name) for name in _EXPERT_HEADERS if name in folded), None)


def belief_of_label(label: str) -> float | None:
    """The belief that a label such as P10, '90th percentile' or 'Median (days)' stands for."""
    whole = _plain(label)
    # Brackets hold a unit such as (min), unless they say which percentile is meant by 'Low'.
    text = _IN_BRACKETS.sub(" ", whole)
    if quartile := _QUARTILE.search(text):
        return _BELIEF_OF_QUARTILE[quartile[0]]
    if percentile := _PERCENTILE.search(whole):
        number = (percentile["after"] or percentile["before"]).replace(",", ".")
        is_share = number.startswith("0.") and "%" not in percentile[0]
        belief = to_fraction(number if is_share else number + "%")
        return belief if belief <= 1 else None
    words = [word for word in re.findall(r"[a-z]+", text) if word in _BELIEF_OF_WORD]
    return _BELIEF_OF_WORD[words[0]] if words else None


def beliefs_of_labels(labels: Sequence[str]) -> Beliefs:
    """The beliefs of those that are labels, if at least two are."""
    found = {place: belief_of_label(label) for place, label in enumerate(labels)}
    beliefs = {place: belief for place, belief in found.items() if belief is not None}
    numbered = [label for label in labels if re.fullmatch(r"[Qq] ?\d", label)]
    # Q1, Q2 and Q3 are as often questions as quartiles, unless a median stands between them.
    if any(label.endswith("2") for label in numbered):
        return {}
    return beliefs if len(beliefs) > 1 else {}


def are_labels(names: Sequence[str]) -> bool:
    """Whether these surely give beliefs. P1, P2 and P3 would rather number the participants."""
    beliefs = beliefs_of_labels(names).values()
    return any(belief >= _BELIEF_OF_WORD["median"] for belief in beliefs)


def check_labels(labels: Sequence[str], beliefs: Beliefs) -> None:
    """Refuse labels that give one belief twice, or whose middle value is not a median."""
    first_with: dict[float, str] = {}
    for place, belief in beliefs.items():
        if belief in first_with:
            raise InputError(
                f"{quote(first_with[belief])} and {quote(labels[place])} stand for the same "
                "belief; keep the answers to one question"
            )
        first_with[belief] = labels[place]
    if not set(beliefs.values()) <= {0, 1}:
        return
    for label in labels:
        if _NO_MEDIAN.search(_plain(label)):
            raise InputError(
                f"{quote(label)} has no belief of its own; call it 'median' if the value is as "
                "likely to lie below it as above, or else remove it"
            )


def _plain(header: str) -> str:
    return " ".join(header.casefold().replace("_", " ").split())
