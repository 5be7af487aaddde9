"""`cascade`: close some stations and plan their repair, or sweep an attack over all of them."""

from dataclasses import replace

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError, at, counted, listing
from uncres._frozen import FrozenMap
from uncres._progress import OnProgress, Progress
from uncres._rows import Rows
from uncres._workers import Workers
from uncres.network.ids import select_or_all
from uncres.network.model import Network
from uncres.network.time_units import factor_between
from uncres.topology.cascade import Cascade, Station
from uncres.topology.effort import require_time
from uncres.topology.hops import betweenness, efficiency
from uncres.topology.maintenance import MOST_COMPARED, MaintenanceProblem, Reopening
from uncres.topology.options import CascadeOptions
from uncres.topology.spread import StationLoads
from uncres.topology.sweep import ATTACKS, MOST_POINTS, SweepPoint, sweep_attacks
from uncres.topology.tracks import Tracks, make_tracks
from uncres.uncertain.batch import repair_times
from uncres.uncertain.families import Constant

# A sweep's cascades skip points, and its networks soon fall apart. So the estimate of its time
# takes this many points to cost as much as the efficiency of the intact network. The value is
# rough: a lower one refuses more sweeps that would be quick, and a higher one admits slow ones.
_POINTS_PER_INTACT_EFFICIENCY = 20
# A station without a repair time of its own needs this long for each of its tracks.
_MONTHS_PER_TRACK = 0.5


def analyse_cascade(
    network: Network, options: CascadeOptions, workers: Workers, progress: OnProgress
) -> Cascade:
    tracks = make_tracks(network, options.parallel)
    _require_time_for_efficiency(tracks, options)
    progress(Progress("Measuring efficiency"))
    load, load_notes = _station_loads(network, tracks)
    intact = Cascade(
        settings=_settings_of(options, network),
        notes=(*tracks.notes, *load_notes),
        network=network,
        efficiency_before=efficiency(tracks.adjacency, np.ones(tracks.station_count, bool)),
        steps=Rows.from_records(Reopening, []),
        nodes=Rows.from_records(Station, []),
        sweep=Rows.from_records(SweepPoint, []),
    )
    if not options.sweep:
        return _with_closures(intact, tracks, load, options)
    points = sweep_attacks(tracks, load, options, workers, progress)
    return replace(intact, sweep=points, notes=(*intact.notes, *workers.notes))


def _require_time_for_efficiency(tracks: Tracks, options: CascadeOptions) -> None:
    if options.sweep:
        curves = len(ATTACKS) * len(options.tolerances)
        points = curves * min(tracks.station_count, MOST_POINTS)
        measurements = points / _POINTS_PER_INTACT_EFFICIENCY
    else:
        measurements = 2  # before and after
    # One measurement searches all arcs from every station.
    steps = measurements * tracks.station_count * len(tracks.adjacency.head)
    require_time(steps, options.max_minutes, "measuring its efficiency")


def _station_loads(network: Network, tracks: Tracks) -> tuple[Floats, list[str]]:
    """Each station's load before anything closes, and notes on it."""
    load = network.nodes.load[tracks.node_of_station]
    if np.isnan(load).all():
        note = (
            "No node has a load, so each got its betweenness: one trip between every two stations."
        )
        return betweenness(tracks.adjacency), [note]
    missing = tracks.station_ids[~np.isfinite(load)].tolist()
    if missing:
        raise InputError(
            f"{network.origin}: there is no load for {counted(len(missing), 'node')}, "
            f"{listing(missing)}; give every node a load, with 0 for none, or give no loads"
        )
    return load, []


def _settings_of(options: CascadeOptions, network: Network) -> FrozenMap:
    """The settings as a result lists them, before any station is looked up."""
    return FrozenMap(
        {
            "attack": None,
            "failed": None,
            "sweep": options.sweep,
            "tolerance": options.tolerances if options.sweep else options.tolerances[0],
            "fare": options.fare,
            "interest": options.interest,
            "belief": options.belief,
            "time_unit": options.time_unit,
            "parallel": options.parallel,
            "max_minutes": options.max_minutes,
            "seed": options.seed,
            **network.settings,
        }
    )


def _with_closures(
    intact: Cascade, tracks: Tracks, load: Floats, options: CascadeOptions
) -> Cascade:
    """Complete the intact network's result: close the named stations, and plan the repairs."""
    network = intact.network
    is_attack = options.attack is not None
    setting = "attack" if is_attack else "failed"
    with at(setting):
        named_ids = options.attack if is_attack else options.failed
        nodes, id_notes = select_or_all(
            named_ids or (), network.nodes.id, "node", network.nodes.name
        )
    named = tracks.station_of_node[nodes].tolist()

    stations = StationLoads(tracks.adjacency, load, options.tolerances[0])
    if is_attack:
        rounds = stations.attack(named)
    else:
        stations.is_open[named] = False
        rounds = [named]
    closed = np.flatnonzero(~stations.is_open)

    repair_time, repair_notes = _repair_times(network, tracks, closed, options)
    problem = MaintenanceProblem(
        ids=tracks.station_ids[closed],
        load=load[closed],
        repair_time=repair_time,
        time_unit=options.time_unit,
        fare=options.fare,
        interest=options.interest,
    )
    best = problem.schedule(problem.best_order())
    notes = [*intact.notes, *id_notes, *repair_notes]
    if len(closed) > MOST_COMPARED:
        notes.append(f"Importance by step is left out past {MOST_COMPARED} closed stations.")

    found_ids = tuple(network.nodes.id[node] for node in nodes)
    return replace(
        intact,
        settings=FrozenMap({**intact.settings, setting: found_ids}),
        notes=tuple(notes),
        failed=_ids_in_file_order(network, tracks, closed),
        rounds=tuple(_ids_in_file_order(network, tracks, members) for members in rounds),
        shed=stations.shed,
        efficiency_after=efficiency(tracks.adjacency, stations.is_open),
        order=best.order,
        value=best.value,
        lost_revenue=best.lost_revenue,
        steps=best.steps,
        greedy=problem.schedule(problem.greedy_order()),
        nodes=_station_rows(network, tracks, load, stations.load, rounds),
    )


def _repair_times(
    network: Network, tracks: Tracks, stations: Ints, options: CascadeOptions
) -> tuple[Floats, list[str]]:
    """These stations' repair times at the options' belief and in their unit, and notes on them."""
    own = [network.nodes.repair[node] for node in tracks.node_of_station[stations]]
    month = float(factor_between("months", options.time_unit))
    usual = tracks.degree[stations] * _MONTHS_PER_TRACK * month
    laws = [law or Constant(time) for law, time in zip(own, usual, strict=True)]
    notes = []
    if None in own:
        assumed = counted(own.count(None), "station")
        notes.append(f"The repair time of {assumed} was taken as half a month a link.")
    times = repair_times(laws, options.belief, notes)
    return times, notes


def _ids_in_file_order(
    network: Network, tracks: Tracks, stations: Ints | list[int]
) -> tuple[str, ...]:
    return tuple(network.nodes.id[node] for node in np.sort(tracks.node_of_station[stations]))


def _station_rows(
    network: Network, tracks: Tracks, load: Floats, final_load: Floats, rounds: list[list[int]]
) -> Rows[Station]:
    round_of_station = np.full(tracks.station_count, None)
    for number, members in enumerate(rounds):
        round_of_station[members] = number
    return Rows(
        Station,
        id=network.nodes.id,
        name=network.nodes.name,
        load=load[tracks.station_of_node],
        final_load=final_load[tracks.station_of_node],
        round=round_of_station[tracks.station_of_node],
    )
