import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.basic.traversal import sides
from explorer.explain import half_squares
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from tests.algorithms.distances import retract_samples as samples
from tests.samples import graph6, numbered


def bipartite_graphs():
    cycles = [Graph.from_networkx(nx.cycle_graph(length)) for length in (8, 10, 12)]
    return samples.small_bipartite() + cycles + [samples.random_coloured(seed, 2) for seed in range(25)]


def squares(graph):
    square = nx.power(numbered(graph), 2)
    return [square.subgraph(np.flatnonzero(sides(graph) == side).tolist()) for side in range(min(graph.n, 2))]


def marked(picture, label):
    return [set(np.asarray(mark.vertices).tolist()) for mark in picture.marks if label in mark.label]


def test_centres_and_central_cliques_are_right_on_any_bipartite_graph():
    for graph in bipartite_graphs():
        centres, cliques = half_squares.half_centres(graph), half_squares.half_cliques(graph)
        for side, square in enumerate(squares(graph)):
            assert marked(centres, f"H{side} (radius {nx.radius(square)})") == [set(nx.center(square))]
            true = [set(clique) for clique in nx.find_cliques(square.subgraph(nx.center(square)))]
            shown = marked(cliques, f"H{side}")
            assert f"H{side} has {len(true)}" in cliques.text
            assert all(clique in true for clique in shown)
            assert [len(clique) for clique in shown] == sorted(map(len, true), reverse=True)[:3]


def test_a_slice_clique_is_a_clique_that_meets_the_centre():
    refused = 0
    for graph in bipartite_graphs() + [samples.random_chordal_bipartite(seed) for seed in range(10)]:
        try:
            picture = half_squares.slice_clique(graph)
        except ExplorerError:
            assert not samples.is_chordal_bipartite(graph)
            refused += 1
            continue
        for side, square in enumerate(squares(graph)):
            (clique,) = marked(picture, f"Slice clique of H{side}")
            assert nx.diameter(square.subgraph(clique)) <= 1
            assert (
                marked(picture, f"central vertices in H{side}")
                == [clique & set(nx.center(square))]
                != [set()]
            )
    assert refused


def test_colour_peripheries_are_right_in_the_class_and_outside():
    members = [samples.random_chromatic_retract(seed) for seed in range(10)]
    strangers = [samples.random_coloured(seed, 3) for seed in range(40)]
    answered = 0
    for graph in [*members, *strangers, graph6("DQ{"), graph6("FQjVG")]:
        try:
            colours, rings = half_squares.colour_periphery(graph).marks
        except ExplorerError:
            assert graph not in members
            continue
        answered += 1
        alike = colours.group[:, None] == colours.group
        within = (samples.distance_matrix(graph) * alike).max(axis=1)
        assert np.array_equal(rings.vertices, np.flatnonzero(within == (within * alike).max(axis=1)))
    assert answered > 30


def test_a_disconnected_graph_shows_its_largest_component():
    picture = half_squares.half_centres(Graph.from_pairs(8, [(0, 1), (3, 4), (4, 5), (5, 6), (6, 7)]))
    assert "largest component" in picture.title
    assert marked(picture, "Centre") == [{5}, {4, 6}]


@pytest.mark.parametrize(
    ("make", "graph", "cause"),
    [
        (half_squares.half_centres, nx.cycle_graph(3), "odd cycle"),
        (half_squares.half_cliques, nx.empty_graph(0), "no vertices"),
        (half_squares.slice_clique, nx.cycle_graph(6), "chordal bipartite"),
        (half_squares.colour_periphery, nx.path_graph(4), "three colours"),
    ],
)
def test_says_why_it_does_not_apply(make, graph, cause):
    with pytest.raises(ExplorerError, match=cause):
        make(Graph.from_networkx(graph))


def test_refuses_to_build_a_huge_centre(monkeypatch):
    monkeypatch.setattr(half_squares, "MOST_PAIRS", 3)
    with pytest.raises(ExplorerError, match="limit of 3"):
        half_squares.half_cliques(Graph.from_networkx(nx.cycle_graph(10)))
