"""The analysis panel: classes, distances, colouring and further properties of the current graph."""

from functools import partial

import numpy as np
from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QGridLayout, QSpinBox, QWidget

from explorer.algorithms.distances import METHODS, ComponentDistances
from explorer.explain.highlights import CLIQUE_LOOKS, OVERLAYS, possible
from explorer.model.document import Focus
from explorer.model.edits.changes import Selection
from explorer.properties.scheduler import PLAIN_TASKS
from explorer.runtime.words import counted, duration
from explorer.ui.context import Context
from explorer.ui.highlighter import Highlighter
from explorer.ui.live_analysis import State
from explorer.ui.panels.histogram import Histogram
from explorer.ui.panels.properties import PropertyList
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import STRETCH, ScrollingPanel, button, column, configured, label, row, rule, tooltip

PENDING, INFINITE = "…", "∞"


class AnalysisPanel(ScrollingPanel):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._tab: GraphTab | None = None
        self._charted: tuple[object, int] | None = None

        self.diameter, self.radius, self.chromatic = (label(role="figure") for _ in range(3))
        self.method, self.colouring_note = label(role="muted"), label(role="muted", wrap=True)
        self.disconnected = label(wrap=True)
        self.component = self._spin_box("No. ", "Which component is shown; the largest is the first.")
        self.clique = self._spin_box("No. ", "Which central clique is shown; the largest is the first.")
        self.histogram = Histogram(context)
        self.histogram.picked.connect(self._select_by_eccentricity)
        self.switches = {name: self._switch(name) for name, shown in OVERLAYS.items() if shown.needs}
        self.properties = PropertyList(context, self)
        self.verdicts = {name: each.verdict for name, each in self.properties.rows.items()}
        self.resume = {
            part: button("", partial(self._resume, part), "Go on, without a time limit.")
            for part in PLAIN_TASKS
        }

        diagram = button(
            "Diagram",
            lambda: self.properties.command_requested.emit("inclusions"),
            "Where this graph sits among all the classes.",
        )
        overview = QWidget()
        overview.setLayout(
            column(
                self.properties.summary,
                self.resume["classes"],
                self.properties.pins,
                rule(),
                row(label("Distances", "heading"), STRETCH, self.method, self.resume["distances"]),
                row(
                    label("Diameter"),
                    self.diameter,
                    STRETCH,
                    label("Radius"),
                    self.radius,
                    STRETCH,
                    spacing=8,
                ),
                row(self.disconnected, self.component, grow=0),
                self.histogram,
                _grid(
                    [
                        *(self.switches[name] for name in ("periphery", "centre", "path", "heat", "cliques")),
                        self.clique,
                    ],
                ),
                rule(),
                row(
                    label("Colouring", "heading"),
                    self.chromatic,
                    STRETCH,
                    self.resume["colouring"],
                    spacing=14,
                ),
                self.colouring_note,
                _grid([self.switches["colouring"], self.switches["clique"]]),
                rule(),
            )
        )
        self.properties.searched.connect(overview.setHidden)
        self.findings = QWidget()
        self.findings.setLayout(
            column(row(self.properties.search, diagram), overview, self.properties.folded)
        )
        self.no_vertices = label(
            "No vertices yet. Draw or open a graph, and its classes, distances and colouring show here.",
            wrap=True,
        )
        self.fill(column(self.no_vertices, self.findings, STRETCH, margin=12))
        self.setMinimumWidth(340)
        context.theme_changed.connect(self._recolour)
        context.jobs.changed.connect(self._show_range)

    def follow(self, tab: GraphTab) -> None:
        if self._tab is not None:
            self._tab.live.changed.disconnect(self.refresh)
            self._tab.presenter.changed.disconnect(self.refresh)
        self._tab, self._charted = tab, None
        self.properties.follow(tab)
        tab.live.changed.connect(self.refresh)
        tab.presenter.changed.connect(self.refresh)
        self.refresh()

    @property
    def _highlighter(self) -> Highlighter:
        assert self._tab is not None
        return self._tab.highlighter

    def _switch(self, name: str) -> QCheckBox:
        box = QCheckBox(OVERLAYS[name].title)
        box.setToolTip(tooltip(OVERLAYS[name].description))
        box.clicked.connect(lambda on: self._highlighter.switch(name, on))
        return box

    def _spin_box(self, prefix: str, tip: str) -> QSpinBox:
        box = configured(QSpinBox(), prefix=prefix, keyboardTracking=False)
        box.setToolTip(tooltip(tip))
        box.valueChanged.connect(self._refocus)
        return box

    def _refocus(self) -> None:
        if self._tab is None:
            return
        component = max(self.component.value() - 1, 0)
        same = component == _focus(self._tab).component
        self._tab.model.set_focus(
            Focus(component, self.clique.value() - 1 if same and self.clique.value() else None)
        )
        self.refresh()

    def _resume(self, part: str) -> None:
        if self._tab is not None:
            self._tab.live.run(part)

    def _recolour(self) -> None:
        self._charted = None
        self.refresh()

    def refresh(self) -> None:
        if self._tab is not None:
            self._tab.model.refresh_once(self._show)

    def _show(self) -> None:
        if self._tab is None:
            return
        live, highlights = self._tab.live, self._tab.model.document.highlights
        self.no_vertices.setHidden(self._tab.model.graph.n > 0)
        self.findings.setVisible(self._tab.model.graph.n > 0)
        for name, box in self.switches.items():
            box.setChecked(name in highlights)
        for part, resume in self.resume.items():
            resume.setVisible(live.state[part] is not State.WORKING and not live.is_settled(part))
            resume.setText("Compute" if live.state[part] is State.WAITING else "Keep trying")
        self._show_distances(self._tab)
        self._show_colouring(self._tab)
        self.properties.refresh()

    def _component(self) -> ComponentDistances | None:
        distances = self._tab and self._tab.live.analysis.distances
        if self._tab is None or not distances or not len(distances.components):
            return None
        return distances.components[_focus(self._tab).component]

    def _show_distances(self, tab: GraphTab) -> None:
        distances, component, focus = tab.live.analysis.distances, self._component(), _focus(tab)
        count = 0 if distances is None else len(distances.components)
        self.disconnected.setVisible(count > 1)
        _set_range(self.component, 1, count, focus.component + 1)
        if distances is None or component is None:
            unknown = PENDING if tab.live.state["distances"] is State.WORKING else "?"
            self.diameter.setText(unknown)
            self.radius.setText(unknown)
            self.method.setText("")
            self._show_range()
        else:
            self.diameter.setText(INFINITE if count > 1 else f"{component.diameter:,}")
            self.radius.setText(INFINITE if count > 1 else f"{component.radius:,}")
            self.method.setText(f"{METHODS[distances.method].title}, {duration(tab.live.distance_seconds)}")
            size = counted(len(component.vertices), "vertex", "vertices")
            which = f"Number {focus.component + 1:,}" if focus.component else "The largest"
            self.disconnected.setText(
                f"It has {count:,} components. {which}, shown below, has {size}, "
                f"diameter {component.diameter:,} and radius {component.radius:,}."
            )
        self._show_counts(component, focus)
        if self._charted is None or self._charted[0] is not distances or self._charted[1] != focus.component:
            self._charted = distances, focus.component
            values = np.zeros(0, dtype=int)
            if distances is not None and component is not None:
                values = distances.eccentricity[component.vertices]
            self.histogram.show_values(values)

    def _show_counts(self, component: ComponentDistances | None, focus: Focus) -> None:
        counts, cliques = {}, 0
        if component is not None:
            cliques = len(component.central_cliques.cliques)
            counts = {"periphery": f"{len(component.periphery):,}", "centre": f"{len(component.centre):,}"}
            counts["cliques"] = f"{cliques:,}+" if component.central_cliques.capped else f"{cliques:,}"
        for name in ("periphery", "centre", "cliques"):
            self.switches[name].setText(OVERLAYS[name].title + (f" ({counts[name]})" if counts else ""))
        shown = cliques if cliques > 1 and self.switches["cliques"].isChecked() else 0
        self.clique.setSpecialValueText(
            "All" if cliques <= len(CLIQUE_LOOKS) else f"First {len(CLIQUE_LOOKS)}"
        )
        _set_range(self.clique, 0, shown, 0 if focus.clique is None else focus.clique + 1)

    def _show_range(self) -> None:
        live = self._tab and self._tab.live
        if live and live.analysis.distances is None and (ranges := live.ranges) is not None:
            for shown, (low, high) in ((self.diameter, ranges.diameter), (self.radius, ranges.radius)):
                shown.setText(f"{low:,}" if low == high else f"{low:,}–{high:,}")

    def _select_by_eccentricity(self, least: int, greatest: int) -> None:
        component = self._component()
        if (
            self._tab is not None
            and component is not None
            and (distances := self._tab.live.analysis.distances)
        ):
            values = distances.eccentricity[component.vertices]
            self._tab.model.select(Selection.of(component.vertices[(values >= least) & (values <= greatest)]))

    def _show_colouring(self, tab: GraphTab) -> None:
        colouring, working = tab.live.analysis.colouring, tab.live.state["colouring"] is State.WORKING
        if colouring is None:
            self.chromatic.setText(PENDING if working else "?")
            self.colouring_note.setText("")
        else:
            self.chromatic.setText(colouring.statement)
            pending = " Still searching…" if working and not colouring.proved else ""
            self.colouring_note.setText(colouring.reason + pending)


def _focus(tab: GraphTab) -> Focus:
    return possible(tab.model.document.focus, tab.live.analysis.distances)


def _set_range(box: QSpinBox, least: int, greatest: int, value: int) -> None:
    with QSignalBlocker(box):
        box.setRange(least, max(least, greatest))
        box.setValue(value)
    box.setVisible(greatest > least)


def _grid(widgets: list[QWidget]) -> QGridLayout:
    grid = QGridLayout()
    grid.setSpacing(3)
    for index, widget in enumerate(widgets):
        grid.addWidget(widget, *divmod(index, 2))
    grid.setColumnStretch(0, 1)
    grid.setColumnStretch(1, 1)
    return grid
