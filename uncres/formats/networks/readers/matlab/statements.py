"""MATLAB or Octave code, split into its statements."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_BLOCK_COMMENT_STARTS = ("%{", "#{")
_BLOCK_COMMENT_ENDS = ("%}", "#}")
_STRING_OR_COMMENT = re.compile(
    r"""
    (?= ['"%\#] | \.\.\. )    # This only makes the search through a long matrix quicker.
    (?: (?P<string>
        (?<![\w)\]}.']) ' (?:[^'\n]|'')* '    # Straight after a value, an apostrophe transposes it.
      | " (?:[^"\n]|"")* "
    )
    | (?P<continuation> \.\.\. ) .*
    | [%\#] .* )
    """,
    re.VERBOSE,
)
_BRACKET = re.compile(r"[()\[\]{}]")
_BRACKET_OR_END = re.compile(r"[()\[\]{}]|\.\.\.\n|[;,\n]|\Z")
# The sign of an assignment, as against those of comparisons. Octave has += and the like too.
_ASSIGNMENT_SIGN = re.compile(r"(?P<operator>\.?[-+*/^|&])?(?<![=<>~!])=(?!=)")


class Statement(NamedTuple):
    line: int  # The first, if it has several.
    code: str  # With its line breaks, without its comments, and with every string made ''.


class Assignment(NamedTuple):
    target: str
    operator: str | None  # The "*" of "*=".
    value: str


def split_statements(text: str) -> Iterator[Statement]:
    """A statement ends at a comma, a semicolon or a line break that is outside all brackets."""
    code = _STRING_OR_COMMENT.sub(_blanked, _without_block_comments(text))
    start = 0
    line = 1
    while start < len(code):
        end = _end_of_statement(code, start)
        if statement := code[start:end].strip():
            yield Statement(line, statement)
        line += code.count("\n", start, end + 1)
        start = end + 1


def as_assignment(code: str) -> Assignment | None:
    """The two sides of a statement's first assignment sign that is outside all brackets."""
    depth = 0
    scanned = 0
    for sign in _ASSIGNMENT_SIGN.finditer(code):
        depth += sum(map(_change_of_depth, _BRACKET.findall(code, scanned, sign.start())))
        scanned = sign.start()
        if depth == 0:
            return Assignment(on_one_line(code[:scanned]), sign["operator"], code[sign.end() :])
    return None


def on_one_line(code: str) -> str:
    return code.replace("...\n", " ").strip()


def _blanked(found: re.Match[str]) -> str:
    if found["string"]:
        return "''"
    return found["continuation"] or ""


def _without_block_comments(text: str) -> str:
    """The text with every line still in its place. Block comments may be nested."""
    lines = []
    open_blocks = 0
    for line in text.split("\n"):
        if line.strip() in _BLOCK_COMMENT_STARTS:
            open_blocks += 1
        lines.append("" if open_blocks else line)
        if open_blocks and line.strip() in _BLOCK_COMMENT_ENDS:
            open_blocks -= 1
    return "\n".join(lines)


def _end_of_statement(code: str, position: int) -> int:
    depth = 0
    while found := (_BRACKET if depth > 0 else _BRACKET_OR_END).search(code, position):
        if found[0] in (",", ";", "\n", ""):
            return found.start()
        depth += _change_of_depth(found[0])
        position = found.end()
    return len(code)


def _change_of_depth(sign: str) -> int:
    return {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}.get(sign, 0)
