"""Giving `from` and `to` to a table of lines that name no nodes.

Lines always meet where their ends do. Ways of OpenStreetMap also meet at the inner points that they
share, as that format defines. Other lines do so only with `--snap`, which closes gaps too. Without
it the same search runs, and its findings become a warning.

A known node at a junction gives it its id. The other junctions are numbered as they are met: first
the ends of the lines, and then the places where lines were split.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, count
from typing import NamedTuple

import numpy as np

from uncres._arrays import Floats, Ints
from uncres._errors import InputError, counted, listing, note_on_unused
from uncres._values import to_finite
from uncres.formats.networks import directions, osm
from uncres.formats.networks.contents import Contents, reference_system
from uncres.formats.networks.in_use import in_use_flags
from uncres.formats.networks.lines.drawing import Drawing, Meeting, Stops, draw, interpolate
from uncres.formats.networks.lines.gaps import snap
from uncres.formats.networks.lines.levels import Levels, headers_of_levels, levels_of
from uncres.formats.networks.lines.nearby import TooCrowdedError
from uncres.formats.networks.lines.parts import chain_of
from uncres.formats.networks.lines.pieces import pieces_of, shape_of, shapes_between, with_pieces
from uncres.formats.networks.lines.remarks import Remarks
from uncres.formats.networks.lines.vertices import shared_vertices
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.table import Table
from uncres.network.geometry import Line
from uncres.network.ids import canonical

# A dead end this many metres from a line is warned of. Junctions with more lines lie that near to
# other roads by design, as where a ramp leaves, so they are warned of only at the lesser distance.
_SUSPECT_DEAD_END = 1.0
_SUSPECT_JUNCTION = 0.1


class _Lines(NamedTuple):
    points: list[Line]
    row: Ints  # A row has several lines only if its parts do not form one.


class _KnownNodes(NamedTuple):
    ids: list[str]
    xy: Floats


class _Found(NamedTuple):
    stops: Stops
    notes: list[str]
    warnings: list[str]  # These are among the notes.


def with_junctions(contents: Contents, reading: ReadingOptions) -> Contents:
    """The contents with the nodes of every link, if the reader left those to be found."""
    if contents.lines is None:
        if reading.snap is None:
            return contents
        note = note_on_unused(["snap"], "the links name their nodes")
        return replace(contents, links=contents.links.with_notes(note))

    links, lines = _chained(osm.with_unpacked_tags(contents.links), contents.lines, reading)
    known = _known_nodes(contents.nodes)
    in_use = in_use_flags(links, reading)
    if not in_use.any():  # Such a file is refused later, with the reason.
        in_use[:] = True
    drawing = draw(lines.points, known.xy, reference_system(contents), in_use[lines.row])
    remarks = Remarks(links, lines.row.tolist(), known.ids)
    levels = levels_of(links, lines.row, drawing)
    stops, notes, warnings = _find_stops(drawing, levels, remarks, _is_osm(links), reading.snap)

    names = _names(drawing, stops, known.ids, _reserved_ids(contents, known))
    node_count = len(set(compress(names, stops.is_in_use(drawing))))
    summary = (
        "The lines name no nodes, so they were joined at their ends, which gives "
        f"{counted(node_count, 'node')}; 'uncres info --out FILE.geojson' shows the ids."
    )
    links = links.with_used(*headers_of_levels(links)).with_notes(summary, *notes)
    links = _as_links(links, lines, drawing, stops, names)
    links = links.with_notes(*directions.drawn_line_notes(links, reading))
    return replace(contents, links=links, lines=None, warnings=tuple(warnings))


def _is_osm(links: Table) -> bool:
    # Other maps have a column `highway` too, for a road's number.
    has_way_ids = osm.way_id_header(links) is not None or "osmid" in links.attributes
    return has_way_ids or osm.has_road_classes(links)


def _chained(
    links: Table, parts_of_rows: Sequence[Sequence[Line]], reading: ReadingOptions
) -> tuple[Table, _Lines]:
    """One line for each row, and the table with the shapes of those that were put in order."""
    points: list[Line] = []
    rows = []
    shapes = links.read("geometry", str, None)
    turned = []
    for row, parts in enumerate(parts_of_rows):
        chain = chain_of(parts) if parts else None
        if chain is None:
            if not parts or reading.snap is None:
                raise _not_one_line(links, row, has_parts=bool(parts))
            points += parts
            rows += [row] * len(parts)
            continue
        points.append(chain.points)
        rows.append(row)
        if chain.is_reordered:
            shapes[row] = shape_of(chain.points)
        if chain.has_turned_part:
            turned.append(links.where(row))
    if turned:
        links = links.with_notes(
            f"Parts were drawn against each other in {listing(turned)}. Such a line was taken to "
            "run the way that most of its length does."
        )
    return links.with_columns(geometry=shapes), _Lines(points, np.array(rows))


def _not_one_line(links: Table, row: int, has_parts: bool) -> InputError:
    snapping = ", pass --snap METRES to make a link of each part" if has_parts else ""
    return InputError(
        f"{links.origin}, {links.where(row)}: it is not one unbroken line, and names no nodes; "
        f"mend it{snapping}, or give every line the properties 'from' and 'to'"
    )


def _known_nodes(tables: Sequence[Table]) -> _KnownNodes:
    """The nodes that have coordinates. A node that two tables place stays where the first does."""
    by_id: dict[str, tuple[str, float, float]] = {}
    for table in tables:
        columns = (table.read(axis, to_finite, math.nan) for axis in ("x", "y"))
        for name, x, y in zip(table.read("id", str, ""), *columns, strict=True):
            if name and not math.isnan(x + y):
                by_id.setdefault(canonical(name), (name, x, y))
    xy = np.array([(x, y) for _, x, y in by_id.values()]).reshape(-1, 2)
    return _KnownNodes([name for name, _, _ in by_id.values()], xy)


def _reserved_ids(contents: Contents, known: _KnownNodes) -> set[str]:
    """A table of nodes without coordinates refers to the junctions by the numbers that they get."""
    own_tables = [table for table in contents.nodes if table.origin == contents.links.origin]
    own_ids = [name for table in own_tables for name in table.read("id", str, "")]
    return set(map(canonical, [*known.ids, *own_ids]))


def _find_stops(
    drawing: Drawing, levels: Levels, remarks: Remarks, is_osm: bool, metres: float | None
) -> _Found:
    vertices = shared_vertices(drawing, levels, is_osm)
    joins_inner_points = is_osm or metres is not None
    stops = vertices.at_all
    notes = remarks.shared(vertices.inner) if joins_inner_points else []
    missed = [] if joins_inner_points else vertices.inner
    apart = vertices.apart
    if metres is not None:
        try:
            snapped = snap(drawing, levels, stops, metres)
        except TooCrowdedError:
            raise InputError(
                f"snap: too many lines lie within {metres:g} m of each other; give a smaller "
                f"distance. {drawing.scale.note}"
            ) from None
        stops = snapped.stops
        notes += remarks.snapped(snapped.closed, metres)
        apart = apart + snapped.apart

    suspects: list[Meeting] = []
    if metres is None or metres < _SUSPECT_DEAD_END:
        try:
            trial = snap(drawing, levels, stops, _SUSPECT_DEAD_END)
        except TooCrowdedError:
            notes.append("The lines lie too close together to be searched for gaps.")
        else:
            suspects = [meeting for meeting in trial.closed if _is_suspect(meeting, is_osm)]
            apart = apart + [meeting for meeting in trial.apart if meeting.gap <= _SUSPECT_JUNCTION]
    warnings = remarks.missed(sorted(missed + suspects))
    notes += [*remarks.apart(apart), *warnings]
    if suspects or metres is not None:
        notes.append(drawing.scale.note)
    return _Found(stops if joins_inner_points else vertices.at_ends, notes, warnings)


def _is_suspect(meeting: Meeting, is_osm: bool) -> bool:
    if meeting.is_dead_end or meeting.is_point:
        return True
    # The junctions of OpenStreetMap are exact, so only its dead ends can be slips.
    return not is_osm and meeting.gap <= _SUSPECT_JUNCTION


def _names(drawing: Drawing, stops: Stops, known_ids: list[str], reserved: set[str]) -> list[str]:
    """The id of the node at each stop."""
    name_of = dict(zip(stops.point_junction.tolist(), known_ids, strict=True))
    new_ids = (name for name in map(str, count(1)) if name not in reserved)
    is_end = stops.is_end(drawing)
    for junction in [*stops.junction[is_end].tolist(), *stops.junction[~is_end].tolist()]:
        if junction not in name_of:
            name_of[junction] = next(new_ids)
    return [name_of[junction] for junction in stops.junction.tolist()]


def _as_links(
    links: Table, lines: _Lines, drawing: Drawing, stops: Stops, names: list[str]
) -> Table:
    starts = stops.piece_starts(drawing)
    along = interpolate(drawing.along, stops.place)
    row = lines.row[drawing.line_at(stops.place[starts])]
    pieces = pieces_of(row, along[starts + 1] - along[starts])
    links = with_pieces(links, pieces)

    shapes = np.array(links.columns["geometry"], object)
    cut = starts[pieces.is_split]
    shapes[pieces.is_split] = shapes_between(drawing, stops.place[cut], stops.place[cut + 1])
    ends = {
        "from": [names[stop] for stop in starts.tolist()],
        "to": [names[stop + 1] for stop in starts.tolist()],
    }
    links = links.with_columns(**ends, geometry=shapes.tolist())
    return replace(links, taken={"from": "from", "to": "to", **links.taken})
