"""The graph as Python sets, and the demands that several checkers make."""

from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import pairwise
from typing import Any

from explorer.model.graph import Graph

# A checker returns the classes for which the certificate proves its answer, or raises Invalid.
Checker = Callable[["Sets", Any], Collection[str]]

BIPARTITE_CLASSES = {
    "tree",
    "bipartite",
    "chordal_bipartite",
    "modular",
    "median",
    "bipartite_retract",
    "partial_cube",
}
TRIANGULATED_CLASSES = {"maximal_planar", "apollonian", "planar_retract"}


class Invalid(Exception):
    """The certificate does not hold."""


def require(condition: object) -> None:
    if not condition:
        raise Invalid


class Sets:
    def __init__(self, graph: Graph) -> None:
        self.n, self.m = graph.n, graph.m
        self.around: list[set[int]] = [set(graph.neighbours(vertex).tolist()) for vertex in range(graph.n)]

    def vertices(self, values: Iterable[int], count: int | None = None) -> list[int]:
        vertices = [int(value) for value in values]
        require(all(0 <= vertex < self.n for vertex in vertices) and count in (None, len(vertices)))
        return vertices

    def distinct(self, values: Iterable[int], count: int | None = None) -> list[int]:
        vertices = self.vertices(values, count)
        require(len(set(vertices)) == len(vertices))
        return vertices

    def numbers(self, values: Iterable[int]) -> list[int]:
        """One for each vertex."""
        numbers = [int(value) for value in values]
        require(len(numbers) == self.n)
        return numbers

    def path(self, values: Iterable[int]) -> list[int]:
        path = self.distinct(values)
        require(len(path) >= 2 and all(v in self.around[u] for u, v in pairwise(path)))
        return path

    def cycle(self, values: Iterable[int]) -> list[int]:
        cycle = self.path(values)
        require(len(cycle) >= 3 and cycle[0] in self.around[cycle[-1]])
        return cycle

    def edges_among(self, vertices: Iterable[int]) -> int:
        chosen = set(vertices)
        return sum(len(self.around[vertex] & chosen) for vertex in chosen) // 2

    def is_clique(self, vertices: Collection[int]) -> bool:
        return 2 * self.edges_among(vertices) == len(vertices) * (len(vertices) - 1)

    def common(self, vertices: Sequence[int]) -> set[int]:
        """The vertices joined to all of these."""
        require(vertices)
        return set.intersection(*sorted((self.around[vertex] for vertex in vertices), key=len))

    def distances(self, source: int) -> dict[int, int]:
        distance, queue = {source: 0}, [source]
        for vertex in queue:
            for other in self.around[vertex]:
                if other not in distance:
                    distance[other] = distance[vertex] + 1
                    queue.append(other)
        return distance

    def pieces_without(self, deleted: Iterable[int]) -> list[set[int]]:
        """The components of what is left."""
        left, pieces = set(range(self.n)) - set(deleted), []
        while left:
            queue = [left.pop()]
            for vertex in queue:
                queue += self.around[vertex] & left
                left -= self.around[vertex]
            pieces.append(set(queue))
        return pieces

    def require_connected(self) -> None:
        require(self.n > 0 and len(self.distances(0)) == self.n)

    def is_proper(self, colour: Sequence[int]) -> bool:
        return all(colour[u] != colour[v] for u in range(self.n) for v in self.around[u])

    def sides(self) -> list[int]:
        """Those of a graph that is required to be bipartite."""
        side = [-1] * self.n
        for root in range(self.n):
            if side[root] < 0:
                for vertex, distance in self.distances(root).items():
                    side[vertex] = distance % 2
        require(self.is_proper(side))
        return side

    def delete(self, vertex: int) -> None:
        for other in self.around[vertex] - {vertex}:
            self.around[other].remove(vertex)
        self.around[vertex] = set()

    def add_loops(self) -> None:
        for vertex, around in enumerate(self.around):
            around.add(vertex)
