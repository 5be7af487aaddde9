"""Which links are one-way, and which way they run.

The column `directed` decides. Where it is blank or missing a link is one-way, unless the user
passed `--undirected`. Tables from OpenStreetMap have rules of their own. Where the default may
come as a surprise, a reader adds one of the notes at the end of this module.
"""

from dataclasses import replace

from uncres._errors import counted
from uncres._values import to_flag
from uncres.formats.networks import osm
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.columns import fold
from uncres.formats.tables.table import Table


def one_way_flags(links: Table, reading: ReadingOptions) -> list[bool]:
    """For each link, whether it is one-way."""
    return links.read("directed", to_flag, not reading.undirected)


def with_osm_directions(links: Table, reading: ReadingOptions) -> Table:
    """Turn OpenStreetMap's `oneway` into a plain `directed`. Other tables stay as they are.

    OSMnx has a row for each direction of a two-way road, and a raw export has one row for both.
    """
    if not _has_osm_oneway(links, reading):
        return links
    ends = list(zip(links.read("from", str, ""), links.read("to", str, ""), strict=True))
    one_way = [osm.is_one_way(tag) for tag in links.columns["directed"]]
    if _lists_both_directions(ends, one_way):
        note = "Each direction of a two-way road has its own link, so all were taken as one-way."
        return links.with_columns(directed=[True] * links.size).with_notes(note)
    return _with_tagged_directions(links, ends, one_way)


def _has_osm_oneway(links: Table, reading: ReadingOptions) -> bool:
    if "directed" in reading.column:
        return False
    is_from_osm = osm.is_osm(links) or "highway" in reading.column
    return is_from_osm and fold(links.taken.get("directed", "")) == "oneway"


def _lists_both_directions(ends: list[tuple[str, str]], one_way: list[bool]) -> bool:
    """Whether more than half of the two-way rows have a row in the opposite direction."""
    listed = set(ends)
    two_way = [pair for pair, is_one_way in zip(ends, one_way, strict=True) if not is_one_way]
    with_opposite = sum((head, tail) in listed for tail, head in two_way)
    return with_opposite > len(two_way) / 2


def _with_tagged_directions(
    links: Table, ends: list[tuple[str, str]], one_way: list[bool]
) -> Table:
    tags = links.columns["directed"]
    tails = []
    heads = []
    for (start, end), tag in zip(ends, tags, strict=True):
        is_reversed = osm.runs_against_drawing(tag)
        tails.append(end if is_reversed else start)
        heads.append(start if is_reversed else end)

    notes = list(links.notes)
    untagged = sum(not osm.values_of(tag) for tag in tags)
    if untagged:
        notes.append(f"Took {counted(untagged, 'road')} with no 'oneway' as two-way.")
    columns = {**links.columns, "from": tails, "to": heads, "directed": one_way}
    return replace(links, columns=columns, notes=notes)


def blank_cell_notes(links: Table, reading: ReadingOptions) -> list[str]:
    """For a format in which every link ought to have a `directed`."""
    blank = links.read("directed", str, "").count("")
    if not blank:
        return []
    default = "two-way" if reading.undirected else "one-way"
    return [f"Took {counted(blank, 'link')} with no 'directed' as {default}."]


def power_line_notes(links: Table, reading: ReadingOptions) -> list[str]:
    """For a table whose links run between buses, and so probably carry power both ways."""
    if "bus" in fold(links.taken["from"]) and _all_one_way_by_default(links, reading):
        return ["The links were read as one-way; for power lines, pass --undirected."]
    return []


def drawn_line_notes(links: Table, reading: ReadingOptions) -> list[str]:
    """For lines on a map, whose direction of drawing is often an accident."""
    if _all_one_way_by_default(links, reading):
        return ["Each line is one-way, as it was drawn; if not, pass --undirected."]
    return []


def _all_one_way_by_default(links: Table, reading: ReadingOptions) -> bool:
    return "directed" not in links.columns and not reading.undirected
