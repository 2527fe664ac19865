"""Families of planar absolute retracts."""

import numpy as np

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
    vertex = np.arange(side * side).reshape(side, side)
    ends = [(vertex[:, :-1], vertex[:, 1:]), (vertex[:-1], vertex[1:])]
    edges = np.concatenate([np.column_stack((one.ravel(), other.ravel())) for one, other in ends])
    return planar_retract(Graph.from_pairs(side * side, edges), progress=progress).graph
