from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis.strategies import integers
from networkx.algorithms.threshold import is_threshold_graph

from explorer.algorithms.distances import split
from explorer.model.graph import Graph
from tests.algorithms.distances import retract_samples as samples
from tests.samples import numbered, shuffled


def assert_right(graph):
    eccentricities, estimate = samples.distance_matrix(graph).max(axis=1), split.diameter(graph)
    assert estimate.proved
    assert estimate.value == eccentricities.max() == eccentricities[estimate.far_vertex]


def partitions(graph):
    cliques = nx.enumerate_all_cliques(numbered(graph))
    return sum(all(u in clique or v in clique for u, v in graph.edges) for clique in cliques)


def test_all_small_members(both_kernel_modes):
    assert len(samples.small(samples.is_split)) == 164
    for graph in samples.small(samples.is_split):
        assert_right(graph)


@given(integers(0, 10**6), integers(1, 9), integers(0, 20))
def test_random_members(seed, clique, stable):
    assert_right(samples.random_split(seed, clique, stable))


def test_pruning_leaves_a_retract_with_the_same_answer_or_nothing_of_a_threshold_graph():
    for graph in samples.small(samples.is_split):
        kept = split.prune(graph)
        if 2 * graph.m == graph.n * (graph.n - 1):
            assert len(kept) == graph.n
        elif is_threshold_graph(numbered(graph)):
            assert len(kept) == 0
        else:
            pruned = graph.induced(kept)
            assert partitions(pruned) == 1
            assert nx.diameter(numbered(pruned)) == nx.diameter(numbered(graph))


@pytest.mark.parametrize("planted", [None, 0, 63, 64, 511, 512, 700, 923])
def test_one_pair_among_several_blocks(planted):
    """Any two 7-sets of 14 that avoid one element meet; a complement of one of them meets all but it."""
    neighbourhoods = list(combinations(range(13), 7))
    if planted is not None:
        neighbourhoods.append(tuple(set(range(14)) - set(neighbourhoods[planted])))
    graph = nx.complete_graph(14)
    graph.add_edges_from((14 + place, u) for place, each in enumerate(neighbourhoods * 2) for u in each)
    graph = shuffled(Graph.from_networkx(graph), 0)
    estimate = split.diameter(graph)
    assert estimate.value == (2 if planted is None else 3)
    assert nx.eccentricity(numbered(graph), estimate.far_vertex) == estimate.value


def test_every_bit_of_a_block_is_read(both_kernel_modes):
    """Only one vertex of the block misses the last vertex's single neighbour."""
    for place in (0, 62, 63, 64, 69):
        edges = [(0, 1), (72, 0), *((2 + each, int(each == place)) for each in range(70))]
        graph, row = Graph.from_pairs(73, edges), np.arange(73, dtype=np.int32)
        adjacent = np.zeros((split.BLOCK_WORDS, 2), dtype=np.int64)
        found = split._search_block(graph.indptr, graph.indices, row, row[2:72], row[72:], adjacent)
        assert found == (2 + place, 72)
