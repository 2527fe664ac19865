"""How long each edge should be: longer where much of the graph hangs on it and needs the room.

With equal lengths, a graph whose balls grow faster than discs do is pressed into a ball.
"""

import math
from typing import TypeVar

import numpy as np

from explorer.algorithms.basic.traversal import UNREACHED, spread
from explorer.model.document import EDGE_LENGTH
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Ints, Singles
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

Lengths = TypeVar("Lengths", Floats, Singles)

# The edges of square and triangular grids part this many neighbours, and keep the standard length.
_STANDARD_UNSHARED = 8
_MOST_NEIGHBOURS_TO_COMPARE = 200
_STEPS_PER_SLICE = 10_000_000
_ORDINARY_TRAFFIC = 1.5
_LONGEST_LEAVES_ON_ONE_RING = 3 * EDGE_LENGTH


def wanted_length(unshared: Lengths) -> Lengths:
    """For edges whose ends have this many neighbours that the other end lacks.

    The square root gives the leaves of a hub a disc with the same area for each, however many they are.
    """
    return np.asarray(EDGE_LENGTH * np.sqrt(np.maximum(unshared / _STANDARD_UNSHARED, 1)))


@kernel
def _discount_shared(indptr: Ints, indices: Ints, unshared: Ints, seen_by: Ints, vertex: int) -> int:
    steps = 0
    while vertex < len(seen_by) and steps < _STEPS_PER_SLICE:
        degree = indptr[vertex + 1] - indptr[vertex]
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            seen_by[indices[arc]] = vertex
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            start, end = indptr[indices[arc]], indptr[indices[arc] + 1]
            if end - start <= min(degree, _MOST_NEIGHBOURS_TO_COMPARE):
                shared, back = 0, arc
                for other in range(start, end):
                    if seen_by[indices[other]] == vertex:
                        shared += 1
                    elif indices[other] == vertex:
                        back = other
                unshared[arc] = unshared[back] = degree + end - start - 2 * shared
                steps += int(end - start)
        steps += 1 + int(degree)
        vertex += 1
    return vertex


def arc_lengths(graph: Graph, bounds: Ints, random: np.random.Generator, progress: Progress) -> Singles:
    """The wanted length of each arc, where component c has the vertices from bounds[c]. O(n + m)."""
    own_degree, other_degree = np.repeat(graph.degrees, graph.degrees), graph.degrees[graph.indices]
    unshared = own_degree + other_degree
    seen_by = np.full(graph.n, -1, dtype=np.int32)
    vertex = 0
    while vertex < graph.n:
        progress.check()
        vertex = _discount_shared(graph.indptr, graph.indices, unshared, seen_by, vertex)
    length = wanted_length(unshared.astype(np.float32))

    # Leaves fill a disc, not a ring, if their edges differ in length.
    leaves = (own_degree == 1) & (length > _LONGEST_LEAVES_ON_ONE_RING)
    length[leaves] *= np.sqrt(random.uniform(0.1, 1, np.count_nonzero(leaves)))
    reverse = np.sort(graph.indices.astype(np.int64) << 32 | np.arange(2 * graph.m)).astype(np.int32)
    stretch = _stretch_of_bottlenecks(graph, bounds, reverse, random, progress)
    lengths: Singles = np.maximum(np.minimum(length, length[reverse]), EDGE_LENGTH * stretch, dtype="f4")
    return lengths


def _stretch_of_bottlenecks(
    graph: Graph, bounds: Ints, reverse: Ints, random: np.random.Generator, progress: Progress
) -> Singles:
    """For each arc how much more traffic it carries than is ordinary.

    Traffic is a sampled betweenness: the mean, over random sources, of the root of the flow towards them.
    """
    searches = 32 if graph.m <= 500_000 else 12
    traffic, busiest = np.zeros((2, 2 * graph.m), dtype=np.float32)
    order, depth = np.empty((2, graph.n), dtype=np.int32)
    for _ in range(searches):
        progress.check()
        sources = random.integers(bounds[:-1], bounds[1:])
        depth[:] = UNREACHED
        depth[sources], order[: len(sources)] = 0, sources
        spread(graph.indptr, graph.indices, depth, order, 0, len(sources))
        _carry.compiled(graph.indptr, graph.indices, order, depth, np.ones(graph.n), traffic, busiest)
    # The edges next to a source are busy in that one search, which says nothing about them.
    traffic = (traffic - busiest) / (searches - 1)
    traffic = np.maximum(traffic + traffic[reverse], 1)

    arcs = np.diff(graph.indptr[bounds])
    typical = np.exp(np.add.reduceat(np.log(traffic), graph.indptr[bounds[:-1]], dtype=np.float64) / arcs)
    # A long thin component has room enough as it is.
    most = np.maximum(8 * np.sqrt(np.diff(bounds)) / np.maximum.reduceat(depth, bounds[:-1]), 1)
    excess = traffic / np.repeat((_ORDINARY_TRAFFIC * typical).astype(np.float32), arcs)
    stretch: Singles = np.clip(excess, 1, np.repeat(most.astype(np.float32), arcs))
    return stretch


@kernel
def _carry(
    indptr: Ints, indices: Ints, order: Ints, depth: Ints, flow: Floats, traffic: Singles, busiest: Singles
) -> None:
    """Every vertex sends one unit to the source, in equal shares through the neighbours nearer to it."""
    for place in range(len(order) - 1, -1, -1):
        vertex = order[place]
        ways = 0
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            ways += depth[indices[arc]] < depth[vertex]
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            if depth[indices[arc]] < depth[vertex]:
                share = flow[vertex] / ways
                flow[indices[arc]] += share
                traffic[arc] += math.sqrt(share)
                busiest[arc] = max(busiest[arc], math.sqrt(share))
