"""Median graphs, which are the modular graphs without a K2,3."""

import numpy as np

from explorer.algorithms.classes import bipartite, modular
from explorer.algorithms.classes.adjacency import NONE, nones
from explorer.algorithms.classes.certificates import Certificate, TwoMedians, UniqueQuadrangles
from explorer.algorithms.classes.wording import listed
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.compiled import lean_kernel, work_slice
from explorer.runtime.progress import Progress


@lean_kernel
def _find_k23(
    indptr: Ints, indices: Ints, order: Ints, rank: Ints, scratch: Ints, found: Ints, budget: int
) -> int:
    """Finds two vertices with three common neighbours, if there are any. O(m √m), and linear if sparse.

    From each vertex by falling degree, walk two steps among the later ones (Chiba and Nishizeki). If the
    first vertex of a K2,3 is one of its two, three walks end at the other; if it is one of the three, two
    walks end at each of the others, through the same pair. Returns how many of `order` it has dealt with.
    """
    reached_from, first_way, second_way, paired_in = scratch[0], scratch[1], scratch[2], scratch[3]
    for turn in range(len(order)):
        top = order[turn]
        if budget < 0:
            return turn
        for arc in range(indptr[top], indptr[top + 1]):
            middle = indices[arc]
            if rank[middle] < rank[top]:
                continue
            budget -= indptr[middle + 1] - indptr[middle]
            for onward in range(indptr[middle], indptr[middle + 1]):
                end = indices[onward]
                if rank[end] <= rank[top]:
                    continue
                if reached_from[end] != top:
                    reached_from[end], first_way[end], second_way[end] = top, middle, NONE
                elif second_way[end] != NONE:
                    found[0], found[1] = top, end
                    return turn
                else:
                    second_way[end], partner = middle, first_way[end]
                    if paired_in[partner] == arc:
                        found[0], found[1] = partner, middle
                        return turn
                    paired_in[partner] = arc
    return len(order)


def _k23(graph: Graph, progress: Progress) -> Ints | None:
    def compute() -> Ints | None:
        order = np.argsort(-graph.degrees, kind="stable").astype(np.int32)
        found, scratch = nones(2), nones(4 * graph.n).reshape(4, -1)
        rank = np.argsort(order).astype(np.int32)
        while len(order) and found[0] == NONE:
            progress.check()
            order = order[
                _find_k23(graph.indptr, graph.indices, order, rank, scratch, found, work_slice(_find_k23)) :
            ]
        return None if found[0] == NONE else np.sort(found)

    return graph.remember("K2,3", compute)


def test(graph: Graph, progress: Progress) -> bool:
    """Whether any three vertices have exactly one median.

    O(m √m) to look for a K2,3, and then the time of `modular.test`. Source: Bandelt and Chepoi, "Metric graph
    theory and geometry: a survey" (2008).
    """
    return bipartite.test(graph, progress) and _k23(graph, progress) is None and modular.test(graph, progress)


def certify(graph: Graph, progress: Progress) -> Certificate:
    if bipartite.test(graph, progress) and (medians := _k23(graph, progress)) is not None:
        triple = np.intersect1d(graph.neighbours(medians[0]), graph.neighbours(medians[1]))[:3]
        text = f"{modular.MEDIAN} For {listed(graph, triple)} there are two: {listed(graph, medians)}."
        return TwoMedians(text, triple, medians)
    if not modular.test(graph, progress):
        return modular.certify(graph, progress)
    text = (
        f"Seen from {graph.name(0)}, or from any other root, two neighbours of a vertex that are nearer to "
        "the root have exactly one common neighbour nearer still. With no odd cycle and no K2,3, this gives "
        "every three vertices exactly one median."
    )
    return UniqueQuadrangles(text, 0)
