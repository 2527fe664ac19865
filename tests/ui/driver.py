"""Uses the window as a person would: by mouse events, menu entries and dialogs."""

import time

import numpy as np
from PySide6.QtCore import QCoreApplication, QEvent, QPoint, Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QLineEdit, QMessageBox

from explorer.algorithms.layout.placing import laid_out
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from explorer.ui.live_analysis import State

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
# Long enough for a cold cache of kernels on a busy machine.
PATIENCE = 90


def drawn(graph, **details):
    graph = graph if isinstance(graph, Graph) else Graph.from_networkx(graph)
    return laid_out(Document.of(graph, **details))


class Driver:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.errors, self.notices, self.complaints = [], [], []
        window.context.complained.connect(self.complaints.append)
        window.context.noticed.connect(
            lambda text, error: (self.errors if error else self.notices).append(text)
        )

    @property
    def tab(self):
        return self.window.tab

    @property
    def model(self):
        return self.tab.model

    @property
    def panel(self):
        return self.window.panel

    @property
    def legend(self):
        return [entry.label for entry in self.tab.canvas.scene.legend]

    def edges(self):
        graph = self.model.graph
        return {graph.name(u) + graph.name(v) for u, v in graph.edges}

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while True:
            QCoreApplication.processEvents()
            QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            if condition():
                return
            assert time.monotonic() < deadline
            time.sleep(0.002)

    def settle(self):
        jobs = self.window.context.jobs
        self.until(
            lambda: (
                not jobs.active()
                and all(State.WORKING not in tab.live.state.values() for tab in self.window.tabs)
            )
        )
        for tab in self.window.tabs:
            tab.canvas.settle()

    def open(self, graph, title="Graph", **details):
        self.window.add_tab(drawn(graph, **details), title)
        self.settle()

    def trigger(self, name):
        action = self.window.commands.named[name]
        assert action.isEnabled(), name
        action.trigger()

    def do(self, *names):
        for name in names:
            self.trigger(name)
            self.settle()

    def at(self, place):
        """A vertex's number, or a point of the canvas."""
        return self.tab.canvas.place_of(place).toPoint() if isinstance(place, int | np.integer) else place

    def click(self, place, modifier=PLAIN):
        self.qtbot.mouseClick(self.tab.canvas, LEFT, modifier, self.at(place))

    def double_click(self, place):
        self.click(place)
        self.qtbot.mouseDClick(self.tab.canvas, LEFT, PLAIN, self.at(place))
        self.qtbot.mouseRelease(self.tab.canvas, LEFT, PLAIN, self.at(place))

    def drag(self, start, end, button=LEFT):
        start, end, canvas = self.at(start), self.at(end), self.tab.canvas
        self.qtbot.mousePress(canvas, button, PLAIN, start)
        self.qtbot.mouseMove(canvas, (start + end) / 2)
        self.qtbot.mouseMove(canvas, end)
        self.qtbot.mouseRelease(canvas, button, PLAIN, end)

    def join(self, vertex, target):
        self.drag(self.at(vertex) + QPoint(round(self.tab.canvas.radius) + 2, 0), target)

    def press(self, widget):
        self.qtbot.mouseClick(widget, LEFT, PLAIN, QPoint(8, widget.height() // 2))
        self.settle()

    def dialogs(self, kind=QDialog):
        return [dialog for dialog in self.window.findChildren(kind) if dialog.isVisible()]

    def dialog(self, kind=QDialog):
        self.until(lambda: self.dialogs(kind))
        return self.dialogs(kind)[-1]

    def choose_file(self, path):
        dialog = self.dialog(QFileDialog)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()
        self.settle()

    def answer(self, text):
        (button,) = [button for button in self.dialog(QMessageBox).buttons() if button.text() == text]
        button.click()

    def forgive_refusals(self):
        """What does not apply to a graph is refused by an ExplorerError; anything else is a fault."""
        assert [error for error in self.complaints if not isinstance(error, ExplorerError)] == []
        self.errors.clear()

    def take_error(self):
        self.until(lambda: self.errors)
        assert self.window.banner.isVisible()
        return self.errors.pop()
