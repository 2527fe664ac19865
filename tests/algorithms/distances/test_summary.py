import networkx as nx
import pytest

from explorer.algorithms.distances import summarise
from explorer.model.graph import Graph
from tests.algorithms.distances.plain_bfs import member, side_by_side
from tests.samples import all_graphs, numbered


def assert_summary(graph):
    summary, whole = summarise(graph), numbered(graph)
    expected = sorted(map(sorted, nx.connected_components(whole)), key=lambda part: (-len(part), part))
    assert [part.vertices.tolist() for part in summary.components] == expected
    assert summary.connected == (len(expected) == 1)
    for part in summary.components:
        component = whole.subgraph(part.vertices.tolist()).copy()
        eccentricity = nx.eccentricity(component)
        assert (part.radius, part.diameter) == (min(eccentricity.values()), max(eccentricity.values()))
        assert part.periphery.tolist() == sorted(nx.periphery(component, eccentricity))
        assert part.centre.tolist() == sorted(nx.center(component, eccentricity))
        path = part.diametral_path.tolist()
        assert nx.is_path(component, path)
        assert len(path) - 1 == nx.shortest_path_length(component, path[0], path[-1]) == part.diameter
        cliques = sorted(map(sorted, nx.find_cliques(component.subgraph(part.centre.tolist()))))
        assert sorted(clique.tolist() for clique in part.central_cliques.cliques) == cliques
    assert summary.centre.tolist() == sorted(v for part in summary.components for v in part.centre)
    assert summary.periphery.tolist() == sorted(v for part in summary.components for v in part.periphery)


def test_every_graph_up_to_six_vertices():
    for graph in all_graphs(6):
        assert_summary(graph)


def test_large_and_small_components_together():
    assert_summary(side_by_side(member("king_grid", 6, 8), member("torus", 5, 5), member("random", 120, 70)))


def test_no_vertices():
    summary = summarise(Graph.from_pairs(0, []))
    assert (summary.connected, len(summary.components)) == (False, 0)


def test_components_index_like_a_list():
    components = summarise(Graph.from_pairs(100_000, [(7, 9)])).components
    assert len(components) == 99_999
    assert components[-1].vertices.tolist() == [99_999]
    assert [part.vertices.tolist() for part in components[:3]] == [[7, 9], [0], [1]]
    with pytest.raises(IndexError):
        components[99_999]


def test_too_many_central_cliques_are_said_to_be_capped():
    graph = Graph.from_networkx(nx.complete_multipartite_graph(*[3] * 6))
    assert summarise(graph).components[0].central_cliques.capped
