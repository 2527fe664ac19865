"""Find: lists the vertices whose name, label or attributes match what is typed."""

from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QItemSelectionModel, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from explorer.figure.text import one_line
from explorer.model.document import Document
from explorer.runtime.arrays import Longs
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted
from explorer.ui.finder import NAME, Found, VertexFinder
from explorer.ui.panels.tables import Index, OrderedRows, selected_items, table_view
from explorer.ui.tab import GraphTab, Page
from explorer.ui.widgets import button, column, label, row

TITLE = "Find"
NOTHING = Found([], 0, [])
LONGEST_CELL = 200


class _Rows(OrderedRows):
    def __init__(self, tab: GraphTab, parent: Page) -> None:
        super().__init__(("Name", "Found in", "Degree"), np.arange(0), parent)
        self.graph, self.found = tab.model.graph, NOTHING

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        vertex, field, text = self.found.matches[index.row()]
        cells = (
            self.graph.name(vertex),
            NAME if field == NAME else f"{field}: {text}",
            self.graph.degrees[vertex],
        )
        return one_line(str(cells[index.column()])[:LONGEST_CELL])


class FindPage(Page):
    def __init__(self, tab: GraphTab) -> None:
        super().__init__()
        self._tab = tab
        self._finder: tuple[Document, VertexFinder] | None = None
        self._select_when_found = False
        self.text = QLineEdit(clearButtonEnabled=True)
        self.text.setAccessibleName("Find")
        self.text.setPlaceholderText(
            "Names, or parts of names and attributes; city: Oslo looks in one attribute"
        )
        self.text.textChanged.connect(self._search)
        self.text.returnPressed.connect(self._select_best)
        self.text.installEventFilter(self)
        self.count = label(role="muted")
        self.select_all = button("Select all", lambda: self._select(self.rows.order))
        self.rows = _Rows(tab, self)
        self.view = table_view(self.rows, 24)
        self.view.horizontalHeader().setSectionsClickable(False)
        self.view.selectionModel().selectionChanged.connect(self._select_rows)
        controls = row(self.text, self.count, self.select_all, margin=6, grow=0)
        self.setLayout(column(controls, self.view, spacing=0, grow=1))
        self.setFocusProxy(self.text)
        self.listen(tab.model.graph_changed, lambda: self._show(NOTHING))
        self.listen(tab.model.state_changed, self._search)
        self._show(NOTHING)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The down arrow goes from the field into the list."""
        pressed = event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and event.key()
        if pressed == Qt.Key.Key_Down and len(self.rows.order):
            self.view.setFocus()
            flags = QItemSelectionModel.SelectionFlag
            self.view.selectionModel().setCurrentIndex(
                self.rows.index(0, 0), flags.ClearAndSelect | flags.Rows
            )
            return True
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._tab.canvas.setFocus()
            self._tab.close_page(TITLE)
        else:
            super().keyPressEvent(event)

    def _search(self) -> None:
        document, text, known = self._tab.model.document, self.text.text(), self._finder
        self._select_when_found = False

        def work(progress: Progress) -> tuple[VertexFinder, Found]:
            finder = known[1] if known and known[0] is document else VertexFinder(document, progress)
            return finder, finder.find(text, progress)

        def show(result: tuple[VertexFinder, Found]) -> None:
            self._finder = document, result[0]
            self._show(result[1])
            if self._select_when_found:
                self._select(self.rows.order[: result[1].best])

        if text.strip():
            self._tab.context.jobs.start(self, "find", "Searching", work, show)
        else:
            self._tab.context.jobs.drop(self)
            self._show(NOTHING)

    def _show(self, found: Found) -> None:
        self.rows.graph, self.rows.found = self._tab.model.graph, found
        self.rows.show_order(np.array([match.vertex for match in found.matches], dtype=np.intp))
        words = [counted(len(found.matches), "match", "matches")] if found.matches else []
        if found.missing:
            words.append(f"nothing for “{one_line(', '.join(found.missing))[:40]}”")
        self.count.setText("; ".join(words))
        self.select_all.setEnabled(bool(found.matches))

    def _select_best(self) -> None:
        self._select_when_found = self._tab.context.jobs.is_running(self, "find")
        if not self._select_when_found:
            self._select(self.rows.order[: self.rows.found.best])

    def _select_rows(self) -> None:
        self._tab.show_vertices(selected_items(self.view, self.rows))

    def _select(self, vertices: Longs) -> None:
        """The keys then act on the selection: J joins what was found."""
        if len(vertices):
            self._tab.show_vertices(vertices)
            self._tab.canvas.setFocus()
