"""How the selection is shown. All of it is translucent or lies underneath, so that its own style shows."""

from dataclasses import replace

import numpy as np

from explorer.figure.marks import along, spokes
from explorer.figure.palette import mix
from explorer.figure.scene import Depth, Layer, Scene, batches, sized
from explorer.figure.sheet import Glyphs, Paths, Sheet, Strokes
from explorer.model.edits.changes import Selection
from explorer.runtime.arrays import Integers, Ints


def selection_layers(scene: Scene, selection: Selection, path: Integers) -> tuple[Layer, ...]:
    """A single vertex also stresses its edges. `path` joins two selected vertices, or is empty."""
    palette, vertices = scene.palette, selection.vertices.astype(np.int32)
    tint = mix(palette.selection, palette.background, 0.5)
    halos = Glyphs(name="", colour=tint, at=vertices, outline=palette.selection, outline_width=1.5)

    def draw_halos(sheet: Sheet) -> list[Glyphs]:
        sizes = np.ceil(scene.halo(vertices, sheet.radius) + 2.5 + 0.2 * sheet.radius)
        return [replace(halos, at=vertices[rows], size=sizes[rows[0]]) for rows in batches(sizes)]

    def draw_regions(sheet: Sheet) -> list[Paths]:
        marks = filter(sheet.outlines.__contains__, (scene.regions[index] for index in selection.regions))
        return [
            Paths(name="", colour=palette.selection, size=5, opacity=0.45, curves=sheet.outlines[mark])
            for mark in marks
        ]

    def band(pairs: Ints, opacity: float, fixed: float, scaled: float) -> Layer:
        strokes = Strokes(name="", colour=palette.selection, opacity=opacity, at=pairs.reshape(-1, 2))
        return sized(Depth.SELECTION, strokes, fixed, scaled)

    stressed: Ints = np.array(along(path), dtype=np.int32)
    if len(vertices) == 1:
        stressed = spokes(vertices[0], scene.graph.neighbours(vertices[0])).astype(np.int32)
    return (
        band(stressed, *((0.5, 3.5, 0.2) if len(path) else (0.65, 1.4, 0.1))),
        band(scene.graph.edges[selection.edges], 0.35, 5, 0.3),
        Layer(Depth.SELECTION, draw_regions),
        Layer(Depth.SELECTION, draw_halos),
    )
