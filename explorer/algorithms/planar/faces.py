"""Which triangular faces lie in a K4."""

import numpy as np

from explorer.algorithms.planar.embedding import Embedding
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import UNWATCHED, Progress

NO_APEX = -1
FACES_PER_SLICE = 100_000


@kernel
def adjacent(indptr: Ints, indices: Ints, tail: int, head: int) -> bool:
    low, high = int(indptr[tail]), int(indptr[tail + 1])
    while low < high:
        middle = (low + high) >> 1
        if indices[middle] == head:
            return True
        if indices[middle] < head:
            low = middle + 1
        else:
            high = middle
    return False


@kernel
def _find_apexes(indptr: Ints, indices: Ints, triangles: Ints, apex: Ints) -> None:
    for face in range(len(triangles)):
        least, second, third = triangles[face, 0], triangles[face, 1], triangles[face, 2]
        if indptr[second + 1] - indptr[second] < indptr[least + 1] - indptr[least]:
            least, second = second, least
        if indptr[third + 1] - indptr[third] < indptr[least + 1] - indptr[least]:
            least, third = third, least
        for arc in range(indptr[least], indptr[least + 1]):
            other = indices[arc]
            if adjacent(indptr, indices, other, second) and adjacent(indptr, indices, other, third):
                apex[face] = other
                break


def apexes(graph: Graph, triangles: Integers, progress: Progress = UNWATCHED) -> Ints:
    """For each triangle, a vertex adjacent to all three corners, or NO_APEX.

    O(n log n) for the faces of a plane graph, as only the corner of least degree is scanned. Source: the
    condition of Theorem 9 of the paper.
    """
    corners = np.array(triangles, dtype=np.int32).reshape(-1, 3)
    apex = np.full(len(corners), NO_APEX, dtype=np.int32)
    for first in range(0, len(corners), FACES_PER_SLICE):
        progress.check()
        part = slice(first, first + FACES_PER_SLICE)
        _find_apexes(graph.indptr, graph.indices, corners[part], apex[part])
    return apex


def face_outside_k4(graph: Graph, embedding: Embedding) -> tuple[int, int, int] | None:
    """A triangular face that lies in no K4, which Theorem 9 of the paper forbids, or None. O(n log n)."""
    walks = embedding.walks
    triangles = walks.rows(walks.lengths == 3, 3)
    bare = triangles[apexes(graph, triangles) == NO_APEX]
    return (int(bare[0, 0]), int(bare[0, 1]), int(bare[0, 2])) if len(bare) else None
