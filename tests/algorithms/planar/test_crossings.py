import numpy as np
import pytest

from explorer.algorithms.planar.crossings import plane_drawing
from explorer.model.graph import Graph
from tests.algorithms.planar.oracles import assert_embedding, delaunay, has_crossing


@pytest.mark.usefixtures("both_kernel_modes")
def test_agrees_with_exact_arithmetic_on_a_crowded_lattice():
    """On a 4×4 lattice, shared points, upright edges and overlaps are all common."""
    rng = np.random.default_rng(0)
    answers = []
    for _ in range(800):
        n = int(rng.integers(2, 8))
        graph = Graph.from_pairs(n, rng.integers(0, n, (rng.integers(1, 9), 2)))
        positions = rng.integers(0, 4, (n, 2)).astype(float)
        drawing = plane_drawing(graph, positions)
        assert (drawing is None) == has_crossing(graph, positions)
        answers.append(drawing is None)
        if drawing:
            assert_embedding(graph, drawing.embedding)
    assert 200 < sum(answers) < 600


def test_one_moved_vertex_in_a_large_drawing():
    graph, positions = delaunay(5000, 0)
    assert plane_drawing(graph, positions)
    positions[77] = 1 - positions[77]
    assert plane_drawing(graph, positions) is None


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_positions_that_are_no_numbers(bad):
    assert plane_drawing(Graph.from_pairs(2, [(0, 1)]), np.array([[0, 0], [bad, 1]])) is None
