"""A sheet painted by Qt: onto the canvas, into an image or into a PDF."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache

import numpy as np
from PySide6.QtCore import QBuffer, QLineF, QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QGuiApplication,
    QImage,
    QPageSize,
    QPainter,
    QPainterPath,
    QPdfWriter,
    QPen,
    QPolygonF,
)

from explorer.figure.backends import raster
from explorer.figure.page import POINTS_PER_MM
from explorer.figure.sheet import (
    DASH_PATTERNS,
    TEXT_BACKING,
    Glyphs,
    Polygons,
    Shapes,
    Sheet,
    Strokes,
    Text,
    corners,
    reach,
)
from explorer.runtime.arrays import Array, Floats
from explorer.runtime.progress import UNWATCHED, Progress
from explorer.runtime.resources import FONT_FAMILY, font_file

# Qt takes font sizes in whole pixels, so text is set at this size and scaled.
REFERENCE_SIZE = 40
BATCH = 1_000
RASTER_BATCH = 20_000
MOST_ELEMENTS_FOR_PAINTER = 3_000


def ensure_application() -> None:
    """Qt sets no text without an application; where there is no window, one without a screen serves."""
    if QGuiApplication.instance() is None:
        from PySide6.QtWidgets import QApplication

        QApplication(["retract-explorer", "-platform", "offscreen"])
    load_fonts()


@cache
def load_fonts() -> None:
    for bold in (False, True):
        QFontDatabase.addApplicationFont(str(font_file(bold)))


def qt_colour(colour: int, opacity: float = 1.0) -> QColor:
    return QColor.fromRgba(round(255 * opacity) << 24 | colour)


@lru_cache(maxsize=2)
def reference_font(bold: bool) -> QFont:
    font = QFont(FONT_FAMILY)
    font.setPixelSize(REFERENCE_SIZE)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    # Coloured fringes suit one kind of screen, and no figure.
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # Ligatures would turn a name such as "a->b" into another sign.
    font.setFeature(QFont.Tag("calt"), 0)
    return font


def paint_shapes(painter: QPainter, sheet: Sheet, progress: Progress = UNWATCHED) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for shapes in sheet.shapes:
        _paint(painter, sheet, shapes, progress)


def paint_texts(painter: QPainter, texts: list[Text], progress: Progress = UNWATCHED) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    for text in texts:
        if text.backing is not None:
            painter.fillRect(QRectF(*text.box), qt_colour(text.backing, TEXT_BACKING))
    styles: dict[tuple[float, bool, int], list[Text]] = {}
    for text in texts:
        styles.setdefault((text.size, text.bold, text.colour), []).append(text)
    for (size, bold, colour), alike in styles.items():
        scale = size / REFERENCE_SIZE
        painter.save()
        painter.scale(scale, scale)
        painter.setFont(reference_font(bold))
        painter.setPen(qt_colour(colour))
        for text in alike:
            progress.check()
            painter.drawText(QPointF(text.left / scale, text.baseline / scale), text.text)
        painter.restore()


def _paint(painter: QPainter, sheet: Sheet, shapes: Shapes, progress: Progress) -> None:
    points = sheet.points_of(shapes)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(qt_colour(shapes.colour, shapes.opacity))
    if isinstance(shapes, Strokes):
        _paint_strokes(painter, sheet, shapes, progress)
    elif isinstance(shapes, Glyphs):
        if shapes.outline_width:
            painter.setPen(_pen(qt_colour(shapes.outline), shapes.outline_width))
        outline = None if shapes.shape == "circle" else _polygon(corners(shapes.shape, shapes.size))
        for batch in _batches(points[shapes.vertices], BATCH, progress):
            for x, y in batch.tolist():
                if outline is None:
                    painter.drawEllipse(QPointF(x, y), shapes.size, shapes.size)
                else:
                    painter.drawPolygon(outline.translated(x, y))
    elif isinstance(shapes, Polygons):
        for cycle in shapes.cycles:
            progress.check()
            painter.drawPolygon(_polygon(points[np.asarray(cycle)]))


def _paint_strokes(painter: QPainter, sheet: Sheet, strokes: Strokes, progress: Progress) -> None:
    if strokes.arrows:
        segments, heads = sheet.arrows(strokes)
        for head in heads:
            painter.drawPolygon(_polygon(head))
    else:
        segments = sheet.points_of(strokes)[strokes.pairs]
    pen = _pen(qt_colour(strokes.colour, strokes.opacity), strokes.size)
    if pattern := DASH_PATTERNS[strokes.dash]:
        pen.setDashPattern(pattern)
    painter.setPen(pen)
    path = QPainterPath()
    for batch in _batches(segments.reshape(-1, 4), BATCH, progress):
        if strokes.merged:
            for x, y, x2, y2 in batch.tolist():
                path.moveTo(x, y)
                path.lineTo(x2 + 0.01, y2)  # Qt drops a line of no length, and with it the dot
        else:
            painter.drawLines([QLineF(*segment) for segment in batch.tolist()])
    if strokes.merged:
        painter.strokePath(path, pen)


def _pen(colour: QColor, width: float) -> QPen:
    return QPen(colour, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)


def _polygon(points: Floats) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points.tolist()])


def _batches(array: Array, size: int, progress: Progress) -> Iterator[Array]:
    for start in range(0, len(array), size):
        progress.check()
        yield array[start : start + size]


def blank_pixels(sheet: Sheet, ratio: float) -> Array:
    shape = sheet.pixel_size(ratio)[::-1]
    return np.full(shape, 0 if sheet.background is None else 0xFF000000 | sheet.background, dtype=np.uint32)


def image_over(pixels: Array, ratio: float, opaque: bool = False) -> QImage:
    """An image that shares the pixels' memory, so they must outlive it."""
    kind = QImage.Format.Format_RGB32 if opaque else QImage.Format.Format_ARGB32_Premultiplied
    image = QImage(pixels.data, pixels.shape[1], pixels.shape[0], pixels.strides[0], kind)
    image.setDevicePixelRatio(ratio)
    return image


def rasterise(sheet: Sheet, ratio: float, progress: Progress = UNWATCHED) -> Array:
    """The sheet's shapes as pixels, by the compiled routines."""
    pixels = blank_pixels(sheet, ratio)
    flat, width, ratio = pixels.reshape(-1), pixels.shape[1], float(ratio)
    for shapes in sheet.shapes:
        points = np.ascontiguousarray(sheet.points_of(shapes), dtype=np.float64)
        if isinstance(shapes, Glyphs):
            stamp = _stamp(
                shapes.shape,
                round(shapes.size * 4) / 4,
                shapes.colour,
                shapes.outline,
                round(shapes.outline_width, 1),
                ratio,
            )
            for batch in _batches(raster.frozen(shapes.vertices), RASTER_BATCH, progress):
                raster.draw_stamps.compiled(flat, width, points, ratio, batch, stamp)
        elif isinstance(shapes, Strokes) and not shapes.arrows:
            thickness = float(shapes.size * ratio)
            dash, gap = DASH_PATTERNS[shapes.dash] or (0.0, 0.0)
            style = (
                0xFF000000 | shapes.colour,
                float(shapes.opacity),
                thickness,
                dash * thickness,
                (dash + gap) * thickness,
            )
            coverage = np.zeros(len(flat), dtype=np.uint8) if shapes.merged else raster.NO_COVERAGE
            for batch in _batches(raster.frozen(shapes.pairs), RASTER_BATCH, progress):
                raster.draw_lines.compiled(flat, width, points, ratio, batch, *style, coverage)
        else:
            _paint_into(pixels, ratio, replace(sheet, shapes=[shapes], texts=[]), progress)
    return pixels


def load_raster() -> None:
    """Compiles or loads the routines, which only a worker thread should wait for."""
    ends = np.zeros((1, 2), dtype=np.int32)
    shapes = [
        Strokes(name="", colour=0, size=1, pairs=ends),
        Glyphs(name="", colour=0, size=1, vertices=ends[0]),
    ]
    rasterise(Sheet(4, 4, None, np.zeros((1, 2)), shapes=shapes), 1)


@lru_cache(maxsize=512)
def _stamp(shape: str, radius: float, colour: int, outline: int, outline_width: float, ratio: float) -> Array:
    side = 2 * math.ceil((radius * reach(shape) + outline_width / 2) * ratio - 0.4) + 1
    pixels = np.zeros((side, side), dtype=np.uint32)
    glyph = Glyphs(
        name="",
        colour=colour,
        size=radius,
        vertices=np.zeros(1, int),
        shape=shape,
        outline=outline,
        outline_width=outline_width,
    )
    _paint_into(
        pixels, ratio, Sheet(0, 0, None, np.full((1, 2), side / ratio / 2), shapes=[glyph]), UNWATCHED
    )
    return pixels


def _paint_into(pixels: Array, ratio: float, sheet: Sheet, progress: Progress) -> None:
    image = image_over(pixels, 1)
    with QPainter(image) as painter:
        painter.scale(ratio, ratio)
        paint_shapes(painter, sheet, progress)
        paint_texts(painter, sheet.texts, progress)


def painted(sheet: Sheet, ratio: float, progress: Progress = UNWATCHED) -> Array:
    """The whole sheet as pixels, by Qt's painter."""
    pixels = blank_pixels(sheet, ratio)
    _paint_into(pixels, ratio, sheet, progress)
    return pixels


def render(sheet: Sheet, ratio: float, progress: Progress = UNWATCHED) -> Array:
    """The whole sheet as pixels, `ratio` of them to a point, by whichever way suits its size."""
    if sheet.element_count <= MOST_ELEMENTS_FOR_PAINTER:
        return painted(sheet, ratio, progress)
    pixels = rasterise(sheet, ratio, progress)
    _paint_into(pixels, ratio, replace(sheet, shapes=[]), progress)
    return pixels


def png_bytes(sheet: Sheet, dpi: int, progress: Progress = UNWATCHED) -> bytes:
    pixels = render(sheet, dpi / 96, progress)
    image = image_over(pixels, 1)
    image.setDotsPerMeterX(round(dpi / 0.0254))
    image.setDotsPerMeterY(round(dpi / 0.0254))
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def pdf_bytes(sheet: Sheet, progress: Progress = UNWATCHED) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setCreator("Retract Explorer")
    writer.setResolution(96)
    size = QSizeF(sheet.width, sheet.height) / POINTS_PER_MM
    writer.setPageSize(QPageSize(size, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    painter = QPainter(writer)
    try:
        if sheet.background is not None:
            painter.fillRect(QRectF(-1, -1, sheet.width + 2, sheet.height + 2), qt_colour(sheet.background))
        paint_shapes(painter, sheet, progress)
        paint_texts(painter, sheet.texts, progress)
    finally:
        painter.end()
    return bytes(buffer.data().data())
