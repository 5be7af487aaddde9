"""Many rows (see `design.cuts`) as one sparse matrix, so that a design meets them all at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from uncres._arrays import Flags, Floats, Ints
from uncres.design.cuts.rows import Row


@dataclass(frozen=True)
class RowMatrix:
    """The inequalities `matrix @ x >= least`, with a column for each link.

    Each row is scaled by a power of two, which adds no rounding error, so that its largest number
    is about 1. That makes the deficits of different rows comparable.
    """

    matrix: Any  # A compressed sparse row array of SciPy.
    least: Floats

    @classmethod
    def of(cls, rows: Sequence[Row], link_count: int) -> Self:
        from scipy import sparse

        if not rows:
            return cls(sparse.csr_array((0, link_count)), np.zeros(0))
        largest = [np.abs(row.coefficients).max(initial=abs(row.least)) for row in rows]
        scale = np.ldexp(1.0, -np.frexp(largest)[1])
        lengths = [len(row.links) for row in rows]
        values = np.concatenate([row.coefficients for row in rows]) * np.repeat(scale, lengths)
        links = np.concatenate([row.links for row in rows])
        matrix = sparse.csr_array(
            (values, links, np.cumsum([0, *lengths])), (len(rows), link_count)
        )
        return cls(matrix, scale * [row.least for row in rows])

    def with_rows(self, rows: Sequence[Row]) -> Self:
        from scipy import sparse

        if not rows:
            return self
        more = self.of(rows, self.matrix.shape[1])
        matrix = sparse.vstack([self.matrix, more.matrix], format="csr")
        return type(self)(matrix, np.concatenate([self.least, more.least]))

    def deficits(self, new: Flags) -> Floats:
        """By row, how far a design with these new links falls short. Above 0 it breaks the row."""
        deficits: Floats = self.least - self.matrix @ new.astype(float)
        return deficits

    def dense(self, rows: Ints) -> tuple[Ints, Floats]:
        """The links that occur in some rows, and those rows' coefficients of them."""
        part = self.matrix[rows]
        links = np.unique(part.indices)
        return links, part[:, links].toarray()

    def columns(self, links: Ints) -> Floats:
        """For each of these links, its coefficient in every row."""
        columns: Floats = self.matrix[:, links].T.toarray()
        return columns
