"""A file of many graphs, as a list to sort, filter and step through."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QModelIndex, QSize, Qt, QTimer
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QLineEdit, QTableView

from explorer import formats, query
from explorer.algorithms.layout.placing import laid_out
from explorer.model.document import Document
from explorer.properties import PROPERTIES
from explorer.properties.row import number_text
from explorer.runtime.arrays import Array
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import OutOfTime, Progress
from explorer.runtime.words import counted
from explorer.ui.dialogs import prompts
from explorer.ui.jobs import describe
from explorer.ui.panels.tables import Index, OrderedRows, table_view
from explorer.ui.tab import GraphTab, Page
from explorer.ui.thumbnails import thumbnail_pixels, to_pixmap
from explorer.ui.widgets import button, column, label, row, tooltip

COLUMNS = {
    "vertices": "Vertices",
    "edges": "Edges",
    "diameter": "Diameter",
    "radius": "Radius",
    "chromatic_number": "Colours",
}
THUMBNAIL = (66, 44)
MOST_ROWS_KEPT = 2_000
SECONDS_PER_CELL = 1.0


class _Rows(OrderedRows):
    """Cells are filled in as they come into view."""

    def __init__(self, count: int, on_missing: Callable[[], object], parent: Page) -> None:
        super().__init__(("Graph", *COLUMNS.values()), np.arange(count), parent)
        self.known: dict[int, tuple[QPixmap, list[str]]] = {}
        self._on_missing = on_missing

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        item = int(self.order[index.row()])
        known = self.known.get(item)
        if role == Qt.ItemDataRole.DecorationRole and index.column() == 0 and known:
            return known[0]
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if known is None:
            self._on_missing()
        return f"{item + 1:,}" if index.column() == 0 else known[1][index.column() - 1] if known else "…"


class CollectionPage(Page):
    def __init__(
        self,
        tab: GraphTab,
        documents: Sequence[Document],
        name: str,
        keep_aside: Callable[[GraphTab], object],
    ) -> None:
        super().__init__()
        self._tab, self._documents, self._name, self._keep_aside = tab, documents, name, keep_aside
        self._jobs = tab.context.jobs
        self._shown = 0
        self._matches: Array = np.arange(len(documents))
        self._fill_timer = QTimer(self, singleShot=True, interval=40)
        self._fill_timer.timeout.connect(self._fill_visible)
        self.rows = _Rows(len(documents), self._fill_soon, self)
        self.view = table_view(self.rows, THUMBNAIL[1] + 2)
        self.view.setIconSize(QSize(*THUMBNAIL))
        self.view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.view.selectRow(0)
        self.view.selectionModel().currentRowChanged.connect(self._step_to)
        self.view.horizontalHeader().sortIndicatorChanged.connect(self._sort)
        self.expression = QLineEdit(clearButtonEnabled=True)
        self.expression.setPlaceholderText("Filter, such as: bipartite_retract and diameter >= 3")
        self.expression.setToolTip(tooltip("Press Enter to filter by: " + ", ".join(PROPERTIES)))
        self.expression.returnPressed.connect(self._filter)
        self.expression.textChanged.connect(lambda text: None if text else self._filter())
        self.count, self.problem = (
            label(counted(len(documents), "graph"), "muted"),
            label(role="problem", wrap=True),
        )
        self.problem.setContentsMargins(8, 0, 8, 6)
        self.problem.hide()
        controls = row(self.expression, self.count, button("Save these…", self._save), margin=6, grow=0)
        self.setLayout(column(controls, self.problem, self.view, spacing=0, grow=2))
        self.setFocusProxy(self.view)
        self.listen(tab.context.theme_changed, self._forget_rows)

    def _forget_rows(self) -> None:
        self._jobs.drop(self, "fill")
        self.rows.known.clear()
        self.view.viewport().update()

    def _fill_soon(self) -> None:
        if not self._fill_timer.isActive() and not self._jobs.is_running(self, "fill"):
            self._fill_timer.start()

    def _fill_visible(self) -> None:
        first = max(self.view.rowAt(0), 0)
        visible = self.rows.order[first : first + self.view.height() // THUMBNAIL[1] + 3].tolist()
        if len(self.rows.known) > MOST_ROWS_KEPT:
            self.rows.known.clear()
        missing = [item for item in visible if item not in self.rows.known]
        documents, palette, ratio = self._documents, self._tab.context.theme.palette, self.devicePixelRatioF()

        def work(progress: Progress) -> Iterator[tuple[int, Array | None, list[str]]]:
            for item in missing:
                try:
                    document = laid_out(documents[item], progress=progress)
                except ExplorerError:
                    yield item, None, ["unreadable"] + [""] * (len(COLUMNS) - 1)
                else:
                    pixels = thumbnail_pixels(document, (), palette, THUMBNAIL, ratio, progress)
                    yield item, pixels, [_cell(document, field, progress) for field in COLUMNS]

        def take(result: tuple[int, Array | None, list[str]]) -> None:
            item, pixels, cells = result
            self.rows.known[item] = QPixmap() if pixels is None else to_pixmap(pixels, ratio), cells
            self.view.viewport().update()

        self._jobs.stream(
            self, "fill", "", work, take, on_end=lambda done: self.view.viewport().update() if done else None
        )

    def _step_to(self, index: QModelIndex) -> None:
        if not index.isValid():
            return
        item, documents = int(self.rows.order[index.row()]), self._documents

        def show(document: Document) -> None:
            tab = self._tab
            if tab.model.history.modified:
                self._keep_aside(tab)
            self._shown, tab.canvas.stays_fitted = item, True
            tab.model.start_over(
                replace(document, highlights=tab.model.document.highlights), member_title(self._name, item)
            )

        if item == self._shown:
            self._jobs.drop(self, "step")
        else:
            self._jobs.start(
                self, "step", "Opening", lambda progress: laid_out(documents[item], progress=progress), show
            )

    def _filter(self) -> None:
        text, documents = self.expression.text().strip(), self._documents
        self.problem.hide()

        def work(progress: Progress) -> Array:
            items = np.arange(len(documents))
            if not text:
                return items
            wanted = query.parse(text)
            matches = (
                wanted.matches(document.graph, progress)
                for document in _each(documents, items, "Filtering", progress)
            )
            return np.flatnonzero(np.fromiter(matches, bool))

        def take(matches: Array) -> None:
            self._matches = matches
            total = counted(len(documents), "graph")
            self.count.setText(f"{len(matches):,} of {total}" if text else total)
            self._show(matches)
            self._sort()

        def refuse(error: Exception) -> None:
            self.problem.setText(describe(error))
            self.problem.show()

        self._jobs.start(self, "filter", "Filtering", work, take, refuse)

    def _sort(self) -> None:
        header, documents, items = self.view.horizontalHeader(), self._documents, self._matches
        section, descending = (
            header.sortIndicatorSection(),
            header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder,
        )

        def work(progress: Progress) -> Array:
            keys = items
            if section:
                value = PROPERTIES[list(COLUMNS)[section - 1]].value
                values = (
                    value(document.graph, progress)
                    for document in _each(documents, items, "Sorting", progress)
                )
                keys = np.fromiter((np.nan if value is None else value for value in values), float)
            return items[np.argsort(-keys if descending else keys, kind="stable")]

        if 0 <= section <= len(COLUMNS):
            self._jobs.start(self, "sort", "Sorting", work, self._show)

    def _show(self, order: Array) -> None:
        self.rows.show_order(order)
        place = np.flatnonzero(order == self._shown)
        self.view.selectRow(int(place[0]) if len(place) else 0)
        self.view.scrollToTop()

    def _save(self) -> None:
        context, documents, items = self._tab.context, self._documents, self.rows.order

        def write(path: Path) -> None:
            context.writer.write(
                path,
                lambda progress: formats.write_documents(
                    _each(documents, items, "Saving", progress), path, progress=progress
                ),
                lambda _: context.tell(f"Wrote {counted(len(items), 'graph')} to {path}."),
            )

        kinds = {"graph6": "g6", "sparse6": "s6"}
        prompts.ask_to_save(
            self, context, "Save these graphs", f"{Path(self._name).stem}-matches", kinds, write
        )


def member_title(name: str, item: int) -> str:
    return f"{name}, graph {item + 1}"


def _each(documents: Sequence[Document], items: Array, title: str, progress: Progress) -> Iterator[Document]:
    for done, item in enumerate(items):
        progress.report(done / len(items), title)
        yield documents[int(item)]


def _cell(document: Document, field: str, progress: Progress) -> str:
    try:
        value = PROPERTIES[field].value(document.graph, progress.limited(SECONDS_PER_CELL))
    except OutOfTime:
        return "?"
    return number_text(value)
