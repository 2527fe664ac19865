"""The matching number."""

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.matching import maximum_matching
from explorer.algorithms.basic.witnesses import EdgeSet, VertexSet, Witness
from explorer.algorithms.classes.wording import listed
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted


class Matching(EdgeSet):
    kind = "matching"


class Barrier(VertexSet):
    kind, label = "barrier", "Deleting these leaves odd components"


def matching_number(graph: Graph, progress: Progress) -> Answer:
    """The most edges without a common end. O(nm log n). Source: Edmonds (1965) and Berge (1958)."""
    mate, barrier = maximum_matching(graph, progress)
    first = np.flatnonzero(mate > np.arange(graph.n))
    missed = graph.n - 2 * len(first)
    text = (
        f"The matching has {counted(len(first), 'edge')}, and misses {counted(missed, 'vertex', 'vertices')}."
    )
    bound: Witness | None = None
    if missed > 1:
        odd = f"{len(barrier) + missed:,} components with an odd number of vertices"
        reason = f"The graph has {odd}, and any matching misses a vertex in each."
        if len(barrier):
            reason = (
                f"Deleting {listed(graph, barrier)} leaves {odd}. Only {len(barrier):,} of those can have a "
                "vertex matched outside, so any matching misses as many."
            )
        bound = Barrier(reason, barrier)
    return Answer.exactly(len(first), Matching(text, np.column_stack((first, mate[first]))), bound)
