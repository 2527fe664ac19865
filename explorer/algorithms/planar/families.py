"""Families of planar absolute retracts."""

import numpy as np

from explorer.algorithms.classes.chordal import elimination
from explorer.algorithms.planar.retract import planar_retract
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.errors import ExplorerError, check_constructed_size
from explorer.runtime.progress import UNWATCHED, Progress


@kernel
def _stack(choices: Floats, faces: Ints, edges: Ints) -> None:
    for step in range(len(choices)):
        vertex, count = step + 3, 2 * step + 1
        face = int(choices[step] * count)
        for corner in range(3):
            edges[3 * step + 3 + corner, 0], edges[3 * step + 3 + corner, 1] = faces[face, corner], vertex
            faces[count, corner] = faces[count + 1, corner] = faces[face, corner]
        faces[face, 0] = faces[count, 1] = faces[count + 1, 2] = vertex


def apollonian(n: int, seed: int = 0) -> Graph:
    """From the triangle 0, 1, 2, each further vertex goes into a random inner face. O(n).

    Source: Section 5 of the paper. By Proposition 4 it is a planar absolute retract if n ≥ 4.
    """
    if n < 3:
        raise ExplorerError(f"an Apollonian network has at least 3 vertices, not {n}")
    check_constructed_size(n)
    faces, edges = np.empty((2 * n - 5, 3), dtype=np.int32), np.empty((3 * n - 6, 2), dtype=np.int32)
    faces[0], edges[:3] = (0, 1, 2), ((0, 1), (1, 2), (0, 2))
    _stack(np.random.default_rng(seed).random(n - 3), faces, edges)
    return Graph.from_pairs(n, edges)


def grid_retract(side: int, progress: Progress = UNWATCHED) -> Graph:
    """A planar absolute retract of treewidth at least `side`: its first vertices are an isometric grid.

    It has O(side²) vertices, and takes O(side³) time. Source: Theorem 10 of the paper.
    """
    if side < 1:
        raise ExplorerError(f"a grid has a side of at least 1, not {side}")
    check_constructed_size(side * side)
    return planar_retract(_grid(side), progress=progress).graph


def leading_grid(graph: Graph) -> int:
    """The side of the square grid that the first vertices induce, row by row, as in `grid_retract`; or 0.

    O(n + m).
    """
    side = int(graph.neighbours(0)[1]) if graph.n and graph.degrees[0] > 1 else 0
    if not 4 <= side * side <= graph.n:
        return 0
    return side if np.array_equal(graph.edges[graph.edges[:, 1] < side * side], _grid(side).edges) else 0


def _grid(side: int) -> Graph:
    vertex = np.arange(side * side).reshape(side, side)
    ends = [(vertex[:, :-1], vertex[:, 1:]), (vertex[:-1], vertex[1:])]
    edges = np.concatenate([np.column_stack((one.ravel(), other.ravel())) for one, other in ends])
    return Graph.from_pairs(side * side, edges)


def apollonian_decomposition(graph: Graph) -> tuple[Ints, Ints]:
    """A tree decomposition of width 3 of an Apollonian network on 4 vertices or more.

    A bag for each vertex after the first three: the corners of the face that it went into, and then itself.
    With them comes the number of each bag's parent, or -1. O(n log n). Source: Section 5 of the paper.
    """
    found = elimination(graph)
    tails = graph.tails
    is_corner = (found.place[graph.indices] < found.place[tails]) & (found.place[tails] >= 3)
    corners = np.empty((graph.n, 3), dtype=np.int32)
    corners[found.place >= 3] = graph.indices[is_corner].reshape(-1, 3)
    inserted = found.order[3:]
    parents = np.maximum(found.place[found.parent[inserted]] - 3, 0)
    parents[0] = -1
    return np.column_stack((corners[inserted], inserted)), parents
