"""The rows of an evaluation and of a comparison."""

from dataclasses import dataclass

from uncres.uncertain.distribution import Distribution

# This stands for the name of the scenario that `hit_links` and `hit_nodes` describe.
UNNAMED = "as given"


@dataclass(frozen=True)
class LinkResilience:
    """One link, and how the network fares when it is hit.

    Attributes
    ----------
    id, from_node, to_node : str
        The ids of the link and of its ends.
    capacity : float
        It is infinite if unlimited, and NaN if the network has none.
    directed : bool
        Whether the link is one-way.
    connector : bool
        Whether it touches a closed zone. Connectors stay out of the network's resilience.
    loss : float
        The shortfall while it is closed: for a flow, the flow that is lost without it.
    resilience : float
        The belief degree that the network copes.
    expected_response : float
        The expected value of the mean share of full service over the horizon.
    assured_response : float
        The response that is reached with the evaluation's `belief`.
    drop, repair : Distribution or None
        The link's own laws, if it has any.

    Examples
    --------
    >>> link = uncres.evaluate(uncres.read_network("road7")).links.by_id(12)
    >>> link.loss, round(link.resilience, 3), round(link.assured_response, 3)
    (6.0, 0.557, 0.692)
    """

    id: str
    from_node: str
    to_node: str
    capacity: float
    directed: bool
    connector: bool
    loss: float
    resilience: float
    expected_response: float
    assured_response: float
    drop: Distribution | None
    repair: Distribution | None


@dataclass(frozen=True)
class LinkComparison(LinkResilience):
    """A link's belief degree beside its probability. It has the fields of `LinkResilience` too.

    Attributes
    ----------
    probability : float
        The share of the random draws in which the network copes.
    interval : tuple of float
        Its 95 % confidence interval.

    Examples
    --------
    >>> link = uncres.compare(uncres.read_network("road7")).links.by_id(12)
    >>> round(link.resilience, 2), round(link.probability, 2)
    (0.56, 0.66)
    """

    probability: float
    interval: tuple[float, float]


@dataclass(frozen=True)
class ScenarioResilience:
    """How the network fares in one scenario.

    Attributes
    ----------
    name : str or None
        It is None for the scenario that `hit_links` and `hit_nodes` describe.
    hit_links, hit_nodes : tuple of str
        The ids of what is hit.
    loss : float
        The shortfall if every drop is whole.
    resilience : float
        The belief degree that the network copes.
    expected_response : float
        The expected value of the mean share of full service over the horizon.
    assured_response : float
        The response that is reached with the evaluation's `belief`.

    Examples
    --------
    >>> scenario = uncres.evaluate(uncres.read_network("road7"), hit_links="10,12").scenario
    >>> scenario.hit_links, scenario.loss
    (('10', '12'), 14.0)
    """

    name: str | None
    hit_links: tuple[str, ...]
    hit_nodes: tuple[str, ...]
    loss: float
    resilience: float
    expected_response: float
    assured_response: float


@dataclass(frozen=True)
class ScenarioComparison(ScenarioResilience):
    """A scenario's belief degree beside its probability, with the fields of `ScenarioResilience`.

    Attributes
    ----------
    probability : float
        The share of the random draws in which the network copes. Each hit link and node has draws
        of its own.
    interval : tuple of float
        Its 95 % confidence interval.

    Examples
    --------
    >>> network = uncres.read_network("road7")
    >>> scenario = uncres.compare(network, hit_links="10,12", samples=2000).scenario
    >>> scenario.probability < scenario.resilience
    True
    """

    probability: float
    interval: tuple[float, float]


@dataclass(frozen=True)
class Explanation:
    """One link's answer, worked through so that it can be checked by hand.

    Attributes
    ----------
    link : str
        The link's id.
    steps : tuple of str
        The reasoning, in paragraphs.
    response, response_latex : str
        The response to a loss of capacity D for a time T, as text and in LaTeX.
    inverse, inverse_latex : str
        The response's inverse distribution at a belief alpha, as text and in LaTeX.

    Examples
    --------
    >>> uncres.evaluate(uncres.read_network("road7"), explain=12).explanation.steps[0]
    'The intact flow is F = 14. Without link 12, of capacity C = 6, it is 8: the loss is L = 6.'
    """

    link: str
    steps: tuple[str, ...]
    response: str
    inverse: str
    response_latex: str
    inverse_latex: str
