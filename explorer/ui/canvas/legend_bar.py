"""The legend, in a strip of its own below the drawing. Pointing at an entry asks for its set alone."""

import math

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QLabel, QWidget

from explorer.figure.backends.painter import paint_shapes, paint_texts, qt_colour
from explorer.figure.legend import legend_entries
from explorer.figure.scene import LegendEntry, Scene
from explorer.figure.sheet import Sheet
from explorer.figure.text import one_line
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.words import clipped, counted
from explorer.ui.canvas.frames import screen_width
from explorer.ui.context import Context
from explorer.ui.widgets import configured

INSET = QPointF(14, 5)
MOST_LISTED = 40
LONGEST_LISTED = 40  # characters of a name


class LegendBar(QWidget):
    pointed = Signal(object)  # a LegendEntry that stands for a set, or None

    def __init__(self, context: Context, scene: Scene, parent: QWidget) -> None:
        super().__init__(parent)
        self._context, self._scene = context, scene
        self.entries: list[tuple[LegendEntry, Sheet, QRectF]] = []
        self._pointed: LegendEntry | None = None
        self._picture: QPixmap | None = None
        # No tooltip: at the foot of the screen, one would open under the pointer and so end the pointing.
        self.members = configured(
            QLabel(parent), textFormat=Qt.TextFormat.PlainText, wordWrap=True, visible=False
        )
        self.members.setContentsMargins(round(INSET.x()), 3, round(INSET.x()), 3)
        self.members.setProperty("role", "strip")
        self.setMouseTracking(True)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setAccessibleName("Legend")

    def arrange(self, scene: Scene, width: int, bottom: int) -> int:
        """Returns the height that it takes."""
        if scene is not self._scene:
            self._point_at(None)
        self._scene, self.entries = scene, []
        if self._context.flag("legend", True):
            for entry, sheet in zip(
                scene.legend, legend_entries(scene, width - 40, screen_width), strict=True
            ):
                low, high = (QPointF(*corner) + INSET for corner in sheet.bounds())
                self.entries.append((entry, sheet, QRectF(low, high).adjusted(-4, -3, 0, 3)))
        height = round(self.entries[-1][1].height + 2 * INSET.y()) if self.entries else 0
        self.setGeometry(0, bottom - height, width, height)
        self.setAccessibleDescription("; ".join(entry.label for entry in scene.legend))
        self._repaint_later()
        return height

    def _point_at(self, entry: LegendEntry | None) -> None:
        if entry is self._pointed:
            return
        self._pointed = entry
        if entry is not None and entry.members is not None:
            self.members.setText(_names_of(self._scene.graph, entry.members))
            height = self.members.heightForWidth(self.width())
            self.members.setGeometry(0, self.y() - height, self.width(), height)
        self.members.setVisible(entry is not None)
        self.pointed.emit(entry)
        self._repaint_later()

    def _repaint_later(self) -> None:
        self._picture = None
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        under = (entry for entry, _, box in self.entries if box.contains(event.position()))
        self._point_at(next((entry for entry in under if entry.members is not None), None))

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture is None or self._picture.devicePixelRatio() != self.devicePixelRatioF():
            self._picture = self._painted(self.devicePixelRatioF())
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)

    def _painted(self, ratio: float) -> QPixmap:
        picture = QPixmap(math.ceil(self.width() * ratio), math.ceil(self.height() * ratio))
        picture.setDevicePixelRatio(ratio)
        picture.fill(qt_colour(self._scene.palette.background))
        with QPainter(picture) as painter:
            painter.fillRect(0, 0, self.width(), 1, qt_colour(self._context.theme.line))
            painter.translate(INSET)
            for entry, sheet, _ in self.entries:
                painter.setOpacity(1 if self._pointed is None or entry is self._pointed else 0.3)
                paint_shapes(painter, sheet)
                paint_texts(painter, sheet.texts)
        return picture


def _names_of(graph: Graph, members: Ints) -> str:
    names = [one_line(clipped(graph.name(vertex), LONGEST_LISTED)) for vertex in members[:MOST_LISTED]]
    rest = f" and {len(members) - len(names):,} more" if len(members) > len(names) else ""
    return f"{counted(len(members), 'vertex', 'vertices')}: {', '.join(names)}{rest}"
