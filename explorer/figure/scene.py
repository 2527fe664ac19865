"""A document and its marks, sorted into layers of one style. It holds at every zoom."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import partial
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from explorer.figure.curves import reach
from explorer.figure.palette import Palette, mix
from explorer.figure.routes import bent_routes
from explorer.figure.sheet import Glyphs, Shapes, Sheet, Strokes
from explorer.figure.spacing import bounds, line_density, typical_spacing
from explorer.figure.text import Line, Measure, set_line
from explorer.model import style
from explorer.model.document import Document
from explorer.runtime.arrays import Array, Bools, Floats, Integers, Ints

VertexList = Sequence[int] | Array
PairList = Sequence[tuple[int, int]] | Array

FADING = 0.78
MOST_EDGES_UNSORTED = 20_000
SMALLEST_OUTLINED_RADIUS = 2.2
SMALLEST_RINGED_RADIUS = 3.0  # a few highlighted vertices must stand out even among specks
# Edges that would cover more than this share of the paper turn translucent.
MOST_INK = 0.25
LEAST_OPACITY = 0.08
MOST_EDGES_OPAQUE = 150
DENSITY_STEP = 2.0
MOST_IN_A_SUBJECT = 60
# Ranks of prominence, with fractions above each: the input of a construction, the members of a set, and
# the vertices that a mark singles out.
MARKED, STRESSED, FIRMLY_STRESSED = 1, 2, 3

Depth = IntEnum("Depth", "UNDER SETS EDGES LINES SELECTION RINGS VERTICES OVER")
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
    depth: float  # a Depth, or near one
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
    mark: Mark | None = None
    members: Ints | None = None  # where it stands for a set of vertices
    stacked: bool = False  # the samples make one sign, and do not stand side by side


@dataclass(frozen=True, eq=False)
class VertexSet:
    members: Ints
    links: Ints
    is_whole: bool  # whether its outline joins the parts that the links leave apart
    depth: int  # how many other outlines run inside its own
    hour: tuple[float, float] | None  # where its arcs start and how long they are, in turns


class Scene:
    def __init__(self, document: Document, marks: Sequence[Mark], palette: Palette) -> None:
        self.document, self.marks, self.palette = document, marks, palette
        self.graph, self.points = document.graph, document.points
        self.spacing = typical_spacing(self.points)
        self.marked: Bools = np.ascontiguousarray(document[style.MARKED])
        self.faded = np.zeros(self.graph.n, dtype=bool)
        self.fill = _resolve(
            document[style.COLOUR], np.where(self.marked, palette.ink, palette.vertex), palette
        )
        self.shape: Ints = document[style.SHAPE].astype(np.int32)  # an index into SHAPES
        degrees = self.graph.degrees
        self.prominence: Floats = (
            degrees / (degrees.max(initial=0) + 1) + MARKED * self.marked
        )  # who is named first
        self.side = document[style.LABEL_AT]  # where the user wants each name
        rows = np.flatnonzero(document[style.BEND])
        self.bent = bent_routes(self.graph.edges[rows], document[style.BEND][rows].astype(np.float64))
        # How far rings reach past each vertex, in points and in radii: where the next may go, and in all.
        self.ringed, self._halo = np.zeros((2, 2, self.graph.n), dtype=np.float32)
        self.scale = 1.0  # of the type, and of the largest vertices
        self.sets: dict[Mark, VertexSet] = {}
        self.further_pairs: list[Ints] = []  # lines that are no edges, and must keep clear of vertices too
        self.layers: list[Layer] = []
        self.legend: list[LegendEntry] = []
        self.badges: list[tuple[Ints, Sequence[str] | Array]] = []
        self.bars: Floats | None = None  # the left and right end of each vertex's interval

    def reach(self, vertices: Array) -> Floats:
        """How much room each vertex's own glyph takes, in radii. Thin corners count by half."""
        by_shape = np.array([(1 + reach(shape)) / 2 for shape in style.SHAPES])
        return np.asarray(by_shape[self.shape[vertices]] * self.document[style.SIZE][vertices])

    def body(self, vertices: Integers, radius: float) -> Floats:
        """How far each vertex's ink reaches, in points."""
        by_shape = np.array([reach(shape) for shape in style.SHAPES]) * radius
        return np.asarray(by_shape[self.shape[vertices]] * self.document[style.SIZE][vertices] + 0.6)

    def halo(self, vertices: Integers, radius: float) -> Floats:
        """The same with its rings."""
        fixed, scaled = self._halo[:, vertices]
        return np.asarray(
            np.maximum(
                self.body(vertices, radius), fixed + scaled * max(radius, SMALLEST_RINGED_RADIUS) + 0.8
            )
        )

    def widen(self, vertices: Integers, fixed: float, scaled: float, corners: float = 1.0) -> Floats:
        """Takes room around the vertices for a ring, whose corners reach out by a further factor.

        Returns how far its inner circle then reaches from each centre: a row of points, and one of radii.
        """
        self.ringed[:, vertices] += [[fixed], [scaled]]
        taken = np.array([self.ringed[0, vertices], self.ringed[1, vertices] + self.reach(vertices)])
        self._halo[:, vertices] = np.maximum(self._halo[:, vertices], taken * corners)
        return taken

    def stress(self, vertices: Integers, firmly: bool = True) -> None:
        """They are named before others, and the fewer they are, the sooner."""
        rank = (FIRMLY_STRESSED if firmly else STRESSED) + 1 / (len(vertices) + 1)
        self.prominence[vertices] = np.maximum(self.prominence[vertices], rank)

    @property
    def subject(self) -> Integers:
        """The vertices that the marks are about; of many, only those that they single out."""
        stressed = np.flatnonzero(self.prominence >= STRESSED)
        firmly = stressed[self.prominence[stressed] >= FIRMLY_STRESSED]
        return firmly if len(firmly) and len(stressed) > MOST_IN_A_SUBJECT else stressed

    def name(self, vertex: int, measure: Measure) -> Line:
        label = self.document[style.LABEL][vertex]
        return set_line(self.graph.name(vertex) if label is None else label, measure)

    def all_of(self, kind: type[Kind]) -> list[Kind]:
        return [mark for mark in self.marks if isinstance(mark, kind)]

    def explain(
        self,
        label: str,
        *samples: Shapes,
        mark: Mark | None = None,
        members: Ints | None = None,
        stacked: bool = False,
    ) -> None:
        if label and all(entry.label != label for entry in self.legend):
            self.legend.append(LegendEntry(label, samples, mark, members, stacked))


def build_scene(document: Document, marks: Sequence[Mark], palette: Palette) -> Scene:
    scene = Scene(document, marks, palette)
    if scene.marked.any() and not scene.marked.all():
        scene.explain("Input graph", swatch(palette.ink, "circle", palette.ink))
    for mark in marks:
        mark.prepare(scene)
    for mark in marks:
        mark.draw(scene)
    scene.prominence[scene.faded & (scene.prominence < STRESSED)] = -1
    scene.layers += [*_edge_layers(scene), *_vertex_layers(scene)]
    return scene


def _edge_layers(scene: Scene) -> Iterator[Layer]:
    palette, edges, document = scene.palette, scene.graph.edges, scene.document
    bold = scene.marked[edges[:, 0]] & scene.marked[edges[:, 1]]
    faded = scene.faded[edges[:, 0]] | scene.faded[edges[:, 1]]
    plain = mix(palette.edge, palette.background, 0.25) if scene.marked.any() else palette.edge
    colour = _resolve(document[style.EDGE_COLOUR], np.where(bold, palette.ink, plain), palette)
    crowding = _crowding(scene, faded)
    for rows in batches(bold, ~faded, -crowding, colour, document[style.DASH], document[style.WIDTH]):
        first = rows[0]
        weight = float(document[style.WIDTH][first]) * (2.2 if bold[first] else 1)
        strokes = Strokes(
            name="input edge" if bold[first] else "faded edge" if faded[first] else "edge",
            colour=mix(int(colour[first]), palette.background, FADING * faded[first]),
            at=_in_reading_order(edges if len(rows) == len(edges) else edges[rows], scene.points),
            dash=style.DASHES[document[style.DASH][first]],
        )
        plainly = not bold[first] and document[style.EDGE_COLOUR][first] == style.THEME_COLOUR
        darkest = mix(palette.ink, palette.background, FADING * faded[first] or 0.15)
        draw = partial(
            _sized_edges,
            replace(strokes, size=weight),
            DENSITY_STEP ** float(crowding[first]) / scene.spacing * plainly,
            darkest,
        )
        yield Layer(Depth.EDGES, draw, highlight=bool(bold[first] or (faded.any() and not faded[first])))


def _crowding(scene: Scene, faded: Bools) -> NDArray[np.int8]:
    """How thick the edges lie around the ends of each, in steps. So an edge out in the open stays dark."""
    edges, steps = scene.graph.edges, np.full(scene.graph.m, -9, dtype=np.int8)
    for chosen, among in ((~faded, edges[~faded] if faded.any() else edges), (faded, edges)):
        if len(among) > MOST_EDGES_OPAQUE and chosen.any():
            density = np.maximum(line_density(among, scene.points) * scene.spacing, 1)
            levels = np.rint(np.log(density) / np.log(DENSITY_STEP)).astype(np.int8)
            np.copyto(steps, (levels[edges[:, 0]] + levels[edges[:, 1]]) // 2, where=chosen)
    return steps


def _sized_edges(strokes: Strokes, density: float, darkest: int, sheet: Sheet) -> list[Shapes]:
    """Translucent edges are darker, so that one alone still shows and many together give depth."""
    width = strokes.size * (0.6 + 0.065 * sheet.radius)
    ink = density / sheet.scale * width
    opacity = round(max((MOST_INK / max(ink, MOST_INK)) ** 0.8, LEAST_OPACITY), 2)
    return [replace(strokes, size=width, opacity=opacity, colour=mix(darkest, strokes.colour, opacity))]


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
        stands_out = bool(not fading and scene.faded.any())
        yield Layer(Depth.VERTICES, partial(_sized_vertices, glyphs, palette), highlight=stands_out)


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
