"""Maximum neighbourhood orderings, in the sense that Dragan and Voloshin give them for bipartite graphs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from explorer.algorithms.basic.traversal import components
from explorer.model.graph import Graph
from explorer.runtime.progress import UNWATCHED, Progress


class Removal(NamedTuple):
    vertex: int
    maximum_neighbour: int | None  # whose neighbours include those of all the vertex's other neighbours
    cover: int | None  # another vertex with all of its neighbours


def ordering(graph: Graph, progress: Progress = UNWATCHED) -> tuple[list[Removal], list[Removal]]:
    """Removes, from a connected graph, vertices that have a maximum neighbour and a cover, down to an edge.

    Returns the removals and, if it gets stuck, what each remaining vertex has. There is then no such order:
    each removal is a retraction, which keeps both conditions of Lemma 8. O(Σ deg²) for each of at most n
    passes. Source: the definition before Lemma 7 of the paper.
    """
    farthest_first = np.argsort(-components(graph).depth, kind="stable").tolist()
    around = {vertex: set(graph.neighbours(vertex).tolist()) for vertex in farthest_first}
    removed: list[Removal] = []
    while len(around) > 2:
        tried = list(_one_pass(around, progress))
        if not (gone := [each for each in tried if each.vertex not in around]):
            return removed, tried
        removed += gone
    return removed, []


def _one_pass(around: dict[int, set[int]], progress: Progress) -> Iterator[Removal]:
    for vertex in list(around):
        progress.check()
        if len(around) <= 2:
            return
        onward = sorted(((around[other], other) for other in around[vertex]), key=lambda each: len(each[0]))
        widest, best = onward[-1]
        is_maximum = all(others is widest or others <= widest for others, _ in onward)
        covers = (other for other in onward[0][0] if other != vertex and around[vertex] <= around[other])
        found = Removal(vertex, best if is_maximum else None, next(covers, None))
        if None not in found:
            for other in around.pop(vertex):
                around[other].remove(vertex)
        yield found
