"""Totally balanced matrices: those without the incidence matrix of a cycle as a submatrix.

Sort the rows and the columns as words, largest first, until both are sorted. The matrix is totally balanced
exactly if it then has no Γ: a zero with ones to its right, below it and in the corner between them.
"""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.traversal import path_avoiding
from explorer.algorithms.classes.adjacency import NONE, bipartite_double, find_arc, nones
from explorer.algorithms.classes.lexical import sorted_rows
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress


@dataclass(frozen=True, eq=False)
class Sorting:
    rows: Ints
    cycle: Integers  # rows and columns in turn, each with ones at its two neighbours here only; or empty

    @property
    def balanced(self) -> bool:
        return len(self.cycle) == 0


@kernel
def _previous_ones(indptr: Ints, indices: Ints, order: Ints, last: Ints, previous: Ints) -> None:
    for line in order:
        for arc in range(indptr[line], indptr[line + 1]):
            previous[arc], last[indices[arc]] = last[indices[arc]], line


@kernel
def _find_gamma(
    indptr: Ints, indices: Ints, rows: Ints, above: Ints, left: Ints
) -> tuple[int, int, int, int]:
    """The lower row, right column, upper row and left column of a Γ, or NONE.

    If there is a Γ, then some one makes a Γ with the nearest ones above it and to its left.
    """
    for row in rows:
        for arc in range(indptr[row], indptr[row + 1]):
            if above[arc] != NONE:
                other = left[find_arc(indptr, indices, indices[arc], row)]
                if other != NONE and find_arc(indptr, indices, above[arc], other) == NONE:
                    return int(row), int(indices[arc]), int(above[arc]), int(other)
    return NONE, NONE, NONE, NONE


def sort_matrix(matrix: Graph, order: Ints, progress: Progress) -> Sorting:
    """Sorts a symmetric matrix from the given order until it is free of Γ, or a Γ lies on a cycle.

    A round takes O(m log n); few are needed when the first order is a search's. Source: Lubiw (1987).
    """
    indptr, indices = matrix.indptr, matrix.indices
    above, left = nones(len(indices)), nones(len(indices))
    rows = columns = order
    while True:
        rows = sorted_rows(matrix, rows, columns)
        progress.check()
        columns = sorted_rows(matrix, columns, rows)
        progress.check()
        _previous_ones(indptr, indices, rows, nones(matrix.n), above)
        _previous_ones(indptr, indices, columns, nones(matrix.n), left)
        progress.check()
        gamma = _find_gamma(indptr, indices, rows, above, left)
        if gamma[0] == NONE:
            return Sorting(rows, rows[:0])
        progress.check()
        if len(cycle := _cycle_through(matrix, *gamma)):
            return Sorting(rows, cycle)
        progress.check()


def _cycle_through(matrix: Graph, lower: int, right: int, upper: int, left: int) -> Integers:
    """A shortest cycle submatrix through a Γ, or nothing. Once the matrix is sorted, there always is one."""
    double, n = bipartite_double(matrix), matrix.n
    barred = np.concatenate((double.neighbours(lower), double.neighbours(n + right)))
    path = path_avoiding(double, upper, n + left, barred)
    return np.append(path % n, (lower, right)) if len(path) else path
