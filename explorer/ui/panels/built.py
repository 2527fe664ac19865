"""What the panels beside all built graphs share."""

from dataclasses import replace
from typing import Generic, TypeVar

from PySide6.QtWidgets import QLayout

from explorer.algorithms.hulls import Hull
from explorer.algorithms.planar import PlanarRetract
from explorer.ui.tab import GraphTab, Page
from explorer.ui.widgets import STRETCH, caption, column

Result = TypeVar("Result", Hull, PlanarRetract)

OUTDATED = "The graph has been edited since it was built and checked. Undo the edits to come back."


class BuiltPage(Page, Generic[Result]):
    """The checklist, some controls, and the text of the page's picture. Disabled after an edit."""

    def __init__(self, tab: GraphTab, built: Result, hint: str, controls: QLayout) -> None:
        super().__init__()
        self.tab, self.jobs, self._hint = tab, tab.context.jobs, hint
        self.built: Result = built
        self.is_current = True
        checks = (f"{'✓' if holds else '✗'} {text}" for text, holds in built.checklist)
        self.checklist = caption("    ".join(checks), 1)
        self.text = caption(hint, 2)
        self.setLayout(column(self.checklist, controls, self.text, STRETCH, margin=8))
        self.listen(tab.model.graph_changed, self.follow_graph)
        self.listen(tab.presenter.changed, self._follow_picture)

    def follow_graph(self) -> None:
        self.jobs.drop(self)
        graph, self.is_current = self.tab.model.graph, self.tab.model.document.valid_origin is not None
        self.setEnabled(self.is_current)
        self.text.setText(self._hint if self.is_current else OUTDATED)
        if self.is_current:
            named = self.built.input.renamed(graph.names[: self.built.input.n])
            self.built = replace(self.built, graph=graph, input=named)

    def reset_controls(self) -> None:
        """Runs when the canvas has gone over to a picture that is not this page's."""

    def _follow_picture(self) -> None:
        presenter = self.tab.presenter
        if presenter.pinned_by is self and presenter.pinned is not None:
            self.text.setText(self.tab.readable(f"{presenter.pinned.title}. {presenter.pinned.text}"))
            return
        self.text.setText(self._hint if self.is_current else OUTDATED)
        if not self.jobs.active(self):
            self.reset_controls()
