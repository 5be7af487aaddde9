"""The one import that points up: a result reaches `report` to draw and display itself."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from uncres.report.display import Display


def report() -> "Display":
    from uncres.report.display import Display

    return Display()
