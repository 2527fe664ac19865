"""The layers of the graph itself: its edges and vertices in batches of one style."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from explorer.figure.palette import Palette, lightness, mix
from explorer.figure.scene import (
    FADING,
    SMALLEST_OUTLINED_RADIUS,
    Depth,
    Layer,
    Scene,
    batches,
    resolved_colours,
)
from explorer.figure.sheet import Glyphs, Shapes, Sheet, Strokes
from explorer.figure.spacing import bounds, line_density
from explorer.model import style
from explorer.runtime.arrays import Array, Bools, Floats, Ints

MOST_EDGES_UNSORTED = 20_000
MOST_LOOKS, MOST_LOOKS_IN_A_CROWD = 300, 80
ROUNDINGS = ((1.06, 4), (1.15, 12), (1.25, 24), (1.35, 40), (1.5, 64))  # for sizes, and a colour's channels
MOST_ARROWHEADS = 5_000  # of one style in view
# Edges that would cover more than this share of the paper turn translucent.
MOST_INK = 0.25
OVER_SETS = 1.8  # their ink counts this many times where the tints of sets must show through
LEAST_OPACITY = 0.08
MOST_EDGES_OPAQUE = 150
DENSITY_STEP = 2.0


def graph_layers(scene: Scene) -> list[Layer]:
    return [*_edge_layers(scene), *_vertex_layers(scene), Layer(Depth.VERTICES, partial(_lifted, scene))]


def _lifted(scene: Scene, sheet: Sheet) -> list[Glyphs]:
    """Among specks a highlight covers the vertices. Its own come on top again, to show which are meant."""
    if sheet.radius >= SMALLEST_OUTLINED_RADIUS:
        return []
    vertices, ink = np.flatnonzero(scene.enlarged).astype(np.int32), scene.palette.ink
    dot = Glyphs(name="highlighted vertex", colour=ink, size=2.3, at=vertices, outline=ink, outline_width=0.8)
    return [
        replace(dot, at=vertices[rows], colour=int(scene.fill[vertices[rows[0]]]))
        for rows in batches(scene.fill[vertices])
    ]


def _fewer_looks(sizes: Array, colours: Ints) -> tuple[Array, Ints]:
    """Each pair of a size and a colour costs every frame time. Where they are many, similar ones are merged.

    Returns rounded sizes, and numbers that are equal for colours that are to be drawn alike.
    """
    most = MOST_LOOKS if len(sizes) <= 10 * MOST_LOOKS else MOST_LOOKS_IN_A_CROWD
    rounded, tints = sizes, colours
    for factor, step in ROUNDINGS:
        if len(sizes) <= most or len(batches(rounded, tints)) <= most:
            break
        rounded = factor ** np.rint(np.log(np.maximum(sizes, 0.01)) / np.log(factor))
        tints = np.asarray(sum((colours >> bits & 255) // step << bits for bits in (0, 8, 16)))
    return rounded, tints


def _edge_layers(scene: Scene) -> Iterator[Layer]:
    palette, edges, document = scene.palette, scene.graph.edges, scene.document
    bold = scene.marked[edges[:, 0]] & scene.marked[edges[:, 1]]
    faded = scene.faded[edges[:, 0]] | scene.faded[edges[:, 1]]
    plain = palette.ink if (scene.dots or scene.serif) and not scene.marked.any() else palette.edge
    plain = mix(plain, palette.background, 0.25 * scene.marked.any())
    colour = resolved_colours(document[style.EDGE_COLOUR], np.where(bold, palette.ink, plain), palette)
    if lightness(palette.background) < 0.5:
        colour[colour == 0x000000] = palette.ink  # or a black edge would seem to be missing
    crowding = _crowding(scene, faded)
    arrow = document[style.ARROW]
    width, tint = _fewer_looks(document[style.WIDTH], colour)
    for rows in batches(bold, ~faded, -crowding, tint, document[style.DASH], width, arrow != 0):
        first = rows[0]
        weight = float(width[first]) * (2.2 if bold[first] else 0.7 if scene.serif and not scene.dots else 1)
        pairs = edges if len(rows) == len(edges) else edges[rows]
        if arrow[first]:
            pairs = np.where(arrow[rows, None] > 0, pairs, pairs[:, ::-1])
        strokes = Strokes(
            name="input edge" if bold[first] else "faded edge" if faded[first] else "edge",
            colour=mix(int(colour[first]), palette.background, (FADING - 0.1) * faded[first]),
            at=_in_reading_order(pairs, scene.points),
            dash=style.DASHES[document[style.DASH][first]],
        )
        plainly = not bold[first] and document[style.EDGE_COLOUR][first] == style.THEME_COLOUR
        darkest = mix(palette.ink, palette.background, (FADING - 0.15) * faded[first] or 0.15)
        draw: Callable[[Sheet], Sequence[Shapes]]
        draw = lines = partial(
            _sized_edges,
            replace(strokes, size=weight),
            DENSITY_STEP ** float(crowding[first])
            / scene.spacing
            * plainly
            * (OVER_SETS if scene.sets else 1),
            darkest,
        )
        if arrow[first]:
            draw = partial(_with_heads, scene, lines)
        # Pale edges would cut gaps into the lines of sets.
        depth = Depth.FADED_EDGES if faded[first] else Depth.EDGES
        yield Layer(depth, draw, highlight=bool(bold[first] or (faded.any() and not faded[first])))


def _crowding(scene: Scene, faded: Bools) -> NDArray[np.int8]:
    """How thick the edges lie around the ends of each, in steps. So an edge out in the open stays dark."""
    edges, steps = scene.graph.edges, np.full(scene.graph.m, -9, dtype=np.int8)
    for chosen, among in ((~faded, edges[~faded] if faded.any() else edges), (faded, edges)):
        if len(among) > MOST_EDGES_OPAQUE and chosen.any():
            density = np.maximum(line_density(among, scene.points) * scene.spacing, 1)
            levels = np.rint(np.log(density) / np.log(DENSITY_STEP)).astype(np.int8)
            np.copyto(steps, (levels[edges[:, 0]] + levels[edges[:, 1]]) // 2, where=chosen)
    return steps


def _sized_edges(strokes: Strokes, density: float, darkest: int, sheet: Sheet) -> list[Strokes]:
    """Translucent edges are darker, so that one alone still shows and many together give depth."""
    width = strokes.size * (0.6 + 0.065 * sheet.radius)
    ink = density / sheet.scale * width
    opacity = round(max((MOST_INK / max(ink, MOST_INK)) ** 0.8, LEAST_OPACITY), 2)
    return [replace(strokes, size=width, opacity=opacity, colour=mix(darkest, strokes.colour, opacity))]


def _with_heads(scene: Scene, lines: Callable[[Sheet], list[Strokes]], sheet: Sheet) -> list[Shapes]:
    """Each head touches its vertex, or the outermost ring around it. Specks go without."""
    (strokes,) = lines(sheet)
    pairs = strokes.at[sheet.may_cross(strokes.at) | sheet.routes.is_curved(strokes.at)]
    if sheet.radius < SMALLEST_OUTLINED_RADIUS or len(pairs) > MOST_ARROWHEADS:
        return [strokes]
    rings = scene.halo(pairs[:, 1], sheet.radius) - scene.body(pairs[:, 1], sheet.radius)
    gaps = np.round(scene.reach(pairs[:, 1]) * sheet.radius + 0.6 + rings, 1)
    head = min(4.5, 0.8 * sheet.radius) + 3.2 * strokes.size
    return [
        strokes.along(
            sheet.routes.curves(sheet.points, pairs[rows]), arrows=True, gap=gaps[rows[0]], head=head
        )
        for rows in batches(gaps)
    ]


def _in_reading_order(pairs: Ints, points: Floats) -> Ints:
    """A large batch is drawn much faster if each line touches the pixels beside the last one's."""
    if len(pairs) <= MOST_EDGES_UNSORTED:
        return pairs
    low, high = bounds(points)
    x, y = ((points - low) * (255 / np.maximum(high - low, 1e-9))).astype(np.uint16).T
    return pairs.take(np.argsort((y << 8 | x)[pairs[:, 0]], kind="stable"), axis=0)


def _vertex_layers(scene: Scene) -> Iterator[Layer]:
    palette, (size, tint) = scene.palette, _fewer_looks(scene.size, scene.fill)
    # Small vertices lie on large ones.
    for vertices in batches(scene.marked, ~scene.faded, -size, tint, scene.shape):
        first = vertices[0]
        fading = FADING * scene.faded[first]
        glyphs = Glyphs(
            name="input vertex" if scene.marked[first] else "faded vertex" if fading else "vertex",
            colour=mix(int(scene.fill[first]), palette.background, fading),
            size=float(size[first]),
            at=vertices,
            shape=style.SHAPES[scene.shape[first]],
            outline=mix(palette.ink, palette.background, fading),
            outline_width=2.0 if scene.marked[first] and not scene.dots else 1.2,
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
    if glyphs.colour in (palette.vertex, palette.background):
        return [replace(glyphs, size=size, colour=mix(glyphs.outline, glyphs.colour, 0.25), outline_width=0)]
    return [replace(glyphs, size=1.3 * size, outline_width=0)]
