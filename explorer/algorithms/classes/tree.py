"""Trees, by counting edges."""

import numpy as np

from explorer.algorithms.basic.traversal import components, distances_from
from explorer.algorithms.classes.certificates import AnyCycle, Certificate, RootedTree
from explorer.algorithms.classes.cycles import short_cycle
from explorer.algorithms.classes.wording import around
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted


def test(graph: Graph, progress: Progress) -> bool:
    """Whether a connected graph has no cycle, which is to say n − 1 edges. O(1)."""
    return graph.m == graph.n - 1


def certify(graph: Graph, progress: Progress) -> Certificate:
    if not test(graph, progress):
        cycle = short_cycle(graph, 0, odd=False)
        return AnyCycle(f"A tree has no cycle, but {around(graph, cycle)} is one.", cycle)
    # Rooted in the middle of a longest path, a tree is at its shallowest.
    from_one_end = distances_from(graph, np.argmax(components(graph).depth))
    from_other_end = distances_from(graph, np.argmax(from_one_end))
    root = int(np.argmin(np.maximum(from_one_end, from_other_end)))
    text = (
        f"The graph is connected and has {counted(graph.m, 'edge')}, one fewer than it has vertices. "
        f"So exactly one path leads from each vertex to the root {graph.name(root)}."
    )
    return RootedTree(text, root, distances_from(graph, root))
