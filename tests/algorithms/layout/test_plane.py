import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

from explorer.algorithms.layout import plane_levels, plane_relaxation
from explorer.algorithms.layout.plane import plane_layout
from explorer.algorithms.layout.plane_grid import grid_drawing
from explorer.algorithms.layout.plane_retract import filled_drawing, relaxed_positions
from explorer.algorithms.layout.plane_scaffold import scaffolded_drawing
from explorer.algorithms.planar import CONSTRUCTIONS, NotPlanar, planar_retract
from explorer.algorithms.planar.crossings import doubled_areas, plane_drawing
from explorer.algorithms.planar.families import apollonian
from explorer.algorithms.planar.planarity import embed, is_planar
from explorer.model.graph import Graph
from explorer.runtime.progress import UNWATCHED
from tests.algorithms.planar.oracles import delaunay, has_crossing, of
from tests.samples import all_graphs


def gap(positions):
    return pdist(positions).min() / np.ptp(positions[:, 0])


def circle(n, radius=1.0):
    angles = 2 * np.pi * np.arange(n) / n
    return radius * np.column_stack((np.cos(angles), np.sin(angles)))


def test_small_graphs_have_no_crossings():
    for graph in [Graph.from_pairs(0, []), *filter(is_planar, all_graphs(5))]:
        positions = plane_layout(graph)
        assert positions.shape == (graph.n, 2)
        assert not has_crossing(graph, positions)
        if graph.n >= 3:
            assert not has_crossing(graph, scaffolded_drawing(graph, 0, UNWATCHED))


@pytest.mark.parametrize(
    "graph",
    [
        delaunay(150, 0, 0.9)[0],
        delaunay(400, 1, 0.25)[0],
        of(nx.disjoint_union_all([nx.complete_graph(4), nx.path_graph(2), nx.octahedral_graph()] * 14)),
        of(nx.complete_bipartite_graph(2, 30)),
    ],
    ids=["mesh", "fragments", "copies", "hubs"],
)
def test_larger_graphs_have_no_crossings(graph):
    assert not has_crossing(graph, plane_layout(graph))


def test_a_polyhedron_is_roomy_and_repeatable():
    graph = of(nx.dodecahedral_graph())
    assert gap(plane_layout(graph)) > 0.1
    assert np.array_equal(plane_layout(graph, 3), plane_layout(graph, 3))


def test_a_lattice_is_not_sheared():
    graph = of(nx.grid_2d_graph(40, 40))
    lengths = np.linalg.norm(np.diff(scaffolded_drawing(graph, 0, UNWATCHED)[graph.edges], axis=1), axis=2)
    assert lengths.max() < 1.5 * lengths.min()


def test_a_non_planar_graph_is_refused():
    with pytest.raises(NotPlanar, match="K5"):
        plane_layout(of(nx.complete_graph(5)))


@pytest.mark.usefixtures("both_kernel_modes")
def test_the_grid_drawing_is_exact():
    for graph in (apollonian(4), apollonian(60), planar_retract(of(nx.cycle_graph(9))).graph):
        outer, *inner = embed(graph).walks
        number = np.argsort([*np.setdiff1d(np.arange(graph.n), outer), *outer]).astype(np.int32)
        triangles = number[np.array(inner)]
        counts = np.rint(grid_drawing(triangles, UNWATCHED) * len(inner))
        assert (counts.sum(axis=1) == len(inner)).all()
        assert (doubled_areas(counts @ [[0, 0], [0, 1], [1, 0]], triangles) > 0).all()


def test_the_grid_steps_in_when_rounding_fails(monkeypatch):
    monkeypatch.setattr(plane_levels, "_put_back", lambda *_: False)
    retract = planar_retract(of(nx.path_graph(8)))
    assert not has_crossing(retract.graph, relaxed_positions(retract))


def test_relaxing_means_the_same_compiled_or_not(monkeypatch):
    monkeypatch.setattr(plane_relaxation, "CORNERS_WORTH_COMPILING", np.inf)
    outer, *inner = embed(apollonian(12)).walks
    area, drawings = np.ones(len(inner)), []
    for mode in ("interpreted", "compiled"):
        monkeypatch.setattr("explorer.runtime.compiled.mode", mode)
        drawings.append(plane_levels.draw_triangulation(np.array(inner), outer, area, area, 500, UNWATCHED))
    assert drawings[0] == pytest.approx(drawings[1])


@pytest.mark.parametrize(
    "graph",
    [
        nx.cycle_graph(12),
        nx.path_graph(10),
        nx.grid_2d_graph(5, 5),
        nx.dodecahedral_graph(),
        nx.random_labeled_tree(30, seed=1),
    ],
    ids=["C12", "P10", "grid", "dodecahedron", "tree"],
)
def test_relaxed_drawings_are_legible(graph):
    graph = of(graph)
    for own in (None, plane_layout(graph)):
        retract = planar_retract(graph, positions=own)
        positions = relaxed_positions(retract)
        assert not has_crossing(retract.graph, positions)
        assert gap(positions) >= 0.01


def test_deep_nesting_does_not_collapse():
    retract = planar_retract(of(nx.path_graph(400)))
    positions = relaxed_positions(retract)
    assert plane_drawing(retract.graph, positions)
    assert gap(positions) > 0.1 / 400


@pytest.mark.parametrize("construction", CONSTRUCTIONS)
def test_filled_drawings_keep_the_positions_and_have_no_crossings(construction):
    for seed in range(6):
        graph, positions = delaunay(16, seed, 0.5 + seed / 10)
        retract = planar_retract(graph, construction, positions)
        filled = filled_drawing(retract)
        assert np.array_equal(filled.positions[: graph.n], positions)
        assert not has_crossing(retract.graph.induced(filled.vertices), filled.positions)


@pytest.mark.parametrize(
    ("extra_edges", "positions", "shown", "unfilled"),
    [
        ([], circle(10), 51, 0),
        ([], circle(10) * np.tile([1, 0.45], 5)[:, None], 51, 0),
        ([(0, 10)], np.vstack((circle(10), [0.6, 0])), 53, 0),
        ([], np.vstack((circle(10), [0, 0])), 11, 1),
        ([(10, 11), (11, 12), (12, 10)], np.vstack((circle(10), circle(3, 0.3))), 13, 1),
    ],
    ids=["convex", "star", "pendant edge inside", "vertex inside", "triangle inside"],
)
def test_which_faces_of_a_ten_cycle_are_filled(extra_edges, positions, shown, unfilled):
    graph = Graph.from_pairs(len(positions), [*nx.cycle_graph(10).edges, *extra_edges])
    filled = filled_drawing(planar_retract(graph, positions=positions))
    assert (len(filled.vertices), filled.unfilled) == (shown, unfilled)
