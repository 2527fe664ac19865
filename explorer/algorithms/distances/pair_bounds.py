"""Bounds in which each pair of vertices has a pivot of its own, for long graphs with narrow passages.

`Bounds` settles v only if one pivot c has d(v, c) + d(c, u) ≤ need(v) for all targets u. Round a bay or a
mountain range no vertex lies on the way to all of them, but a few dozen bridges and passes together do.
Only local minima of the lower bounds are tested: any other vertex has a neighbour whose bound is smaller,
and is settled with it. docs/proofs.md has the proof.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from explorer.algorithms.distances.bfs import inverse
from explorer.algorithms.distances.bounds import Bounds
from explorer.runtime.arrays import Ints, Longs, Unsigned
from explorer.runtime.compiled import kernel

Table = NDArray[np.uint16]

# Below this, batches cost little, and pivots are seldom on shortest paths with room to spare.
LEAST_LENGTH = 64
BLOCK = 32
MOST_TABLE_BYTES = 300_000_000
MOST_PIVOTS = 128
# One round of tests ends once it has found so many open vertices.
OPEN_PER_ROUND = 128
COORDINATES = 4


def suits_pair_bounds(bounds: Bounds) -> bool:
    """No distance exceeds twice an eccentricity, so the sum of two fits into 16 bits."""
    return not bounds.only_diameter and LEAST_LENGTH <= bounds.longest < 2**14


def pair_sources(bounds: Bounds) -> Iterator[int]:
    """Settles what the pivots can, and yields where to search for the rest. It ends with the work.

    The caller adds a search from each source to `bounds` before asking for the next.
    """
    graph, pivots = bounds.graph, _Pivots(bounds)
    random = np.random.default_rng(0)
    while bounds.remaining:
        count = _local_minima(graph.indptr, graph.indices, bounds.lower, minima := bounds.unsettled.copy())
        closed, open_pair = pivots.test(random.permutation(minima[:count]), bounds.lower)
        if open_pair is None:
            bounds.unsettled = bounds.unsettled[:0]
            return
        if len(closed):
            bounds.settle_around(closed)
        vertex, target = open_pair
        expected = bounds.lower[vertex]
        yield vertex
        distance = bounds.pivots[-1]
        if bounds.lower[vertex] > expected:
            # The vertex that is farthest from this one is so from many others too.
            yield int(distance.argmax())
        else:
            yield _halfway(graph.indptr, graph.indices, distance, target)
            pivots.keep(bounds.pivots[-1])


class _Pivots:
    """A row for each pivot: its distance to each vertex, then the greatest in each block of vertices, then
    in each block of those blocks, and so on. The vertices are in an order that keeps near ones together."""

    def __init__(self, bounds: Bounds) -> None:
        self._order = _z_order(list(bounds.pivots)[-COORDINATES:])
        self._place = inverse(self._order)
        blocks = [-(-bounds.graph.n // BLOCK)]
        while blocks[-1] > 1:
            blocks.append(-(-blocks[-1] // BLOCK))
        self._level_starts: Longs = BLOCK * np.cumsum([0, *blocks])
        width = int(self._level_starts[-1])
        room = min(max(MOST_TABLE_BYTES // (2 * width), 1), MOST_PIVOTS)
        self._table: Table = np.zeros((room, width), dtype=np.uint16)
        self._kept = 0
        self.keep(bounds.from_centre)

    def keep(self, distance: Ints) -> None:
        """Takes in a pivot's distances, in place of the oldest if there is no more room."""
        _fill(self._table[self._kept % len(self._table)], self._level_starts, distance, self._order)
        self._kept += 1

    def test(self, vertices: Unsigned, need: Ints) -> tuple[Unsigned, tuple[int, int] | None]:
        """Some vertices that are settled, and a pair that is open; None only if all are settled."""
        table = self._table[: self._kept]
        count, vertex, place = _test(table, self._level_starts, self._place, vertices, need)
        return vertices[:count], None if vertex < 0 else (int(vertex), int(self._order[place]))


def _z_order(coordinates: list[Ints]) -> Unsigned:
    """The vertices sorted by the interleaved bits of their distances from a few others."""
    values = np.arange(2**16, dtype=np.uint64)[: max(each.max() for each in coordinates) + 1]
    spaced = sum((values >> bit & 1) << (COORDINATES * bit) for bit in range(16))
    key = sum(np.take(spaced, each) << shift for shift, each in enumerate(coordinates))
    return np.argsort(key).astype(np.uint32)


@kernel
def _fill(row: Table, level_starts: Longs, distance: Ints, order: Unsigned) -> None:
    for place in range(len(order)):
        row[place] = distance[order[place]]
    for level in range(len(level_starts) - 2):
        below = row[level_starts[level] : level_starts[level + 1]]
        for block in range(len(below) // BLOCK):
            row[level_starts[level + 1] + block] = below[block * BLOCK : (block + 1) * BLOCK].max()


@kernel
def _local_minima(indptr: Unsigned, indices: Unsigned, lower: Ints, vertices: Unsigned) -> int:
    """Moves the vertices with no neighbour of a smaller bound to the front, and counts them."""
    count = 0
    for vertex in vertices:
        least = lower[vertex]
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            least = min(least, lower[indices[arc]])
        vertices[count] = vertex
        count += 1 if least == lower[vertex] else 0
    return count


@kernel
def _test(
    table: Table, level_starts: Longs, place: Unsigned, vertices: Unsigned, need: Ints
) -> tuple[int, int, int]:
    """Moves settled vertices to the front. Returns how many, an open vertex or -1, and its target's place."""
    pending = np.empty((BLOCK * len(level_starts), 3), dtype=np.int64)
    settled, still_open, chosen, chosen_target = 0, 0, -1, -1
    for vertex in vertices:
        target = _worst_target(table, level_starts, table[:, place[vertex]].copy(), need[vertex], pending)
        if target < 0:
            vertices[settled] = vertex
            settled += 1
            continue
        chosen, chosen_target = int(vertex), target
        still_open += 1
        if still_open == OPEN_PER_ROUND:
            break
    return settled, chosen, chosen_target


@kernel
def _worst_target(table: Table, level_starts: Longs, to_pivots: Table, need: int, pending: Longs) -> int:
    """The place of the vertex whose shortest way through a pivot is longest, or -1 if that is within `need`.

    A block is opened only while the bound for all its vertices exceeds the worst way found.
    """
    worst, target = need, -1
    ways = np.empty(BLOCK, dtype=np.uint16)
    pending[0, 0], pending[0, 1], pending[0, 2] = len(level_starts) - 2, 0, need + 1
    top = 1
    while top:
        top -= 1
        level, block = pending[top, 0], pending[top, 1]
        if pending[top, 2] <= worst:
            continue
        start = level_starts[level] + block * BLOCK
        ways[:] = 2**16 - 1
        for pivot in range(len(table)):
            onwards, there = table[pivot, start : start + BLOCK], to_pivots[pivot]
            for part in range(BLOCK):
                ways[part] = min(ways[part], np.uint16(there + onwards[part]))
        for part in range(BLOCK):
            if ways[part] <= worst:
                continue
            if level == 0:
                worst, target = int(ways[part]), block * BLOCK + part
            else:
                pending[top, 0], pending[top, 1], pending[top, 2] = (
                    level - 1,
                    block * BLOCK + part,
                    ways[part],
                )
                top += 1
    return target


@kernel
def _halfway(indptr: Unsigned, indices: Unsigned, distance: Ints, target: int) -> int:
    """The middle of a shortest path from the source of `distance` to the target."""
    vertex = target
    for _ in range(distance[target] // 2):
        arc = np.int64(indptr[vertex])
        while distance[indices[arc]] >= distance[vertex]:
            arc += 1
        vertex = int(indices[arc])
    return vertex
