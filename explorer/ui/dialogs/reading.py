"""How a file should be read: a choice among its readings, or every option of a table."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QRadioButton,
    QSpinBox,
    QWidget,
)

from explorer.formats import Ambiguous, ReadOptions, TableReading
from explorer.formats.common.decoding import CODE_PAGES
from explorer.formats.common.options import without_flags
from explorer.formats.workbooks import NO_SHEET
from explorer.runtime.words import sentence
from explorer.ui.dialogs.prompts import buttons
from explorer.ui.widgets import choice, column, label, row, without_mnemonics

Then = Callable[[ReadOptions], object]

_PREVIEW_LINES = 40
_KINDS = {
    "edgelist": "An edge on each row",
    "adjlist": "A vertex, then its neighbours",
    "matrix": "An adjacency matrix",
}
_KINDS_OF_TEXT = {"edge_index": "An edge in each column", "sif": "A vertex, a relation, its neighbours"}
_SEPARATORS = {
    "tab": "Tabs",
    "space": "Spaces",
    "comma": "Commas",
    "semicolon": "Semicolons",
    "|": "Bars",
    "colon": "Colons",
    "/": "Slashes",
}


def _preview(text: str) -> QPlainTextEdit:
    preview = QPlainTextEdit(
        readOnly=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap, tabChangesFocus=True
    )
    preview.setPlainText(text)
    preview.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    return preview


class ReadingDialog(QDialog):
    """`otherwise` is offered as a last choice."""

    def __init__(
        self, parent: QWidget, problem: Ambiguous, then: Then, otherwise: Callable[[], object] | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("How should this be read?")
        actions = {
            QRadioButton(without_mnemonics(sentence(each.description))): partial(then, each.options)
            for each in problem.choices
        } | ({} if otherwise is None else {QRadioButton("In another way…"): otherwise})
        self.choices = list(actions)
        self.choices[0].setChecked(True)
        cause = label(without_flags(f"{problem.file}: {problem.cause}."), wrap=True)
        parts = cause, _preview(problem.preview), *self.choices, buttons(self, "Open")
        self.setLayout(column(*parts, margin=14, spacing=8, grow=1))
        self.resize(620, 400)
        self.choices[0].setFocus()
        self.accepted.connect(lambda: actions[next(filter(QRadioButton.isChecked, actions))]())


class TableDialog(QDialog):
    def __init__(self, parent: QWidget, reading: TableReading, then: Then) -> None:
        super().__init__(parent)
        self.setWindowTitle("Read differently")
        self._options = options = reading.options
        self.columns = QLineEdit(options.columns or "", placeholderText="Such as 2,3 or from,to")
        self.skip = QSpinBox(maximum=1_000_000)
        self.skip.setSpecialValueText("Automatic")
        self.skip.setValue(int(options.skip) if options.skip and options.skip.isdecimal() else 0)
        self.lists: dict[str, QComboBox] = {}
        left, right = QFormLayout(), QFormLayout()
        left.addRow("&Content", self._list("format", _KINDS | ({} if reading.sheets else _KINDS_OF_TEXT)))
        left.addRow(
            "&First row", self._list("header", {"yes": "Names the columns", "no": "Is part of the graph"})
        )
        left.addRow("&Ends in columns", self.columns)
        left.addRow("&Lines to skip", self.skip)
        if reading.sheets:
            sheets = {title: title for title in reading.sheets}
            right.addRow("&Sheet of edges", self._list("sheet", sheets))
            right.addRow("Sheet of &vertices", self._list("nodes", sheets | {NO_SHEET: "None"}))
        else:
            right.addRow("&Separator", self._list("separator", _SEPARATORS))
            right.addRow("E&ncoding", self._list("encoding", {"utf-8": "UTF-8"} | CODE_PAGES))
        right.addRow(
            "Lines with # &are", self._list("comments", {"yes": "Comments", "no": "Part of the graph"})
        )
        lines = reading.preview.split("\n")[:_PREVIEW_LINES]
        preview = _preview("\n".join(text[:200] for text in lines))
        state = label(
            f"It was read as {reading.layout}." if reading.layout else "The file begins:", wrap=True
        )
        form = row(left, right, spacing=20)
        self.setLayout(
            column(state, preview, form, buttons(self, "Read again"), margin=14, spacing=10, grow=1)
        )
        self.resize(680, 440)
        self.lists["format"].setFocus()
        self.accepted.connect(lambda: then(self._chosen()))

    def _list(self, field: str, items: dict[str, str]) -> QComboBox:
        current = getattr(self._options, field) or ""
        others = {current: current} if current and current not in items else {}
        self.lists[field] = choice({"": "Automatic"} | items | others, current)
        return self.lists[field]

    def _chosen(self) -> ReadOptions:
        values = {field: box.currentData() for field, box in self.lists.items()}
        values |= {"columns": self.columns.text().strip(), "skip": self.skip.value()}
        return replace(
            self._options, **{field: str(value) if value else None for field, value in values.items()}
        )
