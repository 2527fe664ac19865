import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

from explorer import formats
from explorer.ui.dialogs.reading import ReadingDialog
from tests.samples import expected_values


def open_file(app, path, text=None):
    if text is not None:
        path.write_text(text)
    app.trigger("open")
    app.choose_file(path)


@pytest.mark.parametrize("name", ["karate.gml", "power_grid.gml"])
def test_real_files_show_their_values(app, corpus, name):
    (expected,) = [row for row in expected_values(corpus) if row["file"] == name]
    open_file(app, corpus / name)
    assert (
        app.window.status.summary.text()
        == f"{int(expected['vertices']):,} vertices, {int(expected['edges']):,} edges"
    )
    assert (app.panel.diameter.text(), app.panel.radius.text()) == (expected["diameter"], expected["radius"])


def test_graphs_arrive_by_drop_and_by_paste(app, tmp_path):
    (tmp_path / "edges.txt").write_text("a b\nb c\nc c\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "edges.txt")])
    app.window.dropEvent(
        QDropEvent(
            QPointF(),
            Qt.DropAction.CopyAction,
            data,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    app.settle()
    assert app.edges() == {"ab", "bc"}
    assert "loop" in app.notices[-1]
    QApplication.clipboard().setText("EEh_\n")
    app.do("paste")
    assert [tab.model.graph.m for tab in app.window.tabs] == [2, 6]


def test_an_unreadable_file_leaves_the_open_graph_alone(app, tmp_path):
    app.open(nx.cycle_graph(4))
    before = app.model.document
    open_file(app, tmp_path / "cut.gml", "graph [\n node [ id 1 ]\n edge [ source 1 ")
    assert "cut.gml, line" in app.take_error()
    assert [tab.model.document for tab in app.window.tabs] == [before]


def test_an_ambiguous_file_asks_and_reads_as_told(app, tmp_path):
    text = "My graph\na b\nb c\n"
    open_file(app, tmp_path / "unclear.txt", text)
    dialog = app.dialog(ReadingDialog)
    (as_edge,) = [radio for radio in dialog.choices if "part of the graph" in radio.text()]
    as_edge.setChecked(True)
    dialog.accept()
    app.settle()
    assert app.edges() == {"Mygraph", "ab", "bc"}


def test_saved_work_comes_back_whole_and_is_recent(app, tmp_path):
    app.open(nx.house_graph(), highlights=("path",))
    app.do("select all", "vertex colour green", "edge dash dotted")
    saved = app.model.document
    assert app.window.isWindowModified()
    app.trigger("save")
    app.choose_file(tmp_path / "house")
    assert not app.window.isWindowModified()
    app.do("close")
    app.window.files.open(*app.window.files.recent)
    app.settle()
    assert (app.model.document, app.model.path) == (saved, tmp_path / "house.retract")


def test_unsaved_changes_are_asked_about(app, tmp_path):
    app.do("add vertex", "new", "add vertex", "add vertex", "close")
    app.answer("Cancel")
    assert not app.window.close()
    app.answer("Ask for each")
    app.answer("Discard")
    app.answer("Save")
    app.choose_file(tmp_path / "kept.retract")
    app.until(lambda: not app.window.isVisible())
    assert formats.read_document(tmp_path / "kept.retract").graph.n == 2


def test_a_failed_save_keeps_the_window_and_the_changes(app, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    app.do("add vertex")
    monkeypatch.setattr(app.window.recovery, "_files", {})
    monkeypatch.setattr(os, "fsync", full_disk)
    app.window.close()
    app.answer("Save")
    app.choose_file(tmp_path / "lost.retract")
    assert "No space left on device" in app.take_error()
    assert (app.window.isVisible(), app.window.isWindowModified(), list(tmp_path.iterdir())) == (
        True,
        True,
        [],
    )


KILLED_WHILE_SAVING = """
import os, sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from explorer.ui.app import new_window
from tests.ui.driver import Driver

application = QApplication([])
app = Driver(new_window(), None)
app.window.files.open(Path(sys.argv[1]))
app.settle()
app.do("add vertex")
app.until(lambda: list(Path(os.environ["EXPLORER_STATE"]).glob("autosave/*/*.retract")))
os.fsync = lambda _: os.kill(os.getpid(), 9)
app.do("save")
"""


def test_after_a_kill_the_old_file_is_whole_and_the_edits_are_offered(start_window, tmp_path):
    path = tmp_path / "work.retract"
    formats.write_document(next(formats.read_text("a b\n")), path)
    before = path.read_bytes()
    killed = subprocess.run(
        [sys.executable, "-c", KILLED_WHILE_SAVING, path], cwd=Path(__file__).parents[2], timeout=180
    )
    assert (abs(killed.returncode), path.read_bytes()) == (9, before)

    app = start_window()
    app.window.files.offer_recovery()
    assert "work.retract" in app.dialog().text()
    app.answer("Recover")
    app.settle()
    assert (app.model.graph.n, app.window.isWindowModified()) == (3, True)
    app.window.close()
    app.answer("Discard")
    assert start_window().window.recovery.leftovers() == []


def test_a_running_window_is_not_taken_for_a_crashed_one(start_window):
    first = start_window()
    first.do("add vertex")
    first.window.recovery.save_now()
    first.settle()
    assert list(Path(os.environ["EXPLORER_STATE"]).glob("autosave/*/*.retract"))
    assert start_window().window.recovery.leftovers() == []


def test_a_collection_is_stepped_through_sorted_filtered_and_saved(app, tmp_path):
    graphs = [nx.path_graph(5), nx.cycle_graph(6), nx.complete_graph(4), nx.cycle_graph(4)]
    lines = [nx.to_graph6_bytes(graph, header=False).decode() for graph in graphs]
    open_file(app, tmp_path / "many.g6", "".join(lines))
    page = app.tab.pages["Collection"]
    app.qtbot.keyClick(page.view, Qt.Key.Key_Down)
    app.settle()
    assert (app.model.title, app.panel.diameter.text()) == ("many.g6, graph 2", "3")
    app.until(lambda: page.rows.index(0, 3).data() == "4")
    assert not page.rows.index(0, 0).data(Qt.ItemDataRole.DecorationRole).isNull()

    page.view.horizontalHeader().setSortIndicator(3, Qt.SortOrder.AscendingOrder)
    app.settle()
    assert page.rows.order.tolist() == [2, 3, 1, 0]
    for expression in ("bipartite_retrct", "bipartite_retract and diameter >= 2"):
        page.expression.setText(expression)
        app.qtbot.keyClick(page.expression, Qt.Key.Key_Return)
        app.settle()
    assert "bipartite_retract" in page.problem.text()
    assert (page.rows.order.tolist(), page.count.text()) == ([3, 0], "2 of 4 graphs")
    page._save()
    app.choose_file(tmp_path / "matches.g6")
    assert (tmp_path / "matches.g6").read_text() == lines[3] + lines[0]


def test_stepping_on_keeps_an_edited_member(app, tmp_path):
    open_file(app, tmp_path / "two.g6", "Bw\nCl\n")
    app.do("add vertex")
    app.qtbot.keyClick(app.tab.pages["Collection"].view, Qt.Key.Key_Down)
    app.settle()
    assert [(tab.model.graph.m, tab.model.history.modified) for tab in app.window.tabs] == [
        (4, False),
        (3, True),
    ]
