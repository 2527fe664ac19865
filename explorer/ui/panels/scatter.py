"""Two numbers of a collection's graphs, plotted against each other."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal

from explorer.figure.backends.painter import qt_colour
from explorer.figure.palette import mix
from explorer.properties import PROPERTIES
from explorer.properties.row import number_text
from explorer.runtime.arrays import Floats, Longs
from explorer.runtime.words import counted
from explorer.ui.charts import Chart
from explorer.ui.context import Context
from explorer.ui.widgets import choice, column, label

MOST_POINTS = 10_000
CELLS = 140, 70  # into which more points than that are gathered
DIAMETERS = 7, 22
REACH = 14


@dataclass(frozen=True, eq=False)
class Points:
    places: Floats
    items: Longs  # those of point i are items[starts[i] : starts[i + 1]]
    starts: Longs
    left_out: int
    gathered: bool


def points_of(items: Longs, across: Floats, up: Floats) -> Points:
    """Graphs with the same two values share a point. Those without two finite values are left out."""
    finite = np.isfinite(across) & np.isfinite(up)
    values = np.column_stack((across, up))[finite]
    # Ten digits, so that rounding errors do not split a point.
    keys = np.where(np.abs(values) < 1e6, np.round(np.clip(values, -1e6, 1e6), 9), values)
    if gathered := len(np.unique(keys[:, 0] + 1j * keys[:, 1])) > MOST_POINTS:
        keys = np.round((values - values.min(axis=0)) / np.maximum(np.ptp(values, axis=0), 1e-9) * CELLS)
    order = np.lexsort(keys.T)
    starts = np.flatnonzero((np.diff(keys[order], axis=0, prepend=np.nan) != 0).any(axis=1))
    left_out = len(items) - len(order)
    return Points(
        values[order[starts]], items[finite][order], np.append(starts, len(order)), left_out, gathered
    )


class Scatter(Chart):
    axes_changed = Signal()
    picked = Signal(int)  # a member

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        titles = {name: each.title for name, each in PROPERTIES.items() if not each.is_class}
        titles = dict(sorted(titles.items(), key=lambda entry: entry[1]))
        self.across, self.up = choice(titles, "edges"), choice(titles, "diameter")
        for box in (self.across, self.up):
            box.currentIndexChanged.connect(self.axes_changed)
        self.note = label(role="muted", wrap=True)
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.note.setFixedWidth(190)
        self.points: Points | None = None
        self._last = -1, 0  # the point that was clicked, and which of its graphs was opened
        self.dots, self._ring = pg.ScatterPlotItem(), pg.ScatterPlotItem()
        self.plot.removeItem(self.bars)
        self.plot.addItem(self.dots)
        self.plot.addItem(self._ring, ignoreBounds=True)
        self.plot.showGrid(True, True, 0.5)
        self.plot.getViewBox().setZValue(1)  # the points lie over the grid
        self.plot.getAxis("left").setWidth(62)
        self.plot.scene().sigMouseClicked.connect(self._clicked)
        self.plot.scene().sigMouseMoved.connect(self._describe)
        controls = column(label("Up"), self.up, label("Across"), self.across, self.note, spacing=3, grow=4)
        self.parts.addLayout(controls)
        self.parts.setContentsMargins(6, 6, 6, 6)

    def show_points(self, points: Points | None) -> None:
        """None while they are being computed."""
        self.points, self._last, theme = points, (-1, 0), self._context.theme
        self._ring.clear()
        self.dots.clear()
        self.note.setText("Computing…" if points is None else self._legend(points))
        for side, box in (("bottom", self.across), ("left", self.up)):
            self.plot.getAxis(side).enableAutoSIPrefix(False)
            self.plot.getAxis(side).setLabel(box.currentText())
        if points is None or not len(points.places):
            return
        counts = np.diff(points.starts)
        share = np.log(counts) / max(np.log(counts.max()), np.log(10))
        least, greatest = DIAMETERS if len(counts) < 200 else (4, 10)
        self.dots.setData(
            pos=points.places,
            size=np.round(least + (greatest - least) * share),
            brush=qt_colour(mix(theme.accent, theme.panel, 0.25)),
            pen=pg.mkPen(qt_colour(theme.panel)),
        )
        ranges = []
        for side, values in zip(("bottom", "left"), points.places.T, strict=True):
            low, high = values.min(), values.max()
            ranges.append((low - (spare := (high - low) * 0.08 or max(1, abs(low) / 100)), high + spare))
            whole = (values == np.round(values)).all() and high - low <= 12 and abs(high) < 1e6
            ticks = [[(tick, f"{tick:,}") for tick in range(int(low), int(high) + 1)]] if whole else None
            self.plot.getAxis(side).setTicks(ticks)
        self.plot.setRange(xRange=ranges[0], yRange=ranges[1], padding=0)

    def _legend(self, points: Points) -> str:
        text = "A larger point stands for more graphs. Click it to open one."
        if points.gathered:
            text += " Close values share a point."
        if points.left_out:
            text += f" Left out, for lack of a finite value: {counted(points.left_out, 'graph')}."
        return text

    def _nearest(self, position: QPointF) -> int | None:
        if self.points is None or not len(self.points.places):
            return None
        box = self.plot.getViewBox()
        place = box.mapSceneToView(position)
        distances = np.hypot(*((self.points.places - (place.x(), place.y())) / box.viewPixelSize()).T)
        return int(distances.argmin()) if distances.min() <= REACH else None

    def _describe(self, position: QPointF) -> None:
        if (points := self.points) is None:
            return
        point = self._nearest(position)
        self.plot.setCursor(
            Qt.CursorShape.ArrowCursor if point is None else Qt.CursorShape.PointingHandCursor
        )
        if point is None:
            self.note.setText(self._legend(points))
            return
        count, about = int(np.diff(points.starts)[point]), "about " if points.gathered else ""
        across, up = (about + number_text(value) for value in points.places[point])
        text = f"{self.up.currentText()}: {up}\n{self.across.currentText()}: {across}"
        text += f"\n{counted(count, 'graph')}."
        if point == self._last[0] and count > 1:
            text += f" This is number {self._last[1] + 1:,}; click again for the next."
        self.note.setText(text)

    def _clicked(self, event: Any) -> None:
        if (points := self.points) is None or (point := self._nearest(event.scenePos())) is None:
            return
        items = points.items[points.starts[point] : points.starts[point + 1]]
        self._last = point, (self._last[1] + 1) % len(items) if point == self._last[0] else 0
        pen = pg.mkPen(qt_colour(self._context.theme.palette.ink), width=2)
        self._ring.setData(
            pos=points.places[[point]], size=self.dots.data["size"][point] + 6, brush=None, pen=pen
        )
        self._describe(event.scenePos())
        self.picked.emit(int(items[self._last[1]]))
