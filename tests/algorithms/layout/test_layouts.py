import itertools
import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist

from explorer.algorithms.layout import LAYOUTS, extend_layout, layout, sparse_stress
from explorer.algorithms.layout.packing import pack
from explorer.algorithms.layout.spacing import GAP, spaced
from explorer.model.document import EDGE_LENGTH
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Cancelled, Progress
from tests.samples import all_graphs, component_members, numbered, shuffled

OWN = [name for name in LAYOUTS if name != "planar"]


def graph_of(graph):
    return shuffled(Graph.from_networkx(graph), 0)


def least_gap(positions):
    return KDTree(positions).query(positions, 2)[0][:, 1].min()


def edge_lengths(graph, positions):
    return np.linalg.norm(positions[graph.edges[:, 0]] - positions[graph.edges[:, 1]], axis=1)


def side(a, b, point):
    return ((b - a).conjugate() * (point - a)).imag


def crossings(graph, positions):
    segments = (positions @ [1, 1j])[graph.edges].tolist()
    return sum(
        side(a, b, c) * side(a, b, d) < -1e-12 and side(c, d, a) * side(c, d, b) < -1e-12
        for (a, b), (c, d) in itertools.combinations(segments, 2)
    )


def least_clearance(graph, positions):
    """From a vertex to an edge that does not end in it."""
    points = (positions @ [1, 1j]).tolist()
    return min(
        abs(point - a - np.clip(((point - a) / (b - a)).real, 0, 1) * (b - a))
        for a, b in ((points[u], points[v]) for u, v in graph.edges)
        for point in points
        if point not in (a, b)
    )


def boxes_lie_apart(graph, positions):
    boxes = [(positions[part].min(axis=0), positions[part].max(axis=0)) for part in component_members(graph)]
    low, high = np.array(boxes).transpose(1, 0, 2)
    apart = (low[:, None] - high[None, :] > 0.9 * EDGE_LENGTH).any(axis=2)
    return (apart | apart.T | np.eye(len(boxes), dtype=bool)).all()


@pytest.mark.parametrize("name", OWN)
def test_every_layout_keeps_vertices_and_components_apart(name):
    assert layout(Graph.from_pairs(0, []), name).shape == (0, 2)
    others = [nx.star_graph(200), nx.gnm_random_graph(300, 330, 1), nx.complete_bipartite_graph(2, 40)]
    for graph in [*all_graphs(5), *map(graph_of, others)]:
        positions = layout(graph, name)
        assert positions.shape == (graph.n, 2)
        assert least_gap(positions) > 0.999 * GAP
        assert boxes_lie_apart(graph, positions)


@pytest.mark.parametrize("name", OWN)
def test_interpreted_and_compiled_kernels_draw_the_same(name, monkeypatch):
    drawings = []
    for mode in ("interpreted", "compiled"):
        monkeypatch.setattr("explorer.runtime.compiled.mode", mode)
        drawings.append(layout(graph_of(nx.gnm_random_graph(50, 55, 2)), name, seed=3))
    assert drawings[0] == pytest.approx(drawings[1])


def test_the_seed_decides():
    for size in (40, 400):
        graph = graph_of(nx.random_labeled_tree(size, seed=0))
        assert np.array_equal(layout(graph, "stress", seed=1), layout(graph, "stress", seed=1))
        assert not np.allclose(layout(graph, "stress", seed=1), layout(graph, "stress", seed=-2))


@pytest.mark.parametrize(("rows", "columns"), [(4, 9), (12, 25)])
def test_a_grid_comes_out_as_a_level_grid(rows, columns):
    graph = graph_of(nx.grid_2d_graph(rows, columns))
    positions = layout(graph, "stress")
    assert crossings(graph, positions) == 0
    assert edge_lengths(graph, positions) == pytest.approx(1.2 * EDGE_LENGTH, rel=0.2)
    assert np.ptp(positions, axis=0) == pytest.approx([1.15 * (columns - 1), 1.15 * (rows - 1)], rel=0.15)


def test_few_pivots_still_keep_neighbours_close_and_strangers_apart(monkeypatch):
    monkeypatch.setattr(sparse_stress, "_TABLE_ENTRIES", 0)
    graph = graph_of(nx.grid_2d_graph(70, 90))
    true = np.array([[int(part) for part in name.strip("()").split(",")] for name in graph.names])
    positions = layout(graph, "stress")
    assert np.corrcoef(pdist(true[:500]), pdist(positions[:500]))[0, 1] > 0.99
    assert np.percentile(edge_lengths(graph, positions), [1, 99]) == pytest.approx(1.25, abs=0.45)


@pytest.mark.parametrize("size", [5, 60, 600])
def test_a_cycle_comes_out_round(size):
    positions = layout(graph_of(nx.cycle_graph(size)))
    radii = np.linalg.norm(positions - positions.mean(axis=0), axis=1)
    assert radii == pytest.approx(radii.mean(), rel=0.03)


def test_no_vertex_of_a_small_graph_seems_to_lie_on_an_edge():
    special = [nx.petersen_graph(), nx.complete_graph(7), nx.complete_multipartite_graph(1, 2, 2, 2)]
    for graph in [*all_graphs(5, connected=True)[2:], *map(graph_of, special)]:
        for name in ("stress", "rows", "layers"):
            assert least_clearance(graph, layout(graph, name)) > 0.02, (name, graph.edges)


def test_clusters_are_drawn_apart():
    graph = Graph.from_networkx(
        nx.disjoint_union_all(nx.random_regular_graph(3, 200, seed) for seed in (0, 1))
    )
    graph = Graph.from_pairs(400, [*graph.edges, (0, 200)])
    one, other = np.split(layout(graph, "stress"), 2)
    assert one[:, 0].max() < other[:, 0].min()


def test_many_components_fill_a_landscape_window():
    graph = graph_of(
        nx.disjoint_union_all(nx.random_labeled_tree(1 + size % 60, seed=size) for size in range(300))
    )
    positions = layout(graph, "stress")
    width, height = np.ptp(positions, axis=0)
    assert 1.2 < width / height < 2
    boxes = [np.ptp(positions[part], axis=0) + EDGE_LENGTH for part in component_members(graph)]
    assert np.prod(boxes, axis=1).sum() > 0.6 * width * height
    assert boxes_lie_apart(graph, positions)
    assert np.percentile(edge_lengths(graph, positions), [1, 50]) == pytest.approx(1, abs=0.35)


def test_packing_only_shifts_components():
    graph = graph_of(nx.gnm_random_graph(80, 45, 0))
    positions = np.random.default_rng(0).normal(size=(80, 2)) * 5
    packed = pack(graph, positions)
    assert boxes_lie_apart(graph, packed)
    assert np.diff((packed - positions)[graph.edges], axis=1) == pytest.approx(0)


def test_even_coinciding_points_are_spaced():
    points = spaced(np.zeros(3000, dtype=complex), np.zeros(3000, dtype=np.int32), UNWATCHED)
    assert least_gap(np.column_stack((points.real, points.imag))) >= GAP


@pytest.mark.parametrize("name", ["circular", "layers"])
def test_trees_are_drawn_without_crossings(name):
    for seed in range(5):
        graph = graph_of(nx.random_labeled_tree(60, seed=seed))
        assert crossings(graph, layout(graph, name)) == 0


def test_a_circle_has_no_more_crossings_than_the_graphs_own_order():
    for seed in range(10):
        graph = Graph.from_networkx(nx.connected_watts_strogatz_graph(20, 4, seed / 20, seed=seed))
        angles = np.arange(20) * np.pi / 10
        own, positions = np.column_stack((np.cos(angles), np.sin(angles))), layout(graph, "circular")
        assert np.ptp(np.linalg.norm(positions - positions.mean(axis=0), axis=1)) < 1e-9
        assert crossings(graph, positions) <= crossings(graph, own)


def test_rows_are_colour_classes():
    for graph, rows in [(nx.hypercube_graph(4), 2), (nx.petersen_graph(), 3), (nx.wheel_graph(8), 4)]:
        graph = graph_of(graph)
        height = layout(graph, "rows")[:, 1]
        assert len(set(height)) == rows
        assert np.diff(height[graph.edges]).all()


def test_rows_untangle_a_caterpillar():
    caterpillar = nx.path_graph(8)
    caterpillar.add_edges_from((leaf % 8, leaf) for leaf in range(8, 24))
    assert crossings(graph_of(caterpillar), layout(graph_of(caterpillar), "rows")) == 0


def test_layers_follow_the_distance_from_the_root():
    graph = graph_of(nx.karate_club_graph())
    for root in (0, 7):
        height = layout(graph, "layers", root=root)[:, 1]
        layers = [height[layer] for layer in nx.bfs_layers(numbered(graph), root)]
        assert all(above.max() < below.min() for above, below in itertools.pairwise(layers))


def test_rings_follow_the_eccentricity():
    for graph in map(graph_of, [nx.grid_2d_graph(5, 7), nx.balanced_tree(3, 3)]):
        eccentricity = np.array([nx.eccentricity(numbered(graph), vertex) for vertex in range(graph.n)])
        positions = layout(graph, "rings")
        radius = np.linalg.norm(positions - positions[eccentricity.argmin()], axis=1)
        assert radius / radius.max() == pytest.approx(
            (eccentricity - eccentricity.min()) / np.ptp(eccentricity)
        )


def test_the_planar_layout_is_listed():
    graph = graph_of(nx.icosahedral_graph())
    assert crossings(graph, layout(graph, "planar")) == 0


@pytest.mark.parametrize("scale", [1e-3, 1, 500])
def test_an_extension_keeps_the_old_vertices_and_their_scale(scale):
    whole = nx.cycle_graph(6)
    whole.add_edges_from([(6, 0), (6, 2), (6, 4), (7, 1), (8, 7), (9, 1), (10, 11)])
    graph = Graph.from_networkx(whole)
    known = 7 + scale * layout(graph.induced(range(6)))
    positions = extend_layout(graph, known)
    assert np.array_equal(positions[:6], known)
    assert least_gap(positions / scale) > 0.6
    assert edge_lengths(graph, positions / scale).max() < 2
    assert least_clearance(graph, positions / scale) > 0.15


def test_extensions_of_little_and_by_much():
    graph = graph_of(nx.random_labeled_tree(1500, seed=0))
    for known in (np.zeros((0, 2)), np.zeros((1, 2)), layout(graph, "stress")[:700], layout(graph, "stress")):
        positions = extend_layout(graph, known)
        assert np.array_equal(positions[: len(known)], known)
        assert least_gap(positions) > 0.3


def test_mistakes_are_named():
    graph = Graph.from_pairs(2, [(0, 1)])
    with pytest.raises(ExplorerError, match="choose from auto, stress, planar"):
        layout(graph, "spring")
    with pytest.raises(ExplorerError, match="root 2"):
        layout(graph, "layers", root=2)
    with pytest.raises(ExplorerError, match="3 positions for 2"):
        extend_layout(graph, np.zeros((3, 2)))
    with pytest.raises(ExplorerError, match="finite"):
        extend_layout(graph, np.full((1, 2), np.nan))


@pytest.mark.parametrize("name", OWN)
def test_a_layout_under_way_can_be_cancelled(name):
    progress = Progress(lambda fraction, text: progress.cancel())
    with pytest.raises(Cancelled):
        layout(graph_of(nx.grid_2d_graph(20, 20)), name, progress=progress)


def test_a_small_graph_needs_no_compiler_and_no_scipy(tmp_path):
    script = (
        "import sys; from explorer.model.graph import Graph; from explorer.algorithms.layout import layout;"
        "layout(Graph.from_pairs(100, [(v, v // 3) for v in range(90)]));"
        "print(sorted({'numba', 'scipy', 'networkx'} & set(sys.modules)))"
    )
    environment = {**os.environ, "EXPLORER_CACHE": str(tmp_path), "EXPLORER_KERNELS": "auto"}
    ran = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert ran.stdout == "[]\n"
