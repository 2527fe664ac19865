import json
import threading

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPoint

from explorer.algorithms.basic import traversal
from explorer.model.edits import structure
from explorer.model.edits.changes import Selection
from tests.ui.driver import drawn


def test_a_no_leads_to_its_hull_and_a_new_vertex_to_its_balls(app):
    app.open(nx.cycle_graph(6))
    before = app.model.document.points
    app.tab.highlighter.show_certificate("bipartite_retract")
    app.settle()
    app.press(app.tab.offers["Build the bipartite hull"])
    page = app.tab.pages["Bipartite hull"]
    assert (app.model.graph.n, page.checklist.text().count("✓")) == (8, 3)
    assert np.array_equal(app.model.document.points[:6], before)
    app.click(6)
    app.settle()
    centres = app.model.graph.neighbours(6)
    assert {f"Half-ball of radius 1 around {centre}" for centre in centres[centres < 6]} <= set(app.legend)
    app.click(QPoint(4, 4))
    app.settle()
    assert "lacked 2" in page.text.text()
    app.model.edit(lambda document, _: structure.delete(document, Selection.of([7])))
    assert "has been edited" in page.text.text()
    app.do("undo")
    assert page.isEnabled()


@pytest.mark.parametrize(
    ("command", "title"),
    [("hull chromatic", "3-chromatic hull"), ("retract compact", "Planar absolute retract")],
)
def test_the_panel_survives_saving_but_no_forgery(app, tmp_path, command, title):
    app.window.context.set_option("live", False)
    app.open(nx.cycle_graph(5))
    app.do(command)
    app.trigger("save")
    app.choose_file(path := tmp_path / "built.retract")
    app.window.remove_tab(app.tab)
    app.window.files.open(path)
    app.settle()
    assert app.tab.pages[title].built.graph is app.model.graph
    saved = json.loads(path.read_text())
    del saved["edges"][-1], saved["edge_styles"]
    (forged := tmp_path / "forged.retract").write_text(json.dumps(saved))
    app.window.files.open(forged)
    assert "gives another graph" in app.take_error()
    assert not app.tab.pages


def test_two_typed_families_give_a_split_graph_and_its_retract(app):
    app.window.context.set_option("live", False)
    app.trigger("families")
    dialog = app.dialog()
    dialog.families["B"].setPlainText("{1, 3")
    dialog.accept()
    assert "braces" in dialog.problem.text()
    dialog.families["B"].setPlainText("1 3\n2 4")
    dialog.accept()
    app.settle()
    assert app.tab.pages["Walk-through"].steps[-1].title == "No disjoint sets, so the diameter is 2"
    app.do("pruned")
    assert [tab.model.graph.n for tab in app.window.tabs] == [12, 11]


def test_offering_a_host_searches_nothing_on_the_gui_thread(app, monkeypatch):
    components, threads = traversal.components, set()
    monkeypatch.setattr(
        traversal, "components", lambda graph: threads.add(threading.current_thread()) or components(graph)
    )
    hosting = app.window.commands.named["host bipartite_retract"]
    for graph in (nx.cycle_graph(6), nx.disjoint_union(nx.cycle_graph(6), nx.path_graph(2))):
        document = drawn(graph)
        threads.clear()
        app.window.add_tab(document, "Graph")
        app.settle()
        assert hosting.isEnabled() == nx.is_connected(graph)
        assert threading.main_thread() not in threads
