"""Moves the first vertices of a plane triangulation to given places, and bends the other edges to make way.

The edges are arcs of circles. Two can come to cross only if the angle between two sides of a face closes,
or if a corner passes through the opposite side. The energy has a pole at both, so no crossing ever appears.
"""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.traversal import components
from explorer.algorithms.layout.packing import as_points, as_positions
from explorer.algorithms.layout.plane_small import barycentric
from explorer.algorithms.planar.crossings import plane_drawing
from explorer.algorithms.planar.embedding import Walks
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Integers, Points, Singles
from explorer.runtime.progress import Progress

LENGTH_WEIGHT, ROOM_WEIGHT, ANGLE_WEIGHT, BEND_WEIGHT = 0.55, 0.85, 0.6, 2.0
ROOM_OF_THE_FIRST = 1.15  # they are drawn larger
GENTLE_PULLS, FIRM_PULLS = (0.5, 1.5, 4, 12), (40, 150, 600, 10_000)
STEPS_FOR_A_PULL, STEPS_FOR_A_FIRM_PULL = 15, 30
# Pulling firmly may raise the energy this many times. Past that the filling would be too squeezed to read.
PRICE_OF_EXACTNESS = 8
TIGHTNESS = (0.5, 1.5, 4.0)
FRAME = 1.15  # the filling should keep within this many radii of the first vertices
SETTLED = 3e-3
MOST_TURN = 1.2  # radians in one step; a larger change may hide a jump over a pole
WIDEST_BEND = np.radians(165)
HALVINGS = 14
NUDGE = 1e-7
DAMPING = 0.02
POINTS_ON_AN_ARC = 15
_NEXT, _BEFORE = [1, 2, 0], [2, 0, 1]


@dataclass(frozen=True, eq=False)
class ArcDrawing:
    positions: Floats
    bends: Floats  # for each edge, in degrees to the left as seen from its first end, with y downwards
    missed: float  # how far from their places the first vertices are at most, in gaps
    energy: float  # the less, the easier to read


def bent_around(
    graph: Graph,
    faces: Integers,
    start: Points,
    places: Points,
    bends: Floats,
    gap: float,
    progress: Progress,
) -> ArcDrawing:
    """`start` has no crossings. Edges among the first vertices get these `bends`; `gap` is the room wanted.

    At most 225 Gauss–Newton steps, each a sparse factorisation.
    """
    energy = _Energy(graph, faces, places / gap, np.radians(bends))
    state = np.concatenate((as_positions(start / gap).ravel(), np.zeros(graph.m)))
    for pull in GENTLE_PULLS:
        state = energy.lowered(state, pull, STEPS_FOR_A_PULL, progress)
    most, firmest = PRICE_OF_EXACTNESS * energy.of(state), GENTLE_PULLS[-1]
    for pull in FIRM_PULLS:
        nearer = energy.lowered(state, pull, STEPS_FOR_A_FIRM_PULL, progress)
        if energy.of(nearer) > most:
            break
        state, firmest = nearer, pull
    # The outer arcs have given way freely so far. Drawn in, they leave more of the page to the rest.
    for tightness in TIGHTNESS:
        energy.tightness = 0.0
        energy.tightness = tightness * np.sqrt(energy.of(state) / len(faces))
        state = energy.lowered(state, firmest, STEPS_FOR_A_PULL, progress)
    energy.tightness = 0.0
    exact = np.where(energy.is_held, energy.goal, state)
    angles = energy.terms(state[energy.of_face])[1]
    is_exact = np.abs(exact - state).max() < 0.01 and energy.of(exact, 0, angles) < 2 * most
    state = exact if is_exact else state
    positions = state[: 2 * graph.n].reshape(-1, 2) * gap
    if is_exact:
        positions[: len(places)] = as_positions(places)
    missed = float(np.abs(exact - state).max())
    return ArcDrawing(positions, np.degrees(state[2 * graph.n :]), missed, energy.of(state))


def straightened(graph: Graph, positions: Floats, bends: Floats, progress: Progress) -> Floats | None:
    """Positions at which straight edges bound the same faces as these arcs, with the same one outside.

    None if arcs cross or the graph is not connected. O(n³), by Tutte's drawing.
    """
    bent, points = np.flatnonzero(bends), as_points(positions)
    turn, shares = np.radians(bends[bent, None]), np.arange(1, POINTS_ON_AN_ARC + 1) / (POINTS_ON_AN_ARC + 1)
    tails, heads = graph.edges[bent, :1], graph.edges[bent, 1:]
    along = points[tails] + (points[heads] - points[tails]) * np.expm1(2j * turn * shares) / np.expm1(
        2j * turn
    )
    paths = np.hstack((tails, graph.n + np.arange(along.size).reshape(along.shape), heads))
    pairs = np.vstack(
        (graph.edges[bends == 0], np.column_stack((paths[:, :-1].ravel(), paths[:, 1:].ravel())))
    )
    points = np.append(points, along)
    drawing = plane_drawing(Graph.from_pairs(len(points), pairs), as_positions(points), progress)
    if drawing is None or components(graph).count > 1:
        return None
    walks = drawing.embedding.walks
    corners, kept = points[walks.vertices], walks.vertices < graph.n
    outer = np.argmin(np.bincount(walks.owner, (corners.conj() * corners[walks.following]).imag))
    faces = Walks.of_lengths(np.bincount(walks.owner[kept]), walks.vertices[kept])
    straight = as_positions(barycentric(graph, faces, int(outer)).conj())
    return straight if plane_drawing(graph, straight, progress) else None


def inward_bends(graph: Graph, faces: Integers, degrees: Floats | Singles) -> Floats:
    """How far each side of each face bends, in radians, towards where a face of positive area lies."""
    rows, signs = _sides(graph, faces)
    return np.asarray(np.radians(degrees[rows]) * signs)


def face_areas(corners: Floats, bends: Floats) -> Floats:
    """Signed, for faces with these corners and inward bends."""
    points = as_points(corners)
    sides = points[:, _NEXT] - points
    bends = np.where(bends == 0, 1e-30, bends)
    segments = np.abs(sides) ** 2 * (bends - np.sin(2 * bends) / 2) / (2 * np.sin(bends)) ** 2
    return np.asarray((sides[:, 0].conj() * sides[:, 1]).imag / 2 - segments.sum(axis=1))


def winding_numbers(corners: Floats, bends: Floats) -> Floats:
    """How often each of these faces goes round the origin."""
    points = as_points(corners)
    swept = (np.angle(points[:, _NEXT] * points.conj()) + np.pi + bends) % (2 * np.pi) - np.pi - bends
    return np.asarray(np.round(swept.sum(axis=1) / (2 * np.pi)))


def _sides(graph: Graph, faces: Integers) -> tuple[Integers, Floats]:
    """The edge of each side, and the sign that turns its bend inwards."""
    rows = graph.edge_rows(np.column_stack((faces.ravel(), faces[:, _NEXT].ravel())))
    return rows.reshape(-1, 3), np.where(faces < faces[:, _NEXT], -1.0, 1.0)


class _Energy:
    """Of a state: x and y of each vertex, in gaps, and then the bend of each edge."""

    def __init__(self, graph: Graph, faces: Integers, places: Points, bends: Floats) -> None:
        self.is_held = np.append(np.arange(2 * graph.n) < 2 * len(places), graph.edges[:, 1] < len(places))
        self.goal = np.zeros(len(self.is_held))
        self.goal[self.is_held] = np.append(as_positions(places), bends)
        rows, self.signs = _sides(graph, faces)
        self.of_face = np.hstack(((2 * faces[..., None] + np.arange(2)).reshape(-1, 6), 2 * graph.n + rows))
        is_free = np.append(np.ones(2 * graph.n, np.bool_), (~self.is_held | (self.goal != 0))[2 * graph.n :])
        self.is_free = is_free[self.of_face]
        # Where each product of two of a face's variables goes in the sparse matrix, and then the diagonal.
        count = len(is_free)
        cells = self.of_face[:, :, None] * count + self.of_face[:, None, :]
        cells, self.slot = np.unique(np.append(cells, np.arange(count) * (count + 1)), return_inverse=True)
        self.pattern = cells % count, np.searchsorted(cells, np.arange(count + 1) * count)
        self.room = ROOM_WEIGHT * np.where(faces < len(places), ROOM_OF_THE_FIRST, 1)
        self.middle = complex(*(as_positions(places).min(axis=0) + as_positions(places).max(axis=0)) / 2)
        self.frame = FRAME * np.abs(places - self.middle).max() + np.sqrt(graph.n) / 4
        self.tightness = 0.0

    def terms(self, values: Floats) -> tuple[Floats, Floats]:
        """For each face the terms whose squares add up to the energy, and the angles that must stay open."""
        corner, bend = values[..., 0:6:2] + 1j * values[..., 1:6:2], values[..., 6:] * self.signs
        side = corner[..., _NEXT] - corner
        length, turn = np.abs(side), np.angle(side / side[..., _BEFORE])
        angle = (np.pi - turn - bend - bend[..., _BEFORE]) % (2 * np.pi)
        # By the inscribed angle theorem, this is zero where the corner lies on the opposite arc.
        clear = (turn - bend[..., _NEXT]) % (2 * np.pi)
        summit = corner + side * (1 + 1j * np.tan(bend / 2)) / 2
        terms = (
            self.tightness * np.maximum(np.abs(summit - self.middle) / self.frame - 1, 0),
            LENGTH_WEIGHT * np.abs(length / np.sinc(bend / np.pi)) ** 0.85,
            (self.room * (1 / length + 1 / length[..., _BEFORE]) / np.sin(clear / 2)) ** 1.6,
            ANGLE_WEIGHT / np.sin(angle / 2),
            BEND_WEIGHT * np.tan(bend / 2),
        )
        return np.concatenate(terms, axis=-1), np.concatenate((angle, clear), axis=-1)

    def of(self, state: Floats, pull: float = 0.0, angles_before: Floats | None = None) -> float:
        """Infinite if the way here from those angles may have led over a pole."""
        values, missed = state[self.of_face], pull * (state - self.goal)[self.is_held]
        terms, angles = self.terms(values)
        turned = 0 if angles_before is None else np.abs(angles - angles_before).max()
        if turned > MOST_TURN or np.abs(values[:, 6:]).max() > WIDEST_BEND:
            return np.inf
        return float((terms**2).sum() + missed @ missed)

    def lowered(self, state: Floats, pull: float, steps: int, progress: Progress) -> Floats:
        from scipy import sparse
        from scipy.sparse.linalg import splu

        held = self.is_held * float(pull) ** 2
        energy, damping = self.of(state, pull), DAMPING
        for _ in range(steps):
            progress.check()
            nudged, angles = self.terms(state[self.of_face] + NUDGE * np.eye(10, 9)[:, None])
            terms = nudged[-1]
            slopes = (nudged[:-1] - terms).transpose(1, 0, 2) / NUDGE * self.is_free[..., None]
            gradient = np.bincount(self.of_face.ravel(), (slopes @ terms[..., None]).ravel(), len(state))
            entries = np.append(slopes @ slopes.transpose(0, 2, 1), held + damping)
            matrix = sparse.csc_array((np.bincount(self.slot, entries), *self.pattern))
            solver = splu(matrix, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
            step = -solver.solve(gradient + held * (state - self.goal))
            for halved in range(HALVINGS):  # noqa: B007
                if (lower := self.of(state + step, pull, angles[-1])) < energy:
                    break
                step /= 2
            else:
                break
            gain, state, energy = energy - lower, state + step, lower
            # As Levenberg and Marquardt do: or one loose vertex would keep every step short for all.
            damping = max(damping * 2.0 ** (2 * halved - 1), DAMPING)
            if gain < SETTLED * energy and not halved:
                break
        return state
