"""The canvas: what mouse and keyboard do to the drawing."""

from dataclasses import replace
from enum import Enum
from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QCursor,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPen,
    QWheelEvent,
)

from explorer.figure.backends.painter import qt_colour
from explorer.figure.scene import Scene
from explorer.model.edits import appearance
from explorer.model.edits.changes import Item, Selection
from explorer.runtime.arrays import Floats
from explorer.ui.canvas import gestures
from explorer.ui.canvas.following import follower
from explorer.ui.canvas.gestures import Gesture
from explorer.ui.canvas.picking import Picker
from explorer.ui.canvas.surface import LINE_REACH, RIM_WIDTH, Surface
from explorer.ui.open_graph import OpenGraph

HINT = (
    "Double-click to make a vertex. Drag from its rim to make an edge.\nOr drop a file here, or paste graph6."
)
# In a larger graph a drag mostly means a box, so only a selected edge bends, and only such a label moves.
MOST_EDGES_GRABBED = 150
DRAG_THRESHOLD = 4
ZOOM_PER_NOTCH = 1.2
EXTENDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
TAKING_THE_LABEL = Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.ControlModifier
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


class Canvas(Surface):
    hovered = Signal(int)  # a vertex, or -1
    clicked_empty = Signal(object)  # a point of the drawing
    clicked_vertex = Signal(int)  # of the graph on show, which need not be the document's
    menu_requested = Signal(QPoint)

    def __init__(self, model: OpenGraph, scene: Scene) -> None:
        super().__init__(model, scene)
        self.tool = Tool.SELECT
        self.hint = "Drawing…"  # until the first scene comes
        self.overlay = self._paint_pointer
        self.menu_point: Floats | None = None
        self.picks_faces = False  # then an edge takes Shift or the right button, as faces are thin
        self._gesture: Gesture | None = None
        self._pressed = self._pointer = QPointF()
        self._under: tuple[int, bool] | None = None  # a vertex, and whether the pointer is on its rim
        self._space_held = False
        self.installEventFilter(self)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Graph canvas")

    def show_scene(self, scene: Scene, picker: Picker) -> None:
        if scene.points is not self.scene.points or scene.document.graph is not self.scene.document.graph:
            self._gesture = self._under = None
        self.picker, self.hint, scene.scale = picker, HINT, self.context.enlargement
        self.set_scene(scene)
        self.show_selection()

    def release(self) -> None:
        self._gesture = None
        self.field.finish(keeping=False)
        super().release()

    def take_point(self, at_pointer: bool = False) -> Floats:
        """Where something new goes: where the context menu was opened, else at the pointer or a free spot."""
        point, self.menu_point = self.menu_point, None
        if point is None and at_pointer and self.rect().contains(place := self.mapFromGlobal(QCursor.pos())):
            return self.in_drawing(QPointF(place))
        return self.free_point() if point is None else point

    def _vertex_or_text_at(self, place: QPointF) -> tuple[int | None, Item | None]:
        """At most one of the two. A label comes before the outer half of a rim."""
        vertex, text = self.vertex_at(place), self.text_at(place) if self.tool is Tool.SELECT else None
        if vertex is None or (text and self.distance(vertex, place) > self.radius_of(vertex) + RIM_WIDTH / 2):
            return None, text
        return vertex, None

    def _line_at(self, place: QPointF) -> Item | None:
        if (edge := self.edge_at(place)) is not None:
            return Item("edge", edge)
        return None if (region := self.region_at(place)) is None else Item("region", region)

    def item_at(self, place: QPointF) -> Item | None:
        vertex, text = self._vertex_or_text_at(place)
        return text or self._line_at(place) if vertex is None else Item("vertex", vertex)

    def _edge_in_the_way(self, place: QPointF) -> Item | None:
        """A new vertex that touched an edge would seem to subdivide it."""
        edge = self.edge_at(place, max(self.radius + 2, LINE_REACH))
        return None if edge is None else Item("edge", edge)

    def _can_grab(self, item: Item) -> bool:
        is_easy = item.kind in ("text", "region") or self.model.graph.m <= MOST_EDGES_GRABBED
        return self.editable and self.tool is Tool.SELECT and (is_easy or item in self.model.selection)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._gesture is not None:
            return
        self.field.finish()
        self._pressed = self._pointer = event.position()
        left = event.button() == Qt.MouseButton.LeftButton
        if event.button() == Qt.MouseButton.MiddleButton or (
            left and (self.tool is Tool.PAN or self._space_held)
        ):
            self._gesture = Gesture(drag=lambda place: self.pan(place - self._pointer))
        elif left:
            self._gesture = self._gesture_at(event.position(), event.modifiers())

    def _gesture_at(self, place: QPointF, keys: Qt.KeyboardModifier) -> Gesture:
        (vertex, text), extend = self._vertex_or_text_at(place), bool(keys & EXTENDING)
        if vertex is not None:
            item = Item("vertex", vertex)
            if not self.editable:
                gesture = Gesture()
            elif keys & TAKING_THE_LABEL:
                gesture = gestures.placing_label(self, vertex)
            elif self.is_on_rim(vertex, place) or self.tool is Tool.EDGE:
                gesture = replace(gestures.joining(self, vertex), drag=self._hover)
            else:
                gesture = gestures.moving(self, item, place)
            return replace(gesture, click=partial(self._click_vertex, item, extend))
        found = text or (None if self.picks_faces and not extend else self._line_at(place))
        if found is None or extend or not self._can_grab(found):
            gesture = gestures.boxing(self, place, extend)
        elif found.kind == "vertex":
            gesture = gestures.placing_label(self, found.index)
        elif found.kind == "edge":
            gesture = gestures.bending(self, found.index)
        else:
            gesture = gestures.moving(self, found, place)
        return replace(gesture, click=partial(self._click, found, place, extend))

    def _choose(self, item: Item | None, extend: bool) -> None:
        kept = self.model.selection if extend else Selection()
        self.model.select(kept if item is None else kept.toggled(item))

    def _click_vertex(self, item: Item, extend: bool) -> None:
        if self.shows_own_graph:
            self._choose(item, extend)
        self.clicked_vertex.emit(item.index)

    def _click(self, item: Item | None, place: QPointF, extend: bool) -> None:
        if self.tool is Tool.VERTEX and self.editable and (item := self._edge_in_the_way(place)) is None:
            self.add_vertex(self.in_drawing(place))
            return
        self._choose(item, extend)
        if item is None:
            self.clicked_empty.emit(self.in_drawing(place))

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
            self.end_preview()
            self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers() & EXTENDING
        if not plain or self.tool is not Tool.SELECT or not self.editable:
            self.mousePressEvent(event)
        elif (item := self.item_at(event.position()) or self._edge_in_the_way(event.position())) is None:
            self.add_vertex(self.in_drawing(event.position()))
        else:
            # Two quick presses may as well be a click followed by a drag.
            self.mousePressEvent(event)
            if self._gesture is not None:
                self._gesture.click = partial(self.type_text, item)

    def _hover(self, place: QPointF | None) -> None:
        vertex, text = (None, None) if place is None else self._vertex_or_text_at(place)
        before = self._under
        self._under = None if vertex is None or place is None else (vertex, self.is_on_rim(vertex, place))
        shape = Qt.CursorShape
        if self.tool is Tool.PAN or self._space_held:
            self.setCursor(shape.OpenHandCursor)
        elif self._under is not None and self.editable:
            self.setCursor(
                shape.CrossCursor if self._under[1] or self.tool is Tool.EDGE else shape.SizeAllCursor
            )
        elif self.tool is Tool.VERTEX:
            self.setCursor(shape.CrossCursor)
        else:
            is_small = self.model.graph.m <= MOST_EDGES_GRABBED
            item = text or (self._line_at(place) if place is not None and is_small else None)
            self.setCursor(shape.PointingHandCursor if item and self._can_grab(item) else shape.ArrowCursor)
        if before != self._under:
            self.update()
        if (before and before[0]) != vertex:
            self.hovered.emit(-1 if vertex is None else vertex)

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def _paint_pointer(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.paint_selection(painter)
        if self._under is not None and self.editable:
            vertex, on_rim = self._under
            radius = self.radius_of(vertex) + RIM_WIDTH / 2
            painter.setPen(
                QPen(qt_colour(self.scene.palette.selection, 0.55 if on_rim else 0.2), RIM_WIDTH - 2)
            )
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(self.place_of(vertex), radius, radius)
        if self._gesture is not None and self._gesture.dragging:
            self._gesture.paint(painter, self._pointer)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.field.finish()
        # Only a touchpad tells when a gesture begins and ends. Its two fingers pan, and a pinch zooms.
        by_fingers = event.phase() != Qt.ScrollPhase.NoScrollPhase
        if by_fingers and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.pan(QPointF(event.pixelDelta()))
        else:
            self.zoom(ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120), event.position())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # With `event` overridden instead, PySide crashes on an exception in any other handler.
        if (
            isinstance(event, QNativeGestureEvent)
            and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
        ):
            self.zoom(1 + event.value(), event.position())
            return True
        return False

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_point = None
        if event.reason() == QContextMenuEvent.Reason.Mouse and self.shows_own_graph:
            item = self.item_at(QPointF(event.pos()))
            if item is None:
                self.menu_point = self.in_drawing(QPointF(event.pos()))
            if item is None or item not in self.model.selection:
                self._choose(item, extend=False)
        self.menu_requested.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._space_held = True
            self._hover(None)
        elif event.key() == Qt.Key.Key_Escape and self._gesture is not None:
            self._abandon_gesture()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and (item := self.model.selection.only):
            self.type_text(item)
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
            self.end_preview()
            self.settle()

    def _nudge(self, x: int, y: int, far: bool) -> None:
        if not (len(self.model.selection.vertices) or self.model.selection.texts) or not self.editable:
            self.pan(QPointF(-x, -y) * (160 if far else 40))
            return
        step = (appearance.GRID if self.context.flag("grid", False) else 4 / self.view.scale) * (
            5 if far else 1
        )
        shift = appearance.shifted(x * step, y * step)
        self.edit(
            lambda document, selection: appearance.arrange(document, selection, "Nudge", shift),
            follower(self),
        )
