"""One open document: its history and selection, and the file that it belongs to."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from explorer.formats import ReadOptions
from explorer.model.document import LARGEST, Document, Focus
from explorer.model.edits.changes import Edit, Selection, splices
from explorer.model.edits.history import History
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from explorer.ui.context import Context

# Up to this many vertices and edges, array work takes less than a frame.
INSTANT_SIZE = 20_000

EditMaker = Callable[[Document, Selection], Edit | None]
Result = TypeVar("Result")


def is_instant(graph: Graph) -> bool:
    return graph.n + graph.m <= INSTANT_SIZE


class OpenGraph(QObject):
    graph_changed = Signal()  # comes before document_changed
    document_changed = Signal()
    selection_changed = Signal()
    state_changed = Signal()  # the title, or whether it is saved

    def __init__(self, context: Context, document: Document, title: str, parent: QObject) -> None:
        super().__init__(parent)
        self.context = context
        self.document = document
        self.title = title
        self.name = title  # with what tells it from its namesakes; the window keeps it up to date
        self.source: tuple[Path, ReadOptions] | None = None  # the file that was read, of any format
        self.path: Path | None = None  # only ever a .retract file
        self.selection = Selection()
        self.history = History()
        self._put_off: dict[Callable[[], object], None] | None = None  # while an edit is being announced

    @property
    def graph(self) -> Graph:
        return self.document.graph

    @property
    def stem(self) -> str:
        """The title as the start of a file's name."""
        if self.path is not None:
            return self.path.stem
        return re.sub(r"\W+", "-", re.sub(r"\.[a-zA-Z]\w*", "", self.title)).strip("-") or "graph"

    def select(self, selection: Selection) -> None:
        self.selection = selection
        self.selection_changed.emit()

    def set_highlights(self, names: tuple[str, ...]) -> None:
        """Saved with the document, but a way of looking rather than an edit."""
        self.document = replace(self.document, highlights=names)
        self.document_changed.emit()

    def set_focus(self, focus: Focus) -> None:
        self.document = replace(self.document, focus=focus)
        self.document_changed.emit()

    def start_over(self, document: Document, title: str) -> None:
        self.context.jobs.drop(self)
        self.title, self.path, self.history = title, None, History()
        self._show(document, Selection())

    def saved(self, path: Path, state: object) -> None:
        self.path, self.title = path, path.name
        self.history.mark_saved(state)
        self.state_changed.emit()

    def edit(self, make: EditMaker, then: Callable[[], object] | None = None, heavy: bool = False) -> None:
        """`heavy` is for edits that can make a small graph large."""
        before = self.selection

        def record(edit: Edit, after: Selection) -> None:
            self.history.record(edit, before, after)

        self._perform(make, record, then, heavy)

    def compute(
        self, key: str, work: Callable[[Document, Selection], Result], then: Callable[[Result], object]
    ) -> None:
        """At once for a small graph, and else in a job, whose result is dropped if it comes too late."""
        document, selection = self.document, self.selection

        def deliver(result: Result) -> None:
            if document is self.document and selection is self.selection:
                then(result)

        self.context.jobs.drop(self, key)
        if is_instant(self.graph):
            then(work(document, selection))
        else:
            self.context.jobs.start(self, key, "", lambda _: work(document, selection), deliver)

    def undo(self, then: Callable[[], object] | None = None) -> None:
        self._replay(self.history.next_undo, self.history.undone, then)

    def redo(self, then: Callable[[], object] | None = None) -> None:
        self._replay(self.history.next_redo, self.history.redone, then)

    def _replay(
        self, edit: Edit | None, move_on: Callable[[], None], then: Callable[[], object] | None
    ) -> None:
        if edit is not None:
            added = [splice.added for splice in splices(edit.change)]
            heavy = sum(len(piece.vertices) + len(piece.pairs) for piece in added) > INSTANT_SIZE
            self._perform(lambda *_: edit, lambda *_: move_on(), then, heavy)

    def _perform(
        self,
        make: EditMaker,
        record: Callable[[Edit, Selection], None],
        then: Callable[[], object] | None,
        heavy: bool,
    ) -> None:
        if self.context.jobs.is_running(self, "edit"):
            self.context.tell("The last edit is still being applied.")
            return
        document, selection = self.document, self.selection

        def work(_: object = None) -> tuple[Edit, Document] | None:
            edit = make(document, selection)
            return None if edit is None else (edit, edit.change.apply(document))

        def done(outcome: tuple[Edit, Document] | None) -> None:
            if outcome is None:
                return
            edit, edited = outcome
            after = edit.selection
            if after is None:
                # A splice renumbers the edges.
                after = (
                    Selection(selection.vertices, ordered=selection.ordered)
                    if splices(edit.change)
                    else selection
                )
            record(edit, after)
            focus = self.document.focus if edited.graph.is_renaming_of(self.graph) else LARGEST
            # Highlights may have been switched meanwhile; few edits have a say in them.
            highlights = (self.document if edited.highlights == document.highlights else edited).highlights
            self._show(replace(edited, highlights=highlights, focus=focus), after)
            if then is not None:
                then()

        if heavy or not is_instant(self.graph):
            self.context.jobs.start(self, "edit", "Editing", work, done)
            return
        try:
            done(work())
        except ExplorerError as error:
            self.context.complain(error)

    def _show(self, document: Document, selection: Selection) -> None:
        new_graph = document.graph is not self.graph
        self.document, self.selection = document, selection
        put_off = self._put_off = {}
        if new_graph:
            self.graph_changed.emit()
        self.document_changed.emit()
        self.selection_changed.emit()
        self.state_changed.emit()
        self._put_off = None
        for refresh in put_off:
            refresh()

    def refresh_once(self, refresh: Callable[[], object]) -> None:
        """At once, or after the last of the signals that an edit sets off, however many of them ask."""
        if self._put_off is None:
            refresh()
        else:
            self._put_off[refresh] = None
