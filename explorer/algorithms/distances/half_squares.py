"""The half squares of a bipartite graph: one side, joined where two vertices have a common neighbour."""

import numpy as np

from explorer.algorithms.basic.traversal import sides
from explorer.algorithms.classes.adjacency import nones, zeros
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints, Longs
from explorer.runtime.compiled import kernel, work_slice
from explorer.runtime.errors import MAX_EDGES, ExplorerError, LimitError
from explorer.runtime.progress import UNWATCHED, Progress


@kernel
def _two_steps(
    indptr: Ints, indices: Ints, vertices: Ints, row: int, seen_from: Ints, ends: Longs, heads: Ints
) -> int:
    """Writes the rows from this one on, while `heads` is sure to have room. Returns the next."""
    count = steps = 0
    while row < len(vertices) and steps <= len(heads) - len(seen_from):
        vertex = vertices[row]
        seen_from[vertex] = vertex
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            for onward in range(indptr[indices[arc]], indptr[indices[arc] + 1]):
                steps += 1
                if seen_from[indices[onward]] != vertex:
                    seen_from[indices[onward]], heads[count] = vertex, indices[onward]
                    count += 1
        row += 1
        ends[row] = count
    return row


def half_square(graph: Graph, side: int, progress: Progress = UNWATCHED) -> tuple[Graph, Ints]:
    """H0 or H1, and the vertex of the graph behind each of its own. O(Σ deg²), apart from sorting.

    Source: Section 2 of the paper. By Lemma 1 it is a Helly graph if the graph is an absolute retract, and by
    Lemma 9 strongly chordal if the graph is chordal bipartite.
    """
    side_of = sides(graph)
    if side_of is None:
        raise ExplorerError("only a bipartite graph has half squares, and this one has an odd cycle")
    if side not in (0, 1):
        raise ExplorerError(f"the sides of a bipartite graph are 0 and 1, not {side!r}")
    vertices = np.flatnonzero(side_of == side).astype(np.int32)
    number = np.cumsum(side_of == side) - 1
    too_large = LimitError(f"the half square H{side} is past the limit of {MAX_EDGES:,} edges")
    widest = int(graph.degrees[side_of != side].max(initial=0))
    if widest * (widest - 1) // 2 > MAX_EDGES:
        raise too_large

    indptr, rows = np.zeros(len(vertices) + 1, dtype=np.int64), [zeros(0)]
    seen_from, done = nones(graph.n), 0
    while done < len(vertices):
        progress.report(done / len(vertices), f"Building H{side}")
        heads = zeros(graph.n + min(work_slice(_two_steps), int(graph.m) * widest))
        first, done = done, _two_steps(graph.indptr, graph.indices, vertices, done, seen_from, indptr, heads)
        lengths = np.diff(indptr[first + 1 : done + 1], prepend=0)
        arcs = (
            np.repeat(np.arange(first, done, dtype=np.int64), lengths) << 32 | number[heads[: indptr[done]]]
        )
        rows.append((np.sort(arcs) & 0xFFFFFFFF).astype(np.int32))
        indptr[first + 1 : done + 1] += indptr[first]
        if indptr[done] > 2 * MAX_EDGES:
            raise too_large
    return Graph(indptr, np.concatenate(rows), [graph.name(vertex) for vertex in vertices.tolist()]), vertices
