from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis.strategies import integers

from explorer.algorithms.colouring.retracts import retract_colouring
from explorer.model.graph import Graph
from tests.algorithms.distances import retract_samples as samples
from tests.samples import shuffled


def assert_optimal(graph, colouring):
    colour, clique = colouring
    assert all(colour[u] != colour[v] for u, v in graph.edges)
    assert all(graph.has_edge(u, v) for u, v in combinations(clique, 2))
    assert set(colour.tolist()) == set(range(len(clique)))


def test_every_answer_is_proved_optimal_by_its_clique(both_kernel_modes):
    answers = [(graph, retract_colouring(graph)) for graph in samples.small_connected()]
    assert 0 < sum(colouring is None for _, colouring in answers) < len(answers)
    for graph, colouring in answers:
        if colouring is not None:
            assert_optimal(graph, colouring)


def test_small_retracts_and_bipartite_graphs_are_coloured_however_they_are_numbered():
    for member in samples.small(samples.is_chromatic_retract) + samples.small_bipartite():
        for seed in range(4):
            graph = shuffled(member, seed)
            assert_optimal(graph, retract_colouring(graph))


@given(integers(0, 10**6))
def test_random_retracts_are_coloured(seed):
    graph = samples.random_chromatic_retract(seed)
    assert_optimal(graph, retract_colouring(graph))


@pytest.mark.parametrize("graph", [nx.cycle_graph(5), nx.empty_graph(2)])
def test_gives_up(graph):
    assert retract_colouring(Graph.from_networkx(graph)) is None


def test_no_vertices_need_no_colours():
    assert [len(part) for part in retract_colouring(Graph.from_pairs(0, []))] == [0, 0]
