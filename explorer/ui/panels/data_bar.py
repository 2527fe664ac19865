"""Above the vertex table: which columns decide how the vertices look, and commands for attributes."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QLabel, QMenu, QWidget

from explorer.figure.shown_by import chosen_by, takes_the_colours
from explorer.model.columns import attribute
from explorer.model.edits import annotating
from explorer.model.values import column_names, needed_results
from explorer.ui.dialogs import prompts
from explorer.ui.dialogs.placing import PlacingDialog
from explorer.ui.live_analysis import State
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import STRETCH, button, row

# For each field of `ShownBy`: its title, and what it means to choose no column.
ASPECTS = {"label": ("Label by", "Name"), "colour": ("Colour by", "Nothing"), "size": ("Size by", "Nothing")}


def show_by(tab: GraphTab, aspect: str, name: str | None) -> None:
    title = f"{ASPECTS[aspect][0]} a column"
    tab.model.edit(
        lambda document, _: annotating.setting(document, "shown_by", chosen_by(document, aspect, name), title)
    )
    if aspect == "colour" and name is not None and takes_the_colours(tab.presenter.picture.marks):
        tab.context.tell("A highlight colours the vertices now. The column shows once that is switched off.")
    for task in needed_results([name], tab.model.document.attributes("vertex")):
        if tab.live.state[task] is State.WAITING and task not in tab.live.analysis.results:
            tab.live.run(task, 10 if task == "colouring" else None)


def ask_placing(tab: GraphTab) -> None:
    prompts.present(PlacingDialog(tab, column_names(tab.model.document.attributes("vertex"))))


def ask_new_attribute(tab: GraphTab) -> None:
    def add(name: str) -> None:
        tab.model.edit(lambda document, _: annotating.add_attribute(document, "vertex", name))

    prompts.ask_text(tab, "Add attribute", "Its name:", "", add)


def column_menu(tab: GraphTab, name: str | None, parent: QWidget) -> QMenu:
    """For the heading of a column; None is that of the names."""
    menu, column = QMenu(parent), attribute("vertex", name or "")

    def rename(new: str) -> None:
        tab.model.edit(lambda document, _: annotating.rename_attribute(document, column, new))

    for aspect, (title, _) in ASPECTS.items():
        if name is not None or aspect == "label":
            menu.addAction(f"{title} this column", partial(show_by, tab, aspect, name))
    menu.addSeparator()
    menu.addAction("Add attribute…", partial(ask_new_attribute, tab))
    if name is not None and column in tab.model.document.columns:
        menu.addAction(
            "Rename…", partial(prompts.ask_text, tab, "Rename attribute", "Its name:", name, rename)
        )
        menu.addAction("Delete", lambda: tab.model.edit(lambda d, _: annotating.delete_attribute(d, column)))
    menu.aboutToHide.connect(menu.deleteLater)
    return menu


class DataBar(QWidget):
    def __init__(self, tab: GraphTab) -> None:
        super().__init__()
        self._tab = tab
        self._names: list[str] = []
        self.choices: dict[str, QComboBox] = {}
        parts: list[QWidget] = []
        for aspect, (title, _) in ASPECTS.items():
            box = self.choices[aspect] = QComboBox()
            box.setAccessibleName(title)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(7)
            box.activated.connect(partial(self._choose, aspect))
            parts += QLabel(title), box
        self.place = button("Place by…", partial(ask_placing, tab), "Two columns as coordinates")
        self.add = button("Add attribute…", partial(ask_new_attribute, tab))
        self.setLayout(row(*parts, self.place, STRETCH, self.add, margin=4))
        self.refresh()

    def _choose(self, aspect: str, index: int) -> None:
        show_by(self._tab, aspect, self._names[index - 1] if index else None)
        self.refresh()  # the choice may have been refused

    def refresh(self) -> None:
        document = self._tab.model.document
        names = column_names(document.attributes("vertex"))
        for aspect, box in self.choices.items():
            if names != self._names:
                box.clear()
                box.addItems([ASPECTS[aspect][1], *(name[:40] for name in names)])
            chosen = getattr(document.shown_by, aspect)
            box.setCurrentIndex(names.index(chosen) + 1 if chosen in names else 0)
        self._names = names
        self.place.setEnabled(document.graph.n > 0)
