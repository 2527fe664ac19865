"""Distances by a search from every vertex that shares no code with the engine, and graphs to try it on."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from explorer.algorithms.generators import generate
from explorer.model.graph import Graph


def all_distances(graph):
    """Infinite between components."""
    matrix = csr_array((np.ones(2 * graph.m), graph.indices, graph.indptr), shape=(graph.n, graph.n))
    return shortest_path(matrix, method="D", unweighted=True)


def true_eccentricities(distance):
    return np.where(np.isinf(distance), 0, distance).max(axis=1).astype(int)


def assert_diameter(found, distance):
    assert found.value == (None if np.isinf(distance).any() else distance.max())
    assert distance[found.pair] == distance.max()


def member(family, *parameters, seed=0):
    """Numbered at random."""
    graph = generate(family, parameters, seed).graph
    return Graph.from_pairs(graph.n, np.random.default_rng(seed).permutation(graph.n)[graph.edges])


def side_by_side(*graphs):
    starts = np.cumsum([0, *(graph.n for graph in graphs)])
    pairs = np.vstack([graph.edges + start for graph, start in zip(graphs, starts, strict=False)])
    return Graph.from_pairs(starts[-1], np.random.default_rng(0).permutation(starts[-1])[pairs])
