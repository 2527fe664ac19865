"""Charts by pyqtgraph. It is slow to load, so this module is imported only when one is opened."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QWidget

from explorer.figure.backends.painter import qt_colour
from explorer.runtime.words import duration
from explorer.ui.context import Context
from explorer.ui.widgets import row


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
