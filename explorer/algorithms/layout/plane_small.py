"""Drawings without crossings of a small connected plane graph, which keep its symmetries. In numpy alone."""

import numpy as np

from explorer.algorithms.basic.sets import laplacian
from explorer.algorithms.layout.looks import crossing_count
from explorer.algorithms.planar.embedding import Walks
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Floats, Longs, Points
from explorer.runtime.progress import Progress

_MOST_STEPS = 50
_SETTLED = 1e-4
_HALVINGS = 12
_CLEARANCE = 0.6


def barycentric(graph: Graph, faces: Walks, outer: int) -> Points:
    """The outer face on a regular polygon, and each other vertex at the mean of its neighbours.

    Helping vertices first make every inner face a triangle. O(n³). Source: Tutte (1963).
    """
    pairs, n = [graph.edges], graph.n
    for face in range(len(faces)):
        walk = faces[face].astype(np.int64)
        if len(set(walk.tolist())) < len(walk):
            lining = n + np.arange(len(walk))
            pairs += [
                np.column_stack((lining, ends)) for ends in (walk, np.roll(walk, -1), np.roll(lining, -1))
            ]
            walk, n = lining, n + len(walk)
        if face == outer:
            rim = walk
        elif len(walk) > 3:
            pairs.append(np.column_stack((walk, np.full(len(walk), n))))
            n += 1
    tails, heads = np.vstack(pairs).T
    matrix = np.zeros((n, n))
    matrix[tails, heads] = matrix[heads, tails] = -1
    matrix -= np.diag(matrix.sum(axis=1))
    matrix[rim] = np.eye(n)[rim]
    wanted = np.zeros((n, 2))
    angles = 2 * np.pi * np.arange(len(rim)) / len(rim)
    wanted[rim] = np.column_stack((np.cos(angles), np.sin(angles)))
    points: Points = np.linalg.solve(matrix, wanted)[: graph.n] @ np.array([1, 1j])
    return points


def opened_up(graph: Graph, faces: Walks | None, points: Points, fixed: Bools, progress: Progress) -> Points:
    """Short edges, and vertices far from the other edges of their faces, without a new crossing.

    Gauss–Newton steps on Σ length² + Σ 1/distance², each O(n³). They commute with any symmetry. Without
    faces, every vertex keeps away from every edge.
    """
    triples = _vertices_facing_edges(graph, faces)
    n, (tails, heads) = graph.n, graph.edges.T
    springs = np.kron(laplacian(graph), np.eye(2))
    columns = (2 * triples[:, :, None] + np.arange(2)).reshape(-1, 6)
    cells = (columns[:, :, None] * 2 * n + columns[:, None, :]).ravel()
    free = np.repeat(~fixed, 2)
    # Where the rim is held, the edges count for little: room is then all that matters.
    room = (_CLEARANCE * (4 / np.sqrt(n) if fixed.any() else 1.5 / np.sqrt(n))) ** 2

    def measured(points: Points) -> tuple[float, Floats, Points, Points]:
        vertex, tail, head = points[triples].T
        seen = (vertex - tail) / (head - tail)
        away = (seen - seen.real.clip(0, 1)) * (head - tail)
        push = room / np.abs(away)
        return float((np.abs(points[tails] - points[heads]) ** 2).sum() + push @ push), push, away, seen

    energy, push, away, seen = measured(points)
    crossings = crossing_count(graph.edges, points)
    for _ in range(_MOST_STEPS if free.any() else 0):
        progress.check()
        along = seen.real.clip(0, 1)
        shares = np.column_stack((-np.ones(len(along)), 1 - along, along))
        slopes = (shares * (push / away.conj())[:, None]).view(np.float64)
        gradient = springs @ points.view(np.float64) + np.bincount(
            columns.ravel(), (slopes * push[:, None]).ravel(), 2 * n
        )
        bends = np.bincount(cells, (slopes[:, :, None] * slopes[:, None, :]).ravel(), 4 * n * n)
        matrix = springs + 2 * bends.reshape(2 * n, 2 * n) + 1e-6 * np.eye(2 * n)
        step = np.zeros(2 * n)
        step[free] = -np.linalg.solve(matrix[free][:, free], gradient[free])
        for _ in range(_HALVINGS):
            trial = points + step.view(np.complex128)
            found = measured(trial)
            jumped = (found[3].imag * seen.imag < 0) & (np.abs(found[3].real + seen.real - 1) < 1)
            if found[0] < energy and not jumped.any() and crossing_count(graph.edges, trial) <= crossings:
                break
            step /= 2
        else:
            break
        gain, points, (energy, push, away, seen) = energy - found[0], trial, found
        if gain < _SETTLED * energy:
            break
    return points


def _vertices_facing_edges(graph: Graph, faces: Walks | None) -> Longs:
    """Rows of a vertex and the two ends of another edge on one of its faces."""
    ends, facing = graph.edges, np.ones((graph.m, graph.n), dtype=np.bool_)
    if faces is not None:
        holds = np.zeros((len(faces), graph.n), dtype=np.bool_)
        holds[faces.owner, faces.vertices] = True
        ends, facing = np.column_stack((faces.vertices, faces.vertices[faces.following])), holds[faces.owner]
    edge, vertex = np.nonzero(facing)
    rows = np.column_stack((vertex, ends[edge]))
    return np.compress((rows[:, 1:] != rows[:, :1]).all(axis=1), rows, axis=0)
