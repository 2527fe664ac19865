import networkx as nx
import numpy as np
import pytest
from scipy.spatial import ConvexHull

from explorer.algorithms.layout import layout
from explorer.algorithms.planar.crossings import plane_drawing
from explorer.explain.gallery import EXAMPLES as GALLERY
from explorer.explain.highlights import analysed_picture
from explorer.figure.export import export_figure
from explorer.figure.marks import Faces, Faded, Lines, Region
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.properties import recognise
from explorer.runtime.progress import Progress
from tests.algorithms.classes.examples import EXAMPLES, example
from tests.samples import all_graphs, numbered, recognise_all, shuffled

NOTHING_TO_DRAW = {"too_small", "triangle_free", "no_odd_hole", "no_hamiltonian_cycle"}


def picture(graph, verdict):
    return analysed_picture(graph, [verdict.name], time_limit=0 if verdict.member is None else None)


@pytest.mark.parametrize("kind", EXAMPLES)
def test_each_kind_is_drawn_and_exported(kind, tmp_path):
    graph, verdict = example(kind)
    drawn = picture(graph, verdict)
    assert (" not " in drawn.title, drawn.text) == (not verdict.member, verdict.certificate.text)
    assert drawn.marks or drawn.positions is not None or kind in NOTHING_TO_DRAW
    for mark in drawn.marks:
        if isinstance(mark, Lines):
            assert np.all((graph.edge_rows(mark.pairs) < 0) == mark.absent)
    export_figure(Document.of(graph, layout(graph)), tmp_path / "figure.svg", drawn)
    assert "</svg>" in (tmp_path / "figure.svg").read_text("utf-8")


def test_the_smallest_graphs_have_pictures(tmp_path):
    for graph in [Graph.from_pairs(0, []), *all_graphs(3)]:
        document = Document.of(graph, layout(graph))
        for verdict in recognise_all(graph):
            drawn = picture(graph, verdict)
            assert drawn.title.startswith("This graph is")
            export_figure(document, tmp_path / "figure.svg", drawn)


@pytest.mark.parametrize(("kind", "parity"), [("balls", 1), ("half_balls", 2)])
def test_each_ball_is_a_region(kind, parity):
    graph, verdict = example(kind)
    regions = [set(mark.vertices) for mark in picture(graph, verdict).marks if isinstance(mark, Region)]
    balls = []
    for centre, radius in zip(verdict.certificate.centres, verdict.certificate.radii, strict=True):
        distance = nx.single_source_shortest_path_length(numbered(graph), centre, radius)
        balls.append({vertex for vertex in distance if (radius - distance[vertex]) % parity == 0})
    assert regions == balls


def test_all_but_the_cycle_fades():
    graph, verdict = example("odd_cycle")
    (faded,) = (mark for mark in picture(graph, verdict).marks if isinstance(mark, Faded))
    assert sorted([*faded.vertices, *verdict.certificate.vertices]) == list(range(graph.n))


def test_a_missing_edge_crosses_nothing():
    graph = Graph.from_networkx(nx.complete_bipartite_graph(2, 6))
    verdict = recognise(graph, "maximal_planar")
    larger = Graph.from_pairs(graph.n, np.vstack((graph.edges, verdict.certificate.pair)))
    assert plane_drawing(larger, picture(graph, verdict).positions)


def test_a_face_is_filled_unless_it_is_the_outer_one():
    missing_spike = next(entry for entry in GALLERY if entry.name == "missing_spike").document().graph
    icosahedron = Graph.from_networkx(nx.icosahedral_graph())
    cases = set()
    for graph in (missing_spike, *(shuffled(icosahedron, seed) for seed in range(4))):
        verdict = recognise(graph, "planar_retract")
        drawn = picture(graph, verdict)
        is_outer = set(ConvexHull(drawn.positions).vertices) == set(verdict.certificate.face)
        assert any(isinstance(mark, Faces) for mark in drawn.marks) != is_outer
        assert any("outer" in mark.label for mark in drawn.marks) == is_outer
        cases.add(is_outer)
    assert cases == {True, False}


def test_an_undecided_verdict_draws_nothing():
    graph = Graph.from_networkx(nx.cycle_graph(5))
    drawn = picture(graph, recognise(graph, "helly", Progress().limited(0)))
    assert (drawn.title, drawn.marks) == ("Whether this graph is a Helly graph is not known", ())
