"""Whether a straight-line drawing is free of crossings, and the embedding that it then shows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.algorithms.planar.embedding import Embedding
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Integers, Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import UNWATCHED, Progress

NO_ARC = -1
VERTICES_PER_SLICE = 2_000
# Above the rounding error of a 2×2 determinant of differences, relative to its two products.
ROUNDING = 4e-16


@dataclass(frozen=True, eq=False)
class PlaneDrawing:
    indptr: Ints
    rotation: Ints  # neighbours by increasing angle
    positions: Floats
    # For each vertex, the arc of the embedding straight below it, which has the vertex on the side of
    # its own face; NO_ARC where there is none.
    arc_below: Ints

    @cached_property
    def embedding(self) -> Embedding:
        return Embedding.of(self.indptr, self.rotation)


@kernel
def turn(x: Floats, y: Floats, first: int, second: int, third: int) -> int:
    """1 if the three points span a positive area, -1 if a negative one, 0 if rounding leaves it open."""
    plus = (x[second] - x[first]) * (y[third] - y[first])
    minus = (y[second] - y[first]) * (x[third] - x[first])
    if abs(plus - minus) > ROUNDING * (abs(plus) + abs(minus)):
        return 1 if plus > minus else -1
    return 0


def plane_drawing(graph: Graph, positions: Floats, progress: Progress = UNWATCHED) -> PlaneDrawing | None:
    """The embedding that a drawing shows; None if vertices coincide, edges cross or an edge touches a vertex.

    O(n log n) comparisons. Source: the sweep of Shamos and Hoey.
    """
    if (graph.n >= 3 and graph.m > 3 * graph.n - 6) or not np.isfinite(positions).all():
        return None
    x, y = np.array(positions.T, dtype=np.float64, order="C")
    order = np.lexsort((y, x)).astype(np.int32)
    if np.any((np.diff(x[order]) == 0) & (np.diff(y[order]) == 0)):
        return None
    progress.check()
    rank = np.argsort(order)
    tails = np.repeat(np.arange(graph.n, dtype=np.int32), graph.degrees)
    rightwards = rank[graph.indices] > rank[tails]
    rise, run = y[graph.indices] - y[tails], x[graph.indices] - x[tails]
    sign = np.where(rightwards, 1.0, -1.0)
    # Each rotation opens with the edges that lead to the right, from the lowest to the highest.
    by_angle = np.argsort(np.arctan2(sign * rise, np.abs(run)))
    progress.check()
    by_angle = by_angle[np.argsort((2 * tails + ~rightwards)[by_angle], kind="stable")]
    heads = graph.indices[by_angle]
    leaving = np.bincount(tails[rightwards], minlength=graph.n).astype(np.int32)

    cut, arc_below = np.empty(graph.m + 1, dtype=np.int32), np.empty(graph.n, dtype=np.int32)
    size = 0
    for first in range(0, graph.n, VERTICES_PER_SLICE):
        progress.check()
        vertices = order[first : first + VERTICES_PER_SLICE]
        size = int(_sweep(graph.indptr, tails, heads, leaving, x, y, vertices, cut, size, arc_below))
        if size < 0:
            return None
    return PlaneDrawing(graph.indptr, heads, np.column_stack((x, y)), arc_below)


def doubled_areas(positions: Floats, triangles: Integers) -> Floats:
    first, second, third = (positions[triangles[:, corner]] for corner in range(3))
    one, other = second - first, third - first
    areas: Floats = one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0]
    return areas


@kernel
def _cross(x: Floats, y: Floats, tails: Ints, heads: Ints, one: int, other: int) -> bool:
    """Touching is left to the moment when the sweep meets the vertex."""
    a, b, c, d = tails[one], heads[one], tails[other], heads[other]
    return turn(x, y, a, b, c) * turn(x, y, a, b, d) < 0 and turn(x, y, c, d, a) * turn(x, y, c, d, b) < 0


@kernel
def _sweep(
    indptr: Ints,
    tails: Ints,
    heads: Ints,
    leaving: Ints,
    x: Floats,
    y: Floats,
    vertices: Ints,
    cut: Ints,
    size: int,
    arc_below: Ints,
) -> int:
    """cut[:size] are the arcs that the sweep line meets, upwards. Returns the new size, or -1."""
    for vertex in vertices:
        low, high = 0, size
        while low < high:
            middle = (low + high) >> 1
            if turn(x, y, tails[cut[middle]], heads[cut[middle]], vertex) > 0:
                low = middle + 1
            else:
                high = middle
        arc_below[vertex] = cut[low - 1] if low else NO_ARC
        starting = int(leaving[vertex])
        above = low + int(indptr[vertex + 1] - indptr[vertex]) - starting
        if above > size or (above < size and turn(x, y, tails[cut[above]], heads[cut[above]], vertex) >= 0):
            return -1
        for place in range(low, above):
            if heads[cut[place]] != vertex:
                return -1
        growth = low + starting - above
        if growth > 0:
            for place in range(size - 1, above - 1, -1):
                cut[place + growth] = cut[place]
        elif growth < 0:
            for place in range(above, size):
                cut[place + growth] = cut[place]
        size += growth
        for offset in range(starting):
            arc = cut[low + offset] = indptr[vertex] + offset
            if offset and turn(x, y, vertex, heads[arc - 1], heads[arc]) <= 0:
                return -1
        for place in (low, low + starting):
            if 0 < place < size and _cross(x, y, tails, heads, cut[place - 1], cut[place]):
                return -1
    return size
