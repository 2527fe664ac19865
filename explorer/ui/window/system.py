"""What the operating system asks of the running program: to open a file, or to end."""

import os
import signal
import socket
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QSocketNotifier
from PySide6.QtGui import QFileOpenEvent, QGuiApplication

from explorer.ui.window.main import MainWindow

BY_SIGNAL = 128
ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


class FileOpener(QObject):
    """macOS sends an event for a file that is double-clicked, or dropped on the icon."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self._window.files.open(Path(event.file()))
            return True
        return False


def connect_to_system(window: MainWindow) -> None:
    application = QGuiApplication.instance()
    assert isinstance(application, QGuiApplication)
    # A filter in Python slows every event, so only where it is needed.
    if application.platformName() == "cocoa":
        application.installEventFilter(FileOpener(window))
    application.commitDataRequest.connect(lambda _: window.recovery.save_at_once())

    # A signal's handler runs only when Python does. This wakes Qt's loop, which ends between two events.
    receiver, sender = socket.socketpair()
    sender.setblocking(False)

    def end() -> None:
        number = receiver.recv(1)[0]
        if number in ENDING_SIGNALS:
            sender.close()
            try:
                window.recovery.save_at_once()
                window.context.settings.sync()
            finally:
                os._exit(BY_SIGNAL + number)

    def note(number: int, _frame: object) -> None:
        # If the window hangs, the same signal again ends it at once.
        signal.signal(number, signal.SIG_DFL)

    signal.set_wakeup_fd(sender.fileno())
    QSocketNotifier(receiver.fileno(), QSocketNotifier.Type.Read, window).activated.connect(end)
    for number in ENDING_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, note)
