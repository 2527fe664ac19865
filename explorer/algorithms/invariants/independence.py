"""The independence number and the vertex cover number, which add up to n."""

import heapq
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.cliques import larger_clique
from explorer.algorithms.basic.matching import maximum_matching
from explorer.algorithms.basic.sat import EffortSpent
from explorer.algorithms.basic.sets import complement, neighbour_sets
from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import sides
from explorer.algorithms.basic.witnesses import Partition, VertexSet, Witness, parts_of
from explorer.algorithms.classes.wording import listed
from explorer.algorithms.colouring.search import FIRST_EFFORT, colour_with
from explorer.algorithms.invariants.covering import better_covers
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Longs
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

MOST_TO_COMPLEMENT = 300  # vertices
MOST_TO_COLOUR = 60
# An independent set, an upper bound, and cliques that hold all vertices.
Bounds = tuple[Longs, int, list[Longs]]


class IndependentSet(VertexSet):
    kind = "independent_set"


class VertexCover(VertexSet):
    kind = "vertex_cover"


class CliquePartition(Partition):
    kind, label = "clique_partition", "Cliques"


def independence_number(graph: Graph, progress: Progress) -> Iterator[Answer]:
    """The size of a largest set of vertices with no edge among them. Exponential at worst; see `_bounds`."""
    for chosen, upper, cliques in _bounds(graph, progress):
        text = f"No edge joins two of {listed(graph, chosen)}." if len(chosen) > 1 else ""
        bound: Witness = Witness(f"An exhaustive search found no such set of {upper + 1:,}.")
        if len(cliques) == upper:
            reason = (
                f"The vertices fall into {counted(upper, 'clique')}, and such a set has at most one of each."
            )
            bound = CliquePartition(reason, cliques)
        yield Answer(
            len(chosen), upper, IndependentSet(text or "Every two vertices are joined.", chosen), bound
        )


def vertex_cover_number(graph: Graph, progress: Progress) -> Iterator[Answer]:
    """The size of a least set of vertices that touches every edge: what an independent set leaves out."""
    for chosen, upper, cliques in _bounds(graph, progress):
        cover = np.flatnonzero(~graph.mask(chosen))
        text = f"Every edge has an end among {listed(graph, cover)}." if graph.m else "There are no edges."
        bound: Witness = Witness(f"An exhaustive search found no such set of {graph.n - upper - 1:,}.")
        if len(cliques) == upper:
            reason = (
                f"The vertices fall into {counted(upper, 'clique')}, and a cover omits at most one of each."
            )
            bound = CliquePartition(reason, cliques)
        yield Answer(graph.n - upper, len(cover), VertexCover(text, cover), bound)


def _bounds(graph: Graph, progress: Progress) -> Iterator[Bounds]:
    """A vertex whose neighbours form a clique can always be chosen. What is left after that is searched."""
    if (side := sides(graph)) is not None:
        yield _bipartite(graph, side, progress)
        return
    chosen, cliques, safe = _greedy(graph, progress)
    sure, sure_cliques = chosen[:safe], cliques[:safe]
    left = np.flatnonzero(~graph.mask(np.concatenate([sure, *sure_cliques])))
    for found, upper, parts in _search(subgraph(graph, left), np.searchsorted(left, chosen[safe:]), progress):
        yield (
            np.sort(np.append(sure, left[found])),
            safe + upper,
            sure_cliques + [left[part] for part in parts],
        )


def _bipartite(graph: Graph, side: Integers, progress: Progress) -> Bounds:
    """Kőnig's theorem (1931): the edges of a largest matching and the other vertices are such cliques."""
    mate, barrier = maximum_matching(graph, progress)
    own = np.arange(graph.n)
    beside = graph.mask(mate[barrier]) | (mate < 0)
    chosen = np.flatnonzero(beside | ((side == 0) & ~graph.mask(barrier)))
    clique = np.where(mate < 0, own, np.minimum(own, mate))
    return chosen, len(chosen), parts_of(np.unique(clique, return_inverse=True)[1])


def _greedy(graph: Graph, progress: Progress) -> tuple[Longs, list[Longs], int]:
    """Chooses vertices and deletes their neighbours: first those that are safe, then those of least degree.

    Returns the vertices, what went with each, and how many were chosen before the first that was not safe.
    """
    around = neighbour_sets(graph, progress)
    queue = sorted((False, len(each), vertex) for vertex, each in enumerate(around))
    chosen: list[int] = []
    taken, gone, safe = [], set(), graph.n
    while queue:
        progress.check()
        tested, degree, vertex = heapq.heappop(queue)
        if vertex in gone or degree != len(mine := around[vertex]):
            continue
        if not tested and not all(len(mine - around[other]) == 1 for other in mine):
            heapq.heappush(queue, (True, degree, vertex))
            continue
        safe = min(safe, len(chosen)) if tested else safe
        chosen.append(vertex)
        taken.append(np.array(sorted(doomed := mine | {vertex})))
        gone |= doomed
        for other in set().union(*(around[each] for each in mine)) - doomed:
            around[other] -= doomed
            heapq.heappush(queue, (False, len(around[other]), other))
    return np.array(chosen, np.int64), taken, min(safe, len(chosen))


def _search(graph: Graph, chosen: Longs, progress: Progress) -> Iterator[Bounds]:
    around, cliques, left = neighbour_sets(graph, progress), [], set(range(graph.n))
    for vertex in np.argsort(graph.degrees, kind="stable").tolist():
        progress.check()
        if vertex in left:
            cliques.append(_grown([vertex], around[vertex] & left, around))
            left.difference_update(cliques[-1].tolist())
    upper = len(cliques)
    yield chosen, upper, cliques
    if len(chosen) < upper and graph.n <= MOST_TO_COMPLEMENT:
        larger, complete = larger_clique(complement(graph), len(chosen), upper, FIRST_EFFORT, progress)
        chosen = chosen if larger is None else larger.astype(np.int64)
        upper = len(chosen) if complete else upper
        yield chosen, upper, cliques
    if len(chosen) < upper:
        for least, cover in better_covers(*_clique_constraints(graph, around, progress), progress):
            if cover is not None and graph.n - len(cover) > len(chosen):
                chosen = np.flatnonzero(~graph.mask(cover))
            upper = min(upper, graph.n - least)
            yield chosen, upper, cliques
            if len(chosen) == upper:
                break
    if upper < len(cliques) and graph.n <= MOST_TO_COLOUR:
        # The value is known, but a partition into as few cliques would be a proof that can be drawn.
        with suppress(EffortSpent):
            apart, known = complement(graph), np.arange(graph.n, dtype=np.int32)
            if (colour := colour_with(apart, upper, known, FIRST_EFFORT, progress)) is not None:
                yield chosen, upper, parts_of(colour)


def _grown(clique: list[int], free: set[int], around: list[set[int]]) -> Longs:
    while free:
        clique.append(min(free, key=lambda vertex: len(around[vertex])))
        free = free & around[clique[-1]]
    return np.array(sorted(clique))


def _clique_constraints(
    graph: Graph, around: list[set[int]], progress: Progress
) -> tuple[Longs, Longs, Longs]:
    """Cliques that hold all edges. A cover has all but one vertex of each: a stronger demand than edges."""
    cliques, open_edges = [], neighbour_sets(graph, progress)
    for vertex, others in enumerate(open_edges):
        while others:
            progress.check()
            other = others.pop()
            cliques.append(_grown([vertex, other], around[vertex] & around[other], around))
            for member in (members := cliques[-1].tolist()):
                open_edges[member].difference_update(members)
    sizes = np.array([len(clique) for clique in cliques])
    return np.repeat(np.arange(len(sizes)), sizes), np.concatenate(cliques), sizes - 1
