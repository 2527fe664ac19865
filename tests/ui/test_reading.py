"""What the window says about a file, and what it offers then."""

import os

import pytest

from explorer.explain.gallery.by_name import maker_of
from explorer.ui.dialogs.reading import ReadingDialog, TableDialog


def opened(app, path, text):
    path.write_text(text)
    app.window.files.open(path)
    app.settle()


def test_a_table_says_its_columns_and_can_be_read_differently(app, tmp_path):
    opened(app, tmp_path / "g.csv", "person,friend,boss\na,b,c\nb,c,d\n")
    assert 'columns "person" and "friend"' in app.notices[-1]
    assert "--" not in app.notices[-1]
    tabs = len(app.window.tabs)
    app.window.banner.button.click()
    dialog = app.dialog(TableDialog)
    dialog.columns.setText("person,boss")
    dialog.accept()
    app.settle()
    assert (app.edges(), len(app.window.tabs)) == ({"ac", "bd"}, tabs)
    app.window.context.tell("Something else.")
    assert app.window.banner.button.isHidden()


def test_a_refusal_names_no_flag_and_offers_the_options(app):
    app.window.files.open_text("a/b\nb/c\n")
    assert app.take_error().endswith("each row has one cell")
    app.window.banner.button.click()
    dialog = app.dialog(TableDialog)
    dialog.lists["separator"].setCurrentText("Slashes")
    dialog.accept()
    app.settle()
    assert app.edges() == {"ab", "bc"}
    app.window.files.open_text("a knows b\nb knows c\n")
    question = app.dialog(ReadingDialog)
    question.choices[-1].setChecked(True)
    question.accept()
    app.dialog(TableDialog).reject()


def test_a_vertex_table_is_one_step_of_undo(app, tmp_path):
    opened(app, tmp_path / "g.txt", "a b\nb c\n")
    (tmp_path / "nodes.csv").write_text("name,age\nc,3\nz,9\na,1\n")
    app.trigger("add table")
    app.choose_file(tmp_path / "nodes.csv")
    assert app.model.document.attributes("vertex")["age"].tolist() == [1, None, 3]
    assert 'no vertex: "z"' in app.notices[-1]
    app.do("undo")
    assert not app.model.document.attributes("vertex")


def test_an_export_says_what_it_loses_and_keeps_the_file_that_was_read(app, tmp_path):
    (tmp_path / "in").mkdir()
    path, text = tmp_path / "in" / "g.txt", "# my remark\na b 2\nb c 3\n"
    opened(app, path, text)
    for _ in range(2):
        app.window.files.write_copy(app.tab, path)
        app.settle()
    assert '"weight"' in app.notices[-1]
    assert "g-original.txt" in app.notices[-2]
    assert sorted(os.listdir(path.parent)) == ["g-original.txt", "g.txt"]
    assert path.with_name("g-original.txt").read_text() == text


def test_pasting_a_name_opens_that_graph(app):
    app.window.files.open_text("Petersen\n")
    app.settle()
    assert (app.model.title, app.model.graph.n, app.model.graph.m) == ("Petersen graph", 10, 15)


@pytest.mark.parametrize(
    ("name", "edges"),
    [
        ("the Heawood graph", 21),
        ("Grötzsch", 20),
        ("Möbius–Kantor", 24),
        ("graphs.PetersenGraph()", 15),
        ("K3,3", 9),
        ("K₅", 10),
        ("claw", 3),
    ],
)
def test_names_of_graphs(name, edges):
    assert maker_of(name)[1]().graph.m == edges


@pytest.mark.parametrize("text", ["Dhc", "Moser,Spindle", "Goldner--Harary", "K4 K5", "1 2", ""])
def test_what_is_no_name(text):
    assert maker_of(text) is None
