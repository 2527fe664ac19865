"""The drawings of a planar absolute retract: straight, or around the input's own drawing."""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.traversal import components, distances_from
from explorer.algorithms.layout.packing import as_points, as_positions
from explorer.algorithms.layout.plane_arcs import ArcDrawing, bent_around
from explorer.algorithms.layout.plane_levels import draw_triangulation, legibility
from explorer.algorithms.layout.plane_relaxation import Mesh, relax
from explorer.algorithms.layout.plane_scaffold import scaffolded_drawing
from explorer.algorithms.planar import PlanarRetract
from explorer.algorithms.planar.crossings import NO_ARC, PlaneDrawing, doubled_areas, plane_drawing
from explorer.algorithms.planar.surface import sides_of
from explorer.model.document import EDGE_LENGTH, Document
from explorer.model.graph import Graph
from explorer.model.style import BEND
from explorer.runtime.arrays import Bools, Floats, Integers, Ints, Points
from explorer.runtime.progress import UNWATCHED, Progress

NO_FILLING = -1
# The input matters more than the filling around it, so its triangles get this many times the area.
INPUT_EMPHASIS = 1.6
# What a drawing is worth, beside others, for each input vertex that it pulls into a corner.
INPUT_IN_CORNER = 0.8
EFFORT = 2e6
EFFORT_PER_VERTEX_OF_A_TRY = 250
VERTICES_FOR_ALL_TRIES = 6_000
MOST_TRIES = 20
SWEEPS_FOR_CENTRE = 6
SLACKS = (1.0, 0.5, 0.25, 0.1, 0.04, 0.015, 0.005, 0.001)
# A filling with a triangle under this share of the mean is too squeezed to be read.
LEAST_AREA = 0.005
LARGEST_WITH_ARCS = 1_500
VERTICES_FOR_TRIES_WITH_ARCS, MOST_TRIES_WITH_ARCS = 500, 4


def fillings(retract: PlanarRetract) -> tuple[Ints, Ints]:
    """Numbers the fillings of the input's faces, largest first. Returns that of each vertex and each face."""
    size, edges = retract.input_size, retract.graph.edges
    new = Graph.from_pairs(retract.graph.n - size, edges[edges[:, 0] >= size] - size)
    of_vertex = np.concatenate((np.full(size, NO_FILLING, dtype=np.int32), components(new).label))
    return of_vertex, of_vertex[retract.faces.max(axis=1)]


def relaxed_positions(retract: PlanarRetract, progress: Progress = UNWATCHED) -> Floats:
    """The whole triangulation without crossings, around the input.

    About linear time, by `draw_triangulation`. Small ones try several outer faces.
    """
    graph, faces = retract.graph, retract.faces
    of_face = fillings(retract)[1]
    progress.check()
    outside = of_face == _outer_filling(retract, of_face)
    if not outside.any():
        outside = ~outside
    area = np.where(outside & (faces.min(axis=1) >= retract.input_size), 1.0, INPUT_EMPHASIS)

    def drawn(outer: int, effort: float) -> Points:
        inner, wanted = np.delete(faces, outer, axis=0), np.delete(area, outer)
        points = as_points(draw_triangulation(inner, faces[outer], wanted, wanted, effort, progress))
        points -= points[faces[outer]].mean()
        return points

    def merit(outer: int) -> float:
        points = drawn(outer, EFFORT_PER_VERTEX_OF_A_TRY * graph.n)
        cornered = int(np.count_nonzero(faces[outer] < retract.input_size))
        room = legibility(as_positions(points), np.delete(faces, outer, axis=0))
        return room * INPUT_IN_CORNER**cornered * ((1 + _upright(points, retract)[1]) / 2) ** 4

    candidates = _outer_candidates(retract, outside, progress)
    points = drawn(max(candidates, key=merit) if len(candidates) > 1 else candidates[0], EFFORT)
    progress.check()
    tails, heads = graph.edges[:: 1 + graph.m // 10_000].T
    points *= EDGE_LENGTH / np.median(np.abs(points[tails] - points[heads]))
    return as_positions(_upright(points, retract)[0])


def _outer_filling(retract: PlanarRetract, of_face: Ints) -> int:
    """That of the outer face of the user's drawing, unless it is small beside the largest."""
    sizes = np.bincount(of_face[of_face != NO_FILLING])
    if retract.drawing is None or len(sizes) < 2 or 3 * sizes[1] < sizes[0]:
        return 0
    outer = int(np.argmin(_enclosed_areas(retract, of_face, retract.drawing.positions)))
    return outer if 3 * sizes[outer] >= sizes[0] else 0


def _outer_candidates(retract: PlanarRetract, outside: Bools, progress: Progress) -> list[int]:
    """Faces far from the input, which put it in the middle, and central ones, which nest the rest least."""
    graph, faces = retract.graph, retract.faces
    allowed = np.flatnonzero(outside)
    corners = faces[allowed]
    remoteness = np.zeros(len(allowed))
    if retract.input_size:
        remoteness = distances_from(graph, np.arange(retract.input_size))[corners].sum(axis=1)
    nearest, farthest = np.full(graph.n, graph.n), np.zeros(graph.n, dtype=np.int32)
    for _ in range(SWEEPS_FOR_CENTRE):
        progress.check()
        distance = distances_from(graph, np.argmax(nearest))
        nearest, farthest = np.minimum(nearest, distance), np.maximum(farthest, distance)
    eccentricity = farthest[corners].sum(axis=1)
    busy = np.log(graph.degrees[corners]).sum(axis=1)
    tries = min(MOST_TRIES, max(1, VERTICES_FOR_ALL_TRIES // graph.n))
    remoteness = remoteness - 2 * (corners < retract.input_size).sum(axis=1)
    # Where the filling is a thin skin, as around a tree, no face is far from the input.
    is_skin = 3 * remoteness.max() < eccentricity.min() / 2 or remoteness.max() <= 3
    order = np.argsort(eccentricity - remoteness - busy if is_skin else -remoteness - busy / 8, kind="stable")
    return [int(face) for face in allowed[order[:tries]]]


def _upright(points: Points, retract: PlanarRetract) -> tuple[Points, float]:
    """The outer triangle on that side on which the input is most like the user's drawing, and how like."""
    if retract.drawing is None or retract.input_size < 2:
        return points, 1.0
    own, ours = as_points(retract.drawing.positions), points[: retract.input_size]
    own, ours = own - own.mean(), ours - ours.mean()
    turns = np.exp(2j * np.pi / 3 * np.arange(3))
    likeness = (np.vdot(own, ours) * turns).real / (np.linalg.norm(own) * np.linalg.norm(ours))
    return points * turns[np.argmax(likeness)], float(likeness.max())


def input_drawing(retract: PlanarRetract, progress: Progress = UNWATCHED) -> PlaneDrawing:
    """The user's drawing of the input, or a new one of the embedding that the retract was built on."""
    graph = retract.input
    positions = EDGE_LENGTH * np.eye(2)[: graph.n]
    if retract.drawing is None and graph.n > 2:
        positions = scaffolded_drawing(graph, 0, progress)
    drawing = retract.drawing or plane_drawing(graph, positions, progress)
    assert drawing is not None
    return drawing


def arc_drawings(
    retract: PlanarRetract, source: Document | None = None, progress: Progress = UNWATCHED
) -> list[ArcDrawing]:
    """The whole triangulation without crossings, and the input as `input_drawing` has it, or nearly.

    A `source` with the same faces gives the input's positions and bends instead. Each drawing has another
    face outside, and the best comes first.
    """
    graph, faces, size = retract.graph, retract.faces, retract.input_size
    straight = input_drawing(retract, progress).positions
    source = source or Document.of(retract.input, straight)
    places, bends = as_points(source.points), source[BEND].astype(np.float64)
    middle, area = places.mean(), np.ones(len(faces) - 1)
    spread = float(np.linalg.norm(places - middle))
    edge = np.median(np.abs(np.diff(places[retract.input.edges]))) if retract.input.m else EDGE_LENGTH
    gap = float(min(0.4 * edge, 2 * max(spread / np.sqrt(size), edge) / np.sqrt(graph.n)))
    tries = int(np.clip(VERTICES_FOR_TRIES_WITH_ARCS // graph.n, 1, MOST_TRIES_WITH_ARCS))
    drawings: list[ArcDrawing] = []
    for outer in _faces_behind(retract, as_points(straight), progress)[:tries]:
        progress.report(len(drawings) / tries, "Drawing the filling around the input")
        inner, effort = np.delete(faces, outer, axis=0), EFFORT_PER_VERTEX_OF_A_TRY * graph.n
        start = as_points(draw_triangulation(inner, faces[outer], area, area, effort, progress))
        start -= start[:size].mean()
        start *= np.exp(1j * np.angle(np.vdot(start[:size], places - middle)))
        start *= spread / np.linalg.norm(start[:size]) if spread else edge
        drawings.append(bent_around(graph, faces, start + middle, places, bends, gap, progress))
    return sorted(drawings, key=lambda each: (each.missed > 0, each.energy * (0.1 + each.missed)))


def _faces_behind(retract: PlanarRetract, places: Points, progress: Progress) -> Integers:
    """The faces in the input's outer face, by how well each would serve as the outer one.

    Stretched across the back of the drawing, the filling would have the best of them in its middle.
    """
    size, faces, positions = retract.input_size, retract.faces, as_positions(places)
    of_face = fillings(retract)[1]
    bare = np.flatnonzero(of_face == NO_FILLING)
    if len(turned_over := bare[doubled_areas(positions, faces[bare]) < 0]):
        return turned_over
    outside = np.flatnonzero(of_face == np.argmin(_enclosed_areas(retract, of_face, positions)))
    mesh = Mesh.of(retract.graph.n, faces[outside], np.ones(len(outside)), np.ones(len(outside)))
    points = np.pad(places, (0, retract.graph.n - size))
    points = _averaged(mesh, points, size + np.flatnonzero(np.diff(mesh.start)[size:]), progress)
    off_centre = np.abs(points[faces[outside]].mean(axis=1) - places.mean())
    return outside[np.argsort(off_centre + 0.2 * places.std() * (faces[outside] < size).sum(axis=1))]


@dataclass(frozen=True, eq=False)
class FilledDrawing:
    """The user's drawing, with the fillings that fit into its faces."""

    vertices: Ints  # of the retract, ascending, so the input comes first
    positions: Floats
    unfilled: int  # the inner faces whose filling is left out, as no way was found to draw it there


def filled_drawing(retract: PlanarRetract, progress: Progress = UNWATCHED) -> FilledDrawing:
    """Keeps the input where `input_drawing` has it. Without crossings.

    A few hundred passes over the retract. Source: starts from Tutte's barycentric drawing (1963).
    """
    size, faces, drawing = retract.input_size, retract.faces, input_drawing(retract, progress)
    of_vertex, of_face = fillings(retract)
    progress.check()
    area = _enclosed_areas(retract, of_face, drawing.positions)
    progress.check()
    inner = area > 0
    shown = inner & ~_hold_other_components(retract, drawing, of_face, len(area))

    positions = np.zeros((retract.graph.n, 2))
    positions[:size] = drawing.positions
    chosen = np.append(shown, False)[of_face]
    if chosen.any():
        triangles, filling = faces[chosen], of_face[chosen]
        wanted = area[filling] / 2 / np.bincount(filling)[filling]
        shown &= ~_fit(positions, size, triangles, filling, wanted, of_vertex, progress)
    vertices = np.flatnonzero(np.append(shown, True)[of_vertex]).astype(np.int32)
    return FilledDrawing(vertices, positions[vertices], int(np.count_nonzero(inner & ~shown)))


def _enclosed_areas(retract: PlanarRetract, of_face: Ints, positions: Floats) -> Floats:
    """Twice the area of the face of each filling; not positive for the outer face."""
    own = retract.faces < retract.input_size
    face, corner = np.nonzero(own & np.roll(own, -1, axis=1) & (of_face != NO_FILLING)[:, None])
    sides = np.column_stack((retract.faces[face, corner], retract.faces[face, (corner + 1) % 3]))
    count, filling = int(of_face.max()) + 1, of_face[face]
    # A bridge is walked both ways and adds nothing but rounding errors.
    edge = retract.input.edge_rows(sides)
    proper = np.bincount(edge, np.where(sides[:, 0] < sides[:, 1], 1, -1) * (filling + 1))[edge] != 0
    sides, filling = sides[proper], filling[proper]
    anchor = np.zeros(count, dtype=np.int32)
    anchor[filling] = sides[:, 0]
    swept = doubled_areas(positions, np.column_stack((anchor[filling], sides)))
    return np.bincount(filling, swept, count).astype(np.float64)


def _hold_other_components(retract: PlanarRetract, drawing: PlaneDrawing, of_face: Ints, count: int) -> Bools:
    holds = np.zeros(count + 1, dtype=bool)
    label, embedding = components(retract.input).label, drawing.embedding
    above = np.flatnonzero(drawing.arc_below != NO_ARC)
    arcs = drawing.arc_below[above]
    arcs = arcs[label[embedding.rotation[arcs]] != label[above]]
    if len(arcs):
        sides = sides_of(retract.faces).astype(np.int64)
        keys = embedding.rotation[embedding.reverse[arcs]].astype(np.int64) << 32 | embedding.rotation[arcs]
        holds[np.repeat(of_face, 3)[np.isin(sides[:, 0] << 32 | sides[:, 1], keys)]] = True
    return holds[:count]


def _fit(
    positions: Floats,
    size: int,
    triangles: Ints,
    filling: Ints,
    wanted: Floats,
    of_vertex: Ints,
    progress: Progress,
) -> Bools:
    """Places the new vertices of the triangles. Returns which fillings stayed tangled or squeezed."""
    n, count = len(positions), int(of_vertex.max()) + 1
    progress.check()
    mesh = Mesh.of(n, triangles, wanted, np.ones(len(wanted)))
    progress.check()
    movable = size + np.flatnonzero(np.diff(mesh.start)[size:])
    points = _averaged(mesh, as_points(positions), movable, progress)
    x, y = points.real.copy(), points.imag.copy()
    sweeps = max(6, min(200, int(EFFORT / 2 / len(movable))))

    def under(share: float) -> Bools:
        progress.check()
        areas = doubled_areas(np.column_stack((x, y)), triangles) / 2
        return np.bincount(filling[~(areas > share * wanted)], minlength=count) > 0

    for slack in SLACKS:
        progress.report(None, "Fitting the fillings into the faces")
        relax(mesh, x, y, movable[under(slack / 4)[of_vertex[movable]]], sweeps, progress, slack)
    relax(mesh, x, y, movable[~under(0)[of_vertex[movable]]], 2 * sweeps, progress)
    positions[:, 0], positions[:, 1] = x, y
    return under(LEAST_AREA)


def _averaged(mesh: Mesh, points: Points, movable: Integers, progress: Progress) -> Points:
    """Tutte's drawing: each movable vertex at the mean of its neighbours. By conjugate gradients."""
    free = np.zeros(len(points), dtype=bool)
    free[movable] = True
    degree = np.diff(mesh.start)[movable]
    neighbours = mesh.ahead[np.repeat(free, np.diff(mesh.start))]
    first = np.cumsum(degree) - degree
    spread = np.zeros_like(points)
    # From the middle of the drawing, so that the tolerance does not depend on where it lies.
    middle = points[neighbours[~free[neighbours]]].mean()
    points = np.where(free, middle, points)
    residual = np.add.reduceat(points[neighbours], first) - degree * middle
    direction = residual / degree
    error = initial = np.vdot(residual, direction).real
    while error > 1e-14 * initial:
        progress.check()
        spread[movable] = direction
        image = degree * direction - np.add.reduceat(spread[neighbours], first)
        step = error / np.vdot(direction, image).real
        points[movable] += step * direction
        residual -= step * image
        error, previous = np.vdot(residual, residual / degree).real, error
        direction = residual / degree + error / previous * direction
    return points
