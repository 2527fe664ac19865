"""From the place where edge addition is stuck to a non-planar subgraph with few branch vertices.

The blocked block has an outer cycle through its root. Going round either way, an active vertex comes before
a pertinent one. Each of Boyer and Myrvold's five minors is made of that cycle, of paths from a few of its
vertices to the current vertex and its ancestors, and of the innermost bridge that hides the pertinent
vertex from the root. All of these are collected, without deciding which minor it is.
"""

import numpy as np

from explorer.algorithms.basic.traversal import components, distances_from, path_to_source
from explorer.algorithms.planar.edge_addition import NONE, Outcome
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.compiled import kernel


def obstruction_edges(graph: Graph, outcome: Outcome) -> Integers:
    """The edges of a non-planar subgraph in which boundedly many vertices have degree over 2. Linear time.

    Source: the five minors of Boyer and Myrvold.
    """
    edges = _Obstruction(graph, outcome).edges()
    return outcome.forest.vertex[edges]


@kernel
def _outer_cycle(indices: Ints, number: Ints, twin: Ints, tip: Ints, child: int, cycle: Ints) -> int:
    """Continues from cycle[0], the root of the child's block. Returns the length."""
    length, leaving = 1, 2 * (len(number) + child)
    while True:
        arc = tip[leaving] >> 1
        vertex = number[indices[arc]]
        if vertex == cycle[0]:
            return length
        cycle[length] = vertex
        length += 1
        leaving = 2 * vertex + (1 if tip[2 * vertex] >> 1 == twin[arc] else 0)


@kernel
def _climb(parent: Ints, vertex: int, top: int, path: Ints) -> int:
    length = 0
    while vertex != NONE and vertex >= top:
        path[length] = vertex
        length += 1
        vertex = parent[vertex]
    return length


def edges_along(*paths: Integers) -> Integers:
    return np.concatenate([np.column_stack((path[:-1], path[1:])) for path in paths])


class _Obstruction:
    """Works in depth-first numbers throughout."""

    def __init__(self, graph: Graph, outcome: Outcome) -> None:
        self.graph = graph
        self.forest, self.blocks, self.current, self.child = outcome
        self.separate = (self.blocks.flipped == NONE) & (self.forest.parent != NONE)

    def edges(self) -> Integers:
        forest, blocks = self.forest, self.blocks
        cycle = np.full(self.graph.n, forest.parent[self.child], dtype=np.int32)
        cycle = cycle[
            : _outer_cycle(self.graph.indices, forest.number, forest.twin, blocks.tip, self.child, cycle)
        ]
        active = forest.least_ancestor < self.current
        active[forest.parent[self.separate & (forest.lowpoint < self.current)]] = True
        pertinent = (blocks.waiting_arc != NONE) | (blocks.first_pertinent != NONE)
        stops = 1 + np.flatnonzero(active[cycle[1:]])
        hidden = stops[0] + 1 + int(np.argmax(pertinent[cycle[stops[0] + 1 : stops[-1]]]))

        parts = [edges_along(np.append(cycle, cycle[0])), self._tree_path(cycle[0], 0)]
        parts += [self._to_ancestor(cycle[stops[0]]), self._to_ancestor(cycle[stops[-1]])]
        parts += self._to_current(cycle[hidden])
        if bridge := self._highest_bridge(cycle, hidden):
            edges, left, right = bridge
            below = stops[(stops > left) & (stops < right)]
            parts += [edges, *(self._to_ancestor(vertex) for vertex in cycle[below[:1]])]
        return np.concatenate(parts)

    def _tree_path(self, vertex: int, top: int) -> Integers:
        path = np.empty(self.graph.n, dtype=np.int32)
        return edges_along(path[: _climb(self.forest.parent, int(vertex), int(top), path)])

    def _subtree(self, child: int) -> slice:
        outside = np.append(self.forest.parent[child + 1 :], NONE) < child
        return slice(child, child + 1 + int(np.argmax(outside)))

    def _to_ancestor(self, vertex: int, child: int = NONE) -> Integers:
        """A path to an ancestor of the current vertex: by one edge, or through a separate block."""
        least_ancestor, lowpoint = self.forest.least_ancestor, self.forest.lowpoint
        if child == NONE:
            if least_ancestor[vertex] < self.current:
                return np.array([[vertex, least_ancestor[vertex]]])
            child = int(np.argmax(self.separate & (self.forest.parent == vertex) & (lowpoint < self.current)))
        last = child + int(np.argmin(least_ancestor[self._subtree(child)]))
        return np.vstack((self._tree_path(last, vertex), [last, least_ancestor[last]]))

    def _to_current(self, vertex: int) -> list[Integers]:
        if self.blocks.first_pertinent[vertex] == NONE:
            return [np.array([[vertex, self.current]])]
        child = int(self.blocks.last_pertinent[vertex])
        last = child + int(np.argmax(self.blocks.waiting_arc[self._subtree(child)] != NONE))
        parts = [self._tree_path(last, vertex), np.array([[last, self.current]])]
        if self.forest.lowpoint[child] < self.current:
            parts.append(self._to_ancestor(vertex, child))
        return parts

    def _highest_bridge(self, cycle: Ints, hidden: int) -> tuple[Integers, int, int] | None:
        """Of the bridges with a foot on either side of cycle[hidden], the one nearest the root.

        Returns a tree in it that joins its two highest feet, and the root if it touches that, with the
        places of those feet on the cycle.
        """
        n, length = self.graph.n, len(cycle)
        place = np.full(n, NONE)
        place[cycle] = np.arange(length)
        within = place != NONE
        within[self._subtree(self.child)] = True
        edges = self.forest.number[self.graph.edges]
        edges = edges[within[edges].all(axis=1)]
        feet = (place[edges] != NONE).sum(axis=1)
        inner = Graph.from_pairs(n, edges[feet == 0])
        legs, chords = edges[feet == 1], edges[feet == 2]
        legs = np.where(place[legs[:, :1]] == NONE, legs, legs[:, ::-1])  # the foot comes second

        bridge = np.concatenate((components(inner).label[legs[:, 0]], n + np.arange(2 * len(chords)) // 2))
        foot = place[np.concatenate((legs[:, 1], chords.ravel()))]
        left, right = np.full(n + len(chords), length), np.zeros(n + len(chords), dtype=np.int64)
        np.minimum.at(left, bridge[foot > 0], foot[foot > 0])
        np.maximum.at(right, bridge, foot)
        height = 2 * (right - left)
        height[bridge[foot == 0]] += 1
        height[(left >= hidden) | (right <= hidden)] = 0
        best = int(np.argmax(height))
        if height[best] == 0:
            return None
        if best >= n:
            return chords[best - n : best - n + 1], left[best], right[best]
        legs, foot = legs[bridge[: len(legs)] == best], foot[bridge == best]
        chosen = np.concatenate([legs[foot == wanted][:1] for wanted in (left[best], right[best], 0)])
        distance = distances_from(inner, chosen[0, 0])
        paths = [edges_along(path_to_source(inner, distance, start)) for start in chosen[1:, 0]]
        return np.concatenate([chosen, *paths]), left[best], right[best]
