import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.planar import CONSTRUCTIONS, NotPlanar, cycles, estimate_size, planar_retract
from explorer.algorithms.planar.families import apollonian, grid_retract
from explorer.algorithms.planar.front import fill
from explorer.algorithms.planar.planarity import is_planar
from explorer.model.graph import Graph
from explorer.runtime.errors import MAX_CONSTRUCTED_VERTICES, ExplorerError, LimitError
from explorer.runtime.progress import Cancelled, Progress
from tests.algorithms.planar.oracles import (
    assert_kuratowski,
    assert_sphere_of_k4_faces,
    delaunay,
    is_isometric,
    is_planar_retract,
    of,
)
from tests.samples import all_graphs, graph6, numbered, shuffled


def confirmed(graph, construction="compact", positions=None):
    retract = planar_retract(graph, construction, positions)
    assert_sphere_of_k4_faces(retract.graph, retract.faces)
    assert is_isometric(graph, retract.graph)
    assert retract.graph.names[: graph.n] == graph.names
    estimate = estimate_size(graph, construction, positions)
    assert not estimate.exact or estimate.vertices == retract.graph.n
    assert estimate.exact or construction == "compact"
    return retract


@pytest.mark.parametrize("construction", CONSTRUCTIONS)
def test_every_connected_planar_graph_up_to_seven_vertices(construction, monkeypatch):
    monkeypatch.setattr("explorer.runtime.compiled.mode", "compiled")
    graphs = [graph for graph in all_graphs(7, connected=True) if is_planar(graph)]
    assert len([confirmed(graph, construction) for graph in graphs]) == 775


@pytest.mark.usefixtures("both_kernel_modes")
@pytest.mark.parametrize("construction", CONSTRUCTIONS)
def test_random_graphs_connected_or_not(construction):
    for seed in range(12):
        graph, positions = delaunay(24 if construction == "compact" else 10, seed, 0.25 + seed / 16)
        retract = confirmed(graph, construction, positions if seed % 2 else None)
        assert np.all(np.diff(retract.stage) >= 0)
        assert np.count_nonzero(retract.stage == 0) == graph.n
        assert retract.stage.max() < len(retract.stage_titles)


@pytest.mark.parametrize("construction", CONSTRUCTIONS)
def test_the_smallest_graphs(construction):
    for n, edges in [(0, []), (1, []), (2, [(0, 1)])]:
        assert confirmed(Graph.from_pairs(n, edges), construction).graph.n == 4
    assert not confirmed(Graph.from_pairs(2, []), construction).graph.has_edge(0, 1)


@pytest.mark.parametrize(
    ("graph", "paper", "compact"),
    [
        (nx.cycle_graph(6), 80, 32),
        (nx.cycle_graph(20), 1_214, 386),
        (nx.cycle_graph(100), 30_254, 9_920),
        (nx.path_graph(10), 563, 26),
        (nx.path_graph(100), 59_963, 296),
        (nx.star_graph(20), 2_609, 41),
        (nx.grid_2d_graph(10, 10), 2_462, 974),
        (nx.dodecahedral_graph(), 92, 92),
    ],
)
def test_sizes(graph, paper, compact):
    graph = of(graph)
    assert planar_retract(graph, "paper").graph.n == estimate_size(graph, "paper").vertices == paper
    assert planar_retract(graph).graph.n <= compact
    assert estimate_size(graph).vertices == pytest.approx(compact, rel=0.1)
    assert planar_retract(shuffled(graph, 0)).graph.n <= 1.05 * compact


def test_a_retract_is_returned_unchanged():
    for graph in (of(nx.complete_graph(4)), graph6("M}l~DQWsBGI_J?F??"), apollonian(50)):
        assert planar_retract(graph).graph is graph


def test_new_names_avoid_the_old_ones():
    graph = Graph.from_edges([("a", "4"), ("4", "3")])
    assert planar_retract(graph).graph.names == ("a", "4", "3", "5", "6")


@pytest.mark.parametrize("construction", CONSTRUCTIONS)
def test_the_users_embedding_is_extended(construction):
    graph, positions = delaunay(20, 3, 0.55)
    retract = planar_retract(graph, construction, positions)
    next_around = {}
    for a, b, c in retract.faces.tolist():
        next_around |= {(a, b): c, (b, c): a, (c, a): b}
    for vertex in range(graph.n):
        neighbours = graph.neighbours(vertex)
        x, y = (positions[neighbours] - positions[vertex]).T
        drawn = neighbours[np.argsort(np.arctan2(y, x))].tolist()
        for one, other in zip(drawn, drawn[1:] + drawn[:1], strict=True):
            one = next_around[vertex, one]
            while one >= graph.n:
                one = next_around[vertex, one]
            assert one == other


def test_a_drawing_with_crossings_is_set_aside():
    square = np.array([[0, 0], [1, 1], [1, 0], [0, 1.0]])
    assert confirmed(of(nx.cycle_graph(4)), positions=square).drawing is None


def test_mirror_images(monkeypatch):
    monkeypatch.setattr(cycles, "MIRROR_WHERE_CHEAP", 5)
    monkeypatch.setattr(cycles, "MIRROR_ALWAYS", 5)
    graphs = [delaunay(30, seed, 0.4 + seed / 20)[0] for seed in range(8)]
    for graph in [*graphs, of(nx.ladder_graph(9))]:
        retract = confirmed(graph)
    assert np.count_nonzero(retract.stage == 1) == 18 + 2 * 8


@pytest.mark.parametrize(
    "graph", [nx.ladder_graph(3000), nx.wheel_graph(6000), nx.random_labeled_tree(6000, seed=0)]
)
def test_very_long_faces_take_linear_room(graph):
    assert planar_retract(of(graph)).graph.n < 10 * len(graph)


def test_faces_around_hubs():
    paths = [(0, 2 + k, 152 + k, 1) for k in range(150)]
    confirmed(Graph.from_pairs(302, [pair for path in paths for pair in nx.utils.pairwise(path)]))


@pytest.mark.parametrize("length", [4, 7, 30, 61])
def test_the_front_stays_within_its_bound(length):
    apart = np.abs(np.arange(length)[:, None] - np.arange(length))
    triangles = fill(np.minimum(apart, length - apart))
    assert triangles.max() + 1 - length <= length * (length // 4 + 1)
    assert len(triangles) == 2 * (triangles.max() + 1) - length - 2


@pytest.mark.parametrize("build", [planar_retract, estimate_size])
def test_a_non_planar_graph_is_refused_with_the_reason(build):
    graph = of(nx.petersen_graph())
    with pytest.raises(NotPlanar, match="subdivision of K3,3") as error:
        build(graph)
    assert_kuratowski(graph, error.value.kuratowski)


@pytest.mark.parametrize("construction", CONSTRUCTIONS)
def test_past_the_limit_nothing_is_built(construction):
    graph, reports = of(nx.cycle_graph(1500)), []
    assert estimate_size(graph, construction).vertices > MAX_CONSTRUCTED_VERTICES
    with pytest.raises(LimitError, match="2,000,000"):
        planar_retract(graph, construction, progress=Progress(lambda _, text: reports.append(text)))
    assert reports == ["Embedding the graph"]


@pytest.mark.parametrize("build", [planar_retract, estimate_size])
def test_two_very_long_faces_in_one_block_are_refused(build, monkeypatch):
    monkeypatch.setattr(cycles, "LONGEST_FRONT", 50)
    with pytest.raises(LimitError, match="faces of at least 60 sides"):
        build(of(nx.cycle_graph(60)))


def test_wrong_arguments():
    with pytest.raises(ExplorerError, match="compact or paper"):
        planar_retract(of(nx.path_graph(3)), "small")
    with pytest.raises(ExplorerError, match="shape"):
        planar_retract(of(nx.path_graph(3)), positions=np.zeros((2, 2)))


@pytest.mark.parametrize("moment", ["Embedding the graph", "Filling the faces", "Checking the distances"])
def test_cancelling(moment):
    progress = Progress(lambda _, text: progress.cancel() if text == moment else None)
    with pytest.raises(Cancelled):
        planar_retract(of(nx.cycle_graph(150)), progress=progress)


@pytest.mark.usefixtures("both_kernel_modes")
def test_apollonian_networks():
    graph = apollonian(40, seed=1)
    assert is_planar_retract(graph)
    assert nx.is_chordal(numbered(graph))
    assert graph == apollonian(40, seed=1) != apollonian(40, seed=2)
    assert apollonian(3).m == 3
    with pytest.raises(ExplorerError):
        apollonian(2)


def test_grid_retracts():
    for side in (1, 2, 5):
        assert is_planar_retract(grid_retract(side))
        assert is_isometric(of(nx.grid_2d_graph(side, side)), grid_retract(side))
