"""Asks for two families of sets."""

from collections.abc import Callable

from PySide6.QtWidgets import QDialog, QLineEdit, QPlainTextEdit, QWidget

from explorer.explain.disjoint_sets import Sets, elements_in, family_in
from explorer.runtime.errors import ExplorerError
from explorer.ui.context import Context
from explorer.ui.dialogs.prompts import buttons
from explorer.ui.widgets import column, label, row

EXAMPLE = {"A": "{1, 2}\n{2, 3}\n{1, 4}", "B": "{1, 3}\n{2, 4}\n{3, 4}", "further": "5"}


class FamiliesDialog(QDialog):
    """It remembers what was typed, so that one set can be changed and the graph built again."""

    def __init__(
        self, parent: QWidget, context: Context, then: Callable[[Sets, Sets, list[str]], object]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Split graph from two families of sets")
        self._context, self._then = context, then
        typed = {key: context.text(f"families/{key}", text) for key, text in EXAMPLE.items()}
        self.families = {name: QPlainTextEdit(typed[name], tabChangesFocus=True) for name in "AB"}
        self.further = QLineEdit(typed["further"])
        self.problem = label(role="problem", wrap=True)
        question = (
            "Is some set of A disjoint from some set of B? The diameter of a split graph tells. Write the "
            "sets in braces, or one on each line."
        )
        fields = row(*(column(label(f"Family {name}"), field) for name, field in self.families.items()))
        further = row(label("Elements that are in no set"), self.further)
        parts = label(question, wrap=True), fields, further, self.problem, buttons(self, "Build")
        self.setLayout(column(*parts, margin=14, spacing=10))
        self.resize(520, 360)

    def accept(self) -> None:
        typed = {name: field.toPlainText() for name, field in self.families.items()}
        try:
            first, second = (family_in(text, name) for name, text in typed.items())
        except ExplorerError as error:
            self.problem.setText(f"{error}.")
            return
        for key, text in (*typed.items(), ("further", self.further.text())):
            self._context.settings.setValue(f"families/{key}", text)
        super().accept()
        self._then(first, second, elements_in(self.further.text()))
