"""Sets of vertices, drawn so that membership can be read off exactly.

Each set has an outline that holds its members and no other vertex. Where sets overlap, each of them also has
its own place on the rim of a vertex, like an hour on a clock, and its members carry an arc there. Where
many outlines would make a tangle, they have one pale tint and no line, and the arcs alone tell them apart.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from explorer.figure.curves import Curves
from explorer.figure.palette import LINE_DASHES, Tone, mix
from explorer.figure.scene import (
    ENLARGED_RADIUS,
    SMALLEST_OUTLINED_RADIUS,
    SMALLEST_RINGED_RADIUS,
    Depth,
    Layer,
    Mark,
    PairList,
    Scene,
    VertexList,
    VertexSet,
)
from explorer.figure.sheet import Glyphs, Paths, Shapes, Sheet, Strokes
from explorer.runtime.arrays import Floats

MOST_NESTED = 4
FEW_OWN_REGIONS = 3
MOST_ARCS = 1_500
FEW_SPECKS = 60
FEW_MEMBERS = 12  # they are named as if each were singled out
# An arc's width: in points, and in radii of a plain vertex.
ARC_WIDTH = (2.8, 0.28)
# Outlines are a tangle from this many overlapping sets on, if so many times two of them share a vertex.
# The busiest vertex does not count: sets that meet only there lie side by side like petals.
TANGLE = (4, 8)


@dataclass(frozen=True, eq=False)
class Region(Mark):
    """A set: one piece, or with `links` the parts that they and the edges connect."""

    vertices: VertexList
    tone: Tone
    links: PairList | None = None
    colour: int | None = None  # in place of the tone's

    def prepare(self, scene: Scene) -> None:
        if self is scene.all_of(Region)[0]:
            _arrange(scene)

    def draw(self, scene: Scene) -> None:
        if self not in scene.sets:
            return
        own, palette = scene.sets[self], scene.palette
        colour = palette.tone(self.tone) if self.colour is None else palette.own(self.colour)
        # Hours tell sets apart in any colours, and else dashes must.
        # Those that share a line of the legend look alike.
        kinds = list(dict.fromkeys(mark.label or mark for mark in scene.sets))
        dash = (
            LINE_DASHES[kinds.index(self.label or self) % len(LINE_DASHES)]
            if palette.grey or (own.hour is None and self.colour is None)
            else "solid"
        )
        # Translucent colours would mix to mud. So tints lie one on the other, the smaller sets on top.
        tint = mix(colour, palette.background, 0.8 + 0.04 * own.depth if palette.grey else 0.72)
        name, rim = self.label or "region", mix(colour, palette.background, 0.1)
        width = 1.8 if dash == "dotted" else 1.1
        area = Paths(
            name=name, colour=rim, size=width, dash=dash, curves=_SAMPLE, fill=tint, fill_opacity=0.7
        )

        if own.is_tangled:
            pale = mix(palette.tone(Tone.BLUE), palette.background, 0.84)
            area = replace(area, size=0, fill=pale, fill_opacity=1.0)

        def outlined(style: Paths, sheet: Sheet) -> list[Shapes]:
            return [replace(style, curves=sheet.outlines[self])] if self in sheet.outlines else []

        # No tint hides another set's line. A set that meets none is one path, which keeps TikZ short.
        is_covered = own.hour is not None or own.depth > 0
        tinted = replace(area, size=0) if is_covered else area
        scene.layers.append(Layer(Depth.TINTS - own.depth / 10, partial(outlined, tinted)))
        if is_covered and not own.is_tangled:
            scene.layers.append(Layer(Depth.SETS, partial(outlined, replace(area, fill=None))))
        scene.layers.append(Layer(Depth.OVER, partial(self._on_members, scene, colour)))
        if len(own.members) <= FEW_SPECKS:
            scene.enlarged[own.members] = True
            scene.layers.append(Layer(Depth.LINES, partial(self._among_specks, scene, colour, tint)))
        scene.stress(own.members, firmly=len(own.members) <= FEW_MEMBERS)
        samples: list[Shapes] = [area]
        if own.hour is not None:
            plain = replace(scene.dot(), size=3.6, outline_width=0.8)
            arc = _arcs(np.zeros((1, 2)), np.array([5.6]), 3.6, own.hour)
            samples = [
                replace(area, curves=_SAMPLE.placed(np.zeros(2), 1.35)),
                plain,
                Paths(name=name, colour=colour, size=3.6, curves=arc),
            ]
        scene.explain(self.label, *samples, mark=self, members=own.members, stacked=True)

    def _among_specks(self, scene: Scene, colour: int, tint: int, sheet: Sheet) -> list[Shapes]:
        """An outline would swallow outsiders, so a small set shows by discs and by its edges."""
        own, name = scene.sets[self], self.label or "region"
        if sheet.radius >= SMALLEST_OUTLINED_RADIUS:
            return []
        edges = Strokes(name=f"{name} edge", colour=colour, size=2.2, at=own.links)
        discs = Glyphs(
            name=name, colour=tint, size=ENLARGED_RADIUS, at=own.members, outline=colour, outline_width=1.5
        )
        shapes: list[Shapes] = [edges] if 0 < len(edges) <= 2 * FEW_SPECKS else []
        return [*shapes, discs] if own.hour is None else shapes

    def _on_members(self, scene: Scene, colour: int, sheet: Sheet) -> list[Shapes]:
        own, name = scene.sets[self], self.label or "region"
        are_specks, is_small = sheet.radius < SMALLEST_OUTLINED_RADIUS, len(own.members) <= FEW_SPECKS
        if own.hour is None and (self in sheet.outlines or (are_specks and is_small)):
            return []
        members = own.members[sheet.shows(sheet.points[own.members])]
        if len(members) > MOST_ARCS or (are_specks and not is_small):
            # Each speck takes the colour; in several sets, it takes their colours one inside the other.
            share = 1.0 if own.hour is None else 1 - 0.7 * own.hour[0]
            return [Glyphs(name=name, colour=colour, size=max(1.3 * sheet.radius, 1.2) * share, at=members)]
        radius = max(sheet.radius, SMALLEST_RINGED_RADIUS)
        width = ARC_WIDTH[0] + ARC_WIDTH[1] * radius
        radii = scene.reach(members) * radius + width / 2 + 0.4
        arcs = _arcs(sheet.points[members], radii, width, own.hour or (0, 1))
        return [Paths(name=name, colour=colour, size=width, curves=arcs)] if len(members) else []


def _arrange(scene: Scene) -> None:
    """Decides for all sets together how they nest, and which of them need an hour."""
    graph = scene.graph
    regions = [region for region in scene.all_of(Region) if len(region.vertices)]
    inside = np.array([graph.mask(region.vertices) for region in regions]).reshape(len(regions), graph.n)
    meet = np.array([inside[:, row].any(axis=1) for row in inside]).reshape(len(regions), len(regions))
    # No legend explains the arcs of the user's own regions, and the outlines of a few are clear without them.
    is_few = len(scene.regions) <= FEW_OWN_REGIONS
    arced = np.array([not (is_few and region in scene.regions) for region in regions], dtype=bool)
    overlapping = np.flatnonzero(arced & (meet[:, arced].sum(axis=1) > 1)).tolist()
    shared = np.sort(inside.sum(axis=0))[:-1]
    # The user's own regions have no legend, so only their outlines can tell them apart.
    is_tangle = (
        len(overlapping) >= TANGLE[0]
        and int(shared @ (shared - 1)) >= 2 * TANGLE[1]
        and all(regions[index].label for index in overlapping)
    )
    depth: dict[int, int] = {}
    for index in np.argsort(inside.sum(axis=1), kind="stable").tolist():
        taken = {level for other, level in depth.items() if meet[index, other]}
        depth[index] = min(set(range(len(taken) + 1)) - taken)
    for index, region in enumerate(regions):
        given = np.asarray(() if region.links is None else region.links, dtype=np.int32).reshape(-1, 2)
        links = np.concatenate([pairs[inside[index][pairs].all(axis=1)] for pairs in (graph.edges, given)])
        hour = (
            (overlapping.index(index) / len(overlapping), 1 / len(overlapping))
            if index in overlapping
            else None
        )
        members = np.flatnonzero(inside[index]).astype(np.int32)
        is_tangled = is_tangle and hour is not None
        level = 1 if is_tangled else depth[index] % MOST_NESTED
        scene.sets[region] = VertexSet(members, links, region.links is None, level, hour, is_tangled)
    scene.widen(np.flatnonzero(inside[overlapping].any(axis=0)), *ARC_WIDTH)


def _arcs(centres: Floats, radii: Floats, width: float, hour: tuple[float, float]) -> Curves:
    """Round each centre an arc that starts at this share of a turn from the top, and takes that share."""
    start, share = hour
    # Round caps would close the gap between neighbouring arcs.
    sweep = np.maximum(2 * np.pi * share - (width + 1.2) / radii * (share < 1), 0.02)
    count = int(np.ceil(share * 4))
    angles = 2 * np.pi * (start + share / 2 - 0.25) + sweep[:, None] * np.linspace(-0.5, 0.5, count + 1)
    outward = np.stack((np.cos(angles), np.sin(angles)), axis=2) * radii[:, None, None]
    on_rim = centres[:, None] + outward
    handle = outward[..., ::-1] * (-1, 1) * (4 / 3 * np.tan(sweep / count / 4))[:, None, None]
    pieces = np.stack(
        (on_rim[:, :-1], (on_rim + handle)[:, :-1], (on_rim - handle)[:, 1:], on_rim[:, 1:]), axis=2
    )
    return Curves(pieces.reshape(-1, 4, 2), np.arange(len(centres) + 1, dtype=np.int32) * count)


# The legend's outline: two half circles, and the sides between them.
_SAMPLE = Curves(
    np.array(
        [
            [(-5, -6), (-5, -6), (5, -6), (5, -6)],
            [(5, -6), (13, -6), (13, 6), (5, 6)],
            [(5, 6), (5, 6), (-5, 6), (-5, 6)],
            [(-5, 6), (-13, 6), (-13, -6), (-5, -6)],
        ],
        dtype=float,
    ),
    np.array([0, 4], dtype=np.int32),
    closed=True,
)
