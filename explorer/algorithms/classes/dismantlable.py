"""Dismantlable graphs, on which one cop catches a robber."""

import heapq

import numpy as np

from explorer.algorithms.basic.sets import neighbour_sets
from explorer.algorithms.basic.witnesses import Map
from explorer.algorithms.classes.certificates import Certificate, No, Yes
from explorer.algorithms.classes.wording import listed
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress

FOLD = "A vertex folds onto a neighbour that is joined to all its other neighbours."


class Dismantling(Yes, Map):
    kind, label = "dismantling", "Folds onto"


class StuckDismantling(No, Map):
    kind, label = "stuck_dismantling", "Folds onto"


def _folds(graph: Graph, progress: Progress) -> dict[int, int]:
    closed = neighbour_sets(graph, progress)
    for vertex, around in enumerate(closed):
        around.add(vertex)
    # Vertices of small degree go first, so that a hub is not tested again after each of its neighbours.
    queue, waiting = sorted(zip(map(len, closed), range(graph.n), strict=True)), set(range(graph.n))
    onto = {}
    while queue:
        progress.check()
        waiting.remove(vertex := heapq.heappop(queue)[1])
        others = closed[vertex] - {vertex}
        if (cover := next((other for other in others if closed[vertex] <= closed[other]), None)) is not None:
            onto[vertex] = cover
            for other in others:
                closed[other].remove(vertex)
                if other not in waiting:
                    heapq.heappush(queue, (len(closed[other]), other))
            waiting |= others
    return onto


def test(graph: Graph, progress: Progress) -> bool:
    """Whether a graph folds down to one vertex. The order of the folds does not matter.

    O(m·Δ²). Source: Nowakowski and Winkler (1983).
    """
    return len(_folds(graph, progress)) == graph.n - 1


def certify(graph: Graph, progress: Progress) -> Certificate:
    folds = _folds(graph, progress)
    order, onto = np.array([[*folds], [*folds.values()]], np.int64)
    left = np.flatnonzero(~graph.mask(order))
    if len(left) == 1:
        return Dismantling(
            f"{FOLD} In this order, the graph folds down to {graph.name(left[0])}.", order, onto
        )
    text = (
        f"{FOLD} Once only {listed(graph, left)} are left, none folds, and no other order gets further."
        if folds
        else f"{FOLD} No vertex of this graph does."
    )
    return StuckDismantling(text, order, onto)
