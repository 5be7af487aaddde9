"""From tables of raw cells to a checked network. Every format ends here.

The steps run in the order in which their notes are shown, and the first fault stops them.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from uncres._frozen import FrozenMap
from uncres.formats.networks.centroids import with_closed_centroids
from uncres.formats.networks.chosen_columns import require_chosen_columns
from uncres.formats.networks.contents import Contents, reference_system
from uncres.formats.networks.id_checks import check_ids
from uncres.formats.networks.in_use import without_what_is_not_in_use
from uncres.formats.networks.lines.joining import with_junctions
from uncres.formats.networks.links import build_links, capacity_remedy
from uncres.formats.networks.node_ids import with_ids_of_links
from uncres.formats.networks.node_totals import without_totals
from uncres.formats.networks.nodes import build_nodes
from uncres.formats.networks.numbering import number_nodes
from uncres.formats.networks.orientation import with_plain_directions
from uncres.formats.networks.osm import with_unpacked_tags
from uncres.formats.networks.road_capacities import with_estimated_capacities
from uncres.formats.networks.time_columns import TimeUnits, read_time_units
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.table import Table
from uncres.formats.unused_options import notes_on_chosen_columns, notes_on_one_way_links
from uncres.network.link_names import name_header
from uncres.network.model import Network, Nodes, Provenance


def build_network(contents: Contents, reading: ReadingOptions) -> Network:
    """Check what a reader found, and make a network of it."""
    require_chosen_columns(contents, reading)
    contents = with_junctions(contents, reading)
    node_rows = tuple(without_totals(table, contents.links) for table in contents.nodes)
    contents = replace(contents, nodes=node_rows)
    column_notes = notes_on_chosen_columns([contents.links, *contents.nodes], reading)
    node_tables = with_ids_of_links(contents.nodes, contents.links)
    contents = replace(contents, nodes=with_closed_centroids(node_tables, contents.links))
    contents = _as_travelled(contents, reading)
    link_table = contents.links
    if reading.wants_estimates:
        link_table = with_estimated_capacities(link_table, reading)
    names = name_header(link_table.attributes)
    if names is not None:
        link_table = link_table.with_used(names)
    table_notes = [note for table in (link_table, *contents.nodes) for note in table.notes]

    numbering = number_nodes(contents.nodes, link_table, contents.other_nodes)
    id_notes = check_ids(link_table, numbering)
    link_times = read_time_units([link_table])
    node_times = read_time_units(contents.nodes)
    nodes, node_notes = build_nodes(numbering, contents.closed_zones, reading, node_times.repair)
    links, link_notes = build_links(link_table, numbering, reading, link_times.repair)
    return Network(
        nodes=nodes,
        links=links,
        origin=link_table.origin,
        provenance=_provenance(contents, reading, link_times, node_times),
        settings=FrozenMap(_settings_used(reading, nodes)),
        notes=(
            *table_notes,
            *id_notes,
            *node_notes,
            *link_notes,
            *link_times.notes,
            *node_times.notes,
            *column_notes,
            *notes_on_one_way_links(links, reading),
        ),
    )


def _as_travelled(contents: Contents, reading: ReadingOptions) -> Contents:
    """Only what is in use, with each link running the way that its traffic does."""
    contents = replace(contents, links=with_unpacked_tags(contents.links))
    contents = without_what_is_not_in_use(contents, reading)
    links = with_plain_directions(contents.links, contents.row_kind, reading)
    return replace(contents, links=links)


def _settings_used(reading: ReadingOptions, nodes: Nodes) -> dict[str, Any]:
    """The options, with the sources and sinks as they turned out, whoever named them."""
    sources = np.flatnonzero(np.isinf(nodes.supply))
    sinks = np.flatnonzero(np.isinf(nodes.demand))
    return {
        **reading.as_settings(),
        "source": tuple(nodes.id[node] for node in sources),
        "sink": tuple(nodes.id[node] for node in sinks),
    }


def _provenance(
    contents: Contents, reading: ReadingOptions, link_times: TimeUnits, node_times: TimeUnits
) -> Provenance:
    node_headers: dict[str, str] = {}
    for table in contents.nodes:
        node_headers |= _headers_used(table)
    return Provenance(
        format=contents.format,
        encoding=contents.links.encoding,
        columns=FrozenMap(_headers_used(contents.links)),
        node_columns=FrozenMap(node_headers),
        crs=reference_system(contents),
        files=contents.files,
        unit=contents.links.unit,
        capacity_remedy=capacity_remedy(contents.links),
        time_columns=FrozenMap(link_times.columns),
        node_time_columns=FrozenMap(node_times.columns),
        warnings=contents.warnings,
        options_given=reading.given,
    )


def _headers_used(table: Table) -> dict[str, str]:
    """The header of each column. In a format without headers a column goes by its own name."""
    return dict(table.taken) or {name: name for name in table.columns}
