"""Breadth-first search from one vertex, tuned for being run many times on the same graph."""

from __future__ import annotations

import numpy as np

from explorer.algorithms.basic.traversal import UNREACHED, spread
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bytes, Integers, Ints, Unsigned
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

ARCS_PER_SLICE = 4_000_000


class Adjacency:
    """A graph's rows, in any order. Unsigned indices spare a test for negatives: a third of the time."""

    def __init__(self, indptr: Integers, indices: Integers) -> None:
        self.indptr: Unsigned = indptr.view(np.uint32)
        self.indices: Unsigned = indices.view(np.uint32)
        self.indptr.flags.writeable = self.indices.flags.writeable = False
        self.n = len(indptr) - 1
        self.degrees: Unsigned = self.indptr[1:] - self.indptr[:-1]

    @classmethod
    def of(cls, graph: Graph) -> Adjacency:
        return cls(graph.indptr, graph.indices)

    def search(self, source: int) -> tuple[Ints, Unsigned]:
        """The distances from the source (or UNREACHED), and the reached vertices, nearest first. O(n + m)."""
        distance = np.full(self.n, UNREACHED, dtype=np.int32)
        queue = np.empty(self.n + 1, dtype=np.uint32)
        unseen = np.ones(self.n, dtype=np.uint8)
        return distance, queue[: _search(self.indptr, self.indices, source, distance, queue, unseen)]

    def renumbered(self, order: Unsigned) -> Adjacency:
        """The same graph with order[v] as its vertex v. In search order, neighbours lie close in memory."""
        indptr, indices = np.zeros_like(self.indptr), np.empty_like(self.indices)
        _renumber(self.indptr, self.indices, order, inverse(order), indptr, indices)
        return Adjacency(indptr, indices)


def search_from_each(graph: Graph, sources: Ints, progress: Progress) -> Ints:
    """The sources' eccentricities by a plain search each, in time linear in the source's component."""
    distance = np.full(graph.n, UNREACHED, dtype=np.int32)
    queue, found = np.empty_like(distance), np.empty_like(sources)
    done = 0
    while done < len(sources):
        progress.check()
        done = _search_from_each(graph.indptr, graph.indices, sources, done, distance, queue, found)
    return found


def inverse(order: Unsigned) -> Unsigned:
    place = np.empty_like(order)
    place[order] = np.arange(len(order), dtype=np.uint32)
    return place


@kernel(inline="always")
def enqueue_neighbours(
    indptr: Unsigned, indices: Unsigned, vertex: int, wanted: Bytes, queue: Unsigned, end: int
) -> int:
    """Moves the wanted neighbours into the queue, which needs one spare place, and returns its new end.

    Writing every neighbour and advancing by 0 or 1 avoids a branch that no processor can predict.
    """
    for arc in range(indptr[vertex], indptr[vertex + 1]):
        neighbour = indices[arc]
        queue[np.uint32(end)] = neighbour
        end += np.int64(wanted[neighbour])  # type: ignore[assignment]
        wanted[neighbour] = 0
    return end


@kernel
def _search(
    indptr: Unsigned, indices: Unsigned, source: int, distance: Ints, queue: Unsigned, unseen: Bytes
) -> int:
    n = len(distance)
    queue[0] = source
    unseen[source] = 0
    start, end, level = 0, 1, 0
    unseen_arcs = len(indices)
    while start < end:
        layer_end, layer_arcs = end, 0
        for place in range(start, layer_end):
            vertex = queue[place]
            distance[vertex] = level
            layer_arcs += np.int64(indptr[vertex + 1] - indptr[vertex])  # type: ignore[assignment]
        unseen_arcs -= layer_arcs
        if end == n:
            break
        if layer_arcs > 3 * (n - end) + unseen_arcs // 4 + n // 4:
            # The layer is so heavy that the unseen vertices find it sooner than it finds them.
            for vertex in range(n):
                if unseen[vertex]:
                    for arc in range(indptr[vertex], indptr[vertex + 1]):
                        if distance[indices[arc]] == level:
                            queue[end] = vertex
                            unseen[vertex] = 0
                            end += 1
                            break
        else:
            for place in range(start, layer_end):
                end = enqueue_neighbours(indptr, indices, queue[place], unseen, queue, end)
        start = layer_end
        level += 1
    return end


@kernel
def _renumber(
    indptr: Unsigned,
    indices: Unsigned,
    order: Unsigned,
    number: Unsigned,
    new_indptr: Unsigned,
    new_indices: Unsigned,
) -> None:
    filled = 0
    for place in range(len(order)):
        vertex = order[place]
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            new_indices[filled] = number[indices[arc]]
            filled += 1
        new_indptr[place + 1] = filled


@kernel
def _search_from_each(
    indptr: Ints, indices: Ints, sources: Ints, done: int, distance: Ints, queue: Ints, found: Ints
) -> int:
    arcs = 0
    while done < len(sources) and arcs < ARCS_PER_SLICE:
        queue[0] = sources[done]
        distance[queue[0]] = 0
        end = spread(indptr, indices, distance, queue, 0, 1)
        found[done] = distance[queue[end - 1]]
        for vertex in queue[:end]:
            distance[vertex] = UNREACHED
            arcs += indptr[vertex + 1] - indptr[vertex]
        done += 1
    return done
