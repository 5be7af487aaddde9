"""The parts of a line, put end to end.

A GIS lists the parts of a MultiLineString in any order, and may have drawn some of them backwards.
They are one line if they form a path or a ring. It runs the way that most of its length was drawn.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from uncres.network.geometry import Line

# Points are one spot if they agree to so many decimals. In a degree, that is about a centimetre.
DECIMALS = 7

_Spot: TypeAlias = tuple[float, float]


class Chain(NamedTuple):
    points: Line
    is_reordered: bool = False
    has_turned_part: bool = False


def chain_of(parts: Sequence[Line]) -> Chain | None:
    """The parts as one line, or None if they have a gap or a branch."""
    if len(parts) == 1:
        return Chain(parts[0])
    if all(_spot(before[-1]) == _spot(after[0]) for before, after in pairwise(parts)):
        return Chain(_concatenated(parts))

    steps = _walk(parts)
    if steps is None:
        return None
    points = _concatenated([part if is_forward else part[::-1] for part, is_forward in steps])
    forward = sum(_length(part) for part, is_forward in steps if is_forward)
    backward = sum(_length(part) for part, is_forward in steps if not is_forward)
    if backward > forward:
        points.reverse()
    has_turned_part = len({is_forward for _, is_forward in steps}) > 1
    return Chain(points, is_reordered=True, has_turned_part=has_turned_part)


def _walk(parts: Sequence[Line]) -> list[tuple[Line, bool]] | None:
    """Each part in turn from one end of the line, and whether it is passed as it was drawn."""
    parts_at: dict[_Spot, list[int]] = {}
    for number, part in enumerate(parts):
        for end in (part[0], part[-1]):
            parts_at.setdefault(_spot(end), []).append(number)
    if any(len(numbers) > 2 for numbers in parts_at.values()):
        return None

    loose_ends = [spot for spot, numbers in parts_at.items() if len(numbers) == 1]
    spot = loose_ends[0] if loose_ends else _spot(parts[0][0])
    unused = set(range(len(parts)))
    steps = []
    while onward := unused.intersection(parts_at[spot]):
        number = min(onward)
        unused.remove(number)
        part = parts[number]
        is_forward = _spot(part[0]) == spot
        steps.append((part, is_forward))
        spot = _spot(part[-1] if is_forward else part[0])
    return None if unused else steps


def _spot(position: Sequence[float]) -> _Spot:
    return round(position[0], DECIMALS), round(position[1], DECIMALS)


def _concatenated(parts: Sequence[Line]) -> Line:
    return [parts[0][0], *(point for part in parts for point in part[1:])]


def _length(part: Line) -> float:
    return sum(math.dist(start[:2], end[:2]) for start, end in pairwise(part))
