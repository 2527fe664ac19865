"""The members of a collection as a list and as a grid. Both are filled in as they come into view."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QIcon, QPixmap, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.layout.placing import laid_out
from explorer.model.document import Document
from explorer.properties import PROPERTIES, Property
from explorer.runtime.arrays import Array
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import OutOfTime, Progress
from explorer.ui.context import Context
from explorer.ui.panels.tables import ROOT, Index, OrderedRows
from explorer.ui.thumbnails import thumbnail_pixels, to_pixmap
from explorer.ui.widgets import configured

SMALL, LARGE = (66, 44), (108, 82)
CELL = QSize(122, 108)
MOST_KEPT = 5_000
SECONDS_PER_CELL = 1.0

Size = tuple[int, int]
Key = tuple[int, Size | str]  # a member, and its thumbnail's size or a property's name
Role = Qt.ItemDataRole


class Members(OrderedRows):
    """The list's model. It also keeps the thumbnails and the values for the grid."""

    filled = Signal()

    def __init__(self, context: Context, documents: Sequence[Document], page: QWidget) -> None:
        super().__init__((), np.arange(len(documents)), page)
        self._context, self._page, self.documents = context, page, documents
        self.columns: list[Property] = []
        self._known: dict[Key, QPixmap | str] = {}
        self._wanted: dict[Key, Size | Property] = {}
        self._timer = QTimer(self, singleShot=True, interval=40)
        self._timer.timeout.connect(self._fill)

    def show_columns(self, columns: Sequence[Property]) -> None:
        self.columns, self.headings = list(columns), ("Graph", *(each.title for each in columns))
        self.show_order(self.order)

    def forget(self) -> None:
        self._context.jobs.drop(self._page, "fill")
        self._known.clear()
        self.filled.emit()

    def refocus(self) -> None:
        """What has scrolled out of view is no longer waited for."""
        self._context.jobs.drop(self._page, "fill")
        self._wanted.clear()
        self.filled.emit()

    def look_up(self, item: int, wanted: Size | Property) -> Any:
        """A thumbnail or a value. One that is missing is asked for."""
        key = item, wanted.name if isinstance(wanted, Property) else wanted
        if key in self._known:
            return self._known[key]
        if not self._context.jobs.is_running(self._page, "fill"):
            self._wanted[key] = wanted
            if not self._timer.isActive():
                self._timer.start()
        return "…" if isinstance(wanted, Property) else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        item, section = int(self.order[index.row()]), index.column()
        if role == Role.DisplayRole:
            return self.look_up(item, self.columns[section - 1]) if section else f"{item + 1:,}"
        return self.look_up(item, SMALL) if role == Role.DecorationRole and not section else None

    def _fill(self) -> None:
        if len(self._known) > MOST_KEPT:
            self._known.clear()
        # Thumbnails first: one hard value may take a second.
        wanted = sorted(self._wanted.items(), key=lambda entry: getattr(entry[1], "cost", -1))
        self._wanted = {}
        documents, palette, ratio = (
            self.documents,
            self._context.theme.palette,
            self._page.devicePixelRatioF(),
        )

        palette = replace(palette, edge=palette.ink)  # thin lines need the contrast

        def work(progress: Progress) -> Iterator[tuple[Key, Array | str]]:
            decoded: dict[int, Document] = {}
            for key, what in wanted:
                try:
                    document = decoded[key[0]] = decoded.get(key[0]) or documents[key[0]]
                    if isinstance(what, Property):
                        yield key, _cell(document, what, progress)
                    else:
                        drawn = laid_out(document, progress=progress)
                        yield key, thumbnail_pixels(drawn, (), palette, what, ratio, progress)
                except ExplorerError:
                    yield key, "?"

        def take(result: tuple[Key, Array | str]) -> None:
            key, found = result
            self._known[key] = found if isinstance(found, str) else to_pixmap(found, ratio)
            self.filled.emit()

        self._context.jobs.stream(
            self._page, "fill", "", work, take, on_end=lambda done: self.filled.emit() if done else None
        )


def _cell(document: Document, row: Property, progress: Progress) -> str:
    try:
        return row.brief(Answer.exactly(row.value(document.graph, progress.limited(SECONDS_PER_CELL))))
    except OutOfTime:
        return "?"


class _Cells(QAbstractTableModel):
    def __init__(self, members: Members, parent: QWidget) -> None:
        super().__init__(parent)
        self._members, self.across = members, 1
        self.caption: Property | None = None
        members.modelAboutToBeReset.connect(self.beginResetModel)
        members.modelReset.connect(self.endResetModel)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else -(-len(self._members.order) // self.across)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.across

    def place(self, index: Index) -> int | None:
        place = index.row() * self.across + index.column()
        return place if index.isValid() and place < len(self._members.order) else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.NoItemFlags if self.place(index) is None else super().flags(index)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in (Role.DisplayRole, Role.DecorationRole) or (place := self.place(index)) is None:
            return None
        item, look_up = int(self._members.order[place]), self._members.look_up
        if role == Role.DecorationRole:
            return look_up(item, LARGE)
        if self.caption is not None:
            return f"{self.caption.title}: {look_up(item, self.caption)}"
        return f"n = {look_up(item, PROPERTIES['vertices'])}, m = {look_up(item, PROPERTIES['edges'])}"


class _CaptionBelow(QStyledItemDelegate):
    def initStyleOption(self, option: Any, index: Index) -> None:
        super().initStyleOption(option, index)
        option.decorationPosition = QStyleOptionViewItem.Position.Top
        option.decorationAlignment = Qt.AlignmentFlag.AlignCenter
        option.displayAlignment = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop
        if isinstance(pixmap := index.data(Role.DecorationRole), QPixmap):
            icon = QIcon(pixmap)
            icon.addPixmap(pixmap, QIcon.Mode.Selected)  # or the style would tint it
            option.icon = icon
        option.textElideMode = Qt.TextElideMode.ElideMiddle


class Grid(QTableView):
    """A table, since a list view would lay out each of a million members."""

    rewrapped = Signal()

    def __init__(self, members: Members) -> None:
        super().__init__()
        configured(self, wordWrap=False, tabKeyNavigation=False, iconSize=QSize(*LARGE))
        self.cells = _Cells(members, self)
        self.setModel(self.cells)
        self.setItemDelegate(_CaptionBelow(self))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().setDefaultSectionSize(CELL.height())
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for header in (self.verticalHeader(), self.horizontalHeader()):
            header.hide()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if (across := max((self.width() - 20) // CELL.width(), 1)) != self.cells.across:
            self.cells.beginResetModel()
            self.cells.across = across
            self.cells.endResetModel()
            self.rewrapped.emit()
