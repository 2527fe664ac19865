"""Bipartite graphs, which are those without an odd cycle (Kőnig)."""

import numpy as np

from explorer.algorithms.basic.traversal import components, sides
from explorer.algorithms.classes.certificates import Bipartition, Certificate, OddCycle
from explorer.algorithms.classes.cycles import short_cycle
from explorer.algorithms.classes.wording import around
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted


def test(graph: Graph, progress: Progress) -> bool:
    """Whether the vertices fall into two sides with every edge between them. O(n + m)."""
    return sides(graph) is not None


def certify(graph: Graph, progress: Progress) -> Certificate:
    side = sides(graph)
    if side is None:
        return odd_cycle(graph)
    first, second = np.flatnonzero(side == 0), np.flatnonzero(side == 1)
    text = (
        f"The graph has two sides, of {len(first):,} and {counted(len(second), 'vertex', 'vertices')}, "
        "and every edge runs from one to the other."
    )
    return Bipartition(text, (first, second))


def odd_cycle(graph: Graph) -> OddCycle:
    """A short odd cycle of a graph that is not bipartite. O(n log n + m)."""

    def compute() -> OddCycle:
        depth = components(graph).depth
        level_arc = np.argmax(np.repeat(depth, graph.degrees) == depth[graph.indices])
        cycle = short_cycle(graph, int(graph.indices[level_arc]), odd=True)
        text = (
            f"The cycle {around(graph, cycle)} has odd length {len(cycle):,}, so its vertices cannot "
            "alternate between two sides."
        )
        return OddCycle(text, cycle)

    return graph.remember("odd cycle", compute)
