"""The canvas: what mouse and keyboard do to the drawing."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPen,
    QWheelEvent,
)

from explorer.figure.backends.painter import qt_colour
from explorer.figure.scene import Scene
from explorer.model.edits import appearance, structure
from explorer.model.edits.changes import Item, Selection
from explorer.model.style import SIZE
from explorer.runtime.arrays import Floats
from explorer.ui.canvas.picking import Picker
from explorer.ui.canvas.view import SceneView
from explorer.ui.open_graph import OpenGraph

HINT = (
    "Double-click to make a vertex. Drag from its rim to make an edge.\nOr drop a file here, or paste graph6."
)
RIM_WIDTH = 8.0
EDGE_REACH = 5.0
SMALLEST_RADIUS_WITH_RIM = 5.0
DRAG_THRESHOLD = 4
ZOOM_PER_NOTCH = 1.2
EXTENDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Tool(Enum):
    SELECT = "select"
    VERTEX = "vertex"
    EDGE = "edge"
    PAN = "pan"


@dataclass
class _Gesture:
    """What one press of a button goes on to do."""

    click: Callable[[], object] = lambda: None
    drag: Callable[[QPointF], object] = lambda _: None
    drop: Callable[[QPointF], object] = lambda _: None
    paint: Callable[[QPainter], object] = lambda _: None
    dragging: bool = False


class Canvas(SceneView):
    hovered = Signal(int)  # a vertex, or -1
    clicked_empty = Signal(object)  # a point of the drawing
    clicked_vertex = Signal(int)  # of the graph on show, which need not be the document's
    rename_requested = Signal()
    menu_requested = Signal(QPoint)

    def __init__(self, model: OpenGraph, scene: Scene) -> None:
        super().__init__(model.context, scene)
        self.model = model
        self.tool = Tool.SELECT
        self.picker = Picker(scene.points)
        self.hint = "Drawing…"  # until the first scene comes
        self.overlay = self._paint_pointer
        self.menu_point: Floats | None = None
        self.picks_faces = False  # then an edge takes Shift or the right button, as faces are thin
        self._gesture: _Gesture | None = None
        self._pressed = self._pointer = QPointF()
        self._under: tuple[int, bool] | None = None
        self._space_held = False
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Graph canvas")

    @property
    def shows_own_graph(self) -> bool:
        return self.scene.document.graph is self.model.graph

    @property
    def editable(self) -> bool:
        """Not while an explanation brings its own drawing, or the scene lags behind the document."""
        return self.shows_own_graph and self.scene.points is self.model.document.points

    def show_scene(self, scene: Scene, picker: Picker) -> None:
        if scene.points is not self.scene.points or scene.document.graph is not self.scene.document.graph:
            self._gesture = self._under = None
        self.picker, self.hint = picker, HINT
        self.set_scene(scene)
        self.show_selection()

    def show_selection(self) -> None:
        self.set_selection(self.model.selection if self.shows_own_graph else Selection())

    def release(self) -> None:
        self._gesture = None
        super().release()

    def add_vertex(self, point: Floats, joined_to: tuple[int, ...] = ()) -> None:
        self.stays_fitted = False
        place = self._snapped(point)
        self.model.edit(lambda document, _: structure.add_vertex(document, place, joined_to))

    def free_point(self) -> Floats:
        """An empty spot near the selection or the middle, for drawing by keyboard."""
        chosen = self.model.selection.vertices
        middle = (
            self.model.document.points[chosen[-1]]
            if len(chosen)
            else self._in_drawing(QRectF(self.rect()).center())
        )
        step = 70 / self.view.scale
        for turn in range(200):
            point = middle + step * math.ceil(turn / 6) * np.array(
                [math.cos(turn * 1.05), math.sin(turn * 1.05)]
            )
            nearest = self.picker.nearest(point)
            if nearest is None or nearest[1] > 0.7 * step:
                break
        return np.asarray(point)

    def _snapped(self, points: Floats) -> Floats:
        return appearance.snapped(points) if self.context.flag("grid", False) else points

    def _in_drawing(self, place: QPointF) -> Floats:
        return self.view.to_drawing(place.x(), place.y())

    def _radius_of(self, vertex: int) -> float:
        return self.radius * float(self.scene.document[SIZE][vertex])

    def _vertex_at(self, place: QPointF) -> tuple[int, bool] | None:
        """The vertex there, and whether the place is on its rim."""
        nearest = self.picker.nearest(self._in_drawing(place))
        if nearest is None:
            return None
        vertex, distance, radius = nearest[0], nearest[1] * self.view.scale, self._radius_of(nearest[0])
        if radius < SMALLEST_RADIUS_WITH_RIM:
            return (vertex, False) if distance <= SMALLEST_RADIUS_WITH_RIM + 1 else None
        return (vertex, distance > max(radius - 2, 5)) if distance <= radius + RIM_WIDTH else None

    def _edge_at(self, place: QPointF) -> int | None:
        if self.radius < 1.5 or not self.shows_own_graph:
            return None
        return self.picker.edge_at(
            self.model.graph, self.routes, self._in_drawing(place), EDGE_REACH / self.view.scale
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._gesture is not None:
            return
        self._pressed = self._pointer = event.position()
        left = event.button() == Qt.MouseButton.LeftButton
        if event.button() == Qt.MouseButton.MiddleButton or (
            left and (self.tool is Tool.PAN or self._space_held)
        ):
            self._gesture = _Gesture(drag=lambda place: self.pan(place - self._pointer))
        elif left:
            self._gesture = self._gesture_at(event.position(), bool(event.modifiers() & EXTENDING))

    def _gesture_at(self, place: QPointF, extend: bool) -> _Gesture:
        under = self._vertex_at(place)
        if under is None:
            return self._on_empty_space(place, extend)
        vertex, on_rim = under

        def click() -> None:
            if self.shows_own_graph:
                self.model.select(
                    (self.model.selection if extend else Selection()).toggled(Item("vertex", vertex))
                )
            self.clicked_vertex.emit(vertex)

        if not self.editable:
            return _Gesture(click)
        return (
            self._joining(vertex, click) if on_rim or self.tool is Tool.EDGE else self._moving(vertex, click)
        )

    def _on_empty_space(self, start: QPointF, extend: bool) -> _Gesture:
        model, corner = self.model, self._in_drawing(start)

        def click() -> None:
            if self.tool is Tool.VERTEX and self.editable:
                self.add_vertex(corner)
                return
            edge = None if self.picks_faces and not extend else self._edge_at(start)
            kept = model.selection if extend else Selection()
            model.select(kept if edge is None else kept.toggled(Item("edge", edge)))
            if edge is None:
                self.clicked_empty.emit(corner)

        def drop(place: QPointF) -> None:
            if self.shows_own_graph:
                inside = self.picker.within(corner, self._in_drawing(place))
                before = model.selection if extend else Selection()
                model.select(Selection.of(np.union1d(before.vertices, inside), before.edges))

        def paint(painter: QPainter) -> None:
            painter.setPen(qt_colour(self.scene.palette.selection))
            painter.setBrush(qt_colour(self.scene.palette.selection, 0.12))
            painter.drawRect(QRectF(QPointF(*self.view.to_sheet(corner)), self._pointer).normalized())

        return _Gesture(click, drop=drop, paint=paint)

    def _moving(self, vertex: int, click: Callable[[], None]) -> _Gesture:
        resting, grabbed = self.scene.points, self._in_drawing(self._pressed)
        chosen = self.model.selection.vertices
        vertices = chosen if vertex in chosen else np.array([vertex])
        moved = resting.copy()

        def drag(place: QPointF) -> None:
            if vertex not in self.model.selection.vertices:
                self.model.select(Selection.of([vertex], ordered=True))
            target = self._snapped(resting[vertex] + self._in_drawing(place) - grabbed)
            moved[vertices] = resting[vertices] + (target - resting[vertex])
            self.stays_fitted = False
            self.move_points(moved)

        def drop(place: QPointF) -> None:
            drag(place)
            if np.array_equal(moved[vertex], resting[vertex]):
                self.settle()
            self.model.edit(lambda document, _: appearance.move(document, vertices, moved[vertices]))

        return _Gesture(click, drag, drop)

    def _joining(self, vertex: int, click: Callable[[], None]) -> _Gesture:
        def drop(place: QPointF) -> None:
            under = self._vertex_at(place)
            if under is None:
                self.add_vertex(self._in_drawing(place), (vertex,))
            else:
                self.model.edit(lambda document, _: structure.add_edges(document, [(vertex, under[0])]))

        def paint(painter: QPainter) -> None:
            painter.setPen(QPen(qt_colour(self.scene.palette.selection), 2))
            painter.drawLine(
                self.place_of(vertex), self._pointer if self._under is None else self.place_of(self._under[0])
            )

        return _Gesture(click, self._hover, drop, paint)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place, gesture = event.position(), self._gesture
        if gesture is None:
            self._hover(place)
        elif gesture.dragging or (place - self._pressed).manhattanLength() > DRAG_THRESHOLD:
            gesture.dragging = True
            gesture.drag(place)
            self._pointer = place
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, self._gesture = self._gesture, None
        if gesture is not None:
            if gesture.dragging:
                gesture.drop(event.position())
            else:
                gesture.click()
            self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers() & EXTENDING
        if not plain or self.tool is not Tool.SELECT or not self.editable:
            self.mousePressEvent(event)
        elif self._vertex_at(event.position()) is None:
            self.add_vertex(self._in_drawing(event.position()))
        else:
            # Two quick presses may as well be a click followed by a drag.
            self.mousePressEvent(event)
            if self._gesture is not None:
                self._gesture.click = self.rename_requested.emit

    def _hover(self, place: QPointF | None) -> None:
        before, self._under = self._under, None if place is None else self._vertex_at(place)
        shape = Qt.CursorShape
        if self.tool is Tool.PAN or self._space_held:
            self.setCursor(shape.OpenHandCursor)
        elif self._under is None or not self.editable:
            self.setCursor(shape.CrossCursor if self.tool is Tool.VERTEX else shape.ArrowCursor)
        else:
            self.setCursor(
                shape.CrossCursor if self._under[1] or self.tool is Tool.EDGE else shape.SizeAllCursor
            )
        if before != self._under:
            self.update()
        if (before and before[0]) != (self._under and self._under[0]):
            self.hovered.emit(-1 if self._under is None else self._under[0])

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def _paint_pointer(self, painter: QPainter) -> None:
        if self._under is not None and self.editable:
            vertex, on_rim = self._under
            radius = self._radius_of(vertex) + RIM_WIDTH / 2
            painter.setPen(
                QPen(qt_colour(self.scene.palette.selection, 0.55 if on_rim else 0.2), RIM_WIDTH - 2)
            )
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(self.place_of(vertex), radius, radius)
        if self._gesture is not None and self._gesture.dragging:
            self._gesture.paint(painter)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Only a touchpad tells when a gesture begins and ends. Its two fingers pan, and a pinch zooms.
        by_fingers = event.phase() != Qt.ScrollPhase.NoScrollPhase
        if by_fingers and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.pan(QPointF(event.pixelDelta()))
        else:
            self.zoom(ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120), event.position())

    def event(self, event: QEvent) -> bool:
        if (
            isinstance(event, QNativeGestureEvent)
            and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
        ):
            self.zoom(1 + event.value(), event.position())
            return True
        return super().event(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_point = None
        if event.reason() == QContextMenuEvent.Reason.Mouse and self.shows_own_graph:
            place, chosen = QPointF(event.pos()), self.model.selection
            if (under := self._vertex_at(place)) is not None:
                chosen = chosen if under[0] in chosen.vertices else Selection.of([under[0]], ordered=True)
            elif (edge := self._edge_at(place)) is not None:
                chosen = chosen if edge in chosen.edges else Selection.of(edges=[edge])
            else:
                chosen, self.menu_point = Selection(), self._in_drawing(place)
            self.model.select(chosen)
        self.menu_requested.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._space_held = True
            self._hover(None)
        elif event.key() == Qt.Key.Key_Escape and self._gesture is not None:
            self._abandon_gesture()
        elif event.key() in ARROWS:
            self._nudge(*ARROWS[event.key()], far=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False
            self._hover(None)

    def focusOutEvent(self, event: QEvent) -> None:
        # A menu or a dialog that opens takes the release of the key or the button.
        self._space_held = False
        self._abandon_gesture()

    def _abandon_gesture(self) -> None:
        if self._gesture is not None:
            self._gesture = None
            self.settle()

    def _nudge(self, x: int, y: int, far: bool) -> None:
        if not len(self.model.selection.vertices) or not self.editable:
            self.pan(QPointF(-x, -y) * (160 if far else 40))
            return
        step = (appearance.GRID if self.context.flag("grid", False) else 4 / self.view.scale) * (
            5 if far else 1
        )
        shift = appearance.shifted(x * step, y * step)
        self.stays_fitted = False
        self.model.edit(lambda document, selection: appearance.arrange(document, selection, "Nudge", shift))
