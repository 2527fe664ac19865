"""The search through all small graphs, whose matches arrive as thumbnails."""

import time
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtWidgets import QSpinBox

from explorer import query
from explorer.algorithms.small.generation import POPULATIONS
from explorer.formats.files.batches import graph6_lines
from explorer.formats.files.collection import Graph6Collection
from explorer.properties import PROPERTIES
from explorer.query.search import none_found, search, smallest_matches
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted
from explorer.ui.panels.collection import GRID, MembersPage, MoveOn, OpenGraphs
from explorer.ui.tab import GraphTab, blank_document
from explorer.ui.widgets import button, choice, configured, label, row

MOST_LISTED = 1_000_000
SECONDS_BETWEEN_UPDATES = 0.25
FIRST_LIMIT = 9


class _Tally(NamedTuple):
    matches: int = 0
    tested: int = 0
    vertices: int = 0  # of the graphs tested last


class SearchPage(MembersPage):
    def __init__(self, tab: GraphTab, move_on: MoveOn, graphs: OpenGraphs) -> None:
        super().__init__(tab, Graph6Collection(), "Search", move_on)
        self._graphs = graphs
        self.expression.setPlaceholderText("Such as: helly and diameter > 2 * radius - 1")
        self.expression.returnPressed.connect(lambda: self._start(False))
        self.among = choice(
            {name: each.plural.capitalize() for name, each in POPULATIONS.items()}, "connected"
        )
        self.least = configured(QSpinBox(), minimum=1, accessibleName="Fewest vertices")
        self.most = configured(QSpinBox(), minimum=1, value=FIRST_LIMIT, accessibleName="Most vertices")
        self.expression.setMinimumWidth(170)
        self.among.setMinimumWidth(70)
        self.among.setMaximumWidth(150)
        self.among.view().setMinimumWidth(210)
        self.among.currentIndexChanged.connect(self._limit)
        self.start = button("Search", lambda: self._start(False), "All graphs that satisfy the expression.")
        self.refute = button(
            "Smallest counterexample",
            lambda: self._start(True),
            "Takes the expression as a claim, such as: chordal implies diameter >= 2 * radius - 1",
        )
        self.count.setWordWrap(True)
        self.count.setProperty("role", "")
        sizes = self.among, self.least, label("to"), self.most, label("vertices")
        second = row(self.views, self.count, self.columns, self.save, spacing=8, grow=1)
        second.setContentsMargins(6, 0, 6, 4)
        self._arrange(row(self.expression, *sizes, self.start, self.refute, margin=6, grow=0), second)
        self.views.setCurrentIndex(GRID)
        self._limit()

    def _limit(self) -> None:
        for box in (self.least, self.most):
            box.setMaximum(POPULATIONS[self.among.currentData()].most_vertices)
            box.setToolTip(f"At most {box.maximum()} here")

    def _start(self, is_claim: bool) -> None:
        text, among = self.expression.text().strip(), self.among.currentData()
        least, most = sorted((self.least.value(), self.most.value()))
        orders, graphs, found, tally = range(least, most + 1), self._graphs(), Graph6Collection(), _Tally()
        self.problem.hide()

        def parse(_: Progress) -> query.Query:
            return query.parse(text, graphs).negated() if is_claim else query.parse(text or "true", graphs)

        def work(wanted: query.Query, progress: Progress) -> Iterator[_Tally]:
            now, told = _Tally(), 0.0
            for step in (smallest_matches if is_claim else search)(orders, wanted, among, progress):
                if len(found) < MOST_LISTED:
                    found.extend(graph6_lines(step.matches)[: MOST_LISTED - len(found)])
                now = _Tally(now.matches + len(step.matches), step.tested, step.matches.n)
                if time.monotonic() - told > SECONDS_BETWEEN_UPDATES:
                    told = time.monotonic()
                    yield now
            yield now

        def take(now: _Tally) -> None:
            nonlocal tally
            tally = now
            self.count.setText(f"{_so_far(tally, is_claim)}, now at {tally.vertices} vertices…")
            self._grow(min(tally.matches, MOST_LISTED))

        def end(finished: bool) -> None:
            stopped = (
                f"Stopped at {counted(tally.vertices, 'vertex', 'vertices')}: {_so_far(tally, is_claim)}."
            )
            self.count.setText(_outcome(tally, is_claim, orders, among) if finished else stopped)
            if self.view.horizontalHeader().sortIndicatorSection() >= 0:
                self._sort()
            self._plot()

        def begin(wanted: query.Query) -> None:
            self._clear(found, wanted)
            self.count.setText("Searching…")
            self._jobs.stream(self, "search", "Searching", partial(work, wanted), take, self._refuse, end)

        self._jobs.start(self, "parse", "", parse, begin, self._refuse)

    def _clear(self, found: Graph6Collection, wanted: query.Query) -> None:
        """The columns become those that the expression speaks of."""
        self._jobs.drop(self)
        if self.shown >= 0 and not self._tab.model.history.modified:
            self._tab.model.start_over(blank_document(), "Search")
        self.shown, self._matches, self._query = -1, np.arange(0), wanted
        self.rows.show_order(self._matches)
        self.rows.documents = found
        self.rows.forget()
        self._show_columns(
            [*({name: PROPERTIES[name] for name in ("vertices", "edges")} | {**wanted.rows}).values()]
        )
        self.scatter.show_points(None)

    def _grow(self, count: int) -> None:
        """New matches join at the end, and the user's place in the list stays."""
        if count == len(self._matches):
            return
        bars = [table.verticalScrollBar() for table in (self.view, self.grid)]
        places, self._matches = [bar.value() for bar in bars], np.arange(count)
        self._jobs.drop(self, "sort")
        self.rows.show_order(np.append(self.rows.order, self._matches[len(self.rows.order) :]))
        self._step_to(max(self.shown, 0))
        self._select(scrolling=False)
        for bar, place in zip(bars, places, strict=True):
            bar.setValue(place)


def _so_far(tally: _Tally, is_claim: bool) -> str:
    matches = counted(tally.matches, *(("counterexample",) if is_claim else ("match", "matches")))
    listed = f" (the first {MOST_LISTED:,} are listed)" if tally.matches > MOST_LISTED else ""
    return f"{matches} among {counted(tally.tested, 'graph')}{listed}"


def _outcome(tally: _Tally, is_claim: bool, orders: range, among: str) -> str:
    if not tally.matches:
        tested = f"{none_found(orders, among)} All {tally.tested:,} were tested."
        return tested.replace("None", "No counterexample", 1) if is_claim else tested
    if not is_claim:
        return f"{_so_far(tally, is_claim)}."
    vertices = counted(tally.vertices, "vertex", "vertices")
    if tally.matches == 1:
        return f"The smallest counterexample has {vertices}."
    return (
        f"The {tally.matches:,} smallest counterexamples have {vertices}. Those with fewest edges come first."
    )
