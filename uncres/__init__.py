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
    from uncres.experts.fitting import FamilyFit, Fit, FitPoint
    from uncres.experts.panel import Expert
    from uncres.formats.arguments import compare, evaluate, fit
    from uncres.formats.networks.graph import from_networkx
    from uncres.formats.study.file import Study
    from uncres.formats.study.loading import read_network, read_study
    from uncres.formats.trips import read_trips
    from uncres.inspection.description import Description, LinkInfo, NodeInfo, describe
    from uncres.network.model import Network, to_networkx
    from uncres.network.trips import Trips
    from uncres.output import save
    from uncres.recovery.importance import ComponentImportance, Importance, Ranking, rank_components
    from uncres.recovery.planning import Alternative, Outlook, Recovery, Repair, plan_recovery
    from uncres.recovery.sampling import Correlation, LinkImportance
    from uncres.resilience.closed_form import ClosedForm, closed_form
    from uncres.resilience.comparison import Comparison, LinkComparison, ScenarioComparison
    from uncres.resilience.evaluation import Evaluation, Explanation, LinkResilience
    from uncres.resilience.model import AssuredResponse, ModelEvaluation, evaluate_model
    from uncres.resilience.normalization import normalize
    from uncres.resilience.scenario import ScenarioResilience
    from uncres.topology.cascade import Cascade, Station, simulate_cascade
    from uncres.topology.maintenance import Maintenance, Reopening
    from uncres.topology.paths import LinkRoutes, NodeRoutes, PathResilience, path_resilience
    from uncres.topology.sweep import SweepPoint
    from uncres.uncertain.distribution import Distribution
    from uncres.uncertain.empirical import Empirical
    from uncres.uncertain.families import Constant, Linear, Lognormal, Normal, Zigzag
    from uncres.uncertain.law import operational_law
    from uncres.uncertain.symbolic import Formula, symbolic_law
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
        "experts.fitting": "FamilyFit Fit FitPoint",
        "experts.panel": "Expert",
        "formats.arguments": "compare evaluate fit",
        "formats.networks.graph": "from_networkx",
        "formats.study.loading": "read_network read_study",
        "formats.study.file": "Study",
        "formats.trips": "read_trips",
        "inspection.description": "Description LinkInfo NodeInfo describe",
        "network.model": "Network to_networkx",
        "network.trips": "Trips",
        "output": "save",
        "recovery.importance": "ComponentImportance Importance Ranking rank_components",
        "recovery.planning": "Alternative Outlook Recovery Repair plan_recovery",
        "recovery.sampling": "Correlation LinkImportance",
        "resilience.closed_form": "ClosedForm closed_form",
        "resilience.comparison": "Comparison LinkComparison ScenarioComparison",
        "resilience.evaluation": "Evaluation Explanation LinkResilience",
        "resilience.model": "AssuredResponse ModelEvaluation evaluate_model",
        "resilience.normalization": "normalize",
        "resilience.scenario": "ScenarioResilience",
        "topology.cascade": "Cascade Station simulate_cascade",
        "topology.maintenance": "Maintenance Reopening",
        "topology.paths": "LinkRoutes NodeRoutes PathResilience path_resilience",
        "topology.sweep": "SweepPoint",
        "uncertain.distribution": "Distribution",
        "uncertain.empirical": "Empirical",
        "uncertain.families": "Constant Linear Lognormal Normal Zigzag",
        "uncertain.law": "operational_law",
        "uncertain.symbolic": "Formula symbolic_law",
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
    "AssuredResponse",
    "BuiltLink",
    "Cascade",
    "ClosedForm",
    "Comparison",
    "ComponentImportance",
    "Constant",
    "Correlation",
    "Description",
    "Design",
    "Distribution",
    "Empirical",
    "Evaluation",
    "Expert",
    "Explanation",
    "FamilyFit",
    "Fit",
    "FitPoint",
    "Formula",
    "Frontier",
    "FrontierPoint",
    "Generation",
    "Importance",
    "InputError",
    "Linear",
    "LinkComparison",
    "LinkImportance",
    "LinkInfo",
    "LinkResilience",
    "LinkRoutes",
    "Lognormal",
    "Maintenance",
    "ModelEvaluation",
    "Network",
    "NodeInfo",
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
    "ScenarioComparison",
    "ScenarioResilience",
    "Station",
    "Study",
    "SweepPoint",
    "Trips",
    "Zigzag",
    "__version__",
    "closed_form",
    "compare",
    "describe",
    "design_frontier",
    "evaluate",
    "evaluate_model",
    "fit",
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
    "read_trips",
    "save",
    "simulate_cascade",
    "symbolic_law",
    "tabulate",
    "to_networkx",
]
