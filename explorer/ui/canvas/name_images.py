"""Names that follow their vertices as ready images: to set them and their leader lines anew is slow."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainter

from explorer.figure.backends.painter import paint_shapes, paint_texts
from explorer.figure.curves import Curves
from explorer.figure.labels import Callouts
from explorer.figure.sheet import Sheet
from explorer.runtime.arrays import Floats

SLACK = 2.0  # for the width of a line, in points


class NameImages:
    def __init__(self, placed: Sheet, ratio: float) -> None:
        self.placed, self.ratio = placed, ratio

    def paint(self, painter: QPainter, carried: Sheet) -> None:
        """Paints a sheet whose names are those of `placed`, each moved with its vertex."""
        vertices, corners, images = self._images
        steps = carried.points[vertices] - self.placed.points[vertices]
        for (x, y), image in zip(
            (np.rint(corners + steps * self.ratio) / self.ratio).tolist(), images, strict=True
        ):
            painter.drawImage(QPointF(x, y), image)
        paint_shapes(
            painter, Sheet(shapes=[part for part in carried.shapes if not isinstance(part, Callouts)])
        )
        paint_texts(painter, [text for text in carried.texts if text.vertex is None])

    @cached_property
    def _images(self) -> tuple[list[int], Floats, list[QImage]]:
        """The named vertices, and for each the top left pixel and the image of all that belongs to it."""
        sheets: dict[int, Sheet] = defaultdict(Sheet)
        extremes: dict[int, list[Floats]] = defaultdict(list)
        for text in self.placed.texts:
            if text.vertex is not None:
                sheets[text.vertex].texts.append(text)
                extremes[text.vertex].append(text.bounds(self.placed))
        for part in self.placed.shapes:
            if isinstance(part, Callouts):
                spans = pairwise(part.curves.limits.tolist())
                for vertex, (first, last) in zip(part.vertices.tolist(), spans, strict=True):
                    pieces = part.curves.pieces[first:last]
                    curve = Curves(pieces, np.array([0, last - first], np.int32), part.curves.closed)
                    sheets[vertex].shapes.append(replace(part, curves=curve))
                    extremes[vertex].append(pieces.reshape(-1, 2))
        made = [self._image(sheet, np.concatenate(extremes[vertex])) for vertex, sheet in sheets.items()]
        return list(sheets), np.reshape([each[0] for each in made], (-1, 2)), [each[1] for each in made]

    def _image(self, sheet: Sheet, extremes: Floats) -> tuple[Floats, QImage]:
        # A name of any length is cut to what a move can bring into view at once.
        size = np.array([self.placed.width, self.placed.height])
        low = np.floor(np.maximum(extremes.min(axis=0) - SLACK, -size) * self.ratio)
        high = np.ceil(np.minimum(extremes.max(axis=0) + SLACK, 2 * size) * self.ratio)
        width, height = np.maximum(high - low, 1).astype(int).tolist()
        image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
        image.setDevicePixelRatio(self.ratio)
        image.fill(0)
        with QPainter(image) as painter:
            painter.translate(*(-low / self.ratio).tolist())
            paint_shapes(painter, sheet)
            paint_texts(painter, sheet.texts)
        return low, image
