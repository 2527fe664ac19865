"""A join tree of a half square, and what it makes linear: counting neighbours, and gates.

The neighbourhood of a vertex of the other side, a *hub*, is a clique of the half square. A join tree is a
tree on the hubs in which the hubs adjacent to any one vertex are connected.
"""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.traversal import search
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Ints
from explorer.runtime.compiled import kernel

NONE = -1


@dataclass(frozen=True, eq=False)
class JoinTree:
    hubs: Ints  # each after its parent
    parent: Ints  # by hub; NONE at the root and at other vertices
    home: Ints  # by vertex of the half square: the first hub adjacent to it
    # A hub, its parent, and a vertex that the hub shares with earlier hubs but not with the parent.
    flaw: tuple[int, int, int] | None


def join_tree(graph: Graph, hubs: Ints) -> JoinTree:
    """By maximum cardinality search on a connected bipartite graph. `flaw` is None unless the hubs, one whole
    side, have no join tree. O(n + m).

    Source: Tarjan and Yannakakis; Lemma 10 and Corollary 1 of the paper.
    """

    def filled(size: int, value: int) -> Ints:
        return np.full(size, value, dtype=np.int32)

    order = hubs[::-1].astype(np.int32)
    place = filled(graph.n, NONE)
    place[order] = np.arange(len(order))
    parent, home = filled(graph.n, NONE), filled(graph.n, NONE)
    bucket_start = filled(graph.degrees.max() + 2, len(order))
    _search_hubs(graph.indptr, graph.indices, order, place, filled(graph.n, 0), bucket_start, parent, home)
    order = order[::-1].copy()
    lists = filled(graph.n, NONE), filled(graph.n, NONE)
    hub, vertex = _find_flaw(graph.indptr, graph.indices, order, parent, home, lists, filled(graph.n, NONE))
    return JoinTree(order, parent, home, None if hub == NONE else (int(hub), int(parent[hub]), int(vertex)))


@kernel
def _search_hubs(
    indptr: Ints,
    indices: Ints,
    order: Ints,
    place: Ints,
    seen: Ints,
    bucket_start: Ints,
    parent: Ints,
    home: Ints,
) -> None:
    """Takes next the hub with most neighbours seen; its parent is the home of the last of those.

    The hubs still to take are order[:left], sorted by that number; bucket_start[c] is where c begins.
    """
    for left in range(len(order) - 1, -1, -1):
        hub = order[left]
        for arc in range(indptr[hub], indptr[hub + 1]):
            vertex = indices[arc]
            if home[vertex] != NONE:
                continue
            home[vertex] = hub
            for back in range(indptr[vertex], indptr[vertex + 1]):
                other = indices[back]
                if other != hub:
                    parent[other] = hub
                    seen[other] += 1
                    last_of_bucket = min(bucket_start[seen[other]], left) - 1
                    bucket_start[seen[other]] = last_of_bucket
                    displaced = order[last_of_bucket]
                    order[place[other]] = displaced
                    place[displaced] = place[other]
                    order[last_of_bucket] = other
                    place[other] = last_of_bucket


@kernel
def _find_flaw(
    indptr: Ints, indices: Ints, hubs: Ints, parent: Ints, home: Ints, lists: tuple[Ints, Ints], held_by: Ints
) -> tuple[int, int]:
    """Checks that a hub's neighbours from earlier hubs are all its parent's."""
    first_child, next_sibling = lists
    for hub in hubs[1:]:
        next_sibling[hub] = first_child[parent[hub]]
        first_child[parent[hub]] = hub
    for hub in hubs:
        for arc in range(indptr[hub], indptr[hub + 1]):
            held_by[indices[arc]] = hub
        child = first_child[hub]
        while child != NONE:
            for arc in range(indptr[child], indptr[child + 1]):
                if home[indices[arc]] != child and held_by[indices[arc]] != hub:
                    return int(child), int(indices[arc])
            child = next_sibling[child]
    return NONE, NONE


def neighbours_among(graph: Graph, tree: JoinTree, chosen: Bools) -> Ints:
    """For each vertex of the half square, how many chosen vertices equal it or are adjacent to it. O(m).

    Source: the counters in the proof of Lemma 16 of the paper.
    """
    counts = np.zeros(graph.n, dtype=np.int32)
    _count_neighbours(graph.indptr, graph.indices, tree.hubs, tree.home, chosen, counts)
    return counts


@kernel
def _count_neighbours(
    indptr: Ints, indices: Ints, hubs: Ints, home: Ints, chosen: Bools, counts: Ints
) -> None:
    """Two neighbours are counted at the first hub that holds both, which is the home of one of them."""
    for hub in hubs:
        held, at_home = 0, 0
        for arc in range(indptr[hub], indptr[hub + 1]):
            if chosen[indices[arc]]:
                held += 1
                if home[indices[arc]] == hub:
                    at_home += 1
        if held:
            for arc in range(indptr[hub], indptr[hub + 1]):
                counts[indices[arc]] += held if home[indices[arc]] == hub else at_home


@dataclass(frozen=True, eq=False)
class Gates:
    """All by vertex. Only the entries of the half square's own side have a meaning."""

    distance: Ints  # to the set, in the half square
    gate: Ints  # a neighbour of the set, on a shortest way to it, adjacent to all its nearest members
    contacts: Ints  # the number of members equal or adjacent to the vertex


def gates(graph: Graph, tree: JoinTree, members: Ints) -> Gates:
    """Each vertex's distance and gate to a clique or a closed neighbourhood of the half square. O(n + m).

    Source: Lemmas 12 and 13 of the paper, and the proof of Proposition 1 for a neighbourhood.
    """
    distance, nearest_first = search(graph, members)
    contacts = neighbours_among(graph, tree, distance == 0)
    gate = np.full(graph.n, NONE, dtype=np.int32)
    _inherit_gates(graph.indptr, graph.indices, nearest_first, distance, contacts, gate)
    return Gates(distance >> 1, gate, contacts)


@kernel
def _inherit_gates(
    indptr: Ints, indices: Ints, nearest_first: Ints, distance: Ints, contacts: Ints, gate: Ints
) -> None:
    """A neighbour of the set is its own gate; others take the predecessors' gate with most contacts."""
    for vertex in nearest_first:
        if distance[vertex] == 2:
            gate[vertex] = vertex
        elif distance[vertex] > 2:
            best = NONE
            for arc in range(indptr[vertex], indptr[vertex + 1]):
                if distance[indices[arc]] < distance[vertex]:
                    offered = gate[indices[arc]]
                    if best == NONE or contacts[offered] > contacts[best]:
                        best = offered
            gate[vertex] = best


def best_neighbours(graph: Graph, tree: JoinTree, score: Ints) -> Ints:
    """For each vertex of the half square, the best-scoring one of itself and its neighbours. O(m).

    Source: the proof of Proposition 1 of the paper.
    """
    best = np.arange(graph.n, dtype=np.int32)
    _spread_best(graph.indptr, graph.indices, tree.hubs, score, best)
    return best


@kernel
def _spread_best(indptr: Ints, indices: Ints, hubs: Ints, score: Ints, best: Ints) -> None:
    for hub in hubs:
        top = indices[indptr[hub]]
        for arc in range(indptr[hub], indptr[hub + 1]):
            if score[indices[arc]] > score[top]:
                top = indices[arc]
        for arc in range(indptr[hub], indptr[hub + 1]):
            if score[top] > score[best[indices[arc]]]:
                best[indices[arc]] = top
