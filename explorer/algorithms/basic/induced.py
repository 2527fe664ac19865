"""Induced copies of a small graph in a large one."""

from collections.abc import Iterator

import numpy as np

from explorer.algorithms.basic.sets import neighbour_sets
from explorer.model.graph import Graph
from explorer.runtime.arrays import Longs
from explorer.runtime.progress import Progress


def induced_copy(graph: Graph, pattern: Graph, progress: Progress) -> Longs | None:
    """For each vertex of the pattern one of the graph, so that exactly the same pairs are edges; or None.

    Backtracking, in O(n·Δ^(k−1)) for a connected pattern of k vertices. networkx's matcher cannot be
    cancelled, and tries all k! arrangements of a clique.
    """
    if pattern.n > graph.n or pattern.m > graph.m:
        return None
    steps = pattern.remember("steps of a search", lambda: _steps(pattern, progress))
    around, image = neighbour_sets(graph, progress), [0] * pattern.n

    def candidates(depth: int) -> Iterator[int]:
        _, joined, apart, twin, degree = steps[depth]
        free = (
            set.intersection(*(around[image[other]] for other in joined)) if joined else set(range(graph.n))
        )
        for other in apart:
            free = free - around[image[other]]
            free.discard(image[other])
        least = -1 if twin is None else image[twin]
        return iter([vertex for vertex in free if vertex > least and len(around[vertex]) >= degree])

    stack = [candidates(0)] if pattern.n else []
    while stack:
        progress.check()
        if (vertex := next(stack[-1], None)) is None:
            stack.pop()
            continue
        image[steps[len(stack) - 1][0]] = vertex
        if len(stack) == pattern.n:
            break
        stack.append(candidates(len(stack)))
    return np.array(image, np.int64) if len(stack) == pattern.n else None


def _steps(pattern: Graph, progress: Progress) -> list[tuple[int, list[int], list[int], int | None, int]]:
    """Each vertex in its turn, the earlier ones that it is and is not joined to, a twin, and its degree.

    Twins can trade places, so their images are only tried in ascending order.
    """
    around, steps = neighbour_sets(pattern, progress), []
    placed: list[int] = []
    left = set(range(pattern.n))
    while left:
        progress.check()
        vertex = max(left, key=lambda each: (len(around[each] - left), len(around[each])))
        joined = [other for other in placed if other in around[vertex]]
        apart = [other for other in placed if other not in around[vertex]]
        twins = [other for other in placed if around[other] - {vertex} == around[vertex] - {other}]
        steps.append((vertex, joined, apart, twins[-1] if twins else None, len(around[vertex])))
        placed.append(vertex)
        left.remove(vertex)
    return steps
