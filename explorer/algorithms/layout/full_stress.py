"""Stress over all pairs, for small components: several starts at once, in numpy alone.

Points are complex numbers. The arrays are indexed by graph, then start, then vertex.
"""

import numpy as np

from explorer.algorithms.layout.lengths import wanted_length
from explorer.algorithms.layout.packing import as_points, on_polygon
from explorer.model.document import EDGE_LENGTH
from explorer.runtime.arrays import Bools, Floats, Integers, Points
from explorer.runtime.progress import Progress

_EPOCHS = 10
_TRIAL_STEPS = 25
_FINAL_STEPS = 200
_SETTLED = 2e-4
_MOST_EDGES_TO_INSPECT = 300
_CLEARANCE = 0.2 * EDGE_LENGTH
_CLEARING_STEPS = 30
_TINY = 1e-9


def full_stress(adjacent: Bools, starts: int, random: np.random.Generator, progress: Progress) -> Points:
    """Points for connected graphs of one size, given as a stack of matrices.

    Minimises Σ (|p(u) − p(v)| − d(u, v))² / d(u, v)². O(n³) for each. Source: the stress majorisation of
    Gansner, Koren and North (2004), started by the descent of Zheng, Pawar and Goodman (2019).
    """
    count, n, _ = adjacent.shape
    distance, weight, solver = (each[:, None] for each in stress_terms(adjacent, progress))

    scattered = as_points(random.normal(size=(count, starts, n, 2)))
    # The nudge parts the vertices that scaling puts on one point.
    scaled = _classical_scaling(distance) + 0.01 * scattered[:, :1]
    points = np.concatenate((scaled, _descend(scattered, distance, weight, random, progress)), axis=1)
    points = majorise(points, weight * distance, solver, _TRIAL_STEPS, progress)

    stress = (weight * (np.abs(points[..., None] - points[..., None, :]) - distance) ** 2).sum(axis=(-1, -2))
    for graph in range(count if starts > 1 else 0):
        progress.check()
        stress[graph] *= _clutter(np.argwhere(np.triu(adjacent[graph])), points[graph])
    best = points[np.arange(count), stress.argmin(axis=1)][:, None]
    drawn = majorise(best, weight * distance, solver, _FINAL_STEPS, progress)[:, 0]
    # Stress would put some vertices of a complete graph inside, on its diagonals.
    drawn[adjacent.sum(axis=(1, 2)) == n * (n - 1)] = on_polygon(np.arange(n), n)
    return _off_the_edges(drawn, adjacent, progress)


def stress_terms(adjacent: Bools, progress: Progress) -> tuple[Floats, Floats, Floats]:
    """For each graph the wanted distances, their weights, and the matrix that `majorise` needs."""
    n = adjacent.shape[1]
    matrix = adjacent.astype(np.float64)
    degree = matrix.sum(axis=-1)
    unshared = degree[:, :, None] + degree[:, None, :] - 2 * matrix @ matrix
    distance = np.where(adjacent, wanted_length(unshared), np.inf)
    distance[:, np.arange(n), np.arange(n)] = 0
    for via in range(n):
        progress.check()
        np.minimum(distance, distance[:, :, via, None] + distance[:, None, via, :], out=distance)
    weight = np.where(distance > 0, np.maximum(distance, _TINY) ** -2.0, 0)
    return distance, weight, np.linalg.inv(weight.sum(axis=-1)[..., None] * np.eye(n) - weight + 1 / n)


def _classical_scaling(distance: Floats) -> Points:
    products = -0.5 * distance**2
    products -= products.mean(axis=-1, keepdims=True)
    products -= products.mean(axis=-2, keepdims=True)
    values, vectors = np.linalg.eigh(products)
    points: Points = (vectors[..., -2:] * np.sqrt(np.abs(values[..., None, -2:]))) @ [1j, 1]
    return points


def _descend(
    points: Points, distance: Floats, weight: Floats, random: np.random.Generator, progress: Progress
) -> Points:
    """Stochastic gradient descent, whose long first steps undo the folds in which majorisation would stay."""
    for rate in np.geomspace(distance.max() ** 2 / 2, 0.2, _EPOCHS):
        share = np.minimum(rate * weight, 1)
        for pivot in random.permutation(points.shape[-1]):
            away = points - points[..., pivot, None]
            points = points + share[:, :, pivot] * away * (distance[:, :, pivot] / (np.abs(away) + _TINY) - 1)
        progress.check()
    return points


def majorise(points: Points, pull: Floats, solver: Floats, steps: int, progress: Progress) -> Points:
    """Steps of SMACOF, none of which raises the stress, lengthened by the step before."""
    plane = np.stack((points.real, points.imag), axis=-1)
    previous = plane
    for step in range(steps):
        progress.check()
        x, y = plane[..., 0], plane[..., 1]
        squared = (x[..., None] - x[..., None, :]) ** 2 + (y[..., None] - y[..., None, :]) ** 2
        ratio = pull / np.sqrt(squared + _TINY)
        improved = solver @ (ratio.sum(axis=-1)[..., None] * plane - ratio @ plane)
        moved = improved - previous
        plane, previous = improved + step / (step + 5) * moved, improved
        if np.abs(moved).max() < _SETTLED:
            break
    return as_points(previous)


def _clutter(edges: Integers, drawings: Points) -> Floats:
    """For each drawing a factor on its stress: crossings count against it, more so a vertex on an edge."""
    if len(edges) > _MOST_EDGES_TO_INSPECT:
        return np.ones(len(drawings))
    tails, heads = drawings[:, edges[:, 0], None], drawings[:, edges[:, 1], None]
    # Each vertex as seen from each edge, which then runs from 0 to 1.
    seen = (drawings[:, None, :] - tails) / (heads - tails + _TINY)
    seen[:, np.arange(len(edges))[:, None], edges] = 0
    parted = seen.imag[:, :, edges[:, 0]] * seen.imag[:, :, edges[:, 1]] < 0
    crossings = (parted & parted.transpose(0, 2, 1)).sum(axis=(1, 2)) / 2
    grazed = ((seen.real > 0) & (seen.real < 1) & (np.abs(seen.imag) < 0.04)).sum(axis=(1, 2))
    factor: Floats = (1 + crossings + 2 * grazed) ** 0.08
    return factor


def _off_the_edges(points: Points, adjacent: Bools, progress: Progress) -> Points:
    """Nudges vertices away from the edges that pass them, which would seem to end there."""
    inspected = adjacent.sum(axis=(1, 2)) <= 2 * _MOST_EDGES_TO_INSPECT
    graph, tail, head = np.nonzero(np.triu(adjacent) & inspected[:, None, None])
    for step in range(_CLEARING_STEPS):
        progress.check()
        span = points[graph, head] - points[graph, tail] + _TINY
        seen = (points[graph] - points[graph, tail, None]) / span[:, None]
        lacking = _CLEARANCE - np.abs(seen.imag) * np.abs(span)[:, None]
        edge, vertex = np.nonzero((seen.real > 0.05) & (seen.real < 0.95) & (lacking > _CLEARANCE / 10))
        if len(edge) == 0:
            break
        along, side = seen.real[edge, vertex], np.where(seen.imag[edge, vertex] < 0, -1j, 1j)
        push = side * span[edge] / np.abs(span[edge]) * lacking[edge, vertex]
        moves = np.zeros_like(points)
        for moved, share in ((vertex, 1), (tail[edge], along - 1), (head[edge], -along)):
            np.add.at(moves, (graph[edge], moved), share * push)
        # Where there is no room, the dwindling steps leave a vertex close to where it was.
        longest = _CLEARANCE / 4 * (1 - step / _CLEARING_STEPS)
        points = points + moves * np.minimum(0.5, longest / (np.abs(moves) + _TINY))
    return points
