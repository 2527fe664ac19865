"""Blocks: the maximal connected subgraphs without a cut vertex."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.subgraphs import subgraph
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints, Longs
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress


@dataclass(frozen=True, eq=False)
class Blocks:
    """An isolated vertex is in none."""

    starts: Longs
    members: Ints  # those of block i are members[starts[i]:starts[i + 1]]

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, index: int) -> Ints:
        return np.sort(self.members[self.starts[index] : self.starts[index + 1]])

    @property
    def sizes(self) -> Longs:
        return np.diff(self.starts)

    @property
    def cut_vertices(self) -> Longs:
        return np.flatnonzero(np.bincount(self.members) > 1)


@kernel
def _list_blocks(indptr: Ints, indices: Ints, scratch: Ints, starts: Longs, members: Ints) -> int:
    """A depth-first search. `low` is the least height on the stack that a vertex's subtree has an edge to."""
    height, low, parent, arc, stack = scratch[0], scratch[1], scratch[2], scratch[3], scratch[4]
    count = filled = 0
    for root in range(len(height)):
        vertex, top = root, 0
        while height[root] == 0 or top:
            if height[vertex] == 0:
                stack[top], arc[vertex] = vertex, indptr[vertex]
                top += 1
                height[vertex] = low[vertex] = top
            if arc[vertex] < indptr[vertex + 1]:
                other = int(indices[arc[vertex]])
                arc[vertex] += 1
                if height[other] == 0:
                    parent[other], vertex = vertex, other
                else:
                    low[vertex] = min(low[vertex], height[other])
            elif vertex == root:
                top = 0
            else:
                above = int(parent[vertex])
                if low[vertex] >= height[above]:
                    while top >= height[vertex]:
                        top -= 1
                        members[filled] = stack[top]
                        filled += 1
                    members[filled] = above
                    filled += 1
                    count += 1
                    starts[count] = filled
                low[above], vertex = min(low[above], low[vertex]), above
    return count


def blocks(graph: Graph) -> Blocks:
    """O(n + m). Source: Hopcroft and Tarjan (1973)."""

    def compute() -> Blocks:
        starts, members = np.zeros(graph.n + 1, np.int64), np.empty(2 * graph.n, np.int32)
        count = _list_blocks(graph.indptr, graph.indices, np.zeros((5, graph.n), np.int32), starts, members)
        return Blocks(starts[: count + 1], members[: starts[count]])

    return graph.remember("blocks", compute)


def block_of_each_edge(graph: Graph) -> Longs:
    """A vertex's home is the one block in which it is not the last member, that nearest to the root."""
    found, home = blocks(graph), np.full(graph.n, -1)
    inner = np.ones(len(found.members), np.bool_)
    inner[found.starts[1:] - 1] = False
    home[found.members[inner]] = np.repeat(np.arange(len(found)), found.sizes - 1)
    first, second = home[graph.edges].T
    # A block is listed before the one above it.
    earlier = np.minimum(first, second)
    return np.asarray(np.where(earlier < 0, np.maximum(first, second), earlier))


def large_blocks(graph: Graph, least: int, progress: Progress) -> Iterator[tuple[Ints, Graph]]:
    """The vertices and the subgraph of each block that has at least so many, largest first."""
    found = blocks(graph)
    sizes = found.sizes
    for index in np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes >= least)].tolist():
        progress.check()
        vertices = found[index]
        yield vertices, graph if len(vertices) == graph.n else subgraph(graph, vertices)
