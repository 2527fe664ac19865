"""Labelling vertices in order."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QLineEdit

from explorer.model.document import Document
from explorer.model.edits import annotating, labelling
from explorer.model.edits.changes import Edit, Selection
from explorer.runtime.errors import ExplorerError
from explorer.ui.dialogs import prompts
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import choice, column, configured, label, set_role

NAMES_LOOKED_AT = 1_000


class LabelDialog(QDialog):
    """For the selected vertices or, without any, for all."""

    def __init__(self, tab: GraphTab) -> None:
        super().__init__(tab)
        self.setWindowTitle("Label in order")
        self._model = model = tab.model
        self._count = len(model.selection.vertices) or model.graph.n
        # Numbers are names that nobody chose, and which nobody will miss.
        numbered = all(model.graph.name(v).isdecimal() for v in range(min(model.graph.n, NAMES_LOOKED_AT)))
        self.first = QLineEdit("v_1")
        self.order = choice(labelling.ORDERS, "picked" if model.selection.ordered else "clockwise")
        self.rename = configured(QCheckBox("&Rename them too, so that captions agree"), checked=numbered)
        self.maths = configured(QCheckBox("Typeset &mathematics"), checked=model.document.maths or numbered)
        self.preview = label(wrap=True)
        self._buttons = prompts.buttons(self, "Label")
        form = QFormLayout()
        form.addRow("&First label", self.first)
        form.addRow("&Order", self.order)
        self.setLayout(
            column(form, self.preview, self.rename, self.maths, self._buttons, margin=14, spacing=10)
        )
        self.first.textChanged.connect(self._refresh)
        self.first.selectAll()
        self.first.setFocus()
        self.accepted.connect(self._label)
        self._refresh()

    def _refresh(self) -> None:
        try:
            labels = labelling.sequence(self.first.text().strip(), min(self._count, 4))
            text, role = ", ".join(labels) + (", …" if self._count > len(labels) else ""), "muted"
        except ExplorerError as error:
            text, role = str(error), "problem"
        self.preview.setText(text)
        set_role(self.preview, role)
        self._buttons.buttons()[0].setEnabled(role != "problem")

    def _label(self) -> None:
        choices = self.first.text(), self.order.currentData(), self.rename.isChecked(), self.maths.isChecked()
        self._model.edit(partial(_labelled, *choices))


def _labelled(
    first: str, order: str, rename: bool, maths: bool, document: Document, chosen: Selection
) -> Edit | None:
    vertices = chosen.vertices if len(chosen.vertices) else np.arange(document.graph.n)
    return annotating.together(
        "Label in order",
        labelling.label_in_order(document, labelling.in_order(document, vertices, order), first, rename),
        annotating.setting(document, "maths", maths, ""),
    )
