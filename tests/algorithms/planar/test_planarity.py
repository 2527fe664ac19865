import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.planar.faces import face_outside_k4
from explorer.algorithms.planar.families import apollonian
from explorer.algorithms.planar.planarity import embed, is_planar, kuratowski
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from tests.algorithms.planar.oracles import assert_embedding, assert_kuratowski, delaunay, of
from tests.samples import all_graphs, graph6, shuffled


def proved_planar(graph):
    embedding = embed(graph)
    assert is_planar(graph) == (embedding is not None)
    if embedding is None:
        assert_kuratowski(graph, kuratowski(graph))
    else:
        assert_embedding(graph, embedding)
    return embedding is not None


def test_every_small_graph_gets_a_proof():
    planar = [graph.n for graph in all_graphs(7) if proved_planar(graph)]
    assert np.bincount(planar).tolist() == [0, 1, 2, 4, 11, 33, 142, 822]


@pytest.mark.usefixtures("both_kernel_modes")
def test_nearly_planar_graphs_get_a_proof():
    rng = np.random.default_rng(0)
    answers = set()
    for seed in range(120):
        n = int(rng.integers(8, 40))
        edges = delaunay(n, seed, rng.uniform(0.4, 1))[0].edges
        graph = Graph.from_pairs(n, np.vstack((edges, rng.integers(0, n, (seed % 3, 2)))))
        answers.add(proved_planar(shuffled(graph, seed)))
    assert answers == {True, False}


@pytest.mark.parametrize(
    "graph",
    [
        nx.circulant_graph(2000, [1, 1000]),
        nx.circulant_graph(1001, [1, 2]),
        nx.grid_2d_graph(30, 30, periodic=True),
        nx.complete_graph(60),
        nx.complete_bipartite_graph(3, 500),
        nx.disjoint_union(nx.wheel_graph(500), nx.petersen_graph()),
    ],
    ids=["Möbius ladder", "square of an odd cycle", "torus", "complete", "K3,n", "in a small component"],
)
def test_large_non_planar_graphs(graph):
    assert not proved_planar(shuffled(of(graph), 0))


def test_a_graph_of_several_slices():
    graph = shuffled(apollonian(30_000), 0)
    assert len(embed(graph).walks) == 2 * graph.n - 4


def test_the_witness_is_local_where_it_can_be():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(30, 30))
    graph.add_edges_from([(434, 465), (435, 464), (434, 436)])
    assert sum(len(path) - 1 for path in kuratowski(of(graph)).paths) < 30


def test_a_planar_graph_has_no_witness():
    with pytest.raises(ExplorerError, match="is planar"):
        kuratowski(of(nx.icosahedral_graph()))


def test_faces():
    assert sorted(embed(of(nx.wheel_graph(6))).walks.lengths) == [3, 3, 3, 3, 3, 5]
    assert embed(of(nx.star_graph(4))).walks.lengths.tolist() == [8]
    assert len(embed(Graph.from_pairs(0, [])).walks) == len(embed(Graph.from_pairs(2, [])).walks) == 0


@pytest.mark.usefixtures("both_kernel_modes")
def test_face_outside_k4():
    octahedron, stellated = of(nx.octahedral_graph()), graph6("M}l~DQWsBGI_J?F??")
    a, b, c = face_outside_k4(octahedron, embed(octahedron))
    assert (octahedron.edge_rows([(a, b), (b, c), (a, c)]) >= 0).all()
    assert face_outside_k4(stellated, embed(stellated)) is None
