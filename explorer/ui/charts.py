"""The two bar charts: of eccentricities, and of running times."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QWidget

from explorer.figure.backends.painter import qt_colour
from explorer.figure.palette import mix
from explorer.runtime.arrays import Integers
from explorer.ui.context import Context
from explorer.ui.widgets import row

MOST_BARS = 40


class Chart(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.plot = pg.PlotWidget(background=None, enableMenu=False)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.bars = pg.BarGraphItem(x=[0], height=[0], width=1)
        self.plot.addItem(self.bars)
        self.parts = row(self.plot, spacing=12, grow=0)
        self.setLayout(self.parts)
        self._recolour()
        context.theme_changed.connect(self._recolour)

    def _recolour(self) -> None:
        theme = self._context.theme
        font = QFont(self.font())
        font.setPixelSize(11)
        self.plot.setBackground(qt_colour(theme.panel))
        for side in ("left", "bottom"):
            axis = self.plot.getAxis(side)
            axis.setPen(qt_colour(theme.line))
            axis.setTextPen(qt_colour(theme.muted))
            axis.setStyle(tickFont=font, tickLength=0)


class Histogram(Chart):
    """How many vertices have each eccentricity. Wide ranges are put into bins."""

    picked = Signal(int, int)  # the least and the greatest eccentricity of the bar

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._low, self._step, self._counts = 0, 1, np.zeros(0, dtype=int)
        self.plot.getAxis("left").setWidth(42)
        self.plot.getAxis("bottom").setHeight(17)
        self.plot.scene().sigMouseClicked.connect(self._clicked)
        self.setFixedHeight(76)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip("Vertices by eccentricity. Click a bar to select its vertices.")
        self.show_values(np.zeros(0, dtype=int))

    def show_values(self, values: Integers) -> None:
        self.plot.setVisible(bool(len(values)))
        if not len(values):
            self._counts = values
            return
        low, high = int(values.min()), int(values.max())
        step = (high - low) // MOST_BARS + 1
        self._low, self._step, self._counts = low, step, np.bincount((values - low) // step)
        count, tallest = len(self._counts), int(self._counts.max())
        palette = self._context.theme.palette
        colours = [mix(palette.edge, palette.background, 0.25)] * count
        colours[0], colours[-1] = palette.tones[1], palette.tones[0]
        # A bar of one vertex among thousands must still show.
        heights = np.where(self._counts > 0, np.maximum(self._counts, tallest / 30), 0)
        self.bars.setOpts(
            x=np.arange(count),
            height=heights,
            width=0.8,
            pen=pg.mkPen(None),
            brushes=list(map(qt_colour, colours)),
        )
        ticked = np.unique(
            np.linspace(0, count - 1, count if count <= 10 else 5).round().astype(int)
        ).tolist()
        self.plot.getAxis("bottom").setTicks([[(bar, f"{low + bar * step}") for bar in ticked]])
        self.plot.getAxis("left").setTicks(
            [[(tallest, f"{tallest:,}" if tallest < 10_000 else f"{tallest / 1000:.0f}k")]]
        )
        spare = max(5 - count, 0) / 2 + 0.02 * count
        self.plot.setRange(xRange=(-0.6 - spare, count - 0.4 + spare), yRange=(0, tallest * 1.18), padding=0)

    def _clicked(self, event: Any) -> None:
        bar = round(self.plot.getViewBox().mapSceneToView(event.scenePos()).x())
        if 0 <= bar < len(self._counts):
            first = self._low + bar * self._step
            self.picked.emit(first, first + self._step - 1)


class TimeChart(Chart):
    """A horizontal bar for each method, on a logarithmic scale."""

    def show_times(self, titles: Sequence[str], seconds: Sequence[float]) -> None:
        powers = np.log10(np.maximum(seconds, 1e-6))
        first, last = int(np.floor(powers.min() - 0.2)), int(np.ceil(powers.max()))
        rows = -np.arange(len(titles))
        brush = qt_colour(self._context.theme.accent)
        self.bars.setOpts(
            x=None, x0=first, width=powers - first, y=rows, height=0.6, brush=brush, pen=pg.mkPen(None)
        )
        self.plot.getAxis("left").setTicks([list(zip(rows.tolist(), titles, strict=True))])
        self.plot.getAxis("left").setWidth(190)
        self.plot.getAxis("bottom").setTicks(
            [[(power, duration(10.0**power)) for power in range(first, last + 1)]]
        )
        self.plot.setRange(xRange=(first, last + 0.2), yRange=(0.4 - len(titles), 0.6), padding=0)


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.3g} s" if seconds < 1000 else f"{seconds:,.0f} s"
    return f"{seconds * 1e3:.3g} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.3g} µs"
