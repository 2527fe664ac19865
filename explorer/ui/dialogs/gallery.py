"""The gallery: examples to open, and generators with their parameters."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QDialog, QFormLayout, QListWidget, QListWidgetItem, QSpinBox, QWidget

from explorer.algorithms.generators import FAMILIES, Family, generate
from explorer.algorithms.layout.placing import laid_out
from explorer.explain.gallery import EXAMPLES, Example
from explorer.explain.highlights import analysed_picture
from explorer.figure.backends.raster import Pixels
from explorer.figure.page import shown_document
from explorer.figure.palette import Palette
from explorer.model.document import Document
from explorer.runtime.progress import Progress
from explorer.ui.context import Context
from explorer.ui.dialogs.prompts import buttons
from explorer.ui.thumbnails import thumbnail_pixels, to_pixmap
from explorer.ui.widgets import STRETCH, column, configured, label, row, tooltip

THUMBNAIL = (156, 112)
Entry = Example | Family
# Opens what the function makes, under a title and with a line on what to notice.
Opener = Callable[[Callable[[Progress], Document], str, str], object]


def _section(entry: Entry) -> str:
    return entry.section if isinstance(entry, Example) else f"Generate: {entry.section}"


class GalleryDialog(QDialog):
    def __init__(self, parent: QWidget, context: Context, opener: Opener, family: str | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Gallery")
        self._context, self._opener = context, opener
        self._sections: dict[str, list[Entry]] = {}
        entries: list[Entry] = [*EXAMPLES, *FAMILIES.values()]
        for entry in entries:
            self._sections.setdefault(_section(entry), []).append(entry)
        self.numbers: list[QSpinBox] = []
        self.sections = configured(QListWidget(), spacing=3, wordWrap=True)
        self.sections.addItems(list(self._sections))
        self.sections.setFixedWidth(225)
        self.entries = configured(
            QListWidget(), viewMode=QListWidget.ViewMode.IconMode, wordWrap=True, uniformItemSizes=True
        )
        self.entries.setMovement(QListWidget.Movement.Static)
        self.entries.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.entries.setIconSize(QSize(*THUMBNAIL))
        self.entries.setSpacing(4)
        self.title, self.notice = label(role="heading", wrap=True), label(wrap=True)
        self.form = QFormLayout()
        details = QWidget()
        details.setLayout(row(column(self.title, self.notice, STRETCH), self.form, spacing=16, grow=0))
        details.setMinimumHeight(96)
        right = column(self.entries, details, buttons(self, "Open"), spacing=10, grow=0)
        self.setLayout(row(self.sections, right, margin=14, spacing=12))
        self.resize(1010, 620)
        self.sections.currentRowChanged.connect(self._show_section)
        self.entries.currentRowChanged.connect(self._show_entry)
        self.entries.itemDoubleClicked.connect(self.accept)
        self.accepted.connect(self._open)
        self.finished.connect(self._stop)
        self.go_to(EXAMPLES[0] if family is None else FAMILIES[family])

    def go_to(self, entry: Entry) -> None:
        self.sections.setCurrentRow(list(self._sections).index(_section(entry)))
        self.entries.setCurrentRow(self._listed.index(entry))
        (self.numbers[0] if self.numbers else self.entries).setFocus()

    @property
    def _listed(self) -> list[Entry]:
        return self._sections[self.sections.currentItem().text()]

    def _stop(self) -> None:
        self._context.jobs.drop(self)

    def _show_section(self) -> None:
        listed, palette, ratio = self._listed, self._context.theme.palette, self.devicePixelRatioF()
        blank = QPixmap(*THUMBNAIL)
        blank.fill(Qt.GlobalColor.transparent)
        self.entries.clear()
        for entry in listed:
            item = QListWidgetItem(QIcon(blank), entry.title, self.entries)
            item.setSizeHint(QSize(THUMBNAIL[0] + 16, THUMBNAIL[1] + 44))
        self.entries.setCurrentRow(0)

        def show(result: tuple[int, Pixels]) -> None:
            icon, pixmap = QIcon(), to_pixmap(result[1], ratio)
            for mode in (QIcon.Mode.Normal, QIcon.Mode.Selected):
                icon.addPixmap(pixmap, mode)
            self.entries.item(result[0]).setIcon(icon)

        self._context.jobs.stream(self, "thumbnails", "", partial(_thumbnails, listed, palette, ratio), show)

    def _show_entry(self, index: int) -> None:
        if index < 0:
            return
        entry = self._listed[index]
        self.title.setText(entry.title)
        self.notice.setText(entry.notice if isinstance(entry, Example) else entry.description)
        while self.form.rowCount():
            self.form.removeRow(0)
        self.numbers = []
        if isinstance(entry, Family):
            for parameter in entry.parameters:
                self._add_number(
                    parameter.name,
                    parameter.description,
                    parameter.minimum,
                    parameter.maximum,
                    parameter.default,
                )
            if entry.seeded:
                self._add_number("seed", "The same seed gives the same graph.", 0, 2**31 - 1, 0)

    def _add_number(self, name: str, description: str, least: int, greatest: int, value: int) -> None:
        number = configured(QSpinBox(), minimum=least, maximum=greatest)
        number.setValue(value)
        number.setToolTip(tooltip(description))
        self.form.addRow(name.replace("_", " ").capitalize(), number)
        self.numbers.append(number)

    def _open(self) -> None:
        entry = self._listed[max(self.entries.currentRow(), 0)]
        if isinstance(entry, Example):
            self._opener(lambda _: entry.document(), entry.title, entry.notice)
            return
        values = [number.value() for number in self.numbers]
        seed = values.pop() if entry.seeded else 0
        title = f"{entry.title} ({', '.join(map(str, values))})"
        self._opener(lambda progress: generate(entry.name, values, seed, progress), title, "")


def _thumbnails(
    entries: list[Entry], palette: Palette, ratio: float, progress: Progress
) -> Iterator[tuple[int, Pixels]]:
    for index, entry in enumerate(entries):
        document = laid_out(
            entry.document() if isinstance(entry, Example) else generate(entry.name), progress=progress
        )
        picture = analysed_picture(document.graph, document.highlights, progress=progress)
        yield (
            index,
            thumbnail_pixels(
                shown_document(document, picture), picture.marks, palette, THUMBNAIL, ratio, progress
            ),
        )
