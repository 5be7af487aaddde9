"""Warnings about capacities that are missing, or that are probably not what the user means.

Many public files write a large number where there is no limit. Such a placeholder is recognised
by rules of thumb: looser limits would catch more placeholders, and accuse more real capacities.
"""

import re
from collections.abc import Iterator

import numpy as np

from uncres._arrays import Floats
from uncres._errors import counted
from uncres._values import show
from uncres._wording import amount
from uncres.network.model import Network

# A number such as 99999 is a placeholder if it is among this many largest distinct capacities.
_ALL_NINES = re.compile("9{4,}")
_LARGEST_CHECKED = 5

# The largest capacity is a placeholder if it is some times the next one, and some times the median
# of the rest. A value that many links share is suspect at a smaller ratio than a rare one.
_MANY_LINKS = 10
_RATIO_TO_NEXT_IF_COMMON = 2
_RATIO_TO_NEXT_IF_RARE = 100
_RATIO_TO_MEDIAN = 4

# In a network of up to this many links, equal capacities may well be meant.
_MOST_LINKS_ALIKE = 20


def capacity_warnings(network: Network) -> Iterator[str]:
    """A sentence or two for each thing that looks wrong in the links' capacities."""
    capacity = network.links.capacity
    missing = int(np.isnan(capacity).sum())
    if missing:
        yield (
            f"There is no capacity for {counted(missing, 'link')}. Only paths and cascade do "
            f"without; {network.provenance.capacity_remedy}."
        )
    if np.isinf(capacity).all():
        yield "No link has a limit, so no hit degrades one; give limits, or pass --capacity N."
    closed = int((capacity == 0).sum())
    if closed:
        yield f"Nothing can pass {counted(closed, 'link')} of capacity 0."

    limits = capacity[(capacity > 0) & np.isfinite(capacity)]
    for value in _placeholders(limits):
        count = counted(int((capacity == value).sum()), "link")
        yield (
            f"The capacity {amount(value)} of {count} looks like a placeholder. A hit degrades it "
            "like any other; write 'unlimited' if there is no limit."
        )
    if _is_suspiciously_uniform(network, limits):
        yield f"Every link has the capacity {amount(limits[0])}, which looks like a placeholder."


def _placeholders(limits: Floats) -> list[float]:
    """The values that are all nines, and a largest value that stands far above the rest."""
    largest = np.unique(limits)[-_LARGEST_CHECKED:].tolist()
    found = {value for value in largest if _ALL_NINES.fullmatch(show(value))}
    if largest and _stands_far_above_the_rest(largest[-1], limits):
        found.add(largest[-1])
    return sorted(found)


def _stands_far_above_the_rest(largest: float, limits: Floats) -> bool:
    rest = limits[limits < largest]
    if not len(rest):
        return False
    is_common = len(limits) - len(rest) >= _MANY_LINKS
    ratio_to_next = _RATIO_TO_NEXT_IF_COMMON if is_common else _RATIO_TO_NEXT_IF_RARE
    if largest < ratio_to_next * rest.max():
        return False
    return bool(largest >= _RATIO_TO_MEDIAN * np.median(rest))


def _is_suspiciously_uniform(network: Network, limits: Floats) -> bool:
    """Whether many links all have one limit, although the user did not set `capacity`."""
    link_count = len(network.links)
    if link_count <= _MOST_LINKS_ALIKE or len(limits) < link_count:
        return False
    return np.ptp(limits) == 0 and not network.settings["capacity"]
