"""A finished picture in points, y downwards. The canvas and every exporter paint exactly this.

Four primitives: `Strokes` and `Glyphs` for the bulk of a graph, `Paths` and `Text` for all else.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Protocol, Self, TypeVar

import numpy as np

from explorer.figure.curves import Curves, left_of, reach
from explorer.figure.routes import ALL_STRAIGHT, Routes
from explorer.figure.spacing import bounds
from explorer.figure.text import Line
from explorer.runtime.arrays import Array, Bools, Floats, Ints

# In line widths. Lines have round caps, which add half a width to each end of a dash.
DASH_PATTERNS = {"solid": (), "dashed": (2.5, 3.0), "dotted": (0.01, 2.0), "long": (4.0, 2.2)}
HEAD_LENGTH = 4.5  # of an arrow, in line widths
TEXT_BACKING = 0.78  # the opacity of the patch that keeps edges from running through a label
TEXT_SLACK = 1.12  # other programs may set a text in a wider font than ours

Drawn = TypeVar("Drawn", covariant=True)


class Backend(Protocol[Drawn]):
    def strokes(self, strokes: Strokes) -> Drawn: ...
    def glyphs(self, glyphs: Glyphs) -> Drawn: ...
    def paths(self, paths: Paths) -> Drawn: ...


@dataclass(frozen=True, eq=False, kw_only=True)
class Shapes(ABC):
    """Many shapes of one style."""

    name: str  # for styles in TikZ and groups in SVG
    colour: int
    size: float = 0.0  # a line's width, or a glyph's radius
    opacity: float = 1.0
    dash: str = "solid"

    @abstractmethod
    def __len__(self) -> int: ...
    @abstractmethod
    def draw(self, backend: Backend[Drawn]) -> Drawn: ...
    @abstractmethod
    def bounds(self, sheet: Sheet) -> Floats: ...  # the top left and the bottom right corner
    @abstractmethod
    def moved(self, step: Floats, first_vertex: int) -> Self: ...  # see `Sheet.paste`


@dataclass(frozen=True, eq=False, kw_only=True)
class Batch(Shapes):
    """Shapes placed by index into the sheet's vertices, or into their own `points`."""

    at: Ints
    points: Floats | None = None

    def __len__(self) -> int:
        return len(self.at)

    def moved(self, step: Floats, first_vertex: int) -> Self:
        if self.points is None:
            return replace(self, at=self.at + first_vertex)
        return replace(self, points=self.points + step)


@dataclass(frozen=True, eq=False, kw_only=True)
class Strokes(Batch):
    """A straight line for each pair in `at`."""

    def draw(self, backend: Backend[Drawn]) -> Drawn:
        return backend.strokes(self)

    def along(self, curves: Curves, **more: Any) -> Paths:
        """Curves in the same style."""
        return Paths(
            curves=curves, **{part.name: getattr(self, part.name) for part in fields(Shapes)}, **more
        )

    def bounds(self, sheet: Sheet) -> Floats:
        return _box(sheet.points_of(self)[self.at], self.size / 2)


@dataclass(frozen=True, eq=False, kw_only=True)
class Glyphs(Batch):
    shape: str = "circle"
    outline: int = 0
    outline_width: float = 0.0
    are_vertices: bool = False

    def bounds(self, sheet: Sheet) -> Floats:
        return _box(sheet.points_of(self)[self.at], self.size * reach(self.shape) + self.outline_width)

    def draw(self, backend: Backend[Drawn]) -> Drawn:
        return backend.glyphs(self)


@dataclass(frozen=True, eq=False, kw_only=True)
class Paths(Shapes):
    """Curves with a line of width `size`. Closed ones may be filled; a curve inside another is a hole."""

    curves: Curves
    fill: int | None = None
    fill_opacity: float = 1.0
    winding: bool = False  # only a curve that runs the other way round is a hole, as in a font
    arrows: bool = False
    gap: float = 0.0  # an arrow stops this far from the end of its curve
    tail_gap: float = 0.0  # and starts this far from its start
    head: float = 0.0  # the length of its head, if not that which suits the line

    @property
    def head_length(self) -> float:
        return self.head or HEAD_LENGTH * self.size

    def __len__(self) -> int:
        return len(self.curves)

    def draw(self, backend: Backend[Drawn]) -> Drawn:
        return backend.paths(self)

    def bounds(self, sheet: Sheet) -> Floats:
        return _box(np.concatenate([part.curves.sampled() for part in self.plain()]), self.size / 2)

    def moved(self, step: Floats, first_vertex: int) -> Self:
        return replace(self, curves=self.curves.placed(step))

    def plain(self) -> list[Paths]:
        """The same without `arrows`: their shafts, and their heads."""
        if not self.arrows:
            return [self]
        whole = self.curves.trimmed(self.tail_gap, self.gap)
        shafts = whole.trimmed(0, self.head_length)
        wing = 0.4 * left_of(whole.tips - shafts.tips)
        triangles = Curves.polygons(np.stack((whole.tips, shafts.tips + wing, shafts.tips - wing), axis=1))
        heads = Paths(name=self.name, colour=0, curves=triangles, fill=self.colour, winding=True)
        return [replace(self, curves=shafts, arrows=False), replace(heads, fill_opacity=self.opacity)]


@dataclass(frozen=True)
class Text:
    x: float  # of the left end, or of the middle where `centred`
    y: float  # of the middle
    line: Line
    size: float
    colour: int
    centred: bool = True
    backing: int | None = None
    vertex: int | None = None  # whose name or badge this is
    inside: bool = False
    owner: tuple[str, int] | None = None  # "edge" and its row, or "region" or "text" and its index
    held_by: tuple[int, ...] = ()  # the vertices that such a text should follow

    @property
    def width(self) -> float:
        return self.line.width * self.size

    @property
    def left(self) -> float:
        return self.x - self.width / 2 if self.centred else self.x

    @property
    def half(self) -> tuple[float, float]:
        """Half the width and height of the room that it takes."""
        return self.width / 2 + 1, self.line.half_height * self.size

    @property
    def baseline(self) -> float:
        return self.y + self.line.middle * self.size

    @property
    def box(self) -> tuple[float, float, float, float]:
        """Left, top, width and height."""
        return self.left - 1.5, self.y - 0.62 * self.size, self.width + 3, 1.24 * self.size

    def bounds(self, sheet: Sheet) -> Floats:
        slack = 1 if self.line.is_formula else TEXT_SLACK
        x, half_width = self.left + self.width / 2, self.width * slack / 2 + 2
        half_height = self.half[1] + 0.1 * self.size
        return np.array([(x + side * half_width, self.y + side * half_height) for side in (-1, 1)])

    def moved(self, step: Floats, first_vertex: int) -> Text:
        vertex = None if self.vertex is None else self.vertex + first_vertex
        held_by = tuple(held + first_vertex for held in self.held_by)
        return replace(self, x=self.x + step[0], y=self.y + step[1], vertex=vertex, held_by=held_by)

    def outlines(self) -> Iterator[Paths]:
        """The runs that are drawn as shapes. A backend sets the others as characters."""
        for run in self.line.runs:
            if run.outline is not None:
                origin = np.array([self.left + run.left * self.size, self.baseline])
                curves = run.outline.placed(origin, self.size)
                yield Paths(name=run.text, colour=0, curves=curves, fill=self.colour, winding=True)


@dataclass(eq=False)
class Sheet:
    width: float = 0.0
    height: float = 0.0
    background: int | None = None
    points: Floats = field(default_factory=lambda: np.empty((0, 2)))  # of the vertices
    radius: float = 0.0  # of a plain vertex
    shapes: list[Shapes] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    scale: float = 1.0  # points to a unit of the drawing
    origin: tuple[float, float] = (0.0, 0.0)  # where that of the drawing lies
    routes: Routes = ALL_STRAIGHT  # how any two vertices are joined
    outlines: Mapping[Any, Curves] = field(default_factory=dict)  # for each mark that is a set, if it has one

    def pixel_size(self, ratio: float) -> tuple[int, int]:
        """Rounded up, though not for a mere rounding error."""
        width, height = (max(math.ceil(length * ratio - 1e-6), 1) for length in (self.width, self.height))
        return width, height

    def points_of(self, batch: Batch) -> Floats:
        return self.points if batch.points is None else batch.points

    def shows(self, points: Floats, margin: float = 20) -> Bools:
        x, y = points.T
        return np.asarray(
            (x > -margin) & (x < self.width + margin) & (y > -margin) & (y < self.height + margin)
        )

    def may_cross(self, pairs: Ints, margin: float = 20) -> Bools:
        """False where both vertices lie beyond the same edge of the sheet."""
        x, y = self.points.T
        beyond = (x < -margin, x > self.width + margin, y < -margin, y > self.height + margin)
        sides = sum(flags.view(np.uint8) << bit for bit, flags in enumerate(beyond))
        return np.asarray(np.take(sides, pairs[:, 0]) & np.take(sides, pairs[:, 1]) == 0)

    @property
    def element_count(self) -> int:
        return sum(map(len, self.shapes))

    def bounds(self) -> Floats:
        """The corners of the box around everything on the sheet."""
        parts: list[Shapes | Text] = [*filter(len, self.shapes), *self.texts]
        return _box(np.array([part.bounds(self) for part in parts]), 0)

    def paste(self, other: Sheet, step: Floats) -> None:
        """Adds all that is on another sheet, moved by `step`."""
        first, self.radius = len(self.points), max(self.radius, other.radius)
        self.points = np.concatenate((self.points, other.points + step))
        self.shapes += [shapes.moved(step, first) for shapes in other.shapes]
        self.texts += [text.moved(step, first) for text in other.texts]


def _box(points: Floats, margin: float) -> Floats:
    low, high = bounds(points.reshape(-1, 2))
    return np.array([low - margin, high + margin])


def rows(array: Array) -> Iterator[Any]:
    """Like `tolist`, but in pieces, so that other threads get their turn."""
    for start in range(0, len(array), 4096):
        yield from array[start : start + 4096].tolist()
