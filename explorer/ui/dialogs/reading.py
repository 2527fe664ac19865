"""A file with more than one reading: its first lines, and the choices."""

from collections.abc import Callable

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QRadioButton, QWidget

from explorer.formats import Ambiguous, ReadOptions
from explorer.runtime.words import sentence
from explorer.ui.dialogs.prompts import buttons
from explorer.ui.widgets import column, label, without_mnemonics


class ReadingDialog(QDialog):
    def __init__(self, parent: QWidget, problem: Ambiguous, then: Callable[[ReadOptions], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle("How should this be read?")
        preview = QPlainTextEdit(
            readOnly=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap, tabChangesFocus=True
        )
        preview.setPlainText(problem.preview)
        preview.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.choices = [
            QRadioButton(without_mnemonics(sentence(choice.description))) for choice in problem.choices
        ]
        self.choices[0].setChecked(True)
        cause = label(f"{problem.file}: {problem.cause}.", wrap=True)
        self.setLayout(
            column(cause, preview, *self.choices, buttons(self, "Open"), margin=14, spacing=8, grow=1)
        )
        self.resize(620, 400)
        self.choices[0].setFocus()
        options = {radio: choice.options for radio, choice in zip(self.choices, problem.choices, strict=True)}
        self.accepted.connect(lambda: then(options[next(filter(QRadioButton.isChecked, options))]))
