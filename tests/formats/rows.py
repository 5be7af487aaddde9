"""Links as rows, for the tests that take the same rows through several readers."""

import csv
import io

import networkx as nx


def arcs(network):
    """Each direction that can be travelled, with its link's capacity."""
    links, ids = network.links, network.nodes.id
    found = []
    for tail, head, size, one_way in zip(
        links.tail, links.head, links.capacity, links.directed, strict=True
    ):
        found.append((ids[tail], ids[head], size))
        if not one_way:
            found.append((ids[head], ids[tail], size))
    return sorted(found)


def as_csv(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(key for row in rows for key in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def as_graph(rows):
    graph = nx.MultiDiGraph()
    for row in rows:
        data = {key: cell for key, cell in row.items() if key not in ("from", "to") and cell != ""}
        graph.add_edges_from([(row["from"], row["to"], data)])
    return graph


def chain(header, cells, **others):
    """Links from node 0 to 1, from 1 to 2 and so on, with one cell each."""
    return [
        {"from": str(row), "to": str(row + 1), "capacity": 1, header: cell, **others}
        for row, cell in enumerate(cells)
    ]
