"""An interval for each vertex, drawn below the graph."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from explorer.figure.marks import stroke_sample
from explorer.figure.palette import ink_on
from explorer.figure.scene import Inset, Mark, Scene
from explorer.figure.sheet import Sheet, Strokes, Text
from explorer.figure.spacing import bounds
from explorer.figure.text import Measure
from explorer.runtime.arrays import Array, Floats


@dataclass(frozen=True, eq=False)
class Bars(Mark):
    left: Array
    right: Array

    def draw(self, scene: Scene) -> None:
        if not scene.graph.n:
            return
        left, right = np.asarray(self.left, dtype=float), np.asarray(self.right, dtype=float)
        low, high = bounds(scene.points)
        width = max(float(np.max(high - low)), 3 * scene.spacing)
        row = np.zeros(len(left))
        row_ends: list[float] = []
        for vertex in np.argsort(left, kind="stable").tolist():
            free = next((index for index, end in enumerate(row_ends) if end < left[vertex]), len(row_ends))
            row_ends[free : free + 1] = [right[vertex]]
            row[vertex] = free
        start, span = left.min() - 0.5, right.max() - left.min() + 1
        x = (np.column_stack((left - 0.35, right + 0.35)) - start) / span * width + (
            low[0] + high[0] - width
        ) / 2
        y = high[1] + width * (0.12 + row * min(0.05, 0.6 / len(row_ends)))
        ends = np.column_stack((x.ravel(), np.repeat(y, 2)))
        scene.inset = Inset("the intervals", ends, partial(_draw, scene, ends))
        scene.explain(
            self.label,
            stroke_sample(Strokes(name="bar", colour=scene.palette.bar, at=np.empty(0, np.int32)), 6),
        )


def _draw(
    scene: Scene, points: Floats, sheet: Sheet, to_sheet: Callable[[Floats], Floats], measure: Measure
) -> None:
    ends = to_sheet(points)
    rows = np.unique(ends[:, 1])
    thickness = float(np.clip(0.75 * np.diff(rows).min(initial=22), 1, 16))
    colour = scene.palette.bar
    # Round caps must not make disjoint intervals touch.
    inset = np.minimum(thickness / 2, (ends[1::2, 0] - ends[::2, 0]) / 2)
    ends[::2, 0] += inset
    ends[1::2, 0] -= inset
    pairs = np.arange(len(ends), dtype=np.int32).reshape(-1, 2)
    sheet.shapes.append(Strokes(name="interval", colour=colour, size=thickness, points=ends, at=pairs))
    if thickness < 10 or len(pairs) > 400:
        return
    for vertex, ((start, y), (end, _)) in enumerate(ends[pairs].tolist()):
        text = Text((start + end) / 2, y, scene.name(vertex, measure), 10, ink_on(colour))
        if text.width <= end - start + thickness:
            sheet.texts.append(text)
