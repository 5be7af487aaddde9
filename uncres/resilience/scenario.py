"""A scenario as its user describes it: one event that hits several links and nodes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any, TypeAlias

from uncres import _settings as settings
from uncres._errors import InputError, quote
from uncres.network.ids import Ids
from uncres.uncertain.distribution import Distribution
from uncres.uncertain.text import DistributionLike


@dataclass(frozen=True, init=False)
class Scenario:
    """One event that hits several links and nodes at once.

    Pass a list of them as `scenarios` to `evaluate` or `compare`. A mapping with the same keys does
    as well.

    Parameters
    ----------
    name : str, optional
        What the results call it. It is needed unless the scenario stands under a key of a mapping.
    hit_links : str or iterable, optional
        The ids of the links that it hits, as a list or as text such as "1,4,7..9" or "all".
    hit_nodes : str or iterable, optional
        The ids of the nodes that it hits. A hit node gives its share to its links.
    drop : Distribution, str or float, optional
        The share that they lose, for those with no drop of their own. By default it is the
        analysis's.
    repair : Distribution, str or float, optional
        The time that they need to recover, likewise.
    both_ways : bool, optional
        Whether a hit takes the opposite link too. By default it is as in the analysis.

    Examples
    --------
    >>> flood = uncres.Scenario("flood", hit_links=[2, 5], repair="zigzag(2, 5, 14)")
    >>> fire = uncres.Scenario("fire", hit_nodes="A", drop=1, repair=2)
    >>> result = uncres.evaluate(uncres.read_network("road7"), scenarios=[flood, fire])
    >>> [(each.name, round(each.resilience, 3)) for each in result.scenarios]
    [('flood', 0.594), ('fire', 1.0)]
    """

    name: str | None
    hit_links: str | tuple[str, ...] | None
    hit_nodes: str | tuple[str, ...] | None
    drop: Distribution | None
    repair: Distribution | None
    both_ways: bool | None

    def __init__(
        self,
        name: str | None = None,
        *,
        hit_links: Ids | None = None,
        hit_nodes: Ids | None = None,
        drop: DistributionLike | None = None,
        repair: DistributionLike | None = None,
        both_ways: bool | None = None,
    ) -> None:
        object.__setattr__(self, "name", None if name is None else str(name))
        for setting, value in (
            (settings.HIT_LINKS, hit_links),
            (settings.HIT_NODES, hit_nodes),
            (settings.DROP, drop),
            (settings.REPAIR, repair),
            (settings.BOTH_WAYS, both_ways),
        ):
            object.__setattr__(self, setting.name, None if value is None else setting.read(value))


_OneScenario: TypeAlias = Scenario | Mapping[str, Any]
ScenariosLike: TypeAlias = Scenario | Iterable[_OneScenario] | Mapping[str, _OneScenario]


def terms_of(scenario: Scenario) -> dict[str, Any]:
    """What a scenario says besides its name, as a study file would."""
    terms = {each.name: getattr(scenario, each.name) for each in fields(scenario)}
    return {key: value for key, value in terms.items() if key != "name" and value is not None}


def with_unnamed(hit: Scenario, named: tuple[Scenario, ...]) -> tuple[Scenario, ...]:
    """The named scenarios, after the one of `hit_links` and `hit_nodes` if that hits anything."""
    hits_something = any(ids not in (None, ()) for ids in (hit.hit_links, hit.hit_nodes))
    return (hit, *named) if hits_something else named


def settings_of_scenarios(hit: Scenario, named: tuple[Scenario, ...]) -> dict[str, Any]:
    return {
        "hit_links": hit.hit_links,
        "hit_nodes": hit.hit_nodes,
        "scenarios": {each.name: terms_of(each) for each in named},
    }


def read_scenarios(given: ScenariosLike | None) -> tuple[Scenario, ...]:
    """Named scenarios, from any of the forms that a caller may pass."""
    tables = settings.SCENARIOS.read(_as_tables(given))
    return tuple(Scenario(name, **terms) for name, terms in tables.items())


def _as_tables(given: ScenariosLike | None) -> object:
    if isinstance(given, Scenario):
        return [_as_listed_table(given)]
    if isinstance(given, Mapping):
        return {key: _as_keyed_table(key, each) for key, each in given.items()}
    if isinstance(given, Iterable) and not isinstance(given, str):
        return [_as_listed_table(each) for each in given]
    return given


def _as_listed_table(scenario: _OneScenario) -> Mapping[str, Any]:
    if not isinstance(scenario, Scenario):
        return scenario
    if not scenario.name:
        raise InputError('scenarios: one has no name; give it one, as in Scenario("flood", ...)')
    return {"name": scenario.name, **terms_of(scenario)}


def _as_keyed_table(key: object, scenario: _OneScenario) -> Mapping[str, Any]:
    if not isinstance(scenario, Scenario):
        return scenario
    if scenario.name not in (None, str(key)):
        raise InputError(
            f"scenarios: {quote(scenario.name)} stands under the key {quote(key)}; "
            "keep one of the two names"
        )
    return terms_of(scenario)
