from collections import Counter

import networkx as nx
import pytest

from explorer.algorithms.classes import free_of
from explorer.model.graph import Graph
from explorer.runtime.progress import UNWATCHED
from tests.samples import all_graphs, numbered, shuffled


def test_every_pattern_of_four_vertices_in_small_graphs():
    for seed, source in enumerate(all_graphs(6)[::5]):
        graph = shuffled(source, seed)
        for pattern in all_graphs(4):
            found = free_of.certify(graph, pattern, "H", UNWATCHED)
            holds = nx.isomorphism.GraphMatcher(numbered(graph), numbered(pattern)).subgraph_is_isomorphic()
            assert found.member is not holds
            if holds:
                assert graph.induced(found.vertices).renamed(pattern.names) == pattern


def test_the_count_of_connected_claw_free_graphs():
    claw = free_of.pattern_named("claw")
    counts = Counter(graph.n for graph in all_graphs(7, True) if free_of.test(graph, claw, UNWATCHED))
    assert [counts[n] for n in range(1, 8)] == [1, 1, 2, 5, 14, 50, 191]


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("P5", nx.path_graph(5)),
        ("c_4", nx.cycle_graph(4)),
        ("K4", nx.complete_graph(4)),
        ("K_{2,3}", nx.complete_bipartite_graph(2, 3)),
        ("W4", nx.wheel_graph(5)),
        ("2K2", nx.complement(nx.cycle_graph(4))),
        ("co-P5", nx.house_graph()),
        ("House", nx.house_graph()),
        ("bull", nx.bull_graph()),
        ("diamond", nx.diamond_graph()),
        ("gem", nx.full_join(nx.path_graph(4), nx.empty_graph([9]))),
        ("dart", nx.full_join(nx.disjoint_union(nx.path_graph(3), nx.empty_graph(1)), nx.empty_graph([9]))),
        ("net", nx.corona_product(nx.cycle_graph(3), nx.empty_graph(1))),
        ("co-sun", nx.corona_product(nx.cycle_graph(3), nx.empty_graph(1))),
    ],
)
def test_names(name, source):
    assert nx.is_isomorphic(numbered(free_of.pattern_named(name)), source)


def test_what_is_no_name():
    assert [free_of.pattern_named(word) for word in ("C2", "P2,3", "K0", "", "co-")] == [None] * 5
    assert free_of.test(Graph.from_pairs(0, []), free_of.pattern_named("K1"), UNWATCHED)
