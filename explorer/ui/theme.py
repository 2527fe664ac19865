"""The light and the dark look of the window, and its icons."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QFont, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from explorer.figure.backends.painter import load_fonts, qt_colour
from explorer.figure.palette import DARK, LIGHT, Palette, hex_code, mix
from explorer.runtime.resources import FONT_FAMILY, resource

THEME_CHOICES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}
FONT_PIXELS = 13
SLIDER_HANDLE = 14
ICON_OPACITY = {QIcon.Mode.Normal: 1.0, QIcon.Mode.Disabled: 0.35}


@dataclass(frozen=True)
class Theme:
    palette: Palette
    panel: int
    line: int
    muted: int
    accent: int
    yes: int
    no: int


LIGHT_THEME = Theme(LIGHT, 0xF5F6F8, 0xD9DDE3, 0x626C78, 0x2563D9, 0x00805C, 0xB8480A)
DARK_THEME = Theme(DARK, 0x23272E, 0x3A414B, 0x9AA4B1, 0x4C88F0, 0x35D0A2, 0xFF9A5C)


def theme_named(choice: str) -> Theme:
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return DARK_THEME if choice == "dark" or (choice != "light" and system_is_dark) else LIGHT_THEME


def prepare_application() -> None:
    load_fonts()
    if QApplication.font().family() != FONT_FAMILY:
        QApplication.setStyle("Fusion")
        font = QFont(FONT_FAMILY)
        font.setPixelSize(FONT_PIXELS)
        font.setFeature(QFont.Tag("calt"), 0)
        QApplication.setFont(font)
        QApplication.setWindowIcon(QIcon(str(resource("retract-explorer.svg"))))


def qt_palette(theme: Theme) -> QPalette:
    role, drawing = QPalette.ColorRole, theme.palette
    palette = QPalette(qt_colour(mix(theme.panel, drawing.ink, 0.03)), qt_colour(theme.panel))
    inked = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for roles, colour in (
        (inked, drawing.ink),
        ((role.Base, role.ToolTipBase), drawing.background),
        ((role.AlternateBase,), theme.panel),
        ((role.Highlight, role.Link, role.Accent), theme.accent),
        ((role.HighlightedText,), 0xFFFFFF),
        ((role.PlaceholderText,), theme.muted),
    ):
        for each in roles:
            palette.setColor(each, qt_colour(colour))
    for each in inked:
        palette.setColor(QPalette.ColorGroup.Disabled, each, qt_colour(mix(theme.muted, theme.panel, 0.35)))
    return palette


def style_sheet(theme: Theme, enlargement: float) -> str:
    panel, line, muted, accent, paper, ink = map(
        hex_code,
        (theme.panel, theme.line, theme.muted, theme.accent, theme.palette.background, theme.palette.ink),
    )
    hover, chosen, alarm = (
        hex_code(mix(theme.panel, colour, share))
        for colour, share in ((theme.palette.ink, 0.08), (theme.accent, 0.2), (theme.no, 0.18))
    )
    tick = resource("tick.svg").as_posix()
    return f"""
        QToolBar {{ border: 0; border-bottom: 1px solid {line}; background: {panel}; }}
        QToolBar {{ padding: 2px 6px; spacing: 2px; }}
        QToolBar::separator {{ background: {line}; width: 1px; margin: 6px; }}
        QToolButton, QPushButton[role="row"] {{ border: 1px solid transparent; border-radius: 5px; }}
        QToolButton {{ padding: 4px; }}
        QToolButton[role="swatch"] {{ padding: 1px; min-width: 24px; min-height: 20px; }}
        QPushButton[role="row"] {{ text-align: left; padding: 2px 4px; }}
        QToolButton:hover, QPushButton[role="row"]:hover {{ background: {hover}; }}
        QToolButton:checked, QPushButton[role="row"]:checked {{ background: {chosen}; }}
        QToolButton:focus, QPushButton[role="row"]:focus {{ border-color: {accent}; }}
        QTabWidget::pane {{ border: 0; }}
        QTabBar::tab {{ padding: 6px 12px; border: 0; border-bottom: 2px solid transparent; color: {muted}; }}
        QTabBar::tab:selected {{ color: {ink}; border-bottom-color: {accent}; }}
        QTabBar::tab:hover {{ background: {hover}; }}
        QTabBar QToolButton {{ padding: 0; background: {panel}; }}
        QMainWindow::separator, QSplitter::handle {{ background: {line}; width: 1px; height: 1px; }}
        QStatusBar {{ border-top: 1px solid {line}; }}
        QStatusBar::item {{ border: 0; }}
        QProgressBar {{ border: 0; border-radius: 3px; background: {line}; max-height: 6px; }}
        QProgressBar::chunk {{ border-radius: 3px; background: {accent}; }}
        QCheckBox::indicator {{
            width: 13px; height: 13px; border: 1px solid {muted}; border-radius: 3px; background: {paper};
        }}
        QCheckBox::indicator:checked {{ border-color: {accent}; background: {accent}; image: url("{tick}"); }}
        QCheckBox::indicator:focus {{ border-color: {ink}; }}
        QCheckBox::indicator:disabled {{ border-color: {line}; }}
        QSlider {{ min-height: 20px; }}
        QSlider::groove {{ height: 4px; border-radius: 2px; background: {line}; }}
        QSlider::sub-page:enabled {{ border-radius: 2px; background: {accent}; }}
        QSlider::handle {{ width: {SLIDER_HANDLE}px; margin: -5px 0; border-radius: 7px; }}
        QSlider::handle {{ background: {muted}; }}
        QSlider::handle:focus {{ background: {accent}; }}
        QTreeView::item {{ padding: 3px 6px; }}
        QToolTip {{ color: {ink}; background: {paper}; border: 1px solid {line}; padding: 4px; }}
        QLabel[role="heading"] {{ font-weight: 600; }}
        QLabel[role="figure"] {{ font-size: 20px; font-weight: 600; }}
        QLabel[role="muted"] {{ color: {muted}; font-size: 12px; }}
        QLabel[role="problem"] {{ color: {hex_code(theme.no)}; }}
        GraphTab QLabel {{ font-size: {round(FONT_PIXELS * enlargement)}px; }}
        QFrame[role="rule"] {{ background: {line}; min-height: 1px; max-height: 1px; }}
        QFrame[role="strip"] {{ background: {panel}; border-top: 1px solid {line}; }}
        QFrame[role="notice"] {{ background: {chosen}; }}
        QFrame[role="alarm"] {{ background: {alarm}; }}
    """


def icon(name: str, colour: int) -> QIcon:
    drawing = (
        resource("icons", f"{name}.svg").read_text(encoding="utf-8").replace("currentColor", hex_code(colour))
    )
    renderer = QSvgRenderer(QByteArray(drawing.encode()))
    made = QIcon()
    for side, (mode, opacity) in product((18, 36, 54), ICON_OPACITY.items()):
        pixmap = QPixmap(side, side)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            painter.setOpacity(opacity)
            renderer.render(painter)
        made.addPixmap(pixmap, mode)
    return made
