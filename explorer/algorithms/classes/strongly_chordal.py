"""Strongly chordal graphs, by their matrices of closed neighbourhoods."""

import numpy as np

from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.classes import chordal, interval
from explorer.algorithms.classes.adjacency import minimal_subset, with_loops
from explorer.algorithms.classes.certificates import Certificate, SimpleOrder, Sun
from explorer.algorithms.classes.totally_balanced import Sorting, sort_matrix
from explorer.algorithms.classes.wording import in_order, listed
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers
from explorer.runtime.progress import Progress


def _sorting(graph: Graph, progress: Progress) -> Sorting:
    order = chordal.elimination(graph).order
    return graph.remember("sorted neighbourhoods", lambda: sort_matrix(with_loops(graph), order, progress))


def test(graph: Graph, progress: Progress) -> bool:
    """Whether the graph is chordal and has no induced sun.

    That holds exactly if its matrix of closed neighbourhoods is totally balanced. O(m log n) for each round
    of `sort_matrix`. Source: Farber (1983).
    """
    return chordal.test(graph, progress) and _sorting(graph, progress).balanced


def certify(graph: Graph, progress: Progress) -> Certificate:
    if not chordal.test(graph, progress):
        return chordal.hole(graph).followed_by(
            "So the graph is not chordal, as every strongly chordal graph is."
        )
    order: Integers
    if (ends := interval.model(graph)) is not None:
        order = np.argsort(ends[1], kind="stable")
    elif test(graph, progress):
        order = _sorting(graph, progress).rows[::-1]
    else:
        return _sun(graph, progress)
    text = (
        f"Delete the vertices in the order ({in_order(graph, order)}): the remaining neighbours of each "
        "have nested closed neighbourhoods. No vertex of a sun or of a chordless cycle is like that."
    )
    return SimpleOrder(text, order)


def _sun(graph: Graph, progress: Progress) -> Sun:
    """The vertices of a cycle submatrix hold a sun, as every minimal chordal non-member is one."""
    vertices = np.unique(_sorting(graph, progress).cycle)
    part = subgraph(graph, vertices)

    def holds_sun(chosen: Integers) -> bool:
        return not test(subgraph(part, chosen), progress)

    size = part.n // 2
    is_tip = part.degrees == 2
    # Given the degrees of a sun, the tips are the cycle's rows or its columns, so they form one ring.
    if not np.array_equal(np.sort(part.degrees), np.repeat([2, size + 1], size)):
        vertices = np.sort(vertices[minimal_subset(chordal.elimination(part).order, holds_sun)])
        part = subgraph(graph, vertices)
        is_tip = part.degrees == 2
    ring = [int(np.argmin(is_tip))]
    while len(ring) < part.n:
        around = part.neighbours(ring[-1])
        onward = around[is_tip[around] != is_tip[ring[-1]]].tolist()
        ring.append(onward[1] if ring[-2:-1] == onward[:1] else onward[0])
    clique, tips = vertices[ring[::2]], vertices[ring[1::2]]
    text = (
        f"The clique on {listed(graph, clique)} and the tips {listed(graph, tips)} induce a sun: going round "
        "the clique, each tip is joined to two consecutive vertices and to nothing else of the sun."
    )
    return Sun(text, clique, tips)
