"""From rows with any kind of direction to plain links, which are one-way as written or two-way.

A row that runs against its order is turned round, and one that is closed both ways is left out. A
two-way road whose directions have values of their own becomes two one-way links, such as 7 and
7-back. So a direction that is barred has no link, whatever the measure of performance.
"""

import json
from dataclasses import replace

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres._errors import InputError, counted, listing, quote
from uncres._values import NO, YES
from uncres.formats.networks import osm
from uncres.formats.networks.contents import RowKind
from uncres.formats.networks.direction_codes import Travel
from uncres.formats.networks.directions import (
    Directions,
    read_directions,
    unstated_notes,
    without_default_notes,
)
from uncres.formats.networks.numbering import with_link_ids
from uncres.formats.networks.paired_columns import (
    Pair,
    attributes_by_direction,
    differs,
    find_pairs,
    is_open,
)
from uncres.formats.networks.road_capacities import LANES_EACH_WAY
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.table import Table
from uncres.formats.tables.words import word_of
from uncres.network.geometry import lines_of, to_geometry

_BACK = "-back"


def with_plain_directions(links: Table, kind: RowKind, reading: ReadingOptions) -> Table:
    """The links with their true ends, and with a `directed` of yes or no."""
    directions = read_directions(links, kind, reading)
    links, travel, _ = directions
    # The ends of an undirected edge have no order, so A to B says nothing there.
    pairs = [] if kind == RowKind.UNDIRECTED_EDGE else find_pairs(links, reading)
    if pairs:
        links, travel = _completed_by_pair(_with_pairs_used(links, pairs), travel, pairs[0])
    is_unstated = travel == Travel.UNSTATED
    if is_unstated.all() and not pairs and not reading.wants_estimates:
        return links if "directed" not in links.columns else _without_directed(links)
    if "directed" not in links.columns and not is_unstated.all():
        links = without_default_notes(links, reading)
        links = links.with_notes(*unstated_notes(is_unstated, reading))
    travel = np.where(is_unstated, Travel.BOTH if reading.undirected else Travel.ALONG, travel)

    has_two_values = _has_two_values(links, pairs)
    lanes = None
    if reading.wants_estimates:
        lanes = _lanes_each_way(directions._replace(travel=travel), pairs)
        links = osm.with_lanes_used(links)
        lacks_capacity = np.array(links.read("capacity", str, ""), object) == ""
        has_two_values |= lacks_capacity & ~np.isclose(*lanes, equal_nan=True)

    is_split = (travel == Travel.BOTH) & has_two_values
    links = _with_changes_told(links, travel, is_split)
    rows, is_against = _rows_of_links(travel, is_split)
    oriented = _oriented(links, rows, is_against, is_split, pairs)
    is_two_way = (travel == Travel.BOTH) & ~is_split
    oriented = oriented.with_columns(directed=_yes_or_no(~is_two_way[rows]))
    if lanes is None:
        return oriented
    along, against = lanes
    own_lanes = np.where(is_against, against[rows], along[rows])
    return oriented.with_columns(**{LANES_EACH_WAY: own_lanes.tolist()})


def _without_directed(links: Table) -> Table:
    """Every cell of it is empty, or a word for empty."""
    return links.with_columns(directed=[""] * links.size)


def _yes_or_no(flags: Flags) -> list[str]:
    cells: list[str] = np.array(["no", "yes"], object)[flags.astype(np.intp)].tolist()
    return cells


def _completed_by_pair(links: Table, travel: Ints, pair: Pair) -> tuple[Table, Ints]:
    """Where nothing else gives a row's direction, it is open in those that have a value."""
    along = is_open(links, pair.along)
    against = is_open(links, pair.against)
    is_decided = (travel == Travel.UNSTATED) & (along | against)
    if not is_decided.any():
        return links, travel
    by_pair = np.select([~against, ~along], [Travel.ALONG, Travel.AGAINST], Travel.BOTH)
    note = (
        f"Took {counted(is_decided.sum(), 'link')} as open in each direction that has a value "
        f"above 0 under {quote(pair.along)} or {quote(pair.against)}."
    )
    links = links.with_used(pair.along, pair.against).with_notes(note)
    return links, np.where(is_decided, by_pair, travel)


def _with_pairs_used(links: Table, pairs: list[Pair]) -> Table:
    for pair in pairs:
        if pair.column is not None:
            links = links.with_taken(**{pair.column: pair.along}).with_used(pair.against)
            links = links.with_notes(
                f"Each direction has its own {pair.column}, from {quote(pair.along)} and "
                f"{quote(pair.against)}."
            )
    return links


def _has_two_values(links: Table, pairs: list[Pair]) -> Flags:
    """Whether one two-way link could not stand for both directions of a row."""
    has_two_values = np.zeros(links.size, bool)
    for pair in pairs:
        if pair.column == "capacity":
            # Even equal capacities are each direction's own, where a two-way link would share one.
            return np.ones(links.size, bool)
        if not pair.is_of_lanes:  # Lanes count only through an estimate of capacity.
            has_two_values |= differs(links, pair)
    return has_two_values


def _lanes_each_way(directions: Directions, pairs: list[Pair]) -> tuple[Floats, Floats]:
    """The lanes along each row and against it, for an estimate of capacity."""
    links, travel, is_half = directions
    along, against = osm.lanes_each_way(links, is_half | (travel == Travel.BOTH))
    for pair in pairs:
        if pair.is_of_lanes:
            along = links.attributes.numbers(pair.along)
            against = links.attributes.numbers(pair.against)
    if not is_half.any():
        return along, against
    # OSMnx says in `reversed` whether a row runs against its way. Without that, the fewer count.
    texts = osm.tag(links, "reversed")
    words = {text: word_of(text) for text in set(texts)}
    is_reversed = np.array([words[text] in YES for text in texts])
    is_as_drawn = np.array([words[text] in NO for text in texts])
    fewer = np.fmin(along, against)
    return np.select([~is_half | is_as_drawn, is_reversed], [along, against], fewer), against


def _with_changes_told(links: Table, travel: Ints, is_split: Flags) -> Table:
    is_closed = travel == Travel.NEITHER
    if is_closed.all():
        raise InputError(f"{links.origin}: every link is closed both ways; correct the directions")
    if is_closed.any() or is_split.any():
        links = with_link_ids(links)
    if is_closed.any():
        ids = [links.columns["id"][row] for row in np.flatnonzero(is_closed).tolist()]
        links = links.with_notes(
            f"Left out {counted(len(ids), 'link')} as closed both ways, by an N: {listing(ids)}."
        )
    turned = (travel == Travel.AGAINST).sum()
    if turned:
        note = f"Turned round {counted(turned, 'link')} whose traffic runs from end to start."
        links = links.with_notes(note)
    if is_split.any():
        first = links.columns["id"][int(is_split.argmax())]
        links = links.with_notes(
            f"Split {counted(is_split.sum(), 'two-way road')} into a link for each direction, such "
            f"as {first} and {first}{_BACK}, since each has values of its own; --both-ways hits "
            "the two together."
        )
        if "cost" in links.columns:
            links = links.with_notes("Each direction of a split road has the road's whole cost.")
    return links


def _rows_of_links(travel: Ints, is_split: Flags) -> tuple[Ints, Flags]:
    """For each link, the row that it comes from and whether it runs against that row."""
    links_of_row = np.select([travel == Travel.NEITHER, is_split], [0, 2], 1)
    rows = np.repeat(np.arange(len(travel)), links_of_row)
    is_second = np.append(False, rows[1:] == rows[:-1])
    return rows, is_second | (travel[rows] == Travel.AGAINST)


def _oriented(
    whole: Table, rows: Ints, is_against: Flags, is_split: Flags, pairs: list[Pair]
) -> Table:
    """A row for each link, with the ends, the shape, the id and the values of its direction."""
    is_same_rows = np.array_equal(rows, np.arange(whole.size))
    links = whole if is_same_rows else whole.take(rows)
    attributes = attributes_by_direction(
        whole.attributes, links.attributes, pairs, rows, is_against
    )
    links = replace(links, attributes=attributes)
    for pair in pairs:
        if pair.column is not None:
            links = links.with_columns(**{pair.column: attributes.numbers(pair.name).tolist()})
    if not is_against.any():
        return links

    changed = [name for name in ("from", "to", "geometry", "id") if name in links.columns]
    columns = {name: list(links.columns[name]) for name in changed}
    for link in np.flatnonzero(is_against).tolist():
        columns["from"][link], columns["to"][link] = columns["to"][link], columns["from"][link]
        if "geometry" in columns:
            columns["geometry"][link] = _reversed_shape(columns["geometry"][link])
        if is_split[rows[link]]:
            columns["id"][link] += _BACK
    return links.with_columns(**columns)


def _reversed_shape(shape: object) -> object:
    """A node without coordinates is placed at an end of a shape, so that must turn round too."""
    geometry = to_geometry(str(shape or ""))
    if geometry is None:
        return shape
    parts = [part[::-1] for part in reversed(lines_of(geometry))]
    coordinates = parts[0] if geometry["type"] == "LineString" else parts
    return json.dumps({**geometry, "coordinates": coordinates})
