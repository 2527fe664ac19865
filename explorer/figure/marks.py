"""What a result wants drawn on a graph, in terms of vertices and tones. Each mark draws itself on a scene."""

from __future__ import annotations

import string
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from explorer.figure.curves import Curves, inner_radius, reach
from explorer.figure.palette import HEAT_STEPS, LINE_DASHES, mix
from explorer.figure.palette import Tone as Tone
from explorer.figure.routes import free_arcs
from explorer.figure.scene import (
    FADING,
    SMALLEST_RINGED_RADIUS,
    Depth,
    Layer,
    Scene,
    batches,
    sized,
    swatch,
)
from explorer.figure.scene import Mark as Mark
from explorer.figure.scene import PairList as PairList
from explorer.figure.scene import VertexList as VertexList
from explorer.figure.sets import Region as Region
from explorer.figure.sheet import Paths, Shapes, Sheet, Strokes
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.model.style import SHAPES
from explorer.runtime.arrays import Array, Floats, Integers, Ints

RING_SHAPES = ("diamond", "square", "circle", "hexagon", "pentagon", "triangle")
MOST_LEGEND_GROUPS = 12
MOST_ARROW_HEADS = 300
RING_WIDTH = (2.6, 4.4)  # with corners, and without, which would pass for a vertex's own outline
FEW_RINGS = 25
MOST_ENLARGED = 300
FEW_EDGES = 150
PANEL_LETTERS = string.ascii_lowercase


@dataclass(frozen=True, eq=False)
class Rings(Mark):
    """An outline around each vertex."""

    vertices: VertexList
    tone: Tone
    solid: bool = False  # fills the vertices instead, where sets need the room around them

    def draw(self, scene: Scene) -> None:
        vertices, palette = _indices(self.vertices), scene.palette
        if not len(vertices):
            return
        scene.stress(vertices)
        colour, shape = palette.tone(self.tone), RING_SHAPES[self.tone.value]
        if self.solid:
            scene.fill[vertices] = colour
            scene.explain(self.label, scene.dot(colour), mark=self, members=vertices)
            return
        tint = mix(colour, palette.background, 0.82 if palette.grey else 0.7)
        rings = replace(swatch(tint, shape, colour), name=self.label or "ring", outline_width=1.5)
        inner = inner_radius(shape)
        fixed, scaled = (
            scene.widen(vertices, RING_WIDTH[shape == "circle"], 0.03, reach(shape) / inner) / inner
        )
        least = SMALLEST_RINGED_RADIUS if len(vertices) <= FEW_RINGS else 0
        # A ring must not hide a short edge, but in a thicket of edges it must not be hidden itself.
        depth = Depth.RINGS if scene.graph.m > FEW_EDGES else Depth.LOW_RINGS
        for rows in batches(fixed, scaled):
            alike = replace(rings, at=vertices[rows], points=None)
            # An outer ring is filled, so it goes under the earlier ones.
            scene.layers.insert(0, sized(depth, alike, fixed[rows[0]], scaled[rows[0]], least))
        scene.enlarged[vertices] |= len(vertices) <= MOST_ENLARGED
        plain = replace(scene.dot(), size=3.2, outline_width=0.8)
        scene.explain(self.label, replace(rings, size=6.8), plain, mark=self, members=vertices, stacked=True)


@dataclass(frozen=True, eq=False)
class Lines(Mark):
    """A thick line for each pair; thin and dashed where `absent`, for pairs that are no edges."""

    pairs: PairList
    tone: Tone
    absent: bool = False

    def draw(self, scene: Scene) -> None:
        pairs = _indices(self.pairs).reshape(-1, 2)
        if not len(pairs):
            return
        tones = dict.fromkeys(
            mark.tone for mark in scene.all_of(Lines) if len(mark.pairs) and not mark.absent
        )
        dash = "dashed" if self.absent else LINE_DASHES[list(tones).index(self.tone) % len(LINE_DASHES)]
        lines = Strokes(
            name=self.label or "highlight", colour=scene.palette.tone(self.tone), at=pairs, dash=dash
        )
        scene.layers.append(sized(Depth.LINES, lines, *((1.3, 0.04) if self.absent else (2.0, 0.15))))
        scene.further_pairs.append(pairs[(scene.graph.edge_rows(pairs) < 0) & (pairs[:, 0] != pairs[:, 1])])
        ends = pairs.ravel()[np.sort(np.unique(pairs, return_index=True)[1])]
        scene.stress(ends, firmly=False)
        scene.explain(self.label, stroke_sample(lines, 1.6 if self.absent else 3.0), mark=self, members=ends)


@dataclass(frozen=True, eq=False)
class Arrows(Mark):
    pairs: PairList
    tone: Tone

    def draw(self, scene: Scene) -> None:
        pairs = _indices(self.pairs).reshape(-1, 2)
        pairs = pairs[pairs[:, 0] != pairs[:, 1]]
        sample = Curves.bent(np.array([[[-11.0, 0], [11, 0]]]), 0)
        name, colour = self.label or "arrow", scene.palette.tone(self.tone)
        arrows = Paths(name=name, colour=colour, size=1.8, curves=sample, arrows=True)

        def draw(sheet: Sheet) -> list[Shapes]:
            size = 1.1 + 0.09 * sheet.radius
            if len(pairs) > MOST_ARROW_HEADS:
                return [Strokes(name=name, colour=colour, size=size, at=pairs)]
            curves = free_arcs(sheet.points, pairs, 1.3 * sheet.radius + 3)
            return [
                replace(arrows, size=size, curves=curves, gap=sheet.radius + 2, tail_gap=sheet.radius + 2)
            ]

        if len(pairs):
            scene.layers.append(Layer(Depth.OVER, draw))
            scene.explain(self.label, arrows)


@dataclass(frozen=True, eq=False)
class Faces(Mark):
    """A filled polygon for each cycle."""

    cycles: Sequence[VertexList]
    tone: Tone

    def draw(self, scene: Scene) -> None:
        sample, colour = (
            Curves.polygons([np.array([[-9.0, 6], [9, 6], [0, -7]])]),
            scene.palette.tone(self.tone),
        )
        face = Paths(name=self.label or "face", colour=colour, curves=sample, fill=colour, fill_opacity=0.28)

        def draw(sheet: Sheet) -> list[Shapes]:
            sides = (sheet.routes.curves(sheet.points, _indices(along(cycle, True))) for cycle in self.cycles)
            return [replace(face, curves=Curves(each.pieces, each.limits[[0, -1]], True)) for each in sides]

        if len(self.cycles):
            scene.layers.append(Layer(Depth.UNDER, draw))
            scene.explain(self.label, face)


@dataclass(frozen=True, eq=False)
class Groups(Mark):
    """Fills each vertex with the colour and shape of its group; -1 leaves it as it is."""

    group: Array
    names: Sequence[str] = ()  # a legend line for each group; without them, one line for all

    def prepare(self, scene: Scene) -> None:
        # Rings must know the shape that they go around, whichever mark comes first.
        group = np.asarray(self.group)
        scene.shape[group >= 0] = group[group >= 0] % len(SHAPES)

    def draw(self, scene: Scene) -> None:
        group = np.asarray(self.group, dtype=np.int64)
        colours = [scene.palette.group(index) for index in range(int(group.max(initial=-1)) + 1)]
        if scene.palette.grey and colours and (group < 0).any():
            # A white circle is what the vertices without a group are.
            colours[0] = mix(scene.palette.ink, scene.palette.background, 0.6)
        scene.fill[group >= 0] = np.array(colours, dtype=np.int64)[group[group >= 0]]
        swatches = [
            swatch(colour, SHAPES[index % len(SHAPES)], scene.palette.ink)
            for index, colour in enumerate(colours[:MOST_LEGEND_GROUPS])
        ]
        if self.names and len(self.names) <= MOST_LEGEND_GROUPS:
            for index, (name, sample) in enumerate(zip(self.names, swatches, strict=False)):
                scene.explain(name, sample, mark=self, members=_indices(np.flatnonzero(group == index)))
        elif swatches:
            scene.explain(self.label, *swatches[:6])


@dataclass(frozen=True, eq=False)
class Heat(Mark):
    """Fills each vertex from a colour ramp; a negative value leaves it as it is."""

    values: Array

    def draw(self, scene: Scene) -> None:
        values = np.asarray(self.values)
        chosen = values >= 0
        if not chosen.any():
            return
        low, high = values[chosen].min().item(), values[chosen].max().item()
        colours = np.array(scene.palette.heat_steps())
        scene.fill[chosen] = colours[
            np.rint((values[chosen] - low) / (high - low or 1) * HEAT_STEPS).astype(np.intp)
        ]
        count = 5 if isinstance(high, float) and high > low else int(min(5, high - low + 1))
        shown = np.linspace(0, HEAT_STEPS, count).round().astype(int)
        swatches = [scene.dot(int(colours[step])) for step in shown]
        if self.label:
            scene.explain(f"{self.label}: {low:g}" + (f" to {high:g}" if high > low else ""), *swatches)


@dataclass(frozen=True, eq=False)
class Badges(Mark):
    """A short text beside each vertex."""

    vertices: VertexList
    texts: Sequence[str] | Array

    def draw(self, scene: Scene) -> None:
        scene.badges.append((_indices(self.vertices), self.texts))
        if len(self.vertices):
            scene.explain(self.label)


@dataclass(frozen=True, eq=False)
class Faded(Mark):
    """Pales the vertices and their edges."""

    vertices: VertexList

    def draw(self, scene: Scene) -> None:
        if len(self.vertices):
            scene.faded[_indices(self.vertices)] = True
            paper = scene.palette.background
            scene.explain(self.label, swatch(paper, "circle", mix(scene.palette.ink, paper, FADING)))


@dataclass(frozen=True, eq=False)
class Picture:
    """One explained answer: a certificate, say, or a step of a walk-through."""

    title: str
    text: str
    marks: tuple[Mark, ...] = ()
    positions: Floats | None = None  # where the point needs its own drawing of the same graph
    document: Document | None = None  # where the marks refer to another graph
    panels: tuple[Picture, ...] = ()  # a figure shows these in its place, as (a), (b), ...


def along(path: VertexList, closed: bool = False) -> list[tuple[int, int]]:
    """The consecutive pairs of a path or a cycle."""
    vertices = [int(vertex) for vertex in path]
    return list(zip(vertices, vertices[1:] + (vertices[:1] if closed else []), strict=False))


def spokes(centre: int, ends: Integers) -> Integers:
    """The pairs from one vertex to each of several."""
    return np.column_stack((np.full_like(ends, centre), ends))


def all_but(graph: Graph, *parts: VertexList, label: str = "") -> Faded:
    return Faded(label, np.flatnonzero(~graph.mask(np.concatenate(parts))))


_PAIR = np.array([[0, 1]], dtype=np.int32)


def _indices(values: VertexList | PairList) -> Ints:
    return np.asarray(values, dtype=np.int32)


def stroke_sample(strokes: Strokes, size: float) -> Strokes:
    return replace(strokes, at=_PAIR, points=np.array([[size / 2 - 12, 0], [12 - size / 2, 0]]), size=size)
