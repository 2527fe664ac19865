"""Edits of positions and style. With nothing selected, those that arrange act on the whole graph."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from explorer.model.columns import Column, same_cells
from explorer.model.document import EDGE_LENGTH, Document
from explorer.model.edits.changes import Edit, Overwrite, Selection
from explorer.model.style import POSITION
from explorer.runtime.arrays import Floats, Integers

GRID = EDGE_LENGTH / 4
Arrangement = Callable[[Floats], Floats]


def overwrite(document: Document, column: Column[Any], rows: Integers, cells: Any, title: str) -> Edit | None:
    """`cells` has a value for each row, or is one for all."""
    before = document[column][rows]
    after = np.full_like(before, cells)
    return None if same_cells(before, after) else Edit(title, Overwrite(column, rows, before, after))


def move(document: Document, vertices: Integers, positions: Floats, title: str = "Move") -> Edit | None:
    return overwrite(document, POSITION, vertices, positions, title)


def restyle(document: Document, selection: Selection, column: Column[Any], value: Any) -> Edit | None:
    rows = selection.vertices if column.of == "vertex" else selection.edge_rows(document.graph)
    return overwrite(document, column, rows, value, "Change style")


def arrange(document: Document, selection: Selection, title: str, arrangement: Arrangement) -> Edit | None:
    vertices = selection.vertices if len(selection.vertices) else np.arange(document.graph.n)
    return move(document, vertices, arrangement(document.points[vertices]), title) if len(vertices) else None


def snapped(points: Floats) -> Floats:
    return np.round(points / GRID) * GRID


def shifted(x: float, y: float) -> Arrangement:
    return lambda points: points + np.array([x, y])


def transformed(matrix: tuple[tuple[float, float], tuple[float, float]]) -> Arrangement:
    """A linear map about the points' centre."""
    return lambda points: (points - points.mean(axis=0)) @ np.array(matrix).T + points.mean(axis=0)


def rotated(degrees_clockwise: float) -> Arrangement:
    cosine, sine = math.cos(math.radians(degrees_clockwise)), math.sin(math.radians(degrees_clockwise))
    return transformed(((cosine, -sine), (sine, cosine)))


def flipped(axis: int) -> Arrangement:
    return transformed(((1, 0), (0, -1)) if axis else ((-1, 0), (0, 1)))


def aligned(axis: int) -> Arrangement:
    """All points get the same coordinate on this axis."""
    return transformed(((1, 0), (0, 0)) if axis else ((0, 0), (0, 1)))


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
