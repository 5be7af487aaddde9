"""What all results share: frozen contents, one JSON form and one table form."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from uncres._display import report
from uncres._keys import is_hidden, is_optional, key_of
from uncres._rows import Rows
from uncres._values import show
from uncres._version import __version__
from uncres.uncertain.distribution import Distribution

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True)
class Result(ABC):
    """The frozen answer of an analysis. Its fields are the keys of the command's JSON document.

    Attributes
    ----------
    command : str
        The command that gives this kind of result.
    settings : mapping
        Every setting that was used, defaults too.
    notes : tuple of str
        Whatever was assumed, skipped or ignored. Nothing is printed, so read these.

    Examples
    --------
    >>> result = uncres.evaluate(uncres.read_network("road7"))
    >>> result.command, result.settings["threshold"]
    ('evaluate', 0.9)
    """

    command: ClassVar[str] = "result"

    settings: Mapping[str, Any] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)

    @abstractmethod
    def summary(self) -> str:
        """Give the answer in one plain sentence.

        Returns
        -------
        str

        Examples
        --------
        >>> uncres.describe(uncres.read_network("road7")).summary()
        'Read 7 nodes and 12 links from a text table, and found ...'
        """

    def _rows(self) -> Rows[Any]:
        """The records of the main table. By default they are the first field that holds rows."""
        for each in fields(self):
            if isinstance(value := getattr(self, each.name), Rows):
                return value
        return Rows(_Summary, summary=[self.summary()])

    def _tables(self) -> dict[str, Rows[Any]]:
        """The parts of the main table. If there are several, a column `kind` tells them apart."""
        return {"": self._rows()}

    def _inputs(self) -> tuple[Path, ...]:
        """The files that the result was made from."""
        return ()

    def to_dict(self) -> dict[str, Any]:
        """Give the command's JSON document.

        Returns
        -------
        dict
            Only the types of strict JSON, with None for what is unlimited or does not exist.

        Examples
        --------
        >>> uncres.evaluate(uncres.read_network("road7")).to_dict()["cut"]
        ['5', '7', '11', '12']
        """
        heading = {"command": self.command, "version": __version__, "summary": self.summary()}
        return heading | _record_to_json(self)

    def to_table(self) -> dict[str, list[Any]]:
        """Give the main table, as the CSV file has it.

        Returns
        -------
        dict
            A list of cells for each column, as `pandas.DataFrame` takes it.

        Examples
        --------
        >>> uncres.evaluate(uncres.read_network("road7")).to_table()["loss"][:3]
        [3.0, 6.0, 3.0]
        """
        table = {}
        for key, cells in _stack(self._tables()).items():
            if key == "interval":
                table["interval_low"] = [low for low, _ in cells]
                table["interval_high"] = [high for _, high in cells]
            else:
                table[key] = [_to_cell(each) for each in cells]
        return table

    def pictures(self) -> tuple[str, ...]:
        """Name the pictures that `plot` can draw.

        Returns
        -------
        tuple of str
            The names, with the main picture first.

        Examples
        --------
        >>> uncres.evaluate(uncres.read_network("road7")).pictures()
        ('network', 'flow', 'performance', 'response', 'threshold')
        """
        return report().picture_names(self)

    def plot(
        self, ax: "Axes | None" = None, *, picture: str | None = None, link: str | int | None = None
    ) -> "Axes":
        """Draw a picture of the result.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure is made, without pyplot.
        picture : str, optional
            One of `pictures()`. By default it is the first.
        link : str or int, optional
            The link whose curves an evaluation shows. By default they are those of its worst
            scenario or link.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> result = uncres.evaluate(uncres.read_network("road7"))
        >>> result.plot(picture="response", link=10).get_title("left")
        'The distribution of the response: link 10'
        """
        return report().plot(self, ax, picture, None if link is None else str(link))

    def _repr_html_(self) -> str:
        return report().result_html(self)


@dataclass(frozen=True)
class _Summary:
    summary: str


def main_rows(result: Result) -> Rows[Any]:
    """The records of a result's main table."""
    return result._rows()


def input_files(result: Result) -> tuple[Path, ...]:
    """The files that a result was made from, which must never be overwritten."""
    return result._inputs()


def _stack(parts: Mapping[str, Rows[Any]]) -> dict[str, list[Any]]:
    """One table under the other, with empty cells where a part lacks a column."""
    tables = {kind: rows.to_table() for kind, rows in parts.items()}
    if len(tables) == 1:
        return next(iter(tables.values()))
    keys = dict.fromkeys(key for table in tables.values() for key in table)
    stacked: dict[str, list[Any]] = {key: [] for key in ("kind", *keys)}
    for kind, table in tables.items():
        count = len(parts[kind])
        stacked["kind"] += [kind] * count
        for key in keys:
            stacked[key] += table.get(key, [None] * count)
    return stacked


def _to_cell(value: Any) -> Any:
    if isinstance(value, tuple):
        return ",".join(each if isinstance(each, str) else show(each) for each in value)
    if isinstance(value, Distribution):
        return str(value)
    return value


def _to_json(value: Any) -> Any:
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Rows):
        table = value.to_table()
        columns = [map(_to_json, cells) for cells in table.values()]
        return [dict(zip(table, row, strict=True)) for row in zip(*columns, strict=True)]
    if isinstance(value, Mapping):
        return {key: _to_json(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_to_json(item) for item in value]
    if isinstance(value, Distribution):
        return str(value)
    return _record_to_json(value)


def _record_to_json(record: Any) -> dict[str, Any]:
    document = {}
    for each in fields(record):
        value = getattr(record, each.name)
        if is_hidden(each) or (is_optional(each) and value is None):
            continue
        document[key_of(each)] = _to_json(value)
    return document
