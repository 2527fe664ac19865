"""The widget that shows a scene: zooming, fitting, animation and painting. It edits nothing."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QEasingCurve, QPointF, QRectF, Qt, QTimer, QVariantAnimation
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from explorer.figure.annotations import free_text_lines
from explorer.figure.backends.painter import (
    image_over,
    load_raster,
    paint_shapes,
    paint_texts,
    qt_colour,
    rasterise,
)
from explorer.figure.backends.raster import Pixels
from explorer.figure.clearance import Clearance
from explorer.figure.labels import MOST_IN_VIEW, add_labels
from explorer.figure.maths import Backlog, hurried
from explorer.figure.palette import mix
from explorer.figure.parts import set_alone
from explorer.figure.projection import View, add_inset, extent, project, vertex_radius
from explorer.figure.routes import Routes
from explorer.figure.scene import Layer, LegendEntry, Scene
from explorer.figure.sheet import Sheet, Strokes
from explorer.figure.spacing import bounds, typical_spacing
from explorer.figure.staging import build_scene
from explorer.model.edits.appearance import GRID
from explorer.runtime.arrays import Floats, Integers
from explorer.runtime.progress import Progress, others_paused
from explorer.ui.canvas.clearing import AFTER_A_CHANGE, DURING_A_MOVE, Clearing
from explorer.ui.canvas.frames import Drafter, screen_width
from explorer.ui.canvas.legend_bar import LegendBar
from explorer.ui.canvas.name_images import NameImages
from explorer.ui.context import Context

MARGIN = 40
LEGEND_ROOM = 31
LARGEST_FITTED_SPACING = 130.0
SPACING_RANGE = (0.02, 20_000.0)  # in pixels
REFINE_MILLISECONDS = 120
PANELS_FIRST_MILLISECONDS = 10
LABEL_SECONDS = 0.002
KEPT_WHILE_ZOOMING = 0.3  # the logarithm of the zoom after which names are placed anew
FORMULA_SECONDS = 0.03
MOST_VERTICES_ANIMATED = 20_000
# A witness is brought this near, in pixels between neighbouring vertices, and gets this much room for names.
WITNESS_SPACING = (45.0, 400.0)
WITNESS_MARGIN = 70
LEGIBLE_RADIUS = (5, 8)  # the second where the rest of the graph is faded, and so not missed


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
        self._names = Sheet()  # with their leader lines, painted over the pixels
        self._placed: NameImages | None = None  # the last of those on which they were placed with care
        self._carried: NameImages | None = None  # the same, while the names merely follow their vertices
        self._pixels: Pixels = np.empty((0, 0), np.uint32)
        self._ratio, self._label_seconds = 1.0, 0.0
        self._is_moving = False
        self._drafter = Drafter()
        self._clearing = Clearing(scene)
        self._painted = scene  # another one while an entry of the legend is shown alone
        self._chosen: Integers | None = None
        self._subject: Integers | None = None  # what is fitted, if not the whole drawing
        self._earlier: tuple[View, bool] | None = None  # the view before that, and whether it was fitted
        self.legend = LegendBar(context, scene, self)
        self.legend.pointed.connect(self._show_alone)
        self._legend_room: float = LEGEND_ROOM
        self._frames: Callable[[float], Floats] | None = None
        self._animation = QVariantAnimation(self, startValue=0.0, endValue=1.0)
        self._animation.setEasingCurve(QEasingCurve.Type.InOutCubic)
        self._animation.valueChanged.connect(self._advance)
        self._animation.finished.connect(self.settle)
        self._refine_timer = QTimer(self, singleShot=True)
        self._refine_timer.timeout.connect(self._refine)
        self._frame_timer = QTimer(self, singleShot=True, interval=PANELS_FIRST_MILLISECONDS)
        self._frame_timer.timeout.connect(self._ask_for_frame)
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

    @property
    def routes(self) -> Routes:
        return self._clearing.clearance.routes

    def place_of(self, vertex: int) -> QPointF:
        return QPointF(*self.view.to_sheet(self.points[vertex]))

    def set_scene(self, scene: Scene) -> None:
        same_drawing = scene.points is self.scene.points
        if not same_drawing:
            self.settle()
            self._legend_room = LEGEND_ROOM
        if scene.document.graph is not self.scene.document.graph:
            self._selection_layers, self._chosen, self._subject = (), None, None
        self.scene = scene
        self._paint_from(scene)
        self._arrange()

    def set_selection(self, layers: tuple[Layer, ...], named: Integers) -> None:
        """The `named` vertices get their names before all others."""
        self._selection_layers, self._chosen = layers, named
        self._invalidate()

    def move_points(self, points: Floats | None) -> None:
        if points is not None or self._moved is not None:
            self._clearing.outdate(AFTER_A_CHANGE if points is None else DURING_A_MOVE)
        self._moved = points
        self._invalidate(moving=points is not None)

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
        self.stays_fitted, self._legend_room, self._subject = True, LEGEND_ROOM, None
        self._arrange()

    def remember_view(self) -> None:
        self._earlier = self._earlier or (self.view, self.stays_fitted)

    def show_subject(self) -> None:
        """Brings what the marks are about into view, large enough to read, unless it is so already."""
        subject, view = self.scene.subject, self.view
        if self.scene.inset is not None:  # only the whole drawing has it in view
            subject, self.stays_fitted = subject[:0], True
        if len(subject):
            low, high = (view.to_sheet(corner) for corner in bounds(self.scene.points[subject]))
            # A caption is about to take some of the height.
            is_in_view = np.all(low > 10) and np.all(high < (view.width - 10, view.height - 80))
            is_whole = self.stays_fitted and self._subject is None
            if self.radius >= LEGIBLE_RADIUS[bool(self.scene.faded.any())] and (
                is_whole or (is_in_view and self._subject is None)
            ):
                return
            self.stays_fitted = True
        self._subject = subject if len(subject) else None
        self._arrange()

    def look_back(self) -> None:
        """Returns to the remembered view, if a witness or its drawing took it away."""
        earlier, self._earlier = self._earlier, None
        if earlier is not None and (self._subject is not None or self.stays_fitted):
            (self.view, self.stays_fitted), self._subject, self._legend_room = earlier, None, LEGEND_ROOM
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
        self._frame_timer.stop()
        self.context.jobs.drop(self)
        self.overlay = None

    def _look(self, view: View) -> None:
        if view.scale != self.view.scale or not self._clearing.clearance.is_whole:
            self._clearing.outdate(0)
        self.view, self.stays_fitted = view, False
        self._invalidate(moving=True)

    def _arrange(self) -> None:
        width, height = self.width(), self.height()
        with hurried(FORMULA_SECONDS) as backlog:
            taken = self.legend.arrange(self.scene, width, height)
        self._typeset_later(backlog)
        self.view = replace(self.view, width=width, height=height - taken)
        if self.stays_fitted:
            side = min(self._label_room(), width / 9)
            # Room once given is kept, or the drawing would jump to and fro in a walk-through.
            self._legend_room = max(self._legend_room, taken)
            fitted = self._fitted(View(width - 2 * side, height - self._legend_room))
            self.view = replace(self.view, scale=fitted.scale, x=fitted.x + side, y=fitted.y)
        self._clearing.outdate(AFTER_A_CHANGE)
        self._invalidate()

    def _fitted(self, room: View) -> View:
        scene = self.scene
        whole = room.fitted(*extent(scene), MARGIN, LARGEST_FITTED_SPACING / scene.spacing)
        if self._subject is None:
            return whole
        points = scene.points[self._subject]
        closest = np.clip(typical_spacing(points), scene.spacing * np.divide(*WITNESS_SPACING), scene.spacing)
        near = room.fitted(*bounds(points), WITNESS_MARGIN, WITNESS_SPACING[0] / closest)
        return near if near.scale > 1.2 * whole.scale else whole

    def _show_alone(self, entry: LegendEntry | None) -> None:
        scene, routes = self.scene, self.routes
        self._paint_from(scene)

        if entry is None or entry.mark is None or entry.members is None:
            return
        marks = tuple(mark for mark in scene.marks if mark not in scene.regions)
        chosen = partial(set_alone, scene.graph, marks, entry.mark, entry.members)

        def work(_: Progress) -> Scene:
            alone = build_scene(scene.document, chosen(), scene.palette)
            alone.bent, alone.scale = routes, scene.scale  # so that the edges stay as they are
            return alone

        self.context.jobs.start(self, "alone", "", work, self._paint_from)

    def _paint_from(self, scene: Scene) -> None:
        self.context.jobs.drop(self, "alone")
        self._painted, self._placed = scene, None
        self._clearing.scene_changed(scene)
        self._invalidate()

    def _label_room(self) -> float:
        """For the names and texts at the far left and right."""
        scene, (low, high) = self.scene, extent(self.scene)

        def is_outermost(x: float) -> bool:
            return bool(min(x - low[0], high[0] - x) <= (high[0] - low[0]) / 10)

        places = scene.points[:, 0].tolist() if scene.graph.n <= MOST_IN_VIEW else []
        with hurried(0):
            names = [scene.name(vertex, screen_width) for vertex, x in enumerate(places) if is_outermost(x)]
            texts = [text.text for text in scene.document.texts if is_outermost(text.at[0])]
            lines = [line for text in texts for line in free_text_lines(scene, text, screen_width)]
        widths = [line.width * scene.type_size(line) for line in (*names, *lines)]
        return max([15, *widths[: len(names)], *(width / 2 for width in widths[len(names) :])]) - 15

    def _invalidate(self, moving: bool = False) -> None:
        self._sheet, self._is_moving = None, moving
        self._refine_timer.stop()
        self.context.jobs.drop(self, "refine")
        if moving or len(self._names.points) <= MOST_VERTICES_ANIMATED:
            self._ask_for_frame()
        elif not self._frame_timer.isActive():
            # A slow frame gets a turn of the event loop to itself. Until then the last one stays.
            self._frame_timer.start()

    def _ask_for_frame(self) -> None:
        self._frame_timer.stop()
        self.update(0, 0, self.width(), round(self.view.height))

    def _refine(self) -> None:
        sheet, ratio = self._sheet, self._ratio
        if sheet is None:
            return
        if self._clearing.patience is not None:
            self.context.jobs.start(
                self, "refine", "", self._clearing.job(self.view, self._moved), self._take_clearance
            )
            return
        if self._is_moving and self._label_seconds > LABEL_SECONDS:
            self._invalidate()
            return

        def work(progress: Progress) -> Pixels:
            load_raster()
            return rasterise(sheet, ratio, progress)

        def show(pixels: Pixels) -> None:
            self._pixels = pixels
            self.update()

        self.context.jobs.start(self, "refine", "", work, show)

    def _take_clearance(self, found: tuple[Clearance, float]) -> None:
        self._clearing.take(found)
        self._invalidate()

    def resizeEvent(self, event: QResizeEvent) -> None:
        # A panel that opens must not cover a part of a drawing that was in full view.
        if not self.stays_fitted and self.scene.document.graph.n <= MOST_VERTICES_ANIMATED:
            low, high = map(self.view.to_sheet, extent(self.scene))
            was_whole = np.all(low >= 0) and np.all(high <= (self.view.width, self.view.height))
            shrunk = self.width() < self.view.width or self.height() < event.oldSize().height()
            covered = np.any(high > (self.width() - MARGIN / 2, self.height() - MARGIN - LEGEND_ROOM))
            self.stays_fitted = bool(was_whole and shrunk and covered)
        self._legend_room = LEGEND_ROOM
        self._arrange()

    @property
    def sheet(self) -> Sheet:
        """The places, outlines and texts that are on the screen, or will be with the next frame."""
        if self._sheet is None or self._ratio != self.devicePixelRatioF():
            with hurried(FORMULA_SECONDS) as backlog:
                self._sheet, self._ratio = self._new_sheet(), self.devicePixelRatioF()
                self._pixels, is_rough = self._drafter.draft(self._sheet, self._ratio)
                self._add_labels(self._sheet)
            self._typeset_later(backlog)
            if is_rough or self._carried or self._clearing.patience is not None:
                self._refine_timer.start(
                    0 if self._clearing.patience == AFTER_A_CHANGE else REFINE_MILLISECONDS
                )
        return self._names

    def _typeset_later(self, backlog: Backlog) -> None:
        if backlog.waiting and not self.context.jobs.is_running(self, "formulas"):
            self.context.jobs.start(self, "formulas", "", backlog.typeset, lambda _: self._arrange())

    def paintEvent(self, event: QPaintEvent) -> None:
        with others_paused(), QPainter(self) as painter:
            if is_waiting := self._frame_timer.isActive():
                painter.fillRect(self.rect(), qt_colour(self.scene.palette.background))
            names = self._names if is_waiting else self.sheet
            painter.drawImage(0, 0, image_over(self._pixels, self._ratio, opaque=True))
            if self._carried:
                self._carried.paint(painter, names)
            else:
                paint_shapes(painter, names)
                paint_texts(painter, names.texts)
            if self.overlay is not None:
                self.overlay(painter)
            if self.hint and not self.scene.document.graph.n:
                painter.setPen(qt_colour(self.context.theme.muted))
                painter.drawText(
                    self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.hint
                )

    def _add_labels(self, sheet: Sheet) -> None:
        """On the move the names keep their earlier places, if finding them is slow."""
        earlier, started = self._placed and self._placed.placed, time.thread_time()
        is_hasty = self._is_moving and self._label_seconds > LABEL_SECONDS
        if not (is_hasty and earlier and abs(np.log(sheet.scale / earlier.scale)) < KEPT_WHILE_ZOOMING):
            earlier = None
        mode = "auto" if self.context.flag("labels", True) else "none"
        self._names = replace(sheet, shapes=[], texts=list(sheet.texts))
        add_labels(self._names, self._painted, screen_width, mode, self._chosen, True, earlier)
        self._carried = None if earlier is None else self._placed
        if earlier is None:
            self._placed = NameImages(self._names, self._ratio)
            self._label_seconds = time.thread_time() - started

    def _new_sheet(self) -> Sheet:
        clearance = self._clearing.for_frame(self.view, self._moved)
        sheet = project(self._painted, self.view, clearance, self._moved, self._selection_layers)
        add_inset(sheet, self._painted, self.view, screen_width)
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
