"""What is said of each result, in paragraphs and tables that a terminal or a web page can show."""

from collections.abc import Iterator
from importlib import import_module

from uncres._result import Result
from uncres.report.parts import Part, body, package_of


def parts_of(result: Result) -> Iterator[Part]:
    """The paragraphs, tables and hints that follow a result's summary."""
    # Each analysis package has a module of pages here, and importing it registers them with `body`.
    # Only the one that is needed is imported, because each imports its analysis.
    import_module(f"{__name__}.{package_of(result)}")
    return body(result)
