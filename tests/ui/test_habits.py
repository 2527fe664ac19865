"""Panels that come back, keys that stay, a view that follows, and names for files."""

import networkx as nx
import numpy as np
from PySide6.QtCore import Qt

import explorer
from explorer.figure.marks import Picture
from explorer.model.edits import structure
from explorer.model.edits.changes import Selection
from explorer.ui.dialogs.export import ExportDialog


def is_in_view(app, vertices):
    view = app.tab.canvas.view
    places = view.to_sheet(app.model.document.points[vertices])
    return bool(np.all(places > 0) and np.all(places < (view.width, view.height)))


def test_a_closed_collection_comes_back_with_its_filter(app):
    app.window.files.open_text("Bw\nCl\nC~\n")
    app.settle()
    page = app.tab.pages["Collection"]
    page.expression.setText("vertices == 4")
    app.qtbot.keyClick(page.expression, Qt.Key.Key_Return)
    app.settle()
    app.press(app.tab.drawer.cornerWidget())
    assert not page.isVisible()
    app.press(app.window.status.ways_back["Collection"])
    assert (page.isVisible(), page.count.text(), app.window.status.ways_back) == (True, "2 of 3 graphs", {})


def test_each_closed_panel_has_a_way_back(app):
    for command in ("retract compact", "hull helly", "search", "walk bipartite"):
        app.open(nx.path_graph(3))
        app.do(command)
        tab, (title,) = app.tab, app.tab.pages
        tab.put_page_away()
        assert (tab.pages, tab.presenter.pinned, tab.canvas.picks_faces) == ({}, None, False)
        app.do("reopen panel")
        assert (tab.pages[title].isVisible(), tab.pages[title].isEnabled()) == (True, True), command
        assert tab.canvas.picks_faces == (command == "retract compact")


def test_a_reopened_panel_does_not_vouch_for_an_edited_graph(app):
    app.open(nx.cycle_graph(4))
    app.do("hull helly")
    app.tab.put_page_away()
    app.do("add vertex", "reopen panel")
    (page,) = app.tab.pages.values()
    assert (page.isEnabled(), app.tab.presenter.pinned) == (False, None)
    assert "has been edited" in page.text.text()


def test_the_arrow_keys_step_also_after_a_click_on_a_vertex(app):
    app.open(nx.ladder_graph(4))
    app.do("walk bipartite")
    page, before = app.tab.pages["Walk-through"], app.model.document
    app.click(0)
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Left):
        app.qtbot.keyClick(app.tab.canvas, key)
    assert (page.slider.value(), app.model.document) == (1, before)
    app.tab.put_page_away()
    app.qtbot.keyClick(app.tab.canvas, Qt.Key.Key_Right)
    assert (page.slider.value(), app.model.history.next_undo.title) == (1, "Nudge")


def test_a_walk_through_runs_again_after_each_edit(app):
    app.open(nx.path_graph(5))
    app.do("walk bipartite")
    page, presenter = app.tab.pages["Walk-through"], app.tab.presenter
    app.press(page.next)
    app.model.select(Selection.of([4]))
    app.do("add neighbour")
    assert presenter.pinned is page.steps[1]
    assert "5" in page.steps[-1].title
    assert is_in_view(app, [5])
    app.do("add vertex")
    assert (presenter.pinned, page.next.isEnabled()) == (None, False)
    assert "2 components. The next edit" in page.text.text()
    app.do("undo")
    assert presenter.pinned is page.steps[1]
    presenter.dismiss()
    app.do("undo")
    assert presenter.pinned is None
    assert "4" in page.steps[-1].title
    app.tab.put_page_away()
    app.do("redo", "reopen panel")
    assert (presenter.pinned is page.steps[1], "5" in page.steps[-1].title) == (True, True)


def test_steps_that_cannot_run_again_say_that_they_closed(app):
    app.open(nx.cycle_graph(6))
    app.model.select(Selection.of([0, 1]))
    app.do("retraction", "add vertex")
    assert (app.tab.pages, app.window.banner.isVisible()) == ({}, True)
    assert "Retraction" in app.notices[-1]


def test_the_view_follows_vertices_made_by_keyboard(app):
    app.do("add vertex")
    for _ in range(14):
        app.do("add neighbour")
        assert is_in_view(app, slice(None))
    for _ in range(8):
        app.qtbot.keyClick(app.tab.canvas, Qt.Key.Key_Right, Qt.KeyboardModifier.ShiftModifier)
        assert is_in_view(app, [14])


def test_the_view_follows_an_undo_only_out_of_sight(app):
    app.open(nx.path_graph(40), positions=np.column_stack((np.arange(40.0), np.zeros(40))))
    canvas = app.tab.canvas
    canvas.zoom(8)
    app.model.select(Selection.of([39]))
    app.model.edit(structure.delete)
    app.do("undo")
    assert (is_in_view(app, [39]), is_in_view(app, [20])) == (True, False)
    view = canvas.view
    app.do("redo", "undo")
    assert canvas.view == view


def test_undoing_a_layout_shows_the_earlier_drawing_whole(app):
    app.open(nx.path_graph(5), positions=np.arange(10.0).reshape(5, 2) * 100)
    app.do("layout stress", "zoom out", "undo")
    assert is_in_view(app, slice(None))


def test_a_file_gets_its_ending_unless_it_has_one(app, tmp_path):
    app.open(nx.path_graph(3))
    for command, typed, written in [
        ("save as", "graph v1.2", "graph v1.2.retract"),
        ("save as", "graph.", "graph.retract"),
        ("save as", "other.RETRACT", "other.RETRACT"),
        ("export graph", "fig. 3", "fig. 3.graphml"),
        ("export graph", "graph.gml.gz", "graph.gml.gz"),
        ("export table", "run 0.5", "run 0.5.csv"),
        ("export", "karate.gml", "karate.gml.svg"),
        ("export", "figure.tikz", "figure.tikz"),
    ]:
        before = {*tmp_path.iterdir()}
        app.trigger(command)
        if command == "export":
            app.dialog(ExportDialog).accept()
        app.choose_file(tmp_path / typed)
        assert {*tmp_path.iterdir()} - before == {tmp_path / written}


def test_an_added_ending_overwrites_nothing_unasked(app, tmp_path):
    explorer.write(explorer.Graph.from_edges(["ab"]), path := tmp_path / "v1.2.retract")
    app.open(nx.path_graph(3))
    for answer, n in (("Cancel", 2), ("Replace", 3)):
        app.trigger("save as")
        app.choose_file(tmp_path / "v1.2")
        app.answer(answer)
        app.settle()
        assert explorer.read(path).n == n
    assert app.model.stem == "v1.2"


def test_no_panel_caption_or_banner_pushes_the_window_off_a_small_screen(app):
    app.open(nx.ladder_graph(4))
    app.window.resize(1280, 680)
    app.do("inspector", "search", "previous tab", "walk bipartite", "vertex table", "inclusions")
    app.tab.presenter.pin(Picture("A long caption", "word " * 300))
    app.window.context.tell("word " * 300)
    app.settle()
    assert app.window.size().toTuple() == (1280, 680)
