"""Beside a planar absolute retract that was just built: its checklist, its views and its stages."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker

from explorer.algorithms.planar import PlanarRetract
from explorer.explain import planar
from explorer.figure.marks import Picture
from explorer.model.document import Document
from explorer.runtime.arrays import Floats
from explorer.runtime.progress import Progress
from explorer.ui.tab import GraphTab, Page
from explorer.ui.widgets import STRETCH, Slider, caption, choice, column, label, row

TITLE = "Planar absolute retract"
HINT = "Click a face to see its K4. Click two input vertices to compare their shortest paths."
OUTDATED = "The graph has been edited since it was built and checked. Undo the edits to come back."


class RetractPage(Page):
    def __init__(self, tab: GraphTab, retract: PlanarRetract) -> None:
        super().__init__()
        self._tab, self._retract, self._jobs = tab, retract, tab.context.jobs
        self._current = True
        self._view: Picture | None = None  # None for the tab's own drawing, the relaxed one
        self._picked: int | None = None
        checks = (f"{'✓' if holds else '✗'} {text}" for text, holds in retract.checklist)
        self.checklist = label("    ".join(checks), wrap=True)
        self.views = choice(planar.OVERLAYS)
        self.views.currentIndexChanged.connect(self._change_view)
        # One place past the last stage stands for the finished graph, uncoloured.
        done = len(retract.stage_titles)
        self.stages = Slider("Stage", done)
        self.stages.setValue(done)
        self.stages.valueChanged.connect(self._show_stage)
        self.text = caption(HINT, 2)
        controls = row(label("View"), self.views, label("    Stages"), self.stages, grow=3)
        self.setLayout(column(self.checklist, controls, self.text, STRETCH, margin=8))
        tab.canvas.picks_faces = True
        self.listen(tab.canvas.clicked_empty, self._show_face)
        self.listen(tab.canvas.clicked_vertex, self._pick)
        self.listen(tab.model.graph_changed, self._check_graph)
        self.listen(tab.presenter.changed, self._follow_picture)

    def release(self) -> None:
        super().release()
        self._tab.canvas.picks_faces = False

    def _check_graph(self) -> None:
        self._jobs.drop(self)
        self._current = self._tab.model.graph == self._retract.graph
        self._tab.canvas.picks_faces = self._current
        for control in (self.views, self.stages, self.checklist):
            control.setEnabled(self._current)

    def _follow_picture(self) -> None:
        presenter = self._tab.presenter
        if presenter.pinned_by is self and presenter.pinned is not None:
            self.text.setText(f"{presenter.pinned.title}. {presenter.pinned.text}")
            return
        self.text.setText(HINT if self._current else OUTDATED)
        if not self._jobs.active(self):
            self._view = None
            with QSignalBlocker(self.views):
                self.views.setCurrentIndex(0)
            self._reset_stage()

    def _reset_stage(self) -> None:
        with QSignalBlocker(self.stages):
            self.stages.setValue(self.stages.maximum())

    def _change_view(self) -> None:
        retract, view = self._retract, self.views.currentData()

        def work(progress: Progress) -> Picture | None:
            return None if view == "relaxed" else planar.view_picture(retract, view, progress)

        def show(picture: Picture | None) -> None:
            self._view = picture
            self._reset_stage()
            self._pin(None)

        self._jobs.drop(self)
        self._jobs.start(self, "view", "Drawing", work, show)

    def _draw(self, make: Callable[[Document], Picture | None]) -> None:
        """Shows what `make` draws on the present view."""
        if self._current and not self._jobs.is_running(self, "view"):
            document = (self._view and self._view.document) or self._tab.model.document
            self._jobs.start(self, "picture", "Drawing", lambda _: make(document), self._pin)

    def _pin(self, picture: Picture | None) -> None:
        if self._view is not None:
            picture = picture or self._view
            picture = replace(picture, document=picture.document or self._view.document)
        self._tab.presenter.pin(picture, None if picture is None else self)

    def _show_stage(self, stage: int) -> None:
        retract, finished = self._retract, stage == self.stages.maximum()
        self._draw(lambda document: None if finished else planar.stage_pictures(retract, document)[stage])

    def _show_face(self, point: Floats) -> None:
        retract, presenter = self._retract, self._tab.presenter
        if presenter.pinned_by is self or self._tab.canvas.editable:
            self._picked = None
            self._reset_stage()
            self._draw(lambda document: planar.face_picture(retract, document, point))

    def _pick(self, vertex: int) -> None:
        """The input comes first in every view, so its vertices keep their numbers."""
        retract, first = self._retract, self._picked
        self._picked = vertex if vertex < retract.input_size and first in (None, vertex) else None
        if self._picked is not None and self._current:
            self.text.setText(f"Click another input vertex to see its paths to {retract.graph.name(vertex)}.")
        elif first is not None and vertex < retract.input_size:
            self._reset_stage()
            self._draw(lambda document: planar.paths_picture(retract, document, first, vertex))
