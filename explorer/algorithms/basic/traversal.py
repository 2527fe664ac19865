"""Breadth-first search (Moore, 1959) and what follows at once: distances, paths, components, sides."""

from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.compiled import kernel

Index = TypeVar("Index", bound=np.integer[Any])

UNREACHED = -1
BARRED = -2  # a distance that `spread` neither enters nor changes


@kernel
def spread(indptr: Ints, indices: Ints, distance: Ints, queue: Ints, start: int, end: int) -> int:
    """Search on from queue[start:end], whose distances are set. Returns the new end of the queue."""
    while start < end:
        vertex = queue[start]
        start += 1
        further = distance[vertex] + 1
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            neighbour = indices[arc]
            if distance[neighbour] == UNREACHED:
                distance[neighbour] = further
                queue[end] = neighbour
                end += 1
    return end


def search(graph: Graph, sources: ArrayLike) -> tuple[Ints, Ints]:
    """The distances to the nearest source (or UNREACHED), and the reached vertices, nearest first.

    A distance is the least number of edges on a path. O(n + m).
    """
    starts = np.unique(np.asarray(sources, dtype=np.int32))
    distance = np.full(graph.n, UNREACHED, dtype=np.int32)
    queue = np.empty(graph.n, dtype=np.int32)
    distance[starts] = 0
    queue[: len(starts)] = starts
    return distance, queue[: spread(graph.indptr, graph.indices, distance, queue, 0, len(starts))]


def distances_from(graph: Graph, sources: ArrayLike) -> Ints:
    """Each vertex's distance to the nearest source, or UNREACHED. O(n + m)."""
    return search(graph, sources)[0]


@kernel
def _descend(indptr: Ints, indices: Ints, distance: Ints, vertex: int, path: Ints) -> None:
    for step in range(len(path)):
        path[step] = vertex
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            if distance[indices[arc]] == distance[vertex] - 1:
                vertex = indices[arc]
                break


def path_to_source(graph: Graph, distance: Ints, vertex: int) -> Ints:
    """A shortest path from the vertex to a source of the search; empty if it was not reached. O(m)."""
    path = np.empty(distance[vertex] + 1, dtype=np.int32)
    _descend(graph.indptr, graph.indices, distance, int(vertex), path)
    return path


def shortest_path(graph: Graph, start: int, end: int) -> Ints:
    """The vertices of a path with fewest edges, from `start` to `end`; empty if there is none. O(n + m)."""
    return path_to_source(graph, distances_from(graph, end), start)


def distances_avoiding(graph: Graph, source: int, barred: Integers) -> Ints:
    """Distances along paths whose other vertices are not among the barred; negative where there is none."""
    distance, queue = np.full(graph.n, UNREACHED, dtype=np.int32), np.empty(graph.n, dtype=np.int32)
    distance[barred] = BARRED
    distance[source], queue[0] = 0, source
    spread(graph.indptr, graph.indices, distance, queue, 0, 1)
    return distance


def path_avoiding(graph: Graph, start: int, end: int, barred: Integers) -> Ints:
    """A shortest path whose inner vertices are not barred; empty if there is none."""
    return path_to_source(graph, distances_avoiding(graph, end, barred[barred != start]), start)


@dataclass(frozen=True, eq=False)
class Components:
    """Numbered largest first; ties go to the component with the smallest vertex."""

    label: Ints  # each vertex's component
    sizes: Ints
    depth: Ints  # each vertex's distance from the smallest vertex of its component

    @property
    def count(self) -> int:
        return len(self.sizes)


@kernel
def _label_components(indptr: Ints, indices: Ints, depth: Ints, queue: Ints, label: Ints) -> None:
    count = 0
    for root in range(len(label)):
        if depth[root] == UNREACHED:
            depth[root] = 0
            queue[0] = root
            for place in range(spread(indptr, indices, depth, queue, 0, 1)):
                label[queue[place]] = count
            count += 1


def components(graph: Graph) -> Components:
    """The classes of vertices that paths link. O(n log n + m)."""

    def compute() -> Components:
        depth = np.full(graph.n, UNREACHED, dtype=np.int32)
        label = np.empty(graph.n, dtype=np.int32)
        _label_components(graph.indptr, graph.indices, depth, np.empty_like(label), label)
        sizes = np.bincount(label).astype(np.int32)
        if len(sizes) == 1:
            return Components(label, sizes, depth)
        largest_first = np.argsort(-sizes, kind="stable")
        return Components(np.argsort(largest_first).astype(np.int32)[label], sizes[largest_first], depth)

    return graph.remember("components", compute)


def is_connected(graph: Graph) -> bool:
    """Whether there is exactly one component; the graph without vertices has none."""
    return components(graph).count == 1


def sides(graph: Graph) -> Ints | None:
    """Each vertex's side, 0 or 1, with every edge between the two; None if that cannot be. O(n + m)."""

    def compute() -> Ints | None:
        side = components(graph).depth & 1
        return None if np.count_nonzero(side.repeat(graph.degrees) == side.take(graph.indices)) else side

    return graph.remember("sides", compute)


def chain_ends(pointers: NDArray[Index]) -> NDArray[Index]:
    """Where each chain of pointers ends, at an entry that points to itself. O(n log n), by doubling."""
    while not np.array_equal(further := pointers[pointers], pointers):
        pointers = further
    return pointers
