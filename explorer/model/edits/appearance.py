"""Edits of positions and style. With nothing selected, those that arrange act on the whole graph."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from explorer.model.columns import Column, same_cells
from explorer.model.document import EDGE_LENGTH, Document
from explorer.model.edits.annotating import setting, together
from explorer.model.edits.changes import Edit, Overwrite, Selection
from explorer.model.style import BEND, LABEL_AT, LABEL_PLACES, POSITION
from explorer.runtime.arrays import Floats, Integers, Longs

GRID = EDGE_LENGTH / 4
AUTOMATIC, INSIDE, NORTH = map(LABEL_PLACES.index, ("auto", "inside", "north"))
# A unit step to each side, clockwise from the north.
COMPASS = np.array([(math.sin(turn * math.pi / 4), -math.cos(turn * math.pi / 4)) for turn in range(8)])
Arrangement = Callable[[Floats], Floats]


def overwrite(document: Document, column: Column[Any], rows: Integers, cells: Any, title: str) -> Edit | None:
    """`cells` has a value for each row, or is one for all."""
    before = document[column][rows]
    after = np.full_like(before, cells)
    return None if same_cells(before, after) else Edit(title, Overwrite(column, rows, before, after))


def move(document: Document, vertices: Integers, positions: Floats) -> Edit | None:
    return overwrite(document, POSITION, vertices, positions, "Move")


def redraw(document: Document, positions: Floats, title: str) -> Edit | None:
    """New positions for all vertices. Bends were fitted to the old ones, so the edges become straight."""
    straighten = overwrite(document, BEND, np.flatnonzero(document[BEND]), 0, "")
    return together(title, move(document, np.arange(len(positions)), positions), straighten)


def arrange(document: Document, selection: Selection, title: str, arrangement: Arrangement) -> Edit | None:
    """Texts move like vertices. Bends and the sides of labels follow a turn or a reflection."""
    whole = not len(selection.vertices) and not selection.texts
    vertices = np.arange(document.graph.n) if whole else selection.vertices
    is_rigid = isinstance(arrangement, Linear) and arrangement.is_rigid
    chosen = range(len(document.texts)) if whole and is_rigid else selection.texts
    points = np.vstack((document.points[vertices], *(document.texts[index].at for index in chosen)))
    if not len(points):
        return None
    moved, texts = arrangement(points), list(document.texts)
    for index, (x, y) in zip(chosen, moved[len(vertices) :].tolist(), strict=True):
        texts[index] = replace(texts[index], at=(x, y))
    edits = [move(document, vertices, moved[: len(vertices)]), setting(document, "texts", tuple(texts), "")]
    if isinstance(arrangement, Linear) and is_rigid:
        edits += _turn_styles(document, vertices, np.array(arrangement.matrix))
    return together(title, *edits)


def _turn_styles(document: Document, vertices: Longs, matrix: Floats) -> list[Edit | None]:
    sides = np.arange(len(LABEL_PLACES))
    sides[NORTH:] = [side_towards(x, y) for x, y in COMPASS @ matrix.T]
    rows, sign = Selection(vertices).edge_rows(document.graph), round(np.linalg.det(matrix))
    return [
        overwrite(document, LABEL_AT, vertices, sides[document[LABEL_AT][vertices]], ""),
        overwrite(document, BEND, rows, document[BEND][rows] * sign + 0.0, ""),
    ]


def side_towards(x: float, y: float) -> int:
    """Of the LABEL_PLACES, the one that lies in this direction from its vertex."""
    return NORTH + int(np.argmax(COMPASS @ (x, y)))


def snapped(points: Floats) -> Floats:
    return np.round(points / GRID) * GRID


def shifted(x: float, y: float) -> Arrangement:
    return lambda points: points + np.array([x, y])


@dataclass(frozen=True)
class Linear:
    """A linear map about the points' centre."""

    matrix: tuple[tuple[float, float], tuple[float, float]]

    def __call__(self, points: Floats) -> Floats:
        return np.asarray((points - points.mean(axis=0)) @ np.array(self.matrix).T + points.mean(axis=0))

    @property
    def is_rigid(self) -> bool:
        return math.isclose(abs(np.linalg.det(self.matrix)), 1)


def rotated(degrees_clockwise: float) -> Arrangement:
    cosine, sine = math.cos(math.radians(degrees_clockwise)), math.sin(math.radians(degrees_clockwise))
    return Linear(((cosine, -sine), (sine, cosine)))


def flipped(axis: int) -> Arrangement:
    return Linear(((1, 0), (0, -1)) if axis else ((-1, 0), (0, 1)))


def aligned(axis: int) -> Arrangement:
    """All points get the same coordinate on this axis."""
    return Linear(((1, 0), (0, 0)) if axis else ((0, 0), (0, 1)))


def distributed(axis: int) -> Arrangement:
    def spread_evenly(points: Floats) -> Floats:
        spread, values = points.copy(), points[:, axis]
        spread[np.argsort(values, kind="stable"), axis] = np.linspace(values.min(), values.max(), len(points))
        return spread

    return spread_evenly


def on_a_circle(points: Floats) -> Floats:
    centre = points.mean(axis=0)
    x, y = (points - centre).T
    angles = np.arctan2(y, x)
    turned = angles.min() + 2 * np.pi * np.argsort(np.argsort(angles, kind="stable")) / len(points)
    circle: Floats = centre + np.hypot(x, y).mean() * np.column_stack((np.cos(turned), np.sin(turned)))
    return circle
