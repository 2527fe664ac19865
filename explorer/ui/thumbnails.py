"""Small pictures of graphs. The pixels are made in a worker, the pixmap on the GUI thread."""

from collections.abc import Sequence

from PySide6.QtGui import QPixmap

from explorer.figure.backends.painter import image_over, render
from explorer.figure.backends.raster import Pixels
from explorer.figure.marks import Mark
from explorer.figure.palette import Palette
from explorer.figure.projection import View, clearance_in, extent, project
from explorer.figure.staging import build_scene
from explorer.model.document import Document
from explorer.runtime.progress import Progress

# Drawn this much larger and then shrunk, so that outlines and highlights shrink too.
ENLARGEMENT = 2
VERTEX_SHRINKING = 0.45


def thumbnail_pixels(
    document: Document,
    marks: Sequence[Mark],
    palette: Palette,
    size: tuple[int, int],
    ratio: float,
    progress: Progress,
) -> Pixels:
    scene = build_scene(document, marks, palette)
    view = View(size[0] * ENLARGEMENT, size[1] * ENLARGEMENT).fitted(
        *extent(scene), 6 + size[1] / 6, 60 / scene.spacing
    )
    scene.spacing *= VERTEX_SHRINKING
    return render(
        project(scene, view, clearance_in(scene, view, progress=progress)), ratio / ENLARGEMENT, progress
    )


def to_pixmap(pixels: Pixels, ratio: float) -> QPixmap:
    return QPixmap.fromImage(image_over(pixels, ratio).copy())
