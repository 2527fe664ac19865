"""Decides what the canvas shows: the document with its highlights, or a picture pinned in their place."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from explorer.explain.highlights import (
    CLASS_PREFIX,
    HIGHLIGHTS,
    LARGEST,
    Focus,
    highlight_picture,
    needed_parts,
    shown_class,
)
from explorer.figure.export import PLAIN
from explorer.figure.marks import Mark, Picture
from explorer.figure.page import shown_document
from explorer.figure.scene import Scene, build_scene
from explorer.runtime.errors import ExplorerError
from explorer.ui.canvas.editor import Canvas
from explorer.ui.canvas.picking import Picker
from explorer.ui.live_analysis import LiveAnalysis
from explorer.ui.open_graph import OpenGraph, is_instant


class Presenter(QObject):
    changed = Signal()

    def __init__(self, model: OpenGraph, live: LiveAnalysis, canvas: Canvas) -> None:
        super().__init__(model)
        self._model, self._live, self._canvas = model, live, canvas
        self._context = model.context
        self._graph = model.graph
        self.focus = LARGEST
        self.pinned: Picture | None = None
        self.pinned_by: object = None  # a panel that shows the picture's text itself
        self._highlighted = PLAIN
        self._inputs: tuple[object, ...] = ()
        self._passing: tuple[Mark, ...] = ()
        self._set_aside: tuple[str, ...] = ()
        self._foreign = False  # whether the canvas shows a picture's own drawing
        self._when_shown: Callable[[], object] | None = None
        model.document_changed.connect(self._document_changed)
        live.changed.connect(self._refresh_highlights)
        self._context.theme_changed.connect(self._redraw)
        self._document_changed()

    @property
    def picture(self) -> Picture:
        """What is on the canvas, and so what a figure shows."""
        picture = self.pinned or self._highlighted
        # The two sets of marks draw on the same shapes and colours, so they cannot be shown together.
        return (
            replace(picture, marks=self._passing) if self._passing and picture.document is None else picture
        )

    def pin(self, picture: Picture | None, by: object = None) -> None:
        self.pinned, self.pinned_by = picture, by
        self._redraw()

    def show_in_passing(self, marks: tuple[Mark, ...]) -> None:
        if marks or self._passing:
            self._passing = marks
            self._redraw()

    def set_focus(self, focus: Focus) -> None:
        self.focus = focus
        self._refresh_highlights()

    def switch(self, name: str, on: bool) -> None:
        others = tuple(other for other in self._model.document.highlights if other != name)
        self.pinned = self.pinned_by = None
        self._model.set_highlights((*others, name) if on else others)

    def show_certificate(self, name: str | None) -> None:
        """A certificate is shown alone; the other highlights come back when it is put away."""
        current = self._model.document.highlights
        plain = tuple(other for other in current if other in HIGHLIGHTS)
        if shown_class(current) is None:
            self._set_aside = plain
        self.pinned = self.pinned_by = None
        self._model.set_highlights((plain or self._set_aside) if name is None else (CLASS_PREFIX + name,))

    def dismiss(self) -> None:
        """Puts away whatever is being explained."""
        current = self._model.document.highlights
        if self.pinned is not None:
            self.pin(None)
        elif shown_class(current) is not None:
            self.show_certificate(None)
        else:
            self._drop_special_highlights()

    def when_shown(self, action: Callable[[], object]) -> None:
        """Runs the action once the canvas has caught up with the document."""
        if self._context.jobs.is_running(self._model, "scene"):
            self._when_shown = action
        else:
            action()

    def _drop_special_highlights(self) -> None:
        current = self._model.document.highlights
        self._model.set_highlights(
            tuple(name for name in current if name not in HIGHLIGHTS or HIGHLIGHTS[name].needs)
        )

    def _forget(self) -> None:
        self._graph = self._model.graph
        self.pinned = self.pinned_by = None
        self.focus, self._highlighted, self._passing = LARGEST, PLAIN, ()

    def _document_changed(self) -> None:
        self._refresh_highlights()
        self._redraw()

    def _refresh_highlights(self) -> None:
        analysis, names = self._live.analysis, self._model.document.highlights
        if analysis.graph is not self._graph:
            self._forget()
        focus = self.focus
        results = [getattr(analysis, part) for part in needed_parts(names)] + [
            analysis.classes.get(shown_class(names) or "")
        ]
        inputs = (analysis.graph, focus, names, *results)
        if len(inputs) == len(self._inputs) and all(
            a is b for a, b in zip(inputs, self._inputs, strict=True)
        ):
            return
        self._inputs = inputs
        self._context.jobs.drop(self._model, "highlights")
        if not names:
            self._take(PLAIN)
            return
        self._context.jobs.start(
            self._model,
            "highlights",
            "Highlighting",
            lambda progress: highlight_picture(analysis, names, focus, progress),
            self._take,
            self._refuse,
        )

    def _take(self, picture: Picture) -> None:
        if picture is not self._highlighted:
            self._highlighted = picture
            self._redraw()

    def _refuse(self, error: Exception) -> None:
        self._context.complain(error)
        if isinstance(error, ExplorerError) and any(
            name in HIGHLIGHTS and HIGHLIGHTS[name].needs is None for name in self._model.document.highlights
        ):
            self._drop_special_highlights()

    def _redraw(self) -> None:
        picture, palette, picker = self.picture, self._context.theme.palette, self._canvas.picker
        document = shown_document(self._model.document, picture)

        def work(_: object = None) -> tuple[Scene, Picker]:
            scene = build_scene(document, picture.marks, palette)
            return scene, picker if picker.points is document.points else Picker(document.points)

        if is_instant(document.graph):
            self._context.jobs.drop(self._model, "scene")
            self._show(work())
        else:
            self._context.jobs.start(self._model, "scene", "", work, self._show)
        self.changed.emit()

    def _show(self, built: tuple[Scene, Picker]) -> None:
        canvas, own = self._canvas, self._model.document.points
        if built[0].points is not canvas.scene.points and (self._foreign or built[0].points is not own):
            canvas.stays_fitted = True
        self._foreign = built[0].points is not own
        canvas.show_scene(*built)
        action, self._when_shown = self._when_shown, None
        if action is not None:
            action()
