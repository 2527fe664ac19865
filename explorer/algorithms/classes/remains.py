"""A graph that loses vertices as it is folded, and the queue of those that may fold next."""

from typing import NamedTuple

from explorer.algorithms.classes.adjacency import NONE, find_arc
from explorer.runtime.arrays import Ints, Longs
from explorer.runtime.compiled import inlined_kernel, lean_kernel

# The places in `Remains.tally`.
FOLDS, VERTEX, WITNESS, COLOUR, STEPS, STAMP = range(6)
NOT_QUEUED = -2
FEW = 16


class Remains(NamedTuple):
    """The graph that is left. The neighbours of v are the first degree[v] of its `heads`."""

    indptr: Ints
    indices: Ints
    heads: Ints
    reverse: Ints  # the place of each arc's opposite
    degree: Ints
    colour: Ints
    left: Ints  # how many vertices of each colour
    tally: Longs


class Queue(NamedTuple):
    """The vertices that may be covered, in a line for each power of two of the cost of trying them."""

    first: Ints
    last: Ints
    behind: Ints


@lean_kernel
def enqueue(queue: Queue, vertex: int, cost: int) -> None:
    first, last, behind = queue
    if behind[vertex] == NOT_QUEUED:
        level = 0
        while cost >> level > 1:
            level += 1
        if first[level] == NONE:
            first[level] = vertex
        else:
            behind[last[level]] = vertex
        last[level], behind[vertex] = vertex, NONE


@lean_kernel
def prepare(graph: Remains, queue: Queue) -> None:
    indptr, indices, _, reverse, degree, colour, left, _ = graph
    for vertex in range(len(degree)):
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            reverse[arc] = indptr[indices[arc]] + degree[indices[arc]]
            degree[indices[arc]] += 1
        left[colour[vertex]] += 1
        queue.behind[vertex] = NOT_QUEUED
        enqueue(queue, vertex, int(indptr[vertex + 1] - indptr[vertex]))


@lean_kernel
def delete(graph: Remains, queue: Queue, vertex: int) -> None:
    indptr, _, heads, reverse, degree, colour, left, _ = graph
    for arc in range(indptr[vertex], indptr[vertex] + degree[vertex]):
        other = heads[arc]
        if other != vertex:
            degree[other] -= 1
            gap, end = reverse[arc], indptr[other] + degree[other]
            heads[gap] = heads[end]
            reverse[gap] = gap if heads[end] == other else reverse[end]
            reverse[reverse[gap]] = gap
            enqueue(queue, int(other), int(degree[other]))
    left[colour[vertex]] -= 1


@inlined_kernel
def joined(graph: Remains, first: int, second: int) -> bool:
    indptr = graph.indptr
    if indptr[first + 1] - indptr[first] > indptr[second + 1] - indptr[second] + FEW:
        first, second = second, first
    return find_arc(indptr, graph.indices, first, second) != NONE


@inlined_kernel
def joined_to_all(
    graph: Remains, beside: int, colour: int, but: int, wanted: Ints, start: int, end: int
) -> int:
    """A neighbour of `beside` with this colour, other than `but`, joined to all of wanted[start:end]."""
    indptr, _, heads, _, degree, colours, _, tally = graph
    for arc in range(indptr[beside], indptr[beside] + degree[beside]):
        candidate, index = heads[arc], start
        if candidate != but and colours[candidate] == colour and degree[candidate] >= end - start:
            while index < end and joined(graph, int(candidate), int(wanted[index])):
                index += 1
            if index == end:
                tally[STEPS] += end - start
                return int(candidate)
        tally[STEPS] += 1 + index - start
    return NONE


@inlined_kernel
def common_neighbours(graph: Remains, first: int, second: int, found: Ints, count: int) -> int:
    """Appends them to found[:count], and returns the new count."""
    indptr, _, heads, _, degree, _, _, tally = graph
    if degree[second] < degree[first]:
        first, second = second, first
    tally[STEPS] += degree[first]
    for arc in range(indptr[first], indptr[first] + degree[first]):
        if joined(graph, second, int(heads[arc])):
            found[count] = heads[arc]
            count += 1
    return count


@lean_kernel
def widest_neighbour(graph: Remains, vertex: int, colour: int) -> int:
    indptr, _, heads, _, degree, colours, _, _ = graph
    widest = NONE
    for arc in range(indptr[vertex], indptr[vertex] + degree[vertex]):
        if colours[heads[arc]] == colour and (widest == NONE or degree[heads[arc]] > degree[widest]):
            widest = int(heads[arc])
    return widest
