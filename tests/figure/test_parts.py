import re
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
import shapely

from explorer.explain import hulls
from explorer.explain.constructions import built_document, construct
from explorer.explain.highlights import analysed_picture
from explorer.figure.export import figure_bytes
from explorer.figure.marks import Faded, Lines, Picture, Region, Rings, Tone
from explorer.figure.page import FigureOptions, compose
from explorer.figure.palette import LIGHT
from explorer.figure.parts import alone, can_be_alone, with_set_panels
from explorer.figure.routes import free_arcs
from explorer.figure.shown_by import computed_marks
from explorer.figure.staging import build_scene
from explorer.model.annotations import ShownBy
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.properties.scheduler import analyse
from tests.algorithms.classes.examples import EXAMPLES, example


def on_a_circle(graph):
    angles = np.arange(graph.n) * 2 * np.pi / graph.n
    return Document.of(graph, np.column_stack((np.cos(angles), np.sin(angles))))


def said(graph, marks):
    """What the marks say, by the vertices' names."""
    return [
        (
            mark.label,
            [graph.name(v) for v in np.ravel(mark.pairs if isinstance(mark, Lines) else mark.vertices)],
        )
        for mark in marks
        if isinstance(mark, Lines | Rings | Region)
    ]


def test_a_witness_alone_says_the_same_of_the_same_vertices():
    parts = 0
    for kind in EXAMPLES:
        graph, verdict = example(kind)
        picture = analysed_picture(graph, [verdict.name])
        if can_be_alone(graph, picture):
            part, parts = alone(on_a_circle(graph), picture), parts + 1
            assert part.document.graph.n < graph.n
            assert said(part.document.graph, part.marks) == said(graph, picture.marks), kind
    assert parts > 10


def test_each_set_gets_a_panel_in_which_only_it_is_left():
    graph = Graph.from_networkx(nx.cycle_graph(5))
    picture = analysed_picture(graph, ["cliques"])
    whole, *panels = with_set_panels(on_a_circle(graph), picture).panels
    assert whole.marks == picture.marks
    assert len(panels) == 5
    for panel, clique in zip(panels, picture.marks, strict=True):
        (faded,) = (mark for mark in panel.marks if isinstance(mark, Faded))
        assert (panel.title, set(range(5)) - set(faded.vertices)) == (clique.label, set(clique.vertices))
    assert len(compose(on_a_circle(graph), picture, FigureOptions(set_panels=True)).points) == 6 * 5


@pytest.mark.parametrize(("close_up", "extra"), [(True, 3), (False, 0)])
def test_a_speck_of_a_witness_gets_a_second_panel(close_up, extra):
    graph = Graph.from_pairs(900, [*nx.path_graph(900).edges, (100, 102)])
    sheet = compose(
        on_a_circle(graph), analysed_picture(graph, ["bipartite"]), FigureOptions(close_up=close_up)
    )
    assert len(sheet.points) == 900 + extra
    assert {"100", "101", "102"} <= {text.line.text for text in sheet.texts}


@pytest.mark.parametrize(("kind", "curve"), [("svg", r'd="M[^"]*C'), ("tikz", "controls|bend|out=")])
def test_an_edge_curves_round_a_vertex_in_its_way(kind, curve):
    def is_curved(middle):
        document = Document.of(Graph.from_networkx(nx.cycle_graph(3)), np.array([(0.0, 0), middle, (2, 0)]))
        return bool(
            re.search(
                curve, b"".join(figure_bytes(document, Picture("", ""), kind, FigureOptions())).decode()
            )
        )

    assert (is_curved((1, 0)), is_curved((1, 1))) == (True, False)


@pytest.mark.parametrize("height", [-14, -9, 0, 9, 14])
def test_an_arrow_keeps_clear_of_a_vertex(height):
    points = np.array([(0.0, 0), (100, 0), (50, height)])
    arc = shapely.LineString(free_arcs(points, np.array([[0, 1]]), 12).sampled(50)[0])
    assert arc.distance(shapely.Point(points[2])) > 11.5


def labels_of(picture):
    scene = build_scene(picture.document, picture.marks, LIGHT)
    return dict(zip(map(int, scene.graph.names), scene.labels.tolist(), strict=True))


@pytest.mark.parametrize("column", ["degree", "eccentricity"])
def test_a_part_shows_the_values_that_its_vertices_have_in_the_whole_graph(column):
    plain = nx.lollipop_graph(4, 8)
    graph, true = Graph.from_networkx(plain), dict(getattr(nx, column)(plain))
    document = replace(on_a_circle(graph), shown_by=ShownBy(label=column, colour=column))
    sets = Region("One", [2, 3], Tone.RED), Region("Other", [3, 4], Tone.BLUE)
    picture = Picture("Sets", "", (*sets, *computed_marks(document, analyse(graph, ["distances"]))))
    _, *panels = with_set_panels(document, picture).panels
    for part in (alone(document, picture), *panels):
        assert labels_of(part) == {vertex: true[vertex] for vertex in (2, 3, 4)}
    assert [panel.document.shown_by.colour for panel in panels] == [None, None]


def test_hiding_edges_of_a_hull_changes_no_degree():
    source = replace(on_a_circle(Graph.from_networkx(nx.cycle_graph(6))), shown_by=ShownBy(label="degree"))
    built = construct("helly", source)
    picture = hulls.reason(built, built_document(built, source), 6)
    assert picture.document.graph.m < built.graph.m
    assert build_scene(picture.document, picture.marks, LIGHT).labels.tolist() == built.graph.degrees.tolist()
