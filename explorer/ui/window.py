"""The main window: tabs, panels and their lifetimes. The commands are in `commands`."""

from functools import partial

from PySide6.QtCore import QByteArray, QPoint, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QTabBar, QTabWidget, QWidget

from explorer.model.document import Document
from explorer.ui import commands
from explorer.ui.actions import Actions
from explorer.ui.canvas.editor import Tool
from explorer.ui.context import Context
from explorer.ui.files import Files
from explorer.ui.panels.analysis import AnalysisPanel
from explorer.ui.panels.status import Banner, StatusBar
from explorer.ui.recovery import Recovery
from explorer.ui.tab import GraphTab, blank_document
from explorer.ui.theme import prepare_application, qt_palette, style_sheet
from explorer.ui.widgets import IconButton, column, configured, tooltip, without_mnemonics

NAME = "Retract Explorer"
LONGEST_TAB_TITLE = 34


class MainWindow(QMainWindow):
    """It always has at least one tab."""

    def __init__(self) -> None:
        prepare_application()
        super().__init__()
        self.context = context = Context(self)
        self.recovery = Recovery(context)
        self.files = Files(self)
        self.tool = Tool.SELECT
        self.placeholder: GraphTab | None = None  # gives way to the next graph, unless it was edited
        self._discarded: list[GraphTab] = []  # whose changes the user gave up while quitting
        self._closed = False

        self.banner = Banner(context)
        self.tab_widget = QTabWidget(documentMode=True, movable=True)
        self.tab_widget.tabBar().setDrawBase(False)
        self.tab_widget.tabBar().setExpanding(False)
        centre = QWidget()
        centre.setLayout(column(self.tab_widget, self.banner, spacing=0, grow=0))
        self.setCentralWidget(centre)
        self.panel = AnalysisPanel(context)
        self.dock = configured(QDockWidget("Analysis", self), objectName="analysis")
        self.dock.setTitleBarWidget(QWidget())
        self.dock.setWidget(self.panel)
        self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.dock)
        self.status = StatusBar(context, self, context, context.writer)
        self.setStatusBar(self.status)
        self.tool_bar = self.addToolBar("Tools")
        self.tool_bar.setObjectName("tools")
        self.tool_bar.setMovable(False)
        self.tool_bar.setIconSize(QSize(18, 18))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setAcceptDrops(True)

        self.commands = Actions(self, context, lambda: self.tab)
        commands.install(self)
        self.tab_widget.currentChanged.connect(self._follow_tab)
        context.theme_changed.connect(self._apply_theme)
        QGuiApplication.styleHints().colorSchemeChanged.connect(context.follow_theme)
        self._apply_theme()
        self.resize(1280, 760)
        for key, restore in (("geometry", self.restoreGeometry), ("state", self.restoreState)):
            if isinstance(stored := context.settings.value(f"window/{key}"), QByteArray):
                restore(stored)
        self.placeholder = self.add_tab(blank_document(), "Untitled")

    @property
    def tab(self) -> GraphTab:
        return self.tabs[self.tab_widget.currentIndex()]

    @property
    def tabs(self) -> list[GraphTab]:
        widgets = map(self.tab_widget.widget, range(self.tab_widget.count()))
        return [widget for widget in widgets if isinstance(widget, GraphTab)]

    def add_tab(self, document: Document, title: str, show: bool = True) -> GraphTab:
        tab = GraphTab(self.context, document, title)
        tab.canvas.tool = self.tool
        index = self.tab_widget.addTab(tab, "")
        close = IconButton(self.context, "x", "Close this tab", partial(self.close_tab, tab))
        close.setIconSize(QSize(13, 13))
        close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tab_widget.tabBar().setTabButton(index, QTabBar.ButtonPosition.RightSide, close)
        self.recovery.watch(tab.model)
        tab.model.state_changed.connect(self._show_titles)
        tab.model.selection_changed.connect(self._refresh_commands)
        tab.model.graph_changed.connect(self.banner.hide)
        tab.presenter.changed.connect(self._refresh_commands)
        tab.live.changed.connect(self._refresh_commands)
        tab.drawer.currentChanged.connect(self._refresh_commands)
        tab.page_opened.connect(self.banner.hide)
        tab.canvas.menu_requested.connect(self._show_context_menu)
        tab.canvas.rename_requested.connect(self.commands.named["rename"].trigger)
        if show:
            self.show_tab(tab)
            placeholder, self.placeholder = self.placeholder, None
            if (
                placeholder is not None
                and not placeholder.model.graph.n
                and not placeholder.model.history.next_undo
            ):
                self._remove(placeholder)
        self._show_titles()
        return tab

    def show_tab(self, tab: GraphTab) -> None:
        self.tab_widget.setCurrentWidget(tab)
        tab.canvas.setFocus()

    def close_tab(self, tab: GraphTab) -> None:
        self.files.confirm_closing(tab, partial(self._remove, tab))

    def choose_tool(self, tool: Tool) -> None:
        self.tool = tool
        for tab in self.tabs:
            tab.canvas.tool = tool

    def _remove(self, tab: GraphTab) -> None:
        if tab not in self.tabs:
            return
        if tab is self.placeholder:
            self.placeholder = None
        if len(self.tabs) == 1:
            self.placeholder = self.add_tab(blank_document(), "Untitled")
        self.recovery.forget(tab.model)
        tab.release()
        self.tab_widget.removeTab(self.tab_widget.indexOf(tab))
        tab.deleteLater()

    def _follow_tab(self) -> None:
        self.panel.follow(self.tab)
        self.status.follow(self.tab)
        self.banner.hide()
        self._show_titles()

    def _refresh_commands(self) -> None:
        self.commands.refresh()
        commands.offer_host(self)

    def _show_titles(self) -> None:
        for index, tab in enumerate(self.tabs):
            title = tab.model.title
            short = title if len(title) <= LONGEST_TAB_TITLE else f"{title[:18]}…{title[-15:]}"
            text = without_mnemonics(short) + " •" * tab.model.history.modified
            if text != self.tab_widget.tabText(index):
                self.tab_widget.setTabText(index, text)
                self.tab_widget.setTabToolTip(index, tooltip(str(tab.model.path or title)))
        self.setWindowTitle(f"{self.tab.model.title.replace('[*]', '[*][*]')}[*] – {NAME}")
        self.setWindowModified(self.tab.model.history.modified)
        self.commands.refresh()

    def _show_context_menu(self, place: QPoint) -> None:
        menu = commands.context_menu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.destroyed.connect(self._forget_menu_point)
        menu.popup(place)

    def _forget_menu_point(self) -> None:
        self.tab.canvas.menu_point = None

    def _apply_theme(self) -> None:
        QApplication.setPalette(qt_palette(self.context.theme))
        self.setStyleSheet(style_sheet(self.context.theme))
        self.commands.recolour()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Esc comes here from the canvas and from every panel."""
        if event.key() == Qt.Key.Key_Escape:
            self.tab.escape()
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if any(url.isLocalFile() for url in data.urls()) or (data.hasText() and not data.hasUrls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        commands.open_mime_data(self, event.mimeData())
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        discarded, self._discarded = self._discarded, []
        unsaved = [tab for tab in self.tabs if tab.model.history.modified and tab not in discarded]
        if self._closed:
            return
        if self.context.writer.busy:
            # A save that is under way may settle the question, so nothing is asked before it ends.
            event.ignore()
            self.context.tell("The window will close once everything is written.")
            self.context.writer.when_done(self.close)
        elif unsaved:
            event.ignore()

            def go_on() -> None:
                self._discarded = [*discarded, unsaved[0]]
                self.close()

            self.files.confirm_closing(unsaved[0], go_on)
        else:
            self.shut_down()

    def shut_down(self) -> None:
        """Ends every job and timer, without asking."""
        if self._closed:
            return
        self._closed = True
        self.context.settings.setValue("window/geometry", self.saveGeometry())
        self.context.settings.setValue("window/state", self.saveState())
        self.context.settings.sync()
        for tab in self.tabs:
            self.recovery.forget(tab.model)
            tab.release()
        self.context.jobs.shut_down()
        self.recovery.close()
