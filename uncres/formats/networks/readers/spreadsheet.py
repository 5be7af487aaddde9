"""A network in a table of links: a text file, or a workbook that may hold its nodes too."""

from dataclasses import replace
from pathlib import Path

from uncres.formats.options import ReadingOptions
from uncres.formats.tables import workbook
from uncres.formats.tables.columns import NODES, fold
from uncres.formats.tables.finding import find_table, headers, read_table
from uncres.formats.tables.table import Contents


def read_links(path: Path, reading: ReadingOptions) -> Contents:
    found = headers(path, reading)
    schema = reading.link_schema
    if any({"name", "bus0", "bus1"} <= set(each.cells) for each in found):  # from PyPSA
        schema = schema.extended(id=("name",))
    links = read_table(path, schema, reading, found)
    if (
        "bus" in fold(links.taken["from"])
        and "directed" not in links.columns
        and not reading.undirected
    ):
        note = "The links were read as one-way; for power lines, pass --undirected."
        links = replace(links, notes=[*links.notes, note])
    if path.suffix.lower() not in workbook.SUFFIXES:
        return Contents("a text table", links)
    every = found if reading.sheet is None else headers(path, replace(reading, sheet=None))
    own = [
        each for each in every if fold(each.sheet) in NODES.sheets and each.origin != links.origin
    ]
    nodes = find_table(path, own, NODES, reading.for_nodes(links))
    if nodes is None:
        return Contents("a workbook", links)
    nodes = replace(nodes, notes=[*nodes.notes, f"The nodes are from {nodes.origin}."])
    return Contents("a workbook", links, (nodes,))
