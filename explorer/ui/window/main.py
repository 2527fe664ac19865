"""The main window: a workspace that opens files, and asks before unsaved work is lost."""

from functools import partial

from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent

from explorer.ui.tab import GraphTab
from explorer.ui.window.files import Files
from explorer.ui.window.workspace import Workspace


class MainWindow(Workspace):
    """It knows no command: `commands.install` fills its menus."""

    def __init__(self) -> None:
        super().__init__()
        self.files = Files(self)
        self._discarded: list[GraphTab] = []  # whose changes the user gave up while quitting
        self.setAcceptDrops(True)
        self.close_requested.connect(self.close_tab)

    def close_tab(self, tab: GraphTab) -> None:
        tab.canvas.field.finish()
        self.files.confirm_closing(tab, partial(self.remove_tab, tab))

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

            def go_on() -> None:
                self._discarded = [*discarded, unsaved[0]]
                self.close()

            self.files.confirm_closing(unsaved[0], go_on)
        else:
            self.shut_down()
