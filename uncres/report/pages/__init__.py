"""What is said of each result, in paragraphs and tables that a terminal or a web page can show."""

from collections.abc import Iterator

from uncres._result import Result
from uncres.report.parts import Listing, Part, body, cut_short, register_for


def parts_of(result: Result) -> Iterator[Part]:
    """The paragraphs, tables and hints that follow a result's summary."""
    for part in page_of(result):
        if isinstance(part, Listing):
            yield from cut_short(part)
        else:
            yield part


def page_of(result: Result) -> Iterator[Part | Listing]:
    """The same, with any listing left whole."""
    register_for(result, __name__)
    return body(result)
