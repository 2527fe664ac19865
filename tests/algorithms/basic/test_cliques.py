import math

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.basic.cliques import larger_clique, maximal_cliques
from explorer.algorithms.basic.degeneracy import peeling
from explorer.model.graph import Graph
from explorer.runtime.progress import Cancelled, Progress
from tests.samples import all_graphs, numbered

RANDOM = [
    Graph.from_networkx(nx.gnp_random_graph(30, density, seed=seed))
    for density in (0.1, 0.3, 0.6, 0.85)
    for seed in range(3)
]


def as_lists(found):
    return [clique.tolist() for clique in found.cliques]


def oracle(graph):
    return sorted(map(sorted, nx.find_cliques(graph)), key=lambda clique: (-len(clique), clique))


@pytest.mark.usefixtures("both_kernel_modes")
def test_every_maximal_clique_is_listed_once_largest_first():
    for graph in all_graphs(6) + RANDOM:
        found = maximal_cliques(graph.renamed(graph.names), cap=10**6)
        assert as_lists(found) == oracle(numbered(graph))
        assert not found.capped


@pytest.mark.usefixtures("both_kernel_modes")
def test_peeling_always_takes_a_vertex_of_least_degree():
    for graph in RANDOM:
        peeled, rest = peeling(graph.renamed(graph.names)), numbered(graph)
        assert dict(enumerate(peeled.core.tolist())) == nx.core_number(rest)
        for vertex in peeled.order.tolist():
            assert rest.degree[vertex] == min(degree for _, degree in rest.degree)
            assert set(peeled.later_neighbours(vertex).tolist()) == set(rest[vertex])
            rest.remove_node(vertex)


def test_cliques_within_a_set_are_those_of_its_subgraph():
    for seed, graph in enumerate(RANDOM):
        within = np.random.default_rng(seed).permutation(graph.n)[: seed + 1]
        assert as_lists(maximal_cliques(graph, within)) == oracle(numbered(graph).subgraph(within.tolist()))


@pytest.mark.parametrize("cap", [0, 1, 5, 40])
def test_the_cap_keeps_the_largest(cap):
    for graph in RANDOM:
        everything, found = oracle(numbered(graph)), maximal_cliques(graph, cap=cap)
        assert found.capped == (len(everything) > cap)
        assert found.largest
        assert list(map(len, found.cliques)) == list(map(len, everything[:cap]))
        assert all(clique in everything for clique in as_lists(found))


def test_exactly_as_many_as_the_cap_is_not_capped():
    assert not maximal_cliques(Graph.from_networkx(nx.cycle_graph(9)), cap=9).capped


def test_exponentially_many_cliques_stop_at_the_cap():
    found = maximal_cliques(Graph.from_networkx(nx.complete_multipartite_graph(*[3] * 30)), cap=50)
    assert (found.capped, found.largest) == (True, True)
    assert len({tuple(clique) for clique in as_lists(found)}) == 50
    assert {len(clique) for clique in found.cliques} == {30}


def test_a_search_cut_short_does_not_claim_the_largest(monkeypatch):
    monkeypatch.setattr("explorer.algorithms.basic.cliques.EFFORT_PAST_CAP", 10)
    found = maximal_cliques(RANDOM[7], cap=3)
    assert (found.capped, found.largest, len(found.cliques)) == (True, False, 3)


def test_no_vertices_no_cliques():
    assert maximal_cliques(Graph.from_pairs(0, [])).cliques == ()
    assert maximal_cliques(RANDOM[0], np.array([], dtype=np.int32)).cliques == ()


def test_the_largest_clique():
    for graph in all_graphs(6) + RANDOM:
        everything = oracle(numbered(graph))
        clique, complete = larger_clique(graph, 0, graph.n, math.inf)
        assert complete
        assert clique.tolist() in everything
        assert len(clique) == len(everything[0])
        assert larger_clique(graph, len(clique), graph.n + 1, math.inf) == (None, True)


def test_cancelling():
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        maximal_cliques(RANDOM[5], progress=progress)
