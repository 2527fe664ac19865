"""The manual, read offline, and the sheet of shortcuts."""

import re
from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QAction,
    QImage,
    QKeySequence,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
)
from PySide6.QtWidgets import (
    QDialog,
    QHeaderView,
    QListWidget,
    QListWidgetItem,
    QTextBrowser,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from explorer.runtime.resources import manual_folder
from explorer.ui.dialogs.prompts import buttons
from explorer.ui.widgets import column, configured, row

PARTS = {
    "Guide": ("tour", "window", "data", "figures", "retracts", "search", "installing"),
    "Reference": (
        "reference",
        "properties",
        "certificates",
        "formats",
        "generators",
        "performance",
        "architecture",
    ),
    "Mathematics": ("paper", "distances", "methods", "proofs"),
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
        self.items: dict[str, QListWidgetItem] = {}
        self._list_pages()
        self.contents.setFixedWidth(225)
        self.browser = _Browser(openExternalLinks=True)
        self.browser.document().setDocumentMargin(18)
        self.setLayout(row(self.contents, self.browser, margin=10, spacing=10))
        self.resize(1030, 660)
        self.contents.currentItemChanged.connect(self._show_page)
        self.browser.sourceChanged.connect(self._followed)
        self.contents.setCurrentItem(self.items["tour.md"])

    def _list_pages(self) -> None:
        for part, names in PARTS.items():
            heading = QListWidgetItem(part, self.contents)
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            font = heading.font()
            font.setBold(True)
            heading.setFont(font)
            for name in names:
                with (manual_folder() / f"{name}.md").open(encoding="utf-8") as page:
                    title = page.readline().strip("# \n")
                self.items[f"{name}.md"] = QListWidgetItem(f"   {title}", self.contents)

    def _show_page(self, chosen: QListWidgetItem) -> None:
        for name, item in self.items.items():
            if item is chosen and self.browser.source().fileName() != name:
                self.browser.setSource(QUrl.fromLocalFile(manual_folder() / name))

    def _followed(self, source: QUrl) -> None:
        if source.fileName() in self.items:
            self.contents.setCurrentItem(self.items[source.fileName()])
        _add_spacing(self.browser.document())
        _add_anchors(self.browser.document())
        self.browser.scrollToAnchor(source.fragment())


def anchor(heading: str) -> str:
    """What follows the # in a link to this heading, as GitHub makes it."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _add_anchors(document: QTextDocument) -> None:
    """Qt gives Markdown's headings none."""
    block = document.begin()
    while block.isValid():
        if block.blockFormat().headingLevel():
            cursor, form = QTextCursor(block), QTextCharFormat()
            cursor.movePosition(QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor)
            form.setAnchor(True)
            form.setAnchorNames([anchor(block.text())])
            cursor.mergeCharFormat(form)
        block = block.next()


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
