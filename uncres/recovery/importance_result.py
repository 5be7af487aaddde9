"""The result of `importance`, and its records."""

from dataclasses import dataclass
from typing import Any, ClassVar

from uncres._clock import Ending
from uncres._errors import counted, listing
from uncres._rows import Rows
from uncres.network.result import NetworkResult
from uncres.recovery.components import Kind

# A link's measures over random damage are kept at these percentiles.
PERCENTILES = tuple(range(1, 100))
_MOST_LINKS_IN_SUMMARY = 3


@dataclass(frozen=True)
class ComponentImportance:
    """How urgent the repair of one failed link or node is.

    The *residual* of a plan is its loss as a share of the loss with no repairs.

    Attributes
    ----------
    kind : {"link", "node"}
        What has failed.
    id : str
        Its id in the network.
    repair_time : float
        The earliest time that it is back in any best plan. Smaller is more urgent.
    birnbaum : float
        The best residual if it is never repaired, less the best residual. Larger is more urgent.
    achievement_worth : float
        The residual if it alone is repaired, at once. Smaller is more urgent.
    reduction_worth : float
        The best residual over the best if it is never repaired, or 1 if both are 0. Smaller is
        more urgent.
    delay_worth : float
        The share of 1 minus the best residual that is lost if it cannot be back before its
        `repair_time` plus the delay. Larger is more urgent.
    copeland : int
        The components that it beats less those that beat it, summed over the first three measures.
    proved : bool
        False if any of its measures rests on a plan that is not proved best.

    Examples
    --------
    >>> result = uncres.rank_components(uncres.read_network("road7"), failed_links="2,10,12")
    >>> link = result.components.by_id(10)
    >>> link.repair_time, round(link.birnbaum, 3), link.copeland
    (1.0, 0.179, 4)
    """

    kind: Kind
    id: str
    repair_time: float
    birnbaum: float
    achievement_worth: float
    reduction_worth: float
    delay_worth: float
    copeland: int
    proved: bool


@dataclass(frozen=True)
class Ranking:
    """The order that a measure gives, and what repairing in that order loses.

    Attributes
    ----------
    measure : str
        A measure of `ComponentImportance`, or "best" for the best plan, or "yours" for your order.
    residual : float
        The loss of this order, as a share of the loss with no repairs.
    order : tuple of str
        The ids, with the most urgent first.

    Examples
    --------
    >>> result = uncres.rank_components(uncres.read_network("road7"), failed_links="2,10,12")
    >>> best = result.rankings[0]
    >>> best.measure, best.order, round(best.residual, 3)
    ('best', ('10', '2', '12'), 0.518)
    """

    measure: str
    residual: float
    order: tuple[str, ...]


@dataclass(frozen=True)
class LinkImportance:
    """How urgent a link's repair is, over the samples of random damage in which it failed.

    Attributes
    ----------
    id, from_node, to_node : str
        The link and its ends.
    failures : int
        The number of samples in which it failed.
    too_few : bool
        Whether those are fewer than 20. The link is then not ranked.
    proved : bool
        False if any of its values rests on a plan that is not proved best.
    copeland_repair_time, copeland_delay_worth : int or None
        The ranked links that it beats less those that beat it, summed over the percentiles of that
        measure. Larger is more urgent. They are None if the link is not ranked.
    shortest_path_betweenness : float
        Its mean share of the paths of fewest links, over pairs of a source and a sink.
    flow_betweenness : float or None
        The share of those pairs' maximum flows that must use it. It is None with your own
        performance.
    random_walk_betweenness : float
        Its mean current when a unit passes between such a pair, and all links conduct alike.
    repair_time_percentiles, delay_worth_percentiles : tuple of float
        The percentiles 1 to 99 of these measures of `ComponentImportance`. They are empty if the
        link never failed.

    Examples
    --------
    >>> result = uncres.rank_components(uncres.read_network("road7"), samples=100, failures=4)
    >>> link = result.links.by_id(10)
    >>> link.failures, link.repair_time_percentiles[49]
    (32, 1.0)
    """

    id: str
    from_node: str
    to_node: str
    failures: int
    too_few: bool
    proved: bool
    copeland_repair_time: int | None
    copeland_delay_worth: int | None
    shortest_path_betweenness: float
    flow_betweenness: float | None
    random_walk_betweenness: float
    repair_time_percentiles: tuple[float, ...]
    delay_worth_percentiles: tuple[float, ...]


@dataclass(frozen=True)
class Correlation:
    """How well two measures agree on the order of the ranked links.

    Attributes
    ----------
    a, b : str
        Two of the Copeland scores and kinds of betweenness in `LinkImportance`.
    spearman : float or None
        Spearman's rank correlation, or None if one of the two does not vary.

    Examples
    --------
    >>> result = uncres.rank_components(uncres.read_network("road7"), samples=100, failures=4)
    >>> pair = result.correlations[0]
    >>> pair.a, pair.b, round(pair.spearman, 2)
    ('copeland_repair_time', 'copeland_delay_worth', 0.92)
    """

    a: str
    b: str
    spearman: float | None


@dataclass(frozen=True, kw_only=True)
class Importance(NetworkResult):
    """The result of `rank_components`.

    Attributes
    ----------
    stopped : {"finished", "time_limit", "interrupted"}
        How the work ended.
    samples : int or None
        The samples of random damage that were drawn in the time limit, or None for named damage.
    components : Rows of ComponentImportance
        For named damage, each failed link and node.
    rankings : Rows of Ranking
        For named damage, the order that each measure gives.
    links : Rows of LinkImportance
        For random damage, every link.
    correlations : Rows of Correlation
        For random damage, each pair of the links' measures.

    Examples
    --------
    >>> result = uncres.rank_components(uncres.read_network("road7"), failed_links="2,10,12")
    >>> result.components, result.links
    (<3 rows of ComponentImportance>, <0 rows of LinkImportance>)
    """

    command: ClassVar[str] = "importance"

    stopped: Ending
    samples: int | None
    components: Rows[ComponentImportance]
    rankings: Rows[Ranking]
    links: Rows[LinkImportance]
    correlations: Rows[Correlation]

    def summary(self) -> str:
        if self.samples is None:
            return self._summary_of_named_damage()
        opening = f"Over {counted(self.samples, 'sample')} of damage"
        urgent = self.most_urgent(_MOST_LINKS_IN_SUMMARY)
        if not urgent:
            return f"{opening}, no link failed often enough to be ranked."
        return f"{opening}, the links to repair first: {listing([link.id for link in urgent])}."

    def _summary_of_named_damage(self) -> str:
        scores = self.components.column("copeland")
        if len(scores) > 1 and not scores.any():
            return f"None of the {len(scores):,} repairs stands out from the others."
        first = [f"{each.kind} {each.id}" for each in self.components.take(scores == scores.max())]
        return f"Of {counted(len(scores), 'repair')}, the most urgent: {listing(first)}."

    def most_urgent(self, count: int | None = 10) -> list[LinkImportance]:
        """For random damage, list the ranked links by their Copeland score for repair time.

        Parameters
        ----------
        count : int or None, default 10
            How many to list at most. None lists all.

        Returns
        -------
        list of LinkImportance
            The most urgent link is first.

        Examples
        --------
        >>> result = uncres.rank_components(uncres.read_network("road7"), samples=100, failures=4)
        >>> [link.id for link in result.most_urgent(2)]
        ['10', '2']
        """
        ranked = [link for link in self.links if not link.too_few]
        ranked.sort(key=lambda link: link.copeland_repair_time or 0, reverse=True)
        return ranked[:count]

    def _rows(self) -> Rows[Any]:
        return self.components if self.samples is None else self.links
