"""A sheet painted by Qt: onto the canvas, into an image or into a PDF."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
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
from explorer.figure.backends.raster import Pixels
from explorer.figure.curves import Curves, corners, reach
from explorer.figure.page import POINTS_PER_MM
from explorer.figure.scene import swatch
from explorer.figure.sheet import DASH_PATTERNS, TEXT_BACKING, Batch, Glyphs, Paths, Sheet, Strokes, Text
from explorer.runtime.arrays import Array, Floats
from explorer.runtime.progress import UNWATCHED, Progress
from explorer.runtime.resources import FONT_FAMILY, SERIF_FAMILY, font_file, serif_font_file

# Qt takes font sizes in whole pixels, so text is set at this size and scaled.
REFERENCE_SIZE = 40
BATCH = 1_000
MOST_ROUND_ENDS = 20_000
RASTER_BATCH = 20_000
MOST_ELEMENTS_FOR_PAINTER = 3_000
MOST_CURVES_FOR_PAINTER = 10
MOST_HEADS_FOR_PAINTER = 200
CURVE_STEPS = 8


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


@cache
def reference_font(bold: bool, serif: bool = False) -> QFont:
    if serif:
        QFontDatabase.addApplicationFont(str(serif_font_file()))
    font = QFont(SERIF_FAMILY if serif else FONT_FAMILY)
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
        shapes.draw(_Painter(painter, sheet, progress))


def paint_texts(painter: QPainter, texts: list[Text], progress: Progress = UNWATCHED) -> None:
    if not texts:
        return
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    for text in texts:
        if text.backing is not None:
            painter.fillRect(QRectF(*text.box), qt_colour(text.backing, TEXT_BACKING))
    styles: dict[tuple[float, bool, bool, int], list[Text]] = {}
    for text in texts:
        styles.setdefault((text.size, text.line.bold, text.line.serif, text.colour), []).append(text)
    for (size, bold, serif, colour), alike in styles.items():
        scale = size / REFERENCE_SIZE
        painter.save()
        painter.scale(scale, scale)
        painter.setFont(reference_font(bold, serif))
        painter.setPen(qt_colour(colour))
        for text in alike:
            progress.check()
            for run in text.line.runs:
                start = QPointF(text.left + run.left * size, text.baseline) / scale
                if run.outline is None:
                    painter.drawText(start, run.text)
                else:
                    painter.fillPath(_formula_path(run.outline).translated(start), qt_colour(colour))
        painter.restore()


@lru_cache(maxsize=2_000)
def _formula_path(outline: Curves) -> QPainterPath:
    return _path(outline.placed(np.zeros(2), REFERENCE_SIZE), winding=True)


def _path(curves: Iterable[Floats], winding: bool) -> QPainterPath:
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill if winding else Qt.FillRule.OddEvenFill)
    for curve in curves:
        path.moveTo(*curve[0, 0].tolist())
        for piece in curve[:, 1:].reshape(-1, 6).tolist():
            path.cubicTo(*piece)
    return path


@dataclass
class _Painter:
    painter: QPainter
    sheet: Sheet
    progress: Progress

    def strokes(self, strokes: Strokes) -> None:
        pen = _pen(strokes.colour, strokes.size, strokes.opacity, strokes.dash)
        if strokes.opacity < 1 and len(strokes.at) > MOST_ROUND_ENDS and strokes.dash == "solid":
            # Qt writes a translucent line to a PDF as its outline, most of which would be the round ends.
            pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        self.painter.setPen(pen)
        for batch in _batches(self.sheet.points_of(strokes)[strokes.at].reshape(-1, 4), BATCH, self.progress):
            lines = [QLineF(*segment) for segment in batch.tolist()]
            # Lines that are drawn together do not darken each other.
            for together in [lines] if strokes.opacity == 1 else ([line] for line in lines):
                self.painter.drawLines(together)

    def glyphs(self, glyphs: Glyphs) -> None:
        self.painter.setPen(_pen(glyphs.outline, glyphs.outline_width))
        self.painter.setBrush(qt_colour(glyphs.colour, glyphs.opacity))
        polygon = [] if glyphs.shape == "circle" else corners(glyphs.shape, glyphs.size).tolist()
        outline = QPolygonF([QPointF(x, y) for x, y in polygon])
        for batch in _batches(self.sheet.points_of(glyphs)[glyphs.at], BATCH, self.progress):
            for x, y in batch.tolist():
                if glyphs.shape == "circle":
                    self.painter.drawEllipse(QPointF(x, y), glyphs.size, glyphs.size)
                else:
                    self.painter.drawPolygon(outline.translated(x, y))

    def paths(self, paths: Paths) -> None:
        for part in paths.plain():
            self.progress.check()
            pen = _pen(part.colour, part.size, part.opacity, part.dash)
            for together in [list(part.curves)] if part.curves.closed else ([curve] for curve in part.curves):
                path = _path(together, part.winding)
                if part.fill is not None:
                    self.painter.fillPath(path, qt_colour(part.fill, part.fill_opacity))
                self.painter.strokePath(path, pen)


@dataclass
class _Rasteriser:
    pixels: Pixels
    ratio: float
    sheet: Sheet
    progress: Progress

    def strokes(self, strokes: Strokes) -> None:
        width, (dash, gap) = float(strokes.size * self.ratio), DASH_PATTERNS[strokes.dash] or (0.0, 0.0)
        style = (
            0xFF000000 | strokes.colour,
            float(strokes.opacity),
            width,
            dash * width,
            (dash + gap) * width,
        )
        self._run(raster.draw_lines.compiled, strokes, *style)

    def glyphs(self, glyphs: Glyphs) -> None:
        size, width = round(glyphs.size * 4) / 4, round(glyphs.outline_width, 1)
        stamp = _stamp(glyphs.shape, size, glyphs.colour, glyphs.outline, width, self.ratio)
        self._run(raster.draw_stamps.compiled, glyphs, stamp)

    def paths(self, paths: Paths) -> None:
        if paths.arrows:
            shafts, heads = paths.plain()
            self.paths(shafts)
            if len(heads) <= MOST_HEADS_FOR_PAINTER:
                self.paths(heads)
                return
            # The sides of a smaller triangle, drawn so wide that they fill the head.
            triangles = heads.curves.pieces[:, 0].reshape(-1, 3, 2)
            inner = (0.6 * triangles + 0.4 * triangles.mean(axis=1, keepdims=True)).reshape(-1, 2)
            index = np.arange(len(inner), dtype=np.int32).reshape(-1, 3)
            sides = np.column_stack((index.ravel(), np.roll(index, 1, axis=1).ravel()))
            self.strokes(
                Strokes(name="", colour=paths.colour, size=0.3 * paths.head_length, at=sides, points=inner)
            )
            return
        if len(paths) <= MOST_CURVES_FOR_PAINTER or paths.curves.closed or paths.dash != "solid":
            _paint_into(self.pixels, self.ratio, Sheet(shapes=[paths]), self.progress)
            return
        points = paths.curves.sampled(CURVE_STEPS if len(paths.curves.pieces) > BATCH else 3 * CURVE_STEPS)
        starts = np.arange(points.size // 2, dtype=np.int32).reshape(len(points), -1)[:, :-1].ravel()
        pairs, points = np.column_stack((starts, starts + 1)), points.reshape(-1, 2)
        self.strokes(
            Strokes(
                name="", colour=paths.colour, size=paths.size, opacity=paths.opacity, at=pairs, points=points
            )
        )

    def _run(self, routine: Callable[..., None], shapes: Batch, *style: object) -> None:
        points = np.ascontiguousarray(self.sheet.points_of(shapes), dtype=np.float64)
        for batch in _batches(raster.frozen(shapes.at), RASTER_BATCH, self.progress):
            routine(self.pixels.reshape(-1), self.pixels.shape[1], points, self.ratio, batch, *style)


def _pen(colour: int, width: float, opacity: float = 1.0, dash: str = "solid") -> QPen:
    style = Qt.PenStyle.SolidLine if width else Qt.PenStyle.NoPen
    pen = QPen(qt_colour(colour, opacity), width, style, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)
    if width and DASH_PATTERNS[dash]:  # a pattern would bring the pen back, as a hairline
        pen.setDashPattern(DASH_PATTERNS[dash])
    return pen


def _batches(array: Array, size: int, progress: Progress) -> Iterator[Array]:
    for start in range(0, len(array), size):
        progress.check()
        yield array[start : start + size]


def blank_pixels(sheet: Sheet, ratio: float) -> Pixels:
    shape = sheet.pixel_size(ratio)[::-1]
    return np.full(shape, 0 if sheet.background is None else 0xFF000000 | sheet.background, dtype=np.uint32)


def image_over(pixels: Pixels, ratio: float, opaque: bool = False) -> QImage:
    """An image that shares the pixels' memory, so they must outlive it."""
    kind = QImage.Format.Format_RGB32 if opaque else QImage.Format.Format_ARGB32_Premultiplied
    image = QImage(pixels.data, pixels.shape[1], pixels.shape[0], pixels.strides[0], kind)
    image.setDevicePixelRatio(ratio)
    return image


def rasterise(sheet: Sheet, ratio: float, progress: Progress = UNWATCHED) -> Pixels:
    """The sheet's shapes as pixels, by the compiled routines."""
    pixels = blank_pixels(sheet, ratio)
    for shapes in sheet.shapes:
        shapes.draw(_Rasteriser(pixels, float(ratio), sheet, progress))
    return pixels


def load_raster() -> None:
    """Compiles or loads the routines, which only a worker thread should wait for."""
    line = Strokes(name="", colour=0, size=1, at=np.zeros((1, 2), dtype=np.int32))
    rasterise(Sheet(4, 4, None, np.zeros((1, 2)), shapes=[line, swatch(0, "circle", 0)]), 1)


@lru_cache(maxsize=4_096)
def _stamp(
    shape: str, radius: float, colour: int, outline: int, outline_width: float, ratio: float
) -> Pixels:
    side = 2 * math.ceil((radius * reach(shape) + outline_width / 2) * ratio - 0.4) + 1
    pixels = np.zeros((side, side), dtype=np.uint32)
    glyph = Glyphs(
        name="",
        colour=colour,
        size=radius,
        at=np.zeros(1, np.int32),
        shape=shape,
        outline=outline,
        outline_width=outline_width,
    )
    _paint_into(pixels, ratio, Sheet(points=np.full((1, 2), side / ratio / 2), shapes=[glyph]), UNWATCHED)
    return pixels


def _paint_into(pixels: Pixels, ratio: float, sheet: Sheet, progress: Progress) -> None:
    image = image_over(pixels, 1)
    with QPainter(image) as painter:
        painter.scale(ratio, ratio)
        paint_shapes(painter, sheet, progress)
        paint_texts(painter, sheet.texts, progress)


def painted(sheet: Sheet, ratio: float, progress: Progress = UNWATCHED) -> Pixels:
    """The whole sheet as pixels, by Qt's painter."""
    pixels = blank_pixels(sheet, ratio)
    _paint_into(pixels, ratio, sheet, progress)
    return pixels


def render(sheet: Sheet, ratio: float, progress: Progress = UNWATCHED) -> Pixels:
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


def pdf_bytes(pages: Sequence[Sheet], zoom: float = 1.0, progress: Progress = UNWATCHED) -> bytes:
    """All pages are as large as the first, times the zoom."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setCreator("Retract Explorer")
    writer.setResolution(96)
    size = QSizeF(pages[0].width, pages[0].height) * zoom / POINTS_PER_MM
    writer.setPageSize(QPageSize(size, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    painter = QPainter(writer)
    try:
        painter.scale(zoom, zoom)
        for number, sheet in enumerate(pages):
            if number:
                writer.newPage()
            if sheet.background is not None:
                paper = QRectF(-2, -2, sheet.width + 4, sheet.height + 4)
                painter.fillRect(paper, qt_colour(sheet.background))
            paint_shapes(painter, sheet, progress)
            paint_texts(painter, sheet.texts, progress)
    finally:
        painter.end()
    return bytes(buffer.data().data())
