"""Layouts for a whole document."""

from explorer.algorithms.layout import layout
from explorer.algorithms.planar.crossings import plane_drawing
from explorer.model.document import Document
from explorer.model.style import BEND
from explorer.runtime.progress import UNWATCHED, Progress


def laid_out(
    document: Document,
    name: str | None = None,
    seed: int = 0,
    progress: Progress = UNWATCHED,
    root: int | None = None,
) -> Document:
    """With the named layout and straight edges.

    Its own drawing stays if none is named, and its own positions if they are planar as asked.
    """
    graph, positions = document.graph, document.positions
    if positions is not None and name is None:
        return document
    if positions is not None and document[BEND].any():
        document = document.having({BEND: BEND.blank(graph.m)})
    if positions is not None and name == "planar" and plane_drawing(graph, positions, progress):
        return document
    return document.placed(layout(graph, name or "auto", seed, root, progress))
