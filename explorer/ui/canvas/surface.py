"""A view of an open graph: what lies where, what is selected, and typing in place."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from explorer.algorithms.basic.traversal import shortest_path
from explorer.figure.backends.painter import qt_colour
from explorer.figure.labels import ALWAYS_LABELLED
from explorer.figure.scene import Scene
from explorer.figure.sheet import Text
from explorer.figure.spacing import bounds
from explorer.figure.staging import build_scene
from explorer.figure.text import one_line
from explorer.model.edits import appearance, labelling, structure
from explorer.model.edits.changes import Item, Selection
from explorer.model.graph import Graph
from explorer.model.style import LABEL
from explorer.runtime.arrays import Floats, Integers
from explorer.ui.canvas.picking import Picker, distances_to
from explorer.ui.canvas.selection import selection_layers
from explorer.ui.canvas.text_field import TextField
from explorer.ui.canvas.view import MARGIN, SceneView
from explorer.ui.open_graph import EditMaker, OpenGraph, is_instant

RIM_WIDTH = 8.0
LINE_REACH = 5.0
SMALLEST_RADIUS_WITH_RIM = 5.0
LONGEST_NAMED_PATH = 24
STEP_BY_KEYBOARD = (30.0, 130.0)  # in pixels; within these, the drawing's own spacing
NO_PATH: Integers = np.empty(0, dtype=np.int32)


class Surface(SceneView):
    def __init__(self, model: OpenGraph, scene: Scene) -> None:
        super().__init__(model.context, scene)
        self.model = model
        self.picker = Picker(scene.points)
        self.remark = ""  # the distance between two selected vertices
        self.field = TextField(self)
        self.field.stepped.connect(self._type_next)
        # In another graph, its number would belong to something else.
        model.graph_changed.connect(lambda: self.field.finish(keeping=False))
        self._path: tuple[Selection | None, Integers] = None, NO_PATH
        self._revealed: Selection | None = None
        self._is_previewing = False

    @property
    def shows_own_graph(self) -> bool:
        return self.scene.document.graph is self.model.graph

    @property
    def editable(self) -> bool:
        """Not while an explanation brings its own drawing, or the scene lags behind the document."""
        return self.shows_own_graph and self.scene.points is self.model.document.points

    def in_drawing(self, place: QPointF) -> Floats:
        return self.view.to_drawing(place.x(), place.y())

    def snapped(self, points: Floats) -> Floats:
        return appearance.snapped(points) if self.context.flag("grid", False) else points

    def radius_of(self, vertex: int) -> float:
        return self.radius * float(self.scene.size[vertex])

    def vertex_at(self, place: QPointF) -> int | None:
        """Its rim counts."""
        nearest = self.picker.nearest(self.in_drawing(place))
        if nearest is None:
            return None
        radius = self.radius_of(nearest[0])
        reach = radius + RIM_WIDTH if self._has_rim(nearest[0]) else max(radius, SMALLEST_RADIUS_WITH_RIM) + 1
        return nearest[0] if nearest[1] * self.view.scale <= reach else None

    def is_on_rim(self, vertex: int, place: QPointF) -> bool:
        return self._has_rim(vertex) and self.distance(vertex, place) > max(self.radius_of(vertex) - 2, 5)

    def _has_rim(self, vertex: int) -> bool:
        """Not in a crowd, where the rims of small vertices would leave nothing to click on."""
        is_roomy = self.scene.spacing * self.view.scale > 5 * RIM_WIDTH
        return is_roomy or self.radius_of(vertex) >= SMALLEST_RADIUS_WITH_RIM

    def distance(self, vertex: int, place: QPointF) -> float:
        return math.hypot(*(place - self.place_of(vertex)).toTuple())

    def edge_at(self, place: QPointF, reach: float = LINE_REACH) -> int | None:
        if self.radius < 1.5 or not self.shows_own_graph:
            return None
        return self.picker.edge_at(
            self.model.graph, self.routes, self.in_drawing(place), reach / self.view.scale
        )

    def text_at(self, place: QPointF) -> Item | None:
        """Whose label or text lies there. A label inside its vertex counts as the vertex itself."""
        found = (_owner(text) for text in reversed(self._texts()) if QRectF(*text.box).contains(place))
        return next(filter(None, found), None)

    def region_at(self, place: QPointF) -> int | None:
        """By its outline: inside, there must be room for drawing and selecting."""
        outlines, point = self.sheet.outlines if self.editable else {}, np.array(place.toTuple())
        distances = {
            index: distances_to(outlines[mark], point).min()
            for index, mark in enumerate(self.scene.regions)
            if mark in outlines
        }
        near = [index for index, distance in distances.items() if distance <= LINE_REACH]
        return min(near, key=distances.__getitem__, default=None)

    def box_of(self, item: Item) -> QRectF:
        """Round the item's text; empty if none is shown."""
        box = QRectF()
        for text in self._texts():
            if _owner(text) == item:
                box |= QRectF(*text.box)
        return box

    def _texts(self) -> list[Text]:
        return self.sheet.texts if self.editable else []

    def show_selection(self) -> None:
        selection, graph = self.model.selection, self.model.graph
        self.context.jobs.drop(self, "path")
        is_current = self.shows_own_graph and len(self.scene.regions) > max(selection.regions, default=-1)
        if not is_current:
            selection = Selection()
        path, self.remark = NO_PATH, ""
        if self._path[0] is selection:
            path = self._path[1]
            self.remark = _distance_in_words(graph, path)
        elif len(selection.vertices) == 2:
            ends = selection.vertices.tolist()
            take = partial(self._take_path, selection)
            self.context.jobs.start(self, "path", "", lambda _: shortest_path(graph, *ends), take)
        self.setAccessibleDescription(self.remark)
        named = path if 0 < len(path) <= LONGEST_NAMED_PATH else selection.vertices
        self.set_selection(selection_layers(self.scene, selection, path) if selection else (), named)

    def _take_path(self, selection: Selection, path: Integers) -> None:
        self._path = selection, path
        self.show_selection()
        if self._revealed is selection and len(path) and self.shows_own_graph:
            self._reveal_all(path)

    def reveal_selection(self) -> None:
        """Also the path between two vertices, once it is found."""
        self._revealed = selection = self.model.selection
        if len(selection.vertices) and self.shows_own_graph:
            self.reveal(int(selection.vertices[0]), closely=True)
            self._reveal_all(selection.vertices)

    def _reveal_all(self, vertices: Integers) -> None:
        low, high = bounds(self.points[vertices])
        if not self.sheet.shows(self.view.to_sheet(np.array([low, high])), -MARGIN / 2).all():
            self._look(self.view.fitted(low, high, MARGIN, self.view.scale))

    def paint_selection(self, painter: QPainter) -> None:
        """What no layer shows: frames round the selected texts, and the remark."""
        palette = self.scene.palette
        painter.setPen(QPen(qt_colour(palette.selection), 1.2))
        painter.setBrush(qt_colour(palette.selection, 0.1))
        for index in self.model.selection.texts:
            if box := self.box_of(Item("text", index)):
                painter.drawRoundedRect(box.adjusted(-3, -2, 3, 2), 3, 3)
        if self.remark:
            remark = painter.fontMetrics().elidedText(
                self.remark, Qt.TextElideMode.ElideRight, self.width() - 32
            )
            size = painter.fontMetrics().size(0, remark)
            box = QRectF(6.5, 4.5, size.width() + 18, size.height() + 6)
            painter.setBrush(qt_colour(palette.background))
            painter.drawRoundedRect(box, 6, 6)
            painter.setPen(qt_colour(palette.ink))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, remark)

    def preview(self, make: EditMaker) -> None:
        """Shows what an edit would do, unless that takes too long. It must leave the vertices in place."""
        document, scene = self.scene.document, self.scene
        if is_instant(document.graph):
            edit, self._is_previewing = make(document, self.model.selection), True
            edited = document if edit is None else edit.change.apply(document)
            preview = build_scene(edited, scene.marks, scene.palette)
            preview.scale = scene.scale
            self._paint_from(preview)

    def end_preview(self) -> None:
        if self._is_previewing:
            self._is_previewing = False
            self._paint_from(self.scene)

    def edit(self, make: EditMaker, then: Callable[[], object] | None = None) -> None:
        """What is done by hand must stay under the hand, so the view no longer fits itself."""
        self.stays_fitted = False
        self.model.edit(make, then)

    def add_vertex(
        self, point: Floats, joined_to: tuple[int, ...] = (), then: Callable[[], object] | None = None
    ) -> None:
        place = self.snapped(point)
        self.edit(lambda document, _: structure.add_vertex(document, place, joined_to), then)

    def add_text(self, point: Floats) -> None:
        def keep(text: str) -> None:
            self.edit(lambda document, _: labelling.add_text(document, text, point))
            self._offer_maths(text)

        self.field.begin("", QPointF(*self.view.to_sheet(point)), True, keep)

    def type_text(self, item: Item) -> None:
        """Opens the field over the item's label, or where one would go."""
        if not self.editable or self.context.jobs.is_running(self.model, "edit"):
            return
        self.model.select(Selection().toggled(item))
        if item.kind == "vertex":
            self.reveal(item.index)
        text, middle = labelling.text_of(self.model.document, item), self._middle_of(item)
        self.field.begin(text, middle, item.kind == "text", partial(self._retype, item))

    def _retype(self, item: Item, text: str) -> None:
        document = self.model.document
        self.edit(lambda document, _: labelling.retype(document, item, text))
        is_renaming = item.kind == "vertex" and document[LABEL][item.index] is None
        if is_renaming and document.graph.index.get(text.strip(), item.index) != item.index:
            name = document.graph.name(item.index)
            self.context.tell(
                f"Another vertex has that name, so it is only a label. Captions call this one {name}."
            )
        else:
            self._offer_maths(text)

    def _offer_maths(self, text: str) -> None:
        if text.count("$") > 1 and not self.model.document.maths:
            self.context.tell("To have formulas typeset, switch on Figure > Typeset mathematics.")

    def _type_next(self, step: int) -> None:
        if (item := self.model.selection.only) is not None and item.kind in ("vertex", "edge"):
            count = self.model.graph.n if item.kind == "vertex" else self.model.graph.m
            self.type_text(Item(item.kind, (item.index + step) % count))

    def _middle_of(self, item: Item) -> QPointF:
        document = self.model.document
        if box := self.box_of(item):
            return box.center()
        if item.kind == "edge":
            course = self.routes.curves(document.points, document.graph.edges[[item.index]]).sampled()
            point = course.reshape(-1, 2)[course.size // 4]
        elif item.kind == "region":
            point = document.points[document[document.regions[item.index]]].mean(axis=0)
        else:
            point = (
                document.points[item.index]
                if item.kind == "vertex"
                else np.array(document.texts[item.index].at)
            )
        return QPointF(*self.view.to_sheet(point))

    def free_point(self) -> Floats:
        """An empty spot near the selection or the middle, for drawing by keyboard."""
        chosen = self.model.selection.vertices
        middle = (
            self.model.document.points[chosen[-1]]
            if len(chosen)
            else self.in_drawing(QRectF(self.rect()).center())
        )
        step = float(np.clip(self.scene.spacing * self.view.scale, *STEP_BY_KEYBOARD)) / self.view.scale
        for turn in range(200):
            point = middle + step * math.ceil(turn / 6) * np.array(
                [math.cos(turn * 1.05), math.sin(turn * 1.05)]
            )
            nearest = self.picker.nearest(point)
            if nearest is None or nearest[1] > 0.7 * step:
                break
        return np.asarray(point)


def _distance_in_words(graph: Graph, path: Integers) -> str:
    """With the path's names, where the drawing may lack room for them."""
    if not len(path):
        return "No path joins them"
    words = f"Distance {len(path) - 1:,}"
    if graph.n > ALWAYS_LABELLED and len(path) <= LONGEST_NAMED_PATH:
        words += ":  " + "  –  ".join(one_line(graph.name(vertex)[:40]) for vertex in path.tolist())
    return words


def _owner(text: Text) -> Item | None:
    if text.owner is not None:
        return Item(*text.owner)
    is_badge = text.line.bold
    return None if text.vertex is None or text.inside or is_badge else Item("vertex", text.vertex)
