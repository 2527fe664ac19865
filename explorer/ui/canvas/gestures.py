"""What a drag does, by what it started on."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from explorer.figure.backends.painter import qt_colour
from explorer.figure.routes import bent_routes
from explorer.model.document import Document
from explorer.model.edits import appearance, labelling, structure
from explorer.model.edits.changes import Edit, Item, Selection
from explorer.model.edits.styling import MOST_BEND
from explorer.model.style import BEND
from explorer.runtime.arrays import Floats
from explorer.ui.canvas.picking import distances_to
from explorer.ui.canvas.surface import Surface
from explorer.ui.open_graph import EditMaker

BEND_STEP = 5  # degrees
BEND_CLEARANCE = 4  # pixels between a bent edge and a vertex that it passes
MOST_VERTICES_AVOIDED = 150


@dataclass
class Gesture:
    """What one press of a button goes on to do. All but `click` are told where the pointer is."""

    click: Callable[[], object] = lambda: None
    drag: Callable[[QPointF], object] = lambda _: None
    drop: Callable[[QPointF], object] = lambda _: None
    paint: Callable[[QPainter, QPointF], object] = lambda *_: None
    dragging: bool = False


def boxing(canvas: Surface, start: QPointF, extend: bool) -> Gesture:
    model, corner = canvas.model, canvas.in_drawing(start)

    def drop(place: QPointF) -> None:
        if not canvas.shows_own_graph:
            return
        opposite, before = canvas.in_drawing(place), model.selection if extend else Selection()
        box = QRectF(QPointF(*corner), QPointF(*opposite)).normalized()
        texts = {index for index, text in enumerate(model.document.texts) if box.contains(*text.at)}
        vertices = np.union1d(before.vertices, canvas.picker.within(corner, opposite))
        model.select(
            replace(before, vertices=vertices, ordered=False, texts=tuple(sorted({*before.texts, *texts})))
        )

    def paint(painter: QPainter, place: QPointF) -> None:
        painter.setPen(qt_colour(canvas.scene.palette.selection))
        painter.setBrush(qt_colour(canvas.scene.palette.selection, 0.12))
        painter.drawRect(QRectF(QPointF(*canvas.view.to_sheet(corner)), place).normalized())

    return Gesture(drop=drop, paint=paint)


def moving(canvas: Surface, item: Item, start: QPointF) -> Gesture:
    """A vertex or a text takes the rest of the selection along; a region takes its vertices."""
    model, document, resting = canvas.model, canvas.model.document, canvas.scene.points
    chosen = model.selection if item in model.selection else Selection().toggled(item)
    members = (
        np.flatnonzero(document[document.regions[item.index]]) if item.kind == "region" else chosen.vertices
    )
    moved, grabbed = Selection(members, texts=chosen.texts), canvas.in_drawing(start)
    points = resting.copy()

    def step_to(place: QPointF) -> Floats:
        step = canvas.in_drawing(place) - grabbed
        if item.kind == "text":
            return step
        anchor = resting[item.index if item.kind == "vertex" else members[0]]
        return np.asarray(canvas.snapped(anchor + step) - anchor)

    def shift(what: Selection, step: Floats) -> EditMaker:
        return lambda document, _: appearance.arrange(document, what, "Move", appearance.shifted(*step))

    def drag(place: QPointF) -> None:
        if item not in model.selection:
            model.select(chosen)
        step, canvas.stays_fitted = step_to(place), False
        if moved.texts:
            canvas.preview(shift(Selection(texts=moved.texts), step))
        if len(members):
            points[members] = resting[members] + step
            canvas.move_points(points)

    def drop(place: QPointF) -> None:
        drag(place)
        if not step_to(place).any():
            canvas.settle()
        canvas.edit(shift(moved, step_to(place)))

    return Gesture(drag=drag, drop=drop)


def joining(canvas: Surface, vertex: int) -> Gesture:
    def drop(place: QPointF) -> None:
        other = canvas.vertex_at(place)
        if other is None:
            canvas.add_vertex(canvas.in_drawing(place), (vertex,))
        else:
            canvas.model.edit(lambda document, _: structure.add_edges(document, [(vertex, other)]))

    def paint(painter: QPainter, place: QPointF) -> None:
        other = canvas.vertex_at(place)
        painter.setPen(QPen(qt_colour(canvas.scene.palette.selection), 2))
        painter.drawLine(canvas.place_of(vertex), place if other is None else canvas.place_of(other))

    return Gesture(drop=drop, paint=paint)


def placing_label(canvas: Surface, vertex: int) -> Gesture:
    """To one of eight sides, or inside. The labels of the other selected vertices do the same."""
    chosen = canvas.model.selection.vertices
    vertices = chosen if vertex in chosen else np.array([vertex])

    def side_at(place: QPointF) -> int:
        if canvas.distance(vertex, place) < max(canvas.radius_of(vertex), 5):
            return appearance.INSIDE
        return appearance.side_towards(*(place - canvas.place_of(vertex)).toTuple())

    def place_at(place: QPointF, document: Document, _: Selection) -> Edit | None:
        return labelling.place_labels(document, vertices, side_at(place))

    def paint(painter: QPainter, place: QPointF) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        for side, step in enumerate(appearance.COMPASS * (canvas.radius_of(vertex) + 4), appearance.NORTH):
            painter.setBrush(qt_colour(canvas.scene.palette.selection, 1 if side == side_at(place) else 0.35))
            painter.drawEllipse(canvas.place_of(vertex) + QPointF(*step), 2.5, 2.5)

    return replace(_previewed(canvas, Item("vertex", vertex), place_at), paint=paint)


def bending(canvas: Surface, edge: int) -> Gesture:
    """The edge takes the bend that comes nearest to the pointer, of those that touch no vertex."""
    pair, points = canvas.model.graph.edges[edge], canvas.view.to_sheet(canvas.scene.points)
    bends = np.arange(-MOST_BEND, MOST_BEND + 1, BEND_STEP, dtype=np.float64)
    # Each bend gets its own copy of the two ends.
    pairs, view = np.arange(2 * len(bends), dtype=np.int32).reshape(-1, 2), canvas.view
    arcs = bent_routes(pairs, bends).curves(np.tile(points[pair], (len(bends), 1)), pairs)
    others, is_free = (
        np.setdiff1d(np.flatnonzero(canvas.sheet.shows(points)), pair),
        np.ones(len(bends), bool),
    )
    if len(others) <= MOST_VERTICES_AVOIDED:
        room = canvas.scene.body(others, canvas.radius)[:, None] + BEND_CLEARANCE
        # A straight edge finds its own way round.
        is_free = (bends == 0) | (distances_to(arcs, points[others]) > room).all(axis=0)

    def bend_to(place: QPointF, document: Document, _: Selection) -> Edit | None:
        distances = distances_to(arcs, view.to_sheet(canvas.in_drawing(place)))
        nearest = np.argmin(np.where(is_free, distances, np.inf))
        return appearance.overwrite(document, BEND, np.array([edge]), bends[nearest], "Bend")

    return _previewed(canvas, Item("edge", edge), bend_to)


def _previewed(
    canvas: Surface, item: Item, make: Callable[[QPointF, Document, Selection], Edit | None]
) -> Gesture:
    def drag(place: QPointF) -> None:
        if item not in canvas.model.selection:
            canvas.model.select(Selection().toggled(item))
        canvas.preview(partial(make, place))

    def drop(place: QPointF) -> None:
        # Made here and now, since it asks the canvas where things are.
        edit = make(place, canvas.model.document, canvas.model.selection)
        canvas.edit(lambda *_: edit)

    return Gesture(drag=drag, drop=drop)
