import json

import networkx as nx
import pytest

from tests.formats.rows import as_csv, as_graph
from uncres import from_networkx, read_network


@pytest.fixture(params=["csv", "geojson", "graphml", "networkx"])
def read(request, write):
    """Read rows of links through each kind of reader."""

    def read(rows, **options):
        if request.param == "networkx":
            return from_networkx(as_graph(rows), **options)
        contents = {
            "csv": as_csv(rows),
            "geojson": json.dumps({"features": [{"properties": row} for row in rows]}),
            "graphml": "\n".join(nx.generate_graphml(as_graph(rows))),
        }
        return read_network(write(contents[request.param], f"a.{request.param}"), **options)

    return read
