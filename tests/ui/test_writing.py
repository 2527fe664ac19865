"""Whatever the user does while a file is being written, neither the file nor an edit is lost."""

import threading

import networkx as nx
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from explorer import formats


@pytest.fixture
def gate(monkeypatch, tmp_path):
    """Holds each write to the test's folder until it is set."""
    released, real = threading.Event(), formats.write_document

    def held(document, path, progress, **more):
        while path.parent == tmp_path and not released.wait(0.005):
            progress.check()
        progress.check()
        real(document, path, progress=progress, **more)

    monkeypatch.setattr(formats, "write_document", held)
    yield released
    released.set()


def test_an_export_outlives_its_tab_and_quitting_waits_for_it(app, gate, tmp_path):
    app.open(nx.cycle_graph(5))
    app.window.files.write_copy(app.tab, tmp_path / "five.g6")
    app.trigger("close")
    assert not app.window.close()
    gate.set()
    app.until(lambda: not app.window.isVisible())
    assert formats.read_document(tmp_path / "five.g6").graph.m == 5


def test_a_cancelled_export_says_so_and_calls_off_the_quitting(app, gate, tmp_path):
    app.open(nx.cycle_graph(5))
    app.window.files.write_copy(app.tab, tmp_path / "five.g6")
    app.window.close()
    app.do("cancel")
    assert "cancelled" in app.notices[-1]
    gate.set()
    app.window.files.write_copy(app.tab, tmp_path / "again.g6")
    app.settle()
    assert (app.window.isVisible(), list(tmp_path.glob("*.g6"))) == (True, [tmp_path / "again.g6"])


def test_an_edit_during_the_save_before_closing_is_asked_about(app, gate, tmp_path):
    app.do("add vertex")
    app.model.path = tmp_path / "work.retract"
    app.trigger("close")
    app.answer("Save")
    app.trigger("add vertex")
    gate.set()
    app.settle()
    app.answer("Save")
    app.settle()
    assert (formats.read_document(tmp_path / "work.retract").graph.n, app.model.graph.n) == (2, 0)


def test_a_save_follows_its_member_when_the_collection_steps_on(app, gate, tmp_path):
    app.window.files.open_text("Bw\nCl\n")
    app.settle()
    app.do("add vertex")
    app.model.path = path = tmp_path / "first.retract"
    app.trigger("save")
    app.qtbot.keyClick(app.tab.pages["Collection"].view, Qt.Key.Key_Down)
    app.until(lambda: len(app.window.tabs) == 2)
    gate.set()
    app.settle()
    assert [(tab.model.path, tab.model.history.modified) for tab in app.window.tabs] == [
        (None, False),
        (path, False),
    ]


def test_writes_to_one_file_take_turns(app, gate, tmp_path):
    order, writer = [], app.window.context.writer
    writer.write(tmp_path / "file", lambda _: gate.wait() and order.append("first"))
    writer.write(tmp_path / "file", lambda _: order.append("second"))
    writer.write(tmp_path / "other", lambda _: order.append("other"), lambda _: gate.set())
    app.settle()
    assert order == ["other", "first", "second"]


def test_a_copy_survives_an_edit_that_follows_at_once(app):
    app.open(nx.complete_graph(3))
    app.do("select all")
    QApplication.clipboard().setText("")
    app.trigger("copy")
    app.do("delete")
    assert QApplication.clipboard().text() == "Bw"
