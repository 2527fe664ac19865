"""Keeps the analysis of an open graph up to date. It works without the names, and so outlasts a renaming."""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from enum import Enum, auto
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.colouring.chromatic_number import Colouring
from explorer.algorithms.distances.results import Ranges
from explorer.explain.highlights import EARLY_PATH, shown_properties
from explorer.model.quoting import Nameless
from explorer.properties import PROPERTIES, Cost, Property, rows_of
from explorer.properties.analysis import Analysis, Finding, with_names
from explorer.properties.scheduler import PLAIN_TASKS, findings
from explorer.runtime.progress import Progress
from explorer.ui.context import Context
from explorer.ui.open_graph import OpenGraph

TITLES = {"distances": "Measuring distances", "colouring": "Colouring", "classes": "Recognising classes"}
TIME_LIMITS = {"distances": None, "classes": 60.0}
OTHER_TIME_LIMIT = 10.0
# Past this size each part takes so much memory that it waits to be asked for.
MOST_VERTICES_UNASKED = 300_000
QUIET_MILLISECONDS = 30
# Further properties are computed unasked, each for a moment, up to so many vertices and edges.
CHEAP, CHEAP_TIME_LIMIT = "cheap", 0.5
CHEAP_UP_TO = {
    Cost.COUNT: 5_000_000,
    Cost.LINEAR: 500_000,
    Cost.NEAR_LINEAR: 20_000,
    Cost.DISTANCES: 2_000,
    Cost.POLYNOMIAL: 200,
}
PINNED = "pinned"


def pinned(context: Context) -> list[str]:
    """The properties that the user wants for every graph."""
    names = context.text(PINNED).split()
    return [name for name in PROPERTIES if name in names]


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
        self.state: dict[str, State] = {}
        self._jobs.changed.connect(self._take_early_path)
        self._has_news = False
        self._jobs.changed.connect(self._tell_news)
        model.graph_changed.connect(self._follow_graph)
        model.document_changed.connect(self._ask_for_shown)
        model.context.options_changed.connect(self._follow_option)
        self._restart()

    def _tell_news(self) -> None:
        """Once for all findings that arrive together: on a small graph they are dozens."""
        if self._has_news:
            self._has_news = False
            self.changed.emit()

    def _follow_graph(self) -> None:
        if self._model.graph.is_renaming_of(self._found.graph):
            self.analysis = self._found.named_as(self._model.graph)
            self.changed.emit()
        else:
            self._restart()

    def _follow_option(self) -> None:
        if not self._started_unasked and self._starts_unasked and not self.is_settled("distances"):
            self._restart()
        self._ask_for_shown()

    @property
    def _starts_unasked(self) -> bool:
        return self._model.context.flag("live", True) and self._model.graph.n <= MOST_VERTICES_UNASKED

    def _restart(self) -> None:
        self.stop()
        self._started_unasked: bool = self._starts_unasked
        live = self._started_unasked
        graph = self._model.graph
        self._found: Analysis = Analysis(
            Nameless(graph.indptr, graph.indices), {}, self._model.document.notes
        )
        self.analysis = self._found.named_as(graph)
        self.state = dict.fromkeys(PLAIN_TASKS, State.WORKING if live else State.WAITING)
        self._ranges: deque[Ranges] = deque(maxlen=1)
        self._tried: set[str] = set()  # in a cheap task
        self._trying: set[str] = set()
        self.distance_seconds = 0.0
        if live:
            self._timer.start()
        self.changed.emit()

    @property
    def ranges(self) -> Ranges | None:
        """The bounds that the running search has reached."""
        return self._ranges[0] if self._ranges else None

    def _take_early_path(self) -> None:
        path = self.ranges and self.ranges.diametral_path
        if path is not None and self.analysis.distances is None and EARLY_PATH not in self.analysis.results:
            self.analysis = replace(self.analysis, results={**self.analysis.results, EARLY_PATH: path})
            self.changed.emit()

    def stop(self) -> None:
        self._timer.stop()
        for task in self.state:
            self._jobs.drop(self._model, task)

    def _start_all(self) -> None:
        for task in PLAIN_TASKS:
            self.run(task, TIME_LIMITS.get(task, OTHER_TIME_LIMIT))
        self._ask_for_shown()

    def _ask_for_shown(self) -> None:
        if not self._timer.isActive():
            pins = pinned(self._model.context) if self._started_unasked else []
            for name in shown_properties(self._model.document.highlights) + pins:
                if name not in self.state and not self.is_working(name) and not self.is_settled(name):
                    self.run(name, OTHER_TIME_LIMIT)

    def ask_if_cheap(self, names: Iterable[str]) -> None:
        """These wait for the plain classes, so as not to hold them up."""
        if self.state["classes"] is not State.DONE or self.state.get(CHEAP) is State.WORKING:
            return
        graph = self._found.graph
        rows = [
            PROPERTIES[name]
            for name in names
            if graph.n + graph.m < CHEAP_UP_TO.get(self._cost(PROPERTIES[name]), 0)
            and not any(name in known for known in (self._tried, self.state, self.analysis.results))
        ]

        def find(progress: Progress) -> Iterator[Finding]:
            found = set()
            # Twice, since a first turn may be spent on loading a library.
            for row in 2 * sorted(rows, key=lambda row: row.cost):
                if row.name in found:
                    continue
                if (answer := row.answer(graph, progress.limited(CHEAP_TIME_LIMIT))).settled:
                    found.add(row.name)
                    yield row.name, answer

        if rows:
            self._trying = {row.name for row in rows}
            self._tried |= self._trying
            self._stream(CHEAP, "", find)

    def _cost(self, row: Property) -> Cost:
        """What the plain analysis has settled has shown itself to be quick."""
        return Cost.NEAR_LINEAR if row.part and self.is_settled(row.part) else row.cost

    @property
    def is_recognising(self) -> bool:
        """Whether further verdicts are on their way, unasked."""
        cheap_classes = any(PROPERTIES[name].is_class and self.is_working(name) for name in self._trying)
        return self.state["classes"] is State.WORKING or cheap_classes

    def is_working(self, name: str) -> bool:
        """Whether a running task will answer for this property."""
        shared = "classes" if PROPERTIES[name].part == "classes" else CHEAP if name in self._trying else name
        return State.WORKING in map(self.state.get, (name, shared)) and not self.is_settled(name)

    def is_settled(self, task: str) -> bool:
        """Whether more time could add nothing."""
        if task == "classes":
            return all(self.is_settled(row.name) for row in rows_of(task))
        result = self.analysis.results.get(task)
        return result is not None and len(set(_bounds(result))) == 1

    def finish(self) -> None:
        """Runs whatever is unsettled, without a time limit."""
        for task, state in list(self.state.items()):
            if task != CHEAP and state is not State.WORKING and not self.is_settled(task):
                self.run(task)

    def run(self, task: str, time_limit: float | None = None) -> None:
        graph, ranges = self._found.graph, self._ranges
        self._stream(
            task,
            TITLES.get(task) or PROPERTIES[task].title,
            lambda progress: findings(graph, task, time_limit, progress, ranges.append),
        )

    def _stream(self, task: str, title: str, find: Callable[[Progress], Iterable[Finding]]) -> None:
        started = time.perf_counter()

        def work(progress: Progress) -> Iterator[tuple[Finding, float]]:
            for finding in find(progress):
                yield finding, time.perf_counter() - started

        def take(result: tuple[Finding, float]) -> None:
            if _is_step_back(result[0], self.analysis):
                return
            self._found = self._found.including(result[0])
            self.analysis = self.analysis.including(with_names(result[0], self.analysis.graph))
            if task == "distances":
                self.distance_seconds = result[1]
            self._has_news = True

        def end(finished: bool) -> None:
            self.state[task] = State.DONE if finished else State.WAITING
            if finished and task == "classes":
                self.ask_if_cheap(name for name, row in PROPERTIES.items() if row.is_class)
            if task == CHEAP:
                self._ask_for_shown()
            self._has_news = True

        self.state[task] = State.WORKING
        self._jobs.stream(self._model, task, title, work, take, on_end=end)
        self._has_news = True


def _bounds(result: object) -> tuple[Any, Any]:
    if isinstance(result, Colouring):
        return result.lower_bound, result.colours
    return (result.lower, result.upper) if isinstance(result, Answer) else (0, 0)


def _is_step_back(finding: Finding, analysis: Analysis) -> bool:
    """A search that is resumed starts again from its first, widest range."""
    name, result = finding
    (lower, upper), (known_lower, known_upper) = _bounds(result), _bounds(analysis.results.get(name))
    return lower != upper and name in analysis.results and (lower < known_lower or upper > known_upper)
