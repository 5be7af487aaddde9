"""What is said of each result, in paragraphs and tables that a terminal or a web page can show."""

from collections.abc import Iterator
from importlib import import_module

from uncres._result import Result
from uncres.report.parts import Part, body, package_of


def parts_of(result: Result) -> Iterator[Part]:
    # Each analysis package has a module of pages, which registers them with `body`.
    import_module(f"{__name__}.{package_of(result)}")
    return body(result)
