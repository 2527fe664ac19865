"""Induced subgraphs without names, made in linear time, for algorithms that pass over a graph many times."""

import numpy as np

from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.compiled import kernel

# A smaller graph fits in the processor's cache however it is numbered.
WORTH_RENUMBERING = 30_000


def subgraph(graph: Graph, vertices: Integers) -> Graph:
    """The subgraph induced by these distinct vertices; its vertex i is vertices[i]. O(n + their degrees)."""
    return _renumbered(graph, vertices.astype(np.int32), len(vertices), int(graph.degrees[vertices].sum()))


def with_neighbours_close(graph: Graph, keep_numbers: bool = False) -> tuple[Graph, Ints]:
    """A connected graph, renumbered in breadth-first order if it is large, and each vertex's old number.

    O(n + m). Searches in it then find a vertex's neighbours close by in memory.
    """
    if keep_numbers or graph.n < WORTH_RENUMBERING:
        return graph, np.arange(graph.n, dtype=np.int32)
    order = np.zeros(graph.n, dtype=np.int32)
    return _renumbered(graph, order, 1, 2 * graph.m), order


def in_old_order(values: Ints, old_number: Ints) -> Ints:
    restored = np.empty_like(values)
    restored[old_number] = values
    return restored


def _renumbered(graph: Graph, order: Ints, known: int, most_arcs: int) -> Graph:
    number = np.full(graph.n, -1, dtype=np.int32)
    number[order[:known]] = np.arange(known, dtype=np.int32)
    row_ends, rows = np.zeros(len(order) + 1, dtype=np.int32), np.empty(most_arcs, dtype=np.int32)
    _copy_rows(graph.indptr, graph.indices, order, known, number, row_ends, rows)
    sorted_rows = np.empty(row_ends[-1], dtype=np.int32)
    _transpose(row_ends, rows, row_ends.copy(), sorted_rows)
    return Graph(row_ends, sorted_rows)


@kernel
def _copy_rows(
    indptr: Ints, indices: Ints, order: Ints, known: int, number: Ints, row_ends: Ints, rows: Ints
) -> None:
    """Fills order[known:] with further vertices as it meets them, so that one pass searches and copies."""
    end = 0
    for place in range(len(order)):
        for arc in range(indptr[order[place]], indptr[order[place] + 1]):
            neighbour = indices[arc]
            if number[neighbour] < 0:
                if known == len(order):
                    continue
                number[neighbour] = known
                order[known] = neighbour
                known += 1
            rows[end] = number[neighbour]
            end += 1
        row_ends[place + 1] = end


@kernel
def _transpose(row_ends: Ints, rows: Ints, free_place: Ints, sorted_rows: Ints) -> None:
    """The graph is symmetric, so this changes nothing but to sort each row."""
    for vertex in range(len(row_ends) - 1):
        for arc in range(row_ends[vertex], row_ends[vertex + 1]):
            sorted_rows[free_place[rows[arc]]] = vertex
            free_place[rows[arc]] += 1
