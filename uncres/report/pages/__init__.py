"""What is said of each result, in paragraphs and tables that a terminal or a web page can show."""

from collections.abc import Iterator

from uncres._result import Result
from uncres.report.parts import Part, body, register_for


def parts_of(result: Result) -> Iterator[Part]:
    """The paragraphs, tables and hints that follow a result's summary."""
    register_for(result, __name__)
    return body(result)
