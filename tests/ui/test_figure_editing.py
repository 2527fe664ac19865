"""Finishing a figure by mouse and keyboard."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPointingDevice

from explorer import formats
from explorer.figure.sheet import Strokes
from explorer.model import style
from explorer.model.annotations import FigureStyle
from explorer.model.document import Document
from explorer.model.edits.changes import Item, Selection
from explorer.model.graph import Graph
from explorer.ui.dialogs.labelling import LabelDialog
from tests.ui.driver import drawn

Key, SHIFT = Qt.Key, Qt.KeyboardModifier.ShiftModifier
ANGLES = np.arange(6) * np.pi / 3
HEXAGON = Document.of(
    Graph.from_pairs(6, [*nx.cycle_graph(6).edges, (0, 2)]),
    np.column_stack((np.sin(ANGLES), -np.cos(ANGLES))),
)
CHORD = int(HEXAGON.graph.edge_rows([(0, 2)])[0])


@pytest.fixture
def app(app):
    app.window.add_tab(HEXAGON, "Hexagon")
    app.settle()
    return app


def between(app, *vertices):
    return sum((app.at(vertex) for vertex in vertices), QPoint()) / len(vertices)


def label_of(app, kind, index):
    box = app.tab.canvas.box_of(Item(kind, index))
    assert box
    return box.center().toPoint()


def write(app, text, ending=Key.Key_Return):
    field = app.tab.canvas.field
    assert field.isVisible()
    app.qtbot.keyClicks(field, text)
    if ending:
        app.qtbot.keyClick(field, ending)
    app.settle()


def test_a_whole_figure_is_saved_and_undone(app, tmp_path):
    app.model.select(Selection(np.array([4])))  # as after drawing: one vertex alone is no order
    app.trigger("label in order")
    app.dialog(LabelDialog).accept()
    app.settle()
    app.model.select(Selection())
    app.do("labels outside")
    assert app.model.graph.names == tuple(f"v_{number}" for number in range(1, 7))
    assert [style.LABEL_PLACES[side] for side in app.model.document[style.LABEL_AT][[0, 3]]] == [
        "north",
        "south",
    ]

    app.double_click(between(app, 0, 2))
    write(app, "$e$")
    app.do("edge dash dashed", "arrowheads")
    beyond = app.at(1) + QPoint(30, -18)
    app.drag(between(app, 0, 2), beyond)
    assert 75 <= app.model.document[style.BEND][CHORD] <= 90

    app.model.select(Selection.of([3, 4]))
    app.do("add region")
    write(app, "$K$")
    app.do("select none", "add text")
    write(app, "A note")
    app.do("preset journal")

    figure = app.model.document
    columns = (style.EDGE_LABEL, style.DASH, style.ARROW)
    assert [figure[column][CHORD] for column in columns] == ["$e$", 1, 1]
    assert [(each.label, np.flatnonzero(figure[each]).tolist()) for each in figure.regions] == [
        ("$K$", [3, 4])
    ]
    assert ([text.text for text in figure.texts], figure.maths) == (["A note"], True)
    assert figure.figure == FigureStyle("serif", 10, "dots")
    app.trigger("save")
    app.choose_file(tmp_path / "figure.retract")
    assert formats.read_document(tmp_path / "figure.retract") == figure
    while app.model.history.next_undo:
        app.trigger("undo")
    assert app.model.document == HEXAGON
    while app.model.history.next_redo:
        app.trigger("redo")
    assert app.model.document == figure


def test_no_click_drops_a_vertex_on_an_edge(app):
    app.double_click(between(app, 4, 5) + QPoint(10, 0))
    write(app, "x", Key.Key_Escape)
    app.do("tool vertex")
    app.double_click(between(app, 3, 4))
    assert app.model.document == HEXAGON


def test_typing_on_a_vertex_renames_it_unless_it_cannot_be_a_name(app):
    app.double_click(0)
    write(app, "a", Key.Key_Tab)
    write(app, "a", Key.Key_Tab)
    write(app, "\b")
    assert app.model.graph.names[:3] == ("a", "1", "2")
    assert app.model.document[style.LABEL][:3].tolist() == [None, "a", ""]
    assert "only a label" in app.notices[-1]


def test_what_is_being_typed_is_kept_by_a_command(app):
    app.do("add text")
    write(app, "one", ending=None)
    app.qtbot.keyClick(app.tab.canvas.field, Key.Key_Return, SHIFT)
    write(app, "two", ending=None)
    app.do("fit")
    assert [text.text for text in app.model.document.texts] == ["one\ntwo"]


def test_a_label_is_dragged_to_a_side_and_back_inside(app):
    app.do("labels outside")
    app.drag(label_of(app, "vertex", 0), app.at(0) + QPoint(-40, 3))
    assert style.LABEL_PLACES[app.model.document[style.LABEL_AT][0]] == "west"
    assert label_of(app, "vertex", 0).x() < app.at(0).x()
    app.drag(label_of(app, "vertex", 0), 0)
    assert style.LABEL_PLACES[app.model.document[style.LABEL_AT][0]] == "inside"
    assert app.model.document.points is HEXAGON.points


def test_an_edge_is_not_bent_through_a_vertex(app):
    app.drag(between(app, 0, 2), 1)
    assert app.model.document[style.BEND][CHORD] > 0
    course = app.tab.canvas.routes.curves(app.tab.canvas.sheet.points, np.array([[0, 2]])).sampled(100)
    assert np.linalg.norm(course - app.at(1).toTuple(), axis=2).min() > app.tab.canvas.radius


def test_an_edge_follows_the_pointer(app):
    for degrees in (-120, 45, 120):
        height = np.tan(np.radians(degrees) / 2) * (app.at(2).y() - app.at(1).y()) / 2
        app.drag(between(app, 4, 5), between(app, 4, 5) - QPoint(round(height), 0))
        assert app.model.document[style.BEND][-1] == degrees
        app.do("undo")


def test_a_pinch_zooms_and_a_fault_in_a_handler_is_survived(app, monkeypatch):
    canvas, place = app.tab.canvas, QPointF(100, 100)
    before, device = canvas.view.scale, QPointingDevice.primaryPointingDevice()
    pinch = Qt.NativeGestureType.ZoomNativeGesture
    QCoreApplication.sendEvent(
        canvas, QNativeGestureEvent(pinch, device, 2, place, place, place, 0.5, QPointF())
    )
    assert canvas.view.scale == pytest.approx(1.5 * before)
    with monkeypatch.context() as patch, app.qtbot.captureExceptions() as faults:
        patch.setattr(canvas, "_hover", lambda _: [][0])
        QCoreApplication.postEvent(canvas, QEvent(QEvent.Type.Leave))
        app.qtbot.wait(10)
    assert [kind for kind, _, _ in faults] == [IndexError]


def test_texts_and_regions_are_dragged_and_deleted(app):
    app.model.select(Selection.of([3, 4]))
    app.do("add region")
    write(app, "K")
    app.tab.canvas.add_text(np.zeros(2))
    write(app, "A note")
    note, vertex, step = label_of(app, "text", 0), app.at(3), QPoint(-60, 40)
    app.drag(note, note + step)
    app.drag(label_of(app, "region", 0), label_of(app, "region", 0) + step)
    assert (label_of(app, "text", 0) - note - step).manhattanLength() <= 1
    assert app.at(3) == vertex + step
    app.click(label_of(app, "text", 0), SHIFT)
    app.do("delete")
    assert (app.model.document.regions, app.model.document.texts, app.model.graph.n) == ([], (), 6)


def test_the_style_panel_shows_and_changes_the_selection_and_a_style_can_be_pasted(app):
    app.do("inspector")
    black, square = (app.window.inspector.buttons[key] for key in ((style.COLOUR, 0), (style.SHAPE, 1)))
    app.click(0)
    app.qtbot.keyClicks(app.window.inspector.fields["vertex"], "x")
    app.press(black)
    app.press(square)
    app.do("copy style")
    app.click(3)
    assert not black.isChecked()
    app.do("paste style")
    assert black.isChecked()
    assert app.model.document[style.LABEL][[0, 3]].tolist() == ["x", None]
    assert np.flatnonzero(app.model.document[style.COLOUR] == 0).tolist() == [0, 3]
    assert np.flatnonzero(app.model.document[style.SHAPE]).tolist() == [0, 3]


def test_a_witness_becomes_annotations_in_one_step(app):
    app.model.set_highlights(("class:bipartite",))
    app.settle()
    app.do("annotate")
    document = app.model.document
    assert document.graph.edges[document[style.WIDTH] > 1].tolist() == [[0, 1], [0, 2], [1, 2]]
    assert (document.highlights, app.tab.presenter.picture.marks) == ((), ())
    app.do("undo")
    assert app.model.document == replace(HEXAGON, highlights=("class:bipartite",))


def test_a_selected_vertex_stresses_its_edges_and_two_show_a_shortest_path(app):
    def stressed():
        app.settle()
        app.tab.canvas.repaint()
        colour = app.tab.canvas.scene.palette.selection
        lines = [
            each.at
            for each in app.tab.canvas._sheet.shapes
            if isinstance(each, Strokes) and each.colour == colour
        ]
        return {tuple(sorted(pair)) for pairs in lines for pair in pairs.tolist()}

    app.click(0)
    assert (stressed(), app.tab.canvas.remark) == ({(0, 1), (0, 2), (0, 5)}, "")
    app.click(3, SHIFT)
    assert (stressed(), app.tab.canvas.remark) == ({(0, 2), (2, 3)}, "Distance 2")
    app.window.add_tab(drawn(nx.empty_graph(2)), "Apart")
    app.do("select all")
    assert (stressed(), app.tab.canvas.remark) == (set(), "No path joins them")


def test_full_screen_enlarges_the_names(app):
    before = app.tab.canvas.sheet.texts[0].size
    app.do("full screen")
    assert app.tab.canvas.sheet.texts[0].size > 1.5 * before


def test_what_find_selects_comes_into_view_with_its_path(app):
    app.tab.canvas.zoom(20)
    app.tab.show_vertices([1, 4])
    app.settle()
    assert all(app.tab.canvas.rect().contains(app.at(vertex)) for vertex in (1, 4))
    assert sum(app.tab.canvas.rect().contains(app.at(vertex)) for vertex in range(6)) >= 4
