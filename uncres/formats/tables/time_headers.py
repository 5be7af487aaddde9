"""The unit of time that a header names, as in 'Repair time [days]', 'repair_h' or 'RepairHours'.

Nothing here knows which column is meant, so any column of times can use it.
"""

import re
from collections.abc import Iterable

# The words for each unit that may follow a column's name without brackets.
_SUFFIXES = {
    "seconds": "sec secs seconds",
    "minutes": "mins minutes",
    "hours": "h hr hrs hours",
    "days": "d days",
    "weeks": "w wk wks weeks",
    "months": "mo mos mth mths months",
    "years": "yrs years",
}
# With these a header may be another column: repair_min is a minimum, and repair_year a date. So
# they count only in brackets, or in a header that is known to hold times.
_OTHER_WORDS = {
    "seconds": "s second sekunden secondes segundos 秒",
    "minutes": "min minute minuten minutos 分钟",
    "hours": "hour std stunden heures horas ore 小时",
    "days": "day tage jours días dias giorni 天",
    "weeks": "week wochen semaines semanas settimane 周",
    "months": "mon month monate mois meses mesi 月",
    "years": "y yr year jahre ans années años anos anni 年",
}
_UNIT_OF_WORD = {
    word: unit
    for words_by_unit in (_SUFFIXES, _OTHER_WORDS)
    for unit, words in words_by_unit.items()
    for word in words.split()
}

_WORDS_OF_WORK = frozenset({"work", "working", "business", "man", "person", "crew"})

_IN_BRACKETS = re.compile(r"[(\[（]([^()\[\]]*)[)\]）]")  # noqa: RUF001 (Chinese has wide brackets)
_LOWER_THEN_UPPER = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W\d_]+")
_PLURAL_IN_BRACKETS = re.compile(r"(?<=[a-z]{3})\(s\)")
# These make a multiple or a rate of a unit, as in '100 h', 'half days' or 'per year'.
_NOT_A_PLAIN_UNIT = re.compile(r"[\d/]|\b(half|per)\b", re.IGNORECASE)
_ENDS_IN_A_MULTIPLE = re.compile(r"\s\d+\s*[^\W\d_]+\s*$")


def with_time_units(*names: str) -> tuple[str, ...]:
    """These headers, and then each with every unit after it, as in repair_h and repair_in_days."""
    words = " ".join(_SUFFIXES.values()).split()
    suffixes = [joint + word for joint in ("_", "_in_") for word in words]
    return (*names, *(name + suffix for name in names for suffix in suffixes))


def remark_in(header: str) -> str | None:
    """What stands where a unit would: in the header's last brackets, or as a multiple."""
    remarks = _IN_BRACKETS.findall(header) or _ENDS_IN_A_MULTIPLE.findall(header)
    return remarks[-1] if remarks else None


def is_working_time(header: str) -> bool:
    """Whether the header counts time at work, as 'working days' and 'man-hours' do."""
    return not _WORDS_OF_WORK.isdisjoint(_words(header))


def time_unit_in(header: str, names: Iterable[str] = ()) -> str | None:
    """The unit that a header of times names, as a key of `SECONDS_IN`, or None.

    `names` are the column's usual headers. By them a unit is found even in 'REPAIRHRS', and the end
    of a name, such as that of repair_min, is not taken for one.
    """
    header = _PLURAL_IN_BRACKETS.sub("s", header)
    for remark in reversed(_IN_BRACKETS.findall(header)):
        unit = _unit_in_remark(remark)
        if unit is not None:
            return unit
    name = _IN_BRACKETS.sub(" ", header)
    if _ENDS_IN_A_MULTIPLE.search(name):
        return None
    return _unit_at_the_end(_words(name), names)


def _unit_in_remark(remark: str) -> str | None:
    if _NOT_A_PLAIN_UNIT.search(remark):
        return None
    words = _words(remark)
    if len(words) > 1:
        # Among other words, a letter is seldom a unit, and 'min' is a minimum if a unit follows.
        words = [word for word in words if len(word) > 1 or word in ("h", "d")]
    units = [_UNIT_OF_WORD[word] for word in words if word in _UNIT_OF_WORD]
    return units[-1] if units else None


def _unit_at_the_end(words: list[str], names: Iterable[str]) -> str | None:
    letters = "".join(words)
    usual = ["".join(_words(name)) for name in names]
    if not words or letters in usual:
        return None
    for name in usual:
        rest = letters.removeprefix(name).removeprefix("in")
        if letters.startswith(name) and rest in _UNIT_OF_WORD:
            return _UNIT_OF_WORD[rest]
    # A header of one letter is a symbol, as D is for a duration.
    if len(letters) == 1 or "per" in words:
        return None
    return _UNIT_OF_WORD.get(words[-1])


def _words(text: str) -> list[str]:
    return _WORD.findall(_LOWER_THEN_UPPER.sub(" ", text).casefold())
