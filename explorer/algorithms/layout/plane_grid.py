"""Schnyder's drawing of a triangulation: all slivers, but exact at any size."""

import numpy as np

from explorer.algorithms.layout.plane_relaxation import Mesh
from explorer.runtime.arrays import Floats, Ints, Longs
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress


def grid_drawing(triangles: Ints, progress: Progress) -> Floats:
    """Barycentric coordinates (n, 3), in multiples of 1/(2n - 5), on the outer vertices n - 3, n - 2, n - 1.

    A coordinate counts the triangles in one of the three regions into which the vertex's paths in the three
    trees of a Schnyder wood cut the drawing. O(n). Source: Schnyder (1990).
    """
    n = len(triangles) // 2 + 3
    mesh = Mesh.of(n, triangles, np.empty(0), np.empty(0))
    parent = np.full((3, n), -1, dtype=np.int32)
    _shell(mesh, parent, *np.zeros((5, n), dtype=np.int32))
    below = np.empty((3, n), dtype=np.int64)
    depth = np.empty((3, n), dtype=np.int64)
    regions = np.zeros((3, n), dtype=np.int64)
    orders = []
    for tree in range(3):
        progress.check()
        order = np.empty(n, dtype=np.int32)
        below[tree] = np.arange(n) < n - 3
        _leaves_first(parent[tree], np.bincount(parent[tree, :-3], minlength=n), order, below[tree])
        depth[tree] = _path_sums(parent[tree], order, np.ones(n, dtype=np.int64))
        orders.append(order)
    for tree in range(3):
        progress.check()
        one, other = (tree + 1) % 3, (tree + 2) % 3
        hanging = np.where(np.arange(n) < n - 3, below[tree] - 1, 0)
        # The region opposite a tree's root holds just what hangs, in that tree, from its two bounding paths.
        inside = (
            sum(_path_sums(parent[side], orders[side], hanging.copy()) for side in (one, other)) - hanging
        )
        regions[tree] = 2 * inside + depth[one] + depth[other] - 3
    regions[:, -3:] = len(triangles) * np.eye(3)
    return regions.T / len(triangles)


@kernel
def _shell(
    mesh: Mesh, parent: Ints, left: Ints, right: Ints, chords: Ints, on_path: Ints, after: Ints
) -> None:
    """Peels vertices off the path from the second outer vertex to the third, starting with the first."""
    start, ahead, behind = mesh.start, mesh.ahead, mesh.behind
    n = len(left)
    vertex = n - 3
    left[vertex], right[vertex] = n - 2, n - 1
    on_path[n - 2] = on_path[n - 1] = 1
    while vertex != n - 1:
        if chords[vertex]:
            vertex = right[vertex]
            continue
        first, last = left[vertex], right[vertex]
        on_path[vertex] = 0
        if vertex < n - 3:
            parent[1, vertex], parent[2, vertex] = first, last
        for corner in range(start[vertex], start[vertex + 1]):
            after[behind[corner]] = ahead[corner]
        if after[first] == last:
            chords[first] -= 1
            chords[last] -= 1
        previous = first
        while previous != last:
            exposed = right[previous] = after[previous]
            left[exposed] = previous
            previous = exposed
        exposed = right[first]
        while exposed != last:
            parent[0, exposed] = vertex
            on_path[exposed] = 1
            for corner in range(start[exposed], start[exposed + 1]):
                other = ahead[corner]
                if on_path[other] and other != left[exposed] and other != right[exposed]:
                    chords[exposed] += 1
                    chords[other] += 1
            exposed = right[exposed]
        # No vertex to the left of `first` has lost a chord.
        vertex = right[first] if first == n - 2 else first


@kernel
def _leaves_first(parent: Ints, children: Longs, order: Ints, size: Longs) -> None:
    """Orders a forest with each vertex before its parent, and sums `size` over each subtree."""
    count = 0
    for leaf in range(len(parent)):
        vertex = leaf
        while vertex >= 0 and children[vertex] == 0:
            children[vertex] = -1
            order[count] = vertex
            count += 1
            if parent[vertex] >= 0:
                size[parent[vertex]] += size[vertex]
                children[parent[vertex]] -= 1
            vertex = parent[vertex]


@kernel
def _path_sums(parent: Ints, order: Ints, values: Longs) -> Longs:
    for place in range(len(order) - 1, -1, -1):
        if parent[order[place]] >= 0:
            values[order[place]] += values[parent[order[place]]]
    return values
