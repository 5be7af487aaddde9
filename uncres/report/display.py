"""What a result asks of `report`. Each import waits until it is needed, as matplotlib is slow."""

from typing import TYPE_CHECKING, Any

from uncres._result import Result
from uncres._rows import Rows

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Display:
    """The work behind `pictures` and `plot`, and behind the display of results in a notebook."""

    def picture_names(self, result: Result) -> tuple[str, ...]:
        from uncres.report.plots import pictures_of

        return tuple(pictures_of(result))

    def plot(
        self, result: Result, ax: "Axes | None", picture: str | None, link: str | None
    ) -> "Axes":
        from uncres.report.plots import plot

        return plot(result, ax, picture, link)

    def result_html(self, result: Result) -> str:
        from uncres.report.web import result_html

        return result_html(result)

    def rows_html(self, rows: Rows[Any]) -> str:
        from uncres.report.web import rows_html

        return rows_html(rows)
