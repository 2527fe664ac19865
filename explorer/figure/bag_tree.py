"""A tree whose nodes are sets of vertices, drawn beside the graph as boxes that list their names."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from explorer.algorithms.basic.traversal import search
from explorer.algorithms.layout.forest import middles, tidy_forest
from explorer.figure.curves import Curves
from explorer.figure.palette import Tone, mix
from explorer.figure.scene import LABEL_SIZE, Inset, Mark, Scene, VertexList
from explorer.figure.sheet import Paths, Sheet, Strokes, Text
from explorer.figure.spacing import bounds
from explorer.figure.text import Measure, font_width, set_line
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Integers

LEAST_BAGS, MOST_BAGS = 4, 40
MOST_NAMES = 24  # in one box
SMALLEST_TYPE = 4.0
# In ems.
WIDEST_ROW, ROW_STEP, NAME_GAP, PADDING = 11.0, 1.35, 0.6, (0.45, 0.15)
BETWEEN_LEVELS, WITHIN_LEVELS = 1.4, 0.45
# In sizes of the graph's drawing.
ROOM, DISTANCE = (1.25, 1.1), 0.18
LEAST_EM, LARGEST_EM = 1 / 40, 1 / 22

_SAMPLE = Curves.boxes(np.zeros((1, 2)), np.array([[10.0, 5.5]]))


@dataclass(frozen=True, eq=False)
class BagTree(Mark):
    """The chosen bag has the tone's colour. Of a large tree, only the bags near it are shown."""

    bags: Sequence[VertexList]
    parents: Integers  # -1 at the root
    chosen: int
    tone: Tone

    def draw(self, scene: Scene) -> None:
        below = np.flatnonzero(self.parents >= 0)
        whole = Graph.from_pairs(len(self.bags), np.column_stack((below, self.parents[below])))
        nearest = search(whole, self.chosen)[1][:MOST_BAGS]
        contents = [_typeset(scene, self.bags[index]) for index in nearest]
        while True:
            tree, sizes = whole.induced(nearest[: len(contents)]), np.array([size for _, size in contents])
            layouts = [_placed(tree, sizes, axis) for axis in (0, 1)]
            centres, links = layouts[int(np.argmax([_em(middle, sizes) for middle, _ in layouts]))]
            if _em(centres, sizes) >= LEAST_EM or len(contents) <= LEAST_BAGS:
                break
            del contents[len(contents) * 7 // 8 :]
        low, high = bounds(scene.points)
        unit = max(float(np.max(high - low)), 3 * scene.spacing)
        em, (first, last) = unit * min(_em(centres, sizes), LARGEST_EM), _corners(centres, sizes)
        origin = np.array([high[0] + max(DISTANCE * unit, 0.7 * scene.spacing), (low[1] + high[1]) / 2])
        origin -= em * np.array([first[0], (first[1] + last[1]) / 2])
        palette = scene.palette
        plain = Paths(name="bag", colour=palette.ink, size=0.8, curves=_SAMPLE, fill=palette.background)
        tint = mix(palette.tone(self.tone), palette.background, 0.78)

        def draw(sheet: Sheet, to_sheet: Callable[[Floats], Floats], measure: Measure) -> None:
            points = to_sheet(origin + em * centres)
            size = min(em * sheet.scale, 1.3 * LABEL_SIZE * scene.scale)
            corners = to_sheet(origin + em * links.reshape(-1, 2))
            steps = 4 * np.arange(tree.m)[:, None, None] + [(0, 1), (1, 2), (2, 3)]
            lines = Strokes(
                name="tree edge",
                colour=palette.edge,
                size=1.2,
                points=corners,
                at=steps.reshape(-1, 2).astype(np.int32),
            )
            halves = size * sizes / 2
            if tree.m:
                sheet.shapes += [lines, replace(plain, curves=Curves.boxes(points[1:], halves[1:]))]
            chosen = Curves.boxes(points[:1], halves[:1])
            sheet.shapes.append(replace(plain, name="chosen bag", curves=chosen, fill=tint))
            for (x, y), (texts, _) in zip(points.tolist(), contents, strict=True):
                sheet.texts += [
                    replace(text, x=x + size * text.x, y=y + size * text.y, size=size)
                    for text in (texts if size >= SMALLEST_TYPE else ())
                ]

        scene.inset = Inset("the tree of bags", origin + em * np.array([first, last]), draw)
        part = f" ({tree.n} of {whole.n:,} are shown)" if tree.n < whole.n else ""
        scene.explain(self.label + part, plain)


def _typeset(scene: Scene, bag: VertexList) -> tuple[list[Text], tuple[float, float]]:
    """The names in rows around the origin, and the size of their box; all in ems."""
    lines = [scene.name(int(vertex), font_width) for vertex in bag[:MOST_NAMES]]
    if len(bag) > MOST_NAMES:
        lines[-1] = set_line(f"+{len(bag) - MOST_NAMES + 1:,} more", font_width, serif=scene.serif)
    rows: list[list[Text]] = [[]]
    # Names that hold spaces could not be told apart side by side.
    widest = 0 if any(" " in line.text for line in lines[: MOST_NAMES - 1]) else WIDEST_ROW
    for line in lines:
        left = rows[-1][-1].x + rows[-1][-1].width / 2 + NAME_GAP if rows[-1] else 0
        if left and left + line.width > widest:
            left, rows = 0, [*rows, []]
        rows[-1].append(Text(left + line.width / 2, 0, line, 1.0, scene.palette.ink))
    widths = [row[-1].x + row[-1].width / 2 for row in rows]
    texts = [
        replace(text, x=text.x - widths[index] / 2, y=(index - (len(rows) - 1) / 2) * ROW_STEP)
        for index, row in enumerate(rows)
        for text in row
    ]
    return texts, (max(widths) + 2 * PADDING[0], len(rows) * ROW_STEP + 2 * PADDING[1])


def _placed(tree: Graph, sizes: Floats, axis: int) -> tuple[Floats, Floats]:
    """The boxes' middles, with the levels following each other along this axis, and four points of each link.

    A link turns at right angles between the levels, so it passes no third box.
    """
    depth, place, _ = tidy_forest(tree, middles(tree))
    thickness = np.zeros(depth.max() + 1)
    np.maximum.at(thickness, depth, sizes[:, axis] + BETWEEN_LEVELS)
    centres = np.empty((tree.n, 2))
    centres[:, axis] = (np.cumsum(thickness) - thickness / 2)[depth]
    centres[:, 1 - axis] = place * (sizes[:, 1 - axis].max() + WITHIN_LEVELS)
    links = centres[tree.edges[:, [0, 0, 1, 1]]]
    links[:, 1:3, axis] = np.cumsum(thickness)[depth[tree.edges].min(axis=1), None]
    return centres, links


def _corners(centres: Floats, sizes: Floats) -> tuple[Floats, Floats]:
    return bounds(np.vstack((centres - sizes / 2, centres + sizes / 2)))


def _em(centres: Floats, sizes: Floats) -> float:
    low, high = _corners(centres, sizes)
    return float(np.min(ROOM / (high - low)))
