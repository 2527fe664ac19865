"""Keeps the picture of a document's highlights up to date, as results arrive and switches are turned."""

from PySide6.QtCore import QObject, Signal

from explorer.explain.highlights import (
    EARLY_PATH,
    OVERLAYS,
    highlight_of,
    highlight_picture,
    needed,
    shown_properties,
)
from explorer.figure.export import PLAIN
from explorer.figure.marks import Mark, Picture
from explorer.figure.shown_by import computed_marks
from explorer.properties import PROPERTIES
from explorer.runtime.errors import ExplorerError
from explorer.ui.live_analysis import LiveAnalysis
from explorer.ui.open_graph import OpenGraph


class Highlighter(QObject):
    changed = Signal()  # the picture
    took_over = Signal()  # the user asked for a highlight, or the graph is another one

    def __init__(self, model: OpenGraph, live: LiveAnalysis) -> None:
        super().__init__(model)
        self._model, self._live, self._jobs = model, live, model.context.jobs
        self._graph = model.graph
        self.picture = PLAIN
        self.computed: tuple[Mark, ...] = ()  # the columns by which the vertices are shown, in any picture
        self._inputs: tuple[object, ...] = ()
        self._column_inputs: tuple[object, ...] = ()
        self._set_aside: tuple[str, ...] = ()
        model.document_changed.connect(self._refresh)
        live.changed.connect(self._refresh)
        self._refresh()

    @property
    def _names(self) -> tuple[str, ...]:
        return self._model.document.highlights

    def switch(self, name: str, on: bool) -> None:
        others = tuple(other for other in self._names if other != name)
        self._choose((*others, name) if on else others)

    def show_certificate(self, name: str | None) -> None:
        """A property's witness is shown alone; the other highlights come back when it is put away."""
        plain = tuple(other for other in self._names if other in OVERLAYS)
        if not shown_properties(self._names):
            self._set_aside = plain
        self._choose((plain or self._set_aside) if name is None else (highlight_of(PROPERTIES[name]),))

    def dismiss(self) -> None:
        """Puts away the certificate, or else the highlights that come with a caption."""
        if shown_properties(self._names):
            self.show_certificate(None)
        else:
            self._model.set_highlights(self._without_captions())

    def _without_captions(self) -> tuple[str, ...]:
        return tuple(name for name in self._names if name not in OVERLAYS or OVERLAYS[name].needs)

    def _choose(self, names: tuple[str, ...]) -> None:
        self.took_over.emit()
        self._model.set_highlights(names)

    def _refresh(self) -> None:
        analysis, names = self._live.analysis, self._names
        if analysis.graph is not self._graph:
            self._graph, self.picture, self.computed = analysis.graph, PLAIN, ()
            self.took_over.emit()
        self._refresh_columns()
        focus = self._model.document.focus
        inputs = (analysis.graph, focus, names, *map(analysis.results.get, (*needed(names), EARLY_PATH)))
        if list(map(id, inputs)) == list(map(id, self._inputs)):
            return
        self._inputs = inputs
        if names:
            self._jobs.start(
                self._model,
                "highlights",
                "Highlighting",
                lambda progress: highlight_picture(analysis, names, focus, progress),
                self._take,
                self._refuse,
            )
        else:
            self._jobs.drop(self._model, "highlights")
            self._take(PLAIN)

    def _refresh_columns(self) -> None:
        analysis, document = self._live.analysis, self._model.document
        inputs = analysis.graph, analysis.distances, analysis.colouring, document.shown_by
        if document.shown_by.columns and list(map(id, inputs)) != list(map(id, self._column_inputs)):
            self._column_inputs = inputs
            self._jobs.start(
                self._model, "columns", "", lambda _: computed_marks(document, analysis), self._take_columns
            )
        elif not document.shown_by.columns:
            self._jobs.drop(self._model, "columns")
            self.computed, self._column_inputs = (), ()

    def _take_columns(self, marks: tuple[Mark, ...]) -> None:
        if marks or self.computed:
            self.computed = marks
            self.changed.emit()

    def _take(self, picture: Picture) -> None:
        if picture is not self.picture:
            self.picture = picture
            self.changed.emit()

    def _refuse(self, error: Exception) -> None:
        self._model.context.complain(error)
        if isinstance(error, ExplorerError) and (kept := self._without_captions()) != self._names:
            self._model.set_highlights(kept)
