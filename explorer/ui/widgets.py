"""Small building blocks. Whatever may hold a user's text is plain text, never markup."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSlider,
    QStyle,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from explorer.ui.context import Context
from explorer.ui.theme import SLIDER_HANDLE

Widget = TypeVar("Widget", bound=QWidget)

STRETCH = None
MOST_CAPTION_LINES = 10


def configured(widget: Widget, **properties: object) -> Widget:
    for name, value in properties.items():
        if not widget.setProperty(name, value):
            raise AttributeError(f"{type(widget).__name__} has no property {name}")
    return widget


class _Caption(QLabel):
    """Grows to hold its text, also in a splitter. It never shrinks, so that the drawing is steady."""

    def setText(self, text: str) -> None:
        super().setText(text)
        self._make_room()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._make_room()

    def _make_room(self) -> None:
        if self.isVisible():
            most = MOST_CAPTION_LINES * self.fontMetrics().lineSpacing()
            self.setMinimumHeight(max(self.minimumHeight(), min(self.heightForWidth(self.width()), most)))


def caption(text: str, lines: int) -> QLabel:
    made = _plain(_Caption(), text, "", wrap=True)
    made.setAlignment(Qt.AlignmentFlag.AlignTop)
    made.setMinimumHeight(lines * made.fontMetrics().lineSpacing())
    return made


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    return _plain(QLabel(), text, role, wrap)


def _plain(made: QLabel, text: str, role: str, wrap: bool) -> QLabel:
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(wrap)
    made.setProperty("role", role)
    if wrap:
        made.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        # One long word must not widen the window.
        made.setMinimumWidth(60)
    return made


def tooltip(text: str) -> str:
    return f"<p>{html.escape(text)}</p>" if text else ""


def without_mnemonics(text: str) -> str:
    return text.replace("&", "&&")


def button(text: str, on_click: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    made.setToolTip(tooltip(tip))
    made.clicked.connect(lambda: on_click())
    return made


def choice(items: dict[str, str], current: str = "") -> QComboBox:
    made = QComboBox()
    for value, title in items.items():
        made.addItem(title, value)
    made.setCurrentIndex(max(made.findData(current), 0))
    return made


class IconButton(QToolButton):
    def __init__(self, context: Context, icon: str, name: str, on_click: Callable[[], object]) -> None:
        super().__init__()
        self._context = context
        self.show_icon(icon, name)
        self.clicked.connect(lambda: on_click())
        context.theme_changed.connect(self._recolour)

    def show_icon(self, icon: str, name: str) -> None:
        self._icon = icon
        self.setToolTip(name)
        self.setAccessibleName(name)
        self._recolour()

    def _recolour(self) -> None:
        self.setIcon(self._context.icon(self._icon))


class ScrollingPanel(QScrollArea):
    def fill(self, layout: QLayout) -> None:
        content = QWidget()
        content.setLayout(layout)
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)


class Slider(QSlider):
    """From 0 to `last`. A click anywhere on it goes straight there."""

    def __init__(self, name: str, last: int) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setAccessibleName(name)
        self.setMaximum(last)
        self.setPageStep(1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setSliderDown(event.button() == Qt.MouseButton.LeftButton)
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            place, span = round(event.position().x()) - SLIDER_HANDLE // 2, self.width() - SLIDER_HANDLE
            self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), place, span))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.setSliderDown(False)


def rule() -> QFrame:
    made = QFrame()
    made.setProperty("role", "rule")
    return made


def row(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6, grow: int = -1) -> QBoxLayout:
    """Side by side. The part with the index `grow` takes the spare room, as does each STRETCH."""
    return _filled(QHBoxLayout(), parts, margin, spacing, grow)


def column(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6, grow: int = -1) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing, grow)


def _filled(
    layout: QBoxLayout, parts: tuple[QWidget | QLayout | None, ...], margin: int, spacing: int, grow: int
) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for index, part in enumerate(parts):
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QWidget):
            layout.addWidget(part, int(index == grow))
        else:
            layout.addLayout(part, int(index == grow))
    return layout


def set_role(widget: QWidget, role: str) -> None:
    widget.setProperty("role", role)
    widget.style().unpolish(widget)
    widget.style().polish(widget)
