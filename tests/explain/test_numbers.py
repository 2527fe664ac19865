"""What the pictures of numbers say is true of the graph."""

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.layout import layout
from explorer.explain.highlights import analysed_picture, highlight_named
from explorer.figure.edge_marks import EdgeBadges
from explorer.figure.page import FigureOptions, compose
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.properties import PROPERTIES
from tests.algorithms.invariants.oracles import NUMBERS
from tests.samples import numbered

GRID = Graph.from_networkx(nx.grid_2d_graph(3, 3)).renamed("abcdefghi")


def drawn(graph, name):
    picture = analysed_picture(graph, [highlight_named(name)])
    return picture, compose(Document.of(graph, layout(graph)), picture, FigureOptions(legend=False))


@pytest.mark.parametrize("name", NUMBERS)
def test_each_number_is_drawn(name):
    assert drawn(GRID, name)[0].marks
    for graph in Graph.from_pairs(1, []), Graph.from_pairs(3, [(0, 1)]):
        assert drawn(graph, name)[0].title.startswith(PROPERTIES[name].title)


def test_the_quadruple_shows_its_six_distances():
    picture, sheet = drawn(GRID, "hyperbolicity")
    for mark in picture.marks:
        if isinstance(mark, EdgeBadges):
            assert list(mark.texts) == [nx.shortest_path_length(numbered(GRID), *pair) for pair in mark.pairs]
    assert sorted(text.line.text for text in sheet.texts if text.held_by) == list("222244")


def test_opposite_edges_of_a_square_show_one_class():
    number = {text.held_by: text.line.text for text in drawn(GRID, "partial_cube")[1].texts if text.held_by}
    assert len(number) == GRID.m
    assert number[0, 1] == number[3, 4] == number[6, 7] != number[1, 2]


def test_the_boxes_beside_the_graph_list_the_bags():
    sheet, bags = drawn(GRID, "treewidth")[1], PROPERTIES["treewidth"].answer(GRID).witness.sets
    boxes = [box[:, 0] for shapes in sheet.shapes if shapes.name.endswith("bag") for box in shapes.curves]
    beside = [box for box in boxes if box[:, 0].min() > sheet.points[:, 0].max()]

    def names_in(box):
        inside = (text for text in sheet.texts if np.all(np.ptp(np.sign(box - (text.x, text.y)), axis=0)))
        return sorted(text.line.text for text in inside)

    assert sorted(map(names_in, beside)) == sorted([GRID.name(vertex) for vertex in bag] for bag in bags)
