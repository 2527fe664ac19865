import networkx as nx
from PySide6.QtCore import Qt

from explorer.explain.gallery import EXAMPLES, by_name
from explorer.properties import PROPERTIES
from explorer.ui.dialogs.palette import PaletteDialog, ranked


def choose(app, text):
    app.trigger("find anything")
    dialog = app.dialog(PaletteDialog)
    dialog.field.setText(text)
    app.qtbot.keyClick(dialog.field, Qt.Key.Key_Return)
    app.settle()


def test_everything_is_found_by_its_name(app):
    app.trigger("find anything")
    entries = app.dialog(PaletteDialog).found
    commands = app.window.commands.named
    assert {entry.spellings for entry in entries} >= commands.keys() - {"find anything"}
    titles = [each.title for each in (*PROPERTIES.values(), *EXAMPLES)] + by_name.further_names()
    assert {entry.title for entry in entries} >= {*titles}
    assert all(by_name.maker_of(name) for name in by_name.further_names())
    for typed, first in [
        ("subdiv", "Subdivide"),
        ("hull helly", "Helly hull"),
        ("treewdith", "Treewidth"),
        ("grotzsch", "Grötzsch graph"),
        ("mobius", "Möbius–Kantor graph"),
        ("girth", "Girth"),
    ]:
        assert ranked(entries, typed)[0].title == first
    assert ranked(entries, "vertex color") == ranked(entries, "vertex colour") != []
    assert ranked(entries, "qqqq") == []


def test_enter_opens_a_graph_runs_a_command_shows_a_witness_or_goes_to_a_tab(app):
    app.open(nx.path_graph(2), "My drawing")
    choose(app, "K3,3")
    assert (app.model.graph.n, app.model.graph.m) == (6, 9)
    choose(app, "complement")
    assert app.model.graph.m == 6
    choose(app, "girth")
    assert app.tab.presenter.picture.title == "Girth: 3"
    choose(app, "my draw")
    assert (app.model.title, app.dialogs()) == ("My drawing", [])


def test_a_command_that_does_not_apply_says_so(app):
    choose(app, "subdivide")
    assert "does not apply" in app.dialog(PaletteDialog).note.text()
