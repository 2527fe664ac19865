"""The property list, the diagram of classes, the search, and what is asked of collections and of two tabs."""

import csv
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QInputDialog
from shapely import LineString, box

from explorer.model.annotations import ShownBy
from explorer.properties import PROPERTIES
from explorer.ui.dialogs import prompts
from explorer.ui.dialogs.export import ExportDialog
from explorer.ui.panels import inclusions
from explorer.ui.panels.collection import GRID, PLOT
from explorer.ui.panels.scatter import points_of
from tests.samples import numbered
from tests.ui.driver import LEFT, drawn


def in_view(app):
    return [name for name, verdict in app.panel.verdicts.items() if verdict.isVisible()]


def answer(app, text):
    dialog = app.dialog(QInputDialog)
    dialog.setTextValue(text)
    dialog.accept()
    app.settle()


def test_the_panel_leads_with_the_smallest_classes_and_leaves_costly_ones(app):
    app.open(nx.path_graph(5))
    summary = app.panel.properties.summary
    assert [part.split('"')[0] for part in summary.text().split('href="')[1:]] == ["tree", "interval"]
    assert in_view(app) == []
    assert not {"hamiltonian", "treewidth", "girth"} & app.tab.live.analysis.results.keys()
    summary.linkActivated.emit("tree")
    app.settle()
    assert app.tab.caption_title.text() == "This graph is a tree"
    app.press(app.panel.properties.folds["number"])
    texts = [app.panel.verdicts[name].text() for name in ("girth", "chromatic_number", "treewidth")]
    assert texts == ["Girth: ∞", "Chromatic number: 2", "Treewidth"]


def test_a_pinned_property_follows_edits_and_outlasts_the_window(start_window):
    app = start_window()
    app.open(nx.cycle_graph(5))
    app.panel.properties.search.setText("independence")
    assert (in_view(app), app.panel.diameter.isVisible()) == (["independence_number"], False)
    app.press(app.panel.properties.rows["independence_number"].pin)
    app.panel.properties.search.clear()
    app.do("add vertex")
    assert app.panel.verdicts["independence_number"].text() == "Independence number: 3"
    app.window.shut_down()
    app = start_window()
    app.open(nx.path_graph(2))
    assert in_view(app) == ["independence_number"]


def test_the_diagram_shows_the_verdicts_and_opens_a_separating_graph(app):
    app.open(nx.path_graph(4))
    app.do("inclusions")
    diagram = app.tab.pages["Classes"].diagram
    assert (diagram.known["perfect"], diagram.known["cograph"]) == (True, False)
    assert set(PROPERTIES) >= set(inclusions.PLACES)
    for arrow in inclusions.ARROWS:
        line = LineString([point.toTuple() for point in (diagram.line(arrow).p1(), diagram.line(arrow).p2())])
        boxes = {name: box(*diagram.box(name).getCoords()) for name in inclusions.PLACES}
        assert {name for name, each in boxes.items() if each.distance(line) < 2} == set(arrow)
    app.qtbot.mouseClick(diagram, LEFT, pos=diagram.line(("helly", "clique_helly")).center().toPoint())
    app.settle()
    assert nx.is_isomorphic(numbered(app.model.graph), nx.cycle_graph(4))
    assert app.tab.caption_title.text() == "This graph is not a Helly graph"
    known = app.tab.pages["Classes"].diagram.known
    assert (known["helly"], known["clique_helly"]) == (False, True)


def test_the_diagram_makes_room_for_a_witness_in_a_low_window(app):
    app.window.resize(1280, 700)
    app.open(nx.cycle_graph(6))
    app.do("inclusions")
    page = app.tab.pages["Classes"]
    app.qtbot.mouseClick(page.diagram, LEFT, pos=page.diagram.box("helly").center().toPoint())
    app.settle()
    app.until(lambda: app.tab.canvas.height() > 300)
    app.press(page.back)
    app.until(lambda: page.diagram.isVisible() and page.diagram.height() > 220)


def test_the_vertex_table_gives_way_to_a_witness_and_comes_back(app):
    app.window.resize(1280, 700)
    app.open(nx.cycle_graph(6))
    app.do("vertex table")
    height = app.tab.drawer.height()
    app.tab.highlighter.show_certificate("chordal")
    app.until(lambda: app.tab.drawer.height() < height - 50)
    app.tab.escape()
    app.until(lambda: app.tab.drawer.height() == height)


def test_escape_and_another_tab_end_the_search_of_the_properties(app):
    app.open(nx.cycle_graph(6))
    search = app.panel.properties.search
    for leave in (lambda: app.qtbot.keyClick(search, Qt.Key.Key_Escape), lambda: app.open(nx.path_graph(2))):
        search.setText("girth")
        assert not app.panel.diameter.isVisible()
        leave()
        assert (search.text(), app.panel.diameter.isVisible()) == ("", True)


def test_captions_and_exported_steps_agree_with_the_canvas(app, tmp_path):
    square = drawn(nx.cycle_graph(["v_1", "v_2", "v_3", "v_4"]))
    app.window.add_tab(replace(square, maths=True, shown_by=ShownBy(label="eccentricity")), "Square")
    app.tab.highlighter.show_certificate("chordal")
    app.settle()
    assert "v₂" in app.tab.caption.text()
    app.do("walk ordering")
    prompts.present(dialog := ExportDialog(app.tab, app.tab.pages["Walk-through"].steps, "svg"))
    dialog.accept()
    app.choose_file(tmp_path)
    assert "Labels: eccentricity" in (tmp_path / "Square-01.svg").read_text(encoding="utf-8")


def test_the_search_finds_matches_counterexamples_or_none(app):
    app.open(nx.star_graph(3), "Star")
    app.do("search")
    page = app.tab.pages["Search"]
    page.most.setValue(5)

    def ask(text, button):
        page.expression.setText(text)
        app.press(button)
        return page.count.text()

    assert ask('tree and not free_of("Star")', page.start) == "3 matches among 31 graphs."
    assert (app.model.graph.n, app.legend) == (4, ["Induced copy of Star"])
    cell = page.grid.model().index(0, 2)
    app.until(lambda: page.grid.grab() and cell.data(Qt.ItemDataRole.DecorationRole) is not None)
    app.qtbot.mouseClick(page.grid.viewport(), LEFT, pos=page.grid.visualRect(cell).center())
    app.settle()
    assert (app.model.title, app.model.graph.n) == ("Search, graph 3", 5)
    assert ask("chi == omega", page.refute) == "The smallest counterexample has 5 vertices."
    assert nx.is_isomorphic(numbered(app.model.graph), nx.cycle_graph(5))
    assert ask("helly and radius > diameter", page.start).startswith(
        "None among the connected graphs with up to 5"
    )
    assert app.model.graph.n == 0
    ask("hely", page.start)
    assert "helly" in page.problem.text()


def test_a_collection_takes_a_column_and_is_plotted_and_exported(app, tmp_path):
    graphs = [nx.path_graph(5), nx.cycle_graph(4), nx.star_graph(4), nx.empty_graph(2)]
    (tmp_path / "few.g6").write_bytes(b"".join(nx.to_graph6_bytes(each, header=False) for each in graphs))
    app.window.files.open(tmp_path / "few.g6")
    app.settle()
    page = app.tab.pages["Collection"]
    for name in ("radius", "chromatic_number", "tree", "density"):
        page.toggle_column(PROPERTIES[name])
    page.view.horizontalHeader().setSortIndicator(4, Qt.SortOrder.DescendingOrder)
    app.settle()
    page.save.menu().actions()[1].trigger()
    app.choose_file(tmp_path / "values.csv")
    assert list(csv.reader((tmp_path / "values.csv").read_text().splitlines())) == [
        ["graph", "graph6", "vertices", "edges", "diameter", "tree", "density"],
        ["1", "DhC", "5", "4", "4", "TRUE", "0.4"],
        ["3", "Ds_", "5", "4", "2", "TRUE", "0.4"],
        ["2", "Cl", "4", "4", "2", "FALSE", "0.6666666666666666"],
        ["4", "A?", "2", "0", "inf", "FALSE", "0"],
    ]
    page.views.setCurrentIndex(PLOT)
    app.settle()
    plot = page.scatter.plot
    assert "1 graph" in page.scatter.note.text()
    for title in ("few.g6, graph 2", "few.g6, graph 3"):
        place = plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(4, 2)))
        app.qtbot.mouseClick(plot.viewport(), LEFT, pos=place)
        app.settle()
        assert app.model.title == title
    page.views.setCurrentIndex(GRID)
    assert page.grid.currentIndex().column() == 1


def test_a_crowded_plot_keeps_every_graph():
    across, up = np.random.default_rng(0).random((2, 40_000))
    points = points_of(np.arange(40_000), across, up)
    assert points.gathered
    assert sorted(points.items) == list(range(40_000))
    assert np.abs(np.repeat(points.places[:, 0], np.diff(points.starts)) - across[points.items]).max() < 0.01
    assert points_of(np.arange(1), np.array([np.inf]), np.ones(1)).left_out == 1


def test_two_tabs_are_mapped_onto_each_other(app):
    other = nx.relabel_nodes(nx.kneser_graph(5, 2), lambda pair: f"{pair[0]}-{pair[1]}")
    app.open(other, "Kneser")
    points = app.model.document.points
    app.open(nx.petersen_graph())
    app.do("isomorphic")
    assert app.tab.caption_title.text() == "This graph is isomorphic to Kneser"
    app.press(app.tab.offers["Copy the map"])
    image = dict(csv.reader(QGuiApplication.clipboard().text().splitlines(), delimiter="\t"))
    assert len(set(image.values())) == 10
    assert all(other.has_edge(image[str(u)], image[str(v)]) for u, v in nx.petersen_graph().edges)
    app.press(app.tab.offers["Draw it alike"])
    assert sorted(app.model.document.points.tolist()) == sorted(points.tolist())


@pytest.mark.parametrize(
    ("other", "reason"),
    [(nx.path_graph(6), "6 edges"), (nx.disjoint_union(*[nx.cycle_graph(3)] * 2), "Components: 1 here")],
)
def test_a_difference_is_named(app, other, reason):
    app.open(other)
    app.open(nx.cycle_graph(6))
    app.do("isomorphic")
    assert "not isomorphic" in app.tab.caption_title.text()
    assert reason in app.tab.caption.text()


def test_any_tab_can_be_the_forbidden_subgraph(app):
    app.open(nx.cycle_graph(5))
    app.open(nx.petersen_graph())
    for name, title in (("Graph", "This graph is not free of Graph"), ("C4", "This graph is free of C4")):
        app.trigger("free of")
        answer(app, name)
        assert app.tab.caption_title.text() == title
