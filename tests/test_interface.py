"""The names that users' programs rely on. These lists may grow, and must never shrink."""

import inspect
from pathlib import Path

import pytest

import uncres
from uncres._commands import COMMANDS

NAMES = """
    Alternative AssuredResponse BuiltLink Cascade ClosedForm Comparison ComponentImportance Constant
    Correlation Description Design Distribution Empirical Evaluation Expert Explanation FamilyFit
    Fit FitPoint Formula Frontier FrontierPoint Generation Importance InputError Linear
    LinkComparison LinkImportance LinkInfo LinkResilience LinkRoutes Lognormal Maintenance
    ModelEvaluation Network NodeInfo NodeRoutes Normal Outlook PathResilience Progress Ranking Reach
    Recovery Reopening Repair Result Rows ScenarioComparison ScenarioResilience Station Study
    SweepPoint Trips Zigzag __version__ closed_form compare describe design_frontier evaluate
    evaluate_model fit from_networkx normalize operational_law optimize_design parse_distribution
    path_resilience plan_recovery rank_components read_network read_study read_trips save
    simulate_cascade symbolic_law tabulate to_networkx
    HasBound HasLinkLosses HasTangents Performance Scenario Baseline Change
"""
READING = "source sink nodes undirected capacity column encoding decimal"
READING += " sheet snap estimate_capacity capacity_table"
EVENTS = "trips hit_links hit_nodes scenarios both_ways explain jobs cluster"
HIT = "threshold horizon time_unit drop repair floor target"
SEARCH = "min_flow method time_limit seed population generations replacement crossover mutation"
SEARCH += " hit_links hit_nodes scenarios both_ways"
RECOVER = "failed_links failed_nodes repair belief horizon time_unit crews order time_limit seed"
OPTIONS = {
    "evaluate": f"{HIT} belief method points {EVENTS}",
    "compare": f"{HIT} belief method points samples law seed {EVENTS}",
    "design": f"{HIT} {SEARCH} belief restarts jobs cluster",
    "frontier": f"{HIT} {SEARCH}",
    "recover": RECOVER,
    "importance": f"{RECOVER} delay samples failures jobs cluster",
    "paths": "reliability method parallel friability max_minutes jobs cluster",
    "cascade": """attack failed sweep tolerance fare interest belief parallel max_minutes seed jobs
        cluster time_unit""",
    "fit": "family method range agreement",
    "info": "",
}
TAKE_A_PERFORMANCE = ["evaluate", "compare", "recover", "importance"]
LINK = """links id from to capacity directed connector loss resilience expected_response
    assured_response drop repair"""
CUT = "max_flow cut cut_supplies cut_demands"
DESIGN = f"status stopped cost bound gap most_flow reach history {CUT} resilience"
DESIGN += " limiting_link changes before limiting_scenario scenario scenarios"
CHANGE = "name replaces replaced_capacity"
HISTORY = "generation best_cost mean_cost feasible"
REACH = "links limiting_link resilience_with_target"
POINT = "cost resilience max_flow limiting_link limiting_scenario links"
IMPORTANCE = "stopped samples components rankings links correlations id proved"
CASCADE = """failed rounds shed efficiency_before efficiency_after order value lost_revenue steps
    greedy nodes sweep"""
EVALUATE = f"suggested_threshold trips unserved_trips scenario scenarios explanation {LINK}"
KEYS = {
    "evaluate links.csv": f"{CUT} {EVALUATE}",
    "evaluate links.csv --hit-links 1 --explain 1": f"""{CUT} {EVALUATE} name hit_links hit_nodes
        link steps response inverse response_latex inverse_latex""",
    "fit experts": """family parameters distribution misfit fits score points value belief fitted
        experts id weight distance at_value group_belief agrees agreed""",
    "info links.csv": """format encoding columns node_columns node_count link_count two_way_links
        parallel_links self_loops missing_capacities unlimited_capacities parts max_flow warnings
        nodes id name supply demand closed_zone x y part links from to capacity directed
        connector""",
    "compare links.csv": f"max_flow probability interval {EVALUATE}",
    "design links.csv --min-flow 2": f"{DESIGN} {LINK} existing {HISTORY} {CHANGE}",
    "design links.csv --min-flow 2 --belief 1 --method exact": f"{DESIGN} {REACH}",
    "frontier links.csv --min-flow 2": f"status stopped most_flow points {POINT}",
    "recover links.csv --failed-links all --repair linear(1,2)": """status stopped loss bound
        residual excess intact_flow damaged_flow horizon order kind id crew start end flow best
        greedy beliefs belief finish""",
    "importance links.csv --failed-links all": f"""{IMPORTANCE} kind repair_time birnbaum
        achievement_worth reduction_worth delay_worth copeland measure residual order""",
    "importance links.csv --samples 2 --failures 2": f"""{IMPORTANCE} from to failures too_few
        copeland_repair_time copeland_delay_worth shortest_path_betweenness flow_betweenness
        random_walk_betweenness repair_time_percentiles delay_worth_percentiles a b spearman""",
    "paths links.csv": """resilience friability nodes id name weight links from to reliability
        merged""",
    "cascade links.csv --attack S": f"""{CASCADE} id name load final_load round start end worth
        revenue lost_so_far importance""",
    "cascade links.csv --sweep": f"{CASCADE} attack tolerance attacked share_failed efficiency",
}


def test_public_names():
    assert sorted(uncres.__all__) == sorted(NAMES.split())
    assert all(hasattr(uncres, name) for name in uncres.__all__)


@pytest.mark.parametrize("command", COMMANDS.values(), ids=lambda command: command.name)
def test_options_and_arguments_have_the_same_names_and_defaults(command):
    wanted = OPTIONS[command.name].split()
    flags = {each.name for each in command.settings}
    fit = command.name == "fit"
    reading = "column encoding decimal sheet" if fit else READING
    assert flags == {*wanted, *reading.split(), "json", "out", "picture"}
    arguments = inspect.signature(getattr(uncres, command.function)).parameters
    in_python_only = ["answers"] if fit else ["network", "progress"]
    if command.name in TAKE_A_PERFORMANCE:
        in_python_only.append("performance")
    assert set(arguments) == {*wanted, *in_python_only}
    assert all(
        arguments[each.name].default == each.default
        for each in command.settings
        if each.name in wanted
    )


def test_the_reader_s_arguments():
    assert list(inspect.signature(uncres.read_network).parameters) == ["path", *READING.split()]


def keys_in(value):
    if isinstance(value, dict):
        return set(value).union(
            *(keys_in(item) for key, item in value.items() if key not in ("settings", "columns"))
        )
    return set().union(*map(keys_in, value)) if isinstance(value, list) else set()


@pytest.mark.parametrize("line", KEYS)
def test_json_keys_are_these_and_are_documented(line, run, write):
    write("from,to,capacity,cost\n" + "S,T,1,1\n" * 3)
    keys = keys_in(run(*line.split(), "--json").json)
    assert keys == {"command", "version", "summary", "settings", "notes", *KEYS[line].split()}
    page = (Path(__file__).parent.parent / "docs" / "commands.md").read_text("utf-8")
    assert [key for key in keys if f"`{key}`" not in page] == []
