"""The manual, read offline, and the sheet of shortcuts."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QAction, QImage, QKeySequence, QTextBlockFormat, QTextCursor, QTextDocument
from PySide6.QtWidgets import (
    QDialog,
    QHeaderView,
    QListWidget,
    QTextBrowser,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from explorer.runtime.resources import manual_folder
from explorer.ui.dialogs.prompts import buttons
from explorer.ui.widgets import column, configured, row

PAGES = {
    "tour": "A five-minute tour",
    "window": "The window",
    "figures": "Figures",
    "formats": "Formats and limits",
    "search": "Search and filters",
    "classes": "Classes and certificates",
    "numbers": "Numbers",
    "distances": "Distances",
    "algorithms": "The paper's algorithms",
    "paper": "The paper, statement by statement",
    "hulls": "Hulls",
    "planar": "Planar absolute retracts",
    "colouring": "Colouring and retractions",
    "layouts": "Layouts",
    "proofs": "Proofs",
    "reference": "Commands, JSON, Python",
    "performance": "Performance",
    "installing": "Installing",
    "architecture": "Architecture",
}
IMAGE_WIDTH = 700
CELL_PADDING = 5
GESTURES = (
    ("Make a vertex", "Double-click on empty space"),
    ("Make an edge", "Drag from a vertex's rim"),
    ("Move vertices", "Drag one, or the arrow keys (Shift: farther)"),
    ("Select", "Click, or drag on empty space (Shift: add)"),
    ("Rename a vertex, or label anything", "Double-click on it (Tab: the next one)"),
    ("Move a label to a side", "Drag it (from inside its vertex: with Ctrl)"),
    ("Bend an edge", "Drag it"),
    ("Zoom", "The wheel"),
    ("Pan", "Drag with the middle button or with Space held"),
    ("Put an explanation away, or select nothing", "Esc"),
)


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind != QTextDocument.ResourceType.ImageResource:
            return super().loadResource(kind, name)
        image, ratio = (
            QImage(str(manual_folder() / "images" / QUrl(name).fileName())),
            self.devicePixelRatioF(),
        )
        if image.width() > IMAGE_WIDTH:
            image = image.scaledToWidth(
                round(IMAGE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation
            )
            image.setDevicePixelRatio(ratio)
        return image


class ManualDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Manual")
        self.contents = configured(QListWidget(), spacing=3)
        self.contents.addItems(list(PAGES.values()))
        self.contents.setFixedWidth(205)
        self.browser = _Browser(openExternalLinks=True)
        self.browser.document().setDocumentMargin(18)
        self.setLayout(row(self.contents, self.browser, margin=10, spacing=10))
        self.resize(1010, 660)
        self.contents.currentRowChanged.connect(self._show_page)
        self.browser.sourceChanged.connect(self._followed)
        self.contents.setCurrentRow(0)

    def _show_page(self, index: int) -> None:
        name = f"{list(PAGES)[index]}.md"
        if self.browser.source().fileName() != name:
            self.browser.setSource(QUrl.fromLocalFile(manual_folder() / name))

    def _followed(self, source: QUrl) -> None:
        name = source.fileName().removesuffix(".md")
        if name in PAGES:
            self.contents.setCurrentRow(list(PAGES).index(name))
        _add_spacing(self.browser.document())


def _add_spacing(document: QTextDocument) -> None:
    """Qt sets Markdown with hardly any room around headings, paragraphs and cells."""
    block = document.begin().next()
    while block.isValid():
        cursor, form = QTextCursor(block), block.blockFormat()
        if (table := cursor.currentTable()) is not None:
            if (cells := table.format()).cellPadding() != CELL_PADDING:
                cells.setCellPadding(CELL_PADDING)
                table.setFormat(cells)
        elif not form.hasProperty(QTextBlockFormat.Property.BlockCodeFence):
            form.setTopMargin(22 if form.headingLevel() else 3 if block.textList() else 10)
            form.setBottomMargin(3 if block.textList() else 10)
            cursor.setBlockFormat(form)
        block = block.next()


class ShortcutsDialog(QDialog):
    def __init__(self, parent: QWidget, actions: Iterable[QAction]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Shortcuts")
        self.table = configured(
            QTreeWidget(), rootIsDecorated=False, alternatingRowColors=True, headerHidden=True, columnCount=2
        )
        self.table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        native = QKeySequence.SequenceFormat.NativeText
        keyed = [
            (action.data(), action.shortcut().toString(native))
            for action in actions
            if not action.shortcut().isEmpty()
        ]
        self.table.addTopLevelItems([QTreeWidgetItem(list(line)) for line in (*GESTURES, *keyed)])
        self.setLayout(column(self.table, buttons(self, reject="Close"), margin=14))
        self.resize(800, 600)
