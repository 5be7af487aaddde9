"""Network resilience from experts' belief degrees (Liu's uncertainty theory).

The names here are the public interface; the modules behind them may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from uncres._errors import InputError
from uncres._progress import Progress
from uncres._version import __version__

if TYPE_CHECKING:
    from uncres._result import Result
    from uncres._rows import Rows
    from uncres.api.design import design_frontier, optimize_design
    from uncres.api.experts import fit
    from uncres.api.formulas import closed_form
    from uncres.api.inspection import describe
    from uncres.api.models import evaluate_model, normalize
    from uncres.api.resilience import compare, evaluate
    from uncres.api.topology import path_resilience, simulate_cascade
    from uncres.api.variables import operational_law, parse_distribution, symbolic_law, tabulate
    from uncres.design.result import BuiltLink, Design, Frontier, FrontierPoint, Generation, Reach
    from uncres.experts.fitting import FamilyFit, Fit, FitPoint
    from uncres.experts.panel import Expert
    from uncres.formats.networks.graph import from_networkx
    from uncres.formats.study.file import Study
    from uncres.formats.study.loading import read_network, read_study
    from uncres.formats.trips import read_trips
    from uncres.inspection.description import Description, LinkInfo, NodeInfo
    from uncres.network.model import Network, to_networkx
    from uncres.network.trips import Trips
    from uncres.output import save
    from uncres.performance.protocol import HasBound, HasLinkLosses, HasTangents, Performance
    from uncres.recovery.importance import ComponentImportance, Importance, Ranking, rank_components
    from uncres.recovery.planning import Alternative, Outlook, Recovery, Repair, plan_recovery
    from uncres.recovery.sampling import Correlation, LinkImportance
    from uncres.resilience.closed_form import ClosedForm
    from uncres.resilience.model import AssuredResponse, ModelEvaluation
    from uncres.resilience.records import (
        Explanation,
        LinkComparison,
        LinkResilience,
        ScenarioComparison,
        ScenarioResilience,
    )
    from uncres.resilience.results import Comparison, Evaluation
    from uncres.resilience.scenario import Scenario
    from uncres.topology.cascade import Cascade, Station
    from uncres.topology.maintenance import Maintenance, Reopening
    from uncres.topology.paths import LinkRoutes, NodeRoutes, PathResilience
    from uncres.topology.sweep import SweepPoint
    from uncres.uncertain.distribution import Distribution
    from uncres.uncertain.empirical import Empirical
    from uncres.uncertain.families import Constant, Linear, Lognormal, Normal, Zigzag
    from uncres.uncertain.symbolic import Formula
else:
    # Each name is imported on first use, so that `uncres --help` need not wait for numba.
    _MODULE_OF = {
        "Alternative": "recovery.planning",
        "AssuredResponse": "resilience.model",
        "BuiltLink": "design.result",
        "Cascade": "topology.cascade",
        "ClosedForm": "resilience.closed_form",
        "Comparison": "resilience.results",
        "ComponentImportance": "recovery.importance",
        "Constant": "uncertain.families",
        "Correlation": "recovery.sampling",
        "Description": "inspection.description",
        "Design": "design.result",
        "Distribution": "uncertain.distribution",
        "Empirical": "uncertain.empirical",
        "Evaluation": "resilience.results",
        "Expert": "experts.panel",
        "Explanation": "resilience.records",
        "FamilyFit": "experts.fitting",
        "Fit": "experts.fitting",
        "FitPoint": "experts.fitting",
        "Formula": "uncertain.symbolic",
        "Frontier": "design.result",
        "FrontierPoint": "design.result",
        "Generation": "design.result",
        "HasBound": "performance.protocol",
        "HasLinkLosses": "performance.protocol",
        "HasTangents": "performance.protocol",
        "Importance": "recovery.importance",
        "Linear": "uncertain.families",
        "LinkComparison": "resilience.records",
        "LinkImportance": "recovery.sampling",
        "LinkInfo": "inspection.description",
        "LinkResilience": "resilience.records",
        "LinkRoutes": "topology.paths",
        "Lognormal": "uncertain.families",
        "Maintenance": "topology.maintenance",
        "ModelEvaluation": "resilience.model",
        "Network": "network.model",
        "NodeInfo": "inspection.description",
        "NodeRoutes": "topology.paths",
        "Normal": "uncertain.families",
        "Outlook": "recovery.planning",
        "PathResilience": "topology.paths",
        "Performance": "performance.protocol",
        "Ranking": "recovery.importance",
        "Reach": "design.result",
        "Recovery": "recovery.planning",
        "Reopening": "topology.maintenance",
        "Repair": "recovery.planning",
        "Result": "_result",
        "Rows": "_rows",
        "Scenario": "resilience.scenario",
        "ScenarioComparison": "resilience.records",
        "ScenarioResilience": "resilience.records",
        "Station": "topology.cascade",
        "Study": "formats.study.file",
        "SweepPoint": "topology.sweep",
        "Trips": "network.trips",
        "Zigzag": "uncertain.families",
        "closed_form": "api.formulas",
        "compare": "api.resilience",
        "describe": "api.inspection",
        "design_frontier": "api.design",
        "evaluate": "api.resilience",
        "evaluate_model": "api.models",
        "fit": "api.experts",
        "from_networkx": "formats.networks.graph",
        "normalize": "api.models",
        "operational_law": "api.variables",
        "optimize_design": "api.design",
        "parse_distribution": "api.variables",
        "path_resilience": "api.topology",
        "plan_recovery": "recovery.planning",
        "rank_components": "recovery.importance",
        "read_network": "formats.study.loading",
        "read_study": "formats.study.loading",
        "read_trips": "formats.trips",
        "save": "output",
        "simulate_cascade": "api.topology",
        "symbolic_law": "api.variables",
        "tabulate": "api.variables",
        "to_networkx": "network.model",
    }

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'uncres' has no attribute {name!r}")
        return getattr(import_module(f"uncres.{_MODULE_OF[name]}"), name)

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
    "HasBound",
    "HasLinkLosses",
    "HasTangents",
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
    "Performance",
    "Progress",
    "Ranking",
    "Reach",
    "Recovery",
    "Reopening",
    "Repair",
    "Result",
    "Rows",
    "Scenario",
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
