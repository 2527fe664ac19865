"""Maximum matchings, with the set that proves them maximum.

networkx's general matching gives no such set, cannot be cancelled, and takes cubic time on sparse graphs.
"""

from collections import deque

import numpy as np

from explorer.algorithms.basic.degeneracy import peeling
from explorer.model.graph import Graph
from explorer.runtime.arrays import Longs
from explorer.runtime.progress import Progress

FREE = -1


def maximum_matching(graph: Graph, progress: Progress) -> tuple[Longs, Longs]:
    """Each vertex's mate or FREE, and a barrier: a set that attains the Tutte–Berge formula.

    O(nm log n). Source: the blossom algorithm of Edmonds (1965).
    """

    def compute() -> tuple[Longs, Longs]:
        search = _Search(graph, progress)
        for root in peeling(graph).order.tolist():
            if search.mate[root] == FREE:
                search.grow(root)
        return np.array(search.mate, np.int64), np.array(sorted(search.barrier), np.int64)

    return graph.remember("matching", compute)


class _Search:
    def __init__(self, graph: Graph, progress: Progress) -> None:
        self.graph, self.progress = graph, progress
        self.mate = [FREE] * graph.n
        self.barrier: set[int] = set()  # the inner vertices of the trees that could not grow
        self.towards_base: dict[int, int] = {}  # has the outer vertices of the present tree
        self.before: dict[int, int] = {}  # the step along an edge outside the matching, towards the root

    def grow(self, root: int) -> None:
        """Grows an alternating tree, until a path from the root enlarges the matching."""
        mate, queue = self.mate, deque([root])
        outer, before = self.towards_base, self.before = {root: root}, {}
        while queue:
            self.progress.check()
            vertex = queue.popleft()
            for other in self.graph.neighbours(vertex).tolist():
                if other in outer:
                    if self._base(vertex) != self._base(other):
                        queue.extend(self._shrink(vertex, other))
                elif other not in before and other not in self.barrier:
                    before[other] = vertex
                    if mate[other] == FREE:
                        return self._augment(other)
                    outer[mate[other]] = mate[other]
                    queue.append(mate[other])
        self.barrier.update(before.keys() - outer.keys())

    def _augment(self, end: int) -> None:
        while end != FREE:
            vertex = self.before[end]
            self.mate[end], self.mate[vertex], end = vertex, end, self.mate[vertex]

    def _base(self, vertex: int) -> int:
        link = self.towards_base
        while link[vertex] != vertex:
            link[vertex] = vertex = link[link[vertex]]
        return vertex

    def _common_base(self, first: int, second: int) -> int:
        """Climbs from both in turn, so that the work is within twice the blossom's size."""
        seen = set()
        while first == FREE or (first := self._base(first)) not in seen:
            if first != FREE:
                seen.add(first)
                first = FREE if self.mate[first] == FREE else self.before[self.mate[first]]
            first, second = second, first
        return first

    def _shrink(self, first: int, second: int) -> list[int]:
        """Shrinks the odd cycle that this edge closes. Returns the inner vertices that become outer."""
        base, new = self._common_base(first, second), []
        merged: list[int] = []
        for vertex, across in (first, second), (second, first):
            while self._base(vertex) != base:
                self.before[vertex], across = across, self.mate[vertex]
                if across not in self.towards_base:
                    self.towards_base[across] = across
                    new.append(across)
                merged += vertex, across
                vertex = self.before[across]
        for vertex in merged:
            self.towards_base[self._base(vertex)] = base
        return new
