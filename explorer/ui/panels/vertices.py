"""The vertex table, linked with the selection on the canvas."""

import re
from typing import Any

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt

from explorer.model.edits import structure
from explorer.model.edits.changes import Selection
from explorer.model.graph import Graph
from explorer.properties.analysis import Analysis, vertex_columns
from explorer.runtime.arrays import Array, Longs
from explorer.runtime.progress import Progress
from explorer.ui.panels.tables import Index, OrderedRows, sort_order, table_view
from explorer.ui.tab import GraphTab, Page
from explorer.ui.widgets import column

HEADINGS = ("Name", "Degree", "Component", "Eccentricity", "Colour")
MOST_RUNS_SHOWN = 1_000


class _Rows(OrderedRows):
    def __init__(self, tab: GraphTab, parent: Page) -> None:
        super().__init__(HEADINGS, np.arange(0), parent)
        self._model = tab.model
        self.graph = tab.model.graph
        self.columns: dict[str, Array] = {}

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole):
            return None
        vertex = int(self.order[index.row()])
        if index.column() == 0:
            return self.graph.name(vertex)
        values = self.columns.get(HEADINGS[index.column()].lower())
        return "…" if values is None else str(values[vertex])

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() == 0 else flags

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        vertex = int(self.order[index.row()])
        if self.graph is self._model.graph:
            self._model.edit(lambda document, _: structure.rename(document, vertex, str(value)))
        return True


class VertexTable(Page):
    def __init__(self, tab: GraphTab) -> None:
        super().__init__()
        self._tab = tab
        self._shown: tuple[object, ...] = ()
        self._mirroring = False
        self.rows = _Rows(tab, self)
        self.view = table_view(self.rows, 24)
        self.view.horizontalHeader().sortIndicatorChanged.connect(self._reload)
        self.view.selectionModel().selectionChanged.connect(self._select_on_canvas)
        self.setLayout(column(self.view))
        self.setFocusProxy(self.view)
        self.listen(tab.live.changed, self._analysis_changed)
        self.listen(tab.model.selection_changed, self._select_in_table)
        self._analysis_changed()

    def _analysis_changed(self) -> None:
        analysis = self._tab.live.analysis
        shown = analysis.graph, analysis.distances, analysis.colouring
        if list(map(id, shown)) != list(map(id, self._shown)):
            self._shown = shown
            if analysis.graph is not self.rows.graph:
                self._take((analysis.graph, {}, np.arange(analysis.graph.n)))
            self._reload()

    def _reload(self) -> None:
        analysis, (section, descending) = self._tab.live.analysis, sort_order(self.view)
        self._tab.context.jobs.start(
            self, "rows", "", lambda progress: _sorted(analysis, section, descending, progress), self._take
        )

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
        selection = self.view.selectionModel().selection()
        runs = [
            self.rows.order[run.top() : run.bottom() + 1]
            for run in map(selection.at, range(selection.count()))
        ]
        vertices = np.concatenate([np.arange(0), *runs])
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
        selection = QItemSelection()
        for start, end in runs.tolist():
            selection.select(self.rows.index(start, 0), self.rows.index(end - 1, len(HEADINGS) - 1))
        self._mirroring = True
        self.view.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._mirroring = False
        if len(runs) and not self.view.hasFocus():
            # After a reset the scroll bar would learn its range too late.
            self.view.updateGeometries()
            self.view.scrollTo(self.rows.index(int(runs[0, 0]), 0))


def _sorted(
    analysis: Analysis, section: int, descending: bool, progress: Progress
) -> tuple[Graph, dict[str, Array], Longs]:
    graph, columns = analysis.graph, vertex_columns(analysis)
    keys = None
    if section == 0:
        keys = np.array([_natural_key(name, progress) for name in graph.names], dtype=str)
    elif 0 < section < len(HEADINGS):
        keys = columns.get(HEADINGS[section].lower())
    order = np.arange(graph.n) if keys is None else np.argsort(keys, kind="stable")
    return graph, columns, order[::-1] if descending else order


def _natural_key(name: str, progress: Progress) -> str:
    """Puts v2 before v10."""
    progress.check()
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(10), name.casefold())[:48]
