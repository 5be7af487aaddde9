"""A network of numbered nodes, from node 1 to the last, written in each format."""

import io
import json

import networkx as nx
import openpyxl


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def collection(*features, **members):
    items = [{"type": "Feature", "properties": p, "geometry": g} for p, g in features]
    return json.dumps({"type": "FeatureCollection", **members, "features": items})


def line(*points):
    return {"type": "LineString", "coordinates": points}


def _lines(form, links):
    return "".join(form.format(*link) for link in links)


def _graphml(links, count):
    graph = nx.MultiDiGraph()
    graph.add_edges_from((tail, head, {"capacity": float(size)}) for tail, head, size in links)
    return "\n".join(nx.generate_graphml(graph))


def _matpower(links, count):
    buses = _lines("{} 1 {} 0;\n", [(n, 1e9 * (n == count)) for n in range(1, count + 1)])
    branches = _lines("{} {} 0 0 0 {} 0 0 0 0 1;\n", links)
    return (
        f"mpc.bus = [\n{buses}];\nmpc.gen = [1 0 0 0 0 0 0 1 1e9 0];\nmpc.branch = [\n{branches}];"
    )


WRITERS = {
    "a.csv": lambda links, count: "from,to,capacity\n" + _lines("{},{},{}\n", links),
    "a.tsv": lambda links, count: "u\tv\tcap\r\n" + _lines("{}\t{}\t{}\r\n", links),
    "a.xlsx": lambda links, count: workbook(roads=[("From", "To", "Capacity"), *links]),
    "a.tntp": lambda links, count: (
        f"<NUMBER OF LINKS> {len(links)}\n" + _lines("{} {} {} ;\n", links)
    ),
    "a.max": lambda links, count: f"p max {count} {len(links)}\n" + _lines("a {} {} {}\n", links),
    "link.csv": lambda links, count: (
        "from_node_id,to_node_id,capacity,lanes\n"
        + _lines("{},{},{},2\n", [(tail, head, size / 2) for tail, head, size in links])
    ),
    "a.geojson": lambda links, count: collection(
        *(({"u": t, "v": h, "capacity": size}, line((t, 0), (h, 1))) for t, h, size in links)
    ),
    "a.graphml": _graphml,
    "a.m": _matpower,
}
