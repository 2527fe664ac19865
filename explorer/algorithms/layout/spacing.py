"""Keeping vertices off one another. Points are complex numbers, looked up in a hashed grid of cells."""

import math

import numpy as np

from explorer.model.document import EDGE_LENGTH
from explorer.runtime.arrays import Floats, Ints, Points
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

# No two vertices of a finished layout are closer.
GAP = 0.4 * EDGE_LENGTH

_ELBOW_ROOM = 0.55 * EDGE_LENGTH
_CLEAR_OF_AN_EDGE = 0.3 * EDGE_LENGTH
_VERTICES_PER_UNIT_SQUARE = 2.5
_MOST_MET_IN_A_CELL = 12
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
_VERTICES_PER_SLICE = 20_000


def spaced(points: Points, label: Ints, progress: Progress) -> Points:
    """The points, moved so that those with the same label are at least GAP apart. About linear time."""
    points = points * _magnification(points, label)[label]
    x, y = points.real.copy(), points.imag.copy()
    heads, following = _empty_grid(len(x))
    for _ in range(30 if len(x) <= 20_000 else 10 if len(x) <= 200_000 else 3):
        heads[:] = -1
        worst = 0.0
        for start in range(0, len(x), _VERTICES_PER_SLICE):
            progress.check()
            end = min(start + _VERTICES_PER_SLICE, len(x))
            worst = max(worst, _jostle(x, y, label, heads, following, start, end))
        if worst < 0.05 * _ELBOW_ROOM:
            break
    return placed_apart(x + 1j * y, label, 0, GAP, progress)


def placed_apart(points: Points, label: Ints, fixed: int, gap: float, progress: Progress) -> Points:
    """Moves each point after the first `fixed` to a place nearby that is `gap` from all before it."""
    x, y = points.real.copy(), points.imag.copy()
    heads, following = _empty_grid(len(x))
    for start in range(0, len(x), _VERTICES_PER_SLICE // 10):
        progress.check()
        end = min(start + _VERTICES_PER_SLICE // 10, len(x))
        _take_places(x, y, label, heads, following, start, end, fixed, gap)
    placed: Points = x + 1j * y
    return placed


def grazing(points: Points, tails: Points, heads: Points) -> Floats:
    """From 0 for a point well clear of a segment to 1 for a point on it."""
    seen = (points - tails) / (heads - tails + 1e-9)
    nearness = np.maximum(1 - np.abs(seen.imag * np.abs(heads - tails)) / _CLEAR_OF_AN_EDGE, 0)
    return np.where((seen.real > 0.01) & (seen.real < 0.99), nearness**2, 0)


def _magnification(points: Points, label: Ints) -> Floats:
    """For each component the factor that gives its vertices room enough, on the whole."""
    column, row = (np.floor(part / EDGE_LENGTH).astype(np.int64) for part in (points.real, points.imag))
    cell = (label.astype(np.int64) * 1_000_003 + column) * 4_000_037 + row
    _, which, crowd = np.unique(cell, return_inverse=True, return_counts=True)
    company = np.bincount(label, crowd[which] - 1.0) / np.maximum(np.bincount(label), 1)
    return np.sqrt(np.maximum(company / _VERTICES_PER_UNIT_SQUARE, 1))


def _empty_grid(count: int) -> tuple[Ints, Ints]:
    """The last vertex put into each cell, and for each vertex the one put there before it."""
    return np.full(2 << count.bit_length(), -1, dtype=np.int32), np.empty(count, dtype=np.int32)


@kernel(inline="always")
def _cell(heads: Ints, column: int, row: int, label: int) -> int:
    return (column * 92_821 + row + int(label) * 689_287) & (len(heads) - 1)


@kernel
def _jostle(x: Floats, y: Floats, label: Ints, heads: Ints, following: Ints, start: int, end: int) -> float:
    """Pushes apart the pairs that lack elbow room. Returns the largest overlap met."""
    worst = 0.0
    for vertex in range(start, end):
        column, row = math.floor(x[vertex] / _ELBOW_ROOM), math.floor(y[vertex] / _ELBOW_ROOM)
        for near in range(9):
            other = heads[_cell(heads, column + near // 3 - 1, row + near % 3 - 1, label[vertex])]
            met = 0
            while other >= 0 and met < _MOST_MET_IN_A_CELL:
                across, down = x[vertex] - x[other], y[vertex] - y[other]
                apart = math.sqrt(across * across + down * down)
                if 0 < apart < _ELBOW_ROOM and label[other] == label[vertex]:
                    worst = max(worst, _ELBOW_ROOM - apart)
                    push = (_ELBOW_ROOM - apart) / (2 * apart)
                    x[vertex] += push * across
                    y[vertex] += push * down
                    x[other] -= push * across
                    y[other] -= push * down
                other = following[other]
                met += 1
        cell = _cell(heads, column, row, label[vertex])
        following[vertex], heads[cell] = heads[cell], vertex
    return worst


@kernel
def _take_places(
    x: Floats,
    y: Floats,
    label: Ints,
    heads: Ints,
    following: Ints,
    start: int,
    end: int,
    fixed: int,
    gap: float,
) -> None:
    for vertex in range(start, end):
        wanted_x, wanted_y = x[vertex], y[vertex]
        tries, radius = 0, 0.0
        while True:
            column, row = math.floor(x[vertex] / gap), math.floor(y[vertex] / gap)
            free = True
            for near in range(9 if vertex >= fixed else 0):
                other = heads[_cell(heads, column + near // 3 - 1, row + near % 3 - 1, label[vertex])]
                while free and other >= 0:
                    across, down = x[vertex] - x[other], y[vertex] - y[other]
                    free = across * across + down * down >= gap * gap or label[other] != label[vertex]
                    other = following[other]
            if free:
                break
            # The spiral widens ever faster, so that it leaves a crowd of any size in few steps.
            tries += 1
            radius += 0.1 * (gap + radius)
            angle = (tries + vertex) * GOLDEN_ANGLE
            x[vertex], y[vertex] = wanted_x + radius * math.cos(angle), wanted_y + radius * math.sin(angle)
        cell = _cell(heads, column, row, label[vertex])
        following[vertex], heads[cell] = heads[cell], vertex
