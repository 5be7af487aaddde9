"""Every pair of a command and one of its settings, with an example of what the setting does.

A new setting, or a new command, fails `test_every_pair` until it has a line here. The files are
those of `files.py`.
"""

from typing import Any, NamedTuple


class Example(NamedTuple):
    effect: str
    value: Any
    beside: dict[str, Any]  # The other settings of both runs, over the command's usual ones.


def used(value, **beside):
    """The answer is another with this value than without."""
    return Example("used", value, beside)


def told(value, **beside):
    """The answer is the same, and a note says that the setting was not used."""
    return Example("told", value, beside)


def refused(value, **beside):
    """There is an answer without this value, and with it an error that names the setting."""
    return Example("refused", value, beside)


def steers(value, **beside):
    """By design it changes how the answer is found and not the answer, so it is seen to arrive."""
    return Example("steers", value, beside)


def implied(value, **beside):
    """It asks for what the command does anyway."""
    return Example("implied", value, beside)


# A run has these unless its example says otherwise. None takes one away.
_FILES = {"links": "links.csv", "nodes": "nodes.csv"}
_SEARCH = {**_FILES, "min_flow": 4, "method": "exact"}
USUAL = {
    "evaluate": _FILES,
    "compare": {**_FILES, "samples": 300},
    "design": _SEARCH,
    "frontier": _SEARCH,
    "recover": {**_FILES, "failed_links": "all"},
    "importance": {**_FILES, "failed_links": "all"},
    "paths": _FILES,
    "cascade": {**_FILES, "attack": "M"},
    "fit": {"links": "answers.csv", "method": "moments"},
    "info": _FILES,
}

CLUSTER = "a scheduler that the test replaces"
_UNCERTAIN = "linear(1, 5)"
_TWO_SCENARIOS = {"flood": {"hit-links": "a,c"}, "fire": {"hit-nodes": "M"}}


def _workers(shared, alone):
    """`shared` are settings that make work to share, and `alone` are settings that make none."""
    jobs = [steers(2, **shared), told(2, **shared, cluster=CLUSTER)]
    cluster = [steers(CLUSTER, **shared)]
    for each in alone:
        jobs.append(told(2, **each))
        cluster.append(told(CLUSTER, **each))
    return {"jobs": jobs, "cluster": cluster}


_TABLES = {
    "nodes": [used("other_nodes.csv")],
    "column": [used({"to": "other end"}), told({"trips": "peak"})],
    "encoding": [
        used("cp1252", links="cp1251.csv", nodes="cp1251_nodes.csv", encoding="cp1251"),
        told("cp1252", links="marked.csv"),
        told("cp1252", links="book.xlsx"),
    ],
    "decimal": [used("point", nodes="commas.csv", decimal="comma")],
    "snap": [used(1, links="lines.csv", nodes="points.csv"), told(1)],
    "sheet": [used("later", links="book.xlsx"), refused("later")],
}
_OF_FLOWS = {
    "source": [used("M")],
    "sink": [used("M")],
    "undirected": [used(True), told(True, links="one_way.csv")],
    "capacity": [used(9, links="gaps.csv", capacity=4)],
    "estimate_capacity": [used(True, links="gaps.csv", capacity=4)],
    "capacity_table": [used("classes.csv", links="gaps.csv", capacity=4)],
}
_WITHOUT_FLOWS = {
    "source": [told("M")],
    "sink": [told("M")],
    "undirected": [implied(True)],
    "capacity": [told(9, links="gaps.csv")],
    "estimate_capacity": [told(True, links="gaps.csv")],
    "capacity_table": [told("classes.csv", links="gaps.csv")],
}
_DISRUPTION = {
    "threshold": [used(0.8)],
    "horizon": [used(20)],
    "time_unit": [used("days", links="own.csv")],
    "drop": [used(0.3), told(0.3, links="own.csv")],
    "repair": [used(3), told(3, links="own.csv")],
    "floor": [used(1)],
    "target": [used(3)],
}
_EVALUATE = {
    **_TABLES,
    **_OF_FLOWS,
    **_DISRUPTION,
    "belief": [used(0.7)],
    "method": [used("99")],
    "points": [used(9, method="99"), told(9), told(99)],
    "trips": [used("trips.csv")],
    "hit_links": [used("a,c")],
    "hit_nodes": [used("M")],
    "scenarios": [used(_TWO_SCENARIOS)],
    "both_ways": [used(True), told(True, undirected=True)],
    "explain": [used("a"), refused("a", trips="trips.csv")],
}
_CLASSIC = {"method": "classic", "population": 6, "generations": 4, "links": "many.csv"}
_DESIGN = {
    **_TABLES,
    **_OF_FLOWS,
    **_DISRUPTION,
    "min_flow": [used(9)],
    "hit_links": [used("a,c")],
    "hit_nodes": [used("S")],
    "scenarios": [used(_TWO_SCENARIOS)],
    "both_ways": [
        used(True, links="built.csv", hit_links="a,d"),
        told(True, undirected=True),
    ],
    "method": [used("classic", population=6, generations=4)],
    "time_limit": [steers(33)],
    "seed": [used(5, **_CLASSIC)],
    "population": [used(3, **_CLASSIC), told(100)],
    "generations": [used(0, **_CLASSIC), told(1)],
    "replacement": [used(0.9, **_CLASSIC), told(0.9)],
    "crossover": [used(0, **_CLASSIC), told(0)],
    "mutation": [used(0.5, **_CLASSIC), told(0.5)],
}
_RECOVER = {
    **_TABLES,
    **_OF_FLOWS,
    "failed_links": [used("a")],
    "failed_nodes": [used("M")],
    "repair": [used(2), told(1, links="own.csv")],
    "belief": [used(0.9, repair=_UNCERTAIN), told(0.9)],
    "horizon": [used(20)],
    "time_unit": [used("days", links="own.csv")],
    "crews": [used(2)],
    "order": [used("b,a", failed_links="a,b")],
    "time_limit": [steers(33)],
    "seed": [steers(5)],
}
_RANDOM = {"failed_links": None, "samples": 3, "failures": 2}
_SWEEP = {"attack": None, "sweep": True}
_TRACKS = {**_TABLES, **_WITHOUT_FLOWS, "parallel": [used(True)], "max_minutes": [refused(1e-15)]}

TABLE = {
    "evaluate": {**_EVALUATE, **_workers({"scenarios": _TWO_SCENARIOS}, alone=[{}])},
    "compare": {
        **_EVALUATE,
        **_workers({"samples": 40_000}, alone=[]),
        "samples": [used(50)],
        "law": [used("gaussian"), told("gaussian", repair=_UNCERTAIN)],
        "seed": [used(5)],
    },
    "design": {
        **_DESIGN,
        **_workers({**_CLASSIC, "restarts": 2}, alone=[_CLASSIC, {"restarts": 2}]),
        "belief": [used(0.4)],
        "restarts": [used(9, **_CLASSIC), told(3)],
    },
    "frontier": _DESIGN,
    "recover": _RECOVER,
    "importance": {
        **_RECOVER,
        **_workers(_RANDOM, alone=[{}]),
        "order": [*_RECOVER["order"], refused("a", **_RANDOM)],
        "seed": [steers(5), used(5, **_RANDOM)],
        "delay": [used(1)],
        "samples": [used(4, **_RANDOM)],
        "failures": [used(3, **_RANDOM)],
    },
    "paths": {
        **_TRACKS,
        **_workers({"links": "many.csv"}, alone=[]),
        "reliability": [used(0.5), told(0.99, links="own.csv")],
        "method": [used("greedy", links="trap.csv", nodes=None)],
        "friability": [used(False)],
    },
    "cascade": {
        **_TRACKS,
        **_workers(_SWEEP, alone=[{}]),
        "column": [used({"load": "weight"}), told({"trips": "peak"})],
        "attack": [used("S"), refused("S", **_SWEEP)],
        "failed": [used("S", attack=None, failed="M"), refused("S")],
        "sweep": [used(True, attack=None), refused(True)],
        "tolerance": [used(9), told(9, attack=None, failed="M")],
        "fare": [used(2), told(2, **_SWEEP)],
        "interest": [used(0.1), told(0.1, **_SWEEP)],
        "belief": [used(0.9, nodes="other_nodes.csv"), told(0.9), told(0.9, **_SWEEP)],
        "time_unit": [used("days"), told("days", **_SWEEP)],
        "seed": [used(5, **_SWEEP), told(5)],
    },
    "fit": {
        "column": [used({"value": "later"})],
        "encoding": [used("cp1252", links="cp1251_answers.csv", encoding="cp1251")],
        "decimal": [used("point", links="comma_answers.csv", decimal="comma")],
        "sheet": [used("later", links="answers.xlsx"), told("later")],
        "family": [used("normal", family="linear")],
        "method": [used("least-squares")],
        "range": [used("1,4", family="linear")],
        "agreement": [used(0.5), told(0.5, links="answers.xlsx")],
    },
    "info": {**_TABLES, **_OF_FLOWS},
}

# A command tells of any other key at the top of a study, but refuses these.
REFUSED_AT_THE_TOP = {
    "design": {"trips"},
    "frontier": {"trips"},
}
