"""What the vertex table and a collection's list have in common."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtWidgets import QFrame, QHeaderView, QTableView

from explorer.runtime.arrays import Longs
from explorer.ui.widgets import configured

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()


class OrderedRows(QAbstractTableModel):
    """Shows the items listed in `order`, which is sorted and filtered off the GUI thread."""

    def __init__(self, headings: Sequence[str], order: Longs, parent: QObject) -> None:
        super().__init__(parent)
        self.headings, self.order = headings, order

    def show_order(self, order: Longs) -> None:
        self.beginResetModel()
        self.order = order
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        shown = orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole
        return self.headings[section] if shown else None


def sort_order(view: QTableView) -> tuple[int, bool]:
    """The column to sort by, and whether downwards."""
    header = view.horizontalHeader()
    return header.sortIndicatorSection(), header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder


def selected_items(view: QTableView, rows: OrderedRows) -> Longs:
    selection = view.selectionModel().selection()
    runs = map(selection.at, range(selection.count()))
    return np.concatenate([rows.order[:0], *(rows.order[run.top() : run.bottom() + 1] for run in runs)])


def table_view(rows: OrderedRows, row_height: int) -> QTableView:
    view = configured(
        QTableView(), showGrid=False, alternatingRowColors=True, wordWrap=False, tabKeyNavigation=False
    )
    view.setModel(rows)
    view.setFrameShape(QFrame.Shape.NoFrame)
    view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    view.verticalHeader().hide()
    view.verticalHeader().setDefaultSectionSize(row_height)
    header = view.horizontalHeader()
    header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
    header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
    # To paint itself, a header that knew the selection would ask about every selected row.
    header.setSelectionModel(QItemSelectionModel(rows, header))
    header.setHighlightSections(False)
    header.setSectionsClickable(True)
    header.setSortIndicatorShown(True)
    header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
    return view
