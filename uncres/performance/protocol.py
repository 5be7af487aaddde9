"""What uncres asks of a measure of performance: one method, and quick ways that it may offer."""

from collections.abc import Mapping
from typing import Protocol, runtime_checkable

from numpy.typing import ArrayLike

from uncres._arrays import Floats, Ints


@runtime_checkable
class Performance(Protocol):
    """A measure of what a network delivers: given the share of each link left, what is lost?

    Any object with a `span` and a `shortfall` method will do; it need not inherit from this class.
    Pass it as `performance` to `evaluate`, `compare`, `plan_recovery` or `rank_components`.

    Attributes
    ----------
    span : float
        Full service minus no service, in the unit of the shortfall. It is above 0.

    Notes
    -----
    The shortfall must be 0 when nothing is hit, and must never fall as a share falls. Nothing else
    is assumed: it may bend either way, and it may jump.

    Set the attribute ``concave = True`` if the service, which is the span minus the shortfall, is
    concave in the shares. The methods of `HasLinkLosses`, `HasTangents` and `HasBound` are optional
    too. All of these only save work.

    Examples
    --------
    Each of road7's twelve roads is worth one unit, as long as it keeps half of itself:

    >>> class UsableRoads:
    ...     span = 12
    ...
    ...     def shortfall(self, shares):
    ...         return sum(share < 0.5 for share in shares.values())
    >>> network = uncres.read_network("road7")
    >>> result = uncres.evaluate(network, performance=UsableRoads(), threshold=0.95)
    >>> round(result.resilience, 3)
    0.801
    """

    span: float

    def shortfall(self, shares: Mapping[int, float]) -> float:
        """Say what is lost while some links have only a share of themselves.

        Parameters
        ----------
        shares : mapping of int to float
            For each degraded link, its position in `network.links` and the share that is left:
            from 0, which is closed, to below 1. All other links are whole. A link at a hit node
            has at most that node's share.

        Returns
        -------
        float
            The shortfall, which is 0 or more. More than `span` counts as no service.

        Examples
        --------
        >>> class LostCapacity:
        ...     def __init__(self, network):
        ...         self.capacity = network.links.capacity
        ...         self.span = self.capacity.sum()
        ...
        ...     def shortfall(self, shares):
        ...         return sum(self.capacity[link] * (1 - left) for link, left in shares.items())
        >>> print(LostCapacity(uncres.read_network("road7")).shortfall({0: 0.25}))
        3.75
        """


@runtime_checkable
class HasLinkLosses(Protocol):
    """A quick way to every link's loss. The links that lose nothing are then not probed.

    Examples
    --------
    >>> class FirstRoadOnly:
    ...     span = 1
    ...
    ...     def shortfall(self, shares):
    ...         return 1 - shares.get(0, 1)
    ...
    ...     def link_losses(self):
    ...         return [1] + [0] * 11
    >>> result = uncres.evaluate(uncres.read_network("road7"), performance=FirstRoadOnly())
    >>> result.weakest(1)[0].id
    '1'
    """

    def link_losses(self) -> ArrayLike:
        """Give the shortfall with each link closed alone.

        Returns
        -------
        array_like
            One loss for each link, in the order of `network.links`.

        Examples
        --------
        >>> class Toll:
        ...     def link_losses(self):
        ...         return [3.0, 0.0, 1.5]
        >>> isinstance(Toll(), uncres.HasLinkLosses)
        True
        """


@runtime_checkable
class HasTangents(Protocol):
    """A quick way to the shape of a concave performance: its slope in each share.

    Tangents find the corners of a curve exactly, and bound the search for a repair plan. They are
    used only if the performance also says ``concave = True``.

    Examples
    --------
    >>> import numpy as np
    >>> class OpenRoads:
    ...     span, concave = 12, True
    ...
    ...     def shortfall(self, shares):
    ...         return sum(1 - share for share in shares.values())
    ...
    ...     def tangents(self, links, shares):
    ...         return (1 - shares).sum(axis=1), np.full(shares.shape, -1.0)
    >>> network = uncres.read_network("road7")
    >>> uncres.evaluate(network, performance=OpenRoads(), hit_links="1,2,3").scenario.loss
    3.0
    """

    def tangents(self, links: Ints, shares: Floats) -> tuple[ArrayLike, ArrayLike]:
        """Give the shortfall and its slopes in several states of the network.

        Parameters
        ----------
        links : numpy.ndarray
            Positions in `network.links`. All other links are whole.
        shares : numpy.ndarray
            A row for each state, with a column for each of `links`.

        Returns
        -------
        shortfalls : array_like
            One for each row.
        slopes : array_like
            In the shape of `shares`: the shortfall's derivative by that share, which is 0 or less.
            At a corner, each row must be one subgradient.

        Examples
        --------
        >>> class Squares:
        ...     def tangents(self, links, shares):
        ...         return ((1 - shares) ** 2).sum(axis=1), -2 * (1 - shares)
        >>> isinstance(Squares(), uncres.HasTangents)
        True
        """


@runtime_checkable
class HasBound(Protocol):
    """A quick way to a bound on what repairs can gain, for a performance of any shape.

    It prunes the search for a repair plan. A bound that is too low makes a proof false.

    Examples
    --------
    >>> class ByNumber:
    ...     span = 78
    ...
    ...     def shortfall(self, shares):
    ...         return sum(link + 1 for link in shares)
    ...
    ...     def most_gained(self, closed):
    ...         return closed + 1
    >>> network = uncres.read_network("road7")
    >>> plan = uncres.plan_recovery(network, performance=ByNumber(), failed_links="2,5,9")
    >>> plan.status, plan.best.order
    ('optimal', ('9', '5', '2'))
    """

    def most_gained(self, closed: Ints) -> ArrayLike:
        """Bound what reopening each closed link takes off the shortfall.

        Parameters
        ----------
        closed : numpy.ndarray
            The positions in `network.links` of the links that are closed. All others are whole.

        Returns
        -------
        array_like
            A gain of 0 or more for each closed link. Reopening any set of them must lower the
            shortfall by at most the sum of their gains.

        Examples
        --------
        >>> class AtMostOneEach:
        ...     def most_gained(self, closed):
        ...         return [1.0] * len(closed)
        >>> isinstance(AtMostOneEach(), uncres.HasBound)
        True
        """
