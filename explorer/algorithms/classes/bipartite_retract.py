"""Absolute retracts of bipartite graphs: half-balls that meet pairwise always share a vertex."""

from explorer.algorithms.basic.traversal import sides
from explorer.algorithms.classes import bipartite
from explorer.algorithms.classes.balls import failing_family
from explorer.algorithms.classes.certificates import BipartiteFolding, Certificate, HalfBalls
from explorer.algorithms.classes.folding import FOLDING_LEMMA, Folds, fold
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress


def folds(graph: Graph, progress: Progress) -> Folds | None:
    """None if the graph is not bipartite."""
    side = sides(graph)
    return None if side is None else graph.remember("bipartite folds", lambda: fold(graph, side, 2, progress))


def test(graph: Graph, progress: Progress) -> bool:
    """Whether the graph is a retract of every bipartite graph in which it is isometric.

    That holds exactly if its half-balls have the Helly property, which `fold` decides in the time stated
    there. Source: Theorem 1 of the paper, by Bandelt, Dählmann and Schütte (1987).
    """
    found = folds(graph, progress)
    return found is not None and found.complete


def certify(graph: Graph, progress: Progress) -> Certificate:
    side, found = sides(graph), folds(graph, progress)
    if side is None or found is None:
        return bipartite.odd_cycle(graph)
    if found.complete:
        text = (
            "The graph folds down to one edge, each vertex onto one that has all its neighbours. In an "
            "edge, half-balls that meet pairwise share a vertex, and a test near each fold shows that "
            f"undoing it keeps this so {FOLDING_LEMMA}. That is the criterion of Bandelt, Dählmann and "
            "Schütte."
            if graph.n > 2
            else "Every bipartite graph that contains this one, and needs no more colours, retracts onto it."
        )
        return BipartiteFolding(text, found.order, found.onto)
    family = failing_family(graph, side, 2, found, progress)
    text = (
        f"The half-balls {family.described(graph)} meet pairwise, but no vertex lies in all of them. "
        "A half-ball is the part of a ball on one side; in an absolute retract they would share a vertex."
    )
    return HalfBalls(text, family.centres, family.radii)
