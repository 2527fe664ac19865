"""Edits of positions and style. With nothing selected, those that arrange act on the whole graph."""

import math
from collections.abc import Callable

import numpy as np

from explorer.model.document import EDGE_LENGTH, Document
from explorer.model.edits.changes import Edit, Overwrite, Selection
from explorer.runtime.arrays import Array, Floats

GRID = EDGE_LENGTH / 4
Arrangement = Callable[[Floats], Floats]


def move(document: Document, vertices: Array, positions: Floats, title: str = "Move") -> Edit | None:
    before = document.points[vertices]
    if np.array_equal(before, positions):
        return None
    return Edit(title, Overwrite("positions", vertices, before, positions))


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


def style_vertices(document: Document, selection: Selection, field: str, value: float) -> Edit | None:
    return _restyle(
        Overwrite(
            "vertex_style",
            selection.vertices,
            *_with(document.vertex_style[selection.vertices], field, value),
        )
    )


def style_edges(document: Document, selection: Selection, field: str, value: float) -> Edit | None:
    rows = selection.edge_rows(document.graph)
    return _restyle(Overwrite("edge_style", rows, *_with(document.edge_style[rows], field, value)))


def _with(before: Array, field: str, value: float) -> tuple[Array, Array]:
    after = before.copy()
    after[field] = value
    return before, after


def _restyle(change: Overwrite) -> Edit | None:
    return None if np.array_equal(change.before, change.after) else Edit("Change style", change)
