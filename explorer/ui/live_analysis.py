"""Keeps the analysis of an open graph up to date."""

import time
from collections import deque
from collections.abc import Iterator
from enum import Enum, auto

from PySide6.QtCore import QObject, QTimer, Signal

from explorer.algorithms.colouring.chromatic_number import Colouring
from explorer.properties.analysis import PARTS, Analysis, Finding, findings
from explorer.runtime.progress import Progress
from explorer.ui.open_graph import OpenGraph

TITLES = {"distances": "Measuring distances", "colouring": "Colouring", "classes": "Recognising classes"}
TIME_LIMITS = {"distances": None, "colouring": 10.0, "classes": 60.0}
# Past this size each part takes so much memory that it waits to be asked for.
MOST_VERTICES_UNASKED = 300_000
QUIET_MILLISECONDS = 30


class State(Enum):
    WAITING = auto()  # not started, or stopped
    WORKING = auto()
    DONE = auto()


class LiveAnalysis(QObject):
    changed = Signal()

    def __init__(self, model: OpenGraph) -> None:
        super().__init__(model)
        self._model = model
        self._jobs = model.context.jobs
        self._timer = QTimer(self, singleShot=True, interval=QUIET_MILLISECONDS)
        self._timer.timeout.connect(self._start_all)
        model.graph_changed.connect(self._restart)
        model.context.options_changed.connect(self._follow_option)
        self._restart()

    def _follow_option(self) -> None:
        if not self._started_unasked and self._starts_unasked and not self.is_settled("distances"):
            self._restart()

    @property
    def _starts_unasked(self) -> bool:
        return self._model.context.flag("live", True) and self._model.graph.n <= MOST_VERTICES_UNASKED

    def _restart(self) -> None:
        self.stop()
        self._started_unasked: bool = self._starts_unasked
        live = self._started_unasked
        self.analysis = Analysis(self._model.graph, notes=self._model.document.notes)
        self.state = dict.fromkeys(PARTS, State.WORKING if live else State.WAITING)
        self._ranges: deque[tuple[int, int]] = deque(maxlen=1)
        self.distance_seconds = 0.0
        if live:
            self._timer.start()
        self.changed.emit()

    @property
    def diameter_range(self) -> tuple[int, int] | None:
        """The bounds that the running search has reached."""
        return self._ranges[0] if self._ranges else None

    def stop(self) -> None:
        self._timer.stop()
        for part in PARTS:
            self._jobs.drop(self._model, part)

    def _start_all(self) -> None:
        for part in PARTS:
            self.run(part, TIME_LIMITS[part])

    def is_settled(self, part: str) -> bool:
        """Whether more time could add nothing."""
        analysis = self.analysis
        if part == "distances":
            return analysis.distances is not None
        if part == "colouring":
            return analysis.colouring is not None and analysis.colouring.proved
        return self.state[part] is State.DONE and all(v.member is not None for v in analysis.classes.values())

    def finish(self) -> None:
        """Runs whatever is unsettled, without a time limit."""
        for part in PARTS:
            if self.state[part] is not State.WORKING and not self.is_settled(part):
                self.run(part)

    def run(self, part: str, time_limit: float | None = None) -> None:
        graph, started = self.analysis.graph, time.perf_counter()
        ranges = self._ranges

        def work(progress: Progress) -> Iterator[tuple[Finding, float]]:
            for finding in findings(graph, part, time_limit, progress, lambda *bounds: ranges.append(bounds)):
                yield finding, time.perf_counter() - started

        def take(result: tuple[Finding, float]) -> None:
            if _is_step_back(result[0], self.analysis):
                return
            self.analysis = self.analysis.including(result[0])
            if part == "distances":
                self.distance_seconds = result[1]
            self.changed.emit()

        def end(finished: bool) -> None:
            self.state[part] = State.DONE if finished else State.WAITING
            self.changed.emit()

        self.state[part] = State.WORKING
        self._jobs.stream(self._model, part, TITLES[part], work, take, on_end=end)
        self.changed.emit()


def _is_step_back(finding: Finding, analysis: Analysis) -> bool:
    """A search that is resumed starts again from its first, widest range."""
    known = analysis.colouring
    if known is None or not isinstance(finding, Colouring):
        return False
    return finding.colours > known.colours or finding.lower_bound < known.lower_bound
