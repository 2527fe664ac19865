import math

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.basic.symmetry import group_size_and_orbits, isomorphism, symmetry
from explorer.model.graph import Graph
from explorer.runtime.errors import LimitError
from tests.samples import all_graphs, canonical_form, shuffled


def test_canonical_forms_tell_graphs_apart_and_ignore_the_numbering():
    graphs = all_graphs(6)
    forms = [canonical_form(graph) for graph in graphs]
    assert len(set(forms)) == len(graphs)
    for seed, (graph, form) in enumerate(zip(graphs, forms, strict=True)):
        other = shuffled(graph, seed)
        assert canonical_form(other) == form
        assert Graph.from_pairs(graph.n, isomorphism(graph, other)[graph.edges]) == other.renamed(graph.names)


def test_graphs_with_the_same_degrees_need_not_be_isomorphic():
    prism, bipartite = nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3)
    assert isomorphism(Graph.from_networkx(prism), Graph.from_networkx(bipartite)) is None
    assert len(isomorphism(Graph.from_pairs(0, []), Graph.from_pairs(0, []))) == 0


@pytest.mark.parametrize(
    ("source", "size"),
    [
        (nx.petersen_graph(), 120),
        (nx.hypercube_graph(6), 2**6 * math.factorial(6)),
        (nx.complete_bipartite_graph(30, 30), 2 * math.factorial(30) ** 2),
        (nx.balanced_tree(3, 4), 6**40),
        (nx.disjoint_union_all([nx.cycle_graph(5)] * 30), 10**30 * math.factorial(30)),
    ],
)
def test_large_groups_are_counted_exactly(source, size):
    assert group_size_and_orbits(shuffled(Graph.from_networkx(source), 0))[0] == size


def test_the_generators_are_automorphisms():
    graph = Graph.from_networkx(nx.heawood_graph())
    found = symmetry(graph)
    assert (found.size, set(found.orbit)) == (336, {0})
    assert len(found.generators)
    assert all((graph.edge_rows(each[graph.edges]) >= 0).all() for each in found.generators)


def test_a_graph_past_the_limit_is_refused():
    with pytest.raises(LimitError, match="limit of 20,000"):
        symmetry(Graph.from_pairs(20_001, np.empty((0, 2))))
