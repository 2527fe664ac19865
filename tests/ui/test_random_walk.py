"""A seeded walk over all the window's actions and gestures: no fault, true answers, and a way back."""

import os
import random
from dataclasses import replace

import networkx as nx
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

from explorer.model.edits.changes import Selection

STARTS = (nx.cycle_graph(6), nx.bull_graph(), nx.grid_2d_graph(2, 3))
SEEDS = range(int(os.environ.get("EXPLORER_WALKS", len(STARTS))))
STEPS = 60
MOST_VERTICES = 24
TYPED = ("a", "v_1", "$\\alpha$", "<b>x</b>", "", "3")
ORACLES = {
    "tree": nx.is_tree,
    "bipartite": nx.is_bipartite,
    "chordal": nx.is_chordal,
    "planar": nx.is_planar,
}


def select(app, chance):
    n = app.model.graph.n
    app.model.select(Selection.of(chance.sample(range(n), min(n, chance.randint(0, 4)))))


def gesture(app, chance):
    canvas, n = app.tab.canvas, app.model.graph.n
    point = QPoint(chance.randrange(20, canvas.width() - 20), chance.randrange(20, canvas.height() - 20))
    if n == 0 or chance.random() < 0.25:
        app.double_click(point)
        return
    vertex, other = chance.randrange(n), chance.randrange(n)
    chance.choice(
        [
            lambda: app.join(vertex, other),
            lambda: app.drag(vertex, point),
            lambda: app.drag((app.at(vertex) + app.at(other)) / 2, point),
            lambda: app.double_click(vertex),
            lambda: app.click(point),
        ]
    )()


def act(app, chance):
    """The groups are drawn evenly, or the many colours and shapes would be all that runs."""
    groups = {}
    for key, action in app.window.commands.named.items():
        if action.isEnabled() and not key.startswith(("quit", "close", "generate")):
            groups.setdefault(key.split()[0], []).append(key)
    app.trigger(key := chance.choice(groups[chance.choice(sorted(groups))]))
    return key


def answer_questions(app, chance):
    for field in app.tab.canvas.findChildren(QLineEdit):
        if field.isVisible():
            field.setText(chance.choice(TYPED))
            app.qtbot.keyClick(field, Qt.Key.Key_Return)
    if popup := QApplication.activePopupWidget():
        popup.close()
    for dialog in app.dialogs():
        if not isinstance(dialog, QFileDialog | QMessageBox) and chance.random() < 0.7:
            dialog.accept()
    app.settle()
    for dialog in app.dialogs():
        dialog.reject()


def assert_answers_are_true(app):
    analysis, graph = app.tab.live.analysis, app.model.graph
    assert analysis.graph == graph
    plain = nx.Graph(graph.edges.tolist())
    plain.add_nodes_from(range(graph.n))
    if graph.n == 0 or analysis.distances is None:
        return False
    farthest = [max(nx.shortest_path_length(plain, vertex).values()) for vertex in range(graph.n)]
    assert analysis.distances.eccentricity.tolist() == farthest
    if (colouring := analysis.colouring) is not None:
        assert all(colouring.colour[u] != colouring.colour[v] for u, v in plain.edges)
        assert colouring.colours >= max(map(len, nx.find_cliques(plain)))
    for name in ORACLES.keys() & analysis.results.keys():
        assert analysis.results[name].value == ORACLES[name](plain), name
    return True


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_walk(app, seed):
    chance, taken, checked = random.Random(seed), [], 0
    app.open(STARTS[seed % len(STARTS)])
    home, start = app.tab, app.model.document
    for _ in range(STEPS):
        select(app, chance)
        taken.append(gesture(app, chance) if chance.random() < 0.3 else act(app, chance))
        print(taken[-1] or "gesture")
        app.settle()
        answer_questions(app, chance)
        app.settle()
        app.tab.canvas.repaint()
        app.forgive_refusals()
        checked += assert_answers_are_true(app)
        if app.tab is not home and (app.model.graph.n > MOST_VERTICES or chance.random() < 0.3):
            app.window.show_tab(home)
        if app.model.graph.n > MOST_VERTICES:
            app.do("undo")
        if not app.window.context.flag("live", True):
            app.window.context.set_option("live", True)
    assert checked > STEPS // 2

    app.window.show_tab(home)
    assert home.model.history.next_undo is not None
    while home.model.history.next_undo is not None:
        home.model.undo()
        app.settle()
    app.forgive_refusals()
    assert replace(home.model.document, highlights=start.highlights) == start
    assert_answers_are_true(app)
