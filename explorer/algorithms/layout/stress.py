"""The stress layout: distances on the page follow distances in the graph."""

import numpy as np

from explorer.algorithms.basic.traversal import components, search
from explorer.algorithms.layout.full_stress import full_stress
from explorer.algorithms.layout.packing import as_positions, pack, turned
from explorer.algorithms.layout.spacing import spaced
from explorer.algorithms.layout.sparse_stress import sparse_stress
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Ints, Longs
from explorer.runtime.progress import UNWATCHED, Progress

LARGEST_FULL = 150
_MOST_STARTS = 12
# Counted in pairs of vertices: what one size of component may cost, and what all of them may.
_PAIRS_PER_SIZE = 60_000
_PAIRS_IN_ALL = 300_000
# Components share a table of pivots only with those of about their size.
_TIERS = (10, 40, 250)


def stress_layout(graph: Graph, seed: int = 0, progress: Progress = UNWATCHED) -> Floats:
    """Positions whose distances follow those in the graph; spaced, turned and packed.

    Small components go to `full_stress` and large ones to `sparse_stress`, which give time and method.
    Source: the energy is that of Kamada and Kawai (1989).
    """
    if graph.n == 0:
        return np.zeros((0, 2))
    random = np.random.default_rng(seed)
    parts = components(graph)
    # In breadth-first order, neighbours are near each other in memory too.
    reached = search(graph, np.flatnonzero(parts.depth == 0))[1]
    order = reached[np.argsort(parts.label[reached], kind="stable")]
    size_of = parts.sizes[parts.label[order]]

    points = np.zeros(graph.n, dtype=np.complex128)
    waiting = size_of > 1
    pairs_left = _PAIRS_IN_ALL
    for size in np.unique(parts.sizes[(parts.sizes > 1) & (parts.sizes <= LARGEST_FULL)]).tolist():
        progress.check()
        members = order[size_of == size].reshape(-1, size)
        edges, shape, examples = _shapes(graph, members)
        pairs = len(examples) * size**2
        if pairs > pairs_left:
            break
        starts = min(_MOST_STARTS, max(1, min(_PAIRS_PER_SIZE, pairs_left // 4) // pairs))
        pairs_left -= pairs * (1 + starts) // 2
        adjacent = np.zeros((len(examples), size, size), dtype=np.bool_)
        adjacent[shape[edges[0]], edges[1], edges[2]] = True
        drawn = full_stress(adjacent | adjacent.transpose(0, 2, 1), starts, random, progress)
        points[members] = drawn[shape]
        waiting[size_of == size] = False

    tier_of = np.searchsorted(_TIERS, size_of)
    for tier in np.unique(tier_of[waiting]):
        vertices = order[waiting & (tier_of == tier)]
        sizes = parts.sizes[parts.label[vertices[0]] : parts.label[vertices[-1]] + 1]
        points[vertices] = sparse_stress(graph, vertices, sizes, random, progress)

    progress.report(0.9, "Laying out")
    points[order] = spaced(points[order], parts.label[order], progress)
    progress.check()
    return pack(graph, as_positions(turned(graph, points)))


def _shapes(graph: Graph, members: Ints) -> tuple[tuple[Longs, Longs, Longs], Longs, Longs]:
    """Groups components that are copies of each other, so that each is laid out once.

    Returns their edges as (component, end, end), each component's group, and one component of each group.
    """
    count, size = members.shape
    place = np.full(graph.n, -1)
    place[members.ravel()] = np.arange(members.size)
    ends = np.sort(place[graph.edges[place[graph.edges[:, 0]] >= 0]], axis=1)
    edges = ends[:, 0] // size, ends[:, 0] % size, ends[:, 1] % size
    code = np.random.default_rng(0).integers(1 << 62, size=(size, size))
    fingerprint = np.zeros(count, dtype=np.int64)
    np.add.at(fingerprint, edges[0], code[edges[1], edges[2]])
    _, examples, shape = np.unique(fingerprint, return_index=True, return_inverse=True)
    return edges, shape, examples
