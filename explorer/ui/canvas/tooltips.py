"""The attributes of the vertex or edge on which the pointer rests."""

import html

from PySide6.QtCore import QEvent, QObject, QPointF
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QToolTip

from explorer.figure.text import one_line
from explorer.model.columns import Owner
from explorer.model.document import Document
from explorer.model.values import shown_value
from explorer.runtime.words import clipped
from explorer.ui.canvas.editor import Canvas

MOST_ROWS = 20
LONGEST_TEXT = 120


class Tooltips(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        canvas.installEventFilter(self)

    def eventFilter(self, canvas: QObject, event: QEvent) -> bool:
        if (
            event.type() != QEvent.Type.ToolTip
            or not isinstance(event, QHelpEvent)
            or not isinstance(canvas, Canvas)
        ):
            return False
        place, document, text = QPointF(event.pos()), canvas.scene.document, ""
        if (vertex := canvas.vertex_at(place)) is not None:
            text = _table(document, "vertex", vertex, document.graph.name(vertex))
        elif document.attributes("edge") and (edge := canvas.edge_at(place)) is not None:
            text = _table(
                document, "edge", edge, " – ".join(map(document.graph.name, document.graph.edges[edge]))
            )
        QToolTip.showText(event.globalPos(), text, canvas)
        return True


def _table(document: Document, of: Owner, row: int, title: str) -> str:
    values = [(name, cells[row]) for name, cells in document.attributes(of).items() if cells[row] is not None]
    rows = [
        f"<tr><td>{_text(name)}&nbsp;&nbsp;<td>{_text(shown_value(value))}"
        for name, value in values[:MOST_ROWS]
    ]
    rest = f"<p>and {len(values) - MOST_ROWS:,} more</p>" if len(values) > MOST_ROWS else ""
    return f"<b>{_text(title)}</b><table>{''.join(rows)}</table>{rest}" if rows else ""


def _text(text: str) -> str:
    return html.escape(one_line(clipped(text, LONGEST_TEXT)))
