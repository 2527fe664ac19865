"""Draws a triangulation inside its outer triangle, from coarse to fine.

Vertices are merged into neighbours until only the outer triangle is left, then put back level by level.
A vertex that returns next to its neighbour makes no crossing, and each level is relaxed before the next.
"""

import math
from typing import NamedTuple

import numpy as np

from explorer.algorithms.layout.plane_grid import grid_drawing
from explorer.algorithms.layout.plane_relaxation import Mesh, relax
from explorer.algorithms.planar.crossings import doubled_areas, turn
from explorer.runtime.arrays import Bools, Floats, Integers, Ints, Longs
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

STAYS = -1
LARGEST_MERGED_DEGREE = 8
VERTICES_PER_SLICE = 50_000
# Rounding could turn over a triangle with less of the area than this. No triangle on the grid is so thin.
THINNEST = 1e-14
FEWEST_SWEEPS, MOST_SWEEPS = 4, 150


class Level(NamedTuple):
    """Numbered on its own. The outer triangle is always the last three vertices."""

    triangles: Ints
    area: Floats
    weight: Floats
    merged_into: Ints


def draw_triangulation(
    triangles: Integers, outer: Integers, area: Floats, weight: Floats, effort: float, progress: Progress
) -> Floats:
    """Positions at which every inner triangle is positive and has about its wanted area.

    `outer` runs the same way round as the triangles would if it were one of them. `effort` is about the
    number of moves of single vertices to spend. O(n + effort).
    """
    n = len(triangles) // 2 + 3
    order = np.concatenate((np.flatnonzero(~np.isin(np.arange(n), outer)), outer))
    number = np.argsort(order).astype(np.int32)
    inner = number[triangles]
    progress.check()
    side = math.sqrt(4 * float(area.sum()) / math.sqrt(3))
    frame = side * np.array([[0, -math.sqrt(3) / 2], [-0.5, 0], [0.5, 0]])
    positions = _from_coarse_to_fine(inner, area, weight, frame, effort, progress)
    progress.check()
    if positions is None or doubled_areas(positions, inner).min() < THINNEST * side**2:
        x, y = np.array((grid_drawing(inner, progress) @ frame).T, order="C")
        relax(Mesh.of(n, inner, area, weight), x, y, np.arange(n - 3), _sweeps(effort, n), progress)
        positions = np.column_stack((x, y))
    return positions[number]


def legibility(positions: Floats, triangles: Integers) -> float:
    """Grows with the shortest edge and with the room between vertices and edges, relative to the width."""
    triangles = triangles[:: 1 + len(triangles) // 20_000]
    corners = positions[triangles]
    squares = ((corners - np.roll(corners, 1, axis=1)) ** 2).sum(axis=2)
    crowding = (squares.sum(axis=1) / doubled_areas(positions, triangles) ** 2).mean()
    return float((squares.min() / crowding) ** 0.25 / np.ptp(corners, axis=(0, 1)).max())


def _sweeps(effort: float, n: int) -> int:
    return max(FEWEST_SWEEPS, int(effort / n))


def _from_coarse_to_fine(
    triangles: Ints, area: Floats, weight: Floats, frame: Floats, effort: float, progress: Progress
) -> Floats | None:
    levels: list[Level] = []
    n = total = len(triangles) // 2 + 3
    while len(triangles) > 1:
        progress.report(None, "Drawing")
        level, triangles, area, weight = _coarsen(triangles, area, weight, progress)
        levels.append(level)
        total += len(level.merged_into)
    positions, done = frame, 0
    while levels:
        progress.report(done / total, "Drawing")
        triangles, area, weight, merged_into = levels.pop()
        size = len(merged_into)
        mesh = Mesh.of(size, triangles, area, weight)
        x, y = np.zeros((2, size))
        x[merged_into == STAYS], y[merged_into == STAYS] = positions.T
        progress.check()
        if not _put_back(mesh, merged_into, x, y):
            return None
        relax(mesh, x, y, np.flatnonzero(merged_into != STAYS), 3, progress)
        sweeps = _sweeps(effort / 8, size) if size < n else _sweeps(effort / 4, size)
        sweeps = min(sweeps, MOST_SWEEPS if size < n else 4 * MOST_SWEEPS)
        relax(mesh, x, y, np.arange(size - 3), sweeps, progress)
        positions, done = np.column_stack((x, y)), done + size
    return positions


def _coarsen(
    triangles: Ints, area: Floats, weight: Floats, progress: Progress
) -> tuple[Level, Ints, Floats, Floats]:
    n = len(triangles) // 2 + 3
    mesh = Mesh.of(n, triangles, area.copy(), weight.copy())
    degree = np.diff(mesh.start)[:-3]
    candidates = np.flatnonzero(degree <= LARGEST_MERGED_DEGREE)
    if not len(candidates):
        candidates = np.arange(n - 3)
    progress.check()
    # Small stars go first, which keeps the triangles even. Chance keeps a lattice from thinning one way only.
    star = np.add.reduceat(area[mesh.triangle], mesh.start[:-1])
    star *= np.random.default_rng(n).uniform(1, 1.3, n)
    order = candidates[np.argsort(star[candidates])].astype(np.int32)
    merged_into, blocked = np.full(n, STAYS, dtype=np.int32), np.zeros(n, dtype=bool)
    edges = np.full(1 << (8 * n).bit_length(), -1, dtype=np.int64)
    for first in range(0, n, VERTICES_PER_SLICE):
        progress.check()
        _note_edges(mesh, first, min(n, first + VERTICES_PER_SLICE), edges)
    for first in range(0, len(order), VERTICES_PER_SLICE):
        progress.check()
        _merge(mesh, order[first : first + VERTICES_PER_SLICE], star, edges, blocked, merged_into)
    stays = merged_into == STAYS
    number = (np.cumsum(stays) - 1).astype(np.int32)
    number[~stays] = number[merged_into[~stays]]
    left = mesh.area > 0
    level = Level(triangles, area, weight, merged_into)
    return level, number[triangles[left]], mesh.area[left], mesh.weight[left]


@kernel
def _has_edge(edges: Longs, one: int, other: int, add: bool) -> bool:
    """`edges` is a hash set with linear probing."""
    low, high = int(min(one, other)), int(max(one, other))
    key = low << 32 | high
    place = (low * 2654435761 + high * 40503) & (len(edges) - 1)
    while edges[place] >= 0 and edges[place] != key:
        place = (place + 1) & (len(edges) - 1)
    if add:
        edges[place] = key
    return bool(edges[place] == key)


@kernel
def _note_edges(mesh: Mesh, first: int, end: int, edges: Longs) -> None:
    for vertex in range(first, end):
        for corner in range(mesh.start[vertex], mesh.start[vertex + 1]):
            if mesh.ahead[corner] > vertex or vertex >= len(mesh.start) - 4:
                _has_edge(edges, vertex, mesh.ahead[corner], True)


@kernel
def _merge(
    mesh: Mesh, candidates: Ints, star: Floats, edges: Longs, blocked: Bools, merged_into: Ints
) -> None:
    """Merges an independent set of vertices. The triangles left inherit the area of those that go."""
    start, triangle, ahead, behind, area, weight = mesh
    for vertex in candidates:
        if blocked[vertex]:
            continue
        first, end = start[vertex], start[vertex + 1]
        target, least = STAYS, 0.0
        for corner in range(first, end):
            if target == STAYS or star[ahead[corner]] < least:
                common = 0
                for other in range(first, end):
                    common += int(_has_edge(edges, ahead[corner], ahead[other], False))
                if common == 2:  # a third common neighbour would give a double edge
                    target, least = ahead[corner], star[ahead[corner]]
        if target == STAYS:
            continue
        merged_into[vertex] = target
        lost_area = lost_weight = 0.0
        for corner in range(first, end):
            blocked[ahead[corner]] = True
            if ahead[corner] == target or behind[corner] == target:
                lost_area += area[triangle[corner]]
                lost_weight += weight[triangle[corner]]
                area[triangle[corner]] = 0.0
        for corner in range(first, end):
            if area[triangle[corner]] > 0:
                _has_edge(edges, target, ahead[corner], True)
                area[triangle[corner]] += lost_area / (end - first - 2)
                weight[triangle[corner]] += lost_weight / (end - first - 2)


@kernel
def _put_back(mesh: Mesh, merged_into: Ints, x: Floats, y: Floats) -> bool:
    """Slides each merged vertex from its target into its polygon, half as far as it can go."""
    start, _, ahead, behind, _, _ = mesh
    for vertex in range(len(merged_into)):
        target = merged_into[vertex]
        if target == STAYS:
            continue
        way_x = way_y = 0.0
        for corner in range(start[vertex], start[vertex + 1]):
            if ahead[corner] == target or behind[corner] == target:
                normal_x = y[ahead[corner]] - y[behind[corner]]
                normal_y = x[behind[corner]] - x[ahead[corner]]
                length = math.sqrt(normal_x * normal_x + normal_y * normal_y)
                way_x, way_y = way_x + normal_x / length, way_y + normal_y / length
        reach = math.inf
        for corner in range(start[vertex], start[vertex + 1]):
            ax, ay = x[ahead[corner]] - x[target], y[ahead[corner]] - y[target]
            bx, by = x[behind[corner]] - x[target], y[behind[corner]] - y[target]
            shrinking = way_x * (by - ay) + way_y * (ax - bx)
            if shrinking > 0:
                reach = min(reach, (ax * by - ay * bx) / shrinking)
        x[vertex], y[vertex] = x[target] + way_x * reach / 2, y[target] + way_y * reach / 2
        for corner in range(start[vertex], start[vertex + 1]):
            if turn(x, y, vertex, ahead[corner], behind[corner]) <= 0:
                return False
    return True
