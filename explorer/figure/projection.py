"""A scene seen at one zoom: sizes are chosen, and detail goes as the vertices shrink."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from explorer.figure.clearance import Clearance, find_clearance
from explorer.figure.scene import LABEL_SIZE, SERIF_GROWTH, SMALLEST_OUTLINED_RADIUS, Layer, Scene
from explorer.figure.sheet import Shapes, Sheet, Strokes
from explorer.figure.spacing import bounds
from explorer.figure.text import Measure
from explorer.model.style import BEND
from explorer.runtime.arrays import Floats
from explorer.runtime.progress import UNWATCHED, Progress

LARGEST_RADIUS = 13.0
SLIMMING = 0.7
DOT_RADIUS = 5.0  # the room that a dot has
MOST_BENDS_MEASURED = 5_000


@dataclass(frozen=True)
class View:
    """A point p of the drawing lies at p * scale + (x, y) on a sheet of this size."""

    width: float
    height: float
    scale: float = 80.0
    x: float = 0.0
    y: float = 0.0
    largest_radius: float = math.inf  # of a plain vertex

    def to_sheet(self, points: Floats) -> Floats:
        placed = points * self.scale
        placed[..., 0] += self.x
        placed[..., 1] += self.y
        return placed

    def to_drawing(self, x: float, y: float) -> Floats:
        return np.array([(x - self.x) / self.scale, (y - self.y) / self.scale])

    def fitted(self, low: Floats, high: Floats, margin: float, largest_scale: float = math.inf) -> View:
        room = np.maximum((self.width - 2 * margin, self.height - 2 * margin), 10)
        scale = min(float(np.min(room / np.maximum(high - low, 1e-9))), largest_scale)
        middle = (low + high) / 2 * scale
        return replace(self, scale=scale, x=self.width / 2 - middle[0], y=self.height / 2 - middle[1])

    def zoomed(self, factor: float, x: float, y: float) -> View:
        """Zoomed about the point (x, y) of the sheet, which stays where it is."""
        return replace(
            self, scale=self.scale * factor, x=x + (self.x - x) * factor, y=y + (self.y - y) * factor
        )


def extent(scene: Scene) -> tuple[Floats, Floats]:
    """The corners of the box around all that the scene draws."""
    parts = [np.reshape([text.at for text in scene.document.texts], (-1, 2))]
    parts += [np.array(bounds(scene.points))] if scene.graph.n else []
    parts += [] if scene.inset is None else [scene.inset.points]
    if 0 < len(scene.bent.keys) <= MOST_BENDS_MEASURED:
        bent = scene.graph.edges[scene.document[BEND] != 0]
        parts.append(scene.bent.curves(scene.points, bent).sampled(6).reshape(-1, 2))
    return bounds(np.concatenate(parts))


def vertex_radius(scene: Scene, scale: float) -> float:
    """In proportion to the room between vertices, but large enough to read where they are few."""
    room = scene.spacing * scale
    fewness = 1 / math.sqrt(max(scene.document.graph.n, 1))
    legible = min(64 * fewness, 10, room * min(max(0.42, 1.5 * fewness), 0.8))
    # Where names stand outside, vertices can spare room for them and for the lines of sets.
    slim = SLIMMING if scene.has_long_names and scene.graph.n > 8 else 1
    growth = scene.stated_size / LABEL_SIZE or 1
    largest = DOT_RADIUS * max(growth, 1) if scene.dots else LARGEST_RADIUS * max(growth / SERIF_GROWTH, 1)
    return min(max(slim * 0.3 * room, slim * legible, 0.6), largest * scene.scale)


def _bare_sheet(scene: Scene, view: View, points: Floats | None) -> Sheet:
    placed, radius = (
        view.to_sheet(scene.points if points is None else points),
        min(vertex_radius(scene, view.scale), view.largest_radius),
    )
    return Sheet(view.width, view.height, scene.palette.background, placed, radius, scale=view.scale)


def clearance_in(
    scene: Scene, view: View, points: Floats | None = None, progress: Progress = UNWATCHED
) -> Clearance:
    found = find_clearance(scene, _bare_sheet(scene, view, points), progress)
    origin = view.to_drawing(0, 0)
    return replace(
        found, outlines={mark: line.placed(origin, 1 / view.scale) for mark, line in found.outlines.items()}
    )


def project(
    scene: Scene,
    view: View,
    clearance: Clearance,
    points: Floats | None = None,
    extra: tuple[Layer, ...] = (),
) -> Sheet:
    """The sheet without labels. `points` replace the scene's own, and `extra` layers are added."""
    sheet, origin = _bare_sheet(scene, view, points), np.array([view.x, view.y])
    sheet.routes, sheet.origin = clearance.routes, (view.x, view.y)
    sheet.outlines = {mark: line.placed(origin, view.scale) for mark, line in clearance.outlines.items()}
    # Among specks, a highlight would drown under the plain vertices.
    specks = sheet.radius < SMALLEST_OUTLINED_RADIUS
    for layer in sorted((*scene.layers, *extra), key=lambda layer: (specks and layer.highlight, layer.depth)):
        for shapes in layer.draw(sheet):
            sheet.shapes += _routed(shapes, sheet)
    return sheet


def _routed(shapes: Shapes, sheet: Sheet) -> list[Shapes]:
    """Whatever joins two vertices takes their route, be it an edge, a highlight or the selection."""
    if not isinstance(shapes, Strokes) or shapes.points is not None:
        return [shapes]
    straight, curves = sheet.routes.drawn(sheet.points, shapes.at)
    return [shapes] if curves is None else [replace(shapes, at=straight), shapes.along(curves)]


def add_inset(sheet: Sheet, scene: Scene, view: View, measure: Measure) -> None:
    if scene.inset is not None:
        scene.inset.draw(sheet, view.to_sheet, measure)
