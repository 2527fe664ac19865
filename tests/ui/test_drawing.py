import xml.etree.ElementTree as ElementTree
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QInputDialog, QMenu

from explorer.algorithms.generators import generate
from explorer.figure.backends.painter import load_raster, rasterise
from explorer.figure.routes import ALL_STRAIGHT
from explorer.model.edits.appearance import GRID
from explorer.model.edits.changes import Selection
from explorer.model.graph import Graph
from explorer.model.style import MARKED, SHAPE
from explorer.ui.canvas import frames, view
from explorer.ui.canvas.picking import MOST_VERTICES_UNINDEXED, Picker
from explorer.ui.dialogs.export import ExportDialog

HEXAGON = [
    QPoint(*place) for place in ((350, 120), (550, 120), (650, 280), (550, 440), (350, 440), (250, 280))
]
SHIFT = Qt.KeyboardModifier.ShiftModifier


def test_from_an_empty_canvas_to_an_exported_retract(app, tmp_path):
    for place in HEXAGON:
        app.double_click(place)
    for vertex in range(6):
        app.join(vertex, (vertex + 1) % 6)
    app.settle()
    verdict = app.panel.verdicts["bipartite_retract"]
    assert app.edges() == {"01", "12", "23", "34", "45", "05"}
    assert (app.panel.diameter.text(), verdict.text()) == ("3", "Not a bipartite absolute retract")

    app.join(0, 3)
    app.settle()
    assert verdict.text() == "Bipartite absolute retract"
    app.do("undo")
    assert verdict.text() == "Not a bipartite absolute retract"

    app.do("retract compact")
    retract = app.model.document
    assert len(app.window.tabs) == 2
    assert retract[MARKED].tolist() == [True] * 6 + [False] * (retract.graph.n - 6)
    assert app.panel.verdicts["planar_retract"].text() == "Planar absolute retract"

    app.trigger("export")
    app.dialog(ExportDialog).accept()
    app.choose_file(tmp_path / "retract.svg")
    groups = ElementTree.parse(tmp_path / "retract.svg").findall("{*}g")
    sizes = {group.get("aria-label"): len(group) for group in groups}
    assert (sizes["input vertex"], sizes["vertex"]) == (6, retract.graph.n - 6)


def test_a_drag_from_a_rim_to_empty_space_makes_a_neighbour(app):
    app.double_click(HEXAGON[0])
    app.join(0, HEXAGON[1])
    assert app.edges() == {"01"}
    assert app.at(1) == HEXAGON[1]


def test_a_drag_moves_the_whole_selection_in_one_step(app):
    app.open(nx.path_graph(4))
    before, start = app.model.document, [app.at(vertex) for vertex in range(4)]
    app.click(0)
    app.click(1, SHIFT)
    app.drag(0, start[0] + QPoint(0, 90))
    assert [app.at(vertex) - start[vertex] for vertex in range(4)] == [QPoint(0, 90)] * 2 + [QPoint()] * 2
    app.do("undo")
    assert app.model.document == before


def test_deleting_a_boxed_selection_and_undoing_restores_the_selection(app):
    app.open(nx.path_graph(4))
    app.drag(
        app.at(1) + QPoint(0, -60) + (app.at(0) - app.at(1)) / 2,
        app.at(2) + QPoint(0, 60) + (app.at(3) - app.at(2)) / 2,
    )
    app.do("delete")
    assert app.model.graph.names == ("0", "3")
    app.do("undo")
    assert app.model.selection.vertices.tolist() == [1, 2]


def test_an_edge_can_be_picked_and_deleted(app):
    app.open(nx.path_graph(3))
    app.click((app.at(1) + app.at(2)) / 2)
    app.do("delete")
    assert app.edges() == {"01"}
    assert "2 components" in app.panel.disconnected.text()


def test_the_wheel_zooms_at_the_pointer_and_fit_comes_back(app):
    app.open(nx.petersen_graph())
    canvas, place, fitted = app.tab.canvas, app.at(3), app.tab.canvas.view
    wheel = QWheelEvent(
        QPointF(place),
        QPointF(),
        QPoint(),
        QPoint(0, 240),
        Qt.MouseButton.NoButton,
        Qt.KeyboardModifier.NoModifier,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(canvas, wheel)
    assert canvas.view.scale > fitted.scale
    assert (app.at(3) - place).manhattanLength() <= 1
    app.drag(QPoint(20, 20), QPoint(70, 50), Qt.MouseButton.MiddleButton)
    assert (app.at(3) - place - QPoint(50, 30)).manhattanLength() <= 1
    app.do("fit")
    assert canvas.view == fitted


def test_the_vertex_and_edge_tools_need_no_rim(app):
    app.do("tool vertex")
    app.click(HEXAGON[0])
    app.click(HEXAGON[1])
    app.do("tool edge")
    app.drag(0, 1)
    assert app.edges() == {"01"}


def test_vertices_snap_to_the_grid(app):
    app.do("grid")
    app.double_click(QPoint(333, 217))
    app.drag(0, QPoint(411, 263))
    steps = app.model.document.points / GRID
    assert np.array_equal(steps, steps.round())
    assert 0 < (app.at(0) - QPoint(411, 263)).manhattanLength() < 25


def test_a_graph_can_be_drawn_by_keyboard_alone(app):
    app.do("add vertex", "add neighbour", "add neighbour", "find")
    app.qtbot.keyClicks(app.tab.pages["Find"].text, "2, 0")
    app.qtbot.keyClick(app.tab.pages["Find"].text, Qt.Key.Key_Return)
    app.settle()
    app.do("join path", "next vertex")
    assert app.edges() == {"01", "12", "02"}
    before = app.at(1)
    app.qtbot.keyClick(app.tab.canvas, Qt.Key.Key_Right)
    assert app.at(1) - before == QPoint(4, 0)


def test_renaming_keeps_text_as_text_and_refuses_a_taken_name(app):
    app.open(nx.path_graph(3))
    for name in ("<b>a&b</b>", "2"):
        app.model.select(Selection.of([0]))
        app.trigger("rename")
        app.dialog(QInputDialog).setTextValue(name)
        app.dialog().accept()
        app.settle()
    assert app.take_error() == "Another vertex is already called 2."
    app.press(app.panel.verdicts["bipartite"])
    assert app.model.graph.names[0] == "<b>a&b</b>"
    assert app.tab.caption.textFormat() == app.window.banner.text.textFormat() == Qt.TextFormat.PlainText


def test_copy_and_paste_keep_style_and_give_others_graph6(app):
    app.open(nx.cycle_graph(4))
    app.do("select all", "vertex shape star", "copy", "paste")
    assert QApplication.clipboard().text() == "Cl"
    assert (app.model.graph.n, app.model.graph.m) == (8, 8)
    assert len(set(app.model.document[SHAPE].tolist())) == 1
    app.do("cut")
    assert app.model.graph.n == 4


def test_the_context_menu_is_about_what_was_clicked(app):
    app.open(nx.path_graph(3))
    QApplication.sendEvent(
        app.tab.canvas, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, app.at(2), QPoint())
    )
    (menu,) = [menu for menu in app.window.findChildren(QMenu) if menu.isVisible()]
    assert app.model.selection.vertices.tolist() == [2]
    assert app.window.commands.named["rename"] in menu.actions()
    menu.close()


def test_a_panel_that_opens_does_not_cover_the_drawing(app):
    app.double_click(QPoint(100, 60))
    app.double_click(QPoint(300, 520))
    app.do("vertex table")
    assert app.tab.canvas.height() < 520
    assert app.tab.canvas.rect().contains(app.at(1))


def test_a_rough_frame_keeps_the_highlights_and_is_refined_to_the_full_picture(app, monkeypatch):
    monkeypatch.setattr(frames, "FIRST_WORK_PER_FRAME", 20_000)
    monkeypatch.setattr(frames, "LEAST_WORK_PER_FRAME", 10**12)
    load_raster()
    app.window.add_tab(replace(generate("grid", [70, 70]), highlights=("periphery",)), "Grid")
    app.settle()
    canvas = app.tab.canvas
    canvas.pan(QPointF(1, 0))
    canvas.repaint()
    rough, full = canvas._pixels, rasterise(canvas._sheet, 1)
    assert not np.array_equal(rough, full)
    corner = canvas.place_of(70 * 70 - 1)
    assert rough[int(corner.y()), int(corner.x())] == full[int(corner.y()), int(corner.x())] != 0xFFFFFFFF
    app.until(lambda: np.array_equal(canvas._pixels, full))


def test_names_on_the_move_look_as_they_do_at_rest(app, monkeypatch):
    monkeypatch.setattr(view, "LABEL_SECONDS", -1)
    app.window.add_tab(replace(generate("delaunay", [1_000]), highlights=("periphery", "path")), "Mesh")
    app.tab.live.run("distances")
    app.settle()
    canvas = app.tab.canvas

    def channels():
        image = canvas.grab().toImage()
        return np.array(image.constBits(), dtype=int).reshape(image.height(), image.width(), 4)

    at_rest = channels()
    canvas.pan(QPointF(7, 3))
    moved = channels()
    assert canvas._carried
    assert any(part.name == "leader" for part in canvas.sheet.shapes)
    bottom = int(canvas.view.height) - 10
    assert abs(moved[3 : bottom + 3, 7:] - at_rest[:bottom, :-7]).max() < 16


def test_a_large_drawing_keeps_its_last_frame_for_a_moment_and_then_shows_the_change(app, monkeypatch):
    monkeypatch.setattr(view, "MOST_VERTICES_ANIMATED", 5)
    app.open(nx.petersen_graph())
    canvas = app.tab.canvas
    canvas.pan(QPointF(0, 0))
    before = canvas.grab().toImage()
    app.model.select(Selection.of([0]))
    assert canvas.grab().toImage() == before
    app.until(lambda: canvas.grab().toImage() != before)


def test_a_layout_is_one_undoable_step(app):
    app.open(nx.petersen_graph())
    before = app.model.document
    app.do("layout circular")
    radii = np.linalg.norm(app.model.document.points - app.model.document.points.mean(axis=0), axis=1)
    assert radii == pytest.approx(radii[0])
    app.do("undo")
    assert app.model.document == before


@pytest.mark.parametrize("n", [50, MOST_VERTICES_UNINDEXED + 1])
def test_picking_finds_the_nearest_vertex(n):
    random = np.random.default_rng(n)
    points = random.random((n, 2))
    picker = Picker(points)
    for point in random.random((20, 2)):
        assert picker.nearest(point)[0] == np.argmin(np.linalg.norm(points - point, axis=1))


def test_picking_an_edge_ignores_the_line_beyond_its_ends():
    picker, graph = Picker(np.array([[0.0, 0], [4, 4]])), Graph.from_edges([(0, 1)])
    points = np.array([(2, 2.1), (3, 1), (4.19, 4.19)])
    found = [picker.edge_at(graph, ALL_STRAIGHT, point, 0.2) for point in points]
    assert found == [0, None, None]
