"""Painting one frame in time: a draft that leaves out what would take too long."""

import math
import time
from dataclasses import replace

import numpy as np
from PySide6.QtGui import QFontMetricsF

from explorer.figure.backends import raster
from explorer.figure.backends.painter import (
    MOST_ELEMENTS_FOR_PAINTER,
    REFERENCE_SIZE,
    painted,
    rasterise,
    reference_font,
)
from explorer.figure.sheet import Batch, Glyphs, Paths, Shapes, Sheet, Strokes

# Qt's painter is quick enough for this many shapes, so that small graphs need nothing compiled.
FEW_ELEMENTS = 250
SECONDS_PER_FRAME = 0.03
# A frame's work, in pixels of a hairline. Fetching a shape's points costs as much as several of those.
FIRST_WORK_PER_FRAME = 12_000_000
LEAST_WORK_PER_FRAME = 3_000_000
WORK_PER_SHAPE = 15
WORK_PER_CURVE = 600
WORK_PER_THICK_PIXEL = 4
NEVER_THINNED = 4_000
SAMPLE = 400


def screen_width(text: str, size: float, bold: bool, serif: bool) -> float:
    return QFontMetricsF(reference_font(bold, serif)).horizontalAdvance(text) * size / REFERENCE_SIZE


class Drafter:
    """Learns from each heavy frame how much work this machine gets done in time."""

    def __init__(self) -> None:
        self._work_per_frame = float(FIRST_WORK_PER_FRAME)
        self._last_work = math.inf

    def draft(self, sheet: Sheet, ratio: float) -> tuple[raster.Pixels, bool]:
        """The sheet's shapes as pixels, and whether a worker could do better."""
        count = sheet.element_count
        if count <= FEW_ELEMENTS:
            return painted(replace(sheet, texts=[]), ratio), False
        if not raster.is_loaded():
            rough = _thinned(sheet, math.ceil(count / MOST_ELEMENTS_FOR_PAINTER), FEW_ELEMENTS)
            return painted(replace(rough, texts=[]), ratio), True
        if sheet.radius > 6 and len(sheet.points) < 10_000:
            # Stamps sit on whole pixels, and a name must sit in the middle of its stamp.
            sheet.points = (np.floor(sheet.points * ratio) + 0.5) / ratio
        work = sum(_work(sheet, shapes, ratio) for shapes in sheet.shapes)
        if work > 4 * self._last_work > 0:
            # Another kind of drawing, as when short edges have become long: what was learnt does not hold.
            self._work_per_frame = LEAST_WORK_PER_FRAME
        self._last_work = work
        stride, started = max(math.ceil(work / self._work_per_frame), 1), time.perf_counter()
        pixels = rasterise(_thinned(sheet, stride, NEVER_THINNED), ratio)
        if work > LEAST_WORK_PER_FRAME:
            possible = work / stride * SECONDS_PER_FRAME / (time.perf_counter() - started)
            self._work_per_frame = max(0.7 * self._work_per_frame + 0.3 * possible, LEAST_WORK_PER_FRAME)
        return pixels, stride > 1


def _work(sheet: Sheet, shapes: Shapes, ratio: float) -> float:
    if isinstance(shapes, Paths) and len(shapes) > NEVER_THINNED:
        return len(shapes.curves.pieces) * WORK_PER_CURVE
    if not isinstance(shapes, Batch) or len(shapes) <= _spared(shapes, NEVER_THINNED):
        return 0.0
    sample = shapes.at[:: len(shapes) // SAMPLE]
    ends = sheet.points_of(shapes)[sample].reshape(len(sample), -1, 2)
    corner = (sheet.width, sheet.height)
    low, high = ends.min(axis=1), ends.max(axis=1)
    in_view = np.all((high >= 0) & (low <= corner), axis=1)
    length = (np.minimum(high, corner) - np.maximum(low, 0)).max(axis=1) * ratio
    across = shapes.size * ratio * (2 if isinstance(shapes, Glyphs) else 1) + 1
    thick = isinstance(shapes, Strokes) and shapes.size * ratio > raster.HAIRLINE
    pixels = float(np.mean(in_view * (length + across) * across))
    return len(shapes) * (WORK_PER_SHAPE + pixels * (WORK_PER_THICK_PIXEL if thick else 1))


def _spared(shapes: Shapes, most: int) -> int:
    """Plain edges come in many batches, one for each density, and even a small one may be of long lines."""
    return min(most, 2 * SAMPLE) if shapes.name in ("edge", "faded edge") else most


def _thinned(sheet: Sheet, stride: int, spared: int) -> Sheet:
    def thin(shapes: Shapes) -> Shapes:
        if isinstance(shapes, Batch) and len(shapes) > _spared(shapes, spared):
            return replace(shapes, at=shapes.at[::stride])
        if isinstance(shapes, Paths) and len(shapes) > spared and not shapes.arrows:
            return replace(shapes, curves=shapes.curves.take(np.arange(0, len(shapes), stride)))
        return shapes

    return sheet if stride <= 1 else replace(sheet, shapes=[thin(shapes) for shapes in sheet.shapes])
