"""The window: frame times beside pyqtgraph's GraphItem, stalls, Cancel, a million vertices, and starting.

Run it on a screen, or under `xvfb-run -s "-screen 0 2560x1800x24"`. Name parts to run only those:
frames, stalls, attributes, million, start.
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QEventLoop, QPoint, QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.harness import duration, print_table
from explorer import formats
from explorer.algorithms.generators import generate
from explorer.figure.backends.painter import load_raster
from explorer.figure.export import export_figure
from explorer.formats import ReadOptions
from explorer.model.columns import attribute
from explorer.properties.scheduler import PLAIN_TASKS
from explorer.ui import app
from explorer.ui.dialogs.placing import PlacingDialog
from explorer.ui.live_analysis import State
from explorer.ui.panels.data_bar import show_by
from explorer.ui.window.main import MainWindow

CANVAS = (1200, 800)
FRAMES = 30


class Watch:
    """Runs the event loop, and notes the longest time that it took to come round."""

    def __init__(self) -> None:
        self.longest = 0.0
        self.busiest = 0.0  # the same in this thread's own time, which other programs do not lengthen

    def until(self, done: Callable[[], bool]) -> float:
        started = last = time.perf_counter()
        used = time.thread_time()
        loop, timer = QEventLoop(), QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)

        def tick() -> None:
            nonlocal last, used
            self.busiest, used = max(self.busiest, time.thread_time() - used), time.thread_time()
            now = time.perf_counter()
            self.longest, last = max(self.longest, now - last), now
            if done():
                loop.quit()

        timer.timeout.connect(tick)
        timer.start()
        loop.exec()
        return time.perf_counter() - started

    def wait(self, seconds: float) -> None:
        deadline = time.perf_counter() + seconds
        self.until(lambda: time.perf_counter() > deadline)


def is_quiet(window: MainWindow) -> bool:
    return window.context.jobs.idle and State.WORKING not in window.tab.live.state.values()


def open_window() -> MainWindow:
    window = app.start([], ReadOptions())
    window.context.noticed.connect(lambda text, error: error and sys.exit(text))
    window.banner.hide()
    Watch().until(lambda: is_quiet(window))
    window.context.set_option("live", False)
    canvas = window.tab.canvas
    window.resize(window.width() + CANVAS[0] - canvas.width(), window.height() + CANVAS[1] - canvas.height())
    Watch().wait(0.3)
    return window


def frame_time(step: Callable[[int], object], repaint: Callable[[], object], frames: int = FRAMES) -> float:
    times = []
    for frame in range(frames):
        started = time.perf_counter()
        step(frame)
        repaint()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def our_frames(window: MainWindow) -> list[float]:
    canvas = window.tab.canvas
    pan = frame_time(lambda _: canvas.pan(QPointF(2, 1)), canvas.repaint)
    canvas.fit()
    zoom = frame_time(lambda frame: canvas.zoom(1.05 if frame < FRAMES // 2 else 1 / 1.05), canvas.repaint)
    canvas.fit()
    start = canvas.place_of(0).toPoint()
    QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=start)
    drag = frame_time(
        lambda frame: QTest.mouseMove(canvas, start + QPoint(10 + frame, frame)), canvas.repaint
    )
    assert canvas.points is not canvas.scene.points, "the drag did not take hold of a vertex"
    QTest.keyClick(canvas, Qt.Key.Key_Escape)
    QTest.mouseRelease(canvas, Qt.MouseButton.LeftButton, pos=start)
    return [pan, zoom, drag]


def peer_frames(points, edges, radius: float) -> list[float]:
    import pyqtgraph as pg

    view, box, item, points = (
        pg.GraphicsView(background="w"),
        pg.ViewBox(lockAspect=True),
        pg.GraphItem(),
        points.copy(),
    )
    view.setCentralItem(box)
    box.addItem(item)
    style = {"adj": edges, "size": 2 * radius, "pen": pg.mkPen("gray", width=1), "antialias": True}
    item.setData(pos=points, **style)
    view.setAntialiasing(True)
    view.resize(*CANVAS)
    view.show()
    Watch().wait(0.5)

    def drag(_: int) -> None:
        points[0] += 0.05
        item.setData(pos=points, **style)

    steps = (
        lambda _: box.translateBy(x=0.05),
        lambda frame: box.scaleBy((0.95 if frame < 4 else 1 / 0.95,) * 2),
        drag,
    )
    times = [frame_time(step, view.viewport().repaint, 8) for step in steps]
    view.close()
    return times


def frames() -> None:
    window, rows = open_window(), []
    load_raster()
    for n in (1_000, 10_000, 100_000):
        document = replace(generate("delaunay", [n]), highlights=("periphery", "centre", "path"))
        tab = window.add_tab(document, "Delaunay")
        tab.live.run("distances")
        Watch().until(lambda: is_quiet(window))
        Watch().wait(0.3)
        ours = our_frames(window)
        theirs = peer_frames(document.points, document.graph.edges, tab.canvas.radius)
        cells = [f"{duration(our)} ({their / our:.1f}×)" for our, their in zip(ours, theirs, strict=True)]
        rows.append([f"{n:,}", *cells])
    print(f"Median frame at scale factor {window.devicePixelRatioF():g} (GraphItem's time over ours).\n")
    print_table(["Vertices", "Pan", "Zoom", "Drag a vertex"], rows)


def stalls() -> None:
    window, rows = open_window(), []
    jobs, folder = window.context.jobs, Path(os.environ["EXPLORER_STATE"])
    document = replace(generate("delaunay", [100_000]), highlights=("periphery", "centre", "path"))

    def export(name: str) -> None:
        shown, picture = window.tab.model.document, window.tab.presenter.picture
        jobs.start(
            window,
            "export",
            "Exporting",
            lambda progress: export_figure(shown, folder / name, picture, progress=progress),
            id,
        )

    def analyse() -> None:
        # A new graph, since an old one remembers what was found.
        window.add_tab(replace(document, graph=document.graph.renamed(document.graph.names)), "Delaunay")
        for part in PLAIN_TASKS:
            window.tab.live.run(part, 5)

    tasks: dict[str, Callable[[], object]] = {}
    for kind in ("graphml", "gml", "txt", "retract"):
        formats.write_document(document, folder / f"graph.{kind}")
        tasks[f"Open .{kind}"] = lambda kind=kind: (
            setattr(window.tab.model, "path", None),
            window.files.open(folder / f"graph.{kind}"),
        )
    tasks["Analyse"] = analyse
    tasks["Stress layout"] = window.commands.named["layout stress"].trigger
    tasks.update(
        {
            f"Export .{kind}": lambda kind=kind: export(f"figure.{kind}")
            for kind in ("svg", "pdf", "png", "tikz")
        }
    )
    for name, task in tasks.items():
        watch = Watch()
        QTimer.singleShot(0, task)
        watch.wait(0.02)
        seconds = watch.until(lambda: is_quiet(window))
        watch.wait(0.3)
        slowest_cancel = 0.0
        for share in (0.15, 0.4, 0.7):
            task()
            watch.wait(share * seconds)
            window.status.stop_jobs()
            stopping = watch.until(lambda: not any(job.progress.cancelled for job in jobs._running))
            slowest_cancel = max(slowest_cancel, stopping)
            watch.until(lambda: jobs.idle)
        rows.append([name, duration(seconds), duration(watch.longest), duration(slowest_cancel)])
    print_table(
        ["At 100,000 vertices", "Takes", "Longest stall", "From Cancel until the thread has ended"], rows
    )


def attributes() -> None:
    window, rows, n = open_window(), [], 100_000
    folder, rng = Path(os.environ["EXPLORER_STATE"]), np.random.default_rng(0)
    kinds = (
        float,
        lambda x: int(1000 * x),
        lambda x: f"name {x:.6f}",
        lambda x: f"kind {9 * x:.0f}",
        lambda x: x > 0.5,
    )
    columns = {
        attribute("vertex", f"a{index}"): np.array(
            [kinds[index % 5](x) for x in rng.random(n).tolist()], object
        )
        for index in range(10)
    }
    for kind in ("graphml", "retract"):
        formats.write_document(generate("delaunay", [n]).having(columns), folder / f"data.{kind}")

    def command(name: str) -> Callable[[], object]:
        return window.commands.named[name].trigger

    def table() -> Any:
        return window.tab.pages["Vertices"]

    def sort(section: int) -> None:
        table().view.horizontalHeader().setSortIndicator(section, Qt.SortOrder.AscendingOrder)

    def place() -> None:
        command("place by")()
        window.findChildren(PlacingDialog)[-1].accept()

    tasks: dict[str, Callable[[], object]] = {
        "Open .graphml": lambda: window.files.open(folder / "data.graphml"),
        "Open .retract": lambda: window.files.open(folder / "data.retract"),
        "Open the table": command("vertex table"),
        "Select all": command("select all"),
        "Select one": lambda: window.tab.show_vertices([5]),
        "Sort by numbers": lambda: sort(5),
        "Sort by texts": lambda: sort(7),
        "Edit a cell": lambda: table().rows.setData(table().rows.index(0, 7), "new"),
        "Label by texts": lambda: show_by(window.tab, "label", "a2"),
        "Colour by texts": lambda: show_by(window.tab, "colour", "a3"),
        "Colour by numbers": lambda: show_by(window.tab, "colour", "a0"),
        "Size by numbers": lambda: show_by(window.tab, "size", "a1"),
        "Delete a vertex": command("delete"),
        "Undo": command("undo"),
        "Place by two columns": place,
        "Save": command("save"),
    }
    for name, task in tasks.items():
        watch = Watch()
        QTimer.singleShot(0, task)
        watch.wait(0.05)
        seconds = watch.until(lambda: is_quiet(window))
        watch.wait(0.6)
        rows.append([name, duration(seconds), duration(watch.longest), duration(watch.busiest)])
    print_table(["Ten attributes, 100,000 vertices", "Takes", "Longest stall", "Most CPU time in one"], rows)


def million() -> None:
    window, path = open_window(), Path(os.environ["EXPLORER_STATE"]) / "million.retract"
    subprocess.run(
        [sys.executable, "-m", "explorer", "generate", "delaunay", "1000000", "-o", path], check=True
    )
    watch = Watch()
    window.files.open(path)
    seconds = watch.until(lambda: is_quiet(window))
    watch.wait(1.5)
    cells = map(duration, our_frames(window))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    header = ["Vertices", "Open", "Longest stall", "Pan", "Zoom", "Drag a vertex", "Peak memory"]
    print_table(header, [["1,000,000", duration(seconds), duration(watch.longest), *cells, f"{peak:.2f} GB"]])


def one_start() -> None:
    from explorer.ui import warm_up

    window, watch = app.start([], ReadOptions()), Watch()
    with warm_up.in_background():
        watch.until(lambda: is_quiet(window))
        print(time.time(), watch.longest)


def start() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as empty:
        for name, cache in (("First, with nothing compiled", {"EXPLORER_CACHE": empty}), ("Later", {})):
            started = time.time()
            ended, stall = map(float, run_part("one_start", stdout=subprocess.PIPE, **cache).stdout.split())
            rows.append([name, duration(ended - started), duration(stall)])
    print_table(["Start", "Until the example is analysed", "Longest stall"], rows)


def run_part(name: str, stdout: int | None = None, **variables: str) -> subprocess.CompletedProcess[bytes]:
    """Each part has its own process, and settings that are not the user's."""
    with tempfile.TemporaryDirectory() as state:
        command = [sys.executable, "-m", "benchmarks.window", "--part", name]
        return subprocess.run(
            command, env={**os.environ, "EXPLORER_STATE": state, **variables}, stdout=stdout, check=True
        )


if __name__ == "__main__":
    if sys.argv[1:2] == ["--part"]:
        application = QApplication([])
        {part.__name__: part for part in (frames, stalls, attributes, million, start, one_start)}[
            sys.argv[2]
        ]()
        sys.stdout.flush()
        os._exit(0)
    for part in sys.argv[1:] or ["frames", "stalls", "attributes", "million", "start"]:
        run_part(part)
        if part == "frames":
            run_part(part, QT_SCALE_FACTOR="2")
