"""The tabs, the panels around them, and their lifetimes."""

from functools import partial

from PySide6.QtCore import QByteArray, QEvent, QObject, QPoint, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QMainWindow,
    QTabBar,
    QTabWidget,
    QToolButton,
    QWidget,
)

from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.ui.canvas.editor import Tool
from explorer.ui.context import Context
from explorer.ui.panels.analysis import AnalysisPanel
from explorer.ui.panels.inspector import Inspector
from explorer.ui.panels.status import Banner, StatusBar
from explorer.ui.tab import GraphTab, blank_document
from explorer.ui.theme import prepare_application, qt_palette, style_sheet
from explorer.ui.widgets import IconButton, column, configured, tooltip, without_mnemonics
from explorer.ui.window.actions import Actions
from explorer.ui.window.full_screen import FullScreen
from explorer.ui.window.recovery import Recovery
from explorer.ui.window.tab_names import shortened, tab_names

NAME = "Retract Explorer"
TITLE_BAR_HEIGHT = 32  # a guess, since it is known only once the window is on the screen


class Workspace(QMainWindow):
    """It always has at least one tab."""

    changed = Signal()  # anything that a command may depend on
    close_requested = Signal(object)  # a tab
    menu_requested = Signal(QPoint)
    ending = Signal()  # while the tabs are still there

    def __init__(self) -> None:
        prepare_application()
        super().__init__()
        self.context = context = Context(self)
        self.recovery = Recovery(context)
        self.tool = Tool.SELECT
        self.placeholder: GraphTab | None = None  # gives way to the next graph, unless it was edited
        self._closed = False
        self._by_age: list[GraphTab] = []

        self.banner = Banner(context)
        self.tab_widget = QTabWidget(documentMode=True, movable=True)
        self.tab_widget.tabBar().setDrawBase(False)
        self.tab_widget.tabBar().setExpanding(False)
        self.tab_widget.tabBar().installEventFilter(self)
        self.tab_list = IconButton(context, "chevron-down", "List the tabs", lambda: None)
        self.tab_list.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.tab_list.setStyleSheet("QToolButton::menu-indicator { image: none; }")
        self.tab_widget.setCornerWidget(self.tab_list)
        centre = QWidget()
        centre.setLayout(column(self.tab_widget, self.banner, spacing=0, grow=0))
        self.setCentralWidget(centre)
        self.panel = AnalysisPanel(context)
        self.dock = self._docked(self.panel, "Analysis", Qt.DockWidgetArea.RightDockWidgetArea)
        self.inspector = Inspector(context)
        self.style_dock = self._docked(self.inspector, "Style", Qt.DockWidgetArea.LeftDockWidgetArea)
        self.style_dock.hide()
        self.status = StatusBar(context, self, context, context.writer)
        self.setStatusBar(self.status)
        self.tool_bar = self.addToolBar("Tools")
        self.tool_bar.setObjectName("tools")
        self.tool_bar.setMovable(False)
        self.tool_bar.setIconSize(QSize(18, 18))
        self.full_screen = FullScreen(
            self, context, self.menuBar(), self.tool_bar, self.status, self.tab_widget.tabBar(), self.tab_list
        )
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)

        self.commands = Actions(self, context, lambda: self.tab)
        self.changed.connect(self.commands.refresh)
        self.tab_widget.currentChanged.connect(self._follow_tab)
        self.tab_widget.tabBar().tabMoved.connect(self.changed)
        context.theme_changed.connect(self._apply_theme)
        QGuiApplication.styleHints().colorSchemeChanged.connect(context.follow_theme)
        self._apply_theme()
        self.resize(QSize(1280, 760).boundedTo(self.screen().availableSize() - QSize(0, TITLE_BAR_HEIGHT)))
        for key, restore in (("geometry", self.restoreGeometry), ("state", self.restoreState)):
            if isinstance(stored := context.settings.value(f"window/{key}"), QByteArray):
                restore(stored)
        self.placeholder = self.add_tab(blank_document(), "Untitled")

    def _docked(self, panel: QWidget, title: str, area: Qt.DockWidgetArea) -> QDockWidget:
        dock = configured(QDockWidget(title, self), objectName=title.lower())
        dock.setTitleBarWidget(QWidget())
        dock.setWidget(panel)
        self.addDockWidget(area, dock)
        return dock

    @property
    def tab(self) -> GraphTab:
        return self.tabs[self.tab_widget.currentIndex()]

    @property
    def tabs(self) -> list[GraphTab]:
        widgets = map(self.tab_widget.widget, range(self.tab_widget.count()))
        return [widget for widget in widgets if isinstance(widget, GraphTab)]

    def open_graphs(self) -> dict[str, Graph]:
        return {tab.model.name: tab.model.graph for tab in self.tabs}

    def add_tab(self, document: Document, title: str, show: bool = True) -> GraphTab:
        tab = GraphTab(self.context, document, title)
        tab.canvas.tool = self.tool
        self._by_age.append(tab)
        index = self.tab_widget.addTab(tab, "")
        close = IconButton(self.context, "x", "Close this tab", partial(self.close_requested.emit, tab))
        close.setIconSize(QSize(13, 13))
        close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tab_widget.tabBar().setTabButton(index, QTabBar.ButtonPosition.RightSide, close)
        self.recovery.watch(tab.model)
        tab.model.state_changed.connect(self._show_titles)
        tab.model.selection_changed.connect(self._announce)
        tab.model.graph_changed.connect(partial(self._hide_banner, tab))
        tab.presenter.changed.connect(self._announce)
        tab.live.changed.connect(self._announce)
        tab.pages_changed.connect(self.changed)
        tab.page_opened.connect(partial(self._hide_banner, tab))
        tab.canvas.menu_requested.connect(self.menu_requested)
        if show:
            self.bring_forward(tab)
        self._show_titles()
        return tab

    def _hide_banner(self, tab: GraphTab) -> None:
        if tab is self.tab:
            self.banner.hide()

    def bring_forward(self, tab: GraphTab) -> None:
        """Shows a new tab, which takes the place of an unused blank one."""
        self.show_tab(tab)
        placeholder, self.placeholder = self.placeholder, None
        if (
            placeholder is not None
            and not placeholder.model.graph.n
            and not placeholder.model.history.next_undo
        ):
            self.remove_tab(placeholder)

    def move_tab(self, tab: GraphTab, place: int) -> None:
        self.tab_widget.tabBar().moveTab(self.tabs.index(tab), place)

    def move_on(self, tab: GraphTab, document: Document, title: str) -> None:
        """Shows another member of a collection. An edited one gets the next tab."""
        model, bar = tab.model, self.tab_widget.tabBar()
        if not model.history.modified:
            model.start_over(document, title)
            return
        kept = self.add_tab(model.document, model.title, show=False)
        kept.model.history, kept.model.path = model.history, model.path
        kept.model.state_changed.emit()
        self.move_tab(kept, self.tabs.index(tab) + 1)
        model.start_over(document, title)
        # Only the choice of a tab scrolls the bar.
        with QSignalBlocker(bar):
            for index in (self.tabs.index(kept), bar.currentIndex()):
                bar.setCurrentIndex(index)
        self.context.tell(f"Your changes to {kept.model.name} are kept in the next tab.")
        self.context.offer("Show it", lambda: self.show_tab(kept) if kept in self.tabs else None)

    def show_tab(self, tab: GraphTab) -> None:
        self.tab_widget.setCurrentWidget(tab)
        tab.canvas.setFocus()

    def choose_tool(self, tool: Tool) -> None:
        self.tool = tool
        for tab in self.tabs:
            tab.canvas.tool = tool

    def remove_tab(self, tab: GraphTab) -> None:
        if tab not in self.tabs:
            return
        if tab is self.placeholder:
            self.placeholder = None
        if len(self.tabs) == 1:
            self.placeholder = self.add_tab(blank_document(), "Untitled")
        self.recovery.forget(tab.model)
        tab.release()
        self.tab_widget.removeTab(self.tab_widget.indexOf(tab))
        self._by_age.remove(tab)
        tab.deleteLater()
        self._show_titles()

    def _follow_tab(self) -> None:
        self.panel.follow(self.tab)
        self.inspector.follow(self.tab)
        self.status.follow(self.tab)
        self.banner.hide()
        self._show_titles()

    def _show_titles(self) -> None:
        models = [tab.model for tab in self._by_age]
        files = {model: model.path or (model.source[0] if model.source else None) for model in models}
        for model, name in zip(
            models, tab_names([each.title for each in models], [*files.values()]), strict=True
        ):
            model.name = name
        for index, model in enumerate(tab.model for tab in self.tabs):
            text = without_mnemonics(shortened(model.name) + (" •" if model.history.modified else ""))
            if text != self.tab_widget.tabText(index):
                self.tab_widget.setTabText(index, text)
            self.tab_widget.setTabToolTip(index, tooltip(str(files[model] or model.name)))
        self.setWindowTitle(f"{self.tab.model.name.replace('[*]', '[*][*]')}[*] – {NAME}")
        self.setWindowModified(self.tab.model.history.modified)
        self._announce()

    def _announce(self) -> None:
        self.tab.model.refresh_once(self._emit_changed)

    def _emit_changed(self) -> None:
        self.changed.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The middle button closes a tab."""
        if (
            isinstance(event, QMouseEvent)
            and (event.type(), event.button())
            == (QEvent.Type.MouseButtonRelease, Qt.MouseButton.MiddleButton)
            and (index := self.tab_widget.tabBar().tabAt(event.position().toPoint())) >= 0
        ):
            self.close_requested.emit(self.tabs[index])
        return False

    def forget_menu_point(self) -> None:
        self.tab.canvas.menu_point = None

    def _apply_theme(self) -> None:
        QApplication.setPalette(qt_palette(self.context.theme))
        self.setStyleSheet(style_sheet(self.context.theme, self.context.enlargement))
        self.commands.recolour()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Esc comes here from the canvas and from every panel."""
        if event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
        elif self.full_screen.is_on:
            self.full_screen.switch(False)
            self.changed.emit()
        else:
            if self.panel.properties.search.hasFocus():
                self.tab.canvas.setFocus()
            self.panel.properties.search.clear()
            self.tab.escape()

    def shut_down(self) -> None:
        """Ends every job and timer, without asking."""
        if self._closed:
            return
        self._closed = True
        self.ending.emit()
        self.full_screen.switch(False)
        self.context.settings.setValue("window/geometry", self.saveGeometry())
        self.context.settings.setValue("window/state", self.saveState())
        self.context.settings.sync()
        for tab in self.tabs:
            self.recovery.forget(tab.model)
            tab.release()
        self.context.jobs.shut_down()
        self.recovery.close()
