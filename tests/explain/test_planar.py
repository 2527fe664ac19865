import networkx as nx
import numpy as np
import pytest
import shapely

from explorer.algorithms.layout.placing import laid_out
from explorer.algorithms.planar import CONSTRUCTIONS, planar_retract
from explorer.algorithms.planar.crossings import plane_drawing
from explorer.algorithms.planar.planarity import kuratowski
from explorer.explain import planar
from explorer.explain.constructions import built_document, construct, rebuilt
from explorer.explain.gallery import EXAMPLES
from explorer.figure.marks import Faces, Groups, Lines, Picture
from explorer.figure.page import FigureOptions, compose
from explorer.figure.routes import bent_routes
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.model.style import BEND, MARKED
from explorer.runtime.errors import ExplorerError
from tests.algorithms.planar.oracles import delaunay, is_isometric, is_planar_retract, of
from tests.samples import all_graphs, numbered

HEXAGON = np.array([[2, 0], [1, 2], [-1, 2], [-2, 0], [-1, -2], [1, -2.0]])


BUTTERFLY = next(example for example in EXAMPLES if example.name == "butterfly")


@pytest.fixture(autouse=True)
def one_try(monkeypatch):
    monkeypatch.setattr("explorer.algorithms.layout.plane_retract.MOST_TRIES_WITH_ARCS", 1)


@pytest.fixture(scope="module")
def hexagon():
    return planar_retract(of(nx.cycle_graph(6)), positions=HEXAGON)


def drawn_edges(document):
    """As the figure has them."""
    edges = document.graph.edges
    curves = bent_routes(edges, document[BEND].astype(float)).curves(document.points, edges)
    samples = curves.sampled(24)
    return np.array(
        [shapely.LineString(part.reshape(-1, 2)) for part in np.split(samples, curves.limits[1:-1])]
    )


def drawn_faces(document):
    """The regions into which the edges cut the plane, each with the vertices on its rim."""
    regions = shapely.polygonize(shapely.get_parts(shapely.union_all(drawn_edges(document)))).geoms
    points = shapely.points(document.points)
    return [(region, np.flatnonzero(shapely.dwithin(region.boundary, points, 1e-9))) for region in regions]


def has_no_crossings(document):
    lines = drawn_edges(document)
    return not shapely.STRtree(lines).query(lines, "crosses").size


def marks(picture, kind):
    return [mark for mark in picture.marks if isinstance(mark, kind)]


@pytest.mark.parametrize("construction", CONSTRUCTIONS)
def test_both_views_of_the_smallest_graphs(construction):
    for graph in [Graph.from_pairs(0, []), *all_graphs(3), of(nx.complete_graph(4))]:
        for positions in (None, np.array([[0, 0], [0, 3], [3, 0], [1, 1.0]])[: graph.n]):
            retract = planar_retract(graph, construction, positions)
            for view in planar.VIEWS if retract.graph.n < 40 else ["relaxed"]:
                document = planar.retract_document(retract, view)
                assert has_no_crossings(document)
                assert np.flatnonzero(document[MARKED]).tolist() == list(range(graph.n))
                assert planar.stage_pictures(retract, document)[-1].document is document


@pytest.mark.parametrize("name", ["butterfly", "star", "path", "tree"])
def test_the_input_keeps_its_drawing_and_every_new_vertex_has_room(name):
    known = {"star": nx.star_graph(7), "path": nx.path_graph(6), "tree": nx.balanced_tree(2, 3)}
    source = laid_out(Document.of(of(known[name]))) if name in known else BUTTERFLY.document()
    retract = planar_retract(source.graph, positions=source.points)
    document = planar.retract_document(retract)
    assert document.graph is retract.graph
    assert np.array_equal(document.points[: source.graph.n], source.points)
    assert not document[BEND][document.graph.edge_rows(source.graph.edges)].any()
    assert has_no_crossings(document)
    room = shapely.distance(drawn_edges(document)[:, None], shapely.points(document.points))
    room[np.arange(document.graph.m)[:, None], document.graph.edges] = np.inf
    assert room.min() > (0.05 if name == "butterfly" else 0.15)
    sheet = compose(document, Picture("", ""), FigureOptions())
    scale = np.ptp(sheet.points[:, 0]) / np.ptp(document.points[:, 0])
    for glyphs in sheet.shapes:
        if getattr(glyphs, "are_vertices", False):
            assert room[:, glyphs.at].min() * scale > glyphs.size
    assert np.ptp(source.points, axis=0).max() * scale > sheet.width / 3


def test_a_chord_that_was_bent_round_a_vertex_stays_outside():
    graph = Graph.from_pairs(6, [*nx.cycle_graph(6).edges, (1, 5)])
    bends = np.where(np.arange(7) == graph.edge_rows(np.array([[1, 5]])), -90, 0).astype(np.float32)
    source = Document.of(graph, HEXAGON).having({BEND: bends})
    document = built_document(construct("compact", source), source)
    assert np.array_equal(document.points[:6], HEXAGON)
    assert np.array_equal(document[BEND][document.graph.edge_rows(graph.edges)], bends)
    assert has_no_crossings(document)
    assert rebuilt(document).graph == document.graph


def test_the_own_view_of_a_large_retract_says_what_it_hides(hexagon, monkeypatch):
    monkeypatch.setattr(planar, "LARGEST_WITH_ARCS", 10)
    picture = planar.view_picture(hexagon, "own")
    assert np.array_equal(picture.document.points[:6], HEXAGON)
    assert picture.document.graph == hexagon.graph.induced(list(map(int, picture.document.graph.names)))
    assert "outer face's filling is hidden: 13 of the 32 vertices" in picture.text
    assert planar.retract_document(hexagon, "relaxed").graph is hexagon.graph
    with pytest.raises(ExplorerError, match="own or relaxed"):
        planar.view_picture(hexagon, "other")


@pytest.mark.parametrize("way_round", [1, -1])
def test_a_triangle_is_filled_inside(way_round):
    retract = planar_retract(of(nx.cycle_graph(3)), positions=HEXAGON[::2][::way_round])
    assert "Nothing is hidden" in planar.view_picture(retract, "own").text


@pytest.mark.parametrize("view", planar.VIEWS)
@pytest.mark.parametrize("mirror", [1, -1])
def test_a_click_finds_its_face_and_a_k4(hexagon, view, mirror):
    document = planar.retract_document(hexagon, view)
    document = document.placed(document.points * [mirror, 1]).having({BEND: document[BEND] * mirror})
    faces = drawn_faces(document)
    assert len(faces) == len(hexagon.faces) - 1
    for region, face in faces:
        picture = planar.face_picture(hexagon, document, region.representative_point().coords[0])
        assert set(marks(picture, Faces)[0].cycles[0]) == set(face)
        pairs = marks(picture, Lines)[0].pairs
        assert len(set(document.graph.edge_rows(pairs)) - {-1}) == 6
        assert set(face) < set(np.ravel(pairs))
    outside = planar.face_picture(hexagon, document, (1e3, 1e3))
    assert "outer face" in outside.text


@pytest.mark.parametrize("view", planar.VIEWS)
def test_both_paths_are_shortest(hexagon, view):
    document = planar.retract_document(hexagon, view)
    for other, distance in enumerate([0, 1, 2, 3, 2, 1]):
        picture = planar.paths_picture(hexagon, document, 0, other)
        own, whole = (lines.pairs for lines in marks(picture, Lines))
        assert f"distance {distance} in the input and {distance} in the result" in picture.text
        assert len(own) == distance
        assert len(whole) == distance
        assert (hexagon.input.edge_rows(own) >= 0).all()
        assert (document.graph.edge_rows(whole) >= 0).all()
    with pytest.raises(ExplorerError, match="vertices of the input"):
        planar.paths_picture(hexagon, document, 0, 7)


def test_paths_between_components():
    retract = planar_retract(Graph.from_pairs(4, [(0, 1), (2, 3)]))
    assert (
        "different components" in planar.paths_picture(retract, planar.retract_document(retract), 0, 3).text
    )


def test_the_input_stands_still_in_the_walk_through():
    steps = planar.walk_through(Document.of(of(nx.cycle_graph(3)), HEXAGON[::2]))
    assert all(np.array_equal(step.document.points[:3], HEXAGON[::2]) for step in steps[1:])


def test_each_caption_of_the_walk_through_holds(monkeypatch):
    monkeypatch.setattr(planar, "LARGEST_WITH_ARCS", 0)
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


def test_a_walk_through_that_would_be_huge_is_compact(monkeypatch):
    monkeypatch.setattr(planar, "LARGEST_WITH_ARCS", 0)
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
