"""Long work never shows a stale result, stops when asked, and leaves nothing behind."""

import gc
import threading
import weakref
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from explorer.algorithms.colouring.chromatic_number import colourings
from explorer.algorithms.distances.results import Ranges
from explorer.model.edits import structure
from explorer.model.edits.changes import Selection
from explorer.properties import scheduler
from tests.ui.driver import drawn


@pytest.fixture
def slow_distances(monkeypatch):
    """Holds the search on the graph of 9 vertices until released. Unless `polite`, it ignores Cancel."""

    class Gate:
        entered, released, polite = threading.Event(), threading.Event(), True
        known = Ranges((5, 8), (3, 5))

    real = scheduler.summarise

    def held(graph, progress, on_range):
        result = real(graph)
        if graph.n == 9:
            on_range(Gate.known)
            Gate.entered.set()
            while not Gate.released.wait(0.005):
                if Gate.polite:
                    progress.check()
        return result

    monkeypatch.setattr(scheduler, "summarise", held)
    yield Gate
    Gate.released.set()


def start_slow_job(app, gate, *more):
    app.window.add_tab(drawn(nx.path_graph(9), highlights=("periphery", *more)), "Slow")
    app.until(gate.entered.is_set)


def test_an_edit_during_a_long_job_never_shows_the_old_result(app, slow_distances):
    slow_distances.polite = False
    start_slow_job(app, slow_distances)
    shown = set()
    app.tab.live.changed.connect(lambda: shown.add(app.panel.diameter.text()))
    app.model.edit(lambda document, _: structure.delete(document, Selection.of([7, 8])))
    app.settle()
    slow_distances.released.set()
    app.until(lambda: app.window.context.jobs.idle)
    assert shown == {"…", "6"}
    assert app.legend == ["Periphery (eccentricity 6)"]


def test_a_long_job_shows_its_range_and_can_be_cancelled_and_resumed(app, slow_distances):
    start_slow_job(app, slow_distances)
    app.until(lambda: app.window.status.cancel.isVisible() and app.panel.diameter.text() == "5–8")
    app.press(app.window.status.cancel)
    app.until(lambda: app.window.context.jobs.idle)
    assert not app.window.status.cancel.isVisible()
    assert app.panel.radius.text() == "3–5"
    slow_distances.released.set()
    app.press(app.panel.resume["distances"])
    assert app.panel.diameter.text() == "8"


def test_the_diameter_its_path_and_the_radius_show_before_the_job_ends(app, slow_distances):
    slow_distances.known = Ranges((8, 8), (4, 4), np.arange(9))
    start_slow_job(app, slow_distances, "path")
    app.until(lambda: app.legend == ["Diametral path"])
    assert (app.panel.diameter.text(), app.panel.radius.text()) == ("8", "4")
    assert app.tab.live.analysis.distances is None


def test_closing_the_tab_stops_its_job(app, slow_distances):
    start_slow_job(app, slow_distances)
    app.do("close")
    app.until(lambda: app.window.context.jobs.idle)
    assert app.model.graph.n == 0


def test_quitting_stops_every_job(app, slow_distances):
    start_slow_job(app, slow_distances)
    assert app.window.close()
    app.until(lambda: app.window.context.jobs.idle)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("explorer job")]


def test_a_fault_in_the_worker_becomes_a_message_and_the_drawing_stays(app, monkeypatch):
    monkeypatch.setattr(scheduler, "summarise", lambda *_, **__: 1 / 0)
    app.open(nx.cycle_graph(5))
    assert "ZeroDivisionError" in app.take_error()
    assert app.tab.canvas.scene.document.graph.m == 5
    assert (app.panel.diameter.text(), app.panel.chromatic.text()) == ("?", "χ = 3")


def test_a_large_graph_is_edited_and_drawn_off_the_gui_thread(app, monkeypatch):
    monkeypatch.setattr("explorer.ui.open_graph.INSTANT_SIZE", 0)
    app.open(nx.cycle_graph(5))
    app.click(0)
    app.trigger("delete")
    assert app.model.graph.n == 5
    app.settle()
    assert app.tab.canvas.scene.document.graph.n == 4
    app.do("undo", "layout circular")
    assert (app.model.graph.n, app.tab.canvas.editable) == (5, True)


def test_forty_tabs_leave_nothing_behind(app):
    def census():
        app.until(lambda: app.window.context.jobs.idle)
        gc.collect()
        return (
            threading.active_count(),
            len(app.window.findChildren(QTimer)),
            len(app.window.findChildren(QWidget)),
        )

    app.open(nx.path_graph(2))
    app.do("vertex table", "close")
    before, watched = census(), []
    for batch in range(4):
        for size in range(3, 13):
            document = drawn(nx.cycle_graph(size), highlights=("periphery", "colouring"))
            watched += map(weakref.ref, (app.window.add_tab(document, f"C{size}"), document, document.graph))
        del document
        app.do("vertex table" if batch % 2 else "fit")
        assert [tab.live.analysis.distances.components[0].diameter for tab in app.window.tabs] == [
            size // 2 for size in range(3, 13)
        ]
        for _ in range(10):
            app.trigger("close")
        app.settle()
    assert census() == before
    assert [found for reference in watched if (found := reference()) is not None] == []


def test_trying_again_never_widens_the_range_of_colours(app, monkeypatch):
    graph = drawn(nx.mycielski_graph(4)).graph
    first = next(colourings(graph))
    wide, narrow = replace(first, colours=9), replace(first, colours=5)
    runs = [[wide, narrow], [wide]]
    monkeypatch.setattr(
        scheduler, "colourings", lambda found, *_, **__: runs.pop(0) if found.n == graph.n else ()
    )
    app.open(graph)
    app.press(app.panel.resume["colouring"])
    assert (runs, app.panel.chromatic.text()) == ([], "3 ≤ χ ≤ 5")


def test_switching_the_live_analysis_back_on_catches_up(app):
    app.do("live")
    app.open(nx.path_graph(4))
    assert app.panel.diameter.text() == "?"
    app.do("live")
    assert app.panel.diameter.text() == "3"
