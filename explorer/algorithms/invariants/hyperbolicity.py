"""Gromov's hyperbolicity, by the four-point condition.

Four vertices can be paired in three ways, each with a sum of two distances. Their *gap* is the largest sum
less the second largest, and the hyperbolicity is half the greatest gap.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.blocks import blocks, large_blocks
from explorer.algorithms.basic.traversal import distances_from
from explorer.algorithms.basic.witnesses import Numbers, VertexSet, Witness
from explorer.algorithms.classes.wording import joined
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Bytes, Integers, Ints, Longs, Shorts, Words
from explorer.runtime.compiled import inlined_kernel, kernel, lean_kernel
from explorer.runtime.progress import Progress

# Of a block. Its distances and its far pairs take up to 5n² bytes, and no sum passes 2¹⁵.
MOST_VERTICES = 10_000
FIRST_GUESSES = 8
ROWS_AT_ONCE = 256
STEPS_PER_CHECK = 50_000_000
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
    sizes = [*np.sort(blocks(graph).sizes)[::-1].tolist(), 0]
    for (vertices, block), next_size in zip(large_blocks(graph, 4, progress), sizes[1:], strict=False):
        if block.n // 2 <= best[0]:
            break
        if block.m == math.comb(block.n, 2):
            continue
        shown = None
        for upper in _narrow(block, best, progress):
            if best[0] > (0 if found is None else found.sums[0] - found.sums[1]):
                found = _quadruple(graph, vertices[best[1:]])
            bounds = int(best[0]), max(upper, next_size // 2, beyond)
            if bounds != shown and bounds[0] < bounds[1]:
                yield Answer(Fraction(bounds[0], 2), Fraction(bounds[1], 2), found)
            shown = bounds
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
    distance = _all_distances(block, progress)
    outermost, reach = _far_pairs(block, distance, int(best[0]), progress)
    # Only the ends of such pairs matter. With the longest first, each distance needs only a prefix of them.
    ends = np.argsort(-reach, kind="stable")[: np.count_nonzero(reach)]
    centre, reach = distance[np.argmin(distance.max(axis=1))].take(ends), reach[ends]
    distance = _among(distance, ends, progress)
    valuable = np.zeros(len(ends) + 8, np.uint8)
    for length in range(int(reach.max(initial=0)), 0, -1):
        if length > best[0]:
            yield length
        count = int(np.count_nonzero(reach >= length))
        for x in range(count):
            y = 0
            while y < x and length > best[0]:
                progress.check()
                y = _try_pairs(distance, outermost, ends, centre, reach[:count], x, y, length, valuable, best)
    yield 0


def _among(distance: Shorts, vertices: Longs, progress: Progress) -> Shorts:
    part = np.empty((len(vertices), len(vertices)), np.int16)
    for first in range(0, len(vertices), ROWS_AT_ONCE):
        progress.check()
        rows = slice(first, first + ROWS_AT_ONCE)
        distance[vertices[rows]].take(vertices, axis=1, out=part[rows], mode="clip")
    return part


def _far_pairs(graph: Graph, distance: Shorts, least: int, progress: Progress) -> tuple[Bools, Shorts]:
    """Whether no neighbour of the row's vertex is farther from the column's, and each vertex's reach.

    A pair is *far* if that holds both ways. Some best quadruple has its largest sum from two far pairs, and
    no gap exceeds either's distance. The reach bounds the distance of a vertex's far pairs beyond the least.
    """
    outermost, reach = np.empty(distance.shape, np.bool_), np.zeros((2, graph.n), np.int16)
    for first in range(0, graph.n, ROWS_AT_ONCE):
        progress.check()
        _mark_outermost(graph.indptr, graph.indices, distance, least, first, outermost, reach)
    return outermost, reach[0]


@lean_kernel
def _mark_outermost(
    indptr: Ints, indices: Ints, distance: Shorts, least: int, first: int, outermost: Bools, scratch: Shorts
) -> None:
    n, reach, farthest = len(distance), scratch[0], scratch[1]
    for x in range(first, min(first + ROWS_AT_ONCE, n)):
        farthest.fill(least + 1)
        for neighbour in indices[indptr[x] : indptr[x + 1]]:
            row = distance[neighbour]
            for y in range(n):
                farthest[y] = max(farthest[y], row[y])
        row, marks, longest = distance[x], outermost[x], np.int16(0)
        for y in range(n):
            marks[y] = farthest[y] <= row[y]
            longest = max(longest, row[y] if farthest[y] <= row[y] else np.int16(0))
        reach[x] = longest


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
            most = np.maximum(np.maximum(first, second), third)
            least = np.minimum(np.minimum(first, second), third)
            gaps = 2 * most + least - first - second - third
            four.append(int(np.argmax(gaps + rng.random(block.n))))
            rows = [b, c, distances_from(block, four[3])]
            gap, idle = gaps[four[3]], 0 if gaps[four[3]] > gap else idle + 1
            upper = min(upper, 2 * int(a.max()))
        if gap > best[0]:
            best[:] = gap, *four
    return upper


def _all_distances(graph: Graph, progress: Progress) -> Shorts:
    distance = np.zeros((graph.n, graph.n), np.int16)
    for first in range(0, graph.n, 64):
        progress.report(first / graph.n, "Measuring all distances")
        _search_from_64(graph.indptr, graph.indices, first, np.zeros((3, graph.n), np.uint64), distance)
    return distance


@lean_kernel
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
            if ~seen[vertex]:
                for arc in range(indptr[vertex], indptr[vertex + 1]):
                    new |= layer[np.uint32(indices[arc])]
            following[vertex] = new = new & ~seen[vertex]
            if new:
                seen[vertex] |= new
                grew, row = True, distance[vertex, first : first + width]
                for bit in range(width):
                    row[bit] += level * np.int16(new >> np.uint64(bit) & one)
        layer, following = following, layer


@lean_kernel
def _sift(
    from_x: Shorts, from_y: Shorts, centre: Shorts, reach: Shorts, length: int, gap: int, valuable: Bytes
) -> None:
    """Marks vertices so that any far pair with a greater gap against x and y has a marked end.

    Here and below, the casts keep the arithmetic in 16 bits, so that it runs on many vertices at once.
    """
    short = np.int16
    half_gap, least_excess = short(gap // 2), short(2 * gap + 2 - length)
    least_lead, least_detour = short((3 * gap + 4) // 2 - length), short(gap - length)
    for v in range(len(reach)):
        nearer, farther = min(from_x[v], from_y[v]), max(from_x[v], from_y[v])
        both = short(nearer + farther)
        valuable[v] = (
            (nearer > half_gap)
            & (short(2 * reach[v] - both) >= least_excess)
            & (short(reach[v] - farther) >= least_lead)
            & (short(2 * centre[v] - both) > least_detour)
        )


@inlined_kernel
def _lead(from_x: Shorts, from_y: Shorts, from_v: Shorts, v: int, w: int) -> np.int16:
    """The gap of x, y, v and w less d(x, y), if d(x, y) + d(v, w) is their largest sum; otherwise less."""
    return np.int16(from_v[w] - max(np.int16(from_x[v] + from_y[w]), np.int16(from_x[w] + from_y[v])))


@kernel
def _try_pairs(
    distance: Shorts,
    outermost: Bools,
    ends: Longs,
    centre: Shorts,
    reach: Shorts,
    x: int,
    first_y: int,
    length: int,
    valuable: Bytes,
    best: Longs,
) -> int:
    """Sets far pairs (x, y) of this length against all that are no shorter. Returns the y that is next."""
    budget = STEPS_PER_CHECK
    count, from_x, marks = len(reach), distance[x], outermost[ends[x]]
    eights = valuable[: count + -count % 8].view(np.uint64)
    for y in range(first_y, x):
        if budget < 0:
            return y
        if from_x[y] != length or not (marks[ends[y]] and outermost[ends[y], ends[x]]):
            continue
        from_y = distance[y]
        _sift(from_x, from_y, centre, reach, length, best[0], valuable)
        for eight in range(len(eights)):
            for v in range(8 * eight, 8 * eight + 8 * (eights[eight] != 0)):
                if valuable[v]:
                    budget -= count
                    from_v, most = distance[v], np.int16(-length)
                    for w in range(count):
                        most = max(most, _lead(from_x, from_y, from_v, v, w))
                    for w in range(count * (length + most > best[0])):
                        if _lead(from_x, from_y, from_v, v, w) == most:
                            best[0], best[1], best[2], best[3], best[4] = (
                                length + most,
                                ends[x],
                                ends[y],
                                ends[v],
                                ends[w],
                            )
    return x
