"""How many vertices have each eccentricity. It paints itself, since loading pyqtgraph delays the start."""

import numpy as np
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from explorer.figure.backends.painter import qt_colour
from explorer.figure.palette import mix
from explorer.runtime.arrays import Integers
from explorer.ui.context import Context

MOST_BARS = 40
# Fewer bars than this leave room at the sides, rather than grow wide.
LEAST_PLACES = 5
LEFT, TOP, BOTTOM = 80, 8, 17


class Histogram(QWidget):
    """Wide ranges are put into bins."""

    picked = Signal(int, int)  # the least and the greatest eccentricity of the bar

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._low, self._step = context, 0, 1
        self._counts: list[int] = []
        self.setFixedHeight(76)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip("Vertices by eccentricity. Click a bar to select its vertices.")

    def show_values(self, values: Integers) -> None:
        self._counts = []
        if len(values):
            self._low = int(values.min())
            self._step = (int(values.max()) - self._low) // MOST_BARS + 1
            self._counts = np.bincount((values - self._low) // self._step).tolist()
        self.update()

    def place_of(self, bar: int) -> QRectF:
        """The strip in which this bar stands."""
        places = max(len(self._counts), LEAST_PLACES)
        width = (self.width() - LEFT - 8) / places
        left = LEFT + (bar + (places - len(self._counts)) / 2) * width
        return QRectF(left, TOP, width, self.height() - TOP - BOTTOM)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._counts:
            return
        theme, count, tallest = self._context.theme, len(self._counts), max(self._counts)
        palette, floor, font = theme.palette, self.height() - BOTTOM, self.font()
        colours = [mix(palette.edge, palette.background, 0.25)] * count
        colours[0], colours[-1] = palette.tones[1], palette.tones[0]
        font.setPixelSize(11)
        with QPainter(self) as painter:
            for bar, (vertices, colour) in enumerate(zip(self._counts, colours, strict=True)):
                # A bar of one vertex among thousands must still show.
                share, strip = vertices and max(vertices / tallest, 1 / 30), self.place_of(bar)
                gap, empty = strip.width() / 10, strip.height() * (1 - share)
                painter.fillRect(strip.adjusted(gap, empty, -gap, 0), qt_colour(colour))
            painter.fillRect(LEFT, floor, self.width() - LEFT, 1, qt_colour(theme.line))
            painter.setFont(font)
            painter.setPen(qt_colour(theme.muted))
            most = f"{tallest:,}" if tallest < 10_000 else f"{tallest / 1000:.0f}k"
            painter.drawText(0, TOP + 8, "1 vertex" if tallest == 1 else f"{most} vertices")
            painter.drawText(QRectF(0, floor, LEFT, BOTTOM), Qt.AlignmentFlag.AlignVCenter, "Eccentricity")
            for bar in range(0, count, 1 if count <= 10 else count // 4):
                room = QRectF(self.place_of(bar).center().x() - 30, floor, 60, BOTTOM)
                painter.drawText(room, Qt.AlignmentFlag.AlignCenter, f"{self._low + bar * self._step}")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for bar in range(len(self._counts)):
            if self.place_of(bar).left() <= event.position().x() < self.place_of(bar).right():
                first = self._low + bar * self._step
                self.picked.emit(first, first + self._step - 1)
