"""Every setting's name, default, valid range and meaning.

The command line, study files and the Python functions all read their values through here.
Nothing heavy is imported, so that `--help` stays quick.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic, TypeVar

from uncres import _parsers as parsers
from uncres._errors import at
from uncres._values import to_amount, to_flag, to_positive, to_share

T = TypeVar("T")


@dataclass(frozen=True)
class Setting(Generic[T]):
    """One option, under the same name in Python, in a study file and on the command line."""

    name: str
    default: Any  # This is written as a user would write it, and is parsed like any other value.
    parse: Callable[[Any], T]
    metavar: str  # This stands for the value in `--help`. It is empty for a switch.
    help: str
    repeatable: bool = False
    on_command_line: bool = True

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def read(self, value: object, place: str | None = None) -> T:
        """Parse a value, or the default for None. An error names `place`, or else the setting."""
        with at(place or self.name):
            return self.parse(self.default if value is None else value)


def _optional(name: str, parse: Callable[[Any], T], metavar: str, help: str) -> Setting[T | None]:
    """A setting that is None unless it is given."""
    return Setting(name, None, parsers.optional(parse), metavar, help)


def _switch(name: str, help: str, *, default: bool = False) -> Setting[bool]:
    """A setting that is on or off."""
    return Setting(name, default, to_flag, "", help)


def _choice(name: str, choices: tuple[str, ...], help: str) -> Setting[str]:
    """A setting that is one of a few words. The first is its default."""
    parse = partial(parsers.choice, choices=choices)
    return Setting(name, choices[0], parse, "|".join(choices), help)


# Reading a network
SOURCE = _optional("source", parsers.ids, "IDS", "Nodes of unlimited supply, as 1,4,7..9.")
SINK = _optional("sink", parsers.ids, "IDS", "Nodes of unlimited demand.")
NODES = _optional("nodes", parsers.path, "FILE", "A table of nodes.")
UNDIRECTED = _switch("undirected", "Links are two-way unless their row says otherwise.")
CAPACITY = _optional(
    "capacity", to_amount, "N", "Given to every link whose capacity is missing or unlimited."
)
COLUMN = Setting(
    "column",
    (),
    parsers.columns,
    "NAME=HEADER",
    "Take a column from another header, as in cost=length.",
    repeatable=True,
)
ENCODING = _optional(
    "encoding", parsers.encoding, "NAME", "The code page of files that are not Unicode."
)
DECIMAL = _choice("decimal", ("auto", "point", "comma"), "The decimal mark in the tables.")
SHEET = _optional("sheet", str, "NAME", "The workbook's sheet to read.")
SNAP = _optional(
    "snap", to_amount, "METRES", "Join lines that name no nodes where they come this near."
)
ESTIMATE_CAPACITY = _switch(
    "estimate_capacity", "Estimate missing capacities from road class and lanes."
)
CAPACITY_TABLE = _optional(
    "capacity_table", parsers.path, "FILE", "Estimate them by this table of classes."
)

# A disruption, and what it means to cope with one
THRESHOLD = Setting(
    "threshold", 0.9, to_share, "SHARE", "The mean share of full service that counts as coping."
)
HORIZON = Setting(
    "horizon", 10, to_positive, "TIME", "The time after a hit over which service is averaged."
)
TIME_UNITS = ("hours", "days", "weeks", "months")
TIME_UNIT = _optional(
    "time_unit",
    partial(parsers.choice, choices=TIME_UNITS),
    "|".join(TIME_UNITS),
    "The unit of all times. A column whose header names another is converted.",
)
DROP = Setting(
    "drop",
    "linear(0, 1)",
    partial(parsers.distribution, most=1.0, remedy="a drop is a share of capacity, from 0 to 1"),
    "DISTRIBUTION",
    "The share of its capacity that a link loses when hit.",
)
REPAIR = Setting(
    "repair",
    "lognormal(2, 1)",
    partial(parsers.distribution, most=math.inf, remedy="a repair time is 0 or more"),
    "DISTRIBUTION",
    "The time that a link needs to recover.",
)
FLOOR = Setting("floor", 0, to_amount, "FLOW", "The flow that counts as no service.")
TARGET = _optional(
    "target", to_positive, "FLOW", "The flow that counts as full service, if not the maximum flow."
)

# evaluate and compare
ASSURED_BELIEF = Setting("belief", 0.9, to_share, "SHARE", "The belief of the assured response.")
EVALUATE_METHOD = _choice("method", ("exact", "99"), "Root finding, or the papers' 99-method.")
POINTS = Setting("points", 99, parsers.points, "N", "The size of the 99-method's table.")

TRIPS = _optional("trips", parsers.table, "FILE", "Judge by these trips, not by one flow.")
HIT_LINKS = _optional("hit_links", parsers.ids, "IDS", "Links that one event hits.")
HIT_NODES = _optional("hit_nodes", parsers.ids, "IDS", "Nodes that it hits.")
BOTH_WAYS = _switch("both_ways", "A hit takes the opposite link too.")
_SCENARIO_READERS = {
    each.name: each.read for each in (HIT_LINKS, HIT_NODES, DROP, REPAIR, BOTH_WAYS)
}
SCENARIOS = Setting(
    "scenarios",
    None,
    partial(parsers.scenarios, readers=_SCENARIO_READERS),
    "",
    "Named events.",
    on_command_line=False,
)
EXPLAIN = _optional("explain", str, "ID", "Work through this link's answer.")

# Monte Carlo
SAMPLES = Setting("samples", 100_000, parsers.whole(1, 10**9), "N", "Random draws for each link.")
LAW = _choice(
    "law", ("same", "gaussian"), "Draw from the same curves, or the classical (log)normal."
)
SEED = Setting("seed", 0, parsers.whole(0, 2**64 - 1), "N", "The same seed gives the same answer.")

# design and frontier
MIN_FLOW = _optional("min_flow", to_positive, "FLOW", "The flow that the design must carry.")
DESIGN_BELIEF = Setting("belief", 0.5, to_share, "SHARE", "The resilience that each link needs.")
DESIGN_METHOD = _choice(
    "method",
    ("auto", "ga", "exact", "classic"),
    "Breed and then prove, only breed, only prove, or the paper's genetic algorithm.",
)
TIME_LIMIT = Setting("time_limit", 60, to_positive, "SECONDS", "When the search must stop.")
RESTARTS = Setting(
    "restarts", 1, parsers.whole(1, 10**5), "N", "Runs of breeding, each with its own seed."
)
POPULATION = Setting(
    "population", 100, parsers.whole(2, 100_000), "N", "Classic: designs at a time."
)
GENERATIONS = Setting(
    "generations", 100, parsers.whole(0, 10**6), "N", "Classic: rounds of breeding."
)
REPLACEMENT = Setting("replacement", 0.4, to_share, "SHARE", "Classic: replaced in each round.")
CROSSOVER = Setting("crossover", 1, to_share, "SHARE", "Classic: the chance that parents cross.")
MUTATION = Setting("mutation", 0.1, to_share, "SHARE", "Classic: the chance that a link flips.")

# recover and importance
FAILED_LINKS = _optional("failed_links", parsers.ids, "IDS", "Links that are down, or all.")
FAILED_NODES = _optional("failed_nodes", parsers.ids, "IDS", "Nodes that are down, or all.")
RECOVERY_REPAIR = replace(REPAIR, default=1, help="The time that a crew needs for a repair.")
RECOVERY_BELIEF = Setting("belief", 0.5, to_share, "SHARE", "The belief that times are taken at.")
RECOVERY_HORIZON = _optional(
    "horizon",
    to_positive,
    "TIME",
    "When to stop counting the loss; else all repair times plus the longest.",
)
CREWS = Setting("crews", 1, parsers.whole(1, 10**6), "N", "Repairs that can go on at once.")
ORDER = _optional("order", parsers.ids, "IDS", "Score my own order, as in 4,node:3,link:3.")
DELAY = Setting("delay", 3, to_amount, "TIME", "How long a repair is put off for its delay worth.")
DAMAGE_SAMPLES = _optional(
    "samples", parsers.whole(1, 10**6), "N", "Draw so many random sets of failed links."
)
FAILURES = _optional("failures", parsers.whole(1, 10**6), "K", "The links in each such set.")

# paths and cascade
RELIABILITY = Setting("reliability", 0.99, to_share, "SHARE", "For links without their own.")
PATHS_METHOD = _choice(
    "method", ("disjoint", "greedy"), "As many routes as exist, or the paper's one by one."
)
PARALLEL = _switch("parallel", "Keep links between the same two nodes apart.")
FRIABILITY = _switch("friability", "Find what each link and node is worth.", default=True)
MAX_MINUTES = Setting("max_minutes", 30, to_positive, "N", "Refuse work that would take longer.")
ATTACK = _optional("attack", parsers.ids, "IDS", "Stations whose load spreads.")
FAILED = _optional("failed", parsers.ids, "IDS", "Stations that are closed, or all.")
SWEEP = _switch("sweep", "Attack all stations in turn, in three orders.")
TOLERANCE = _optional(
    "tolerance",
    parsers.rates,
    "SHARES",
    "A station's spare capacity, as a share of its load: 0.6, or in a sweep 0.2,0.6,1.",
)
FARE = Setting("fare", 1, to_amount, "N", "The revenue from each unit of load.")
INTEREST = Setting("interest", 0.0025, parsers.rate, "SHARE", "The rate of interest for a month.")

# fit
FAMILY = _choice(
    "family", ("best", "linear", "zigzag", "normal", "lognormal", "empirical"), "The family to fit."
)
FIT_METHOD = _choice("method", ("least-squares", "moments"), "What to make the fit match.")
RANGE = _optional("range", parsers.interval, "LOW,HIGH", "Its values' range; else from 0 up.")
AGREEMENT = Setting("agreement", 0.1, to_share, "SHARE", "How far in belief experts may differ.")

# Workers
JOBS = Setting(
    "jobs", 1, parsers.jobs, "N", "Local processes for long work, or all for one a core."
)
CLUSTER = _optional("cluster", str, "ADDRESS", "A Dask scheduler for long work.")

# Output
JSON = _switch("json", "Print one JSON document and nothing else.")
OUT = Setting(
    "out",
    (),
    parsers.paths,
    "FILE",
    "Also write .json, .csv, .geojson, .html, .png, .svg or .pdf.",
    repeatable=True,
)
PICTURE = _optional("picture", str, "NAME", "The picture to write, if not the main.")

Settings = tuple[Setting[Any], ...]

# The order within each group is the order in `--help`.
TABLE: Settings = (COLUMN, ENCODING, DECIMAL, SHEET)
READING: Settings = (SOURCE, SINK, NODES, UNDIRECTED, CAPACITY, *TABLE)
READING += (SNAP, ESTIMATE_CAPACITY, CAPACITY_TABLE)
FIT: Settings = (FAMILY, FIT_METHOD, RANGE, AGREEMENT)
OUTPUT: Settings = (JSON, OUT, PICTURE)
CLASSIC: Settings = (POPULATION, GENERATIONS, REPLACEMENT, CROSSOVER, MUTATION)
WORKERS: Settings = (JOBS, CLUSTER)
HITS: Settings = (HIT_LINKS, HIT_NODES, SCENARIOS)
# Naming any damage on the command line replaces all of a study's, and its order too.
DAMAGE: Settings = (FAILED_LINKS, FAILED_NODES, DAMAGE_SAMPLES, FAILURES, ATTACK, FAILED, SWEEP)
DAMAGE += HITS


def read_all(wanted: Settings, given: Mapping[str, Any]) -> dict[str, Any]:
    """These settings' values from a function's arguments, with defaults for any that it lacks."""
    return {each.name: each.read(given.get(each.name)) for each in wanted}
