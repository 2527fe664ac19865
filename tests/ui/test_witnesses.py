"""A witness in the window: it comes into view, stands alone, is stepped through, and goes away."""

import networkx as nx
import numpy as np
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtWidgets import QApplication

from explorer.figure.marks import Region
from explorer.model.document import Document
from explorer.model.graph import Graph


def escape(app):
    app.qtbot.keyClick(app.tab.canvas, Qt.Key.Key_Escape)
    app.settle()


def named(canvas):
    canvas.repaint()
    return {text.vertex for text in canvas._names.texts}


def test_a_speck_of_a_witness_comes_into_view_with_its_names_and_esc_returns(app):
    # A long path, with one triangle far from its middle.
    graph = Graph.from_pairs(900, [*nx.path_graph(900).edges, (100, 102)])
    points = np.column_stack((np.arange(900) * 1.0, np.arange(900) % 2))
    app.window.add_tab(Document.of(graph, points), "Path")
    app.settle()
    canvas = app.tab.canvas
    canvas.zoom(1.1)
    before = canvas.view
    assert canvas.radius < 2
    app.tab.highlighter.show_certificate("bipartite")
    app.settle()
    assert canvas.radius > 8
    assert {100, 101, 102} <= named(canvas)
    assert all(canvas.rect().contains(app.at(vertex)) for vertex in (100, 101, 102))
    app.do("witness alone")
    assert canvas.scene.graph.names == ("100", "101", "102")
    assert canvas.scene.graph.m == 3
    assert app.model.graph is graph
    escape(app)
    assert canvas.scene.graph is graph
    assert "not bipartite" in app.tab.presenter.picture.title
    escape(app)
    assert canvas.view == before
    assert not app.tab.presenter.picture.title


def test_an_order_is_stepped_through(app):
    app.open(nx.lollipop_graph(3, 2))
    assert not app.window.commands.named["witness steps"].isEnabled()
    app.tab.highlighter.show_certificate("chordal")
    app.settle()
    app.press(app.tab.offers["Step through"])
    page = app.tab.pages["Step by step"]
    page.step(2)
    order = app.tab.live.analysis.verdict("chordal").certificate.order
    assert page.title.text() == f"Delete {order[2]}"
    assert set(np.flatnonzero(app.tab.canvas.scene.faded)) == set(order[:2])


def test_pointing_at_the_legend_shows_one_set_and_lists_it(app):
    app.open(nx.cycle_graph("abcde"), highlights=("cliques",))
    canvas = app.tab.canvas
    entry, _, box = canvas.legend.entries[1]
    assert canvas.legend.y() >= canvas.view.height
    app.qtbot.mouseMove(canvas.legend, box.center().toPoint() - QPoint(1, 0))
    app.qtbot.mouseMove(canvas.legend, box.center().toPoint())
    app.until(lambda: canvas._painted is not canvas.scene)
    assert canvas._painted.all_of(Region) == [entry.mark]
    assert set(np.flatnonzero(~canvas._painted.faded)) == set(entry.members)
    assert ", ".join(map(app.model.graph.name, entry.members)) in canvas.legend.members.text()
    QApplication.sendEvent(canvas.legend, QEvent(QEvent.Type.Leave))
    assert canvas._painted is canvas.scene
