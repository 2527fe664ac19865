"""Each component on a circle, in whichever of a few orders has fewest crossings."""

import numpy as np

from explorer.algorithms.basic.traversal import components
from explorer.algorithms.layout.forest import far_ends
from explorer.algorithms.layout.packing import as_points, as_positions, on_polygon, pack, sums
from explorer.algorithms.layout.stress import stress_layout
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Floats, Integers, Ints, Longs
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

_MOST_EDGES_FOR_STRESS = 50_000


def circular_layout(graph: Graph, seed: int, progress: Progress) -> Floats:
    """Each component on a regular polygon, in its own order, a depth-first one or that of its stress layout.

    O(m log m) beside the stress layout, which large graphs skip. Source: crossings are counted as in Barth,
    Jünger and Mutzel (2002); to find the fewest is NP-hard.
    """
    parts = components(graph)
    places = _places(graph, seed, progress)
    return pack(graph, as_positions(on_polygon(places, parts.sizes[parts.label])))


def _places(graph: Graph, seed: int, progress: Progress) -> Integers:
    """Each vertex's place on its component's circle. The graph's own order is kept unless one is better."""
    parts = components(graph)
    visited = np.full(graph.n, -1, dtype=np.int32)
    _depth_first(graph.indptr, graph.indices, far_ends(graph), visited, graph.indptr.copy(), visited.copy())
    keys: list[Integers | Floats] = [np.arange(graph.n), visited]
    if graph.m <= _MOST_EDGES_FOR_STRESS:
        keys.append(angles_by_stress(graph, seed, np.ones(graph.n, dtype=np.bool_), progress))

    places, crossings = np.empty((len(keys), graph.n), dtype=np.int64), np.zeros((len(keys), parts.count))
    for key, place, count in zip(keys, places, crossings, strict=True):
        progress.check()
        order = np.lexsort((key, parts.label))
        place[order] = np.arange(graph.n)
        one, other = place[graph.edges].T
        chords = np.sort(np.minimum(one, other) << 32 | graph.n - np.maximum(one, other))
        progress.check()
        open_ends = np.zeros(graph.n + 1, dtype=np.int64)
        _count_crossings(chords >> 32, graph.n - (chords & 0xFFFFFFFF), parts.label[order], open_ends, count)
    best: Integers = places[crossings.argmin(axis=0)[parts.label], np.arange(graph.n)]
    best -= (np.cumsum(parts.sizes) - parts.sizes)[parts.label]
    return best


def angles_by_stress(graph: Graph, seed: int, inner: Bools, progress: Progress) -> Floats:
    """Each vertex's direction in the stress layout, from the mean of its component's `inner` vertices."""
    parts = components(graph)
    points = as_points(stress_layout(graph, seed, progress))
    middle = sums(parts.label[inner], points[inner], parts.count) / np.bincount(parts.label[inner])
    angles: Floats = np.angle(points - middle[parts.label])
    return angles


@kernel
def _depth_first(
    indptr: Ints, indices: Ints, roots: Integers, visited: Ints, next_arc: Ints, path: Ints
) -> None:
    count = 0
    for root in roots:
        path[0], visited[root] = root, count
        count += 1
        top = 0
        while top >= 0:
            vertex = path[top]
            if next_arc[vertex] == indptr[vertex + 1]:
                top -= 1
                continue
            neighbour = indices[next_arc[vertex]]
            next_arc[vertex] += 1
            if visited[neighbour] < 0:
                top += 1
                path[top], visited[neighbour] = neighbour, count
                count += 1


@kernel
def _count_crossings(starts: Longs, ends: Longs, label: Ints, open_ends: Longs, crossings: Floats) -> None:
    """A chord crosses the earlier ones that end strictly within it, which a Fenwick tree counts."""
    for chord in range(len(starts)):
        for sign, node in ((1, ends[chord]), (-1, starts[chord] + 1)):
            while node > 0:
                crossings[label[starts[chord]]] += sign * open_ends[node]
                node &= node - 1
        node = ends[chord] + 1
        while node < len(open_ends):
            open_ends[node] += 1
            node += node & -node
