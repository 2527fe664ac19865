"""A scene seen at one zoom: sizes are chosen, and detail goes as the vertices shrink."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from explorer.figure.marks import Bars
from explorer.figure.palette import ink_on, mix
from explorer.figure.scene import Layer, Scene
from explorer.figure.sheet import Glyphs, Shapes, Sheet, Strokes, Text
from explorer.figure.spacing import bounds
from explorer.figure.text import Measure, one_line
from explorer.runtime.arrays import Floats

LARGEST_RADIUS = 13.0
SMALLEST_OUTLINED_RADIUS = 2.2
MOST_ARROW_HEADS = 300
# A few highlighted vertices must stand out even among specks.
FEW_RINGS = 100
SMALLEST_RINGED_RADIUS = 3.0


@dataclass(frozen=True)
class View:
    """A point p of the drawing lies at p * scale + (x, y) on a sheet of this size."""

    width: float
    height: float
    scale: float = 80.0
    x: float = 0.0
    y: float = 0.0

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
    if scene.bars is None:
        return bounds(scene.points)
    return bounds(np.concatenate((scene.points, _bar_ends(scene, scene.bars))))


def vertex_radius(scene: Scene, scale: float) -> float:
    """In proportion to the room between vertices, but large enough to read where they are few."""
    room = scene.spacing * scale
    fewness = 1 / math.sqrt(max(scene.document.graph.n, 1))
    legible = min(64 * fewness, 10, room * min(max(0.42, 2.2 * fewness), 0.8))
    return min(max(0.3 * room, legible, 0.6), LARGEST_RADIUS)


def project(scene: Scene, view: View, points: Floats | None = None, extra: tuple[Layer, ...] = ()) -> Sheet:
    """The sheet without labels. `points` replace the scene's own; `extra` layers go under the vertices."""
    radius = vertex_radius(scene, view.scale)
    placed = view.to_sheet(scene.points if points is None else points)
    sheet = Sheet(view.width, view.height, scene.palette.background, placed, radius)
    first_glyphs = next(
        (index for index, layer in enumerate(scene.layers) if isinstance(layer.shapes, Glyphs)),
        len(scene.layers),
    )
    layers = [*scene.layers[:first_glyphs], *extra, *scene.layers[first_glyphs:]]
    if radius < SMALLEST_OUTLINED_RADIUS:
        # Among specks, a highlight would drown under the plain vertices.
        layers.sort(key=lambda layer: layer.highlight)
    sheet.shapes = [_sized(layer, radius, scene) for layer in layers]
    return sheet


def _sized(layer: Layer, radius: float, scene: Scene) -> Shapes:
    shapes = layer.shapes
    size = layer.fixed + layer.scaled * radius
    if isinstance(shapes, Strokes):
        if shapes.arrows and len(shapes.pairs) > MOST_ARROW_HEADS:
            return replace(shapes, size=size, arrows=False)
        return replace(shapes, size=size)
    if isinstance(shapes, Glyphs) and shapes.are_vertices:
        if radius >= SMALLEST_OUTLINED_RADIUS:
            return replace(shapes, size=size, outline_width=shapes.outline_width * min(1, 0.3 + radius / 10))
        if shapes.colour == scene.palette.vertex:
            return replace(
                shapes, size=size, colour=mix(shapes.outline, shapes.colour, 0.25), outline_width=0
            )
        return replace(shapes, size=1.3 * size, outline_width=0)
    if isinstance(shapes, Glyphs) and len(shapes.vertices) <= FEW_RINGS:
        return replace(shapes, size=layer.fixed + layer.scaled * max(radius, SMALLEST_RINGED_RADIUS))
    return replace(shapes, size=size)


def _bar_ends(scene: Scene, bars: Bars) -> Floats:
    """The left and right end of each vertex's interval, in rows below the drawing."""
    left, right = np.asarray(bars.left, dtype=float), np.asarray(bars.right, dtype=float)
    low, high = bounds(scene.points)
    width = max(float(np.max(high - low)), 3 * scene.spacing)
    row = np.zeros(len(left))
    row_ends: list[float] = []
    for vertex in np.argsort(left, kind="stable").tolist():
        free = next((index for index, end in enumerate(row_ends) if end < left[vertex]), len(row_ends))
        row_ends[free : free + 1] = [right[vertex]]
        row[vertex] = free
    start, span = left.min() - 0.5, right.max() - left.min() + 1
    x = (np.column_stack((left - 0.35, right + 0.35)) - start) / span * width + (low[0] + high[0] - width) / 2
    y = high[1] + width * (0.12 + row * min(0.05, 0.6 / len(row_ends)))
    return np.column_stack((x.ravel(), np.repeat(y, 2)))


def add_bars(sheet: Sheet, scene: Scene, view: View, measure: Measure) -> None:
    if scene.bars is None:
        return
    ends = view.to_sheet(_bar_ends(scene, scene.bars))
    rows = np.unique(ends[:, 1])
    thickness = float(np.clip(0.75 * np.diff(rows).min(initial=22), 1, 16))
    colour = scene.palette.bar
    # Round caps must not make disjoint intervals touch.
    inset = np.minimum(thickness / 2, (ends[1::2, 0] - ends[::2, 0]) / 2)
    ends[::2, 0] += inset
    ends[1::2, 0] -= inset
    pairs = np.arange(len(ends), dtype=np.int32).reshape(-1, 2)
    sheet.shapes.append(Strokes(name="interval", colour=colour, size=thickness, points=ends, pairs=pairs))
    if thickness < 10 or len(pairs) > 400:
        return
    for vertex, ((start, y), (end, _)) in enumerate(ends[pairs].tolist()):
        name = one_line(scene.document.graph.name(vertex))
        width = measure(name, 10, False)
        if width <= end - start + thickness:
            sheet.texts.append(Text((start + end) / 2, y, name, 10, width, ink_on(colour)))
