"""Times whose headers name a unit give the answers of the same times written in the one unit."""

import json
import math
import pickle
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import uncres
from uncres import InputError
from uncres._commands import COMMANDS
from uncres.formats.tables.time_headers import time_unit_in
from uncres.output.reproduce import python_call

BELIEFS = np.linspace(0.01, 0.99, 15)


def one_link(write, headers, cells, **options):
    return uncres.read_network(write(f"from;to;capacity;{headers}\nS;T;10;{cells}\n"), **options)


def in_days(network):
    return uncres.evaluate(network, time_unit="days").links[0].repair


@pytest.mark.parametrize(
    ("header", "days"),
    [
        *[
            (header, 1.5)
            for header in [
                "repair (hours)",
                "Repair time [h]",
                "repair_h",
                "repair_hr",
                "repair_time_hrs",
                "RepairHours",
                "REPAIRHRS",
                "Repair time in hours",
                "Repair time, hours",
                "Repair time / h",
                "repair (in hours)",
                "Repair time (hrs.)",
                "repair (hours, estimated)",
                "repair (Stunden)",
            ]
        ],
        ("Repair time [days]", 36),
        ("repair_d", 36),
        ('"Repair\nhours"', 1.5),
        ("repair\n;;veh/h;hours", 1.5),
        ("repair (working days)", 36),
        ("repair (min)", 0.025),
        ("repair_minutes", 0.025),
        ("repair_time_mins", 0.025),
        ("repair [s]", 36 / 86400),
        ("repair_weeks", 252),
        ("repair (wk)", 252),
        ("repair (months)", 1080),
        ("repair (yr)", 13140),
        ("repair_years", 13140),
        ("repair", 36),
        ("repair_time", 36),
    ],
)
def test_a_header_names_its_unit_in_any_usual_way(header, days, write):
    assert in_days(one_link(write, header, 36)).value == pytest.approx(days, rel=1e-15)


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Dauer (Tage)", "days"),
        ("修复时间（小时）", "hours"),  # noqa: RUF001
        ("outage_hours", "hours"),
        ("wait, day(s)", "days"),
        ("travel_time_min", "minutes"),
        ("Time (days) [2024]", "days"),
        ("time (min, days)", "days"),
        ("days", "days"),
        ("D", None),
        ("MTTR", None),
        ("length", None),
        ("repair (m)", None),
        ("repair (100 h)", None),
        ("Repair\n100 h", None),
        ("repair (half days)", None),
        ("repair (engineer's guess)", None),
        ("repairs per year", None),
    ],
)
def test_the_unit_of_any_header(header, unit):
    assert time_unit_in(header) == unit


@pytest.mark.parametrize("header", ["repair_year", "repairs", "repair_day", "repair_month"])
def test_a_header_that_may_be_a_date_or_a_count_is_not_read(header, write):
    assert one_link(write, header, 2015).links.repair == (None,)


def test_working_time_is_told_to_count_as_calendar_time(write):
    notes = one_link(write, "repair (working days)", 3).notes
    assert any("as days of the calendar" in note for note in notes)


def test_brackets_without_a_known_unit_are_told(write):
    network = one_link(write, "repair (shifts)", 3)
    assert in_days(network).value == 3
    assert any("'repair (shifts)'" in note and "no known unit" in note for note in network.notes)


@pytest.mark.parametrize(
    "law",
    [
        "36",
        "linear(12, 60)",
        "zigzag(12, 36, 200)",
        "normal(48, 6)",
        "lognormal(3.5, 0.4)",
        "empirical(10:0.1, 30:0.5, 90:0.9)",
    ],
)
def test_every_family_keeps_its_beliefs(law, write):
    written = uncres.parse_distribution(law)
    network = one_link(write, "repair (hours)", law)
    assert network.links.repair == (written,)
    converted = in_days(network)
    assert type(converted) is type(written)
    assert converted.icdf(BELIEFS) == pytest.approx(written.icdf(BELIEFS) / 24, rel=1e-12)


def test_a_distribution_of_no_family_is_converted_too(write):
    network = one_link(write, "repair (hours)", 1)
    hours = uncres.tabulate(uncres.Zigzag(12, 36, 200))
    days = in_days(replace(network, links=replace(network.links, repair=(hours,))))
    assert days.icdf(BELIEFS) == pytest.approx(hours.icdf(BELIEFS) / 24)
    assert days.cdf(2) == pytest.approx(hours.cdf(48))
    assert (days.mean(), days.variance()) == pytest.approx(
        (hours.mean() / 24, hours.variance() / 576)
    )


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("repair_min (hours);repair_median (days);repair_max (weeks)", "12;4;2"),
        ("repair_min_h;repair_median_h;repair_max_d", "12;96;14"),
        ("repair_time_min (min);Repair time median [d];repair_time_max_days", "720;4;14"),
        ("repair_min;repair_median;repair_max", "0.5;4;14"),
        ("repair_min (days);repair_median;repair_max", "0.5;4;14"),
        ("repair;repair_min (h);repair_median (h);repair_max (h)", ";12;96;336"),
    ],
)
def test_each_corner_has_its_own_unit(headers, cells, write):
    assert in_days(one_link(write, headers, cells)) == uncres.Zigzag(0.5, 4, 14)


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        (["T (min)", "T (mid)", "T (max)"], "0.5;4;14"),
        (["t_min", "t_mid", "t_max"], "0.5;4;14"),
        (["low (min)", "mid (min)", "high (min)"], "720;5760;20160"),
    ],
)
def test_min_is_minutes_only_where_it_cannot_be_the_minimum(headers, cells, write):
    column = dict(zip(["repair_min", "repair_median", "repair_max"], headers, strict=True))
    network = one_link(write, ";".join(headers), cells, column=column)
    assert in_days(network) == uncres.Zigzag(0.5, 4, 14)


@pytest.mark.parametrize(
    ("headers", "cells", "message"),
    [
        ("repair_min (h);repair_median;repair_max", "1;2;3", "in hours, like .* or in days"),
        ("repair_min (h);repair_median (d);repair_max", "1;2;3", "in days or in hours"),
        ("repair_min", "90", r"repair \(minutes\)"),
    ],
)
def test_two_readings_of_a_header_are_refused(headers, cells, message, write):
    with pytest.raises(InputError, match=message):
        in_days(one_link(write, headers, cells))


LINKS = "id,from,to,capacity,cost,{}\na,S,M,6,2,{}\nb,M,T,6,3,{}\nc,S,T,4,4,{}\nd,S,T,3,9,\n"
NODES = "id,load,{}\nS,5,{}\nM,9,{}\nT,4,\n"
TIMED = {
    "evaluate": "--hit-nodes M --hit-links c",
    "compare": "--samples 200",
    "design": "--min-flow 4 --method exact",
    "frontier": "--min-flow 4 --method exact",
    "recover": "--failed-links all --failed-nodes M",
    "importance": "--failed-links all --failed-nodes M",
    "cascade": "--failed all",
}


def test_every_command_with_times_takes_a_unit():
    for command in COMMANDS.values():
        names = {each.name for each in command.arguments}
        assert ("time_unit" in names) == (command.name in TIMED)
        assert "time_unit" in names or not names & {"horizon", "repair"}


@pytest.mark.parametrize("command", TIMED)
def test_a_command_gives_the_answer_of_files_in_its_unit(command, write, run):
    def answer(*arguments):
        document = run(command, *arguments, *TIMED[command].split(), "--json").json
        del document["notes"], document["settings"]["nodes"]
        return document

    write(LINKS.format("repair", 1.5, "linear(2, 9)", 12), "days.csv")
    write(NODES.format("repair", 14, 3.5), "nodes_days.csv")
    write(LINKS.format("repair_h", 36, "linear(48, 216)", 288), "hours.csv")
    write(NODES.format("Repair time [weeks]", 2, 0.5), "weeks.csv")
    write('links = "hours.csv"\nnodes = "weeks.csv"\ntime-unit = "days"\n', "study.toml")
    wanted = answer("days.csv", "--nodes", "nodes_days.csv", "--time-unit", "days")
    assert wanted["settings"]["time_unit"] == "days"
    assert answer("study.toml") == wanted
    assert answer("hours.csv", "--nodes", "nodes_days.csv", "--time-unit", "days") == wanted


def test_without_a_unit_the_header_s_is_taken_and_told(write):
    result = uncres.evaluate(one_link(write, "repair (min)", 4), drop=1)
    assert result.links[0].expected_response == pytest.approx(1 - 4 / 2 / 10)
    assert result.settings["time_unit"] == "minutes"
    assert any(note.startswith("The unit of time is minutes") for note in result.notes)
    assert "time_unit" not in python_call(result)


def test_the_nodes_unit_leads_where_only_nodes_fail(write):
    nodes = write("id,repair (days)\nS,2\n", "nodes.csv")
    network = one_link(write, "repair (hours)", 36, nodes=nodes)
    assert uncres.plan_recovery(network, failed_nodes="S").order[0].end == 2
    both = uncres.plan_recovery(network, failed_nodes="S", failed_links="1", crews=2)
    assert sorted(repair.end for repair in both.order) == [36, 48]


def test_a_cascade_s_money_does_not_depend_on_the_unit(write):
    nodes = write(NODES.format("repair (days)", 60, 15), "nodes.csv")
    network = uncres.read_network(write("from,to\nS,M\nM,T\n"), nodes=nodes)
    months = uncres.simulate_cascade(network, failed="all", interest=0.1)
    hours = uncres.simulate_cascade(network, failed="all", interest=0.1, time_unit="hours")
    assert [step.end for step in months.steps] == [0.5, 1, 3]
    assert [step.end for step in hours.steps] == [360, 720, 2160]
    for result in (months, hours):
        assert result.value == pytest.approx(9 / math.sqrt(1.1) + 4 / 1.1 + 5 / 1.1**3)
        assert result.lost_revenue == pytest.approx(9 * 15 + 4 * 30 + 5 * 90)


def test_a_closed_form_is_in_the_unit(write):
    form = uncres.closed_form(one_link(write, "repair_h", 36), 1, drop=1, time_unit="days")
    assert form.inverse(0.5) == pytest.approx(1 - 1.5 / 2 / 10)


def test_copies_of_a_network_keep_its_units(write):
    network = one_link(write, "repair_h", 36, nodes=write("id,repair_weeks\nS,1\n", "nodes.csv"))
    nx.write_graphml(network.to_networkx(), "copy.graphml")
    for copy in (
        network.subnetwork("1"),
        pickle.loads(pickle.dumps(network)),
        uncres.from_networkx(network.to_networkx()),
        uncres.read_network("copy.graphml"),
        uncres.evaluate(network, time_unit="weeks").network,
    ):
        plan = uncres.plan_recovery(copy, failed_links=1, failed_nodes="S", time_unit="days")
        durations = sorted(repair.end - repair.start for repair in plan.order)
        assert durations == pytest.approx([1.5, 7])


def test_records_have_units_as_tables_do(write):
    data = {"capacity": 10, "repair_hours": 36}
    graph = nx.DiGraph([("S", "T", data)])
    nx.write_graphml(graph, "roads.graphml")
    line = {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}
    feature = {"type": "Feature", "geometry": line, "properties": {"from": "S", "to": "T", **data}}
    write(json.dumps({"type": "FeatureCollection", "features": [feature]}), "roads.geojson")
    networks = [uncres.read_network(name) for name in ("roads.graphml", "roads.geojson")]
    for network in (*networks, uncres.from_networkx(graph)):
        assert in_days(network).value == 1.5


@pytest.mark.parametrize(
    ("line", "picture", "words", "label"),
    [
        ("evaluate road7", "performance", "over the 10 weeks after", "Time (weeks)"),
        ("evaluate road7 --horizon 1 --explain 1", "performance", "H = 1 week is", "Time (weeks)"),
        ("recover road7 --failed-links 1,2", None, "in weeks, up to 3 weeks", "Time (weeks)"),
        ("cascade metro9", "revenue", "At week", "Weeks"),
    ],
)
def test_the_unit_labels_the_output(line, picture, words, label, write, run):
    drawing = ["--out", "plot.svg", *(["--picture", picture] if picture else [])]
    assert words in run(*line.split(), "--time-unit", "weeks", *drawing).words
    with open("plot.svg", encoding="utf-8") as plot:  # noqa: PTH123
        assert label in plot.read()
