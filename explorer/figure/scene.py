"""A document and its marks, sorted into layers of one style. It holds at every zoom."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import partial
from typing import TypeVar

import numpy as np

from explorer.figure.curves import reach
from explorer.figure.palette import Palette, mix
from explorer.figure.sheet import Glyphs, Shapes, Sheet, Strokes
from explorer.figure.spacing import bounds, label_directions, typical_spacing
from explorer.model import style
from explorer.model.document import Document
from explorer.runtime.arrays import Array, Bools, Floats, Ints

FADING = 0.78
MOST_EDGES_UNSORTED = 20_000
SMALLEST_OUTLINED_RADIUS = 2.2

Depth = IntEnum("Depth", "UNDER EDGES LINES SELECTION RINGS VERTICES OVER")
Kind = TypeVar("Kind")


@dataclass(frozen=True, eq=False)
class Mark:
    label: str  # its line in the legend; "" for none

    def prepare(self, scene: Scene) -> None:
        """Runs before any mark is drawn."""

    def draw(self, scene: Scene) -> None:
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Layer:
    depth: Depth
    draw: Callable[[Sheet], Iterable[Shapes]]  # given where the vertices are, and how large
    highlight: bool = True  # goes on top once the vertices are mere specks


def sized(depth: Depth, shapes: Shapes, fixed: float, scaled: float, least_radius: float = 0.0) -> Layer:
    """Shapes whose size is `fixed` points plus `scaled` times the radius of a plain vertex."""
    return Layer(
        depth, lambda sheet: [replace(shapes, size=fixed + scaled * max(sheet.radius, least_radius))]
    )


def swatch(colour: int, shape: str, outline: int) -> Glyphs:
    dot = Glyphs(name="swatch", colour=colour, size=5.5, at=np.zeros(1, np.int32), points=np.zeros((1, 2)))
    return replace(dot, shape=shape, outline=outline, outline_width=1)


@dataclass(frozen=True)
class LegendEntry:
    label: str
    samples: tuple[Shapes, ...]  # around the origin


class Scene:
    def __init__(self, document: Document, marks: Sequence[Mark], palette: Palette) -> None:
        self.document, self.marks, self.palette = document, marks, palette
        self.graph, self.points = document.graph, document.points
        self.spacing = typical_spacing(self.graph, self.points)
        self.directions = label_directions(self.graph, self.points)
        self.marked: Bools = np.ascontiguousarray(document[style.MARKED])
        self.faded = np.zeros(self.graph.n, dtype=bool)
        self.fill = _resolve(
            document[style.COLOUR], np.where(self.marked, palette.ink, palette.vertex), palette
        )
        self.shape: Ints = document[style.SHAPE].astype(np.int32)  # an index into SHAPES
        self.prominence: Floats = self.graph.degrees + 4.0 * self.graph.n * self.marked  # who is named first
        self.ring_depth = np.zeros(self.graph.n, dtype=np.int8)  # how many rings lie around each vertex
        self.layers: list[Layer] = []
        self.legend: list[LegendEntry] = []
        self.badges: list[tuple[Ints, Sequence[str] | Array]] = []
        self.bars: Floats | None = None  # the left and right end of each vertex's interval

    def reach(self, vertices: Array) -> Floats:
        """How much room each vertex's own glyph takes, in radii. Thin corners count by half."""
        by_shape = np.array([(1 + reach(shape)) / 2 for shape in style.SHAPES])
        return np.asarray(by_shape[self.shape[vertices]] * self.document[style.SIZE][vertices])

    def all_of(self, kind: type[Kind]) -> list[Kind]:
        return [mark for mark in self.marks if isinstance(mark, kind)]

    def explain(self, label: str, *samples: Shapes) -> None:
        if label and all(entry.label != label for entry in self.legend):
            self.legend.append(LegendEntry(label, samples))


def build_scene(document: Document, marks: Sequence[Mark], palette: Palette) -> Scene:
    scene = Scene(document, marks, palette)
    if scene.marked.any() and not scene.marked.all():
        scene.explain("Input graph", swatch(palette.ink, "circle", palette.ink))
    for mark in marks:
        mark.prepare(scene)
    for mark in marks:
        mark.draw(scene)
    scene.prominence[scene.faded] = -1
    scene.layers += [*_edge_layers(scene), *_vertex_layers(scene)]
    return scene


def _edge_layers(scene: Scene) -> Iterator[Layer]:
    palette, edges, document = scene.palette, scene.graph.edges, scene.document
    bold = scene.marked[edges[:, 0]] & scene.marked[edges[:, 1]]
    faded = scene.faded[edges[:, 0]] | scene.faded[edges[:, 1]]
    plain = mix(palette.edge, palette.background, 0.25) if scene.marked.any() else palette.edge
    colour = _resolve(document[style.EDGE_COLOUR], np.where(bold, palette.ink, plain), palette)
    for rows in batches(bold, ~faded, colour, document[style.DASH], document[style.WIDTH]):
        first = rows[0]
        weight = float(document[style.WIDTH][first]) * (2.2 if bold[first] else 1)
        strokes = Strokes(
            name="input edge" if bold[first] else "faded edge" if faded[first] else "edge",
            colour=mix(int(colour[first]), palette.background, FADING * faded[first]),
            at=_in_reading_order(edges if len(rows) == len(edges) else edges[rows], scene.points),
            dash=style.DASHES[document[style.DASH][first]],
        )
        yield replace(sized(Depth.EDGES, strokes, 0.6 * weight, 0.065 * weight), highlight=bool(bold[first]))


def _in_reading_order(pairs: Ints, points: Floats) -> Ints:
    """A large batch is drawn much faster if each line touches the pixels beside the last one's."""
    if len(pairs) <= MOST_EDGES_UNSORTED:
        return pairs
    low, high = bounds(points)
    x, y = ((points - low) * (255 / np.maximum(high - low, 1e-9))).astype(np.uint16).T
    return pairs.take(np.argsort((y << 8 | x)[pairs[:, 0]], kind="stable"), axis=0)


def _vertex_layers(scene: Scene) -> Iterator[Layer]:
    palette, size = scene.palette, scene.document[style.SIZE]
    for vertices in batches(scene.marked, ~scene.faded, scene.fill, scene.shape, size):
        first = vertices[0]
        fading = FADING * scene.faded[first]
        glyphs = Glyphs(
            name="input vertex" if scene.marked[first] else "faded vertex" if fading else "vertex",
            colour=mix(int(scene.fill[first]), palette.background, fading),
            size=float(size[first]),
            at=vertices,
            shape=style.SHAPES[scene.shape[first]],
            outline=mix(palette.ink, palette.background, fading),
            outline_width=2.0 if scene.marked[first] else 1.2,
            are_vertices=True,
        )
        yield Layer(Depth.VERTICES, partial(_sized_vertices, glyphs, palette), highlight=False)


def _sized_vertices(glyphs: Glyphs, palette: Palette, sheet: Sheet) -> list[Shapes]:
    size = glyphs.size * sheet.radius
    if sheet.radius >= SMALLEST_OUTLINED_RADIUS:
        return [
            replace(glyphs, size=size, outline_width=glyphs.outline_width * min(1, 0.3 + sheet.radius / 10))
        ]
    if glyphs.colour == palette.vertex:
        return [replace(glyphs, size=size, colour=mix(glyphs.outline, glyphs.colour, 0.25), outline_width=0)]
    return [replace(glyphs, size=1.3 * size, outline_width=0)]


def _resolve(own: Ints, theme: Array, palette: Palette) -> Ints:
    colour = theme.astype(np.int32)
    chosen = own != style.THEME_COLOUR
    distinct, inverse = np.unique(own[chosen], return_inverse=True)
    colour[chosen] = np.array([palette.own(value) for value in distinct.tolist()], dtype=np.int32)[inverse]
    return colour


def batches(*columns: Array) -> list[Ints]:
    """The rows that agree in every column, in ascending order of the columns."""
    count = len(columns[0])
    varying = [column for column in columns if count and (column != column[0]).any()]
    if not varying:
        return [np.arange(count, dtype=np.int32)] if count else []
    order = np.lexsort(varying[::-1]).astype(np.int32)
    changes = np.any([column[order][1:] != column[order][:-1] for column in varying], axis=0)
    return np.split(order, np.flatnonzero(changes) + 1)
