"""Keeps in view what the keyboard or an undo has changed."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF

from explorer.figure.projection import View
from explorer.figure.spacing import bounds
from explorer.model.document import Document
from explorer.model.edits.changes import Selection
from explorer.runtime.arrays import Floats
from explorer.ui.canvas.surface import Surface
from explorer.ui.canvas.view import MARGIN

# To keep the whole drawing in view, the view zooms out until neighbours are this near, in pixels.
LEAST_SPACING = 35


def follower(canvas: Surface) -> Callable[[], None]:
    """Ask for it before an edit, and call it once the canvas shows the result."""
    model = canvas.model
    before, chosen_before = model.document, model.selection
    was_whole, height = _shows(canvas.view, before.points), canvas.view.height

    def follow() -> None:
        after = model.document
        if canvas.stays_fitted or not canvas.editable:
            return
        # The legend is away until the new graph is analysed.
        room = replace(canvas.view, height=min(height, canvas.view.height))
        places = _changed_places(before, chosen_before, after, model.selection)
        if was_whole and len(places) == after.graph.n > len(model.selection.vertices):
            canvas.fit()  # another layout may have any size
        elif not _shows(room, places):
            whole = np.concatenate((bounds(places), bounds(after.points))) if after.graph.n else places
            is_legible = room.fitted(*bounds(whole), MARGIN).scale * canvas.scene.spacing > LEAST_SPACING
            _bring_into_view(canvas, room, whole if was_whole and is_legible else places)

    return follow


def _changed_places(before: Document, chosen_before: Selection, after: Document, chosen: Selection) -> Floats:
    """An edit that adds or removes vertices has them selected on the side where they exist."""
    if after.graph.n < before.graph.n:
        return _places(before, chosen_before)
    if after.graph.n == before.graph.n:
        changed = np.any(after.points != before.points, axis=1) | (
            after.graph.degrees != before.graph.degrees
        )
        if changed.any():
            return after.points.compress(changed, axis=0)
    # One of them is enough to show a change of style.
    return _places(after, chosen)[: None if after.graph.n > before.graph.n else 1]


def _places(document: Document, selection: Selection) -> Floats:
    ends = document.graph.edges[selection.edges].ravel()
    texts = np.reshape([document.texts[index].at for index in selection.texts], (-1, 2))
    return np.concatenate((document.points[selection.vertices], document.points[ends], texts))


def _shows(view: View, places: Floats) -> bool:
    if not len(places):
        return True
    low, high = map(view.to_sheet, bounds(places))
    return bool(
        np.all(low >= MARGIN / 2) and np.all(high <= np.array([view.width, view.height]) - MARGIN / 2)
    )


def _bring_into_view(canvas: Surface, room: View, places: Floats) -> None:
    """With the least zooming and panning."""
    corners = bounds(places)
    canvas.zoom(room.fitted(*corners, MARGIN, room.scale).scale / room.scale)
    (low, high), size = map(canvas.view.to_sheet, corners), np.array([room.width, room.height])
    canvas.pan(QPointF(*(np.maximum(MARGIN - low, 0) - np.maximum(high - size + MARGIN, 0))))
