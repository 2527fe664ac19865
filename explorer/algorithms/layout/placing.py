"""Positions for a document that has none."""

from explorer.algorithms.layout import layout
from explorer.model.document import Document
from explorer.runtime.progress import UNWATCHED, Progress


def laid_out(
    document: Document, name: str | None = None, seed: int = 0, progress: Progress = UNWATCHED
) -> Document:
    """With the named layout; without a name, with its own positions or else the default layout."""
    if name is None and document.positions is not None:
        return document
    return document.placed(layout(document.graph, name or "stress", seed, progress=progress))
