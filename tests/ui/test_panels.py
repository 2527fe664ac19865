import re

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtWidgets import QApplication, QPushButton

from explorer.explain.gallery import EXAMPLES
from explorer.figure.marks import Picture
from explorer.figure.palette import DARK
from explorer.model.edits.changes import Selection
from explorer.model.style import MARKED
from explorer.runtime.resources import manual_folder
from explorer.ui.dialogs.compare import CompareDialog
from explorer.ui.dialogs.export import ExportDialog
from explorer.ui.dialogs.gallery import GalleryDialog
from explorer.ui.dialogs.help import ManualDialog
from explorer.ui.panels.steps import StepsPage
from tests.samples import CLASSES, graph6


def button_named(widget, text):
    (button,) = [button for button in widget.findChildren(QPushButton) if button.text() == text]
    return button


@pytest.mark.parametrize("n", [0, 1])
def test_only_a_graph_with_a_vertex_gets_verdicts(app, n):
    app.open(nx.empty_graph(n), highlights=("periphery", "cliques", "path", "heat", "colouring", "clique"))
    panel = app.panel
    said = [each.text() for each in (panel.diameter, panel.chromatic) if each.isVisible()]
    assert said == (["0", "χ = 1"] if n else [])
    assert (panel.no_vertices.isVisible(), panel.properties.summary.isVisible()) == (n == 0, n == 1)


def test_each_component_has_its_values(app):
    app.open(nx.disjoint_union(nx.complete_graph(3), nx.path_graph(5)), highlights=("centre",))
    assert (app.panel.diameter.text(), app.panel.radius.text()) == ("∞", "∞")
    assert (
        "The largest, shown below, has 5 vertices, diameter 4 and radius 2" in app.panel.disconnected.text()
    )
    app.panel.component.setValue(2)
    app.settle()
    assert "Number 2, shown below, has 3 vertices, diameter 1" in app.panel.disconnected.text()
    assert app.legend == ["Centre of the chosen component (eccentricity 1)"]


def test_a_bar_of_the_histogram_selects_its_vertices(app):
    app.open(nx.path_graph(5))
    histogram = app.panel.histogram
    app.qtbot.mouseClick(histogram, Qt.MouseButton.LeftButton, pos=histogram.place_of(2).center().toPoint())
    assert app.model.selection.vertices.tolist() == [0, 4]


def test_each_verdict_draws_its_certificate_and_gives_the_highlights_back(app):
    app.open(nx.petersen_graph())
    app.press(app.panel.switches["centre"])
    for name, described in CLASSES.items():
        app.press(app.panel.verdicts[name])
        assert app.tab.caption_title.text() == f"This graph is not {described.noun}"
        assert app.tab.presenter.picture.marks
    app.qtbot.keyClick(app.tab.canvas, Qt.Key.Key_Escape)
    app.settle()
    assert app.legend == ["Centre (eccentricity 2)"]
    assert not app.tab.caption.isVisible()


def test_a_plane_drawing_can_be_kept(app):
    app.open(nx.cubical_graph())
    app.press(app.panel.verdicts["planar"])
    plane = app.tab.presenter.picture.positions
    assert not app.tab.canvas.editable
    app.press(app.tab.offers["Keep this drawing"])
    assert np.array_equal(app.model.document.points, plane)


def test_a_host_opens_with_the_input_marked_and_has_no_retraction(app):
    app.open(nx.cycle_graph(6))
    app.press(app.panel.verdicts["bipartite_retract"])
    app.press(app.tab.offers["Show a graph that does not retract onto it"])
    assert app.model.document[MARKED].tolist() == [True] * 6 + [False]
    app.press(app.tab.offers["Search for a retraction"])
    assert "not a retract" in app.tab.pages["Retraction"].title.text().lower()


def test_a_retraction_folds_the_graph_onto_the_selection(app):
    app.open(nx.cycle_graph(6))
    app.model.select(Selection.of([0, 1, 2, 3]))
    app.do("retraction")
    canvas, resting = app.tab.canvas, app.model.document.points
    button_named(app.tab, "Animate the folding").click()
    canvas._animation.setCurrentTime(canvas._animation.duration() // 2)
    assert canvas.points == pytest.approx(resting[[0, 1, 2, 3, 2, 1]])


def test_hovering_shows_a_ball(app):
    app.open(nx.path_graph(7))
    app.do("hover ball 2")
    app.qtbot.mouseMove(app.tab.canvas, app.at(3))
    app.settle()
    assert any(sorted(mark.vertices) == [1, 2, 3, 4, 5] for mark in app.tab.presenter.picture.marks)
    app.qtbot.mouseMove(app.tab.canvas, QPoint(5, 5))
    app.settle()
    assert app.legend == []


def test_half_squares_and_the_pruned_graph_open_as_tabs(app):
    app.open(nx.cycle_graph(6))
    app.do("half squares")
    assert [tab.model.graph.m for tab in app.window.tabs] == [6, 3, 3]
    app.open(nx.Graph([(0, 1), (1, 2), (2, 3), (4, 1), (4, 2)]))
    app.do("pruned")
    assert app.edges() == {"01", "12", "23"}


def test_the_retract_shows_faces_paths_stages_and_the_other_view(app):
    app.open(nx.cycle_graph(6))
    app.do("retract paper")
    page, presenter = app.tab.pages["Planar absolute retract"], app.tab.presenter
    assert (app.model.graph.n, page.checklist.text().count("✓")) == (80, 4)
    assert np.array_equal(app.tab.canvas.points[:6], app.window.tabs[0].model.document.points)
    app.click(QPoint(4, 4))
    app.settle()
    assert "Its K4" in app.legend
    app.click(0)
    app.click(3)
    app.settle()
    assert "distance 3 in the input and 3 in the result" in presenter.picture.text
    page.stages.setValue(0)
    app.settle()
    assert app.tab.canvas.scene.document.graph.n == 6
    page.views.setCurrentIndex(1)
    app.settle()
    assert "Inside one triangle" in page.text.text()
    app.click(1)
    app.click(5)
    app.settle()
    assert "distance 2 in the input" in page.text.text()
    assert app.tab.canvas.scene.document is not app.model.document


def test_a_non_planar_graph_gets_its_obstruction_and_no_tab(app):
    app.open(nx.petersen_graph())
    app.do("retract compact")
    assert (len(app.window.tabs), app.tab.caption_title.text()) == (1, "Not planar, so nothing was built")


def test_a_large_build_is_announced_and_one_past_the_limit_refused(app):
    app.open(nx.path_graph(100), positions=np.arange(200.0).reshape(-1, 2))
    app.do("retract paper")
    assert "59,963 vertices" in app.dialog().text()
    app.answer("Cancel")
    app.open(nx.path_graph(700), positions=np.arange(1400.0).reshape(-1, 2))
    app.trigger("retract paper")
    assert "past the limit" in app.take_error()


def test_a_walk_through_steps_and_exports(app, tmp_path):
    app.open(nx.ladder_graph(4))
    app.do("walk bipartite")
    page = app.tab.pages["Walk-through"]
    app.press(page.next)
    assert app.tab.presenter.pinned is page.steps[1]
    app.press(page.play)
    page._timer.start(0)
    app.until(lambda: page.slider.value() == 2)
    button_named(page, "Export all…").click()
    app.dialog(ExportDialog).accept()
    app.choose_file(tmp_path)
    assert len(list(tmp_path.glob("Graph-*.svg"))) == len(page.steps)


def test_the_vertex_table_sorts_and_follows_the_selection(app):
    app.open(nx.relabel_nodes(nx.star_graph(3), dict(enumerate(["v10", "v9", "hub", "<i>"]))))
    app.do("vertex table")
    table = app.tab.pages["Vertices"]
    table.view.horizontalHeader().setSortIndicator(0, Qt.SortOrder.AscendingOrder)
    app.settle()
    assert [table.rows.index(row, 0).data() for row in range(4)] == ["<i>", "hub", "v9", "v10"]
    assert [table.rows.index(3, column).data() for column in (1, 2, 3)] == ["3", "1", "1"]
    table.view.selectRow(3)
    assert app.model.selection.vertices.tolist() == [0]
    app.click(2)
    assert [index.row() for index in table.view.selectionModel().selectedRows()] == [1]
    table.rows.setData(table.rows.index(1, 0), "leaf")
    assert app.model.graph.names[2] == "leaf"


def test_methods_are_compared(app):
    app.open(graph6("G?zTf_"))
    app.do("compare")
    table = app.dialog(CompareDialog).table
    values = {table.topLevelItem(row).text(1) for row in range(table.topLevelItemCount())}
    assert values == {app.panel.diameter.text(), "–"}


def test_the_gallery_opens_examples_and_generates(app):
    app.do("gallery")
    app.dialog(GalleryDialog).go_to(EXAMPLES[2])
    app.dialog().accept()
    app.settle()
    assert (app.model.title, app.notices[-1]) == (EXAMPLES[2].title, EXAMPLES[2].notice)
    assert app.legend
    app.trigger("generate grid")
    for number, value in zip(app.dialog(GalleryDialog).numbers, (2, 5), strict=True):
        number.setValue(value)
    app.dialog().accept()
    app.settle()
    assert (app.model.graph.n, app.panel.diameter.text()) == (10, "5")


def test_figures_go_to_the_clipboard_with_their_highlights(app):
    app.open(nx.path_graph(3), highlights=("centre",))
    app.do("copy tikz")
    assert "Centre (eccentricity 1)" in QApplication.clipboard().text()
    app.do("copy image")
    assert QApplication.clipboard().image().width() == 1890


def test_the_export_dialog_states_the_size_of_the_png(app):
    app.open(nx.path_graph(3))
    app.do("export")
    dialog = app.dialog(ExportDialog)
    dialog.kind.setCurrentIndex(dialog.kind.findData("png"))
    dialog.width_mm.setValue(127)
    dialog.dpi.setValue(100)
    app.settle()
    assert ", 500 × " in dialog.measures.text()


def test_settings_are_remembered(start_window):
    first = start_window()
    first.do("theme dark", "panel")
    assert first.tab.canvas.grab().toImage().pixel(3, 3) & 0xFFFFFF == DARK.background
    first.window.close()
    second = start_window()
    assert (second.window.context.theme.palette, second.window.dock.isHidden()) == (DARK, True)


def test_the_manual_lists_and_shows_every_page(app):
    app.do("manual")
    manual = app.dialog(ManualDialog)
    assert set(manual.items) == {page.name for page in manual_folder().glob("*.md")}
    for item in manual.items.values():
        manual.contents.setCurrentItem(item)
        assert manual.browser.toPlainText().splitlines()[0] == item.text().strip()


def test_the_menus_have_the_entries_that_the_manual_names(app):
    text = " ".join(" ".join(page.read_text("utf-8").split()) for page in manual_folder().glob("*.md"))
    paths = re.findall(r"\*\*((?:File|View|Arrange|Figure|Analyse|Build|Help) > .*?)\*\*", text)
    assert paths
    for path in paths:
        menu = app.window.menuBar()
        for name in path.split(" > "):
            entries = {action.text().replace("&", "").rstrip("…"): action for action in menu.actions()}
            assert name in entries, path
            menu = entries[name].menu()


def test_a_link_in_the_manual_leads_to_its_section(app):
    app.do("manual")
    manual = app.dialog(ManualDialog)
    manual.browser.setSource(QUrl("reference.md#json"))
    assert manual.contents.currentItem() is manual.items["reference.md"]
    assert manual.browser.cursorForPosition(QPoint(30, 10)).block().text() == "JSON"


def test_a_step_that_was_put_away_is_greyed_out_and_comes_back_for_export(app):
    app.open(nx.cycle_graph(4))
    app.do("walk bipartite")
    page = app.tab.pages["Walk-through"]
    app.qtbot.keyClick(page.slider, Qt.Key.Key_Escape)
    assert (app.tab.presenter.pinned, page.text.isEnabled()) == (None, False)
    button_named(page, "Export this step…").click()
    assert (app.tab.presenter.pinned is page.steps[0], page.text.isEnabled()) == (True, True)


def test_escape_puts_the_explanation_away_before_the_selection(app):
    app.open(nx.cycle_graph(6))
    app.click(0)
    app.press(app.panel.verdicts["chordal"])
    seen = []
    for widget in (app.panel.switches["centre"], app.tab.canvas):
        app.qtbot.keyClick(widget, Qt.Key.Key_Escape)
        app.settle()
        seen.append((app.tab.caption.isVisible(), bool(app.model.selection)))
    assert seen == [(False, True), (False, False)]


def test_in_a_retract_a_click_at_an_edge_means_the_face(app):
    app.open(nx.complete_graph(3))
    app.do("retract compact")
    u, v = app.model.graph.edges[0]
    middle = (app.at(u) + app.at(v)) / 2 + QPoint(1, 1)
    app.click(middle)
    app.settle()
    assert ("Its K4" in app.legend, bool(app.model.selection)) == (True, False)
    app.click(middle, Qt.KeyboardModifier.ShiftModifier)
    assert app.model.selection.edges.tolist() == [0]


def test_a_click_on_the_slider_goes_there_and_a_long_caption_is_shown_whole(app):
    steps = [Picture(str(step), "word " * 160 * (step == 4)) for step in range(9)]
    page = StepsPage(app.tab, "Steps", steps)
    app.tab.open_page("Steps", page)
    app.settle()
    app.qtbot.mouseClick(page.slider, Qt.MouseButton.LeftButton)
    assert page.title.text() == "4"
    needed = page.text.heightForWidth(page.text.width())
    app.until(lambda: page.text.visibleRegion().boundingRect().height() >= needed)


def test_the_preview_follows_a_highlight_that_arrives_later(app):
    app.open(nx.cycle_graph(6))
    app.do("export")
    dialog = app.dialog(ExportDialog)
    plain = dialog.preview.pixmap().toImage()
    app.tab.highlighter.show_certificate("chordal")
    app.settle()
    assert (dialog.preview.pixmap().toImage() == plain, dialog.caption.isEnabled()) == (False, True)


def test_a_click_brings_back_a_certificate_that_a_walk_through_covers(app):
    app.open(nx.cycle_graph(4), highlights=("class:chordal",))
    app.do("walk bipartite")
    app.press(app.panel.verdicts["chordal"])
    assert app.tab.caption_title.text() == "This graph is not chordal"


def test_the_vertex_table_opens_at_the_selection(app):
    app.open(nx.path_graph(60))
    app.model.select(Selection.of([50]))
    app.do("vertex table")
    table = app.tab.pages["Vertices"]
    assert table.view.viewport().rect().contains(table.view.visualRect(table.rows.index(50, 0)))
