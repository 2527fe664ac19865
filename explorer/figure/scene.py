"""A document and its marks, sorted into batches of one style. It holds at every zoom."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from explorer.figure import marks as m
from explorer.figure.palette import Palette, mix
from explorer.figure.sheet import Glyphs, Polygons, Shapes, Strokes, inner_radius, reach
from explorer.figure.spacing import bounds, label_directions, typical_spacing
from explorer.model.document import DASHES, SHAPES, THEME_COLOUR, Document
from explorer.runtime.arrays import Array, Floats

RING_SHAPES = ("diamond", "square", "circle", "hexagon", "pentagon", "triangle")
LINE_DASHES = ("solid", "long", "dotted", "dashed")
HEAT_STEPS = 24
FADING = 0.78
MOST_LEGEND_GROUPS = 12
MOST_EDGES_UNSORTED = 20_000


@dataclass(frozen=True, eq=False)
class Layer:
    """Shapes whose size is `fixed` points plus `scaled` times the radius of a plain vertex."""

    shapes: Shapes
    fixed: float = 0.0
    scaled: float = 0.0
    highlight: bool = False  # goes on top once the vertices are mere specks


@dataclass(frozen=True)
class LegendEntry:
    label: str
    samples: tuple[Shapes, ...]


@dataclass(eq=False)
class Scene:
    document: Document
    palette: Palette
    spacing: float
    fill: Array  # each vertex's colour
    shape: Array  # and its index in SHAPES
    prominence: Array  # who gets a label first
    ring_depth: Array  # how many rings lie around each vertex
    directions: Array | None
    layers: list[Layer] = field(default_factory=list)
    legend: list[LegendEntry] = field(default_factory=list)
    badges: list[m.Badges] = field(default_factory=list)
    bars: m.Bars | None = None
    faded: Array | None = None

    @property
    def points(self) -> Floats:
        return self.document.points

    def reach(self, vertices: Array) -> Array:
        """How much room each vertex's own glyph takes, in radii. Thin corners count by half."""
        by_shape = np.array([(1 + reach(shape)) / 2 for shape in SHAPES])
        return np.asarray(by_shape[self.shape[vertices]] * self.document.vertex_style["size"][vertices])


def build_scene(document: Document, marks: Sequence[m.Mark], palette: Palette) -> Scene:
    return _Builder(document, palette).build(marks)


class _Builder:
    def __init__(self, document: Document, palette: Palette) -> None:
        self.graph = graph = document.graph
        self.palette = palette
        style = document.vertex_style
        self.marked = np.ascontiguousarray(style["marked"])
        self.faded = np.zeros(graph.n, dtype=bool)
        fill = _resolve(style["colour"], np.where(self.marked, palette.ink, palette.vertex), palette)
        self.scene = Scene(
            document,
            palette,
            typical_spacing(graph, document.points),
            fill,
            style["shape"].copy(),
            graph.degrees + 4.0 * graph.n * self.marked,
            np.zeros(graph.n, dtype=np.int8),
            label_directions(graph, document.points),
        )
        self.under: list[Layer] = []
        self.lines: list[Layer] = []
        self.rings: list[Layer] = []
        self.over: list[Layer] = []
        self.line_tones: list[m.Tone] = []
        self.regions = 0

    def build(self, marks: Sequence[m.Mark]) -> Scene:
        scene = self.scene
        if self.marked.any() and not self.marked.all():
            self._explain("Input graph", _swatch(self.palette.ink, "circle", self.palette))
        region_count = sum(isinstance(mark, m.Region) for mark in marks)
        for mark in marks:
            if isinstance(mark, m.Groups):
                # Rings must know the shape that they go around, whichever mark comes first.
                grouped = np.asarray(mark.group) >= 0
                scene.shape[grouped] = np.asarray(mark.group)[grouped] % len(SHAPES)
        for mark in marks:
            match mark:
                case m.Rings():
                    self._add_rings(mark)
                case m.Lines():
                    self._add_lines(mark)
                case m.Arrows():
                    self._add_arrows(mark)
                case m.Region():
                    self._add_region(mark, region_count)
                case m.Faces():
                    self._add_faces(mark)
                case m.Groups():
                    self._fill_groups(mark)
                case m.Heat():
                    self._fill_heat(mark)
                case m.Badges():
                    scene.badges.append(mark)
                    self._explain(mark.label)
                case m.Faded():
                    self.faded[_indices(mark.vertices)] = True
                    faint = mix(self.palette.ink, self.palette.background, FADING)
                    swatch = _swatch(self.palette.background, "circle", self.palette)
                    self._explain(mark.label, replace(swatch, outline=faint))
                case m.Bars() if self.graph.n:
                    scene.bars = mark
                    self._explain(mark.label, Strokes(name="bar", colour=self.palette.bar, pairs=_NONE))
        scene.faded = self.faded if self.faded.any() else None
        scene.prominence[self.faded] = -1
        scene.layers = [
            *self.under,
            *self._edge_layers(),
            *self.lines,
            *reversed(self.rings),
            *self._vertex_layers(),
            *self.over,
        ]
        return scene

    def _explain(self, label: str, *samples: Shapes) -> None:
        if label and all(entry.label != label for entry in self.scene.legend):
            self.scene.legend.append(LegendEntry(label, samples))

    def _add_rings(self, mark: m.Rings) -> None:
        vertices = _indices(mark.vertices)
        if not len(vertices):
            return
        colour, shape = self.palette.tone(mark.tone), RING_SHAPES[mark.tone.value]
        tint = mix(colour, self.palette.background, 0.8 if self.palette.grey else 0.6)
        rings = Glyphs(
            name=mark.label or "ring",
            colour=tint,
            vertices=vertices,
            shape=shape,
            outline=colour,
            outline_width=1.6,
        )
        depth = self.scene.ring_depth[vertices]
        widen = 1 / inner_radius(shape)
        own = self.scene.reach(vertices)
        for rows in _batches(depth, own):
            level, nested = int(depth[rows[0]]), replace(rings, vertices=vertices[rows])
            scaled = float(own[rows[0]]) + 0.2 * level
            self.rings.append(Layer(nested, (2.6 + 3 * level) * widen, scaled * widen, True))
        self.scene.ring_depth[vertices] += 1
        self.scene.prominence[vertices] += 2 * self.graph.n
        self._explain(mark.label, rings)

    def _add_lines(self, mark: m.Lines) -> None:
        pairs = _indices(mark.pairs).reshape(-1, 2)
        if not len(pairs):
            return
        if not mark.absent and mark.tone not in self.line_tones:
            self.line_tones.append(mark.tone)
        rank = 0 if mark.absent else self.line_tones.index(mark.tone)
        lines = Strokes(
            name=mark.label or "highlight",
            colour=self.palette.tone(mark.tone),
            pairs=pairs,
            dash="dashed" if mark.absent else LINE_DASHES[rank % len(LINE_DASHES)],
        )
        self.lines.append(Layer(lines, 1.3, 0.04, True) if mark.absent else Layer(lines, 2.0, 0.15, True))
        self.scene.prominence[pairs.ravel()] += self.graph.n
        self._explain(mark.label, replace(lines, size=1.6 if mark.absent else 3.0))

    def _add_arrows(self, mark: m.Arrows) -> None:
        pairs = _indices(mark.pairs).reshape(-1, 2)
        pairs = pairs[pairs[:, 0] != pairs[:, 1]]
        if len(pairs):
            arrows = Strokes(
                name=mark.label or "arrow", colour=self.palette.tone(mark.tone), pairs=pairs, arrows=True
            )
            self.over.append(Layer(arrows, 1.1, 0.09, True))
            self._explain(mark.label, replace(arrows, size=1.8))

    def _add_region(self, mark: m.Region, count: int) -> None:
        vertices = _indices(mark.vertices)
        if not len(vertices):
            return
        inside = self.graph.mask(vertices)
        edges = self.graph.edges
        pairs = np.concatenate(
            (
                np.column_stack((vertices, vertices)),
                edges[inside[edges[:, 0]] & inside[edges[:, 1]]],
                _indices(mark.links).reshape(-1, 2),
            )
        )
        band = Strokes(
            name=mark.label or "region",
            colour=self.palette.tone(mark.tone),
            pairs=pairs,
            merged=True,
            opacity=0.16 if self.palette.grey else 0.25,
        )
        # Earlier regions are wider, so that each stays visible where they overlap.
        extra = (count - 1 - self.regions) * min(1.0, 3 / count)
        self.regions += 1
        self.under.append(Layer(band, 7 + 3 * extra, 2.5 + 0.55 * extra, True))
        self._explain(mark.label, replace(band, size=9 + 2 * extra, opacity=band.opacity + 0.1))

    def _add_faces(self, mark: m.Faces) -> None:
        if len(mark.cycles):
            colour = self.palette.tone(mark.tone)
            faces = Polygons(name=mark.label or "face", colour=colour, cycles=mark.cycles, opacity=0.28)
            self.under.append(Layer(faces, highlight=True))
            self._explain(mark.label, faces)

    def _fill_groups(self, mark: m.Groups) -> None:
        group = np.asarray(mark.group, dtype=np.int64)
        chosen = group >= 0
        count = int(group.max(initial=-1)) + 1
        colours = np.array([self.palette.group(index) for index in range(count)], dtype=np.int64)
        self.scene.fill[chosen] = colours[group[chosen]]
        swatches = [
            _swatch(self.palette.group(index), SHAPES[index % len(SHAPES)], self.palette)
            for index in range(min(count, MOST_LEGEND_GROUPS))
        ]
        if mark.names and len(mark.names) <= MOST_LEGEND_GROUPS:
            for name, swatch in zip(mark.names, swatches, strict=False):
                self._explain(name, swatch)
        elif swatches:
            self._explain(mark.label, *swatches[:6])

    def _fill_heat(self, mark: m.Heat) -> None:
        values = np.asarray(mark.values)
        chosen = values >= 0
        if not chosen.any():
            return
        low, high = values[chosen].min().item(), values[chosen].max().item()
        colours = np.array([self.palette.heat(step / HEAT_STEPS) for step in range(HEAT_STEPS + 1)])
        steps = np.rint((values[chosen] - low) / (high - low or 1) * HEAT_STEPS).astype(np.intp)
        self.scene.fill[chosen] = colours[steps]
        shown = np.linspace(0, HEAT_STEPS, int(min(5, high - low + 1))).round().astype(int)
        swatches = [_swatch(int(colours[step]), "circle", self.palette) for step in shown]
        if mark.label:
            self._explain(f"{mark.label}: {low:g}" + (f" to {high:g}" if high > low else ""), *swatches)

    def _in_reading_order(self, pairs: Array) -> Array:
        """A large batch is drawn much faster if each line touches the pixels beside the last one's."""
        if len(pairs) <= MOST_EDGES_UNSORTED:
            return pairs
        low, high = bounds(self.scene.points)
        x, y = ((self.scene.points - low) * (255 / np.maximum(high - low, 1e-9))).astype(np.uint16).T
        return pairs.take(np.argsort((y << 8 | x)[pairs[:, 0]], kind="stable"), axis=0)

    def _edge_layers(self) -> Iterator[Layer]:
        palette, edges, style = self.palette, self.graph.edges, self.scene.document.edge_style
        bold = self.marked[edges[:, 0]] & self.marked[edges[:, 1]]
        faded = self.faded[edges[:, 0]] | self.faded[edges[:, 1]]
        plain = mix(palette.edge, palette.background, 0.25) if self.marked.any() else palette.edge
        colour = _resolve(style["colour"], np.where(bold, palette.ink, plain), palette)
        for rows in _batches(bold, ~faded, colour, style["dash"], style["size"]):
            first = rows[0]
            weight = float(style["size"][first]) * (2.2 if bold[first] else 1)
            strokes = Strokes(
                name="input edge" if bold[first] else "faded edge" if faded[first] else "edge",
                colour=mix(int(colour[first]), palette.background, FADING * faded[first]),
                pairs=self._in_reading_order(edges if len(rows) == len(edges) else edges[rows]),
                dash=DASHES[style["dash"][first]],
            )
            yield Layer(strokes, 0.6 * weight, 0.065 * weight, highlight=bool(bold[first]))

    def _vertex_layers(self) -> Iterator[Layer]:
        palette, fill, size = self.palette, self.scene.fill, self.scene.document.vertex_style["size"]
        for vertices in _batches(self.marked, ~self.faded, fill, self.scene.shape, size):
            first = vertices[0]
            fading = FADING * self.faded[first]
            glyphs = Glyphs(
                name="input vertex" if self.marked[first] else "faded vertex" if fading else "vertex",
                colour=mix(int(fill[first]), palette.background, fading),
                vertices=vertices,
                shape=SHAPES[self.scene.shape[first]],
                outline=mix(palette.ink, palette.background, fading),
                outline_width=2.0 if self.marked[first] else 1.2,
                are_vertices=True,
            )
            yield Layer(glyphs, 0, float(size[first]))


_NONE = np.empty((0, 2), dtype=np.int32)


def _indices(values: m.VertexList | m.PairList) -> Array:
    return np.asarray(values, dtype=np.int32)


def _swatch(colour: int, shape: str, palette: Palette) -> Glyphs:
    return Glyphs(
        name="swatch", colour=colour, vertices=_NONE, shape=shape, outline=palette.ink, outline_width=1
    )


def _resolve(own: Array, theme: Array, palette: Palette) -> Array:
    colour = theme.astype(np.int64)
    chosen = own != THEME_COLOUR
    distinct, inverse = np.unique(own[chosen], return_inverse=True)
    colour[chosen] = np.array([palette.own(value) for value in distinct.tolist()], dtype=np.int64)[inverse]
    return colour


def _batches(*columns: Array) -> list[Array]:
    """The rows that agree in every column, in ascending order of the columns."""
    count = len(columns[0])
    varying = [column for column in columns if count and (column != column[0]).any()]
    if not varying:
        return [np.arange(count, dtype=np.int32)] if count else []
    order = np.lexsort(varying[::-1]).astype(np.int32)
    changes = np.any([column[order][1:] != column[order][:-1] for column in varying], axis=0)
    return np.split(order, np.flatnonzero(changes) + 1)
