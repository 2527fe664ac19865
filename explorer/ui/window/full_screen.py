"""Full screen with large type, for a lecture."""

from PySide6.QtCore import QByteArray
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from explorer.ui.context import Context

ENLARGEMENT = 1.8


class FullScreen:
    """Hides the window's bars and docks, and brings back those that were there."""

    def __init__(self, window: QMainWindow, context: Context, *bars: QWidget) -> None:
        self._window, self._context, self._bars = window, context, bars
        self._before: tuple[QByteArray, QByteArray] | None = None

    @property
    def is_on(self) -> bool:
        return self._before is not None

    def switch(self, on: bool) -> None:
        window = self._window
        if on == self.is_on:
            return
        if self._before is None:
            self._before = window.saveGeometry(), window.saveState()
            for dock in window.findChildren(QDockWidget):
                dock.hide()
            window.showFullScreen()
        else:
            (geometry, state), self._before = self._before, None
            window.showNormal()
            window.restoreGeometry(geometry)
            window.restoreState(state)
        for bar in self._bars:
            bar.setVisible(not on)
        self._context.enlarge(ENLARGEMENT if on else 1.0)
