import gc

import pytest
from PySide6.QtCore import QCoreApplication, QEvent
from PySide6.QtGui import QGuiApplication

from explorer.ui.app import new_window
from tests.ui.driver import Driver


@pytest.fixture
def start_window(qtbot, tmp_path, monkeypatch):
    """Makes windows, and at the end fails if one showed an unexpected error or left a thread behind."""
    monkeypatch.chdir(tmp_path)
    drivers = []

    def start():
        window = new_window()
        window.resize(1280, 720)
        window.show()
        drivers.append(Driver(window, qtbot))
        return drivers[-1]

    yield start
    for driver in drivers:
        driver.window.shut_down()
        jobs = driver.window.context.jobs
        qtbot.waitUntil(lambda jobs=jobs: jobs.idle, timeout=120_000)
        driver.window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    # The offscreen clipboard outlives Python, and crashes at exit if it holds an object of Python's.
    QGuiApplication.clipboard().clear()
    assert gc.isenabled()
    assert [error for driver in drivers for error in driver.errors] == []


@pytest.fixture
def app(start_window):
    return start_window()
