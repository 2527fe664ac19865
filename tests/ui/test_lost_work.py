import errno
import gc
import os
import signal
import subprocess
import sys
import threading
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import networkx as nx
import pytest
from PySide6.QtCore import QCoreApplication, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QFileOpenEvent, QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtWidgets import QPushButton

import explorer
from explorer.formats import ReadOptions
from explorer.model.document import Focus
from explorer.model.edits import structure
from explorer.model.edits.changes import Selection
from explorer.ui.dialogs.export import ExportDialog
from explorer.ui.window.system import FileOpener
from tests.ui.driver import drawn


def write_path(path, names):
    explorer.write(explorer.Graph.from_edges(pairwise(names)), path)


@pytest.fixture
def work(app, tmp_path):
    write_path(path := tmp_path / "work.retract", "ab")
    app.window.files.open(path)
    app.settle()
    return path


def autosaves():
    return list(Path(os.environ["EXPLORER_STATE"]).glob("autosave/*/*.retract"))


def test_saving_asks_only_if_another_program_changed_the_file(app, work):
    app.do("add vertex", "save", "add vertex", "save")
    assert (explorer.read(work).n, app.dialogs()) == (4, [])
    write_path(work, "vwxyz")
    app.do("add vertex", "add vertex", "save")
    app.answer("Cancel")
    assert (explorer.read(work).n, app.model.history.modified) == (5, True)
    app.do("save")
    app.answer("Overwrite")
    app.settle()
    assert (explorer.read(work).n, app.model.history.modified) == (6, False)


def test_a_file_that_was_moved_over_the_open_one_is_a_change_too(app, work):
    first = app.tab
    write_path(other := work.with_name("other.retract"), "vwxyz")
    app.window.files.open(other)
    app.settle()
    other.replace(work)
    app.window.show_tab(first)
    app.do("add vertex", "save")
    assert explorer.read(work).n == 5
    app.answer("Cancel")


def test_a_table_of_vertices_that_was_read_is_kept_when_written_over(app, tmp_path):
    (tmp_path / "edges.csv").write_text("source,target\na,b\n")
    (nodes := tmp_path / "nodes.csv").write_text(table := "id,age\na,1\nb,2\n")
    app.window.files.open(tmp_path / "edges.csv", ReadOptions(nodes=str(nodes)))
    app.settle()
    app.window.files.write_copy(app.tab, nodes)
    app.settle()
    assert (tmp_path / "nodes-original.csv").read_text() == table


def test_steps_replace_earlier_figures_only_after_a_question(app, tmp_path):
    app.open(nx.path_graph(3), "Path")
    (mine := tmp_path / "Path-90.svg").touch()
    app.do("walk bipartite")
    (page,) = app.tab.pages.values()
    for answer in ("Cancel", "Replace"):
        next(each for each in page.findChildren(QPushButton) if each.text() == "Export all…").click()
        app.dialog(ExportDialog).accept()
        app.choose_file(tmp_path)
        assert list(tmp_path.iterdir()) == [mine]
        app.answer(answer)
        app.settle()
    assert (mine.exists(), len(list(tmp_path.iterdir()))) == (False, len(page.steps))


@pytest.mark.parametrize("edited", [False, True])
def test_opening_a_changed_file_shows_it_and_keeps_edits(app, work, edited):
    if edited:
        app.do("add vertex")
    write_path(work, "vwxyz")
    (link := work.with_name("link.retract")).symlink_to(work)
    for path in (work, link):
        app.window.files.open(path)
        app.settle()
    tabs = [(tab.model.graph.n, tab.model.path, tab.model.history.modified) for tab in app.window.tabs]
    assert tabs == ([(3, None, True), (5, work, False)] if edited else [(5, work, False)])


def test_a_file_belongs_to_one_tab(app, work):
    first = app.model
    app.window.files.open_text("x y\ny z\n")
    app.settle()
    app.window.files._write(app.tab, None, work)
    app.settle()
    assert (first.path, first.history.modified, app.model.path) == (None, True, work)


@pytest.mark.parametrize("failing", ["os.fsync", "PySide6.QtCore.QLockFile.tryLock"])
def test_a_failed_autosave_warns_and_is_tried_again(app, monkeypatch, failing):
    def full_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(failing, full_disk if failing == "os.fsync" else lambda *_: False)
        app.window.recovery._timer.setInterval(10)
        app.window.files.open_text("x y\ny z\n")
        app.until(lambda: any("Autosave does not work" in notice for notice in app.notices))
        assert autosaves() == []
    app.until(autosaves)
    assert explorer.read(autosaves()[0]).names == ("x", "y", "z")


TERMINATED = """
import os, signal
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from explorer.ui.app import new_window
from explorer.ui.window.system import connect_to_system

application = QApplication([])
connect_to_system(window := new_window())
window.commands.named["add vertex"].trigger()
QTimer.singleShot(0, lambda: os.kill(os.getpid(), signal.SIGTERM))
application.exec()
"""


def test_sigterm_keeps_the_last_edit():
    assert subprocess.call([sys.executable, "-c", TERMINATED], timeout=90) == 128 + signal.SIGTERM
    assert [explorer.read(path).n for path in autosaves()] == [1]


def test_the_interpreter_is_given_back_only_after_the_last_job_of_any_window(start_window):
    interval, release = sys.getswitchinterval(), threading.Event()
    first, second = start_window(), start_window()
    first.window.context.jobs.start(first, "long", "", lambda _: release.wait(), lambda _: None)
    second.do("add vertex")
    second.until(lambda: second.window.context.jobs.idle)
    meanwhile = gc.isenabled(), sys.getswitchinterval() < interval
    release.set()
    first.settle()
    first.until(lambda: first.window.context.jobs.idle and second.window.context.jobs.idle)
    assert (meanwhile, gc.isenabled()) == ((False, True), True)
    assert sys.getswitchinterval() == interval


def test_a_file_open_event_opens_the_file(app, tmp_path):
    write_path(path := tmp_path / "dropped.gml", "abc")
    assert FileOpener(app.window).eventFilter(app.window, QFileOpenEvent(QUrl.fromLocalFile(path)))
    app.settle()
    assert app.model.title == "dropped.gml"


def test_two_fingers_pan_and_a_wheel_zooms(app, work):
    canvas = app.tab.canvas

    def scroll(phase):
        before, at = canvas.view, QPointF(50, 50)
        buttons, keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
        canvas.wheelEvent(QWheelEvent(at, at, QPoint(7, 0), QPoint(0, 120), buttons, keys, phase, False))
        return canvas.view.x - before.x, canvas.view.scale / before.scale

    assert scroll(Qt.ScrollPhase.ScrollUpdate) == pytest.approx((7, 1))
    assert scroll(Qt.ScrollPhase.NoScrollPhase)[1] > 1


def test_a_pinch_zooms(app, work):
    canvas, at, device = app.tab.canvas, QPointF(50, 50), QPointingDevice.primaryPointingDevice()
    pinch = QNativeGestureEvent(Qt.NativeGestureType.ZoomNativeGesture, device, 2, at, at, at, 0.25, at)
    before = canvas.view.scale
    QCoreApplication.sendEvent(canvas, pinch)
    assert canvas.view.scale == pytest.approx(1.25 * before)


def test_a_picked_clique_is_saved_and_lasts_until_the_graph_changes(app, tmp_path):
    app.open(nx.cycle_graph(5), highlights=("cliques",))
    app.panel.clique.setValue(4)
    app.do("save")
    app.choose_file(tmp_path / "ring.retract")
    app.do("close")
    app.window.files.open(tmp_path / "ring.retract")
    app.until(lambda: app.legend == ["Central clique 4 of 5"])
    assert app.panel.clique.value() == 4
    app.do("layout stress")
    assert app.legend == ["Central clique 4 of 5"]
    app.model.edit(lambda document, _: structure.delete(document, Selection.of([0])))
    app.settle()
    assert app.legend == ["Central clique"]


@pytest.mark.parametrize("focus", [Focus(7, None), Focus(0, 99)])
def test_a_pick_that_the_graph_does_not_have_is_ignored(app, focus):
    app.window.add_tab(replace(drawn(nx.path_graph(4), highlights=("cliques",)), focus=focus), "Path")
    app.settle()
    assert app.legend == ["Central clique"]
