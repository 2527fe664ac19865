"""Decides which picture the canvas shows."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from explorer.figure.marks import Mark, Picture
from explorer.figure.page import shown_document
from explorer.figure.parts import can_be_alone
from explorer.figure.scene import Scene
from explorer.figure.shown_by import with_columns
from explorer.figure.staging import build_scene
from explorer.ui.canvas.editor import Canvas
from explorer.ui.canvas.picking import Picker
from explorer.ui.highlighter import Highlighter
from explorer.ui.open_graph import OpenGraph, is_instant


class Presenter(QObject):
    """The picture that was asked for last is shown.

    That is a pinned one until it is dismissed or the highlights take over, and otherwise the highlights.
    """

    changed = Signal()

    def __init__(self, model: OpenGraph, highlighter: Highlighter, canvas: Canvas) -> None:
        super().__init__(model)
        self._model, self._highlighter, self._canvas = model, highlighter, canvas
        self._context = model.context
        self.pinned: Picture | None = None
        self.pinned_by: object = None  # a panel that shows the picture's text itself
        self._behind: tuple[Picture | None, object] | None = None  # what a witness shown alone replaced
        self._divisible: tuple[Picture | None, bool] = (None, False)
        self._passing: tuple[Mark, ...] = ()
        self._foreign = False  # whether the canvas shows a picture's own drawing
        self._last: Picture | None = None
        self._answered: object = None  # the request for which the view was last moved
        self._when_shown: Callable[[], object] | None = None
        highlighter.took_over.connect(self._let_go)
        for signal in (highlighter.changed, model.document_changed, self._context.theme_changed):
            signal.connect(self._redraw)
        self._redraw()

    @property
    def picture(self) -> Picture:
        """What is on the canvas, and so what a figure shows."""
        picture = self.pinned or self._highlighter.picture
        if self._passing and picture.document is None:
            picture = replace(picture, marks=self._passing)
        return with_columns(picture, self._highlighter.computed)

    def pin(self, picture: Picture | None, by: object = None) -> None:
        self.pinned, self.pinned_by, self._behind = picture, by, None
        self._redraw()

    @property
    def is_alone(self) -> bool:
        return self._behind is not None

    @property
    def can_be_alone(self) -> bool:
        picture = self.pinned or self._highlighter.picture
        if picture is not self._divisible[0]:
            self._divisible = picture, can_be_alone(self._model.graph, picture)
        return self._divisible[1]

    def show_alone(self, whole: Picture, part: Picture) -> None:
        """Until it is dismissed, which brings the whole picture back."""
        if whole.title == self.picture.title:
            self._behind = self.pinned, self.pinned_by
            self.pinned, self.pinned_by = part, None
            self._redraw()

    def show_in_passing(self, marks: tuple[Mark, ...]) -> None:
        """These stand in for the picture's marks while the pointer rests: both use the same colours."""
        if marks or self._passing:
            self._passing = marks
            self._redraw()

    def dismiss(self) -> None:
        """Puts away whatever is being explained."""
        if self._behind is not None:
            self.pin(*self._behind)
        elif self.pinned is None:
            self._highlighter.dismiss()
        else:
            self.pin(None)

    def when_shown(self, action: Callable[[], object]) -> None:
        """Runs the action once the canvas has caught up with the document."""
        if self._context.jobs.is_running(self._model, "scene"):
            self._when_shown = action
        else:
            action()

    def _let_go(self) -> None:
        self.pinned, self.pinned_by, self._passing, self._behind = None, None, (), None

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
        picture, request = (
            self.pinned or self._highlighter.picture,
            (self.pinned, self._model.document.highlights),
        )
        # An edit renews a witness, but only a new request moves the view.
        is_new = picture is not self._last and request != self._answered
        self._last = picture
        if is_new and picture.title:
            canvas.remember_view()
        if built[0].points is not canvas.scene.points and (self._foreign or built[0].points is not own):
            canvas.stays_fitted = True
        self._foreign = built[0].points is not own
        canvas.show_scene(*built)
        if is_new:
            self._answered = request if picture.title else None
            (canvas.show_subject if picture.title else canvas.look_back)()
        action, self._when_shown = self._when_shown, None
        if action is not None:
            action()
