"""Bandelt and Pesch's three conditions for a k-chromatic absolute retract, each tested on its own.

The recogniser is much faster, but cannot tell which of them fail. Source: Theorem 5 of the paper.
"""

from itertools import combinations

import numpy as np

from explorer.algorithms.basic.covers import small_cover
from explorer.algorithms.classes.balls import BallFamily
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.progress import Progress


def balls_without_common_vertex(distance: Integers, colour: Ints, progress: Progress) -> BallFamily | None:
    """Balls of which every two share a vertex of some colour, though not all do.

    If there are any, then among the balls that hold two of some three vertices (Berge and Duchet). O(n⁵).
    """
    for wanted in range(colour.max() + 1):
        rows = distance[colour == wanted]
        for first, second in combinations(range(len(rows)), 2):
            progress.check()
            radii = rows[second + 1 :].clip(*np.sort(rows[[first, second]], axis=0))
            for failing in radii[(rows > radii[:, None]).any(axis=2).all(axis=1)]:
                centres = small_cover((rows > failing).T, failing)
                return BallFamily(centres, failing[centres], wanted)
    return None


def small_maximal_clique(graph: Graph, colours: int, progress: Progress) -> Ints | None:
    """A maximal clique with fewer vertices than there are colours. O(3^(n/3)), by Bron and Kerbosch."""
    import networkx as nx

    for clique in nx.find_cliques(nx.Graph(graph.edges.tolist())):
        progress.check()
        if len(clique) < colours:
            return np.sort(clique).astype(np.int32)
    return None


def missing_first_step(graph: Graph, distance: Integers, colour: Ints) -> tuple[int, int, int] | None:
    """Vertices v and u, not adjacent, and a colour with which no shortest path from v to u goes on.

    The colour is not that of v, nor that of u if they are 2 apart. O(k · n · m).
    """
    for start in range(graph.n):
        around = graph.neighbours(start)
        for wanted in np.setdiff1d(colour, colour[start]).tolist():
            asked = distance[start] >= 2 + (colour == wanted)
            served = (distance[around[colour[around] == wanted]] < distance[start]).any(axis=0)
            if (asked & ~served).any():
                return start, int(np.argmin(np.where(asked & ~served, distance[start], graph.n))), wanted
    return None
