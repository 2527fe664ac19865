"""Cut, copy and paste, and what is dropped on the window."""

import io
from functools import partial

from PySide6.QtCore import QByteArray, QMimeData
from PySide6.QtGui import QGuiApplication

from explorer import formats
from explorer.algorithms.layout.placing import laid_out
from explorer.figure.spacing import bounds
from explorer.model.document import EDGE_LENGTH, Document
from explorer.model.edits import structure
from explorer.model.edits.changes import Edit
from explorer.runtime.progress import Progress
from explorer.ui.tab import GraphTab
from explorer.ui.window.main import MainWindow

OWN_TYPE = "application/x-retract"
# Other programs get graph6, whose length is quadratic, only for small graphs.
MOST_VERTICES_AS_GRAPH6 = 1_000


def copy(tab: GraphTab) -> None:
    """The selection or, without one, the whole graph."""
    document, selection = tab.model.document, tab.model.selection

    def work(_: Progress) -> tuple[bytes, str]:
        part = structure.extract(document, selection) if selection else document
        plain = "graph6" if part.graph.n <= MOST_VERTICES_AS_GRAPH6 else "sparse6"
        return formats.to_text(part, "retract").encode(), formats.to_text(part, plain).strip()

    def put(copied: tuple[bytes, str]) -> None:
        data = QMimeData()
        data.setData(OWN_TYPE, QByteArray(copied[0]))
        data.setText(copied[1])
        QGuiApplication.clipboard().setMimeData(data)

    # The copy belongs to the window, so that an edit or closing the tab does not lose it.
    tab.context.jobs.start(tab.context, "copy", "Copying", work, put)


def cut(tab: GraphTab) -> None:
    copy(tab)
    tab.model.edit(structure.delete)


def duplicate(tab: GraphTab) -> None:
    tab.model.edit(
        lambda document, selection: _beside(document, structure.extract(document, selection), "Duplicate"),
        partial(_bring_into_view, tab),
    )


def paste(window: MainWindow, tab: GraphTab) -> None:
    """Our own copies join the current graph; anything else opens in a tab."""
    data = QGuiApplication.clipboard().mimeData()
    if data is None or not data.hasFormat(OWN_TYPE):
        window.files.open_mime_data(data)
        return
    content = io.BytesIO(data.data(OWN_TYPE).data())
    tab.model.edit(
        lambda document, _: _beside(document, laid_out(formats.read_document(content)), "Paste"),
        partial(_bring_into_view, tab),
        heavy=True,
    )


def _beside(document: Document, part: Document, title: str) -> Edit | None:
    """Puts the part to the right of the drawing, where it covers nothing. Texts alone stay near."""
    if not part.graph.n:
        return structure.insert(document, part, (EDGE_LENGTH / 4, EDGE_LENGTH / 4), title)
    gap = bounds(document.points)[1][0] - bounds(part.points)[0][0] + EDGE_LENGTH
    return structure.insert(document, part, (gap if document.graph.n else 0, 0), title)


def _bring_into_view(tab: GraphTab) -> None:
    tab.presenter.when_shown(tab.canvas.fit)
