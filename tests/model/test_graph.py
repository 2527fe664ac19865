import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.basic import traversal
from explorer.model.graph import Graph, distinct_names, fresh_names
from explorer.runtime.errors import MAX_VERTICES, ExplorerError, LimitError
from tests.samples import all_graphs, component_members, numbered


def test_loops_and_repeats_are_dropped():
    graph = Graph.from_edges([("b", "a"), ("a", "b"), ("c", "c")])
    assert (graph.names, graph.edges.tolist()) == (("b", "a", "c"), [[0, 1]])


@pytest.mark.parametrize("pairs", [[(2, 0), (1, 2)], [(70, -3), (10**12, 70)], []])
def test_an_array_gives_the_same_graph_as_a_list(pairs):
    assert Graph.from_edges(np.array(pairs, dtype=np.int64)) == Graph.from_edges(iter(pairs))


@pytest.mark.parametrize("pairs", [[(1, 2, 3)], np.zeros((2, 3), dtype=int), [1, 2]])
def test_what_is_no_pair_is_refused(pairs):
    with pytest.raises(ExplorerError):
        Graph.from_edges(pairs)


def test_too_many_vertices_are_refused():
    with pytest.raises(LimitError):
        Graph.from_pairs(MAX_VERTICES + 1, [])


def test_vertices_that_print_alike_stay_apart():
    assert Graph.from_networkx(nx.MultiDiGraph([(1, "1"), ("1", 1)])).names == ("1", "1 (2)")
    assert distinct_names(["a", "a", "a (2)", "a"]) == ["a", "a (3)", "a (2)", "a (4)"]
    assert fresh_names(Graph.from_edges([("x", "3")]), 2) == ["2", "4"]


def test_networkx_round_trip_keeps_isolated_vertices():
    original = nx.Graph([("a", "b")])
    original.add_node("alone")
    assert nx.utils.graphs_equal(Graph.from_networkx(original).to_networkx(), original)


def test_an_induced_subgraph_follows_the_order_given():
    part = Graph.from_networkx(nx.path_graph(5)).induced([3, 0, 2])
    assert (part.names, part.edges.tolist()) == (("3", "0", "2"), [[0, 2]])
    assert part.edge_rows([(2, 0), (0, 1)]).tolist() == [0, -1]


@pytest.mark.usefixtures("both_kernel_modes")
def test_traversal_agrees_with_networkx():
    for graph in all_graphs(5):
        other, last = numbered(graph), graph.n - 1
        lengths = nx.shortest_path_length(other, 0)
        assert traversal.distances_from(graph, 0).tolist() == [lengths.get(v, -1) for v in range(graph.n)]
        path = traversal.shortest_path(graph, last, 0).tolist()
        assert len(path) == lengths.get(last, -1) + 1
        assert not path or nx.is_path(other, path)
        expected = sorted(map(sorted, nx.connected_components(other)), key=lambda part: (-len(part), part))
        assert [part.tolist() for part in component_members(graph)] == expected
        assert (traversal.sides(graph) is not None) == nx.is_bipartite(other)
