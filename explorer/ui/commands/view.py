"""The View menu."""

from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from explorer.ui.canvas.editor import Tool
from explorer.ui.panels.vertices import VertexTable
from explorer.ui.tab import HOVER_CHOICES, GraphTab
from explorer.ui.theme import THEME_CHOICES
from explorer.ui.window.main import MainWindow

Key = QKeySequence.StandardKey
ZOOM_STEP = 1.3
TABLE = "Vertices"
TOOLS = {
    Tool.SELECT: (
        "&Select and draw",
        "1",
        "mouse-pointer-2",
        "Select, move, and draw by double-click and from a rim",
    ),
    Tool.VERTEX: ("&Vertices", "2", "circle-plus", "Each click makes a vertex"),
    Tool.EDGE: ("&Edges", "3", "spline", "Each drag from a vertex makes an edge"),
    Tool.PAN: ("&Pan", "4", "hand", "A drag moves the view"),
}


def install(window: MainWindow, menu: QMenu) -> None:
    commands = window.commands
    add = partial(commands.add, menu)
    tools, group = menu.addMenu("&Tool"), QActionGroup(menu)

    def add_tool(tool: Tool) -> QAction:
        text, key, icon, tip = TOOLS[tool]
        return commands.add(
            tools,
            f"tool {tool.value}",
            text,
            lambda _: window.choose_tool(tool),
            key,
            icon=icon,
            tip=tip,
            checked=lambda _: window.tool is tool,
        )

    for tool in TOOLS:
        group.addAction(add_tool(tool))
    menu.addSeparator()
    add("zoom in", "Zoom &in", lambda tab: tab.canvas.zoom(ZOOM_STEP), Key.ZoomIn, "Ctrl+=", "+")
    add("zoom out", "Zoom &out", lambda tab: tab.canvas.zoom(1 / ZOOM_STEP), Key.ZoomOut, "-")
    add("fit", "&Fit to the window", lambda tab: tab.canvas.fit(), "F", "Ctrl+0", icon="maximize")
    menu.addSeparator()
    commands.add_option(menu, "labels", "&Names", True, "L")
    commands.add_option(menu, "legend", "&Legend", True)
    commands.add_choices(menu.addMenu("&Hovering shows"), "hover", HOVER_CHOICES)
    commands.add_choices(menu.addMenu("The&me"), "theme", THEME_CHOICES)
    menu.addSeparator()
    dock = window.dock
    add(
        "panel",
        "&Analysis panel",
        lambda _: dock.setVisible(dock.isHidden()),
        "F9",
        checked=lambda _: not dock.isHidden(),
    )
    add(
        "vertex table",
        "&Vertex table",
        _toggle_table,
        "Ctrl+T",
        icon="table",
        checked=lambda tab: TABLE in tab.pages,
    )
    add(
        "reopen panel",
        "Reopen the &closed panel",
        lambda tab: [*tab.ways_back.values()][-1](),
        "Ctrl+Shift+T",
        when=lambda tab: tab.ways_back,
    )
    add("show data", "Label, colour or size by &data", _show_data)
    screen = window.full_screen
    add(
        "full screen",
        "F&ull screen, with large type",
        lambda _: screen.switch(not screen.is_on),
        "F11",
        Key.FullScreen,
        checked=lambda _: screen.is_on,
    )
    add("next pane", "Next &pane", partial(_focus_next_pane, window), "F6")
    add("next tab", "Ne&xt tab", partial(_step_tab, window, 1), "Ctrl+PgDown")
    add("previous tab", "P&revious tab", partial(_step_tab, window, -1), "Ctrl+PgUp")


def _toggle_table(tab: GraphTab) -> None:
    if TABLE in tab.pages:
        tab.close_page(TABLE)
    else:
        tab.open_page(TABLE, VertexTable(tab), 250)


def _show_data(tab: GraphTab) -> None:
    if TABLE not in tab.pages:
        _toggle_table(tab)
    if isinstance(table := tab.pages[TABLE], VertexTable):
        tab.drawer.setCurrentWidget(table)
        table.bar.choices["colour"].setFocus()


def _focus_next_pane(window: MainWindow, tab: GraphTab) -> None:
    panes: dict[QWidget, QWidget] = {tab.canvas: tab.canvas}
    if tab.pages:
        panes[tab.drawer] = tab.drawer.currentWidget()
    if not window.dock.isHidden():
        panes[window.dock] = window.panel.switches["periphery"]
    if not window.style_dock.isHidden():
        panes[window.style_dock] = window.inspector
    focus = window.focusWidget() or window
    now = next((place for place, pane in enumerate(panes) if pane.isAncestorOf(focus)), -1)
    list(panes.values())[(now + 1) % len(panes)].setFocus()


def _step_tab(window: MainWindow, direction: int, tab: GraphTab) -> None:
    window.show_tab(window.tabs[(window.tabs.index(tab) + direction) % len(window.tabs)])
