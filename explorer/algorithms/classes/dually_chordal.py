"""Dually chordal graphs, which are the Helly graphs whose square is chordal."""

import numpy as np

from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import distances_avoiding, path_to_source
from explorer.algorithms.classes import helly
from explorer.algorithms.classes.adjacency import bipartite_double, near, shortest_prefix, with_loops
from explorer.algorithms.classes.certificates import Certificate, SquareHole
from explorer.algorithms.classes.folding import Folds
from explorer.algorithms.classes.wording import in_order
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers
from explorer.runtime.progress import Progress


def test(graph: Graph, progress: Progress) -> bool:
    """Whether some spanning tree has every closed neighbourhood as a subtree.

    O(n + m). Source: Brandstädt, Dragan, Chepoi and Voloshin (1998).
    """
    return helly.neighbourhood_tree(graph) is not None


def certify(graph: Graph, progress: Progress) -> Certificate:
    if (tree := helly.neighbourhood_tree(graph)) is not None:
        return tree
    if not helly.test(graph, progress):
        return helly.certify(graph, progress).followed_by("In a dually chordal graph they would share one.")
    ring = _square_hole(graph, helly.folds(graph, progress), progress)
    text = (
        f"Going round ({in_order(graph, ring[::2])}), each vertex is within distance 2 of the next and of "
        "none but its two neighbours in this ring. So their closed neighbourhoods overlap in a ring, which "
        "subtrees of a tree cannot."
    )
    return SquareHole(text, ring[::2], ring[1::2])


def _square_hole(graph: Graph, folds: Folds, progress: Progress) -> Integers:
    """A hole in the square of a Helly graph, with a link after each vertex. The square is never built.

    Unfold until the graph stops being dually chordal: the vertex that came last lies on every such hole.
    """
    unfolded = np.append(folds.onto[-1], folds.order[::-1])

    def is_bad(size: int) -> bool:
        progress.check()
        return size > 0 and not test(subgraph(graph, unfolded[:size]), progress)

    vertices = unfolded[: shortest_prefix(graph.n, is_bad)]
    part = subgraph(graph, vertices)
    n, last = part.n, part.n - 1
    double = bipartite_double(with_loops(part))  # two steps in it are one in the square
    beside = near(part, part.mask([last]))
    close = near(part, beside)
    widest = np.argmax(np.where(beside, part.degrees, -1))
    # The hole's two vertices next to the last are 3 apart, so they are not both beside the widest.
    starts = close & near(part, near(part, ~close)) & ~near(part, part.mask([widest]))
    for start in np.flatnonzero(starts).tolist():
        progress.check()
        ends = close & ~near(part, near(part, part.mask([start])))
        distance = distances_avoiding(double, start, np.flatnonzero(close & ~ends))
        reached = np.flatnonzero(ends & (distance[:n] > 0))
        if len(reached):
            end = int(reached[np.argmin(distance[reached])])
            before, after = (int(np.argmax(beside & near(part, part.mask([one])))) for one in (end, start))
            ring: list[int] = [last, before, *(path_to_source(double, distance, end) % n).tolist(), after]
            return vertices[ring]
    raise AssertionError("a Helly graph that is not dually chordal has a hole in its square")
