"""The Wiener index, and the median vertices."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.traversal import distances_from, is_connected
from explorer.algorithms.basic.witnesses import NumberOfEach, VertexSet
from explorer.algorithms.classes.wording import listed
from explorer.algorithms.invariants.elementary import components
from explorer.model.graph import Graph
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
    n, per_range = graph.n, 1 + STEPS_PER_RANGE // (graph.n + 2 * graph.m)
    lower, upper = 2 * (n - 1) - graph.degrees.astype(np.int64), np.full(n, math.comb(n, 2))
    for done, source in enumerate(np.argsort(-graph.degrees, kind="stable").tolist()):
        progress.report(done / n, "Adding up distances")
        distance = distances_from(graph, source).astype(np.int64)
        total, slack = distance.sum(), (n - 2) * distance
        np.maximum(lower, total - slack, out=lower)
        np.minimum(upper, total + slack, out=upper)
        if done % per_range == 0 and n > LEAST_WORTH_A_RANGE and (lower < upper).any():
            yield Answer(sum(lower.tolist()) // 2, sum(upper.tolist()) // 2)
    median = np.flatnonzero(upper == upper.min())
    text = (
        "It is half the total of each vertex's sum of distances. That sum is least, "
        f"{upper.min():,}, at the median: {listed(graph, median)}."
    )
    yield Answer.exactly(sum(upper.tolist()) // 2, MedianVertices(text, median, upper))
