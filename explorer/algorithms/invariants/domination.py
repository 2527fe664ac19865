"""The domination number."""

import heapq
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.sat import EffortSpent, at_most, satisfy
from explorer.algorithms.basic.traversal import components
from explorer.algorithms.basic.witnesses import VertexSet, Witness
from explorer.algorithms.classes.adjacency import with_loops
from explorer.algorithms.classes.wording import listed
from explorer.algorithms.invariants.covering import better_covers
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Longs
from explorer.runtime.progress import Progress

MOST_FOR_SAT = 60  # vertices
SAT_EFFORT = 500_000


class DominatingSet(VertexSet):
    kind = "dominating_set"


class Packing(VertexSet):
    kind, label = "packing", "No vertex dominates two of these"


def domination_number(graph: Graph, progress: Progress) -> Iterator[Answer]:
    """The size of a least set that holds every vertex or a neighbour of it.

    A greedy set and a greedy packing first. Then comes the SAT solver for small graphs, on which it is the
    faster, and an integer program; both are exponential at worst.
    """
    chosen, packing = dominating_set(graph, progress), _packing(graph, progress)
    lower = len(packing)
    yield _answer(graph, lower, chosen, packing)
    with suppress(EffortSpent):
        while lower < len(chosen) and graph.n <= MOST_FOR_SAT:
            smaller = _at_most(graph, len(chosen) - 1, progress)
            lower, chosen = (len(chosen), chosen) if smaller is None else (lower, smaller)
            yield _answer(graph, lower, chosen, packing)
    if lower < len(chosen):
        closed = with_loops(graph)
        rows = np.repeat(np.arange(graph.n), graph.degrees + 1)
        for least, found in better_covers(rows, closed.indices, np.ones(graph.n, np.int64), progress):
            chosen = chosen if found is None or len(found) >= len(chosen) else found
            lower = max(lower, least)
            yield _answer(graph, lower, chosen, packing)
            if lower == len(chosen):
                break


def _at_most(graph: Graph, size: int, progress: Progress) -> Longs | None:
    few, variables = at_most(list(range(1, graph.n + 1)), size, graph.n, progress)
    dominated = [(with_loops(graph).neighbours(vertex) + 1).tolist() for vertex in range(graph.n)]
    values = satisfy(variables, [few, dominated], progress, SAT_EFFORT)
    return None if values is None else np.flatnonzero(values[1 : graph.n + 1])


def _answer(graph: Graph, lower: int, chosen: Integers, packing: Integers) -> Answer:
    text = f"Every other vertex has a neighbour among {listed(graph, chosen)}."
    if len(chosen) <= 1:
        text = f"Every other vertex is joined to {graph.name(chosen[0])}." if graph.n else ""
    bound: Witness | None = None
    if lower > len(packing):
        bound = Witness(f"An exhaustive search found no such set of {lower - 1:,}.")
    elif lower > 1:
        reason = (
            f"No two of {listed(graph, packing)} are joined or share a neighbour, so no vertex dominates "
            "two of them."
        )
        bound = Packing(reason, packing)
    return Answer(lower, len(chosen), DominatingSet(text, chosen), bound)


def dominating_set(graph: Graph, progress: Progress) -> Longs:
    """Always takes the vertex that dominates most new ones. Within a factor 1 + ln n of the least.

    O((n + m) · Δ) at worst, apart from the heap. Source: the greedy set cover of Johnson (1974).
    """
    closed, undominated, chosen = with_loops(graph), np.ones(graph.n, np.bool_), []
    queue = sorted(zip((-1 - graph.degrees).tolist(), range(graph.n), strict=True))
    while queue:
        progress.check()
        hoped, vertex = heapq.heappop(queue)
        if (gain := np.count_nonzero(undominated[closed.neighbours(vertex)])) == -hoped:
            chosen.append(vertex)
            undominated[closed.neighbours(vertex)] = False
        elif gain:
            heapq.heappush(queue, (-gain, vertex))
    return np.sort(np.array(chosen, np.int64))


def _packing(graph: Graph, progress: Progress) -> Longs:
    """Vertices with disjoint closed neighbourhoods, the better of two greedy choices.

    Those of least degree suit most graphs; the deepest in a search give a largest packing of a tree.
    """
    closed = with_loops(graph)
    best: list[int] = []
    for key in graph.degrees, -components(graph).depth:
        taken, packing = np.zeros(graph.n, np.bool_), []
        for vertex in np.argsort(key, kind="stable").tolist():
            progress.check()
            if not taken[closed.neighbours(vertex)].any():
                packing.append(vertex)
                taken[closed.neighbours(vertex)] = True
        best = packing if len(packing) > len(best) else best
    return np.sort(np.array(best, np.int64))
