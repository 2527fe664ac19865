"""A finished picture in points, y downwards. The canvas and every exporter paint exactly this."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from explorer.figure.marks import VertexList
from explorer.runtime.arrays import Array, Floats

# In line widths. Lines have round caps, which add half a width to each end of a dash.
DASH_PATTERNS = {"solid": (), "dashed": (2.5, 3.0), "dotted": (0.01, 2.0), "long": (4.0, 2.2)}
# Corners, and the angle of the first one.
POLYGONS = {
    "square": (4, 45),
    "diamond": (4, 90),
    "triangle": (3, 90),
    "pentagon": (5, 90),
    "hexagon": (6, 0),
}
STAR_WAIST = 0.58
HEAD_LENGTH = 4.5  # of an arrow, in line widths
ARROW_BEND = 18  # degrees
ARROW_PIECES = 12
TEXT_BACKING = 0.78  # the opacity of the patch that keeps edges from running through a label


@dataclass(frozen=True, eq=False, kw_only=True)
class Shapes:
    """Many shapes of one style, placed by index into the sheet's points, or into their own."""

    name: str  # for styles in TikZ and groups in SVG
    colour: int
    size: float = 0.0  # a line's width, or a glyph's radius
    opacity: float = 1.0
    points: Floats | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Strokes(Shapes):
    pairs: Array
    dash: str = "solid"
    merged: bool = False  # crossings are no darker than the rest; a pair (v, v) is a dot
    arrows: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Glyphs(Shapes):
    vertices: Array
    shape: str = "circle"
    outline: int = 0
    outline_width: float = 0.0
    are_vertices: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Polygons(Shapes):
    cycles: Sequence[VertexList]


@dataclass(frozen=True)
class Text:
    x: float  # of the left end, or of the middle where `centred`
    y: float  # of the middle
    text: str
    size: float
    width: float
    colour: int
    centred: bool = True
    bold: bool = False
    backing: int | None = None
    vertex: int | None = None  # whose name this is
    inside: bool = False

    @property
    def left(self) -> float:
        return self.x - self.width / 2 if self.centred else self.x

    @property
    def baseline(self) -> float:
        return self.y + 0.36 * self.size

    @property
    def box(self) -> tuple[float, float, float, float]:
        """Left, top, width and height."""
        return self.left - 1.5, self.y - 0.62 * self.size, self.width + 3, 1.24 * self.size


@dataclass(eq=False)
class Sheet:
    width: float
    height: float
    background: int | None
    points: Floats
    radius: float = 0.0  # of a plain vertex
    shapes: list[Shapes] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def pixel_size(self, ratio: float) -> tuple[int, int]:
        """Rounded up, though not for a mere rounding error."""
        width, height = (max(math.ceil(length * ratio - 1e-6), 1) for length in (self.width, self.height))
        return width, height

    def points_of(self, shapes: Shapes) -> Floats:
        return self.points if shapes.points is None else shapes.points

    @property
    def element_count(self) -> int:
        return sum(len(part.pairs) for part in self.shapes if isinstance(part, Strokes)) + sum(
            len(part.vertices) for part in self.shapes if isinstance(part, Glyphs)
        )

    def arrows(self, strokes: Strokes) -> tuple[Floats, Floats]:
        """The pieces (j, 2, 2) of the arrows' shafts, and their heads (k, 3, 2).

        Between vertices they run from rim to rim and bend to their left, off the edges and off each other.
        """
        start, end = np.moveaxis(self.points_of(strokes)[strokes.pairs][:, :, None], 1, 0)
        length = np.maximum(np.linalg.norm(end - start, axis=2, keepdims=True), 1e-9)
        between_vertices = strokes.points is None
        bulge = (end - start)[..., ::-1] * (1, -1) * math.tan(math.radians(ARROW_BEND)) * between_vertices
        gap = np.minimum((self.radius + 2) / length, 1 / 3) * between_vertices
        head = np.minimum(HEAD_LENGTH * strokes.size / length, (1 - 2 * gap) / 2)
        shaft = gap + (1 - 2 * gap - head) * np.linspace(0, 1, ARROW_PIECES + 1)[:, None]
        along = np.concatenate((shaft, 1 - gap), axis=1)
        curve = start + (end - start) * along + bulge * along * (1 - along)
        base, tip = curve[:, -2], curve[:, -1]
        wing = (tip - base)[:, ::-1] * (0.4, -0.4)
        pieces = np.stack((curve[:, :-2], curve[:, 1:-1]), axis=2).reshape(-1, 2, 2)
        return pieces, np.stack((tip, base + wing, base - wing), axis=1)


@cache
def reach(shape: str) -> float:
    """How far the corners lie from the middle, so that the shape looks as large as a circle of radius 1."""
    return {"circle": 1.0, "square": 1.3, "diamond": 1.3, "triangle": 1.55, "star": 1.5}.get(shape, 1.13)


def inner_radius(shape: str) -> float:
    """The radius of the largest circle inside a glyph of radius 1."""
    if shape in POLYGONS:
        return reach(shape) * math.cos(math.pi / POLYGONS[shape][0])
    return reach(shape) * STAR_WAIST if shape == "star" else 1.0


def corners(shape: str, radius: float) -> Floats:
    """The outline of any shape but the circle, around the origin."""
    count, first = POLYGONS.get(shape, (10, 90))
    angles = np.radians(first + 360 / count * np.arange(count))
    lengths = np.full(count, radius * reach(shape))
    if shape == "star":
        lengths[1::2] *= STAR_WAIST
    return np.column_stack((lengths * np.cos(angles), -lengths * np.sin(angles)))


def rows(array: Array) -> Iterator[Any]:
    """Like `tolist`, but in pieces, so that other threads get their turn."""
    for start in range(0, len(array), 4096):
        yield from array[start : start + 4096].tolist()
