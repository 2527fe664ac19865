"""Scenes drawn at one scale in the cells of a grid, as large as the room allows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from explorer.figure.labels import add_labels
from explorer.figure.projection import View, add_inset, clearance_in, project, vertex_radius
from explorer.figure.scene import Scene
from explorer.figure.sheet import Sheet
from explorer.figure.text import font_width
from explorer.runtime.arrays import Floats, Integers
from explorer.runtime.progress import Progress

LARGEST_SPACING = 150.0
LEAST_SHARE = 0.62  # of the room, that the names leave to the vertices
# Vertices are equally large in all cells, but a crowd in one shrinks those in the others only this far.
LEAST_SHARED_RADIUS = 8.0
# A further row must make the drawings this much larger, as a power of the number of rows.
COST_OF_ROWS = 0.65
NAMING_ATTEMPTS = 5


@dataclass(frozen=True, eq=False)
class Grid:
    drawings: list[Sheet]
    middles: Floats  # the point of each drawing that lies on the middle lines of its column and its row
    columns: Floats  # how far the ink of each reaches to the left and to the right of its middle line
    rows: Floats  # the same upwards and downwards

    @property
    def size(self) -> Floats:
        return np.array([self.columns.sum(), self.rows.sum()])


def cells_in_rows(count: int, columns: int) -> Integers:
    """The column and the row of each."""
    return np.column_stack(np.divmod(np.arange(count), columns)[::-1])


def best_columns(boxes: Floats, zooms: Floats, room: Floats) -> int:
    def merit(columns: int) -> float:
        cells = cells_in_rows(len(boxes), columns)
        return float(np.min(room / _bare_size(boxes, zooms, cells)) / (cells[-1, 1] + 1) ** COST_OF_ROWS)

    return max(range(1, len(boxes) + 1), key=merit)


def fitted_grid(
    scenes: Sequence[Scene],
    boxes: Floats,
    zooms: Floats,
    cells: Integers,
    room: Floats,
    labels: str,
    progress: Progress,
) -> Grid:
    """The largest drawings that fit with all that sticks out of them, as far as shrinking helps.

    Each scene has a box to show, and a zoom by which its scale differs from the common one. Several may
    share a cell.
    """
    bare, overhang = _bare_size(boxes, zooms, cells), 8.0 * (cells.max(axis=0) + 1)
    largest = LARGEST_SPACING / min(scene.spacing * zoom for scene, zoom in zip(scenes, zooms, strict=True))
    is_crowded = False
    for attempt in range(3):
        least = room * (LEAST_SHARE if is_crowded else 1 / 3)
        scale = min(float(np.min(np.maximum(room - overhang, least) / bare)), largest)
        # Shrinking only makes leader lines longer. So at last they must make do with the margin that is left.
        spare = (room - bare * scale) / (cells.max(axis=0) + 1) / 2
        margin = spare if is_crowded and attempt == 2 else None
        grid = _grid(scenes, boxes, (scale * zooms).tolist(), cells, labels, margin, progress)
        if np.all(grid.size <= room + 0.5):
            break
        overhang = grid.size - bare * scale + 2
        leaders = sum(len(part) for each in grid.drawings for part in each.shapes if part.name == "leader")
        longest = max((text.width for each in grid.drawings for text in each.texts), default=0)
        is_crowded = labels != "all" and leaders > 1 and longest < room[0] / 2
    return grid


def _grid(
    scenes: Sequence[Scene],
    boxes: Floats,
    scales: list[float],
    cells: Integers,
    labels: str,
    margin: Floats | None,
    progress: Progress,
) -> Grid:
    radius = max(min(map(vertex_radius, scenes, scales)), LEAST_SHARED_RADIUS)
    drawings, middles = [], []
    for scene, (low, high), scale in zip(scenes, boxes, scales, strict=True):
        progress.check()
        around = 0 if margin is None else margin
        (width, height), (x, y) = (
            ((high - low) * scale + 2 * around).tolist(),
            (around - low * scale).tolist(),
        )
        view = View(width, height, scale, x, y, radius)
        sheet = project(scene, view, clearance_in(scene, view, progress=progress))
        add_inset(sheet, scene, view, font_width)
        add_labels(sheet, scene, font_width, labels, confined=margin is not None, attempts=NAMING_ATTEMPTS)
        drawings.append(sheet)
        middles.append((width / 2, height / 2))
    reach = (np.array([each.bounds() for each in drawings]) - np.array(middles)[:, None]) * [[-1], [1]]
    return Grid(drawings, np.array(middles), *(_largest(reach[..., axis], cells[:, axis]) for axis in (0, 1)))


def _bare_size(boxes: Floats, zooms: Floats, cells: Integers) -> Floats:
    """Of the grid at scale 1, from vertex to vertex."""
    sizes = np.maximum(boxes[:, 1] - boxes[:, 0], 1e-9) * zooms[:, None]
    return np.array([_largest(sizes[:, axis], cells[:, axis]).sum() for axis in (0, 1)])


def _largest(values: Floats, line: Integers) -> Floats:
    return np.array([values[line == each].max(axis=0) for each in range(line.max() + 1)])
