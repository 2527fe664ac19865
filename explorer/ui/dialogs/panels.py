"""Exporting a figure of several panels, taken from open tabs, their witnesses and their steps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QListWidget, QMenu, QPushButton, QSpinBox

from explorer.explain.highlights import OVERLAYS, analysed_picture, highlight_of, highlight_picture, needed
from explorer.figure.marks import PANEL_LETTERS, Picture
from explorer.figure.page import FigureOptions
from explorer.figure.shown_by import computed_marks, with_columns
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress
from explorer.ui.dialogs.export import ExportDialog, PictureMaker, remembered_options
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import button, column, configured, label, row, without_mnemonics

LIST_WIDTH = 240


@dataclass(eq=False)
class Panel:
    """It shows its tab's document as that is now. Highlights follow an edit; other pictures cannot."""

    tab: GraphTab
    name: str
    highlights: tuple[str, ...] | None = ()
    picture: Picture | None = None
    graph: Graph | None = None  # that the picture was made for
    title: str = ""

    @classmethod
    def of_picture(cls, tab: GraphTab, picture: Picture) -> "Panel":
        return cls(tab, picture.title, None, picture, tab.model.graph)

    @classmethod
    def of_canvas(cls, tab: GraphTab) -> "Panel":
        if tab.presenter.pinned is not None:
            return cls.of_picture(tab, tab.presenter.pinned)
        highlights = tab.model.document.highlights
        return cls(tab, tab.presenter.picture.title or ("highlighted" if highlights else ""), highlights)

    @property
    def is_outdated(self) -> bool:
        return self.highlights is None and self.graph != self.tab.model.graph

    def maker(self, with_own_title: bool) -> PictureMaker:
        document, analysis = self.tab.model.document, self.tab.live.analysis
        names, title = self.highlights, self.title

        def make(progress: Progress) -> Picture:
            picture = self.picture
            if names is not None and analysis.results.keys() >= set(needed(names)):
                picture = highlight_picture(analysis, names, document.focus, progress)
            elif names is not None and self.graph is not document.graph:
                picture = analysed_picture(document.graph, names, progress=progress, focus=document.focus)
                self.picture, self.graph = picture, document.graph
            assert picture is not None
            shown = title or (picture.title if with_own_title else "")
            if picture.document is None:
                picture = replace(
                    with_columns(picture, computed_marks(document, analysis)), document=document
                )
            return replace(picture, title=shown)

        return make


class PanelsDialog(ExportDialog):
    """It edits the list `panels`, so that the figure is still there when the dialog is opened again."""

    def __init__(
        self,
        tab: GraphTab,
        panels: list[Panel],
        tabs: Sequence[GraphTab],
        steps_of: Callable[[GraphTab], Sequence[Picture]],
    ) -> None:
        self._panels, self._steps_of = panels, steps_of
        tabs = [each for each in tabs if each.model.graph.n]
        lost = [panel for panel in panels if panel.is_outdated]
        panels[:] = [panel for panel in panels if panel not in lost] or map(Panel.of_canvas, tabs)
        del panels[len(PANEL_LETTERS) :]
        context, start = tab.context, remembered_options(tab.context)
        self.columns = configured(QSpinBox(), maximum=len(PANEL_LETTERS), specialValueText="Automatic")
        self.columns.setValue(start.columns)
        self.one_scale = configured(QCheckBox("One &scale"), checked=start.one_scale)
        self.own_titles = QCheckBox("Titles of witnesses and ste&ps")
        self.own_titles.setChecked(context.flag("figure/own_titles", True))
        super().__init__(tab)
        self.setWindowTitle("Export a figure of several panels")

        self.list = configured(QListWidget(), accessibleName="Panels", minimumWidth=LIST_WIDTH)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.title = QLineEdit()
        self.add = configured(QPushButton("&Add"), autoDefault=False)
        self.add.setMenu(menu := QMenu(self))
        for each in tabs:
            self._offer(each, menu.addMenu(without_mnemonics(each.model.name)) if len(tabs) > 1 else menu)
        self.remove = button("Remo&ve", self._remove)
        self.up, self.down = button("&Up", partial(self._move, -1)), button("&Down", partial(self._move, 1))
        form = QFormLayout()
        form.addRow("&Title", self.title)
        form.addRow("C&olumns", self.columns)
        side = column(self.list, row(self.add, self.remove), row(self.up, self.down), form, grow=0)
        for check in (self.one_scale, self.own_titles):
            side.addWidget(check)
            check.toggled.connect(self._refresh)
        if lost:
            names = "; ".join(panel.name for panel in lost)
            side.insertWidget(0, label(f"Left out, since the graph was edited: {names}", "muted", wrap=True))
        self.body.insertLayout(0, side)
        self.columns.valueChanged.connect(self._refresh)
        self.list.currentRowChanged.connect(self._follow_row)
        self.title.textEdited.connect(self._retitle)
        self.finished.connect(self._remember)
        self._show_list(0)

    @property
    def options(self) -> FigureOptions:
        return replace(super().options, columns=self.columns.value(), one_scale=self.one_scale.isChecked())

    def _maker(self) -> PictureMaker:
        makers = [panel.maker(self.own_titles.isChecked()) for panel in self._panels]
        return lambda progress: Picture("", "", panels=tuple(make(progress) for make in makers))

    def _has_caption(self) -> bool:
        return True

    def _remember(self) -> None:
        super()._remember()
        self._context.settings.setValue("figure/own_titles", self.own_titles.isChecked())

    def _offer(self, tab: GraphTab, menu: QMenu) -> None:
        def entry(within: QMenu, text: str, *panels: Panel) -> None:
            within.addAction(without_mnemonics(text)).triggered.connect(lambda: self._add(panels))

        entry(menu, "The graph alone", Panel(tab, ""))
        entry(menu, "As on the canvas", Panel.of_canvas(tab))
        highlights, witnesses = menu.addMenu("A highlight"), menu.addMenu("A witness")
        for name, overlay in OVERLAYS.items():
            if overlay.needs is not None:
                entry(highlights, overlay.title, Panel(tab, overlay.title, (name,)))
        for kind, answer in tab.live.analysis.answers():
            if answer.witnesses:
                entry(witnesses, kind.statement(answer), Panel(tab, kind.title, (highlight_of(kind),)))
        witnesses.setEnabled(not witnesses.isEmpty())
        steps, within = [Panel.of_picture(tab, step) for step in self._steps_of(tab)], menu.addMenu("A step")
        within.setEnabled(bool(steps))
        if len(steps) <= len(PANEL_LETTERS):
            entry(within, "All steps", *steps)
        for number, step in enumerate(steps, 1):
            entry(within, f"{number}. {step.name}", step)
        for long in (witnesses, within):
            long.setStyleSheet("QMenu { menu-scrollable: 1; }")

    def _add(self, panels: Sequence[Panel]) -> None:
        if len(self._panels) + len(panels) > len(PANEL_LETTERS):
            self.measures.setText(f"A figure has at most {len(PANEL_LETTERS)} panels.")
            return
        self._panels += map(replace, panels)
        self._show_list(len(self._panels) - 1)

    def _remove(self) -> None:
        del self._panels[at := self.list.currentRow()]
        self._show_list(min(at, len(self._panels) - 1))

    def _move(self, step: int) -> None:
        at = self.list.currentRow()
        self._panels.insert(at + step, self._panels.pop(at))
        self._show_list(at + step)

    def _retitle(self, text: str) -> None:
        self._panels[self.list.currentRow()].title = text
        self._refresh()

    def _show_list(self, current: int) -> None:
        with QSignalBlocker(self.list):
            self.list.clear()
            for letter, panel in zip(PANEL_LETTERS, self._panels, strict=False):
                self.list.addItem(
                    f"({letter}) " + ": ".join(filter(None, (panel.tab.model.name, panel.name)))
                )
        self.list.setCurrentRow(current)
        self._refresh()

    def _follow_row(self, at: int) -> None:
        self.title.setText(self._panels[at].title)
        self.up.setEnabled(at > 0)
        self.down.setEnabled(at < len(self._panels) - 1)
        self.remove.setEnabled(len(self._panels) > 1)
