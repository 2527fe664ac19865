import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.planar import CONSTRUCTIONS, planar_retract
from explorer.algorithms.planar.crossings import plane_drawing
from explorer.algorithms.planar.planarity import kuratowski
from explorer.explain import planar
from explorer.figure.marks import Faces, Groups, Lines
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.model.style import MARKED
from explorer.runtime.errors import ExplorerError
from tests.algorithms.planar.oracles import delaunay, has_crossing, is_isometric, is_planar_retract, of
from tests.samples import all_graphs, numbered

HEXAGON = np.array([[2, 0], [1, 2], [-1, 2], [-2, 0], [-1, -2], [1, -2.0]])


@pytest.fixture(scope="module")
def hexagon():
    return planar_retract(of(nx.cycle_graph(6)), positions=HEXAGON)


def marks(picture, kind):
    return [mark for mark in picture.marks if isinstance(mark, kind)]


@pytest.mark.parametrize("construction", CONSTRUCTIONS)
def test_both_views_of_the_smallest_graphs(construction):
    for graph in [Graph.from_pairs(0, []), *all_graphs(3), of(nx.complete_graph(4))]:
        for positions in (None, np.array([[0, 0], [0, 3], [3, 0], [1, 1.0]])[: graph.n]):
            retract = planar_retract(graph, construction, positions)
            for view in planar.OVERLAYS:
                document = planar.retract_document(retract, view)
                assert not has_crossing(document.graph, document.points)
                assert np.flatnonzero(document[MARKED]).tolist() == list(range(graph.n))
                assert planar.stage_pictures(retract, document)[-1].document is document


def test_the_own_view_says_what_it_hides(hexagon):
    picture = planar.view_picture(hexagon, "own")
    assert np.array_equal(picture.document.points[:6], HEXAGON)
    assert picture.document.graph == hexagon.graph.induced(list(map(int, picture.document.graph.names)))
    assert "outer face's filling is hidden: 13 of the 32 vertices" in picture.text
    assert planar.retract_document(hexagon, "relaxed").graph is hexagon.graph
    with pytest.raises(ExplorerError, match="relaxed or own"):
        planar.view_picture(hexagon, "other")


@pytest.mark.parametrize("way_round", [1, -1])
def test_a_triangle_is_filled_inside(way_round):
    retract = planar_retract(of(nx.cycle_graph(3)), positions=HEXAGON[::2][::way_round])
    assert "Nothing is hidden" in planar.view_picture(retract, "own").text


@pytest.mark.parametrize("view", planar.OVERLAYS)
@pytest.mark.parametrize("mirror", [1, -1])
def test_a_click_finds_its_face_and_a_k4(hexagon, view, mirror):
    document = planar.retract_document(hexagon, view)
    document = document.placed(document.points * [mirror, 1])
    faces = plane_drawing(document.graph, document.points).embedding.faces()
    outer = max(faces, key=lambda face: np.ptp(document.points[face], axis=0).prod())
    for face in (face for face in faces if face is not outer):
        picture = planar.face_picture(hexagon, document, document.points[face].mean(axis=0))
        assert set(marks(picture, Faces)[0].cycles[0]) == set(face)
        pairs = marks(picture, Lines)[0].pairs
        assert len(set(document.graph.edge_rows(pairs)) - {-1}) == 6
        assert set(face) < set(np.ravel(pairs))
    outside = planar.face_picture(hexagon, document, (1e3, 1e3))
    assert outside is None if view == "own" else "outer face" in outside.text


@pytest.mark.parametrize("view", planar.OVERLAYS)
def test_both_paths_are_shortest(hexagon, view):
    document = planar.retract_document(hexagon, view)
    for other, distance in enumerate([0, 1, 2, 3, 2, 1]):
        picture = planar.paths_picture(hexagon, document, 0, other)
        own, whole = (lines.pairs for lines in marks(picture, Lines))
        assert f"distance {distance} in the input and {distance} in the result" in picture.text
        assert len(own) == distance
        assert len(whole) == distance or "hides" in picture.text
        assert (hexagon.input.edge_rows(own) >= 0).all()
        assert (document.graph.edge_rows(whole) >= 0).all()
    with pytest.raises(ExplorerError, match="vertices of the input"):
        planar.paths_picture(hexagon, document, 0, 7)


def test_paths_between_components():
    retract = planar_retract(Graph.from_pairs(4, [(0, 1), (2, 3)]))
    assert (
        "different components" in planar.paths_picture(retract, planar.retract_document(retract), 0, 3).text
    )


def test_each_caption_of_the_walk_through_holds():
    graph, positions = delaunay(10, 2, 0.4)
    steps = {step.title: step for step in planar.walk_through(Document.of(graph, positions))}

    def after(title):
        document = steps[title].document
        assert is_isometric(graph, document.graph)
        assert marks(steps[title], Groups)[0].group.max() == list(steps).index(title) - 2
        return document.graph, plane_drawing(document.graph, document.points).embedding.walks.lengths

    assert not nx.is_connected(numbered(graph))
    assert nx.is_connected(numbered(after("Join the components")[0]))
    assert nx.is_biconnected(numbered(after("Remove the cut vertices")[0]))
    assert after("Remove the cut vertices")[1].max() > 5 >= after("Shorten the long faces")[1].max()
    assert after("Triangulate")[1].max() == 3
    assert is_planar_retract(after("Put each face into a K4")[0])
    assert steps["The result"].document.graph == planar_retract(graph, "paper", positions).graph


def test_a_walk_through_that_would_be_huge_is_compact():
    steps = planar.walk_through(Document.of(of(nx.path_graph(100))))
    assert "59,963" in steps[0].text
    assert steps[-1].document.graph.n == 296


@pytest.mark.parametrize(("graph", "name"), [(nx.complete_graph(5), "K5"), (nx.petersen_graph(), "K3,3")])
def test_a_non_planar_graph_shows_its_subdivision(graph, name):
    graph = of(graph)
    (step,) = planar.walk_through(Document.of(graph))
    for picture in (step, planar.kuratowski_picture(graph, kuratowski(graph))):
        assert name in picture.text
        assert not nx.is_planar(nx.Graph(marks(picture, Lines)[0].pairs.tolist()))
