"""Where on a sheet there is room for a text. A text's box is given by its middle and half its size."""

from collections.abc import Sequence
from functools import cached_property
from itertools import product

import numpy as np

from explorer.figure.clearance import outline_padding
from explorer.figure.curves import left_of
from explorer.figure.scene import SMALLEST_OUTLINED_RADIUS, STRESSED, Scene
from explorer.figure.sheet import Sheet
from explorer.runtime.arrays import Bools, Floats, Integers

# Sixteen sides, clockwise from the north. A name reads best beside its vertex, and next best above it.
_ANGLES = np.arange(16) * np.pi / 8
SIDES = np.column_stack((np.sin(_ANGLES), -np.cos(_ANGLES)))
RELUCTANCE = np.array([1, 4, 2, 4, 0, 4, 2.5, 4, 1.5, 4, 3, 4, 0.5, 4, 2.8, 4])
GAP = 2.0  # between a text and its vertex
FARTHER_GAPS = (3.0, 6.0, 9.0)
PLAINLY_NEARER = 3.0  # any other vertex is at least this much farther away
_TURNS = np.arange(48) * np.pi / 24
DIRECTIONS = np.column_stack((np.sin(_TURNS), -np.cos(_TURNS)))  # of leader lines
FRAME_GAPS = (6.0, 18.0)  # between a name on a leader line and any vertex: the least, and enough
# Short ones are tried first. The last row is for a way out of a cloud of specks.
LEADER_LENGTHS = np.array([[14.0, 24, 36, 52], [72, 100, 140, 190], [225, 260, 300, 350]])
WIDER_BERTH = 8.0  # for a highlighted vertex, to which the eye would give any name near it
GRAZING = 60.0  # the cost of a leader line that passes one within that berth, in points of length
MOST_VERTICES_AVOIDED = 20_000
MOST_FOR_ALL_DIRECTIONS = 2_000
MOST_LINES_AVOIDED = 1_500
BOLD_WEIGHT = 5  # a name on the input of a construction is far harder to read than on its grey edges
CELL = 3
CLASH = 1000
_FIRST_COLUMN = -400  # texts may hang over the left edge, and a shift cannot be negative


class Room:
    def __init__(self, sheet: Sheet, scene: Scene, visible: Integers, confined: bool) -> None:
        self._sheet, self._scene, self._confined = sheet, scene, confined
        self._specks = sheet.radius < SMALLEST_OUTLINED_RADIUS
        # Paled specks are mere background.
        self._vertices = visible[~scene.faded[visible]] if self._specks else visible
        self._is_full = len(self._vertices) > MOST_VERTICES_AVOIDED
        if self._is_full:
            self._vertices = visible[:0]
        self._vertices = self._vertices[np.argsort(sheet.points[self._vertices, 1])]
        self._points = sheet.points[self._vertices]
        self._halos = scene.halo(self._vertices, sheet.radius)
        self._written: dict[int, int] = {}  # a bit mask for each row of cells
        self._boxes: list[float] = []
        for text in sheet.texts:
            self.write((text.left + text.width / 2, text.y), text.half)

    def is_unwritten(self, middle: Sequence[float], half: Sequence[float]) -> bool:
        rows, mask = _cells(middle, half)
        return not any(self._written.get(row, 0) & mask for row in rows)

    def write(self, middle: Sequence[float], half: Sequence[float]) -> None:
        self._boxes += (*middle, *half)
        rows, mask = _cells(middle, half)
        for row in rows:
            self._written[row] = self._written.get(row, 0) | mask

    def crowding(self, middles: Floats, halves: Floats) -> Floats:
        """Each box's cost: the points of line that it hides, and CLASH for a vertex or the sheet's edge."""
        halves = np.broadcast_to(halves, middles.shape)
        box, other = self._within(middles, halves + self._halos.max(initial=0) + GAP)
        covers = _apart(middles[box], halves[box], self._points[other]) < self._halos[other] + GAP
        clashes = np.bincount(box[covers], minlength=len(middles)) + ~self._is_on_sheet(middles, halves)
        return np.asarray(self.lines_under(middles, halves) + CLASH * clashes)

    def cheapest(self, middles: Floats, half: Sequence[float], costs: Floats) -> int | None:
        """Of the places where a box covers no vertex and no text."""
        order = np.argsort(costs)[: np.count_nonzero(costs < CLASH)].tolist()
        return next((place for place in order if self.is_unwritten(middles[place].tolist(), half)), None)

    def is_free_inside(self, vertices: Integers, halves: Floats) -> Bools:
        """Whether a text on each vertex would cover no other."""
        middles, bodies = self._sheet.points[vertices], self._scene.body(self._vertices, self._sheet.radius)
        own, other = self._neighbours(vertices, halves + bodies.max(initial=0))
        covers = _apart(middles[own], halves[own], self._points[other]) < bodies[other]
        return np.asarray(np.bincount(own[covers], minlength=len(vertices)) == 0)

    def beside(self, vertices: Integers, halves: Floats) -> tuple[Floats, Floats]:
        """A place on each side of each vertex, and its cost: infinite where it would mislead."""
        middles, costs = self._around(vertices, halves, GAP)
        # Between two edges, there is more room a little farther out.
        for farther in FARTHER_GAPS if self._scene.is_fine_print else ():
            others, dearer = self._around(vertices, halves, GAP + farther)
            better = (dearer + farther < costs) & (self._scene.side[vertices, None] == 0)
            middles[better], costs[better] = others[better], dearer[better] + farther
        return middles, costs

    def _around(self, vertices: Integers, halves: Floats, gap: float) -> tuple[Floats, Floats]:
        centres, halos = self._sheet.points[vertices], self._scene.halo(vertices, self._sheet.radius)
        is_tidy = self._scene.dots | (self._scene.side[vertices] != 0)  # these keep outside the outlines
        gaps = gap + is_tidy * self._padding(vertices)
        middles = _touching(centres[:, None], SIDES, (halos + gaps)[:, None, None], halves[:, None])
        costs = RELUCTANCE + self.lines_under(middles, halves[:, None])
        if self._scene.is_fine_print:
            # As by hand: well clear of all lines, and on the side that faces away from the neighbours.
            costs += self.lines_under(middles, halves[:, None] + 3) / 2
            costs += 4 * (1 + self._towards_neighbours()[vertices] @ SIDES.T)
        own_distance = _apart(middles, halves[:, None], centres[:, None])
        widest = self._halos.max(initial=0)
        own, other = self._neighbours(vertices, 2 * (halves + widest + gaps[:, None]) + PLAINLY_NEARER)
        distance = _apart(middles[own], halves[own, None], self._points[other, None])
        # Nearer both to the centre and to the rim, whichever the eye goes by.
        rim = np.maximum(self._halos[other] - halos[own], 0)[:, None]
        pair, side = np.nonzero(distance - rim < own_distance[own] + PLAINLY_NEARER)
        costs[own[pair], side] = np.inf
        costs[~self._is_on_sheet(middles, halves[:, None])] = np.inf
        return middles, costs

    def _padding(self, vertices: Integers) -> Floats:
        """How far an outline runs from each."""
        padding = np.zeros(len(vertices))
        for mark in self._sheet.outlines.keys() & self._scene.sets.keys():
            width = outline_padding(self._scene, mark, self._sheet.radius)
            padding = np.maximum(padding, width * np.isin(vertices, self._scene.sets[mark].members))
        return padding

    def _towards_neighbours(self) -> Floats:
        """For each vertex, the mean direction of its edges."""
        points, edges = self._sheet.points, self._scene.graph.edges
        steps = points[edges[:, 1]] - points[edges[:, 0]]
        steps /= np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-9)
        total = np.zeros_like(points)
        np.add.at(total, edges, np.stack((steps, -steps), axis=1))
        return np.asarray(total / np.maximum(np.linalg.norm(total, axis=1, keepdims=True), 0.5))

    def afar(self, vertex: int, half: Floats) -> tuple[Floats, Floats] | None:
        """The nearest free place that a leader line can reach, and the ends of that line."""
        centre, own, radius = self._sheet.points[vertex], np.array([vertex]), self._sheet.radius
        body, halo = float(self._scene.body(own, radius)[0]), float(self._scene.halo(own, radius)[0])
        boxes = np.reshape(self._boxes, (-1, 2, 2)) - [centre, (0, 0)]
        directions = DIRECTIONS[:: 3 if len(self._vertices) > MOST_FOR_ALL_DIRECTIONS else 1]
        reach, around = self._reach(centre, halo, directions, boxes), half + self._halos.max(initial=0)
        is_rival = (self._scene.prominence[self._vertices] >= STRESSED) & (self._vertices != vertex)
        rivals = np.flatnonzero(is_rival)[:MOST_FOR_ALL_DIRECTIONS]
        offsets = (self._points[rivals] - centre).T
        along, across = directions @ offsets, np.abs(left_of(directions) @ offsets)
        grazed_at = np.where((along > halo) & (across < self._halos[rivals] + WIDER_BERTH), along, np.inf)
        for berth, lengths in product((WIDER_BERTH, 0), LEADER_LENGTHS[: 2 + self._specks] + halo):
            berths = self._halos + berth * is_rival
            step, side = np.nonzero(lengths[:, None] < reach)
            middles = _touching(np.zeros(2), directions[side], lengths[step, None], half)
            box, other = self._within(middles + centre, np.tile(around + FRAME_GAPS[1], (len(middles), 1)))
            gaps = np.full(len(middles), FRAME_GAPS[1])
            np.minimum.at(gaps, box, _apart(middles[box] + centre, half, self._points[other]) - berths[other])
            free = np.flatnonzero(self._is_on_sheet(middles + centre, half) & (gaps >= FRAME_GAPS[0]))
            free = free[(_apart(middles[free, None], half + boxes[:, 1], boxes[:, 0]) > 1).all(axis=1)]
            if len(free):
                costs = lengths[step] + 0.5 * self.lines_under(middles + centre, half) - 3 * gaps
                costs += GRAZING * (grazed_at[side] < lengths[step, None]).sum(axis=1)
                best = free[np.argmin(costs[free])]
                ends = centre + directions[side[best]] * np.array([[body], [lengths[step[best]]]])
                for point in np.linspace(ends[0], ends[1], int(lengths[step[best]] / 6) + 2)[1:].tolist():
                    self.write(point, (2.5, 2.5))
                return middles[best] + centre, ends
        return None

    def _reach(self, centre: Floats, start: float, directions: Floats, boxes: Floats) -> Floats:
        """How far a line gets in each direction before it meets a text or a vertex, plain specks apart."""
        longest = LEADER_LENGTHS[1 + self._specks, -1] + start
        middles, halves = np.moveaxis(boxes[_apart(boxes[:, 0], boxes[:, 1], np.zeros(2)) < longest], 0, 2)
        with np.errstate(divide="ignore", invalid="ignore"):
            low, high = ((middles + sign * halves)[:, None] / directions.T[..., None] for sign in (-1, 1))
        enters, leaves = np.maximum(*np.fmin(low, high)), np.minimum(*np.fmax(low, high))
        reach = np.where((enters < leaves) & (leaves > start), enters, np.inf).min(axis=1, initial=np.inf)
        _, near = self._within(centre[None], np.full((1, 2), longest))
        if self._specks:
            near = near[self._scene.enlarged[self._vertices[near]]]
            near = near[np.linalg.norm(self._points[near] - centre, axis=1) > start]
        others, bodies = (
            (self._points[near] - centre).T,
            self._scene.body(self._vertices[near], self._sheet.radius),
        )
        along, across = directions @ others, np.abs(left_of(directions) @ others)
        meets = (along > 1) & (across < (self._halos[near] + bodies) / 2 + 1.5)
        return np.asarray(np.minimum(reach, np.where(meets, along, np.inf).min(axis=1, initial=np.inf)))

    def _within(self, centres: Floats, reach: Floats) -> tuple[Integers, Integers]:
        """The pairs (index of a centre, index of a vertex) that are within its reach along both axes."""
        first, last = (
            np.searchsorted(self._points[:, 1], centres[:, 1] + sign * reach[:, 1]) for sign in (-1, 1)
        )
        own = np.repeat(np.arange(len(centres)), last - first)
        other = np.arange(len(own)) + np.repeat(last - np.cumsum(last - first), last - first)
        near = np.abs(self._points[other, 0] - centres[own, 0]) < reach[own, 0]
        return own[near], other[near]

    def _neighbours(self, vertices: Integers, reach: Floats) -> tuple[Integers, Integers]:
        own, other = self._within(self._sheet.points[vertices], reach)
        distinct = self._vertices[other] != vertices[own]
        return own[distinct], other[distinct]

    def _is_on_sheet(self, middles: Floats, halves: Floats) -> Bools:
        within = (middles >= halves) & (middles + halves <= (self._sheet.width, self._sheet.height))
        return np.asarray((within.all(axis=-1) | (not self._confined)) & (not self._is_full))

    def lines_under(self, middles: Floats, halves: Floats) -> Floats:
        """About how many points of line each box would hide."""
        sums, origin = self._line_sums
        limit = np.array(sums.shape) - 1
        low, high = (
            np.clip((middles + sign * halves - origin) / CELL + 0.5, 0, limit).astype(np.intp)
            for sign in (-1, 1)
        )
        (left, top), (right, bottom) = np.moveaxis(low, -1, 0), np.moveaxis(high, -1, 0)
        return np.asarray(
            CELL * (sums[right, bottom] - sums[left, bottom] - sums[right, top] + sums[left, top])
        )

    @cached_property
    def _line_sums(self) -> tuple[Integers, Floats]:
        """How many cells a line runs through, above and left of each; and where the cells begin."""
        sheet, edges = self._sheet, self._scene.graph.edges
        # The cells move with the drawing, or names would hop about while it is panned.
        origin = sheet.points[0] % CELL - 3 * CELL
        size = np.array([sheet.width, sheet.height]) // CELL + 8
        if len(edges) > 20 * MOST_LINES_AVOIDED or size.prod() > 1e6:
            return np.zeros((1, 1), dtype=np.int32), origin
        pairs = np.concatenate((edges, *self._scene.further_pairs))
        pairs = pairs[sheet.may_cross(pairs)]
        crossed = np.zeros(size.astype(int), dtype=np.int32)
        if len(pairs) <= MOST_LINES_AVOIDED:
            lines = [
                (each, 1) for each in (sheet.routes.curves(sheet.points, pairs), *sheet.outlines.values())
            ]
            if 0 < len(bold := pairs[self._scene.marked[pairs].all(axis=1)]) < len(pairs):
                lines.append((sheet.routes.curves(sheet.points, bold), BOLD_WEIGHT))
            for curves, weight in lines:
                x, y = (
                    ((curves.dotted(CELL * (1 if len(pairs) < 300 else 2)) - origin) // CELL + 1)
                    .astype(np.intp)
                    .T
                )
                on_sheet = (x > 0) & (x < size[0]) & (y > 0) & (y < size[1])
                crossed[x[on_sheet], y[on_sheet]] = weight
        return crossed.cumsum(axis=0, dtype=np.int32).cumsum(axis=1, dtype=np.int32), origin


def _touching(centres: Floats, sides: Floats, distances: float | Floats, halves: Floats) -> Floats:
    """The middle of a box whose nearest point lies at this distance and on this side of the centre."""
    return np.asarray(centres + sides * distances + np.sign(sides.round(3)) * halves)


def _apart(middles: Floats, halves: Floats, points: Floats) -> Floats:
    x, y = (np.maximum(np.abs(points[..., i] - middles[..., i]) - halves[..., i], 0) for i in (0, 1))
    return np.asarray(np.sqrt(x * x + y * y))


def _cells(middle: Sequence[float], half: Sequence[float]) -> tuple[range, int]:
    (x, y), (half_width, half_height) = middle, half
    first = max(int((x - half_width) // CELL) - _FIRST_COLUMN, 0)
    last = max(int((x + half_width) // CELL) - _FIRST_COLUMN, 0)
    rows = range(int((y - half_height + 0.4) // CELL), int((y + half_height - 0.4) // CELL) + 1)
    return rows, (1 << last + 1) - (1 << first)
