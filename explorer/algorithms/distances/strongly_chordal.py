"""All eccentricities of a strongly chordal graph: a half square of its clique-vertex incidence graph."""

import numpy as np

from explorer.algorithms.basic.cliques import maximal_cliques
from explorer.algorithms.basic.recording import Recorder
from explorer.algorithms.classes.adjacency import NONE
from explorer.algorithms.classes.chordal import elimination
from explorer.algorithms.distances.chordal_bipartite import HalfSquare
from explorer.algorithms.distances.estimate import Estimate, OutsideClass, require_connected
from explorer.algorithms.distances.join_tree import join_tree
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.errors import LimitError
from explorer.runtime.progress import UNWATCHED, Progress

MOST_CLIQUES = 100_000


def incidence_graph(graph: Graph, progress: Progress = UNWATCHED) -> Graph:
    """The graph's vertices, then a vertex for each maximal clique, joined to its members. It has no names.

    O(n + m log n) for a chordal graph; others may have more than MOST_CLIQUES, and raise LimitError. Source:
    Lemma 18 of the paper.
    """
    found = elimination(graph)
    if not found.perfect:
        listed = maximal_cliques(graph, cap=MOST_CLIQUES, progress=progress)
        if listed.capped:
            raise LimitError(f"the graph is past the limit of {MOST_CLIQUES:,} maximal cliques")
        count, members = len(listed.cliques), np.concatenate(listed.cliques)
        owners = np.repeat(np.arange(count), [len(clique) for clique in listed.cliques])
        return Graph.from_pairs(graph.n + count, np.column_stack((members, graph.n + owners)))
    # A vertex and its earlier neighbours are a maximal clique, unless a later vertex is joined to them all.
    extends = (found.parent != NONE) & (found.earlier == found.earlier[found.parent] + 1)
    is_last = ~graph.mask(found.parent[extends])
    tails = np.append(graph.tails, np.arange(graph.n))
    heads = np.concatenate((graph.indices, np.arange(graph.n, dtype=np.int32)))
    inside = is_last[tails] & (found.place[heads] <= found.place[tails])
    number = graph.n - 1 + np.cumsum(is_last)
    return Graph.from_pairs(graph.n + int(is_last.sum()), np.column_stack((heads, number[tails]))[inside])


def analyse(graph: Graph, progress: Progress = UNWATCHED, record: Recorder | None = None) -> HalfSquare:
    """The radius, centre and eccentricities, if the graph is strongly chordal; upper bounds if it is chordal.

    O(n + m log n) for the cliques, then linear in their total size. Source: Algorithm 2, Proposition 1 and
    Lemma 11 of the paper.
    """
    require_connected(graph)
    if not elimination(graph).perfect:
        raise OutsideClass("the graph is not chordal")
    incidence = incidence_graph(graph, progress)
    tree = join_tree(incidence, np.arange(graph.n, incidence.n, dtype=np.int32))
    if record:
        record(incidence)
        record(tree)
    return HalfSquare(incidence, np.arange(graph.n, dtype=np.int32), tree, progress, record, "the graph")


def eccentricity_upper_bounds(
    graph: Graph, progress: Progress = UNWATCHED, record: Recorder | None = None
) -> Ints:
    """Exact if the graph is strongly chordal. The time and source of `analyse`."""
    return analyse(graph, progress, record).steps[: graph.n]


def diameter(
    graph: Graph, seed: int = 0, progress: Progress = UNWATCHED, record: Recorder | None = None
) -> Estimate:
    """The diameter, if the graph is strongly chordal. The time and source of `analyse`; nothing is random."""
    bounds = eccentricity_upper_bounds(graph, progress, record)
    return Estimate(int(bounds.max()), int(bounds.argmax()), bounds, proved=False)
