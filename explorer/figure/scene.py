"""A document and its marks, sorted into layers of one style. It holds at every zoom."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import TypeVar

import numpy as np

from explorer.figure.curves import reach
from explorer.figure.maths import user_line
from explorer.figure.palette import LIGHT, Palette
from explorer.figure.routes import ALL_STRAIGHT, bent_routes
from explorer.figure.sheet import Glyphs, Shapes, Sheet
from explorer.figure.spacing import typical_spacing
from explorer.figure.text import Line, Measure
from explorer.model import style
from explorer.model.document import Document
from explorer.model.values import short_value
from explorer.runtime.arrays import Array, Bools, Floats, Integers, Ints

VertexList = Sequence[int] | Array
PairList = Sequence[tuple[int, int]] | Array

FADING = 0.78
SMALLEST_OUTLINED_RADIUS = 2.2
SMALLEST_RINGED_RADIUS = 3.0  # a few highlighted vertices must stand out even among specks
ENLARGED_RADIUS = 6.0  # of the disc that shows a speck to be in a small set
MOST_IN_A_SUBJECT = 60
LABEL_SIZE = 11.0
MOST_SET_WITH_CARE = 120  # vertices and edges
LONGEST_INSIDE = 4  # characters of a name
SERIF_GROWTH = 1.27  # serif letters and formulas need to be this much larger to read as well
TEX_POINT = 0.75  # one of our points
# Ranks of prominence, with fractions above each: the input of a construction, the members of a set, and
# the vertices that a mark singles out.
MARKED, STRESSED, FIRMLY_STRESSED = 1, 2, 3

Depth = IntEnum("Depth", "UNDER TINTS FADED_EDGES SETS LOW_RINGS EDGES LINES SELECTION RINGS VERTICES OVER")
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


@dataclass(frozen=True, eq=False)
class Inset:
    """A diagram beside the graph."""

    name: str
    points: Floats  # of the drawing; the diagram lies in the box around them
    draw: Callable[[Sheet, Callable[[Floats], Floats], Measure], None]  # given the map onto the sheet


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
    is_tangled: bool  # with so many others that nobody could follow its outline


class Scene:
    def __init__(self, document: Document, marks: Sequence[Mark], palette: Palette) -> None:
        self.document, self.marks, self.palette = document, marks, palette
        self.graph, self.points = document.graph, document.points
        self.spacing = typical_spacing(self.points)
        self.marked: Bools = np.ascontiguousarray(document[style.MARKED])
        self.faded = np.zeros(self.graph.n, dtype=bool)
        self.serif, self.dots = document.figure.font == "serif", document.figure.look == "dots"
        self.stated_size = document.figure.points / TEX_POINT  # of all type; 0 leaves it to us
        if (self.serif or self.dots) and palette.background == LIGHT.background:
            self.palette = palette = replace(palette, ink=0x000000)
        # A small figure for print, whose labels are set with more care and without paper under them.
        self.is_fine_print = (self.serif or self.dots) and self.graph.n + self.graph.m <= MOST_SET_WITH_CARE
        inked = self.marked | (self.dots and not self.marked.any())
        plain = palette.background if self.dots or self.serif else palette.vertex
        self.fill = resolved_colours(document[style.COLOUR], np.where(inked, palette.ink, plain), palette)
        self.size = document[style.SIZE]  # as a factor
        self.labels: Array | None = None  # a column of data that is shown in place of the names
        self.shape: Ints = document[style.SHAPE].astype(np.int32)  # an index into SHAPES
        degrees = self.graph.degrees
        self.prominence: Floats = (
            degrees / (degrees.max(initial=0) + 1) + MARKED * self.marked
        )  # who is named first
        self.side = document[style.LABEL_AT]  # where the user wants each name
        rows = np.flatnonzero(document[style.BEND])
        bends = document[style.BEND][rows].astype(np.float64)
        self.bent = bent_routes(self.graph.edges[rows], bends) if len(rows) else ALL_STRAIGHT
        # How far rings reach past each vertex, in points and in radii: where the next may go, and in all.
        self.ringed, self._halo = np.zeros((2, 2, self.graph.n), dtype=np.float32)
        self.enlarged = np.zeros(self.graph.n, dtype=bool)  # these stay recognisable among specks
        self.scale = 1.0  # of the type, and of the largest vertices
        self.sets: dict[Mark, VertexSet] = {}
        self.regions: list[Mark] = []  # for each of the document's regions
        self.titles: dict[int, tuple[str, int]] = {}  # the text and colour of those that have a label
        self.labelled_edges = _with_text(document, style.EDGE_LABEL)
        # The user has seen to the labels of these vertices, so they show also in a crowd.
        self.labelled = np.union1d(_with_text(document, style.LABEL), np.flatnonzero(self.side))
        self.further_pairs: list[Ints] = []  # lines that are no edges, and must keep clear of vertices too
        self.layers: list[Layer] = []
        self.legend: list[LegendEntry] = []
        self.badges: list[tuple[Ints, Sequence[str] | Array]] = []
        self.edge_badges: list[tuple[Ints, Sequence[str] | Array, Integers]] = []  # pairs, texts, colours
        self.inset: Inset | None = None

    def reach(self, vertices: Array) -> Floats:
        """How much room each vertex's own glyph takes, in radii. Thin corners count by half."""
        by_shape = np.array([(1 + reach(shape)) / 2 for shape in style.SHAPES])
        return np.asarray(by_shape[self.shape[vertices]] * self.size[vertices])

    def body(self, vertices: Integers, radius: float) -> Floats:
        """How far each vertex's ink reaches, in points."""
        by_shape = np.array([reach(shape) for shape in style.SHAPES]) * radius
        return np.asarray(by_shape[self.shape[vertices]] * self.size[vertices] + 0.6)

    def halo(self, vertices: Integers, radius: float) -> Floats:
        """The same with its rings."""
        fixed, scaled = self._halo[:, vertices]
        if radius < SMALLEST_OUTLINED_RADIUS:
            fixed = np.maximum(fixed, ENLARGED_RADIUS * self.enlarged[vertices] * (scaled == 0))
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
        label = self.document[style.LABEL][vertex] if style.LABEL in self.document.columns else None
        if label is None:
            label = self.graph.name(vertex) if self.labels is None else short_value(self.labels[vertex])
        return user_line(label, measure, self.document.maths, self.serif)

    @cached_property
    def has_long_names(self) -> bool:
        """Whether most would not fit inside a vertex, going by a sample."""
        sample = [self.graph.name(vertex) for vertex in range(0, self.graph.n, self.graph.n // 25 + 1)]
        return not self.document.maths and 2 * sum(len(name) > LONGEST_INSIDE for name in sample) > len(
            sample
        )

    def type_size(self, line: Line | None = None, usual: float = LABEL_SIZE) -> float:
        """For a line of the user's, or for any other text that in our sans-serif font has the usual size."""
        is_serif = self.serif or (line is not None and line.is_formula)
        return self.scale * (self.stated_size or (round(usual * SERIF_GROWTH) if is_serif else usual))

    def dot(self, fill: int | None = None) -> Glyphs:
        """A vertex for the legend."""
        return swatch(self.palette.vertex if fill is None else fill, "circle", self.palette.ink)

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
        for place, entry in enumerate(self.legend):
            if entry.label == label:
                # It now stands for several sets, so pointing at it cannot list one.
                self.legend[place] = replace(entry, members=None)
                return
        if label:
            self.legend.append(LegendEntry(label, samples, mark, members, stacked))


def _with_text(document: Document, column: style.Label) -> Integers:
    return np.flatnonzero(document.columns.get(column, ()))


def resolved_colours(own: Ints, theme: Array, palette: Palette) -> Ints:
    """The user's own colours, and the theme's where there are none."""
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
