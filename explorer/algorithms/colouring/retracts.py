"""The linear-time colouring that is optimal on every absolute retract of k-chromatic graphs."""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.recording import Recorder
from explorer.algorithms.basic.traversal import is_connected, search
from explorer.algorithms.colouring.heuristics import UNCOLOURED
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.compiled import kernel

ROOT = 0


@dataclass(frozen=True, eq=False)
class Coloured:
    """The whole run: each vertex is coloured once, so any earlier state is a prefix of `order`."""

    clique: Ints  # its i-th vertex has colour i; the first is the root
    order: Ints
    layer: Ints  # each vertex's distance from the root
    colour: Ints  # UNCOLOURED from the stuck vertex on
    stuck: int | None  # the vertex whose neighbours had all the colours already


def retract_colouring(graph: Graph, record: Recorder | None = None) -> tuple[Ints, Ints] | None:
    """A proper colouring and a clique with as many vertices as it has colours, which proves it optimal.

    Colours a maximal clique, then the other vertices greedily, outwards from it. None if the graph is
    disconnected or the colours run out, which never happens on an absolute retract. O(n + m). Source:
    Proposition 2 of the paper, after Algorithm 3 of Bandelt and Pesch.
    """
    colour = np.full(graph.n, UNCOLOURED, dtype=np.int32)
    if graph.n == 0:
        return colour, colour.copy()
    if not is_connected(graph):
        return None
    clique = np.empty(graph.degrees[ROOT] + 1, dtype=np.int32)
    in_clique = np.zeros(graph.n, dtype=np.int32)
    clique = clique[: _grow_clique(graph.indptr, graph.indices, clique, in_clique)]
    colour[clique] = np.arange(len(clique))

    layer, nearest_first = search(graph, ROOT)
    around = graph.neighbours(ROOT)
    around = around[colour[around] == UNCOLOURED]
    most_constrained_first = around[np.argsort(-in_clique[around], kind="stable")]
    order = np.concatenate((clique, most_constrained_first, nearest_first[graph.degrees[ROOT] + 1 :]))
    seen_at = np.full(len(clique), -1, dtype=np.int32)
    stuck = _colour_greedily(graph.indptr, graph.indices, order[len(clique) :], layer, colour, seen_at)
    if record:
        record(Coloured(clique, order, layer, colour, None if stuck < 0 else int(stuck)))
    return (colour, clique) if stuck < 0 else None


@kernel
def _grow_clique(indptr: Ints, indices: Ints, clique: Ints, in_clique: Ints) -> int:
    """A maximal clique at the root, and each vertex's number of neighbours in it. Returns its size."""
    size = 0
    for place in range(len(clique)):
        vertex = ROOT if place == 0 else indices[indptr[ROOT] + place - 1]
        if in_clique[vertex] == size:
            clique[size] = vertex
            size += 1
            for arc in range(indptr[vertex], indptr[vertex + 1]):
                in_clique[indices[arc]] += 1
    return size


@kernel
def _colour_greedily(
    indptr: Ints, indices: Ints, order: Ints, layer: Ints, colour: Ints, seen_at: Ints
) -> int:
    """Returns the first vertex for which no colour is free, or -1."""
    colours = len(seen_at)
    for vertex in order:
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            if colour[indices[arc]] != UNCOLOURED:
                seen_at[colour[indices[arc]]] = vertex
        # Two steps from the root, the root's own colour 0 is the last resort.
        free = 1 if layer[vertex] == 2 else 0
        while free < colours and seen_at[free] == vertex:
            free += 1
        if free == colours:
            if seen_at[0] == vertex:
                return int(vertex)
            free = 0
        colour[vertex] = free
    return -1
