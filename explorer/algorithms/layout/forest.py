"""Breadth-first forests, from which the layouts in levels start."""

import numpy as np

from explorer.algorithms.basic.traversal import components, search
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Floats, Integers, Ints, Longs
from explorer.runtime.compiled import kernel


def best_of_each(graph: Graph, score: Integers | Floats) -> Longs:
    """For each component its first vertex of highest score."""
    parts = components(graph)
    best: Longs = np.lexsort((-score, parts.label))[np.cumsum(parts.sizes) - parts.sizes]
    return best


def far_ends(graph: Graph) -> Longs:
    return best_of_each(graph, components(graph).depth)


def from_both_ends(graph: Graph) -> tuple[Ints, Ints]:
    """The distances from two vertices of each component that are far apart."""
    from_one = search(graph, far_ends(graph))[0]
    return from_one, search(graph, best_of_each(graph, from_one))[0]


def middles(graph: Graph) -> Longs:
    """For each component a vertex halfway between two that are far apart; in a tree, a central vertex."""
    return best_of_each(graph, graph.degrees / graph.n - np.maximum(*from_both_ends(graph)))


def in_a_tree(graph: Graph) -> Bools:
    """For each vertex, whether its component is a tree."""
    parts = components(graph)
    is_tree: Bools = np.bincount(parts.label, graph.degrees) == 2 * (parts.sizes - 1)
    return is_tree[parts.label]


def parents(graph: Graph, depth: Ints) -> Ints:
    """For each vertex its first neighbour of smaller depth, or itself if there is none."""
    tails = np.repeat(np.arange(graph.n, dtype=np.int32), graph.degrees)
    upwards = depth[graph.indices] < depth[tails]
    parent = np.full(graph.n, graph.n, dtype=np.int32)
    np.minimum.at(parent, tails[upwards], graph.indices[upwards])
    return np.where(parent < graph.n, parent, np.arange(graph.n, dtype=np.int32))


def tidy_forest(graph: Graph, roots: Longs) -> tuple[Ints, Floats, Floats]:
    """Each vertex's depth, its place across a crossing-free drawing of the forest, and its tree's width.

    The forest is that of a breadth-first search from the roots. O(n + m).
    """
    depth, order = search(graph, roots)
    width, place = np.zeros((2, graph.n))
    _place_over_leaves(order, parents(graph, depth), width, np.zeros(graph.n), place)
    return depth, place, width[roots][components(graph).label]


@kernel
def _place_over_leaves(order: Ints, parent: Ints, width: Floats, free: Floats, place: Floats) -> None:
    """Each leaf gets a column of its own, and each other vertex the middle of its leaves' columns."""
    for position in range(len(order) - 1, -1, -1):
        vertex = order[position]
        width[vertex] = max(width[vertex], 1.0)
        if parent[vertex] != vertex:
            width[parent[vertex]] += width[vertex]
    for vertex in order:
        if parent[vertex] != vertex:
            free[vertex] = free[parent[vertex]]
            free[parent[vertex]] += width[vertex]
        place[vertex] = free[vertex] + width[vertex] / 2
