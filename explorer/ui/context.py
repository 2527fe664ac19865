"""What every part of one window shares: its jobs, settings, theme and the way to tell the user something."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtGui import QIcon

from explorer.formats.common.options import without_flags
from explorer.runtime.storage import state_folder
from explorer.ui.jobs import Jobs, describe
from explorer.ui.theme import icon, theme_named
from explorer.ui.writer import Writer


class Context(QObject):
    theme_changed = Signal()
    options_changed = Signal()
    noticed = Signal(str, bool)  # the text, and whether it is an error
    offered = Signal(str, object)  # a button for the latest notice: its text, and what it does
    complained = Signal(object)  # the error itself

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        folder = state_folder()
        self.settings = QSettings(
            str(folder / "settings.ini") if folder else "", QSettings.Format.IniFormat, self
        )
        self.jobs = Jobs(self)
        self.jobs.failed.connect(self.complain)
        self.writer = Writer(self.jobs, self.tell)
        self.theme = theme_named(self.text("theme", "system"))
        self.enlargement = 1.0  # of all type, in full screen
        self._icons: dict[tuple[str, int], QIcon] = {}

    def tell(self, text: str) -> None:
        self.noticed.emit(text, False)

    def offer(self, text: str, action: Callable[[], object]) -> None:
        self.offered.emit(text, action)

    def complain(self, error: BaseException) -> None:
        self.complained.emit(error)
        self.noticed.emit(without_flags(describe(error)), True)

    def text(self, key: str, default: str = "") -> str:
        return str(self.settings.value(key, default))

    def flag(self, key: str, default: bool) -> bool:
        return self.text(key, str(default)).lower() == "true"

    def set_option(self, key: str, value: str | bool) -> None:
        self.settings.setValue(key, value)
        if key == "theme":
            self.follow_theme()
        else:
            self.options_changed.emit()

    def follow_theme(self) -> None:
        self.theme = theme_named(self.text("theme", "system"))
        self.theme_changed.emit()

    def enlarge(self, factor: float) -> None:
        self.enlargement = factor
        self.theme_changed.emit()

    def icon(self, name: str, colour: int | None = None) -> QIcon:
        key = name, self.theme.palette.ink if colour is None else colour
        if key not in self._icons:
            self._icons[key] = icon(*key)
        return self._icons[key]
