"""Moves the vertices of a drawn triangulation, one at a time, towards even and well-shaped triangles.

With area a, wanted area A and S the sum of its squared sides, a triangle has the energy

    weight · (A/a + a/A + SHAPE · S/a + CLEARANCE · A·S/a²).

The last term sums 1/height², and so keeps vertices away from edges. The energy is infinite for a flat
triangle, so a drawing without crossings never gets one. To untangle a drawing, a is replaced by a smooth
positive stand-in, (a + √(a² + slack²)) / 2, and the slack is lowered step by step.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from explorer.algorithms.planar.crossings import turn
from explorer.runtime.arrays import Floats, Integers, Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

SHAPE = 0.15
CLEARANCE = 0.1
OVERSHOOT = 1.7
HALVINGS = 12
CORNERS_PER_SLICE = 200_000
CORNERS_WORTH_COMPILING = 10_000


class Mesh(NamedTuple):
    """Triangles by vertex: vertex v has the corners start[v]..start[v + 1] - 1."""

    start: Ints
    triangle: Ints
    ahead: Ints  # the next vertex of the corner's triangle
    behind: Ints
    area: Floats  # wanted, for each triangle
    weight: Floats

    @classmethod
    def of(cls, n: int, triangles: Integers, area: Floats, weight: Floats) -> Mesh:
        start = np.zeros(n + 1, dtype=np.int32)
        start[1:] = np.cumsum(np.bincount(triangles.ravel(), minlength=n))
        triangle, ahead, behind = np.empty((3, triangles.size), dtype=np.int32)
        mesh = cls(start, triangle, ahead, behind, area, weight)
        _list_corners(np.array(triangles, dtype=np.int32), start.copy(), mesh)
        return mesh


@kernel
def _list_corners(triangles: Ints, cursor: Ints, mesh: Mesh) -> None:
    for triangle in range(len(triangles)):
        for corner in range(3):
            place = cursor[triangles[triangle, corner]]
            cursor[triangles[triangle, corner]] += 1
            mesh.triangle[place] = triangle
            mesh.ahead[place] = triangles[triangle, (corner + 1) % 3]
            mesh.behind[place] = triangles[triangle, (corner + 2) % 3]


def relax(
    mesh: Mesh, x: Floats, y: Floats, movable: Integers, sweeps: int, progress: Progress, slack: float = 0.0
) -> None:
    """Lowers the energy by moving these vertices, in place. O(their degrees) for each sweep.

    `slack` is relative to the wanted areas; with none, every triangle must be positive. Source: the stand-in
    is that of Escobar and others (2003) for untangling meshes.
    """
    if not len(movable):
        return
    vertices = movable.astype(np.int32)
    corners = int((mesh.start[vertices + 1] - mesh.start[vertices]).sum())
    run = _sweep.compiled if corners * sweeps > CORNERS_WORTH_COMPILING else _sweep
    parts = np.array_split(vertices, 1 + corners // CORNERS_PER_SLICE)
    at_once = max(1, CORNERS_PER_SLICE // max(corners, 1))
    for done in range(0, sweeps, at_once):
        for part in parts:
            progress.check()
            run(mesh, x, y, part, min(at_once, sweeps - done), slack)


@kernel(inline="always")
def _softened(area: float, slack: float) -> tuple[float, float]:
    """The positive stand-in for an area, and its derivative."""
    if slack == 0.0:
        return area, 1.0
    root = math.sqrt(area * area + slack * slack)
    softened = (area + root) / 2 if area > 0 else slack * slack / (2 * (root - area))
    return softened, softened / root


@kernel(inline="always")
def _energy(area: float, inverse: float, squares: float, wanted: float) -> float:
    return (wanted + squares * (SHAPE + CLEARANCE * wanted * inverse)) * inverse + area / wanted


@kernel
def _sweep(mesh: Mesh, x: Floats, y: Floats, vertices: Ints, sweeps: int, slack: float) -> None:
    """A damped Newton step for each vertex in turn."""
    start, triangle, ahead, behind, wanted_area, weights = mesh
    for step in range(sweeps * len(vertices)):
        vertex = vertices[step % len(vertices)]
        old_x, old_y = x[vertex], y[vertex]
        energy = slope_x = slope_y = bend_xx = bend_xy = bend_yy = 0.0
        for corner in range(start[vertex], start[vertex + 1]):
            wanted, weight = wanted_area[triangle[corner]], weights[triangle[corner]]
            ax, ay = x[ahead[corner]] - old_x, y[ahead[corner]] - old_y
            bx, by = x[behind[corner]] - old_x, y[behind[corner]] - old_y
            area, rate = _softened((ax * by - ay * bx) / 2, slack * wanted)
            inverse = 1 / area
            squares = 2 * (ax * ax + ay * ay + bx * bx + by * by - ax * bx - ay * by)
            energy += weight * _energy(area, inverse, squares, wanted)

            area_x, area_y = rate * (ay - by) / 2, rate * (bx - ax) / 2
            clearance = CLEARANCE * wanted * inverse
            by_squares = weight * (SHAPE + clearance) * inverse
            by_area = weight * (1 / wanted - (wanted + squares * (SHAPE + 2 * clearance)) * inverse * inverse)
            slope_x += by_area * area_x - 2 * by_squares * (ax + bx)
            slope_y += by_area * area_y - 2 * by_squares * (ay + by)
            # The mixed derivatives are taken as for S/a, which is convex, so the matrix stays positive.
            twice = (
                weight * (2 * wanted + squares * (2 * SHAPE + 6 * clearance)) * inverse * inverse * inverse
            )
            mixed_x, mixed_y = 2 * by_squares * inverse * (ax + bx), 2 * by_squares * inverse * (ay + by)
            bend_xx += twice * area_x * area_x + 2 * mixed_x * area_x + 4 * by_squares
            bend_yy += twice * area_y * area_y + 2 * mixed_y * area_y + 4 * by_squares
            bend_xy += twice * area_x * area_y + mixed_x * area_y + mixed_y * area_x

        scale = OVERSHOOT / (bend_xx * bend_yy - bend_xy * bend_xy)
        move_x = scale * (bend_xy * slope_y - bend_yy * slope_x)
        move_y = scale * (bend_xy * slope_x - bend_xx * slope_y)
        for _ in range(HALVINGS):
            if not -(move_x * slope_x + move_y * slope_y) > 1e-12 * energy:
                break
            x[vertex], y[vertex] = old_x + move_x, old_y + move_y
            trial = 0.0
            for corner in range(start[vertex], start[vertex + 1]):
                if slack == 0.0 and turn(x, y, vertex, ahead[corner], behind[corner]) <= 0:
                    trial = math.inf
                    break
                wanted = wanted_area[triangle[corner]]
                ax, ay = x[ahead[corner]] - x[vertex], y[ahead[corner]] - y[vertex]
                bx, by = x[behind[corner]] - x[vertex], y[behind[corner]] - y[vertex]
                area, _ = _softened((ax * by - ay * bx) / 2, slack * wanted)
                squares = 2 * (ax * ax + ay * ay + bx * bx + by * by - ax * bx - ay * by)
                trial += weights[triangle[corner]] * _energy(area, 1 / area, squares, wanted)
            if trial < energy:
                break
            x[vertex], y[vertex] = old_x, old_y
            move_x, move_y = move_x / 2, move_y / 2
