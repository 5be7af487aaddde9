"""What the user is told about the joining: notes on what was done, and warnings of what was not."""

from collections.abc import Sequence
from typing import NamedTuple

from uncres._errors import counted, listing, quote
from uncres.formats.networks.lines.drawing import Meeting
from uncres.formats.networks.lines.parts import DECIMALS
from uncres.formats.tables.table import Table

# A warning advises the least of these tolerances that closes its gaps.
_ROUND_METRES = (0.01, 0.05, 0.1, 0.2, 0.5, 1.0)
_MOST_PLACES_IN_A_NOTE = 3
# A narrower gap than this, in metres, is only the rounding of coordinates.
_NO_GAP = 0.0005


class Remarks(NamedTuple):
    """It words the remarks on the lines of one table."""

    links: Table
    row_of_line: Sequence[int]
    point_ids: Sequence[str]

    def missed(self, meetings: Sequence[Meeting]) -> list[str]:
        if not meetings:
            return []
        widest = max(meeting.gap for meeting in meetings)
        advised = next((each for each in _ROUND_METRES if each >= widest), _ROUND_METRES[-1])
        places = listing([self._gap(meeting) for meeting in _one_for_each_place(meetings)])
        return [
            f"Lines touch or nearly meet at {_places(meetings)}, but were not joined there: "
            f"{places}. To join them, pass --snap {advised:g}."
        ]

    def snapped(self, meetings: Sequence[Meeting], metres: float) -> list[str]:
        if not meetings:
            return [f"With --snap {metres:g}, no gap was found to close."]
        widest = max(meetings, key=lambda meeting: meeting.gap)
        return [
            f"With --snap {metres:g}, lines were joined at {_places(meetings)}. "
            f"At the widest gap, {self._gap(widest)}."
        ]

    def shared(self, meetings: Sequence[Meeting]) -> list[str]:
        if not meetings:
            return []
        return [
            f"Lines were also joined at {counted(len(meetings), 'inner point')} that they share."
        ]

    def apart(self, meetings: Sequence[Meeting]) -> list[str]:
        if not meetings:
            return []
        places = [
            f"{self._line(meeting.line)} with {self._line(meeting.other_line)} {_at(meeting)}"
            for meeting in _one_for_each_place(meetings)
        ]
        return [
            "Lines at different levels or heights, as at a bridge, were not joined at "
            f"{_places(meetings)}: {listing(places, _MOST_PLACES_IN_A_NOTE)}."
        ]

    def _gap(self, meeting: Meeting) -> str:
        other = self._line(meeting.other_line)
        if meeting.is_crossing:
            return f"{self._line(meeting.line)} shares a point with {other} {_at(meeting)}"
        if meeting.is_point:
            subject = f"node {quote(self.point_ids[meeting.line])} lies"
        else:
            subject = f"{self._line(meeting.line)} ends"
            if meeting.line == meeting.other_line:
                other = "itself"
        distance = "on" if meeting.gap < _NO_GAP else f"{_length(meeting.gap)} from"
        part = "the middle of " if meeting.on_middle else ""
        return f"{subject} {distance} {part}{other} {_at(meeting)}"

    def _line(self, line: int) -> str:
        row = self.row_of_line[line]
        own_id = self.links.columns["id"][row] if "id" in self.links.taken else ""
        return quote(own_id) if own_id else self.links.where(row)


def _one_for_each_place(meetings: Sequence[Meeting]) -> list[Meeting]:
    first: dict[tuple[float, float], Meeting] = {}
    for meeting in meetings:
        first.setdefault((meeting.x, meeting.y), meeting)
    return list(first.values())


def _places(meetings: Sequence[Meeting]) -> str:
    return counted(len(_one_for_each_place(meetings)), "place")


def _at(meeting: Meeting) -> str:
    x, y = (f"{round(value, DECIMALS):.10g}" for value in (meeting.x, meeting.y))
    return f"at ({x}, {y})"


def _length(metres: float) -> str:
    return f"{100 * metres:.2g} cm" if round(metres, 2) < 1 else f"{metres:.3g} m"
