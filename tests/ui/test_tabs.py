"""Many tabs: their names, their list, closing them, and having them again at the next start."""

import os
import shutil
from pathlib import Path

import networkx as nx
import pytest
from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import QMessageBox

import explorer
from explorer.formats import ReadOptions
from explorer.ui.window import session
from explorer.ui.window.tab_names import shortened, tab_names


def names(app):
    bar = app.window.tab_widget
    return [bar.tabText(index) for index in range(bar.count())]


def open_file(app, path, text=None, **options):
    if text is not None:
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
    app.window.files.open(path, ReadOptions(**options))
    app.settle()


@pytest.fixture
def start(start_window):
    """As the program does without a file; "Example" stands for its first graph."""

    def start(restoring=True):
        app = start_window()
        app.window.session.begin(
            (lambda: app.window.add_tab(app.model.document, "Example")) if restoring else None
        )
        app.settle()
        return app

    return start


def test_namesakes_are_told_apart(app, tmp_path):
    for folder in ("old", "new"):
        open_file(app, tmp_path / folder / "g.txt", "a b\n")
    app.do("new", "new")
    assert names(app) == ["g.txt (old)", "g.txt (new)", "Untitled", "Untitled (2)"]
    app.window.move_tab(app.tab, 2)
    app.window.close_tab(app.window.tabs[0])
    assert names(app) == list(app.window.open_graphs()) == ["g.txt", "Untitled (2)", "Untitled"]


def test_names_differ_also_when_shortened():
    titles = [f"{'a' * 20}{middle}{'z' * 20}" for middle in "123"] + ["x", "x", "x (2)"]
    assert len({*map(shortened, tab_names(titles, [None] * 6))}) == 6


def test_the_list_of_tabs_shows_one_and_closes_the_others(app):
    for title in ("R&D", "Second", "Third"):
        app.open(nx.path_graph(2), title)
    menu = app.window.tab_list.menu()
    menu.aboutToShow.emit()
    assert [entry.text() for entry in menu.actions()[:3]] == ["R&&D", "Second", "Third"]
    menu.actions()[1].trigger()
    app.do("close others")
    assert names(app) == ["Second"]
    bar = app.window.tab_widget.tabBar()
    app.qtbot.mouseClick(bar, Qt.MouseButton.MiddleButton, pos=bar.tabRect(0).center())
    assert names(app) == ["Untitled"]


@pytest.mark.parametrize("command", ["quit", "close all"])
def test_one_question_covers_all_unsaved_tabs(app, command):
    app.do("add vertex", "new", "add vertex", "new", "new", "add vertex", command)
    assert app.dialog().text().split("\n  ")[1:] == ["Untitled", "Untitled (2)", "Untitled (4)"]
    app.answer("Cancel")
    assert (len(app.window.tabs), app.window.isVisible()) == (4, True)
    app.do(command)
    app.answer("Discard all")
    assert not app.dialogs()
    assert not app.window.isVisible() if command == "quit" else names(app) == ["Untitled"]


def test_save_all_stops_at_a_cancelled_name_and_loses_nothing(app, tmp_path):
    app.do("add vertex", "new", "add vertex", "add vertex", "quit")
    app.answer("Save all")
    app.choose_file(tmp_path / "one")
    app.dialog().reject()
    assert (app.window.isVisible(), names(app)) == (True, ["one.retract", "Untitled •"])
    app.window.show_tab(app.window.tabs[0])
    app.do("add vertex", "add vertex", "quit")
    app.answer("Save all")
    app.choose_file(tmp_path / "two")
    app.until(lambda: not app.window.isVisible())
    assert [explorer.read(tmp_path / f"{name}.retract").n for name in ("one", "two")] == [3, 2]


def test_an_edited_member_stays_in_sight(app, tmp_path):
    for _ in range(12):
        app.window.add_tab(app.model.document, "A tab with a rather long title", show=False)
    open_file(app, tmp_path / "two.g6", "Bw\nCl\n")
    app.window.add_tab(app.model.document, "Last", show=False)
    collection, bar = app.tab, app.window.tab_widget.tabBar()
    app.do("add vertex")
    app.qtbot.keyClick(app.tab.pages["Collection"].view, Qt.Key.Key_Down)
    app.settle()
    assert (app.tab, names(app)[-3:]) == (collection, ["two.g6, graph 2", "two.g6, graph 1 •", "Last"])
    assert QRect(bar.rect()).contains(bar.tabRect(bar.currentIndex() + 1))
    assert app.window.banner.isVisible()
    app.press(app.window.banner.button)
    assert app.model.graph.n == 4


def test_tabs_come_back_in_order_with_the_same_one_in_front(start, tmp_path):
    app = start(restoring=False)
    open_file(app, tmp_path / "unclear.txt", "My graph\na b\nb c\n", header="no")
    app.open(nx.cycle_graph(4), "Square", highlights=("path",))
    app.do("hull helly")
    in_front = app.tab
    open_file(app, tmp_path / "many.g6", "Bw\nCl\nC~\n")
    app.qtbot.keyClick(app.tab.pages["Collection"].view, Qt.Key.Key_Down)
    app.do("new", "add vertex", "save")
    app.choose_file(tmp_path / "kept")
    app.do("add vertex", "new", "add vertex")
    app.window.show_tab(in_front)
    before = [(tab.model.title, tab.model.graph, list(tab.pages)) for tab in app.window.tabs[:4]]
    square = app.window.tabs[1].model.document
    app.do("quit")
    app.answer("Discard all")

    app = start()
    *tabs, kept = app.window.tabs
    assert [(tab.model.title, tab.model.graph, list(tab.pages)) for tab in tabs] == before
    assert (kept.model.path, kept.model.graph.n) == (tmp_path / "kept.retract", 1)
    assert (app.tab, tabs[1].model.document, app.notices, app.dialogs()) == (tabs[2], square, [], [])
    assert not any(tab.model.history.modified for tab in app.window.tabs)
    app.do("close all", "quit")
    assert names(start()) == ["Example"]
    assert not list(Path(os.environ["EXPLORER_STATE"]).glob("tabs/*.retract"))


def test_a_table_of_vertices_is_found_again_from_another_folder(start, tmp_path, monkeypatch):
    app = start(restoring=False)
    (tmp_path / "people.csv").write_text("name,age\na,30\nb,40\n")
    monkeypatch.chdir(tmp_path)
    open_file(app, tmp_path / "g.txt", "a b\n", nodes="people.csv")
    app.do("quit")
    monkeypatch.chdir(tmp_path.parent)
    assert list(start().model.document.attributes("vertex")) == ["age"]


def test_a_file_that_has_gone_is_named_once(start, tmp_path):
    app = start()
    open_file(app, tmp_path / "gone.txt", "a b\n")
    app.do("quit")
    (tmp_path / "gone.txt").unlink()
    app = start()
    assert (names(app), len(app.notices), app.window.banner.isVisible()) == (["Example"], 1, True)
    assert "gone.txt" in app.notices[0]
    app.do("quit")
    assert start().notices == []


def test_tabs_wait_when_the_program_starts_with_a_file(start):
    app = start()
    app.open(nx.path_graph(2), "Earlier")
    app.do("quit")
    app = start(restoring=False)
    app.open(nx.path_graph(3), "Asked for")
    app.window.session.remember()
    app.settle()
    app.do("reopen tabs")
    assert names(app) == ["Asked for", "Earlier"]


def test_a_second_window_leaves_the_first_ones_tabs_alone(start):
    first = start()
    first.open(nx.path_graph(2), "First")
    first.window.session.remember()
    first.settle()
    second = start()
    assert names(second) == ["Example"]
    first.do("quit")
    second.do("quit")
    assert names(start()) == ["First"]


@pytest.mark.parametrize("while_restoring", [False, True])
def test_after_a_crash_tabs_and_unsaved_work_both_come_back(start, tmp_path, monkeypatch, while_restoring):
    app = start()
    app.open(nx.path_graph(2), "Plain")
    app.window.files.open_text("x y\ny z\n")
    app.settle()
    app.window.session.remember()
    app.window.recovery.save_now()
    app.settle()
    # What a crash leaves is all but the locks.
    state = shutil.copytree(os.environ["EXPLORER_STATE"], tmp_path / "state", ignore=lambda *_: ["lock"])
    monkeypatch.setenv("EXPLORER_STATE", str(state))
    if while_restoring:
        (state / "tabs" / "restoring").touch()
    app = start()
    if while_restoring:
        assert names(app) == ["Example"]
        app.press(app.window.banner.button)
    app.window.files.offer_recovery()
    assert "Plain" not in app.dialog(QMessageBox).text()
    app.answer("Recover")
    app.settle()
    assert names(app)[-2:] == ["Plain", "Pasted graph (recovered) •"]


@pytest.mark.parametrize("text", ["", "{", "[1]", '[{"title": "x"}]', "null"])
def test_a_damaged_list_of_tabs_counts_as_empty(tmp_path, text):
    (tmp_path / "tabs.json").write_text(text)
    assert session._read(tmp_path) == []


def test_the_settings_and_an_autosave_of_the_first_release_still_serve(start):
    shutil.copytree(
        Path(__file__).with_name("released_state"), os.environ["EXPLORER_STATE"], dirs_exist_ok=True
    )
    app = start()
    app.window.files.offer_recovery()
    app.answer("Recover")
    app.settle()
    assert (names(app), app.model.graph.n) == (["Example", "Butterfly (recovered) •"], 23)
    assert (app.window.dock.isVisible(), app.window.style_dock.isVisible()) == (True, False)
