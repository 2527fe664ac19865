"""The status bar, and the banner for messages."""

import time
from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QProgressBar, QPushButton, QStatusBar, QWidget

from explorer.figure.text import one_line
from explorer.properties.analysis import size_summary
from explorer.runtime.words import clipped, counted
from explorer.ui.context import Context
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import IconButton, button, label, row, set_role

# A job that ends sooner would only make the bar flicker.
SECONDS_BEFORE_SHOWN = 0.2
LONGEST_MESSAGE = 900


class StatusBar(QStatusBar):
    def __init__(self, context: Context, *owners: object) -> None:
        """It shows the jobs of these owners, and those of the current tab."""
        super().__init__(sizeGripEnabled=False)
        self._jobs, self._lasting_owners = context.jobs, owners
        self._tab: GraphTab | None = None
        self.summary, self.pointed, self.job = label(), label(role="muted"), label(role="muted")
        self.summary.setIndent(8)
        self.pointed.setIndent(16)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedWidth(140)
        self.cancel = button("Cancel", self.stop_jobs)
        self.setFixedHeight(self.cancel.sizeHint().height() + 5)
        self.addWidget(self.summary)
        self.addWidget(self.pointed, 1)
        self.ways_back: dict[str, QPushButton] = {}
        self._closed, closed = row(spacing=4), QWidget()
        closed.setLayout(self._closed)
        for widget in (self.job, self.bar, self.cancel, closed):
            self.addPermanentWidget(widget)
        context.jobs.changed.connect(self._show_jobs)
        self._show_jobs()

    def follow(self, tab: GraphTab) -> None:
        if self._tab is not None:
            self._tab.model.selection_changed.disconnect(self._show_size)
            self._tab.canvas.hovered.disconnect(self._show_vertex)
            self._tab.pages_changed.disconnect(self._show_ways_back)
        self._tab = tab
        tab.pages_changed.connect(self._show_ways_back)
        self._show_ways_back()
        tab.model.selection_changed.connect(self._show_size)
        tab.canvas.hovered.connect(self._show_vertex)
        self._show_size()
        self._show_jobs()

    def stop_jobs(self) -> None:
        self._jobs.stop(*self._owners())

    def _owners(self) -> list[object]:
        return [*self._lasting_owners, *(self._tab.job_owners if self._tab else ())]

    def _show_ways_back(self) -> None:
        for old in self.ways_back.values():
            old.hide()
            old.deleteLater()
        ways = self._tab.ways_back if self._tab else {}
        self.ways_back = {title: button(f"Reopen: {title}", reopen) for title, reopen in ways.items()}
        for made in self.ways_back.values():
            self._closed.addWidget(made)

    def _show_size(self) -> None:
        if self._tab is None:
            return
        selection = self._tab.model.selection
        counts = (len(selection.vertices), "vertex", "vertices"), (len(selection.edges), "edge", "edges")
        chosen = " and ".join(counted(*count) for count in counts if count[0])
        size = size_summary(self._tab.model.graph)
        self.summary.setText(f"{size}  ·  {chosen} selected" if chosen else size)
        self.pointed.clear()

    def _show_vertex(self, vertex: int) -> None:
        if self._tab is None or vertex < 0:
            self.pointed.clear()
            return
        graph, distances = self._tab.canvas.scene.document.graph, self._tab.live.analysis.distances
        text = f"{one_line(graph.name(vertex))[:40]}: degree {graph.degrees[vertex]}"
        if distances is not None and self._tab.canvas.shows_own_graph:
            text += f", eccentricity {distances.eccentricity[vertex]}"
        self.pointed.setText(text)

    def _show_jobs(self) -> None:
        latest_start = time.monotonic() - SECONDS_BEFORE_SHOWN
        jobs = [job for job in self._jobs.active(*self._owners()) if job.title and job.started < latest_start]
        for widget in (self.job, self.bar, self.cancel):
            widget.setVisible(bool(jobs))
        if jobs:
            job = jobs[-1]
            doing = (job.text or job.title)[:60]
            self.job.setText(f"{doing} (and {len(jobs) - 1} more)" if len(jobs) > 1 else doing)
            self.bar.setMaximum(0 if job.fraction is None else 1000)
            self.bar.setValue(round(1000 * (job.fraction or 0)))


class Banner(QFrame):
    """Says what happened without stopping the user."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.text = label(wrap=True)
        self._action: Callable[[], object] = self.hide
        self.button = button("", lambda: self._action())
        self.setLayout(
            row(self.text, self.button, IconButton(context, "x", "Dismiss", self.hide), margin=4, grow=0)
        )
        self.text.setIndent(8)
        self.hide()
        context.noticed.connect(self._show)
        context.offered.connect(self._offer)

    def _offer(self, text: str, action: Callable[[], object]) -> None:
        self._action = action
        self.button.setText(text)
        self.button.show()

    def _show(self, text: str, is_error: bool) -> None:
        self.text.setText(clipped(text, LONGEST_MESSAGE))
        self.button.hide()
        self._action = self.hide
        set_role(self, "alarm" if is_error else "notice")
        self.show()
