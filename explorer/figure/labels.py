"""Where names and badges go: inside a vertex if they are short, else on its freest side, if there is room."""

from itertools import compress

import numpy as np

from explorer.figure.curves import reach
from explorer.figure.palette import ink_on, mix
from explorer.figure.scene import FADING, Scene
from explorer.figure.sheet import Sheet, Text
from explorer.figure.spacing import DEFAULT_SIDES, SIDES
from explorer.figure.text import Line, Measure, set_line
from explorer.model.style import MARKED, SHAPES, SIZE
from explorer.runtime.arrays import Ints

LABEL_MODES = ("auto", "all", "none")
LABEL_SIZE = 11.0
BADGE_SIZE = 10.5
SMALLEST_INSIDE_SIZE = 7.5
MOST_IN_VIEW = 350
ALWAYS_LABELLED = 30  # in graphs up to this size every name is shown, even where it is crowded
CELL = 4


def add_labels(sheet: Sheet, scene: Scene, measure: Measure, mode: str = "auto") -> None:
    x, y = sheet.points.T
    in_view = (x > -20) & (x < sheet.width + 20) & (y > -20) & (y < sheet.height + 20)
    if mode != "all" and np.count_nonzero(in_view) > 4 * MOST_IN_VIEW:
        return
    visible = np.flatnonzero(in_view).astype(np.int32)
    placer = _Placer(sheet, scene, measure, visible)
    few = scene.document.graph.n <= ALWAYS_LABELLED and sheet.radius >= 6
    if len(visible) <= MOST_IN_VIEW or mode == "all":
        for vertices, texts in scene.badges:
            for place in np.flatnonzero(in_view[vertices]).tolist():
                placer.put_beside(
                    int(vertices[place]), set_line(str(texts[place]), measure, True), few, badge=True
                )
    if mode != "none":
        placer.put_names(
            visible if mode == "all" else _worth_naming(visible, scene, sheet), few or mode == "all"
        )


def _worth_naming(visible: Ints, scene: Scene, sheet: Sheet) -> Ints:
    if scene.document[MARKED][visible].any() and sheet.radius < 11:
        # Of the vertices that a construction added, only the highlighted ones.
        visible = visible[scene.prominence[visible] >= scene.document.graph.n]
    if len(visible) > MOST_IN_VIEW or sheet.radius < 2.5:
        return visible[:0]
    return visible[np.argsort(-scene.prominence[visible], kind="stable")]


class _Placer:
    """Keeps the taken part of the sheet as one bit mask for each row of cells."""

    def __init__(self, sheet: Sheet, scene: Scene, measure: Measure, visible: Ints) -> None:
        self.sheet, self.scene, self.measure, self.visible = sheet, scene, measure, visible
        self.sizes = scene.document[SIZE]
        self.rows: dict[int, int] | None = None

    def put_names(self, vertices: Ints, insist: bool) -> None:
        names = [set_line(self.scene.graph.name(vertex), self.measure) for vertex in vertices.tolist()]
        size = self._inside_size(list(compress(names, self.sizes[vertices] >= 1)))
        for vertex, name in zip(vertices.tolist(), names, strict=True):
            if size >= SMALLEST_INSIDE_SIZE and self.sizes[vertex] >= 1:
                x, y = self.sheet.points[vertex].tolist()
                colour = self._faded(vertex) or ink_on(int(self.scene.fill[vertex]))
                self.sheet.texts.append(Text(x, y, name, size, colour, vertex=vertex, inside=True))
            else:
                self.put_beside(vertex, name, insist)

    def _inside_size(self, names: list[Line]) -> float:
        """One size for all, since a mixture of names inside and beside looks careless."""
        if not names or max(len(name.text) for name in names) > 4:
            return 0.0
        widest = max(name.width for name in names)
        return round(2 * min(12, 1.15 * self.sheet.radius, 1.62 * self.sheet.radius / max(widest, 0.1))) / 2

    def _faded(self, vertex: int) -> int | None:
        if not self.scene.faded[vertex]:
            return None
        return mix(self.scene.palette.ink, self.scene.palette.background, FADING - 0.2)

    def put_beside(self, vertex: int, line: Line, insist: bool, badge: bool = False) -> None:
        size = BADGE_SIZE if badge else LABEL_SIZE
        half_width, half_height = line.width * size / 2 + 1, 0.55 * size
        x, y = self.sheet.points[vertex].tolist()
        depth = int(self.scene.ring_depth[vertex])
        own = float(self.sizes[vertex]) * reach(SHAPES[self.scene.shape[vertex]])
        gap = self.sheet.radius * (own + 0.25 * depth) + 3 + 4 * depth
        directions = self.scene.directions
        sides = (DEFAULT_SIDES if directions is None else directions[vertex]).tolist()
        places = [
            (x + dx * gap + _sign(dx) * half_width, y + dy * gap + _sign(dy) * half_height)
            for dx, dy in (_SIDES[side] for side in sides)
        ]
        place = next((place for place in places if self._claim(*place, half_width, half_height)), None)
        if place is None and not insist:
            return
        palette = self.scene.palette
        colour = palette.tones[0] if badge else self._faded(vertex) or palette.ink
        owner = None if badge else vertex
        self.sheet.texts.append(
            Text(*(place or places[0]), line, size, colour, True, palette.background, owner)
        )

    def _claim(self, x: float, y: float, half_width: float, half_height: float) -> bool:
        if self.rows is None:
            self.rows = {}
            half = max(self.sheet.radius * 0.7 - 1, 0)
            for vertex_x, vertex_y in self.sheet.points[self.visible].tolist():
                rows, mask = _cells(vertex_x, vertex_y, half, half)
                for row in rows:
                    self.rows[row] = self.rows.get(row, 0) | mask
        rows, mask = _cells(x, y, half_width - 1, half_height - 1)
        taken = self.rows
        for row in rows:
            if taken.get(row, 0) & mask:
                return False
        for row in rows:
            taken[row] = taken.get(row, 0) | mask
        return True


_SIDES = SIDES.tolist()
_FIRST_COLUMN = -200  # labels may hang over the left edge, and a shift cannot be negative


def _sign(value: float) -> int:
    return (value > 0.1) - (value < -0.1)


def _cells(x: float, y: float, half_width: float, half_height: float) -> tuple[range, int]:
    first = max(int((x - half_width) // CELL) - _FIRST_COLUMN, 0)
    last = max(int((x + half_width) // CELL) - _FIRST_COLUMN, 0)
    rows = range(int((y - half_height) // CELL), int((y + half_height) // CELL) + 1)
    return rows, (1 << last + 1) - (1 << first)
