"""Chordal graphs, by their elimination orders."""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.traversal import path_avoiding
from explorer.algorithms.classes.adjacency import NONE, find_arc, nones, zeros
from explorer.algorithms.classes.certificates import Certificate, EliminationOrder, Hole
from explorer.algorithms.classes.cycles import shortened_hole
from explorer.algorithms.classes.lexical import lex_bfs
from explorer.algorithms.classes.wording import around, in_order
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress


@dataclass(frozen=True, eq=False)
class Elimination:
    order: Ints
    place: Ints
    parent: Ints  # each vertex's latest earlier neighbour, or NONE
    earlier: Ints  # how many earlier neighbours it has
    fault: tuple[int, int]  # a vertex, and an earlier neighbour not joined to its parent; or NONE twice

    @property
    def perfect(self) -> bool:
        return self.fault[0] == NONE


@kernel
def _first_fault(
    indptr: Ints, indices: Ints, order: Ints, place: Ints, parent: Ints, earlier: Ints
) -> tuple[int, int]:
    for vertex in order:
        latest = NONE
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            if place[indices[arc]] < place[vertex]:
                earlier[vertex] += 1
                latest = max(latest, place[indices[arc]])
        if latest != NONE:
            parent[vertex] = order[latest]
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            other = indices[arc]
            if place[other] < latest and find_arc(indptr, indices, parent[vertex], other) == NONE:
                return int(vertex), int(other)
    return NONE, NONE


def elimination(graph: Graph) -> Elimination:
    """A lexicographic breadth-first order, and its first vertex whose earlier neighbours are no clique.

    O(n + m log n). Source: Rose, Tarjan and Lueker (1976).
    """

    def compute() -> Elimination:
        order, place = lex_bfs(graph)
        parent, earlier = nones(graph.n), zeros(graph.n)
        fault = _first_fault(graph.indptr, graph.indices, order, place, parent, earlier)
        return Elimination(order, place, parent, earlier, fault)

    return graph.remember("elimination", compute)


def test(graph: Graph, progress: Progress) -> bool:
    """Whether every cycle of four or more vertices has a chord.

    That holds exactly if, in a lexicographic breadth-first order, the earlier neighbours of each vertex form
    a clique. O(n + m log n). Source: Rose, Tarjan and Lueker (1976).
    """
    return elimination(graph).perfect


def certify(graph: Graph, progress: Progress) -> Certificate:
    if not test(graph, progress):
        return hole(graph)
    order = elimination(graph).order[::-1]
    text = (
        f"Delete the vertices in the order ({in_order(graph, order)}): the remaining neighbours of each "
        "form a clique. So every cycle of four or more has a chord: the two neighbours of its first deleted "
        "vertex are joined."
    )
    return EliminationOrder(text, order)


def hole(graph: Graph) -> Hole:
    """A short chordless cycle of four or more vertices, in a graph that is not chordal. O(n + m log n)."""

    def compute() -> Hole:
        found = elimination(graph)
        vertex, other = found.fault
        # In a lexicographic search, two earlier neighbours are always linked clear of the others.
        barred = np.append(graph.neighbours(vertex), vertex)
        known = np.append(path_avoiding(graph, other, int(found.parent[vertex]), barred), vertex)
        return hole_along(graph, shortened_hole(graph, known))

    return graph.remember("hole", compute)


def hole_along(graph: Graph, cycle: Integers) -> Hole:
    return Hole(f"The cycle {around(graph, cycle)} has {len(cycle):,} vertices and no chord.", cycle)
