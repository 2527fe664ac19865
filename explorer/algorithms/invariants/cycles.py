"""Girth and triangles."""

import math

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.degeneracy import peeling
from explorer.algorithms.basic.witnesses import Cycle, Labelling, Witness
from explorer.algorithms.classes.cycles import shortest_cycle
from explorer.algorithms.classes.wording import around
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints, Longs
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

VERTICES_PER_CHECK = 64


class Triangles(Labelling):
    kind, label = "triangles", "Triangles through the vertex"


def girth(graph: Graph, progress: Progress) -> Answer:
    """The length of a shortest cycle, infinite in a forest. O(nm); see `shortest_cycle`."""
    cycle = shortest_cycle(graph, progress)
    if not len(cycle):
        return Answer.exactly(math.inf, Witness("The graph has no cycle."))
    return Answer.exactly(len(cycle), Cycle(f"No cycle is shorter than {around(graph, cycle)}.", cycle))


@kernel
def _count_triangles(start: Ints, later: Ints, first: int, last: int, seen_from: Ints, count: Longs) -> None:
    for vertex in range(first, last):
        for second in later[start[vertex] : start[vertex + 1]]:
            seen_from[second] = vertex
            for third in later[start[second] : start[second + 1]]:
                if seen_from[third] == vertex:
                    count[vertex] += 1
                    count[second] += 1
                    count[third] += 1


def triangles(graph: Graph, progress: Progress) -> Answer:
    """The number of triangles. O(m · degeneracy), after Chiba and Nishizeki (1985)."""
    peeled, seen_from, count = peeling(graph), np.full(graph.n, -1, np.int32), np.zeros(graph.n, np.int64)
    for first in range(0, graph.n, VERTICES_PER_CHECK):
        progress.check()
        last = min(first + VERTICES_PER_CHECK, graph.n)
        _count_triangles(peeled.later_start, peeled.later, first, last, seen_from, count)
    text = "Each triangle is counted at its three corners."
    return Answer.exactly(int(count.sum()) // 3, Triangles(text, count))
