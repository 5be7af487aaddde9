"""Curves of the level of service, against time or against the share of a link that is left."""

from typing import NamedTuple

from uncres._arrays import Floats, Ints


class Points(NamedTuple):
    """The points of several rising curves, sorted by curve and then by time."""

    curve: Ints
    time: Floats
    level: Floats
    slope: Floats  # It is 0 for a performance without tangents.


class Ramps(NamedTuple):
    """Curves with one corner: the level at share s is min(span, span - loss + s * capacity)."""

    capacity: Floats
    loss: Floats


class Polyline(NamedTuple):
    """A curve of straight lines between these corners, from a share of 0 to a share of 1."""

    share: Floats
    level: Floats


class LinkCurves(NamedTuple):
    """The level against each link's share, while all other links are whole.

    Links with the same curve share it. Curve 0 is flat, and belongs to every link whose hit
    changes nothing.
    """

    loss: Floats  # By link: the shortfall while it is closed.
    curve_of: Ints  # By link: the number of its curve among the `shapes`.
    shapes: Ramps | list[Polyline]
