"""Beside a hull: its checklist, what was added, and why each new vertex is needed."""

from PySide6.QtCore import QSignalBlocker

from explorer.algorithms.hulls import Hull
from explorer.explain import hulls
from explorer.ui.panels.built import BuiltPage
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import Slider, button, label, row

HINT = "Click a new vertex to see why it is needed."


class HullPage(BuiltPage[Hull]):
    def __init__(self, tab: GraphTab, built: Hull) -> None:
        added = built.graph.n - built.input.n
        # Place 0 stands for the whole hull.
        slider = Slider("New vertex", added)
        whole = button("Show all that was added", lambda: self._show(0))
        controls = row(
            whole, label("    Click a new vertex to see why it is needed, or slide:"), slider, grow=2
        )
        super().__init__(tab, built, HINT if added else hulls.UNCHANGED, controls)
        self.slider = slider
        slider.setEnabled(added > 0)
        slider.valueChanged.connect(self._show)
        self.setFocusProxy(slider)
        self.listen(tab.canvas.clicked_vertex, self._pick)
        self.listen(tab.canvas.clicked_empty, self._leave_vertex)
        self.resume()

    def resume(self) -> None:
        self._show(self.slider.value())

    def reset_controls(self) -> None:
        self._move_slider(0)

    def _move_slider(self, place: int) -> None:
        with QSignalBlocker(self.slider):
            self.slider.setValue(place)

    def _pick(self, vertex: int) -> None:
        if vertex < self.built.input.n:
            self._leave_vertex()
        elif len(self.tab.model.selection.vertices) <= 1:  # with more, the user is after something else
            self._show(vertex - self.built.input.n + 1)

    def _leave_vertex(self, _: object = None) -> None:
        if self.slider.value():
            self._show(0)

    def _show(self, place: int) -> None:
        if not self.is_current:
            return
        built, document = self.built, self.tab.model.document
        self._move_slider(place)
        self.jobs.start(
            self,
            "picture",
            "Drawing",
            lambda _: (
                hulls.reason(built, document, built.input.n + place - 1)
                if place
                else hulls.overview(built, document)
            ),
            lambda picture: self.tab.presenter.pin(picture, self),
        )
