"""Gromov's hyperbolicity, by the four-point condition.

Four vertices can be paired in three ways, each with a sum of two distances. Their *gap* is the largest sum
less the second largest, and the hyperbolicity is half the greatest gap.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.blocks import large_blocks
from explorer.algorithms.basic.traversal import distances_from
from explorer.algorithms.basic.witnesses import Numbers, VertexSet, Witness
from explorer.algorithms.classes.wording import joined
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Integers, Ints, Longs, Words
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

Shorts = NDArray[np.int16]

MOST_VERTICES = 10_000  # of a block. Its distances and its pairs take up to 5n² bytes, and no sum passes 2¹⁵
FIRST_GUESSES = 8
PAIRINGS = ((1, 2, 3), (2, 1, 3), (3, 1, 2))  # the partner of vertex 0, and the other pair


@dataclass(frozen=True, eq=False)
class Quadruple(VertexSet):
    """a, b, c, d, in the order that makes the sums descend."""

    kind = "quadruple"
    sums: Numbers  # d(a, b) + d(c, d), d(a, c) + d(b, d) and d(a, d) + d(b, c)


def hyperbolicity(graph: Graph, progress: Progress) -> Iterator[Answer]:
    """The greatest over all blocks, and so over all components. O(n⁴) at worst, but near n² on real networks.

    Source: Borassi, Coudert, Crescenzi and Marino, "On computing the hyperbolicity of real-world graphs"
    (2015).
    """
    best = np.zeros(5, np.int64)  # the gap, and its four vertices
    found, beyond, limit = None, 0, ""
    # No gap in a block exceeds its diameter, which is at most half its size.
    blocks = [
        each for each in large_blocks(graph, 4, progress) if 2 * each[1].m < each[1].n * (each[1].n - 1)
    ]
    for (vertices, block), next_size in zip(blocks, [*(each.n for _, each in blocks[1:]), 0], strict=False):
        if block.n // 2 <= best[0]:
            break
        shown = None
        for upper in _narrow(block, best, progress):
            if best[0] > (0 if found is None else found.sums[0] - found.sums[1]):
                found = _quadruple(graph, vertices[best[1:]])
            if shown != (shown := (best[0], max(upper, next_size // 2, beyond))) and shown[0] < shown[1]:
                yield Answer(Fraction(int(shown[0]), 2), Fraction(int(shown[1]), 2), found)
        if block.n > MOST_VERTICES and upper > best[0]:
            beyond, limit = max(beyond, upper), f"A block is past the limit of {MOST_VERTICES:,} vertices."
    gap = int(best[0])
    if found is None and not limit:
        yield Answer.exactly(0, Witness("Every block is a clique, so the two largest sums are always equal."))
    else:
        reason = limit if beyond > gap else "An exhaustive search found no greater difference."
        yield Answer(Fraction(gap, 2), Fraction(max(gap, beyond), 2), found, Witness(reason))


def _quadruple(graph: Graph, four: Integers) -> Quadruple:
    distance = np.array([distances_from(graph, vertex)[four] for vertex in four])
    sums = np.array([distance[0, i] + distance[j, k] for i, j, k in PAIRINGS])
    order = np.append(0, 1 + np.argsort(-sums, kind="stable"))
    four, distance, sums = four[order], distance[order][:, order], sums[order[1:] - 1]
    name = [graph.name(each) for each in four]
    terms = [
        f"d({name[0]}, {name[i]}) + d({name[j]}, {name[k]}) = {distance[0, i]} + {distance[j, k]} = {total}"
        for (i, j, k), total in zip(PAIRINGS, sums, strict=True)
    ]
    half = f"({sums[0]} − {sums[1]}) / 2 = {(sums[0] - sums[1]) / 2:g}"
    text = f"The three sums are {joined(terms)}. Half the difference of the two largest is {half}."
    return Quadruple(text, four, sums)


def _narrow(block: Graph, best: Longs, progress: Progress) -> Iterator[int]:
    """Improves `best`, and yields upper bounds on the block's gaps."""
    yield _guess(block, best, progress)
    if block.n > MOST_VERTICES:
        return
    n, distance = block.n, _all_distances(block, progress)
    eccentricity = distance.max(axis=1)
    # Some best quadruple has its largest sum from two pairs that are far apart: neither end of a pair has a
    # neighbour farther from the other. Such pairs are tried in descending order of distance.
    far = np.empty((n, n), np.bool_)
    for vertex in range(n):
        progress.check()
        far[vertex] = distance[block.neighbours(vertex)].max(axis=0) <= distance[vertex]
    mates, counts, scratch = np.empty((n, n), np.int16), np.zeros(n, np.int32), np.empty((3, n), np.int16)
    for length in range(int(eccentricity.max()), 0, -1):
        for x in np.flatnonzero(eccentricity >= length).tolist():
            if length <= best[0]:
                yield length
                return
            progress.check()
            _try_pairs(distance, eccentricity, far, x, length, mates, counts, scratch, best)
        yield length - 1


def _guess(block: Graph, best: Longs, progress: Progress) -> int:
    """In random quadruples, replaces one vertex at a time by the best. Returns a bound on the diameter."""
    upper, rng = block.n // 2, np.random.default_rng(0)
    for _ in range(min(FIRST_GUESSES, 1 + block.n // 50)):
        four = rng.choice(block.n, 4, replace=False).tolist()
        rows, gap, idle = [distances_from(block, vertex) for vertex in four[1:]], 0, 0
        while idle < 4:
            progress.check()
            (a, b, c), four = rows, four[1:]
            first, second, third = a + b[four[2]], b + a[four[2]], c + a[four[1]]
            most, least = (
                np.maximum(np.maximum(first, second), third),
                np.minimum(np.minimum(first, second), third),
            )
            gaps = 2 * most + least - first - second - third
            four.append(int(np.argmax(gaps + rng.random(block.n))))
            rows = [b, c, distances_from(block, four[3])]
            gap, idle, upper = (
                gaps[four[3]],
                0 if gaps[four[3]] > gap else idle + 1,
                min(upper, 2 * int(a.max())),
            )
        if gap > best[0]:
            best[:] = gap, *four
    return upper


def _all_distances(graph: Graph, progress: Progress) -> Shorts:
    distance = np.zeros((graph.n, graph.n), np.int16)
    for first in range(0, graph.n, 64):
        progress.report(first / graph.n, "Measuring all distances")
        _search_from_64(graph.indptr, graph.indices, first, np.zeros((3, graph.n), np.uint64), distance)
    return distance


@kernel
def _search_from_64(indptr: Ints, indices: Ints, first: int, scratch: Words, distance: Shorts) -> None:
    """Fills the columns from `first` on, with one bit for each."""
    seen, layer, following = scratch[0], scratch[1], scratch[2]
    one, width, level, grew = np.uint64(1), min(64, len(distance) - first), 0, True
    for bit in range(width):
        seen[first + bit] = layer[first + bit] = one << np.uint64(bit)
    while grew:
        level, grew = level + 1, False
        for vertex in range(len(distance)):
            new = np.uint64(0)
            for other in indices[indptr[vertex] : indptr[vertex + 1]]:
                new |= layer[other]
            following[vertex] = new = new & ~seen[vertex]
            if new:
                seen[vertex] |= new
                grew, row = True, distance[vertex, first : first + width]
                for bit in range(width):
                    row[bit] += level * np.int16(new >> np.uint64(bit) & one)
        layer, following = following, layer


@kernel
def _try_pairs(
    distance: Shorts,
    eccentricity: Shorts,
    far: Bools,
    x: int,
    length: int,
    mates: Shorts,
    counts: Ints,
    scratch: Shorts,
    best: Longs,
) -> None:
    """Sets each pair (x, y) of this length against the pairs before it, and then adds it to `mates`."""
    n, from_x, useful = len(distance), distance[x], scratch[0]
    centre = distance[np.argmin(eccentricity)]
    for y in range(x + 1, n):
        if from_x[y] != length or not (far[x, y] and far[y, x]):
            continue
        from_y, gap = distance[y], best[0]
        # For a greater gap, v and w must both be acceptable, and one of them valuable.
        for v in range(n):
            nearer, farther = min(from_x[v], from_y[v]), max(from_x[v], from_y[v])
            spare = eccentricity[v] + length - gap - 1
            useful[v] = (
                (2 * nearer > gap)
                & (eccentricity[v] + spare - gap - 1 >= nearer + farther)
                & (2 * (spare - farther) >= gap + 1)
            )
        for v in range(n):
            if useful[v] and 2 * centre[v] + length - gap > from_x[v] + from_y[v]:
                for w in mates[v, : counts[v]]:
                    if useful[w]:
                        other = max(from_x[v] + from_y[w], from_x[w] + from_y[v])
                        if length + distance[v, w] - other > best[0]:
                            best[0], best[1], best[2], best[3], best[4] = (
                                length + distance[v, w] - other,
                                x,
                                y,
                                v,
                                w,
                            )
        mates[x, counts[x]], mates[y, counts[y]] = y, x
        counts[x] += 1
        counts[y] += 1
