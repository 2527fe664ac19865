"""The vertex table, linked with the selection on the canvas."""

import re
from typing import Any

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, Qt
from PySide6.QtWidgets import QHeaderView

from explorer.figure.text import one_line
from explorer.model.columns import attribute
from explorer.model.document import Document
from explorer.model.edits import appearance, structure
from explorer.model.edits.changes import Edit, Selection
from explorer.model.graph import Graph
from explorer.model.values import COMPUTED, as_numbers, computed_name, is_numeric, shown_value, typed_value
from explorer.properties.analysis import vertex_columns
from explorer.runtime.arrays import Array, Longs
from explorer.runtime.progress import Progress
from explorer.ui.panels.data_bar import DataBar, column_menu
from explorer.ui.panels.tables import Index, OrderedRows, selected_items, sort_order, table_view
from explorer.ui.tab import GraphTab, Page
from explorer.ui.widgets import column

HEADINGS = ("Name", *map(str.capitalize, COMPUTED))
MOST_RUNS_SHOWN = 1_000
LONGEST_CELL = 200
WIDEST_COLUMN = 200
ROWS_MEASURED = 20


class _Rows(OrderedRows):
    def __init__(self, tab: GraphTab, parent: Page) -> None:
        super().__init__(HEADINGS, np.arange(tab.model.graph.n), parent)
        self._model = tab.model
        self.graph = tab.model.graph
        self.names: list[str] = []  # of the columns after the first
        self.columns: dict[str, Array] = {}

    def show_columns(self, attributes: dict[str, Array]) -> None:
        names = [*(computed_name(name, attributes) for name in COMPUTED), *attributes]
        self.columns = {**self.columns, **attributes}
        if names != self.names:
            self.names, self.headings = (
                names,
                [*HEADINGS, *(one_line(name[:LONGEST_CELL]) for name in attributes)],
            )
            self.show_order(self.order)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole):
            return None
        vertex = int(self.order[index.row()])
        if index.column() == 0:
            text = self.graph.name(vertex)
        else:
            cells = self.columns.get(self.names[index.column() - 1])
            text = "…" if cells is None else shown_value(cells[vertex])
        return text if role == Qt.ItemDataRole.EditRole else text[:LONGEST_CELL]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FIXED if 0 < index.column() < len(HEADINGS) else _EDITABLE

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        vertex, section, text = int(self.order[index.row()]), index.column(), str(value)
        target = attribute("vertex", self.names[section - 1])

        def change(document: Document, _: Selection) -> Edit | None:
            if section == 0:
                return structure.rename(document, vertex, text)
            cell = typed_value(text, document[target])
            return appearance.overwrite(document, target, np.array([vertex]), cell, "Change attribute")

        # Leaving a cell as it was must not turn the text "1" into a number.
        if self.graph is self._model.graph and text != self.data(index, Qt.ItemDataRole.EditRole):
            self._model.edit(change)
        return True


_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable


class VertexTable(Page):
    def __init__(self, tab: GraphTab) -> None:
        super().__init__()
        self._tab = tab
        self._shown: tuple[object, ...] = ()
        self._mirroring = False
        self.rows = _Rows(tab, self)
        self.view = table_view(self.rows, 24)
        self.bar = DataBar(tab)
        header = self.view.horizontalHeader()
        header.setTextElideMode(Qt.TextElideMode.ElideRight)
        header.sortIndicatorChanged.connect(self._reload)
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._offer_menu)
        self.view.setHorizontalScrollMode(self.view.ScrollMode.ScrollPerPixel)
        self.view.selectionModel().selectionChanged.connect(self._select_on_canvas)
        self.setLayout(column(self.bar, self.view, spacing=0))
        self.setFocusProxy(self.view)
        self.listen(tab.live.changed, self._follow)
        self.listen(tab.model.document_changed, self._follow)
        self.listen(tab.model.selection_changed, self._select_in_table)
        self._follow()

    def _follow(self) -> None:
        analysis, attributes = self._tab.live.analysis, self._tab.model.document.attributes("vertex")
        if analysis.graph is not self._tab.model.graph:
            return
        self.bar.refresh()
        shown = analysis.graph, analysis.distances, analysis.colouring, *attributes, *attributes.values()
        if list(map(id, shown)) == list(map(id, self._shown)):
            return
        self._shown, before = shown, self.rows.names
        if analysis.graph is not self.rows.graph:
            self._take((analysis.graph, dict(attributes), np.arange(analysis.graph.n)))
        self.rows.show_columns(attributes)
        if self.rows.names != before:
            self._fit_columns(len(self.rows.names) > len(before) > 0)
        if self.isVisible():
            self.view.viewport().update()
        self._reload()

    def _fit_columns(self, show_last: bool) -> None:
        header, modes, rows = self.view.horizontalHeader(), QHeaderView.ResizeMode, self.rows
        header.setSectionResizeMode(
            modes.Interactive if len(rows.headings) > len(HEADINGS) else modes.Stretch
        )
        header.setStretchLastSection(True)
        for section, heading in enumerate(rows.headings):
            texts = (
                rows.data(rows.index(row, section)) for row in range(min(len(rows.order), ROWS_MEASURED))
            )
            widest = max(map(self.fontMetrics().horizontalAdvance, [f"{heading}  ", *texts]))
            header.resizeSection(section, min(widest + 20, WIDEST_COLUMN))
        if show_last:
            self.view.updateGeometries()
            self.view.horizontalScrollBar().setValue(self.view.horizontalScrollBar().maximum())

    def _offer_menu(self, place: QPoint) -> None:
        header = self.view.horizontalHeader()
        section = header.logicalIndexAt(place)
        name = self.rows.names[section - 1] if section > 0 else None
        column_menu(self._tab, name, self).popup(header.mapToGlobal(place))

    def _reload(self) -> None:
        analysis, attributes = self._tab.live.analysis, self._tab.model.document.attributes("vertex")
        (section, descending), names = sort_order(self.view), self.rows.names

        def work(progress: Progress) -> tuple[Graph, dict[str, Array], Longs]:
            graph, columns = analysis.graph, vertex_columns(analysis, attributes)
            cells = columns.get(names[section - 1]) if 0 < section <= len(names) else None
            return graph, columns, _order(graph, section, cells, descending, progress)

        self._tab.context.jobs.start(self, "rows", "", work, self._take)

    def _take(self, table: tuple[Graph, dict[str, Array], Longs]) -> None:
        self.rows.graph, self.rows.columns, order = table
        if np.array_equal(order, self.rows.order):
            self.view.viewport().update()
        else:
            self.rows.show_order(order)
        self._select_in_table()

    def _select_on_canvas(self) -> None:
        if self._mirroring:
            return
        vertices = selected_items(self.view, self.rows)
        self._mirroring = True
        self._tab.model.select(Selection.of(vertices, ordered=True))
        self._mirroring = False
        if len(vertices) == 1 and self._tab.canvas.shows_own_graph:
            self._tab.canvas.reveal(int(vertices[0]))

    def _select_in_table(self) -> None:
        if self._mirroring or self.rows.graph is not self._tab.model.graph:
            return
        chosen = self.rows.graph.mask(self._tab.model.selection.vertices)[self.rows.order]
        runs = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)[:MOST_RUNS_SHOWN]
        selection, last = QItemSelection(), self.rows.columnCount() - 1
        for start, end in runs.tolist():
            selection.select(self.rows.index(start, 0), self.rows.index(end - 1, last))
        self._mirroring = True
        self.view.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._mirroring = False
        if len(runs) and not self.view.hasFocus():
            # After a reset the scroll bar would learn its range too late.
            self.view.updateGeometries()
            across = self.view.horizontalScrollBar().value()
            self.view.scrollTo(self.rows.index(int(runs[0, 0]), 0))
            self.view.horizontalScrollBar().setValue(across)


def _order(graph: Graph, section: int, cells: Array | None, descending: bool, progress: Progress) -> Longs:
    """Missing values come last either way."""
    keys: Array = np.arange(graph.n)
    missing = np.zeros(graph.n, dtype=bool)
    if cells is not None and is_numeric(cells):
        keys = as_numbers(cells)
        missing = np.isnan(keys)
    elif cells is not None or section == 0:
        texts = graph.names if cells is None else map(shown_value, cells)
        keys = np.array([_natural_key(text, progress) for text in texts], dtype=str)
        missing = keys == ""
    order = np.argsort(keys, kind="stable")[:: -1 if descending else 1]
    return np.concatenate((order[~missing[order]], order[missing[order]]))


def _natural_key(name: str, progress: Progress) -> str:
    """Puts v2 before v10."""
    progress.check()
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(10), name[:48].casefold())[:48]
