"""The widget that shows a scene: zooming, fitting, animation and painting. It edits nothing."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEasingCurve, QPointF, QRectF, Qt, QTimer, QVariantAnimation
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from explorer.figure.backends.painter import (
    image_over,
    load_raster,
    paint_shapes,
    paint_texts,
    qt_colour,
    rasterise,
)
from explorer.figure.backends.raster import Pixels
from explorer.figure.labels import MOST_IN_VIEW, add_labels
from explorer.figure.legend import legend_sheet
from explorer.figure.palette import mix
from explorer.figure.projection import View, add_bars, extent, project, vertex_radius
from explorer.figure.scene import Depth, Layer, Scene, sized
from explorer.figure.sheet import Glyphs, Sheet, Strokes
from explorer.model.edits.appearance import GRID
from explorer.model.edits.changes import Selection
from explorer.runtime.arrays import Floats
from explorer.runtime.progress import Progress
from explorer.ui.canvas.frames import Drafter, screen_width
from explorer.ui.context import Context

MARGIN = 34
LEGEND_ROOM = 26
LARGEST_FITTED_SPACING = 130.0
SPACING_RANGE = (0.02, 20_000.0)  # in pixels
REFINE_MILLISECONDS = 120
MOST_VERTICES_ANIMATED = 20_000


class SceneView(QWidget):
    def __init__(self, context: Context, scene: Scene) -> None:
        super().__init__()
        self.context = context
        self.scene = scene
        self.view = View(self.width(), self.height())
        self.stays_fitted = True
        self.hint = ""
        self.overlay: Callable[[QPainter], None] | None = None
        self._moved: Floats | None = None
        self._selection_layers: tuple[Layer, ...] = ()
        self._sheet: Sheet | None = None
        self._pixels: Pixels = np.empty((0, 0), np.uint32)
        self._ratio = 1.0
        self._drafter = Drafter()
        self._legend = Sheet()
        self._legend_room: float = LEGEND_ROOM
        self._frames: Callable[[float], Floats] | None = None
        self._animation = QVariantAnimation(self, startValue=0.0, endValue=1.0)
        self._animation.setEasingCurve(QEasingCurve.Type.InOutCubic)
        self._animation.valueChanged.connect(self._advance)
        self._animation.finished.connect(self.settle)
        self._refine_timer = QTimer(self, singleShot=True, interval=REFINE_MILLISECONDS)
        self._refine_timer.timeout.connect(self._refine)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 140)
        context.options_changed.connect(self._arrange)

    @property
    def radius(self) -> float:
        return vertex_radius(self.scene, self.view.scale)

    @property
    def points(self) -> Floats:
        """Where the vertices are right now, which during a drag or an animation is not where they rest."""
        return self.scene.points if self._moved is None else self._moved

    def place_of(self, vertex: int) -> QPointF:
        return QPointF(*self.view.to_sheet(self.points[vertex]))

    def set_scene(self, scene: Scene) -> None:
        same_drawing = scene.points is self.scene.points
        if not same_drawing:
            self.settle()
            self._legend_room = LEGEND_ROOM
        if scene.document.graph is not self.scene.document.graph:
            self._selection_layers = ()
        self.scene = scene
        self._arrange()

    def set_selection(self, selection: Selection) -> None:
        palette = self.scene.palette
        tint = mix(palette.selection, palette.background, 0.5)
        edges = Strokes(
            name="", colour=palette.selection, at=self.scene.document.graph.edges[selection.edges]
        )
        halos = Glyphs(
            name="", colour=tint, at=selection.vertices, outline=palette.selection, outline_width=1.5
        )
        own = float(self.scene.reach(selection.vertices).max(initial=0))
        depth = int(self.scene.ring_depth[selection.vertices].max(initial=0))
        layers = (
            sized(Depth.SELECTION, edges, 2.5, 0.2),
            sized(Depth.SELECTION, halos, 3.5 + 4.5 * depth, own + 0.2 + 0.25 * depth),
        )
        self._selection_layers = layers if selection else ()
        self._invalidate()

    def move_points(self, points: Floats | None) -> None:
        self._moved = points
        self._invalidate()

    def animate(self, frames: Callable[[float], Floats], milliseconds: int = 450) -> None:
        """Shows `frames(t)` for t from 0 to 1, and then the scene's own positions again."""
        self.settle()
        if len(self.scene.points) <= MOST_VERTICES_ANIMATED:
            self._frames = frames
            self._animation.setDuration(milliseconds)
            self._animation.start()
            self._advance(0.0)

    def _advance(self, fraction: float) -> None:
        if self._frames is not None:
            self.move_points(self._frames(fraction))

    def settle(self) -> None:
        self._animation.stop()
        self._frames = None
        self.move_points(None)

    def fit(self) -> None:
        self.stays_fitted, self._legend_room = True, LEGEND_ROOM
        self._arrange()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        about = about or QRectF(self.rect()).center()
        spacing = self.scene.spacing * self.view.scale
        allowed = np.clip(spacing * factor, min(SPACING_RANGE[0], spacing), max(SPACING_RANGE[1], spacing))
        self._look(self.view.zoomed(float(allowed) / spacing, about.x(), about.y()))

    def pan(self, step: QPointF) -> None:
        self._look(replace(self.view, x=self.view.x + step.x(), y=self.view.y + step.y()))

    def reveal(self, vertex: int, closely: bool = False) -> None:
        """Brings a vertex into view; `closely` also zooms in until vertices can be told apart."""
        if closely and self.radius < 4:
            self.zoom(30 / (self.scene.spacing * self.view.scale))
        elif QRectF(self.rect()).adjusted(10, 10, -10, -10).contains(self.place_of(vertex)):
            return
        self.pan(QRectF(self.rect()).center() - self.place_of(vertex))

    def release(self) -> None:
        self.settle()
        self._refine_timer.stop()
        self.context.jobs.drop(self)
        self.overlay = None

    def _look(self, view: View) -> None:
        self.view, self.stays_fitted = view, False
        self._invalidate()

    def _arrange(self) -> None:
        width, height = self.width(), self.height()
        shown = self.context.flag("legend", True)
        self._legend = legend = legend_sheet(self.scene, width - 40, screen_width) if shown else Sheet()
        self.view = replace(self.view, width=width, height=height)
        if self.stays_fitted:
            side = min(self._label_room(), width / 5)
            # Room once given is kept, or the drawing would jump to and fro in a walk-through.
            self._legend_room = max(self._legend_room, legend.height + 5)
            inner = View(width - 2 * side, height - self._legend_room)
            fitted = inner.fitted(*extent(self.scene), MARGIN, LARGEST_FITTED_SPACING / self.scene.spacing)
            self.view = replace(fitted, width=width, height=height, x=fitted.x + side)
        self._invalidate()

    def _label_room(self) -> float:
        graph = self.scene.document.graph
        if not 0 < graph.n <= MOST_IN_VIEW:
            return 0.0
        return max(screen_width(max(graph.names, key=len), 11, False) - 15, 0)

    def _invalidate(self) -> None:
        self._sheet = None
        self._refine_timer.stop()
        self.context.jobs.drop(self, "refine")
        self.update()

    def _refine(self) -> None:
        sheet, ratio = self._sheet, self._ratio
        if sheet is None:
            return

        def work(progress: Progress) -> Pixels:
            load_raster()
            return rasterise(sheet, ratio, progress)

        def show(pixels: Pixels) -> None:
            self._pixels = pixels
            self.update()

        self.context.jobs.start(self, "refine", "", work, show)

    def resizeEvent(self, event: QResizeEvent) -> None:
        # A panel that opens must not cover a part of a drawing that was in full view.
        if not self.stays_fitted and self.scene.document.graph.n <= MOST_VERTICES_ANIMATED:
            low, high = map(self.view.to_sheet, extent(self.scene))
            was_whole = np.all(low >= 0) and np.all(high <= (self.view.width, self.view.height))
            shrunk = self.width() < self.view.width or self.height() < self.view.height
            covered = np.any(high > (self.width() - MARGIN / 2, self.height() - MARGIN - LEGEND_ROOM))
            self.stays_fitted = bool(was_whole and shrunk and covered)
        self._legend_room = LEGEND_ROOM
        self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._sheet is None or self._ratio != self.devicePixelRatioF():
            self._sheet, self._ratio = self._new_sheet(), self.devicePixelRatioF()
            self._pixels, is_rough = self._drafter.draft(self._sheet, self._ratio)
            add_labels(
                self._sheet, self.scene, screen_width, "auto" if self.context.flag("labels", True) else "none"
            )
            if is_rough:
                self._refine_timer.start()
        with QPainter(self) as painter:
            painter.drawImage(0, 0, image_over(self._pixels, self._ratio, opaque=True))
            paint_texts(painter, self._sheet.texts)
            if self.overlay is not None:
                self.overlay(painter)
            self._paint_legend(painter)
            if self.hint and not self.scene.document.graph.n:
                painter.setPen(qt_colour(self.context.theme.muted))
                painter.drawText(
                    self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.hint
                )

    def _new_sheet(self) -> Sheet:
        sheet = project(self.scene, self.view, self._moved, self._selection_layers)
        add_bars(sheet, self.scene, self.view, screen_width)
        if self.context.flag("grid", False) and (step := GRID * self.view.scale) >= 8:
            sheet.shapes.insert(0, self._grid(step))
        return sheet

    def _grid(self, step: float) -> Strokes:
        view, palette = self.view, self.scene.palette
        ends = [((x, 0.0), (x, view.height)) for x in np.arange(view.x % step, view.width, step)]
        ends += [((0.0, y), (view.width, y)) for y in np.arange(view.y % step, view.height, step)]
        pairs = np.arange(2 * len(ends), dtype=np.int32).reshape(-1, 2)
        colour = mix(palette.background, palette.edge, 0.18)
        return Strokes(name="grid", colour=colour, size=1, points=np.reshape(ends, (-1, 2)), at=pairs)

    def _paint_legend(self, painter: QPainter) -> None:
        legend = self._legend
        if not legend.height:
            return
        painter.save()
        painter.translate(18, self.height() - legend.height - 10)
        painter.setPen(qt_colour(self.context.theme.line))
        painter.setBrush(qt_colour(self.scene.palette.background, 0.92))
        painter.drawRoundedRect(QRectF(-7.5, -2.5, round(legend.width) + 18, legend.height + 5), 6, 6)
        paint_shapes(painter, legend)
        paint_texts(painter, legend.texts)
        painter.restore()
