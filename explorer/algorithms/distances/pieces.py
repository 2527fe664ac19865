"""A graph's components, each at hand as a graph of its own in time linear in its own size."""

from functools import cached_property

import numpy as np

from explorer.algorithms.basic.traversal import components
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints


class Pieces:
    """Component i, counted largest first, is order[starts[i]:starts[i + 1]], ascending."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        parts = components(graph)
        self.count = parts.count
        self.label = parts.label
        self.order: Ints = np.argsort(parts.label, kind="stable").astype(np.int32)
        self.starts: Ints = np.concatenate(([0], np.cumsum(parts.sizes))).astype(np.int32)

    def vertices(self, index: int) -> Ints:
        return self.order[self.starts[index] : self.starts[index + 1]]

    def subgraph(self, index: int) -> Graph:
        """The component, with vertices(index)[v] as its vertex v."""
        graph = self._graph
        if self.count == 1:
            return graph
        vertices = self.vertices(index)
        degrees = graph.degrees[vertices]
        indptr = np.concatenate(([0], np.cumsum(degrees)))
        arcs = np.arange(indptr[-1]) + np.repeat(graph.indptr[vertices] - indptr[:-1], degrees)
        return Graph(indptr, self._number[graph.indices[arcs]])

    @cached_property
    def _number(self) -> Ints:
        """Each vertex's place within its component."""
        place = np.empty_like(self.order)
        place[self.order] = np.arange(len(place))
        return place - self.starts[self.label]
