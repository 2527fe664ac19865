"""Labelling vertices in order."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QLineEdit

from explorer.model.document import Document
from explorer.model.edits import annotating, labelling
from explorer.model.edits.changes import Edit, Selection
from explorer.runtime.arrays import Longs
from explorer.runtime.errors import ExplorerError
from explorer.runtime.words import counted
from explorer.ui.dialogs import prompts
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import choice, column, configured, label, set_role

NAMES_LOOKED_AT = 1_000


class LabelDialog(QDialog):
    """For the selected vertices, or for all. One alone is mostly just the last that was drawn."""

    def __init__(self, tab: GraphTab) -> None:
        super().__init__(tab)
        self._model = model = tab.model
        self._count = len(_to_label(model.document, model.selection))
        # Numbers are names that nobody chose, and which nobody will miss.
        numbered = all(model.graph.name(v).isdecimal() for v in range(min(model.graph.n, NAMES_LOOKED_AT)))
        self.first = QLineEdit("v_1")
        is_picked = model.selection.ordered and len(model.selection.vertices) > 1
        self.order = choice(labelling.ORDERS, "picked" if is_picked else "clockwise")
        self.rename = configured(QCheckBox("&Rename them too, so that captions agree"), checked=numbered)
        self.maths = configured(QCheckBox("Typeset &mathematics"), checked=model.document.maths or numbered)
        self.setWindowTitle(f"Label {counted(self._count, 'vertex', 'vertices')} in order")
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


def _to_label(document: Document, chosen: Selection) -> Longs:
    return chosen.vertices if len(chosen.vertices) > 1 else np.arange(document.graph.n)


def _labelled(
    first: str, order: str, rename: bool, maths: bool, document: Document, chosen: Selection
) -> Edit | None:
    vertices = _to_label(document, chosen)
    return annotating.together(
        "Label in order",
        labelling.label_in_order(document, labelling.in_order(document, vertices, order), first, rename),
        annotating.setting(document, "maths", maths, ""),
    )
