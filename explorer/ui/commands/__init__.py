"""The menus, one module each, and the tool bar and context menus that are made of their entries."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QToolButton

from explorer.ui.commands import analyse, arrange, build, edit, figure, file, help, view
from explorer.ui.window.main import MainWindow

TOOL_BAR = (
    ("new", "open", "save"),
    ("undo", "redo"),
    ("tool select", "tool vertex", "tool edge", "tool pan", "delete"),
    ("fit", "layout auto", "find", "vertex table"),
    ("gallery", "retract compact", "inspector", "export"),
)
TOOL_BAR_TEXTS = {
    "gallery": "Gallery",
    "retract compact": "Planar retract",
    "inspector": "Style",
    "export": "Export",
}
ON_SELECTION = (
    ("edit label", "rename", "cut", "copy", "duplicate", "delete"),
    ("add region", "region members", "arrowheads", "copy style", "paste style"),
    ("join path", "join cycle", "join clique", "subdivide", "contract"),
    ("ball", "interval", "slices", "retraction", "open induced"),
)
ON_EMPTY_SPACE = (
    ("add vertex", "add text", "paste", "select all"),
    ("fit", "annotate"),
    ("copy image", "export"),
)


def install(window: MainWindow) -> None:
    menus = {"&File": file, "&Edit": edit, "A&rrange": arrange, "Fig&ure": figure, "&View": view}
    for title, module in {**menus, "&Analyse": analyse}.items():
        module.install(window, window.menuBar().addMenu(title))
    build.install(window, window.menuBar().addMenu("&Build"))
    build.install_generators(window, window.menuBar().addMenu("&Generate"))
    help.install(window, window.menuBar().addMenu("&Help"))
    for index, group in enumerate(TOOL_BAR):
        if index:
            window.tool_bar.addSeparator()
        for name in group:
            action = window.commands.named[name]
            window.tool_bar.addAction(action)
            if name in TOOL_BAR_TEXTS and isinstance(
                shown := window.tool_bar.widgetForAction(action), QToolButton
            ):
                action.setIconText(TOOL_BAR_TEXTS[name])
                shown.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    window.changed.connect(partial(build.offer_host, window))
    window.menu_requested.connect(lambda place: context_menu(window).popup(place))
    window.commands.refresh()
    window.commands.recolour()


def context_menu(window: MainWindow) -> QMenu:
    menu, selection = QMenu(window), window.tab.model.selection
    for group in ON_SELECTION if selection else ON_EMPTY_SPACE:
        menu.addActions([action for name in group if (action := window.commands.named[name]).isEnabled()])
        menu.addSeparator()
    for submenu in window.findChildren(QMenu, figure.STYLE_MENU if selection else arrange.LAYOUT_MENU):
        menu.addMenu(submenu)
    menu.aboutToHide.connect(menu.deleteLater)
    menu.destroyed.connect(window.forget_menu_point)
    return menu
