from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QToolTip

from explorer.figure.export import figure_bytes
from explorer.figure.page import FigureOptions
from explorer.formats import read_vertex_table
from explorer.model.columns import attribute
from explorer.model.style import LABEL
from explorer.ui.dialogs.placing import PlacingDialog
from explorer.ui.panels import vertices
from explorer.ui.panels.data_bar import column_menu
from tests.ui.driver import drawn

DATA = {
    "city": ["Oslo", "<b>Rome</b>", None, "007"],
    "lon": [10.7, 12.5, -3.7, None],
    "lat": [59.9, 41.9, 40.4, 0],
}


@pytest.fixture
def table(app):
    columns = {attribute("vertex", name): np.array(cells, object) for name, cells in DATA.items()}
    columns[attribute("edge", "km")] = np.array([2000, 1400, None], object)
    app.window.add_tab(drawn(nx.path_graph(4)).having(columns), "Cities")
    app.do("vertex table")
    return app.tab.pages["Vertices"]


def cells(table, heading):
    section = table.rows.headings.index(heading)
    return [table.rows.index(row, section).data() for row in range(table.rows.rowCount())]


def data(app, name):
    return app.model.document.attributes("vertex")[name].tolist()


def choose(app, table, aspect, name):
    box = table.bar.choices[aspect]
    box.activated.emit(box.findText(name))
    app.settle()


def test_attributes_are_shown_edited_and_undone(app, table):
    assert cells(table, "city") == ["Oslo", "<b>Rome</b>", "", "007"]
    for heading, text, value in (("city", "12", "12"), ("lon", "12", 12.0), ("lat", " ", None)):
        table.rows.setData(table.rows.index(0, table.rows.headings.index(heading)), text)
        assert repr(data(app, heading)[0]) == repr(value)
    assert cells(table, "lon")[0] == "12.0"
    app.do("undo", "undo", "undo")
    assert {name: data(app, name) for name in DATA} == DATA
    app.click(1)
    app.do("delete")
    assert cells(table, "lon") == ["10.7", "-3.7", ""]
    app.do("undo")
    assert cells(table, "lon") == ["10.7", "12.5", "-3.7", ""]


def test_missing_values_are_sorted_last(app, table):
    for order, expected in (
        (Qt.SortOrder.AscendingOrder, ["-3.7", "10.7", "12.5", ""]),
        (Qt.SortOrder.DescendingOrder, ["12.5", "10.7", "-3.7", ""]),
    ):
        table.view.horizontalHeader().setSortIndicator(table.rows.headings.index("lon"), order)
        app.settle()
        assert cells(table, "lon") == expected


def test_a_column_is_added_renamed_and_deleted_with_its_use(app, table):
    def answer(text):
        app.dialog().setTextValue(text)
        app.dialog().accept()
        app.settle()

    def pick(name, entry):
        (action,) = (each for each in column_menu(app.tab, name, table).actions() if each.text() == entry)
        action.trigger()

    table.bar.add.click()
    answer("degree")
    assert (cells(table, "degree"), cells(table, "Degree")) == ([""] * 4, ["1", "2", "2", "1"])
    pick("city", "Colour by this column")
    pick("city", "Rename…")
    answer("town")
    assert "town: Oslo" in app.legend
    pick("town", "Delete")
    app.settle()
    assert (app.legend, app.model.document.shown_by.colour) == ([], None)
    app.do("undo")
    assert (table.bar.choices["colour"].currentText(), cells(table, "town")[0]) == ("town", "Oslo")


def test_a_computed_column_follows_the_graph_and_reaches_the_figure(app, table):
    choose(app, table, "label", "eccentricity")
    assert [text.line.text for text in sorted(app.tab.canvas.sheet.texts, key=lambda t: t.vertex)] == [
        *"3223"
    ]
    app.click(3)
    app.do("delete")
    assert sorted(text.line.text for text in app.tab.canvas.sheet.texts) == [*"122"]
    figure = figure_bytes(app.model.document, app.tab.presenter.picture, "svg", FigureOptions())
    assert b"Labels: eccentricity" in b"".join(figure)


def test_texts_give_no_sizes(app, table):
    table.rows.setData(table.rows.index(3, table.rows.headings.index("city")), "Null Island")
    choose(app, table, "size", "city")
    assert "holds no numbers" in app.take_error()
    assert table.bar.choices["size"].currentText() == "Nothing"


def test_longitude_and_latitude_make_a_map(app, table):
    app.trigger("place by")
    app.dialog(PlacingDialog).accept()
    app.settle()
    (oslo, rome, madrid, nowhere) = app.model.document.points
    assert madrid[0] < oslo[0] < rome[0]
    assert oslo[1] < rome[1] < madrid[1] < nowhere[1]
    assert "Without both numbers" in app.notices[-1]


def test_tooltips_list_the_attributes_as_text(app, table):
    def tip(place):
        QCoreApplication.sendEvent(app.tab.canvas, QHelpEvent(QEvent.Type.ToolTip, place, place))
        return QToolTip.text()

    assert "&lt;b&gt;Rome" in tip(app.at(1))
    assert "city" not in tip(app.at(2))
    assert "1400" in tip((app.at(1) + app.at(2)) / 2)


def test_select_all_does_not_ask_about_every_row(app, monkeypatch):
    asked, flags = [], vertices._Rows.flags
    monkeypatch.setattr(vertices._Rows, "flags", lambda rows, index: asked.append(0) or flags(rows, index))
    app.window.context.set_option("live", False)
    app.open(nx.empty_graph(2000), positions=np.column_stack(np.divmod(np.arange(2000.0), 50)))
    app.do("vertex table")
    view = app.tab.pages["Vertices"].view
    for select in (lambda: app.do("select all"), view.clearSelection, view.selectAll):
        asked.clear()
        select()
        app.window.repaint()
        assert 0 < len(asked) < 1000
    assert len(app.model.selection.vertices) == 2000


def test_formulas_that_a_frame_had_no_time_for_come_later(app, monkeypatch):
    monkeypatch.setattr("explorer.ui.canvas.view.FORMULA_SECONDS", -1)
    labels = np.array([rf"$\xi_{{late}}^{number}$" for number in range(3)], object)
    app.window.add_tab(replace(drawn(nx.path_graph(3)).having({LABEL: labels}), maths=True), "Late")
    assert [text.line.is_formula for text in app.tab.canvas.sheet.texts] == [False] * 3
    app.settle()
    assert [text.line.is_formula for text in app.tab.canvas.sheet.texts] == [True] * 3


def test_attributes_reach_the_half_squares(app, table):
    app.do("half squares")
    halves = [tab.model.document for tab in app.window.tabs[-2:]]
    found = {half.graph.names: half.attributes("vertex")["lon"].tolist() for half in halves}
    assert found == {("0", "2"): [10.7, -3.7], ("1", "3"): [12.5, None]}


def test_the_exported_table_has_the_attributes_and_can_be_added_again(app, table, tmp_path):
    app.trigger("export table")
    app.choose_file(tmp_path / "cities.csv")
    again = read_vertex_table(tmp_path / "cities.csv", app.model.document).columns
    assert {name: again[attribute("vertex", name)].tolist() for name in DATA} == DATA
    assert again[attribute("vertex", "degree")].tolist() == [1, 2, 2, 1]
