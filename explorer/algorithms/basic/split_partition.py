"""The clique and the stable set of a split graph, from the degrees alone."""

import numpy as np

from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints


def split_partition(graph: Graph) -> tuple[Ints, Ints] | None:
    """A largest clique and the stable rest, each by falling degree, if the graph is split.

    O(n log n). Source: Hammer and Simeone (1981); see Lemma 27 of the paper.
    """

    def compute() -> tuple[Ints, Ints] | None:
        order = np.argsort(-graph.degrees, kind="stable").astype(np.int32)
        degrees = graph.degrees[order]
        size = int(np.count_nonzero(degrees >= np.arange(graph.n)))
        # Edges with an end in the clique, if it is one: all the edges exactly if the rest is stable.
        is_split = int(degrees[:size].sum()) - size * (size - 1) // 2 == graph.m
        return (order[:size], order[size:]) if is_split else None

    return graph.remember("split partition", compute)
