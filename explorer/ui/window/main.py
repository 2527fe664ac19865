"""The main window: a workspace that opens files, and asks before unsaved work is lost."""

from collections.abc import Sequence

from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent

from explorer.ui.tab import GraphTab
from explorer.ui.window.files import Files
from explorer.ui.window.session import Session
from explorer.ui.window.workspace import Workspace


class MainWindow(Workspace):
    """It knows no command: `commands.install` fills its menus."""

    def __init__(self) -> None:
        super().__init__()
        self.files = Files(self)
        self.session = Session(self, self.files)
        self._discarded: list[GraphTab] = []  # whose changes the user gave up while quitting
        self.setAcceptDrops(True)
        self.close_requested.connect(self.close_tab)

    def close_tab(self, tab: GraphTab) -> None:
        self.close_tabs([tab])

    def close_tabs(self, tabs: Sequence[GraphTab]) -> None:
        in_front = self.tab

        def remove(given_up: list[GraphTab]) -> None:
            if in_front in self.tabs:
                self.show_tab(in_front)
            # The one in front goes last, so that no other comes forward only to be closed.
            for tab in sorted(tabs, key=lambda tab: tab is in_front):
                if tab in given_up or not tab.model.history.modified:
                    self.remove_tab(tab)

        for tab in tabs:
            tab.canvas.field.finish()
        self.files.confirm_closing_all(tabs, remove)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if any(url.isLocalFile() for url in data.urls()) or (data.hasText() and not data.hasUrls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.files.open_mime_data(event.mimeData())
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.tab.canvas.field.finish()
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

            in_front = self.tab

            def go_on(given_up: list[GraphTab]) -> None:
                self._discarded = [*discarded, *given_up]
                if in_front in self.tabs:
                    self.show_tab(in_front)
                self.close()

            self.files.confirm_closing_all(unsaved, go_on)
        else:
            self.shut_down()
