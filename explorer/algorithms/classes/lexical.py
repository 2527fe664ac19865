"""Lexicographic orders by partition refinement: breadth-first search, and sorting neighbourhoods."""

from typing import NamedTuple

import numpy as np

from explorer.algorithms.classes.adjacency import zeros
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.compiled import kernel


class Cells(NamedTuple):
    """An ordered partition. Each cell is a run of `order`."""

    order: Ints
    place: Ints
    cell: Ints
    start: Ints  # of each cell
    child: Ints  # the cell last split off the front of each cell


@kernel
def _refine(indptr: Ints, indices: Ints, pivots: Ints, searching: bool, cells: Cells) -> None:
    """For each pivot in turn, moves its neighbours into new cells in front of their own.

    In a search `pivots` is the order itself, and vertices that have been pivots stay where they are.
    """
    order, place, cell, start, child = cells
    count = 1
    for turn in range(len(pivots)):
        pivot, first_new = pivots[turn], count
        if searching:
            start[cell[pivot]] += 1
        for arc in range(indptr[pivot], indptr[pivot + 1]):
            vertex = indices[arc]
            if searching and place[vertex] <= turn:
                continue
            old = cell[vertex]
            front = start[old]
            if child[old] < first_new:
                child[old], start[count] = count, front
                count += 1
            displaced = order[front]
            order[place[vertex]], place[displaced] = displaced, place[vertex]
            order[front], place[vertex] = vertex, front
            cell[vertex] = child[old]
            start[old] += 1


def _one_cell(graph: Graph) -> Cells:
    order, most = np.arange(graph.n, dtype=np.int32), len(graph.indices) + 1
    return Cells(order, order.copy(), zeros(graph.n), zeros(most), zeros(most))


def lex_bfs(graph: Graph) -> tuple[Ints, Ints]:
    """A lexicographic breadth-first order from vertex 0, and each vertex's place in it.

    Next is always a vertex whose visited neighbours came earliest, compared as words. O(n + m). Source: Rose,
    Tarjan and Lueker (1976).
    """

    def compute() -> tuple[Ints, Ints]:
        cells = _one_cell(graph)
        _refine(graph.indptr, graph.indices, cells.order, True, cells)
        return cells.order, cells.place

    return graph.remember("lexicographic search", compute)


def sorted_rows(matrix: Graph, rows: Ints, columns: Ints) -> Ints:
    """The rows of a symmetric matrix, stably sorted, largest first, as words read in the column order.

    O(n log n + m).
    """
    cells = _one_cell(matrix)
    _refine(matrix.indptr, matrix.indices, columns, False, cells)
    ordered: Ints = rows[np.argsort(cells.start[cells.cell[rows]], kind="stable")]
    return ordered
