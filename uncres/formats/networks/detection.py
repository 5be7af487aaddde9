"""Which reader a file needs: by its ending, or by its first lines where that says too little."""

import re
from collections.abc import Callable
from pathlib import Path

from uncres._errors import InputError, listing
from uncres.formats.networks.readers import (
    dimacs,
    geojson,
    gmns,
    graphml,
    matpower,
    spreadsheet,
    tntp,
)
from uncres.formats.options import ReadingOptions
from uncres.formats.tables import workbook
from uncres.formats.tables.columns import NODES
from uncres.formats.tables.finding import read_table
from uncres.formats.tables.table import Contents, Table
from uncres.formats.text import read_start

Reader = Callable[[Path, ReadingOptions], Contents]

_READERS: dict[str, Reader] = {
    **dict.fromkeys((".csv", ".tsv", *workbook.SUFFIXES), spreadsheet.read_links),
    ".tntp": tntp.read_links,
    ".geojson": geojson.read_links,
    ".graphml": graphml.read_links,
    ".max": dimacs.read_links,
    ".m": matpower.read_links,
}
_SIGNS: dict[str, Reader] = {
    r"\A\s*\{": geojson.read_links,
    r"\A\s*<(\?xml|!|(\w+:)?graphml)": graphml.read_links,
    tntp.SIGN: tntp.read_links,
    r"^\s*p\s+[a-z]+\s+\d+\s+\d+\s*$": dimacs.read_links,
    r"^\s*mpc\.bus\s*=": matpower.read_links,
}
_CONVERSIONS = {
    ".xls .xlsb .ods .numbers": "save it as .xlsx or CSV",
    ".shp .dbf .gpkg .kml .kmz .gdb": "export its lines from your GIS as GeoJSON",
    ".osm .pbf": "make a graph of it with OSMnx, and save that as GraphML",
    ".zip .gz .bz2 .xz .7z": "unpack it first",
    ".mat": "write it from MATPOWER as a .m file, with savecase",
}


def read_contents(path: Path, reading: ReadingOptions) -> Contents:
    if reading.sheet and path.suffix.lower() not in workbook.SUFFIXES:
        raise InputError(f"sheet: {path} is not a workbook; leave --sheet out")
    return _reader(path)(path, reading)


def read_nodes(path: Path, reading: ReadingOptions) -> Table:
    reader = _reader(path)
    if reader is geojson.read_links:
        return geojson.read_nodes(path, reading)
    if reader is tntp.read_links:
        return tntp.read_nodes(path, reading)
    return read_table(path, NODES, reading)


def _reader(path: Path) -> Reader:
    suffix = path.suffix.lower()
    if path.name.lower() == gmns.LINK_FILE and "from_node_id" in read_start(path)[:10_000].lower():
        return gmns.read_links
    if suffix in _READERS:
        return _READERS[suffix]
    remedy = next(
        (text for endings, text in _CONVERSIONS.items() if suffix in endings.split()), None
    )
    if remedy is None:
        start = read_start(path).replace("\r", "\n")
        for sign, reader in _SIGNS.items():
            if re.search(sign, start[: 2**16], re.MULTILINE | re.IGNORECASE):
                return reader
        if suffix in ("", ".txt", ".dat", ".tab"):
            return spreadsheet.read_links
        remedy = f"the choice is {listing([*_READERS, '.toml', 'a GMNS folder'], most=20)}"
    raise InputError(f"{path}: this kind of file is not read; {remedy}")
