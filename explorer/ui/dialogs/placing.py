"""Asks by which two columns the vertices are to be placed, and places them."""

import re

from PySide6.QtWidgets import QDialog, QFormLayout

from explorer.algorithms.layout.by_columns import SCALES, Placement, place_by
from explorer.model.values import as_numbers
from explorer.properties.analysis import vertex_columns
from explorer.runtime.errors import ExplorerError
from explorer.runtime.words import counted
from explorer.ui.dialogs import prompts
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import choice

USUAL_NAMES = {"map": ("lon|long|lng|longitude", "lat|latitude"), "equal": ("x", "y")}


class PlacingDialog(QDialog):
    def __init__(self, tab: GraphTab, names: list[str]) -> None:
        super().__init__(tab)
        self.setWindowTitle("Place by two columns")
        self._tab = tab
        scale, across, up = _guess(names)
        titles = {name: name[:40] for name in names}
        self.across, self.up, self.scale = choice(titles, across), choice(titles, up), choice(SCALES, scale)
        form = QFormLayout(self)
        form.addRow("&Across", self.across)
        form.addRow("&Up", self.up)
        form.addRow("&Scale", self.scale)
        form.addRow(prompts.buttons(self, "Place"))
        self.accepted.connect(self._place)

    def _place(self) -> None:
        tab, names, scale = (
            self._tab,
            (self.across.currentData(), self.up.currentData()),
            self.scale.currentData(),
        )
        analysis, attributes = tab.live.analysis, tab.model.document.attributes("vertex")

        def work(_: object) -> Placement:
            columns = vertex_columns(analysis, attributes)
            if missing := set(names) - set(columns):
                raise ExplorerError(f"The column {min(missing)} has not been computed yet.")
            return place_by(as_numbers(columns[names[0]]), as_numbers(columns[names[1]]), scale)

        def show(placement: Placement) -> None:
            tab.move_smoothly(placement.positions, "Place by columns")
            remarks = (
                ("Without both numbers, and so set in rows below", placement.missing),
                ("On the place of another, and so set beside it", placement.shared),
            )
            told = [f"{text}: {counted(count, 'vertex', 'vertices')}." for text, count in remarks if count]
            if told:
                tab.context.tell(" ".join(told))

        tab.run("layout", "Placing", work, show)


def _guess(names: list[str]) -> tuple[str, str, str]:
    for scale, patterns in USUAL_NAMES.items():
        across, up = ([name for name in names if re.fullmatch(usual, name, re.I)] for usual in patterns)
        if across and up:
            return scale, across[0], up[0]
    return "square", names[0], names[1]
