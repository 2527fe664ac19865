import re
from dataclasses import replace
from xml.etree import ElementTree

import networkx as nx
import numpy as np
from PySide6.QtWidgets import QPushButton

from explorer.explain import orders
from explorer.model.annotations import ShownBy
from explorer.ui.dialogs.export import ExportDialog
from explorer.ui.dialogs.panels import PanelsDialog
from explorer.ui.panels.steps import MOST_STEPS_EXPORTED
from tests.ui.driver import drawn


def choose(menu, *path):
    for text in path:
        (action,) = [each for each in menu.actions() if each.text().startswith(text)]
        menu = action.menu()
    action.trigger()


def rows(dialog):
    return [dialog.list.item(row).text() for row in range(dialog.list.count())]


def test_a_figure_from_tabs_a_witness_and_a_step(app, qtbot, tmp_path):
    app.open(nx.path_graph(3), "Path")
    app.open(nx.cycle_graph(6), "Cycle")
    app.do("walk bipartite", "export panels")
    dialog = app.dialog(PanelsDialog)
    choose(dialog.add.menu(), "Cycle", "A witness", "This graph is not chordal b")
    dialog.up.click()
    qtbot.keyClicks(dialog.title, "A hole")
    choose(dialog.add.menu(), "Cycle", "A step", "2.")
    dialog.list.setCurrentRow(2)
    dialog.remove.click()
    dialog.accept()
    app.choose_file(tmp_path / "figure.svg")
    texts = [each.text for each in ElementTree.parse(tmp_path / "figure.svg").iterfind(".//{*}text")]
    assert {"(a)", "(b) A hole"} <= set(texts)
    assert texts.count("0") == 3

    # The figure is kept, but for the step of a graph that has changed and the tab that was closed.
    app.do("add vertex")
    app.window.remove_tab(app.window.tabs[0])
    app.do("export panels")
    assert rows(app.dialog(PanelsDialog)) == ["(a) Cycle: Chordal bipartite"]
    app.dialog(PanelsDialog).reject()


def test_a_walk_through_becomes_slides(app, tmp_path):
    app.open(nx.path_graph(3))
    app.do("walk bipartite")
    (page,) = app.tab.pages.values()
    next(each for each in page.findChildren(QPushButton) if each.text() == "Slides…").click()
    app.dialog(ExportDialog).accept()
    app.choose_file(tmp_path / "talk.pdf")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "talk.pdf").read_bytes())) == len(page.steps)


def test_another_drawing_and_a_planar_layout_that_has_nothing_to_do(app):
    app.open(nx.cubical_graph())
    first = app.model.document.points
    app.do("layout planar")
    assert app.model.document.points is first
    app.do("another drawing")
    assert not np.allclose(app.model.document.points, first)


def test_a_panel_is_coloured_by_a_computed_column_as_its_tab_is(app, tmp_path):
    app.window.add_tab(replace(drawn(nx.path_graph(3)), shown_by=ShownBy(colour="eccentricity")), "Path")
    app.settle()
    app.do("export panels")
    app.dialog(PanelsDialog).accept()
    app.choose_file(tmp_path / "figure.svg")
    assert "eccentricity: 2" in (tmp_path / "figure.svg").read_text()


def test_the_dialog_does_not_draw_each_step_of_a_long_order(app, monkeypatch):
    deletion, steps = orders._deletion, []
    monkeypatch.setattr(orders, "_deletion", lambda *given: steps.append(given[-1]) or deletion(*given))
    app.open(nx.path_graph(MOST_STEPS_EXPORTED + 1))
    app.tab.highlighter.show_certificate("chordal")
    app.settle()
    app.do("witness steps", "export panels")
    app.dialog(PanelsDialog).reject()
    assert set(steps) == {0}
