"""Trips as a matrix, with the origins down its side and the destinations along its top."""

from dataclasses import replace
from pathlib import Path

from uncres._errors import quote
from uncres.formats.options import ReadingOptions
from uncres.formats.tables.matrix import read_matrix
from uncres.formats.tables.matrix_finding import Layout
from uncres.formats.tables.table import Table
from uncres.formats.trips.pairs import Pair, table_of_pairs


def read_trips_matrix(layout: Layout, reading: ReadingOptions) -> Table:
    """The matrix as a row for each pair."""
    matrix, columns, false_totals = read_matrix(layout, reading)
    pairs: list[Pair] = []
    for destination, column in columns.items():
        for line, origin, trips in zip(matrix.lines, matrix.columns["from"], column, strict=True):
            pairs.append((line, origin, destination, trips))
    name = Path(matrix.origin).name
    notes = [*matrix.notes, f"In the matrix of {name} the rows were taken as the origins."]
    notes += [
        f"The cells of {quote(label)} are not the sums of the others, so it was taken as a node."
        for label in false_totals
    ]
    # The corner tells whether the ids are those of zones.
    return replace(table_of_pairs(matrix.origin, pairs, notes), taken=matrix.taken)
