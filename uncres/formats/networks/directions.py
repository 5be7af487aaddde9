"""Which way each link may be travelled, by whichever columns of its table say so.

The column `directed` comes first. Without it `oneway`, `two_way` or `dir` decides, and a road of
OpenStreetMap has a direction even with no tag. A link of which nothing is said is one-way, unless
the user passed `--undirected`. Where that may come as a surprise, a reader adds one of the notes at
the end of this module, and it is withdrawn if directions are found after all.
"""

from typing import NamedTuple

import numpy as np

from uncres._arrays import Flags, Ints
from uncres._errors import counted, quote
from uncres._values import to_flag
from uncres.formats.networks import osm
from uncres.formats.networks.contents import RowKind
from uncres.formats.networks.direction_codes import (
    Column,
    Decoded,
    Travel,
    decode_direction,
    decode_one_way,
    decode_two_way,
)
from uncres.formats.networks.opposites import any_has_opposite, share_with_opposite
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import fold
from uncres.formats.tables.table import Table
from uncres.formats.tables.words import find_header, texts_under, word_of

_ONE_WAY_HEADERS = ("oneway", "is_oneway")
_TWO_WAY_HEADERS = ("two_way", "is_two_way", "bidirectional", "is_bidirectional", "undirected")
_DIRECTION_HEADERS = (
    *("dir", "direction", "link_dir", "oneway_dir", "dir_travel", "travel_dir"),
    *("travel_direction", "direction_of_travel", "trafdir", "traffic_direction"),
)

_POWER_LINE_NOTE = "The links were read as one-way; for power lines, pass --undirected."
_DRAWN_LINE_NOTE = "Each line is one-way, as it was drawn; if not, pass --undirected."


class Directions(NamedTuple):
    links: Table  # with notes on what was assumed
    travel: Ints  # a `Travel` for each row
    is_half: Flags  # whether a row is one of the two that a two-way road has


def one_way_flags(links: Table, reading: ReadingOptions) -> list[bool]:
    """For each link, whether it is one-way, once `orientation` has made `directed` plain."""
    return links.read("directed", to_flag, not reading.undirected)


def read_directions(links: Table, kind: RowKind, reading: ReadingOptions) -> Directions:
    links = with_dir_flags(links)
    if _has_own_directed(links, reading):
        return _by_directed(links, kind)
    if kind == RowKind.UNDIRECTED_EDGE:
        return _of_undirected_graph(links, _unstated(links))

    is_osm = osm.is_osm(links) or "highway" in reading.column
    one_way_header = links.taken.get("directed") or find_header(links, _ONE_WAY_HEADERS)
    if one_way_header is None:
        links, travel = _by_other_columns(links)
        if _are_untagged_roads(links, travel, kind, reading):
            links, travel = _with_osm_defaults(links, travel)
        return _whole_roads(links, travel)

    decoded = decode_one_way(links, _column(links, one_way_header), is_tag=is_osm)
    links = links.with_taken(directed=one_way_header).with_notes(*decoded.notes)
    travel = decoded.travel
    if is_osm or kind == RowKind.DIRECTED_EDGE:
        is_half = np.isin(travel, (Travel.BOTH, Travel.UNSTATED))
        if _lists_both_directions(links, kind, is_half):
            note = (
                "Each direction of a two-way road has its own link, so all were taken as one-way."
            )
            return Directions(links.with_notes(note), np.full(links.size, Travel.ALONG), is_half)
    if is_osm:
        links = links.with_notes(*_lost_order_notes(links, kind, travel))
        return _whole_roads(*_with_osm_defaults(links, travel))
    links, travel = _refined_by_other_columns(links, travel)
    return _whole_roads(*_with_blanks_settled(links, travel, one_way_header, reading))


def _whole_roads(links: Table, travel: Ints) -> Directions:
    return Directions(links, travel, is_half=np.zeros(links.size, bool))


def _unstated(links: Table) -> Ints:
    return np.full(links.size, Travel.UNSTATED)


def _column(links: Table, header: str) -> Column:
    if header == links.taken.get("directed"):
        return Column(header, links.read("directed", str, ""))
    return Column(header, texts_under(links, header))


def _has_own_directed(links: Table, reading: ReadingOptions) -> bool:
    """Whether `directed` is there under that name, or was chosen by the user or set by a reader."""
    if "directed" not in links.columns:
        return False
    return "directed" in reading.column or fold(links.taken.get("directed", "")) != "oneway"


def _by_directed(links: Table, kind: RowKind) -> Directions:
    column = Column(links.taken.get("directed", "directed"), links.read("directed", str, ""))
    travel, notes = decode_one_way(links, column, is_tag=False)
    links = links.with_notes(*notes)
    if kind == RowKind.UNDIRECTED_EDGE:
        return _of_undirected_graph(links, travel)
    # A one-way link whose `oneway` says no is half of a road, as in a graph from `to_networkx`.
    return Directions(links, travel, (travel != Travel.BOTH) & _is_tagged(links, Travel.BOTH))


def _is_tagged(links: Table, travel: Travel) -> Flags:
    """The rows whose `oneway` gives this direction, in a table where that does not decide."""
    header = find_header(links, _ONE_WAY_HEADERS)
    if header is None:
        return np.zeros(links.size, bool)
    column = Column(header, texts_under(links, header))
    return np.equal(decode_one_way(links, column, is_tag=True).travel, travel)


def _of_undirected_graph(links: Table, travel: Ints) -> Directions:
    """An undirected graph does not say which end a one-way street starts at."""
    travel = np.where(travel == Travel.UNSTATED, Travel.BOTH, travel)
    lost = _is_tagged(links, Travel.ALONG) & (travel == Travel.BOTH)
    if lost.any():
        links = links.with_notes(
            f"The graph is undirected, so {counted(lost.sum(), 'one-way road')} became two-way; "
            "give a directed graph, or each edge a 'from' and a 'to'."
        )
    return _whole_roads(links, travel)


def _by_other_columns(links: Table) -> tuple[Table, Ints]:
    """The directions that a column such as `two_way` or `dir` gives."""
    decoded: Decoded | None = None
    header = find_header(links, _TWO_WAY_HEADERS)
    if header is not None:
        decoded = decode_two_way(links, _column(links, header))
    if decoded is None:
        header = find_header(links, _DIRECTION_HEADERS)
        if header is not None:
            decoded = decode_direction(links, _column(links, header))
    if header is None or decoded is None:
        return links, _unstated(links)

    travel = decoded.travel
    links = links.with_notes(*decoded.notes)
    if (travel == Travel.UNSTATED).all():
        return links, travel
    if fold(header) in map(fold, _DIRECTION_HEADERS) and _only_labels_rows(links, travel):
        note = (
            f"Each direction has a row of its own, so {quote(header)} was taken as a label and "
            f"ignored; if it is not, pass --column directed={header}."
        )
        return links.with_notes(note), _unstated(links)
    two_way = (travel == Travel.BOTH).sum()
    note = f"Directions are from {quote(header)}, which makes {counted(two_way, 'link')} two-way."
    if "directed" not in links.taken:
        links = links.with_taken(directed=header)
    return links.with_used(header).with_notes(note), travel


def _only_labels_rows(links: Table, travel: Ints) -> bool:
    """Whether two codes merely tell a row from its opposite, as a timetable's 0 and 1 do."""
    codes = set(np.unique(travel).tolist())
    if len(codes) != 2 or Travel.ALONG not in codes or Travel.UNSTATED in codes:
        return False
    return share_with_opposite(links, travel != Travel.ALONG) == 1


def _refined_by_other_columns(links: Table, travel: Ints) -> tuple[Table, Ints]:
    """`oneway` may say that a street is one-way, and leave it to another column which way."""
    refined_links, other = _by_other_columns(links)
    is_turned = (travel == Travel.ALONG) & (other == Travel.AGAINST)
    is_filled = (travel == Travel.UNSTATED) & (other != Travel.UNSTATED)
    if not (is_turned | is_filled).any():
        return links, travel
    return refined_links, np.where(is_turned | is_filled, other, travel)


def _with_blanks_settled(
    links: Table, travel: Ints, header: str, reading: ReadingOptions
) -> tuple[Table, Ints]:
    """A `oneway` that marks only the one-way links leaves the two-way ones empty."""
    is_blank = travel == Travel.UNSTATED
    if not is_blank.any():
        return links, travel
    marks_only_one_way = not is_blank.all() and not (travel == Travel.BOTH).any()
    is_two_way = reading.undirected or marks_only_one_way
    taken_as = "two-way" if is_two_way else "one-way"
    note = f"Took {counted(is_blank.sum(), 'link')} with no {quote(header)} as {taken_as}."
    if is_two_way:
        travel = np.where(is_blank, Travel.BOTH, travel)
    return links.with_notes(note), travel


def _lists_both_directions(links: Table, kind: RowKind, is_two_way: Flags) -> bool:
    """Whether most two-way roads have a row for each direction, as in OSMnx's directed graphs."""
    return kind != RowKind.WHOLE_ROAD and share_with_opposite(links, is_two_way) > 1 / 2


def _lost_order_notes(links: Table, kind: RowKind, travel: Ints) -> list[str]:
    """OSMnx lists a two-way road once only in an undirected graph, where u and v have no order."""
    has_only_u_and_v = kind == RowKind.ROW and links.taken.get("from") == "u"
    has_both_kinds = (travel == Travel.BOTH).any() and (travel == Travel.ALONG).any()
    if not (has_only_u_and_v and has_both_kinds and osm.is_from_osmnx(links)):
        return []
    return [
        "This looks like a graph that OSMnx made undirected, where a one-way road need not run "
        "from 'u' to 'v'. They were read so; export the directed graph, or keep 'from' and 'to'."
    ]


def _are_untagged_roads(links: Table, travel: Ints, kind: RowKind, reading: ReadingOptions) -> bool:
    """Whether a table with no `oneway` has one row for each road of OpenStreetMap."""
    if kind == RowKind.DIRECTED_EDGE or osm.is_from_osmnx(links):
        return False
    if not (travel == Travel.UNSTATED).any() or not osm.has_road_classes(links):
        return False
    if osm.way_id_header(links) is not None:
        return share_with_opposite(links, travel == Travel.UNSTATED) <= 1 / 2
    # A table made by hand may borrow the classes, and give its directions in another way.
    return not reading.undirected and not any_has_opposite(links)


def _with_osm_defaults(links: Table, travel: Ints) -> tuple[Table, Ints]:
    is_untagged = travel == Travel.UNSTATED
    if not is_untagged.any():
        return links, travel
    is_implied = is_untagged & osm.is_implied_one_way(links)
    is_two_way = is_untagged & ~is_implied
    if is_two_way.any():
        note = f"Took {counted(is_two_way.sum(), 'road')} with no 'oneway' as two-way."
        links = links.with_notes(note)
    if is_implied.any():
        note = (
            f"Took {counted(is_implied.sum(), 'road')} with no 'oneway' as one-way, being a "
            "motorway or a roundabout."
        )
        links = osm.with_tags_used(links, "highway", "junction").with_notes(note)
    return links, np.select([is_implied, is_two_way], [Travel.ALONG, Travel.BOTH], travel)


def with_dir_flags(links: Table) -> Table:
    """Fill the gaps in `directed` from GMNS's `dir_flag`.

    A flag of 0 means that a link is undirected or that it has no shape, so it decides only for a
    link with a shape. 1 and -1 give the order of the shape's points, and not that of the traffic.
    """
    header = find_header(links, ["dir_flag"])
    if header is None or header in links.taken.values():
        return links
    directed = np.array(links.read("directed", str, ""), object)
    texts = texts_under(links, header)
    zeros = {text for text in set(texts) if word_of(text) == "0"}
    is_flagged = np.array([text in zeros for text in texts]) & (directed == "")
    if not is_flagged.any():
        return links

    has_shape = np.array(links.read("geometry", str, ""), object) != ""
    shape_ids = find_header(links, ["geometry_id"])
    if shape_ids is not None:
        has_shape |= np.array(texts_under(links, shape_ids), object) != ""
    is_two_way = is_flagged & has_shape
    is_doubtful = is_flagged & ~has_shape
    links = links.with_taken(dir_flag=header)
    if is_doubtful.any():
        links = links.with_notes(
            f"A 'dir_flag' of 0 was ignored on {counted(is_doubtful.sum(), 'link')} with no "
            "geometry, where it need not mean two-way; fill in 'directed'."
        )
    if not is_two_way.any():
        return links
    directed[is_two_way] = "no"
    note = f"Took {counted(is_two_way.sum(), 'link')} with a 'dir_flag' of 0 as two-way."
    return links.with_columns(directed=directed.tolist()).with_notes(note)


def blank_cell_notes(links: Table, reading: ReadingOptions) -> list[str]:
    """For a format in which every link ought to have a `directed`."""
    blank = links.read("directed", str, "").count("")
    return [_blank_cell_note(blank, reading)] if blank else []


def _blank_cell_note(count: int, reading: ReadingOptions) -> str:
    default = "two-way" if reading.undirected else "one-way"
    return f"Took {counted(count, 'link')} with no 'directed' as {default}."


def unstated_notes(is_unstated: Flags, reading: ReadingOptions) -> list[str]:
    """For a table that gives the direction of only some of its links."""
    if not is_unstated.any():
        return []
    default = "two-way" if reading.undirected else "one-way"
    return [f"Took {counted(is_unstated.sum(), 'link')} with no direction as {default}."]


def power_line_notes(links: Table, reading: ReadingOptions) -> list[str]:
    """For a table whose links run between buses, and so probably carry power both ways."""
    if "bus" in fold(links.taken["from"]) and _all_one_way_by_default(links, reading):
        return [_POWER_LINE_NOTE]
    return []


def drawn_line_notes(links: Table, reading: ReadingOptions) -> list[str]:
    """For lines on a map, whose direction of drawing is often an accident."""
    return [_DRAWN_LINE_NOTE] if _all_one_way_by_default(links, reading) else []


def _all_one_way_by_default(links: Table, reading: ReadingOptions) -> bool:
    return "directed" not in links.columns and not reading.undirected


def without_default_notes(links: Table, reading: ReadingOptions) -> Table:
    """Withdraw the notes which say that no link has a direction of its own."""
    all_blank = _blank_cell_note(links.size, reading)
    return links.without_notes(_POWER_LINE_NOTE, _DRAWN_LINE_NOTE, all_blank)
