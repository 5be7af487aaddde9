"""Network resilience from experts' belief degrees (Liu's uncertainty theory).

The names here are the public interface; the modules behind them may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from uncres._errors import InputError
from uncres._progress import Progress
from uncres._version import __version__

if TYPE_CHECKING:
    from uncres._result import Result, Rows
    from uncres.design.frontier import design_frontier
    from uncres.design.optimization import optimize_design
    from uncres.design.reach import Reach
    from uncres.design.result import BuiltLink, Design, Frontier, FrontierPoint, Generation
    from uncres.formats.graph import from_networkx
    from uncres.formats.reading import read_network, read_study
    from uncres.formats.study import Study
    from uncres.network.model import Network, to_networkx
    from uncres.recovery.importance import ComponentImportance, Importance, Ranking, rank_components
    from uncres.recovery.planning import Alternative, Outlook, Recovery, Repair, plan_recovery
    from uncres.recovery.sampling import Correlation, LinkImportance
    from uncres.resilience.comparison import Comparison, LinkComparison, compare
    from uncres.resilience.evaluation import Evaluation, LinkResilience, evaluate
    from uncres.resilience.normalization import normalize
    from uncres.topology.cascade import Cascade, Station, simulate_cascade
    from uncres.topology.maintenance import Maintenance, Reopening
    from uncres.topology.paths import LinkRoutes, NodeRoutes, PathResilience, path_resilience
    from uncres.topology.sweep import SweepPoint
    from uncres.uncertain.distribution import Distribution
    from uncres.uncertain.empirical import Empirical
    from uncres.uncertain.families import Constant, Linear, Lognormal, Normal, Zigzag
    from uncres.uncertain.law import operational_law
    from uncres.uncertain.tabulated import tabulate
    from uncres.uncertain.text import parse_distribution
else:
    # Each name is imported on first use, so that `uncres --help` need not wait for numba.
    _HOMES = {
        "_result": "Result Rows",
        "design.frontier": "design_frontier",
        "design.optimization": "optimize_design",
        "design.reach": "Reach",
        "design.result": "BuiltLink Design Frontier FrontierPoint Generation",
        "formats.graph": "from_networkx",
        "formats.reading": "read_network read_study",
        "formats.study": "Study",
        "network.model": "Network to_networkx",
        "recovery.importance": "ComponentImportance Importance Ranking rank_components",
        "recovery.planning": "Alternative Outlook Recovery Repair plan_recovery",
        "recovery.sampling": "Correlation LinkImportance",
        "resilience.comparison": "Comparison LinkComparison compare",
        "resilience.evaluation": "Evaluation LinkResilience evaluate",
        "resilience.normalization": "normalize",
        "topology.cascade": "Cascade Station simulate_cascade",
        "topology.maintenance": "Maintenance Reopening",
        "topology.paths": "LinkRoutes NodeRoutes PathResilience path_resilience",
        "topology.sweep": "SweepPoint",
        "uncertain.distribution": "Distribution",
        "uncertain.empirical": "Empirical",
        "uncertain.families": "Constant Linear Lognormal Normal Zigzag",
        "uncertain.law": "operational_law",
        "uncertain.tabulated": "tabulate",
        "uncertain.text": "parse_distribution",
    }

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(f"uncres.{module}"), name)
        raise AttributeError(f"module 'uncres' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "Alternative",
    "BuiltLink",
    "Cascade",
    "Comparison",
    "ComponentImportance",
    "Constant",
    "Correlation",
    "Design",
    "Distribution",
    "Empirical",
    "Evaluation",
    "Frontier",
    "FrontierPoint",
    "Generation",
    "Importance",
    "InputError",
    "Linear",
    "LinkComparison",
    "LinkImportance",
    "LinkResilience",
    "LinkRoutes",
    "Lognormal",
    "Maintenance",
    "Network",
    "NodeRoutes",
    "Normal",
    "Outlook",
    "PathResilience",
    "Progress",
    "Ranking",
    "Reach",
    "Recovery",
    "Reopening",
    "Repair",
    "Result",
    "Rows",
    "Station",
    "Study",
    "SweepPoint",
    "Zigzag",
    "__version__",
    "compare",
    "design_frontier",
    "evaluate",
    "from_networkx",
    "normalize",
    "operational_law",
    "optimize_design",
    "parse_distribution",
    "path_resilience",
    "plan_recovery",
    "rank_components",
    "read_network",
    "read_study",
    "simulate_cascade",
    "tabulate",
    "to_networkx",
]
