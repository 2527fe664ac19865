"""Small graphs, with Python's integers as vertex sets: nothing to compile and little to set up."""

import numpy as np

from explorer.algorithms.basic.traversal import components
from explorer.algorithms.distances.results import Diameter, Eccentricities, disconnected
from explorer.model.graph import Graph

TINY_VERTICES = 40
MOST_ARCS = 2_500
MOST_UNIONS = 250_000
REMARK = "From all vertices at once."


def suits_all_balls(graph: Graph) -> bool:
    """Whether growing all balls takes a few milliseconds at most."""
    if graph.n <= TINY_VERTICES:
        return True
    if max(graph.n, 2 * graph.m) > MOST_ARCS:
        return False
    most_rounds = 2 * int(components(graph).depth.max())
    return most_rounds * 2 * graph.m <= MOST_UNIONS


def small_eccentricities(graph: Graph) -> Eccentricities:
    """Each vertex's greatest distance within its component, by O(m · diameter) unions of sets."""
    return Eccentricities(np.array(grow_balls(graph)[0], dtype=np.int32), "bfs", REMARK)


def small_diameter(graph: Graph) -> Diameter:
    """The greatest distance in a graph that has a vertex, by O(m · diameter) unions of sets."""
    eccentricity, ball, rim = grow_balls(graph)
    if ball[0].bit_count() < graph.n:
        return disconnected(_smallest_member(~ball[0]))
    value = max(eccentricity)
    first = eccentricity.index(value)
    return Diameter(value, (first, _smallest_member(rim[first])), "bfs", REMARK)


def grow_balls(graph: Graph) -> tuple[list[int], list[int], list[int]]:
    """Each vertex's eccentricity, its component and its farthest vertices. O(m · diameter) unions.

    The ball of radius r + 1 around a vertex is the union of its neighbours' balls of radius r.
    """
    starts, heads = graph.indptr.tolist(), graph.indices.tolist()
    ball = [1 << vertex for vertex in range(graph.n)]
    rim = ball.copy()
    eccentricity = [0] * graph.n
    everything = (1 << graph.n) - 1
    growing = [(vertex, heads[starts[vertex] : starts[vertex + 1]]) for vertex in range(graph.n)]
    radius = 0
    while growing:
        radius += 1
        smaller, still_growing = ball.copy(), []
        for entry in growing:
            vertex, neighbours = entry
            union = smaller[vertex]
            for neighbour in neighbours:
                union |= smaller[neighbour]
            if union != smaller[vertex]:
                ball[vertex], rim[vertex], eccentricity[vertex] = union, union ^ smaller[vertex], radius
                if union != everything:
                    still_growing.append(entry)
        growing = still_growing
    return eccentricity, ball, rim


def _smallest_member(bit_set: int) -> int:
    return (bit_set & -bit_set).bit_length() - 1
