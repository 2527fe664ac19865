"""Small tools on adjacency arrays that the recognisers share."""

from collections.abc import Callable

import numpy as np

from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Integers, Ints
from explorer.runtime.compiled import inlined_kernel, kernel

NONE = -1


@inlined_kernel
def find_arc(indptr: Ints, indices: Ints, tail: int, head: int) -> int:
    """The place of `head` among the neighbours of `tail`, or NONE."""
    low, end = int(indptr[tail]), int(indptr[tail + 1])
    size = end - low
    while size > 1:
        half = size >> 1
        low += half if indices[low + half] <= head else 0
        size -= half
    return low if low < end and indices[low] == head else NONE


def nones(size: int) -> Ints:
    array = np.empty(size, dtype=np.int32)
    array.fill(NONE)
    return array


def zeros(size: int) -> Ints:
    return np.zeros(size, dtype=np.int32)


@kernel
def _insert_loops(indptr: Ints, indices: Ints, looped: Ints) -> None:
    for vertex in range(len(indptr) - 1):
        loop = indptr[vertex] + vertex
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            if indices[arc] < vertex:
                looped[loop] = indices[arc]
                loop += 1
            else:
                looped[arc + vertex + 1] = indices[arc]
        looped[loop] = vertex


def with_loops(graph: Graph) -> Graph:
    """The closed neighbourhoods, as a graph of which only `n` and the adjacency arrays are meaningful."""

    def compute() -> Graph:
        looped = zeros(len(graph.indices) + graph.n)
        _insert_loops(graph.indptr, graph.indices, looped)
        return Graph(np.add(graph.indptr, np.arange(graph.n + 1), dtype=np.int32), looped)

    return graph.remember("closed neighbourhoods", compute)


def bipartite_double(graph: Graph) -> Graph:
    """Two copies of the vertices, with v joined to n + u for each neighbour u. O(n + m)."""
    indptr = np.concatenate((graph.indptr, graph.indptr[1:] + graph.indptr[-1]))
    return Graph(indptr, np.concatenate((graph.indices + graph.n, graph.indices)))


def near(graph: Graph, chosen: Bools) -> Bools:
    """The chosen vertices and their neighbours."""
    reached = chosen.copy()
    reached[graph.indices[np.repeat(chosen, graph.degrees)]] = True
    return reached


def shortest_prefix(length: int, is_bad: Callable[[int], bool]) -> int:
    """The least size in 0..length that is bad, given that `length` is and that badness is monotone.

    Small sizes are tried first, as they are cheap and obstructions tend to be near.
    """
    good, bad = -1, min(length, 7)
    while bad < length and not is_bad(bad):
        good, bad = bad, min(length, 4 * bad)
    while bad - good > 1:
        middle = (good + bad) // 2
        good, bad = (good, middle) if is_bad(middle) else (middle, bad)
    return bad


def minimal_subset(order: Integers, is_bad: Callable[[Integers], bool]) -> Integers:
    """A minimal bad subset of k vertices, early in the order, after O(k log n) tests."""

    def with_prefix(size: int) -> bool:
        return is_bad(np.concatenate((needed, order[:size])))

    needed = order[:0]
    while size := shortest_prefix(len(order), with_prefix):
        needed, order = np.append(needed, order[size - 1]), order[: size - 1]
    return needed
