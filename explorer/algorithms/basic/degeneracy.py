"""Peeling a graph by least degree: the order on which cliques and colourings are searched."""

from dataclasses import dataclass

import numpy as np

from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.compiled import kernel


@dataclass(frozen=True, eq=False)
class Peeling:
    order: Ints  # each vertex has at most `core` neighbours after it
    rank: Ints  # each vertex's place in the order
    core: Ints  # the largest k such that the vertex lies in a subgraph of least degree k
    later_start: Ints  # later[later_start[v]:later_start[v + 1]] are the neighbours after v, last first
    later: Ints

    def later_neighbours(self, vertex: int) -> Ints:
        return self.later[self.later_start[vertex] : self.later_start[vertex + 1]]


@kernel
def _peel(indptr: Ints, indices: Ints, degree: Ints, first_of_degree: Ints, order: Ints, rank: Ints) -> None:
    """Keeps the remaining vertices sorted by degree, and leaves in `degree` each one's when it went."""
    for place in range(len(order)):
        vertex = order[place]
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            neighbour = indices[arc]
            if rank[neighbour] > place:
                front = max(first_of_degree[degree[neighbour]], place + 1)
                displaced = order[front]
                order[rank[neighbour]], rank[displaced] = displaced, rank[neighbour]
                order[front], rank[neighbour] = neighbour, front
                first_of_degree[degree[neighbour]] = front + 1
                degree[neighbour] -= 1


@kernel
def _list_later(indptr: Ints, indices: Ints, order: Ints, rank: Ints, free: Ints, later: Ints) -> None:
    for place in range(len(order) - 1, -1, -1):
        vertex = order[place]
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            neighbour = indices[arc]
            if rank[neighbour] < place:
                later[free[neighbour]] = vertex
                free[neighbour] += 1


def peeling(graph: Graph) -> Peeling:
    """The order in which vertices go if one of least degree is deleted again and again.

    O(n log n + m). Source: the smallest-last order of Matula and Beck (1983).
    """

    def compute() -> Peeling:
        degree = graph.degrees.copy()
        order = np.argsort(degree, kind="stable").astype(np.int32)
        rank = np.empty_like(order)
        rank[order] = np.arange(graph.n)
        first_of_degree = np.searchsorted(degree[order], np.arange(degree.max(initial=0) + 1))
        _peel(graph.indptr, graph.indices, degree, first_of_degree.astype(np.int32), order, rank)
        later_start = np.concatenate(([0], np.cumsum(degree))).astype(np.int32)
        later = np.empty(graph.m, dtype=np.int32)
        _list_later(graph.indptr, graph.indices, order, rank, later_start.copy(), later)
        return Peeling(order, rank, np.maximum.accumulate(degree[order])[rank], later_start, later)

    return graph.remember("peeling", compute)
