"""Beside a planar absolute retract that was built: its checklist, its views and its stages."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker

from explorer.algorithms.planar import PlanarRetract
from explorer.explain import planar
from explorer.figure.marks import Picture
from explorer.model.document import Document
from explorer.runtime.arrays import Floats
from explorer.runtime.progress import Progress
from explorer.ui.panels.built import BuiltPage
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import Slider, choice, label, row

TITLE = "Planar absolute retract"
HINT = "Click a face to see its K4. Click two input vertices to compare their shortest paths."


class RetractPage(BuiltPage[PlanarRetract]):
    def __init__(self, tab: GraphTab, retract: PlanarRetract) -> None:
        # One place past the last stage stands for the finished graph, uncoloured.
        views, stages = (
            choice(planar.VIEWS, planar.first_view(retract)),
            Slider("Stage", len(retract.stage_titles)),
        )
        super().__init__(tab, retract, HINT, row(label("View"), views, label("    Stages"), stages, grow=3))
        self.views, self.stages = views, stages
        self._view: Picture | None = None  # None for the tab's own drawing, which is the first view
        self._picked: int | None = None
        self._reset_stage()
        views.currentIndexChanged.connect(self._change_view)
        stages.valueChanged.connect(self._show_stage)
        tab.canvas.picks_faces = True
        self.listen(tab.canvas.clicked_empty, self._show_face)
        self.listen(tab.canvas.clicked_vertex, self._pick)

    def release(self) -> None:
        super().release()
        self.tab.canvas.picks_faces = False

    def follow_graph(self) -> None:
        super().follow_graph()
        self.tab.canvas.picks_faces = self.is_current

    def reset_controls(self) -> None:
        self._view = None
        with QSignalBlocker(self.views):
            self.views.setCurrentIndex(self.views.findData(planar.first_view(self.built)))
        self._reset_stage()

    def _reset_stage(self) -> None:
        with QSignalBlocker(self.stages):
            self.stages.setValue(self.stages.maximum())

    def _change_view(self) -> None:
        retract, view = self.built, self.views.currentData()

        def work(progress: Progress) -> Picture | None:
            return (
                None if view == planar.first_view(retract) else planar.view_picture(retract, view, progress)
            )

        def show(picture: Picture | None) -> None:
            self._view = picture
            self._reset_stage()
            self._pin(None)

        self.jobs.drop(self)
        self.jobs.start(self, "view", "Drawing", work, show)

    def _draw(self, make: Callable[[Document], Picture | None]) -> None:
        """Shows what `make` draws on the present view."""
        if self.is_current and not self.jobs.is_running(self, "view"):
            document = (self._view and self._view.document) or self.tab.model.document
            self.jobs.start(self, "picture", "Drawing", lambda _: make(document), self._pin)

    def _pin(self, picture: Picture | None) -> None:
        if self._view is not None:
            picture = picture or self._view
            picture = replace(picture, document=picture.document or self._view.document)
        self.tab.presenter.pin(picture, None if picture is None else self)

    def _show_stage(self, stage: int) -> None:
        retract, finished = self.built, stage == self.stages.maximum()
        self._draw(lambda document: None if finished else planar.stage_pictures(retract, document)[stage])

    def _show_face(self, point: Floats) -> None:
        retract, presenter = self.built, self.tab.presenter
        if presenter.pinned_by is self or self.tab.canvas.editable:
            self._picked = None
            self._reset_stage()
            self._draw(lambda document: planar.face_picture(retract, document, point))

    def _pick(self, vertex: int) -> None:
        """The input comes first in every view, so its vertices keep their numbers."""
        retract, first = self.built, self._picked
        self._picked = vertex if vertex < retract.input_size and first in (None, vertex) else None
        if self._picked is not None and self.is_current:
            self.text.setText(f"Click another input vertex to see its paths to {retract.graph.name(vertex)}.")
        elif first is not None and vertex < retract.input_size:
            self._reset_stage()
            self._draw(lambda document: planar.paths_picture(retract, document, first, vertex))
