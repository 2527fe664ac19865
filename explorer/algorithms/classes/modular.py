"""Modular graphs, by the quadrangle condition.

A bipartite graph is modular exactly if, seen from any root, two neighbours of a vertex that are nearer to the
root have a common neighbour nearer still.
"""

import numpy as np

from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import UNREACHED, distances_from
from explorer.algorithms.classes import bipartite, bipartite_retract
from explorer.algorithms.classes.adjacency import NONE, nones, zeros
from explorer.algorithms.classes.certificates import Certificate, NoMedian, Quadrangles
from explorer.algorithms.classes.wording import listed
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.compiled import lean_kernel, work_slice
from explorer.runtime.progress import Progress

LOCAL_DEPTH = 3
MEDIAN = "A median of three vertices lies on a shortest path between each two of them."


@lean_kernel
def _open_pair(indptr: Ints, vertex: int, scratch: Ints, below: Ints, triple: Ints) -> int:
    """Looks for two predecessors of the vertex without a common one. Returns the steps taken."""
    count, shared = scratch[2], scratch[3]
    start, end = indptr[vertex], indptr[vertex] + count[vertex]
    steps, most = 0, 0
    # Usually one vertex serves all the pairs, and then none needs a look of its own.
    for change in (1, -1):
        for place in range(start, end):
            first = below[place]
            steps += int(count[first])
            for arc in range(indptr[first], indptr[first] + count[first]):
                shared[below[arc]] += change
                most = max(most, shared[below[arc]])
    for place in range(start, end - 1 if most < end - start else start):
        first = below[place]
        for arc in range(indptr[first], indptr[first] + count[first]):
            shared[below[arc]] = 1
        for later in range(place + 1, end):
            second = below[later]
            arc, last = indptr[second], indptr[second] + count[second]
            while arc < last and not shared[below[arc]]:
                arc += 1
            steps += 1 + int(arc - indptr[second])
            if arc == last:
                triple[1], triple[2] = first, second
                return steps
        for arc in range(indptr[first], indptr[first] + count[first]):
            shared[below[arc]] = 0
    return steps


@lean_kernel
def _search_roots(
    indptr: Ints, indices: Ints, scratch: Ints, below: Ints, cursor: Ints, triple: Ints, budget: int
) -> None:
    """Searches on from where the cursor stands, until the condition fails or the budget is spent."""
    depth, queue, count = scratch[0], scratch[1], scratch[2]
    root, start, end = int(cursor[0]), int(cursor[1]), int(cursor[2])
    while root < len(depth) and budget > 0 and triple[1] == NONE:
        if end == 0:
            depth[root], queue[0], count[root], triple[0], end = 0, root, 0, root, 1
        vertex = int(queue[start])
        start += 1
        if depth[vertex] >= LOCAL_DEPTH and count[vertex] > 1:
            budget -= _open_pair(indptr, vertex, scratch, below, triple)
        if depth[vertex] < LOCAL_DEPTH or root == 0:
            budget -= indptr[vertex + 1] - indptr[vertex]
            for arc in range(indptr[vertex], indptr[vertex + 1]):
                other = indices[arc]
                if depth[other] == UNREACHED:
                    depth[other], queue[end], count[other] = depth[vertex] + 1, other, 0
                    end += 1
                if depth[other] > depth[vertex]:
                    below[indptr[other] + count[other]] = vertex
                    count[other] += 1
        if start == end:
            for place in range(end):
                depth[queue[place]] = UNREACHED
            root, start, end = root + 1, 0, 0
    cursor[0], cursor[1], cursor[2] = root, start, end


def _triple_without_median(graph: Graph, progress: Progress) -> Integers | None:
    """In a connected bipartite graph."""

    def compute() -> Integers | None:
        folds = bipartite_retract.folds(graph, progress)
        if folds is None or folds.complete:
            return None
        vertices = np.flatnonzero(~graph.mask(folds.order))
        core = subgraph(graph, vertices)
        scratch, triple = np.zeros((4, core.n), dtype=np.int32), nones(3)
        scratch[0] = UNREACHED
        below, cursor = zeros(len(core.indices)), zeros(3)
        while triple[1] == NONE and cursor[0] < core.n:
            progress.report(int(cursor[0]) / core.n, "Looking for medians")
            _search_roots(
                core.indptr, core.indices, scratch, below, cursor, triple, work_slice(_search_roots)
            )
        return None if triple[1] == NONE else vertices[triple]

    return graph.remember("triple without median", compute)


def test(graph: Graph, progress: Progress) -> bool:
    """Whether any three vertices have a median: a vertex on a shortest path between each two of them.

    After `fold`, one full search and one to depth 3 from every vertex left: linear for bounded degrees.
    Source: Lemmas 5 and 6 of docs/proofs.md.
    """
    return bipartite.test(graph, progress) and _triple_without_median(graph, progress) is None


def certify(graph: Graph, progress: Progress) -> Certificate:
    if not bipartite.test(graph, progress):
        return bipartite.odd_cycle(graph).followed_by(
            "Graphs in which all triples have medians are bipartite."
        )
    if bipartite_retract.test(graph, progress):
        return bipartite_retract.certify(graph, progress).followed_by(
            "For any three vertices, a median is the common vertex of three such half-balls around them."
        )
    if (triple := _triple_without_median(graph, progress)) is None:
        text = (
            f"Seen from {graph.name(0)}, or from any other root, two neighbours of a vertex that are nearer "
            "to the root have a common neighbour nearer still. In a bipartite graph this quadrangle "
            "condition gives every three vertices a median."
        )
        return Quadrangles(text, 0)
    triple = np.sort([last_fork(graph, triple)[0], *triple[1:]])
    return NoMedian(f"{MEDIAN} No vertex does so for {listed(graph, triple)}.", triple)


def last_fork(graph: Graph, triple: Integers) -> tuple[int, int]:
    """Of the vertices on shortest paths from triple[0] to both others, the last, and its distance from them.

    The two others must be equally far from triple[0]. O(n + m).
    """
    from_root, first, second = (distances_from(graph, vertex) for vertex in triple)
    on_both = (first == second) & (from_root + first == first[triple[0]])
    fork = int(np.argmax(np.where(on_both, from_root, -1)))
    return fork, int(first[fork])
