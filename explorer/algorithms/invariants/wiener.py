"""The Wiener index, and the median vertices."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.traversal import UNREACHED, is_connected, spread
from explorer.algorithms.basic.witnesses import NumberOfEach, VertexSet
from explorer.algorithms.classes.wording import listed
from explorer.algorithms.invariants.elementary import components
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints, Longs
from explorer.runtime.compiled import kernel, work_slice
from explorer.runtime.progress import Progress

STEPS_PER_RANGE = 50_000_000
LEAST_WORTH_A_RANGE = 100  # vertices


@dataclass(frozen=True, eq=False)
class MedianVertices(VertexSet):
    kind, label = "median_vertices", "Median: least sum of distances"
    sums: NumberOfEach


def wiener_index(graph: Graph, progress: Progress) -> Iterator[Answer]:
    """The sum of the distances over all pairs of vertices. O(nm). Source: Wiener (1947).

    Until a vertex has been searched from, its sum is bounded by the triangle inequality.
    """
    if not is_connected(graph):
        yield Answer.exactly(math.inf if graph.n else None, components(graph, progress).witness)
        return
    n, steps = graph.n, graph.n + 2 * graph.m
    lower, upper = 2 * (n - 1) - graph.degrees.astype(np.int64), np.full(n, math.comb(n, 2))
    sources, scratch = np.argsort(-graph.degrees, kind="stable"), np.empty((2, n), np.int32)
    done = next_range = 0
    while done < n:
        progress.report(done / n, "Adding up distances")
        some = sources[done : done + 1 + (10 * work_slice(_add_up) // steps if done else 0)]
        _add_up(graph.indptr, graph.indices, some, scratch, lower, upper)
        done += len(some)
        if done > next_range and n > LEAST_WORTH_A_RANGE and (lower < upper).any():
            yield Answer(sum(lower.tolist()) // 2, sum(upper.tolist()) // 2)
            next_range = done + STEPS_PER_RANGE // steps
    median = np.flatnonzero(upper == upper.min())
    text = (
        "It is half the total of each vertex's sum of distances. That sum is least, "
        f"{upper.min():,}, at the median: {listed(graph, median)}."
    )
    yield Answer.exactly(sum(upper.tolist()) // 2, MedianVertices(text, median, upper))


@kernel
def _add_up(indptr: Ints, indices: Ints, sources: Longs, scratch: Ints, lower: Longs, upper: Longs) -> None:
    """Many searches in one call, since each return may have to wait for another thread."""
    distance, queue, n = scratch[0], scratch[1], len(lower)
    for source in sources:
        distance[:] = UNREACHED
        distance[source], queue[0] = 0, source
        spread(indptr, indices, distance, queue, 0, 1)
        total = np.int64(0)
        for vertex in range(n):
            total += distance[vertex]
        for vertex in range(n):
            slack = (n - 2) * np.int64(distance[vertex])
            lower[vertex], upper[vertex] = (
                max(lower[vertex], total - slack),
                min(upper[vertex], total + slack),
            )
