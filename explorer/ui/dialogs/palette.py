"""One field that finds anything by typing."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import QDialog, QHeaderView, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from explorer.ui.widgets import column, configured, label

SIZE = (780, 400)
LISTING_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
UNAVAILABLE = "It does not apply to the present graph or selection."


@dataclass(frozen=True)
class Entry:
    title: str
    place: str  # its menu, or what kind of thing it is
    run: Callable[[], object] | None  # None while it does not apply
    note: str = ""
    keys: str = ""
    spellings: str = ""


def _words(text: str) -> list[str]:
    """Without case and accents, and with one spelling for colour, centre and the like."""
    plain = "".join(
        sign for sign in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(sign)
    )
    for american, british in (("olor", "olour"), ("center", "centre"), ("ighbor", "ighbour"), ("yze", "yse")):
        plain = plain.replace(american, british)
    return re.findall(r"[^\W_]+", plain)


def ranked(entries: Sequence[Entry], text: str) -> list[Entry]:
    """Those where each typed word begins a word: first by title, then by menu, then by description."""
    described = [
        (each, _words(each.title), _words(f"{each.place} {each.spellings}"), _words(each.note))
        for each in entries
    ]
    known = {word for _, *parts in described for part in parts for word in part}

    def begins(start: str, words: Sequence[str]) -> bool:
        return any(word.startswith(start) for word in words)

    def mended(word: str) -> str:
        return (
            word
            if begins(word, [*known])
            else next(iter(difflib.get_close_matches(word, known, 1, 0.75)), word)
        )

    typed, found = list(map(mended, _words(text))), []
    for each, title, place, note in described:
        for level, words in enumerate((title, title + place, title + place + note)):
            if all(begins(word, words) for word in typed):
                whole = sum(word in title for word in typed)
                found.append(
                    ((title != typed, level, each.run is None, -whole, len(title) if typed else 0), each)
                )
                break
    return [each for _, each in sorted(found, key=lambda pair: pair[0])]


class PaletteDialog(QDialog):
    def __init__(self, parent: QWidget, entries: Callable[[str], Sequence[Entry]]) -> None:
        """`entries` may add some that the typed text names."""
        super().__init__(parent, Qt.WindowType.Popup)
        self._entries = entries
        self.found: list[Entry] = []
        self.field = QLineEdit(placeholderText="A command, a property, or a graph such as Petersen or K3,3")
        self.field.setAccessibleName("Find anything")
        self.list = configured(QTreeWidget(), rootIsDecorated=False, headerHidden=True, columnCount=3)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.setColumnWidth(1, 290)
        self.note = label(role="muted", wrap=True)
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.note.setFixedHeight(2 * self.note.fontMetrics().lineSpacing())
        self.setLayout(column(self.field, self.list, self.note, margin=10))
        self.setStyleSheet("PaletteDialog { border: 1px solid palette(placeholder-text); }")
        self.resize(*SIZE)
        top = parent.mapToGlobal(parent.rect().topLeft())
        self.move(top.x() + (parent.width() - SIZE[0]) // 2, top.y() + 64)
        self.field.textChanged.connect(self._search)
        self.list.currentItemChanged.connect(self._describe)
        self.list.itemClicked.connect(self._choose)
        self.field.setFocus()
        self._search("")

    @property
    def _current(self) -> Entry | None:
        place = self.list.currentIndex().row()
        return self.found[place] if 0 <= place < len(self.found) else None

    def _search(self, text: str) -> None:
        self.list.clear()
        self.found = ranked(self._entries(text), text)
        muted = self.palette().brush(QPalette.ColorRole.PlaceholderText)
        faint = self.palette().brush(QPalette.ColorGroup.Disabled, QPalette.ColorRole.Text)
        for each in self.found:
            item = QTreeWidgetItem(self.list, [each.title, each.place, each.keys])
            for part in range(0 if each.run is None else 1, 3):
                item.setForeground(part, faint if each.run is None else muted)
        self.list.setCurrentIndex(self.list.model().index(0, 0))
        self._describe()

    def _describe(self) -> None:
        entry = self._current
        self.note.setText(
            "Nothing has such a name." if entry is None else entry.note if entry.run else UNAVAILABLE
        )

    def _choose(self) -> None:
        if (entry := self._current) is not None and entry.run is not None:
            self.accept()
            entry.run()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in LISTING_KEYS:
            self.list.keyPressEvent(event)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose()
        else:
            super().keyPressEvent(event)
