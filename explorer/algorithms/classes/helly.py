"""Helly graphs, by a spanning tree or by folding."""

import numpy as np

from explorer.algorithms.classes.adjacency import bipartite_double, with_loops, zeros
from explorer.algorithms.classes.balls import failing_family
from explorer.algorithms.classes.certificates import Balls, Certificate, Folding, NeighbourhoodTree
from explorer.algorithms.classes.folding import FOLDING_LEMMA, Folds, fold
from explorer.algorithms.distances.join_tree import join_tree
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress


def neighbourhood_tree(graph: Graph) -> NeighbourhoodTree | None:
    """A spanning tree, rooted at 0, in which every closed neighbourhood is a subtree; None if there is none.

    For a connected graph. O(n + m). Source: the join trees of Tarjan and Yannakakis (1984).
    """

    def compute() -> NeighbourhoodTree | None:
        vertices = np.arange(graph.n, dtype=np.int32)
        tree = join_tree(bipartite_double(with_loops(graph)), vertices)
        if tree.flaw:
            return None
        text = "In this spanning tree, each vertex together with its neighbours in the graph is a subtree."
        return NeighbourhoodTree(text, np.column_stack((vertices[1:], tree.parent[1 : graph.n])))

    return graph.remember("neighbourhood tree", compute)


def folds(graph: Graph, progress: Progress) -> Folds:
    return graph.remember("reflexive folds", lambda: fold(with_loops(graph), zeros(graph.n), 1, progress))


def test(graph: Graph, progress: Progress) -> bool:
    """Whether balls that meet pairwise always share a vertex.

    A `neighbourhood_tree` shows that in O(n + m). Where there is none, `fold` decides, in the time stated
    there. Source: Theorem 1 and Lemma 2 of docs/proofs.md.
    """
    return neighbourhood_tree(graph) is not None or folds(graph, progress).complete


def certify(graph: Graph, progress: Progress) -> Certificate:
    if (tree := neighbourhood_tree(graph)) is not None:
        return tree.followed_by(
            "Then so is every ball, and subtrees that meet pairwise always share a vertex."
        )
    found = folds(graph, progress)
    if found.complete:
        text = (
            "The graph folds down to one vertex, each vertex onto a neighbour that has all its other "
            "neighbours. A single vertex is a Helly graph, and a test near each fold shows that undoing it "
            f"gives one again {FOLDING_LEMMA}."
        )
        return Folding(text, found.order, found.onto)
    family = graph.remember("balls", lambda: failing_family(graph, zeros(graph.n), 1, found, progress))
    text = f"The balls {family.described(graph)} meet pairwise, but no vertex lies in all of them."
    return Balls(text, family.centres, family.radii)
