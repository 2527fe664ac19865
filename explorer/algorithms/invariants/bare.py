"""Values without their witnesses, for filters. On a small graph the witness would be most of the work."""

import math
from collections.abc import Callable
from itertools import pairwise

from explorer.algorithms import distances
from explorer.algorithms.basic.answers import Value
from explorer.algorithms.basic.cliques import colour_order, larger_clique
from explorer.algorithms.basic.sets import bits
from explorer.algorithms.basic.traversal import components, is_connected
from explorer.algorithms.classes.cycles import shortest_cycle
from explorer.algorithms.colouring.chromatic_number import colourings
from explorer.algorithms.distances.small import TINY_VERTICES, grow_balls
from explorer.algorithms.invariants import cycles
from explorer.algorithms.invariants.distances import eccentricity
from explorer.model.graph import Graph
from explorer.runtime.progress import OutOfTime, Progress

Measure = Callable[[Graph, Progress], Value]

# Up to this many edges, Python's integers as vertex sets beat the setting up of a kernel.
FEW_EDGES = 250


def _rows(graph: Graph) -> list[int]:
    members = [1 << head for head in graph.indices.tolist()]
    return [sum(members[start:stop]) for start, stop in pairwise(graph.indptr.tolist())]


def _is_small(graph: Graph) -> bool:
    return max(graph.n, graph.m) <= FEW_EDGES


def min_degree(graph: Graph, _: Progress) -> Value:
    return int(graph.degrees[graph.degrees.argmin()]) if graph.n else None


def max_degree(graph: Graph, _: Progress) -> Value:
    return int(graph.degrees[graph.degrees.argmax()]) if graph.n else None


def is_regular(graph: Graph, progress: Progress) -> bool:
    return min_degree(graph, progress) == max_degree(graph, progress)


def of_eccentricities(summary: Callable[[list[int]], int], disconnected: Value = None) -> Measure:
    def measure(graph: Graph, progress: Progress) -> Value:
        if not graph.n:
            return None
        if graph.n > TINY_VERTICES:
            return summary(eccentricity(graph, progress).tolist()) if is_connected(graph) else disconnected
        values, reached, _ = graph.remember("grown balls", lambda: grow_balls(graph))
        return summary(values) if reached[0].bit_count() == graph.n else disconnected

    return measure


_small_diameter = of_eccentricities(max, math.inf)


def diameter(graph: Graph, progress: Progress) -> Value:
    if graph.n <= TINY_VERTICES:
        return _small_diameter(graph, progress)
    return distances.diameter(graph, progress=progress).value if is_connected(graph) else math.inf


def is_forest(graph: Graph, _: Progress) -> bool:
    return graph.m == graph.n - components(graph).count


def is_eulerian(graph: Graph, _: Progress) -> bool:
    return not (graph.degrees & 1).any() and is_connected(graph)


def girth(graph: Graph, progress: Progress) -> Value:
    """In a small graph, each root is deleted after its search, as is any vertex with under two neighbours."""
    if graph.m < graph.n and is_forest(graph, progress):
        return math.inf
    if graph.n and _starts_with_triangle(graph):
        return 3
    if not _is_small(graph):
        return len(shortest_cycle(graph, progress)) or math.inf
    rows, best = _rows(graph), math.inf
    left = doubtful = (1 << graph.n) - 1
    while best > 3:
        while doubtful:
            vertex = doubtful.bit_length() - 1
            doubtful ^= 1 << vertex
            if (rows[vertex] & left).bit_count() < 2:
                left ^= 1 << vertex
                doubtful |= rows[vertex] & left
        if not left:
            break
        level = left & -left
        left = unseen = left ^ level
        length, doubtful = 1, rows[level.bit_length() - 1] & left
        while level and length < best:
            reached = 0
            for vertex in bits(level):
                if rows[vertex] & level:
                    best = length
                elif rows[vertex] & reached:
                    best = min(best, length + 1)
                reached |= rows[vertex] & unseen
            level, unseen, length = reached, unseen ^ reached, length + 2
    return best


def _starts_with_triangle(graph: Graph) -> bool:
    """Dense graphs have one at their first vertex."""
    around = graph.neighbours(0).tolist()
    members = set(around)
    return any(not members.isdisjoint(graph.neighbours(vertex).tolist()) for vertex in around[:8])


def triangles(graph: Graph, progress: Progress) -> Value:
    if not _is_small(graph):
        return cycles.triangles(graph, progress).value
    rows, heads, starts = _rows(graph), graph.indices.tolist(), pairwise(graph.indptr.tolist())
    arcs = zip(rows, starts, strict=True)
    return (
        sum([(row & rows[head]).bit_count() for row, (start, stop) in arcs for head in heads[start:stop]])
        // 6
    )


def clique_number(graph: Graph, progress: Progress) -> int:
    if not _is_small(graph):
        clique = larger_clique(graph, 2, graph.n, math.inf, progress)[0] if graph.m else None
        return min(graph.m + 1, 2) if clique is None else len(clique)
    rows = _rows(graph)

    def largest(candidates: int, size: int, best: int) -> int:
        for vertex, bound in reversed(colour_order(candidates, rows)):
            if size + bound <= best:
                break
            candidates ^= 1 << vertex
            best = largest(candidates & rows[vertex], size + 1, best)
        return max(best, size)

    return largest((1 << graph.n) - 1, 0, 0)


def chromatic_number(graph: Graph, progress: Progress) -> int:
    for colouring in colourings(graph, progress):
        if colouring.proved:
            return colouring.colours
    raise OutOfTime
