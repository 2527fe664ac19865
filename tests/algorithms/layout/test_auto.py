import itertools

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

from explorer.algorithms.layout import layout
from explorer.algorithms.layout.auto import LARGEST_STUDIED, another_drawing, good_drawings
from explorer.algorithms.layout.placing import laid_out
from explorer.model.document import Document
from explorer.model.graph import Graph
from tests.algorithms.layout.test_layouts import crossings, least_clearance
from tests.samples import all_graphs, numbered, shuffled

# Each with the order of the rotation by which it is known.
SYMMETRIC = {
    "Petersen": (nx.petersen_graph(), 5),
    "Heawood": (nx.heawood_graph(), 7),
    "Grötzsch": (nx.mycielski_graph(4), 5),
    "Tutte": (nx.tutte_graph(), 3),
    "tetrahedron": (nx.tetrahedral_graph(), 3),
    "cube": (nx.cubical_graph(), 4),
    "octahedron": (nx.octahedral_graph(), 3),
    "dodecahedron": (nx.dodecahedral_graph(), 5),
    "icosahedron": (nx.icosahedral_graph(), 3),
    **{f"prism {n}": (nx.circular_ladder_graph(n), n) for n in (3, 5, 12)},
    "antiprism": (nx.circulant_graph(14, [1, 2]), 7),
    "Möbius ladder": (nx.circulant_graph(8, [1, 4]), 8),
    "circulant": (nx.circulant_graph(13, [1, 5]), 13),
    "dense circulant": (nx.circulant_graph(18, [2, 3, 7]), 3),
}


def nameless(graph, seed=0):
    mixed = shuffled(Graph.from_networkx(graph), seed)
    return Graph.from_pairs(mixed.n, mixed.edges)


def is_symmetry(graph, points, image):
    apart = np.abs(image[:, None] - points)
    return apart.min(axis=1).max() < 1e-9 and (graph.edge_rows(apart.argmin(axis=1)[graph.edges]) >= 0).all()


def centred(positions):
    return (positions - positions.mean(axis=0)) @ [1, 1j]


@pytest.mark.parametrize("name", SYMMETRIC)
def test_well_known_graphs_show_their_rotation_exactly_and_stand_upright(name):
    known, order = SYMMETRIC[name]
    graph = nameless(known)
    positions = layout(graph)
    points = centred(positions)
    assert is_symmetry(graph, points, points * np.exp(2j * np.pi / order))
    assert name == "Tutte" or is_symmetry(graph, points, -points.conj())
    assert np.count_nonzero(points.imag > points.imag.max() - 1e-9) == 2
    assert (crossings(graph, positions) == 0) == nx.is_planar(known)


@pytest.mark.parametrize("n", range(3, 8))
def test_small_planar_graphs_have_no_crossings_and_room(n):
    """Of those with 7 vertices, the densest and every tenth; benchmarks/auto_layout.py tries all."""
    planar = [each for each in all_graphs(n, connected=True) if each.n == n and nx.is_planar(numbered(each))]
    for graph in planar if n < 7 else planar[:-12:10] + planar[-12:]:
        positions = layout(graph)
        assert crossings(graph, positions) == 0
        assert least_clearance(graph, positions) > 0.02 * pdist(positions).max()


def test_the_shape_does_not_depend_on_the_numbering():
    one, other = (layout(nameless(nx.frucht_graph(), seed)) for seed in (1, 2))
    assert cdist(one, other).min(axis=1).max() < 1e-9


def test_a_grid_is_exactly_a_grid():
    positions = layout(nameless(nx.grid_2d_graph(3, 5)))
    assert sorted(positions.round(9).tolist()) == [[x, y] for x in range(5) for y in range(3)]


@pytest.mark.parametrize("known", [nx.cycle_graph(7), nx.complete_graph(9)])
def test_vertices_go_clockwise_from_the_top(known):
    points = centred(layout(Graph.from_networkx(known)))
    assert points / abs(points[0]) == pytest.approx(
        -1j * np.exp(2j * np.pi * np.arange(len(known)) / len(known))
    )


def test_each_component_gets_its_own_drawing():
    graph = Graph.from_networkx(
        nx.disjoint_union_all([nx.cubical_graph(), nx.empty_graph(1), nx.cubical_graph()])
    )
    positions = layout(graph)
    assert crossings(graph, positions) == 0
    assert centred(positions[:8]) == pytest.approx(centred(positions[9:]))


def test_another_drawing_goes_round_the_good_ones():
    graph = nameless(nx.octahedral_graph())
    seen = [layout(graph)]
    for _ in good_drawings(graph):
        seen.append(another_drawing(graph, seen[-1]))
    assert len(seen) > 3
    assert np.array_equal(seen[0], seen[-1])
    assert not any(np.allclose(*pair) for pair in itertools.combinations(seen[1:], 2))
    assert np.array_equal(seen[1], layout(graph, seed=1))


def test_a_large_graph_gets_stress():
    graph = nameless(nx.random_labeled_tree(LARGEST_STUDIED + 1, seed=0))
    positions = layout(graph)
    assert np.array_equal(positions, layout(graph, "stress"))
    assert not np.allclose(positions, another_drawing(graph, positions))


def test_the_planar_layout_keeps_a_drawing_without_crossings():
    square = Graph.from_networkx(nx.cycle_graph(4))
    own = Document.of(square, np.array([[0.0, 0], [0, 1], [3, 1], [2, 0]]))
    assert laid_out(own, "planar") is own
    assert crossings(square, laid_out(own.placed(own.points[[0, 2, 1, 3]]), "planar").points) == 0
