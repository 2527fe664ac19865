"""Starting the window, as a program or from someone's Python."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication

from explorer.explain.gallery import EXAMPLES
from explorer.formats import ReadOptions
from explorer.model.document import Document
from explorer.runtime.errors import MAX_FILE_BYTES
from explorer.ui import commands, warm_up
from explorer.ui.jobs import collect_at_rest
from explorer.ui.window.main import MainWindow
from explorer.ui.window.system import connect_to_system
from explorer.ui.window.workspace import NAME

HINT = (
    "Double-click to make a vertex, drag from its rim to make an edge, click a class to see why. "
    "Ctrl+K finds the rest."
)

_shown_windows: list[MainWindow] = []


def _application() -> QApplication:
    existing = QApplication.instance()
    if isinstance(existing, QApplication):
        return existing
    application = QApplication([NAME])
    application.setApplicationName(NAME)
    application.setDesktopFileName("retract-explorer")
    return application


def new_window() -> MainWindow:
    window = MainWindow()
    commands.install(window)
    return window


def _show_example(window: MainWindow) -> None:
    window.add_tab(EXAMPLES[0].document(), EXAMPLES[0].title)
    if not window.context.settings.contains("window/geometry"):
        window.context.tell(HINT)


def start(paths: Sequence[str], options: ReadOptions) -> MainWindow:
    _application()
    window = new_window()
    window.show()
    # What exists now lives as long as the program, and each full collection would look at it again.
    gc.freeze()
    collect_at_rest(window.context.jobs)
    for path in paths:
        if path == "-":
            window.files.open_bytes(sys.stdin.buffer.read(MAX_FILE_BYTES + 1), options)
        else:
            window.files.open(Path(path), options)
    window.session.begin(None if paths else partial(_show_example, window))
    window.files.offer_recovery()
    return window


def run(paths: Sequence[str], options: ReadOptions) -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = start(paths, options)
    connect_to_system(window)
    sys.excepthook = lambda _kind, error, _trace: window.context.complain(error)
    with warm_up.in_background():
        status = _application().exec()
    window.shut_down()
    if not window.context.jobs.idle:
        # A worker in the middle of compiling cannot be interrupted, and could crash a slower exit.
        os._exit(status)
    return status


def show(document: Document) -> None:
    """Blocks until the window is closed, unless IPython or the caller runs Qt's event loop."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    application = _application()
    if shell is not None and not getattr(shell, "active_eventloop", None):
        shell.enable_gui("qt")
    window = new_window()
    _shown_windows[:] = [
        other for other in _shown_windows if other.isVisible() or not other.context.jobs.idle
    ]
    _shown_windows.append(window)
    window.files.open_made(lambda _: document, "Graph")
    window.show()
    if shell is None and application.thread().loopLevel() == 0:
        application.exec()
