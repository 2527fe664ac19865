"""Keeps the canvas's routes and outlines up to date without holding up a frame."""

import time
from collections.abc import Callable
from functools import partial

from explorer.figure.clearance import MOST_EDGES_ROUTED, Clearance
from explorer.figure.detours import find_detours
from explorer.figure.projection import View, clearance_in, project, vertex_radius
from explorer.figure.routes import load_detours
from explorer.figure.scene import SMALLEST_OUTLINED_RADIUS, Scene
from explorer.runtime.arrays import Floats
from explorer.runtime.compiled.interpreting import interpret
from explorer.runtime.progress import UNWATCHED, Progress

# How long a frame may wait for them, in seconds.
AFTER_A_CHANGE = 0.05
DURING_A_MOVE = 0.012
# The most vertices and edges for which that is tried, without and with the compiled search.
MOST_INTERPRETED = 130
MOST_COMPILED = 1_500


class Clearing:
    """Finds them at once if that was quick last time. Else the old ones serve until a worker is done."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self.clearance = Clearance(scene.bent)
        self.patience: float | None = None  # None while they are up to date
        self._seconds = 0.0

    def scene_changed(self, scene: Scene) -> None:
        if scene.graph is not self._scene.graph or scene.graph.m > MOST_EDGES_ROUTED:
            self.clearance = Clearance(scene.bent)
        if abs(scene.graph.m - self._scene.graph.m) > scene.graph.m / 2:
            self._seconds = 0.0
        self._scene = scene
        self.outdate(AFTER_A_CHANGE)

    def outdate(self, patience: float) -> None:
        self.patience = patience

    def for_frame(self, view: View, points: Floats | None) -> Clearance:
        scene = self._scene
        if vertex_radius(scene, view.scale) < SMALLEST_OUTLINED_RADIUS:
            self.clearance, self.patience = Clearance(scene.bent, is_whole=False), None
        elif self.patience and self._seconds < self.patience and self._is_small(scene):
            find = partial(_timed, scene, view, points, UNWATCHED)
            self.take(find() if find_detours.loaded else interpret(find))
        return self.clearance

    def job(self, view: View, points: Floats | None) -> Callable[[Progress], tuple[Clearance, float]]:
        scene, is_heavy = self._scene, self._seconds > DURING_A_MOVE or not self._is_small(self._scene)
        still = None if points is None else points.copy()

        def work(progress: Progress) -> tuple[Clearance, float]:
            if is_heavy:
                load_detours()
            found = _timed(scene, view, still, progress)
            project(scene, view, found[0], still)  # which sorts the edges into straight and curved ones
            return found

        return work

    def take(self, found: tuple[Clearance, float]) -> None:
        (self.clearance, self._seconds), self.patience = found, None

    @staticmethod
    def _is_small(scene: Scene) -> bool:
        return scene.graph.n + scene.graph.m <= (MOST_COMPILED if find_detours.loaded else MOST_INTERPRETED)


def _timed(scene: Scene, view: View, points: Floats | None, progress: Progress) -> tuple[Clearance, float]:
    started = time.thread_time()
    return clearance_in(scene, view, points, progress), time.thread_time() - started
