"""A row: a linear inequality on which new links a design builds.

Each new link has a variable x that is 1 if it is built. An existing link has none, since it is in
exactly when no alternative of its group is. So in a row a new link counts for what it adds to the
link that it replaces, and a cut through a large network leaves a small knapsack cover.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres.design.feasibility import NO_LINK
from uncres.design.problem import Problem

# A row asks for less by this share of its negative terms.
_CANCELLATION_MARGIN = 1e-13


class Row(NamedTuple):
    """The inequality sum(coefficients * x[links]) >= least, where `links` are new links.

    Every feasible design whose maximum flow is at least `holds_from` obeys it. A coefficient is
    negative where a link counts for less than the existing one that it replaces.
    """

    links: Ints
    coefficients: Floats
    least: float
    holds_from: float

    def deficit(self, share: Floats | Flags) -> float:
        """By how much a design, or a share of each link, falls short. Above 0 it breaks the row."""
        return self.least - float(self.coefficients @ share[self.links])


class Alternatives:
    """Which links exclude each other. A link without alternatives is a group of its own.

    Attributes
    ----------
    group
        By link, the number of its group, which is that of the group's first link.
    replaced
        By link, the existing link that it replaces, or NO_LINK.
    """

    def __init__(self, problem: Problem) -> None:
        self._existing = problem.data.existing
        self.group = np.arange(len(self._existing))
        self._members = {int(members[0]): members for members in problem.groups}
        for first, members in self._members.items():
            self.group[members] = first
        existing_of_group = np.full(len(self.group), NO_LINK)
        existing_of_group[self.group[self._existing]] = np.flatnonzero(self._existing)
        self.replaced = np.where(self._existing, NO_LINK, existing_of_group[self.group])

    def members(self, group: int) -> Ints:
        return self._members.get(group, np.array([group]))

    def with_existing(self, share: Floats) -> Floats:
        """The shares of the new links, and for each existing link the share that they leave it."""
        new_share = np.where(self._existing, 0.0, share)
        taken = np.bincount(self.group, new_share, len(share))[self.group]
        return np.where(self._existing, np.maximum(1 - taken, 0.0), new_share)

    def row(self, links: Ints, sizes: Floats, need: float, holds_from: float) -> Row:
        """The row which says that the finite sizes of those `links` that are in add up to `need`.

        The links may be existing or new.
        """
        size = np.zeros(len(self.group))
        size[links] = sizes
        least = need - float(size[self._existing].sum())
        gain = size - np.where(self.replaced == NO_LINK, 0.0, size[self.replaced])
        new_links = np.flatnonzero((gain != 0) & ~self._existing)
        coefficients = gain[new_links]
        # A link that meets the need whatever else is built gains nothing from being wider still.
        enough = least - float(coefficients[coefficients < 0].sum())
        # Terms of both signs cancel, and the rounding error that is left must not break the row.
        cancelling = float(coefficients[coefficients < 0].sum() + size[size < 0].sum())
        least += _CANCELLATION_MARGIN * cancelling
        return Row(new_links, np.minimum(coefficients, max(enough, 0.0)), least, holds_from)
