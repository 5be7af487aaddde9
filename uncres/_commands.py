"""Every command: the question that it answers, its public function and its settings."""

from dataclasses import dataclass

from uncres import _settings as s
from uncres._settings import Settings


@dataclass(frozen=True)
class Command:
    name: str
    question: str
    function: str  # It is named, and not imported, so that `--help` stays quick.
    arguments: Settings  # The function's keyword arguments, in the order of `--help`.
    reading: Settings = s.READING  # How its file is read.

    @property
    def settings(self) -> Settings:
        """All that the command takes."""
        return (*self.arguments, *self.reading, *s.OUTPUT)


_DISRUPTION: Settings = (s.THRESHOLD, s.HORIZON, s.TIME_UNIT, s.DROP, s.REPAIR, s.FLOOR, s.TARGET)
_HITS: Settings = (*s.HITS, s.BOTH_WAYS)
_BELIEFS: Settings = (s.ASSURED_BELIEF, s.EVALUATE_METHOD, s.POINTS)
_EVALUATE: Settings = (
    *_DISRUPTION,
    *_BELIEFS,
    s.TRIPS,
    *_HITS,
    s.EXPLAIN,
    *s.WORKERS,
)
_SEARCH: Settings = (s.DESIGN_METHOD, s.TIME_LIMIT, s.SEED, *s.CLASSIC)
_REPAIRS: Settings = (
    s.RECOVERY_REPAIR,
    s.RECOVERY_BELIEF,
    s.RECOVERY_HORIZON,
    s.TIME_UNIT,
    s.CREWS,
    s.ORDER,
)
_RECOVER: Settings = (s.FAILED_LINKS, s.FAILED_NODES, *_REPAIRS, s.TIME_LIMIT, s.SEED)
_TRACKS: Settings = (s.PARALLEL, s.MAX_MINUTES, *s.WORKERS)
_CLOSURES: Settings = (s.ATTACK, s.FAILED, s.SWEEP, s.TOLERANCE)

_ALL = (
    Command(
        "evaluate",
        "How sure can I be that the network copes when a link is hit?",
        "evaluate",
        _EVALUATE,
    ),
    Command(
        "compare",
        "What would probability theory have said?",
        "compare",
        (*_EVALUATE, s.SAMPLES, s.LAW, s.SEED),
    ),
    Command(
        "design",
        "Which links should I build?",
        "optimize_design",
        (
            s.MIN_FLOW,
            s.DESIGN_BELIEF,
            *_DISRUPTION,
            *s.HITS,
            s.BOTH_WAYS,
            *_SEARCH,
            s.RESTARTS,
            *s.WORKERS,
        ),
    ),
    Command(
        "frontier",
        "What does each step up in belief cost?",
        "design_frontier",
        (s.MIN_FLOW, *_DISRUPTION, *_HITS, *_SEARCH),
    ),
    Command("recover", "In what order should I repair?", "plan_recovery", _RECOVER),
    Command(
        "importance",
        "Which repairs matter most?",
        "rank_components",
        (*_RECOVER, s.DELAY, s.DAMAGE_SAMPLES, s.FAILURES, *s.WORKERS),
    ),
    Command(
        "paths",
        "How many independent routes do people have?",
        "path_resilience",
        (s.RELIABILITY, s.PATHS_METHOD, s.FRIABILITY, *_TRACKS),
    ),
    Command(
        "cascade",
        "What else closes, and what do I reopen first?",
        "simulate_cascade",
        (*_CLOSURES, s.FARE, s.INTEREST, s.RECOVERY_BELIEF, s.TIME_UNIT, *_TRACKS, s.SEED),
    ),
    Command("fit", "Which distribution do my experts' answers imply?", "fit", s.FIT, s.TABLE),
    Command("info", "What did you understand of my file?", "describe", ()),
)

COMMANDS = {command.name: command for command in _ALL}
# The commands that take a network, and so may have a table of their own in a study.
ANALYSES = {command.name: command for command in _ALL if command.reading == s.READING}
