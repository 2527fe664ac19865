"""Stress for large graphs: each vertex keeps its distance to its nearest vertices and to some pivots.

A pivot stands for the vertices nearest to it, and the sum is minimised by stochastic gradient descent. Where
pivots are far apart, random cells of several sizes shape what lies between. Any number of components are
worked on at once: component c has the vertices from bounds[c] up to bounds[c + 1], and a pivot of its own in
each row of the tables.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.layout.lengths import arc_lengths
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Ints, Points, Singles
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

_MOST_PIVOTS = 250
_FEWEST_PIVOTS = 24
_TABLE_ENTRIES = 8_000_000
_SCALES = 6
_LAST_RATE = 0.02
_TERMS_PER_SLICE = 1_000_000
_TINY = 1e-12


@dataclass(frozen=True, eq=False)
class _Pivots:
    vertex: Ints  # [row, component]
    region: Floats  # [row, component]: how many vertices are nearest to this pivot
    distance: Singles  # [row, vertex]


def sparse_stress(
    graph: Graph, vertices: Ints, sizes: Ints, random: np.random.Generator, progress: Progress
) -> Points:
    """Points for the vertices, which are whole components of these sizes, one after another.

    O(k·(n + m)) time and O(k·n + m) memory for k pivots, with k·n bounded. Source: Ortmann, Klimenta and
    Brandes (2016); Zheng, Pawar and Goodman (2019).
    """
    n = len(vertices)
    part = subgraph(graph, vertices)
    progress.check()
    indptr, indices = part.indptr, part.indices
    bounds = np.concatenate(([0], np.cumsum(sizes))).astype(np.int32)
    length = arc_lengths(part, bounds, random, progress)
    rows = min(int(sizes.max()), _MOST_PIVOTS, max(_FEWEST_PIVOTS, _TABLE_ENTRIES // max(n, part.m // 5)))
    pivots = _choose_pivots(indptr, indices, length, bounds, rows, random, progress)
    epochs, nearest = (40, 40) if n <= 20_000 else (24, 16) if n <= 200_000 else (16, 8)

    reach = np.maximum.reduceat(pivots.distance.max(axis=0), bounds[:-1]).astype(np.float64)
    first_rate = np.maximum(reach**2 * np.minimum(rows / sizes, 1), 10)
    region = sizes.max() / rows
    cell_sizes = np.geomspace(region / 2, 2 * nearest, _SCALES if region > 4 * nearest else 0)
    x, y = random.normal(size=(2, n))
    queue, seen_by, away = np.empty(n, dtype=np.int32), np.empty(n, dtype=np.int32), np.empty(n)
    terms = np.cumsum(np.maximum(np.diff(indptr), nearest), dtype=np.int64)
    cuts = [*np.searchsorted(terms, np.arange(0, terms[-1], _TERMS_PER_SLICE)).tolist(), n]
    for epoch, rate in enumerate(np.geomspace(first_rate, _LAST_RATE, epochs)):
        progress.report(0.3 + 0.6 * epoch / epochs, "Laying out")
        rate = rate.copy()
        for row in random.permutation(rows):
            progress.check()
            _follow_pivot.compiled(
                x, y, bounds, pivots.vertex[row], pivots.region[row], pivots.distance[row], rate
            )
        if epoch < epochs // 4:
            continue
        for cell_size in cell_sizes:
            progress.check()
            sources = random.choice(n, int(n / cell_size), replace=False).astype(np.int32)
            seen_by[:] = -1
            share = min(rate.max(), 1.0) / 2
            _follow_cells.compiled(indptr, indices, length, x, y, share, sources, queue, seen_by, away)
        seen_by[:] = -1
        rates, turn = np.repeat(rate, sizes), int(random.integers(1 << 20))
        for start, end in pairwise(cuts):
            progress.check()
            _follow_nearest.compiled(
                indptr, indices, length, x, y, rates, start, end, nearest, turn, queue, seen_by, away
            )
    points: Points = x + 1j * y
    return points


def _choose_pivots(
    indptr: Ints,
    indices: Ints,
    length: Singles,
    bounds: Ints,
    rows: int,
    random: np.random.Generator,
    progress: Progress,
) -> _Pivots:
    """Each pivot is drawn with a chance that grows with its distance from those before."""
    n, count = len(indptr) - 1, len(bounds) - 1
    vertex = np.empty((rows, count), dtype=np.int32)
    distance = np.empty((rows, n), dtype=np.float32)
    gap, owner = np.full(n, 1e9, dtype=np.float32), np.zeros(n, dtype=np.int32)
    queue, depth = np.empty(n, dtype=np.int32), np.empty(n, dtype=np.int32)
    for row in range(rows):
        progress.report(0.3 * row / rows, "Laying out")
        chance = np.concatenate(([0], np.cumsum(gap, dtype=np.float64)))
        low, high = chance[bounds[:-1]], chance[bounds[1:]]
        drawn = np.searchsorted(chance, low + (high - low) * random.random(count)) - 1
        vertex[row] = np.clip(drawn, bounds[:-1], bounds[1:] - 1)
        depth[:] = -1
        _measure.compiled(indptr, indices, length, vertex[row], queue, depth, distance[row])
        np.putmask(owner, distance[row] < gap, row)
        np.minimum(gap, distance[row], out=gap)
    component = np.repeat(np.arange(count), np.diff(bounds))
    region = np.bincount(owner * count + component, minlength=rows * count).reshape(rows, count)
    return _Pivots(vertex, region.astype(np.float64), distance)


@kernel
def _measure(
    indptr: Ints, indices: Ints, length: Singles, sources: Ints, queue: Ints, depth: Ints, distance: Singles
) -> None:
    """The length of the shortest among the paths with fewest edges, which needs no priority queue."""
    for source in sources:
        queue[0], depth[source], distance[source] = source, 0, 0
        place, end = 0, 1
        while place < end:
            vertex = queue[place]
            place += 1
            for arc in range(indptr[vertex], indptr[vertex + 1]):
                neighbour = indices[arc]
                if depth[neighbour] < 0:
                    depth[neighbour], distance[neighbour] = depth[vertex] + 1, distance[vertex] + length[arc]
                    queue[end] = neighbour
                    end += 1
                elif depth[neighbour] > depth[vertex]:
                    distance[neighbour] = min(distance[neighbour], distance[vertex] + length[arc])


@kernel(fastmath=True)
def _follow_pivot(
    x: Floats, y: Floats, bounds: Ints, pivot: Ints, region: Floats, distance: Singles, rate: Floats
) -> None:
    for component in range(len(pivot)):
        pivot_x, pivot_y = x[pivot[component]], y[pivot[component]]
        members, step = region[component], rate[component]
        # Views that start at 0 let the compiler move several vertices with one instruction.
        start, end = bounds[component], bounds[component + 1]
        xs, ys, distances = x[start:end], y[start:end], distance[start:end]
        for vertex in range(len(xs)):
            wanted = float(distances[vertex])
            across, down = xs[vertex] - pivot_x, ys[vertex] - pivot_y
            actual = math.sqrt(across * across + down * down) + _TINY
            # For a vertex close by, the pivot stands only for the part of its region that is closer still.
            share = min(step * min(members, 1 + wanted * wanted / 6) / (wanted * wanted + _TINY), 1.0)
            move = share * (wanted - actual) / actual
            xs[vertex] += move * across
            ys[vertex] += move * down


@kernel(fastmath=True)
def _follow_cells(
    indptr: Ints,
    indices: Ints,
    length: Singles,
    x: Floats,
    y: Floats,
    share: float,
    sources: Ints,
    queue: Ints,
    owner: Ints,
    distance: Floats,
) -> None:
    """Each vertex goes a share of the way to its right distance from the nearest source."""
    end = len(sources)
    for place in range(end):
        queue[place], owner[sources[place]], distance[sources[place]] = sources[place], sources[place], 0.0
    place = 0
    while place < end:
        vertex = queue[place]
        place += 1
        across, down = x[vertex] - x[owner[vertex]], y[vertex] - y[owner[vertex]]
        actual = math.sqrt(across * across + down * down) + _TINY
        move = share * (distance[vertex] - actual) / actual
        x[vertex] += move * across
        y[vertex] += move * down
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            other = indices[arc]
            if owner[other] < 0:
                owner[other], distance[other] = owner[vertex], distance[vertex] + length[arc]
                queue[end] = other
                end += 1


@kernel(fastmath=True)
def _follow_nearest(
    indptr: Ints,
    indices: Ints,
    length: Singles,
    x: Floats,
    y: Floats,
    rate: Floats,
    start: int,
    end: int,
    nearest: int,
    turn: int,
    queue: Ints,
    seen_by: Ints,
    distance: Floats,
) -> None:
    """Searches from each vertex for its neighbours and up to `nearest` vertices; `turn` varies which."""
    for root in range(start, end):
        queue[0], seen_by[root], distance[root] = root, root, 0.0
        place, found = 0, 1
        most = max(nearest, indptr[root + 1] - indptr[root])
        offset = (root + turn) * 40503 & 0xFFFFFFF
        while place < found <= most:
            vertex = queue[place]
            place += 1
            first, last = indptr[vertex], indptr[vertex + 1]
            arc = first + offset % (last - first)
            for _ in range(last - first):
                arc = arc + 1 if arc + 1 < last else first
                other = indices[arc]
                if seen_by[other] == root:
                    continue
                wanted = distance[vertex] + length[arc]
                queue[found], seen_by[other], distance[other] = other, root, wanted
                found += 1
                across, down = x[root] - x[other], y[root] - y[other]
                actual = math.sqrt(across * across + down * down) + _TINY
                move = min(rate[root] / (wanted * wanted), 1.0) * (wanted - actual) / (2 * actual)
                x[root] += move * across
                y[root] += move * down
                x[other] -= move * across
                y[other] -= move * down
                if found > most:
                    break
