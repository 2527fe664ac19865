import networkx as nx
import pytest

from explorer.algorithms.basic.traversal import sides
from explorer.algorithms.distances.half_squares import half_square
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError, LimitError
from tests.samples import graph6, shuffled


@pytest.mark.usefixtures("both_kernel_modes")
@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize(("size", "density"), [(0, 0), (1, 0), (6, 0.2), (12, 0.3), (90, 0.15)])
def test_vertices_are_joined_where_they_share_a_neighbour(side, size, density):
    graph = shuffled(Graph.from_networkx(nx.bipartite.random_graph(size, size, density, seed=1)), 0)
    half, vertices = half_square(graph, side)
    assert vertices.tolist() == [vertex for vertex in range(graph.n) if sides(graph)[vertex] == side]
    assert half.names == tuple(graph.name(vertex) for vertex in vertices)
    whole = graph.to_networkx()
    pairs = [
        (u, v)
        for u in range(half.n)
        for v in range(u)
        if nx.common_neighbors(whole, half.name(u), half.name(v))
    ]
    assert half == Graph.from_pairs(half.n, pairs, half.names)


def test_refusals_name_their_cause(monkeypatch):
    with pytest.raises(ExplorerError, match="odd cycle"):
        half_square(graph6("Bw"), 0)
    with pytest.raises(ExplorerError, match="0 and 1, not 2"):
        half_square(graph6("Bg"), 2)
    with pytest.raises(LimitError, match="50,000,000 edges"):
        half_square(Graph.from_networkx(nx.star_graph(10_001)), 1)
    monkeypatch.setattr("explorer.algorithms.distances.half_squares.MAX_EDGES", 9)
    with pytest.raises(LimitError):
        half_square(Graph.from_networkx(nx.cycle_graph(20)), 0)
